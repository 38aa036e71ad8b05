//! Rules themselves: a teacher's own with `%%rules`, and any system's sheet with `%rules`.

mod define;
mod remarks;
mod sheet;
#[cfg(test)]
mod tests;

use crate::cell::options::{HeaderOption, LATEX, OUTPUT, SOURCE, STYLE, Text, WITH};
use crate::cell::{Magic, Topic, View, Words};
use crate::languages::Language;
use crate::topics::relations::{INDUCTION, ROCQ};
use report::Message;

pub static TOPIC: Topic = Topic {
    views: &[View {
        words: Words::Name,
        options: &[&EXTENDS, &STYLE, &WITH],
        ..View::opening(
            "rules",
            define::run,
            Message(
                "Define relations, a view of a new language (`%%rules calc big-step`), or a layer (`--extends imp big-step`)",
            ),
            "%%rules parity\nsyntax n ::= Z | S(n)\n\n------- zero\neven(Z)\n\neven(n)\n------------- two\neven(S(S(n)))",
        )
    }],
    magics: &[Magic {
        options: &SHEET_OPTIONS,
        ..Magic::new(
            "rules",
            "imp big-step",
            sheet::run,
            Message("The rule sheet; takes --style, --with, --source, --latex, --induction and --rocq"),
        )
    }],
    options: &[],
};

static SHEET_OPTIONS: [&HeaderOption; 7] = [&STYLE, &WITH, &SOURCE, &LATEX, &OUTPUT, &INDUCTION, &ROCQ];

static EXTENDS: HeaderOption<Text> = HeaderOption {
    choices: |library| Language::ALL.map(Language::name).into_iter().chain(library.names()).collect(),
    ..HeaderOption::new(
        "extends",
        Text::Word("LANGUAGE VIEW"),
        Message("For `%%rules`: the system that the rules are laid over"),
    )
};
