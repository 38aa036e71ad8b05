//! Proofs that a command never ends, and that two commands are equivalent.

mod divergence;
mod equivalent;
#[cfg(test)]
mod tests;

use crate::cell::options::{CONTINUE, HeaderOption, Text};
use crate::cell::{InitialState, Topic, View};
use crate::languages::Language::Imp;
use report::Message;

pub static TOPIC: Topic = Topic::of(&[
    View {
        options: &[&CONTINUE, &INVARIANT],
        state: InitialState::One,
        parse: None,
        ..View::new(
            "divergence",
            &[Imp],
            divergence::view::run,
            Message("A coinductive proof that the run never ends"),
            "%%imp divergence x=1\nwhile x > 0 do x := x + 1\n%%imp divergence x=0\nwhile x > 0 do x := x + 1",
        )
    },
    View {
        parse: None,
        ..View::new(
            "equivalent",
            &[Imp],
            equivalent::view::run,
            Message("Whether two commands have the same final states"),
            "%%imp equivalent\n(x := x + 1; x := 2 * x) ~ (x := 2 * x + 2)",
        )
    },
]);

static INVARIANT: HeaderOption<Text> = HeaderOption::new(
    "invariant",
    Text::Phrase("ASSERTION"),
    Message("For `divergence`: a set of states that the loop should never leave"),
);
