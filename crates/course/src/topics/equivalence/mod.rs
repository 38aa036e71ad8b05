//! The views that reason about IMP programs.

mod abbreviations;
mod denotational;
mod divergence;
mod equivalent;
mod examine;
mod hoare;
mod margins;
mod obligations;
mod reading;
mod separation;
mod wp;

use super::{View, other, stopped};
use crate::languages::Language::{Heap, Imp};
use crate::session::request::Request;
use engine::Stop;
use report::Report;

pub static VIEWS: &[View] = &[
    View {
        aliases: &["denotationnelle"],
        ..other(
            "denotational",
            &[Imp],
            &["variables", "continue"],
            denotational::run,
            "The denotation, and each loop's approximants",
            "%%imp denotational x=5\nwhile x <> 3 do x := x - 1",
        )
    },
    other(
        "divergence",
        &[Imp],
        &["variables", "continue", "invariant"],
        divergence::run,
        "A coinductive proof that the run never ends",
        "%%imp divergence x=1\nwhile x > 0 do x := x + 1\n%%imp divergence x=0\nwhile x > 0 do x := x + 1",
    ),
    other(
        "equivalent",
        &[Imp],
        &[],
        equivalent::run,
        "Whether two commands have the same final states",
        "%%imp equivalent\n(x := x + 1; x := 2 * x) ~ (x := 2 * x + 2)",
    ),
    View {
        examiner: Some(examine::EXAMINER),
        sheet: Some(examine::sheet),
        ..other(
            "hoare",
            &[Imp, Heap],
            &["source"],
            hoare::run,
            "A proof of a triple, or a run that breaks it",
            "%%imp hoare\n{ x >= 0 } while x > 0 invariant x >= 0 do x := x - 1 { x = 0 }",
        )
    },
    other(
        "satisfies",
        &[Heap],
        &["variables", "continue"],
        separation::satisfies,
        "Whether a state and a heap satisfy an assertion",
        "%%heap satisfies x=1 y=2 [1]=5 [2]=6\nx |-> 5 * y |-> _",
    ),
    other("wp", &[Imp], &[], wp::run, "The weakest liberal precondition", "%%imp wp\ny := x + 2 { y >= 3 }"),
];

/// An analysis's report, or that of the limit which stopped it.
fn unless_stopped(request: &Request, report: Result<Report, Stop>) -> Report {
    report.unwrap_or_else(|stop| stopped(stop, &request.budget.limits))
}
