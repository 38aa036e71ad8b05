//! The cells on rewriting, and on the two relations that go with it: the multiset order and unification.

mod alphabet;
mod complete;
mod confluence;
mod graph;
mod joining;
mod multiset;
mod pairs;
mod read;
mod steps;
mod termination;
mod unify;
mod view;

use super::{Kind, Task};
use report::Diagnostic;

pub static KINDS: &[Kind] = &[
    Kind {
        name: "rewrite",
        summary: "Rules on words, under `steps`, `graph`, `critical-pairs`, `termination`, `confluence` or `complete`",
        example: "%%rewrite confluence\nba -> ab, aa -> ε",
        views: &view::NAMES,
        options: &["word", "letters", "steps", "limit", "from"],
        run: view::run,
    },
    Kind {
        name: "multiset",
        summary: "Compare two multisets of natural numbers, with the witnesses",
        example: "%%multiset\n{1, 2, 5} > {1, 2, 4, 4, 3}",
        views: &[],
        options: &[],
        run: multiset::run,
    },
    Kind {
        name: "unify",
        summary: "Solve equations between first-order terms, step by step",
        example: "%%unify\nf(a, X) = f(Y, a), g(X) = g(Y)",
        views: &[],
        options: &["vars", "steps", "limit", "from"],
        run: unify::run,
    },
];

/// For a cell that has no views.
fn refuse_words(task: &Task) -> Result<(), Diagnostic> {
    match task.header.words.first() {
        Some(word) => Err(Diagnostic::new(
            word.span.clone(),
            tr!("`{word}` has no meaning in this header.", word = word.text),
            tr!("This cell has no views. Write the question on the next line, or after `:`."),
        )),
        None => Ok(()),
    }
}
