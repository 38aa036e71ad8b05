//! Syntax and binding: the views of a program's text, which run nothing.

mod figures;
mod substitution;
#[cfg(test)]
mod tests;
mod views;

use crate::cell::{Run, Topic, View, Words};
use crate::languages::Language::{self, Fun, Lea};
use crate::languages::source::{parse_pair, parse_substitution};
use report::Message;

pub static TOPIC: Topic = Topic::of(&[
    of_text("tree", &Language::ALL, views::tree, Message("The syntax tree"), "%%fun tree\nfun f -> f 1 + 2"),
    of_text(
        "free",
        &Language::CORE,
        views::free,
        Message("The free variables, and each binder's uses"),
        "%%lea free\nlet x = y in x + z",
    ),
    View {
        parse: Some(|body, dialect| parse_substitution(body, dialect, &[]).map(drop)),
        ..of_text(
            "subst",
            &Language::CORE,
            views::substitution,
            Message("A substitution, case by case"),
            "%%fun subst\n(fun y -> x + y)[y/x]",
        )
    },
    View {
        parse: Some(|body, dialect| parse_pair(body, dialect, &[]).map(drop)),
        ..of_text(
            "alpha",
            &[Lea, Fun],
            views::alpha,
            Message("Whether two terms differ by bound names only"),
            "%%fun alpha\nfun x -> x ~ fun y -> y",
        )
    },
    View {
        words: Words::Name,
        ..of_text(
            "define",
            &Language::ALL,
            views::define,
            Message("Name the program, for later cells"),
            "%%imp define halve\nx := x / 2",
        )
    },
]);

const fn of_text(
    name: &'static str,
    languages: &'static [Language],
    run: Run,
    summary: Message,
    example: &'static str,
) -> View {
    View { reads_layers: true, ..View::new(name, languages, run, summary, example) }
}
