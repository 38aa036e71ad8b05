//! First-order unification, one rule at a time, as a course does it.

pub mod facts;
pub mod figure;
mod names;
mod print;
mod read;
pub mod solution;
mod solver;
#[cfg(test)]
mod tests;
mod tokens;
mod view;

use crate::cell::options::{FROM, HeaderOption, LIMIT, STEPS, Text};
use crate::cell::{Topic, View};
use report::Message;

pub static TOPIC: Topic = Topic::of(&[View {
    options: &[&VARS, &STEPS, &LIMIT, &FROM],
    ..View::opening(
        "unify",
        view::run,
        Message("Solve equations between first-order terms, step by step"),
        "%%unify\nf(a, X) = f(Y, a), g(X) = g(Y)",
    )
}]);

static VARS: HeaderOption<Text> = HeaderOption::new(
    "vars",
    Text::Phrase("NAMES"),
    Message("For `%%unify`: the names that are variables, in place of the capitalised ones"),
);
