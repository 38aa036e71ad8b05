//! Separation logic: satisfaction in a given heap, and triples over symbolic heaps.

mod encode;
pub mod execute;
pub mod figure;
pub mod satisfy;
pub mod symbolic;
#[cfg(test)]
mod tests;
pub mod views;
pub mod witness;

use crate::cell::options::CONTINUE;
use crate::cell::{InitialState, Topic, View};
use crate::languages::Language;
use crate::topics::assertions::formula::Op;
use engine::Term;
use report::Message;

/// An address and its content.
pub type Cell = (Term, Term);

/// Whether an assertion says nothing of the heap, and so holds in any or in none.
pub fn is_pure(assertion: &Term) -> bool {
    let is_spatial =
        |part| matches!(Op::of(part), Op::Emp | Op::PointsTo | Op::Within | Op::Star | Op::Exactly);
    !assertion.subterms().any(is_spatial)
}

pub static TOPIC: Topic = Topic::of(&[View {
    options: &[&CONTINUE],
    state: InitialState::One,
    parse: None,
    ..View::new(
        "satisfies",
        &[Language::Heap],
        views::satisfies,
        Message("Whether a state and a heap satisfy an assertion"),
        "%%heap satisfies x=1 y=2 [1]=5 [2]=6\nx |-> 5 * y |-> _",
    )
}]);
