//! Exercises: a question is set, and a student's derivation or trace is checked line by line and graded.

mod asking;
pub mod by_rules;
mod check;
pub mod marking;
mod naming;
#[cfg(test)]
mod tests;
mod trace;
mod tree;
mod wording;

use crate::cell::options::{FROM, Flag, HeaderOption, SOURCE, Text};
use crate::cell::{Topic, View, Words};
pub use check::Question;
use report::Message;

pub static TOPIC: Topic = Topic {
    options: &[&CHECK, &EXERCISE, &GRADE],
    ..Topic::of(&[View {
        words: Words::Name,
        ..View::opening(
            "answer",
            asking::answer,
            Message("Answer the question that `--exercise NAME` set, with a derivation or a trace"),
            "%%ea small-step --exercise q1\n1 + 2\n%%answer q1\n1 + 2\n--> 3",
        )
    }])
};

pub static CHECK: HeaderOption<Flag> = HeaderOption {
    is_for: has_examiner,
    excludes: &[&EXERCISE, &GRADE, &SOURCE, &FROM],
    takes_over: Some(asking::check),
    ..HeaderOption::new("check", Flag, Message("The body is a derivation or a trace, to be checked"))
};

pub static EXERCISE: HeaderOption<Text> = HeaderOption {
    is_for: has_examiner,
    excludes: &[&GRADE, &SOURCE, &FROM],
    takes_over: Some(asking::set),
    ..HeaderOption::new(
        "exercise",
        Text::Word("NAME"),
        Message("Set the program as a question, which `%%answer NAME` answers"),
    )
};

pub static GRADE: HeaderOption<Text> = HeaderOption {
    is_for: has_examiner,
    excludes: &[&SOURCE, &FROM],
    takes_over: Some(|request| {
        asking::grade(request).map(|report| report::Report { is_grade: true, ..report })
    }),
    ..HeaderOption::new(
        "grade",
        Text::Word("NAME"),
        Message("Check the latest `%%answer NAME` against this cell's program and rules"),
    )
};

fn has_examiner(view: &View) -> bool {
    view.examiner.is_some()
}
