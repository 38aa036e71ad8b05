//! Types: by the rules directly, by constraints that are then unified, and along a trace.

mod constraints;
mod derivation;
mod goals;
mod inference;
mod preservation;
mod read;
#[cfg(test)]
mod tests;
mod typed;
mod views;

use crate::cell::examiner::Examiner;
use crate::cell::options::{FROM, Flag, HeaderOption, SOURCE, WITH};
use crate::cell::{InitialState, Run, Topic, View};
use crate::languages::{Language, Semantics};
use crate::topics::exercises::{CHECK, EXERCISE, GRADE, by_rules};
use report::Message;

pub static TOPIC: Topic = Topic { options: &[&TYPED], ..Topic::of(VIEWS) };

static VIEWS: &[View] = &[
    View {
        options: &[&WITH, &SOURCE],
        examiner: Some(Examiner {
            ask: |request| by_rules::ask(request, read::question),
            mark: |request, text, is_asked| by_rules::mark(request, text, is_asked.then_some(read::question)),
        }),
        ..typing(
            "type",
            views::by_rules,
            Message("The typing derivation, at the principal type or at a given one"),
            "%%fun type\nfun g -> g (g 7)",
        )
    },
    View {
        options: &[&WITH],
        ..typing(
            "infer",
            views::by_constraints,
            Message("The type, by constraints and their unification"),
            "%%fun infer\nfun g -> g (g 7)",
        )
    },
];

pub static TYPED: HeaderOption<Flag> = HeaderOption {
    is_for: |view| view.semantics.is_some() && view.takes(&FROM),
    excludes: &[&CHECK, &EXERCISE, &GRADE],
    takes_over: Some(typed::typed),
    ..HeaderOption::new("typed", Flag, Message("Check that each step of a FUN trace keeps the type"))
};

const fn typing(name: &'static str, run: Run, summary: Message, example: &'static str) -> View {
    View {
        state: InitialState::One,
        semantics: Some(Semantics::Type),
        has_result: views::is_type,
        parse: None,
        ..View::new(name, &[Language::Fun], run, summary, example)
    }
}
