//! Hoare logic: proofs of triples, students' proof trees, and weakest preconditions.

pub mod answers;
pub mod obligations;
pub mod prover;
#[cfg(test)]
mod tests;
pub mod view;
mod wp;

use crate::cell::options::SOURCE;
use crate::cell::{Topic, View};
use crate::languages::Language::Imp;
use report::Message;

pub static TOPIC: Topic = Topic::of(&[
    HOARE,
    View {
        parse: None,
        ..View::new(
            "wp",
            &[Imp],
            wp::run,
            Message("The weakest liberal precondition"),
            "%%imp wp\ny := x + 2 { y >= 3 }",
        )
    },
]);

pub const HOARE: View = View {
    options: &[&SOURCE],
    examiner: Some(answers::EXAMINER),
    sheet: Some(answers::sheet),
    parse: None,
    ..View::new(
        "hoare",
        &[Imp, crate::languages::Language::Heap],
        view::run,
        Message("A proof of a triple, or a run that breaks it"),
        "%%imp hoare\n{ x >= 0 } while x > 0 invariant x >= 0 do x := x - 1 { x = 0 }",
    )
};
