//! Hoare logic: proofs of triples, students' proof trees, and weakest preconditions.

mod answers;
pub mod explain;
pub mod listing;
pub mod prover;
pub mod rules;
#[cfg(test)]
mod tests;
mod tree;
pub mod view;
mod witness;
mod wp;

use crate::cell::options::SOURCE;
use crate::cell::{Topic, View};
use crate::languages::Language::Imp;
use report::Message;
use rules::Rule;

pub static TOPIC: Topic = Topic::of(&[
    View {
        options: &[&SOURCE],
        examiner: Some(answers::EXAMINER),
        sheet: Some(|request| rules::sheet(request, &[Rule::Total, Rule::Choice, Rule::Local])),
        parse: None,
        ..View::new(
            "hoare",
            &[Imp],
            |request| view::run(request, view::report),
            Message("A proof of a triple, or a run that breaks it"),
            "%%imp hoare\n{ x >= 0 } while x > 0 invariant x >= 0 do x := x - 1 { x = 0 }",
        )
    },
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
