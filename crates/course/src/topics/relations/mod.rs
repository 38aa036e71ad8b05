//! Rules as inductive definitions: goals with unknowns, iterates, induction principles, and the same for Rocq.

mod derive;
pub mod induction;
mod iterate;
pub mod rocq;
#[cfg(test)]
mod tests;

use crate::cell::options::{BRIEF, Flag, HeaderOption, LATEX, LIMIT, Number, SOURCE, STEPS, STYLE, WITH};
use crate::cell::{Topic, View, Words};
use crate::topics::exercises::{CHECK, EXERCISE, GRADE};
use report::Message;

pub static TOPIC: Topic = Topic::of(&[View {
    words: Words::Rules,
    options: &[&ALL, &ITERATE, &COINDUCTIVE, &ROCQ, &SOURCE, &STEPS, &LIMIT, &STYLE, &WITH],
    examiner: Some(derive::EXAMINER),
    ..View::opening(
        "derive",
        derive::run,
        Message("Search for a derivation of a goal, in which `?x` is an unknown"),
        "%%derive ea big-step\n1 + 2 * 3 ==> ?k",
    )
}]);

static ALL: HeaderOption<Flag> = HeaderOption {
    excludes: &[&ITERATE, &COINDUCTIVE, &ROCQ, &SOURCE, &CHECK, &EXERCISE, &GRADE],
    ..HeaderOption::new("all", Flag, Message("For `%%derive`: list every derivation"))
};

static ITERATE: HeaderOption<Number> = HeaderOption {
    excludes: &[&ROCQ, &SOURCE, &CHECK, &EXERCISE, &GRADE],
    takes_over: Some(derive::iterates::run),
    ..HeaderOption::new(
        "iterate",
        Number,
        Message("For `%%derive`: tabulate the first N iterates of the rules"),
    )
};

static COINDUCTIVE: HeaderOption<Flag> = HeaderOption {
    excludes: &[&CHECK, &EXERCISE, &GRADE],
    ..HeaderOption::new("coinductive", Flag, Message("For `%%derive`: accept cyclic derivations"))
};

pub static INDUCTION: HeaderOption<Flag> = HeaderOption {
    excludes: &[&ROCQ, &SOURCE],
    ..HeaderOption::new("induction", Flag, Message("For `%rules`: state the induction principle"))
};

pub static ROCQ: HeaderOption<Flag> = HeaderOption {
    excludes: &[&SOURCE, &LATEX, &BRIEF, &CHECK, &EXERCISE, &GRADE],
    ..HeaderOption::new(
        "rocq",
        Flag,
        Message("For `%rules` and `%%derive`: give definitions, or a proof, for Rocq (Coq)"),
    )
};
