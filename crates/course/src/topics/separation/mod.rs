//! Separation logic: satisfaction in a given heap, and triples over symbolic heaps.

mod encode;
mod execute;
mod figure;
mod satisfies;
mod satisfy;
mod symbolic;
#[cfg(test)]
mod tests;
mod triples;
mod witness;

use std::rc::Rc;

use crate::cell::examiner::Examiner;
use crate::cell::options::{CONTINUE, SOURCE};
use crate::cell::{InitialState, Topic, View};
use crate::languages::Language;
use crate::topics::hoare;
use engine::{Map, Term};
use report::Message;

/// An address and its content.
type Cell = (Term, Term);

fn cells(heap: &Map) -> Vec<Cell> {
    heap.sorted().into_iter().map(|(address, value)| (address.clone(), value.clone())).collect()
}

fn as_map(heap: &[Cell]) -> Rc<Map> {
    Rc::new(heap.iter().cloned().collect())
}

pub static TOPIC: Topic = Topic::of(&[
    View {
        // These are taken only so that they can be refused with a better hint.
        options: &[&SOURCE],
        examiner: Some(Examiner {
            ask: |request| Err(triples::refusal(request).expect("an option asks for the exercise")),
            mark: |request, _, _| Err(triples::refusal(request).expect("an option asks for the marks")),
        }),
        sheet: Some(figure::sheet),
        parse: None,
        ..View::new(
            "hoare",
            &[Language::Heap],
            |request| {
                triples::refusal(request).map_or_else(|| hoare::view::run(request, triples::report), Err)
            },
            Message("A proof of a triple, or a run that breaks it"),
            "%%heap hoare\n{ x |-> _ } [x] := 1 { x |-> 1 }",
        )
    },
    View {
        options: &[&CONTINUE],
        state: InitialState::One,
        parse: None,
        ..View::new(
            "satisfies",
            &[Language::Heap],
            satisfies::run,
            Message("Whether a state and a heap satisfy an assertion"),
            "%%heap satisfies x=1 y=2 [1]=5 [2]=6\nx |-> 5 * y |-> _",
        )
    },
]);
