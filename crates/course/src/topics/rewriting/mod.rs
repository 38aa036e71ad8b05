//! Rewriting on words, and the multiset order.

mod alphabet;
mod read;
#[cfg(test)]
mod tests;
mod views;
mod words;

use crate::cell::options::{FROM, Flag, HeaderOption, LIMIT, STEPS, Text};
use crate::cell::{Topic, View, Words};
use report::Message;

pub static TOPIC: Topic = Topic::of(&[
    View {
        words: Words::OneOf(&views::NAMES),
        options: &[&WORD, &LETTERS, &STEPS, &LIMIT, &FROM],
        ..View::opening(
            "rewrite",
            views::run,
            Message(
                "Rules on words, under `steps`, `graph`, `critical-pairs`, `termination`, `confluence` or `complete`",
            ),
            "%%rewrite confluence\nba -> ab, aa -> ε",
        )
    },
    View::opening(
        "multiset",
        views::multiset::run,
        Message("Compare two multisets of natural numbers, with the witnesses"),
        "%%multiset\n{1, 2, 5} > {1, 2, 4, 4, 3}",
    ),
]);

static WORD: HeaderOption<Text> =
    HeaderOption::new("word", Text::Phrase("WORD"), Message("For `%%rewrite`: the word to start from"));

static LETTERS: HeaderOption<Flag> = HeaderOption::new(
    "letters",
    Flag,
    Message("For `%%rewrite`: brackets, operators and exponents are letters like any other"),
);
