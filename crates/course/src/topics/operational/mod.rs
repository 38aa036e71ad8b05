//! Operational semantics: derivations, traces and graphs, and the comparison of the semantics.

mod compare;
mod graph;
mod heap;
pub mod hints;
pub mod phrases;
mod question;
pub mod run;
#[cfg(test)]
mod tests;
mod translate;
mod walk;

use crate::cell::options::{CONTINUE, FROM, HeaderOption, SOURCE, WITH};
use crate::cell::{InitialState, Magic, Topic, View};
use crate::languages::Language;
use crate::languages::Semantics::{self, BigStep, Contextual, Environment, Machine, SmallStep};
use report::Message;

pub static TOPIC: Topic = Topic {
    magics: &[
        Magic::new("step", "[N]", walk::forward, Message("Go forward along the last trace")),
        Magic::new("back", "[N]", walk::back, Message("Go back along the last trace")),
    ],
    ..Topic::of(VIEWS)
};

static DERIVATION: [&HeaderOption; 3] = [&WITH, &CONTINUE, &SOURCE];
static TRACE: [&HeaderOption; 4] = [&WITH, &CONTINUE, &SOURCE, &FROM];

static VIEWS: &[View] = &[
    View {
        aliases: &["natural", "grands-pas"],
        languages: &Language::ALL,
        ..running(BigStep, Message("The derivation of the result"), "%%lea big-step\nlet x = 3 in x + x")
    },
    View {
        aliases: &["sos", "petits-pas"],
        languages: &Language::ALL,
        ..running(
            SmallStep,
            Message("The trace, a step at a time"),
            "%%imp small-step x=2\ny := x * x; x := 0",
        )
    },
    View {
        aliases: &["contextuelle"],
        ..running(
            Contextual,
            Message("Each step as a context and a redex"),
            "%%ea contextual\n(1 + 2) * (3 + 4)",
        )
    },
    View {
        aliases: &["env", "environnement"],
        ..running(
            Environment,
            Message("Big steps with environments"),
            "%%fun environment\n(fun x -> fun y -> x + y) 1 2",
        )
    },
    running(
        Machine,
        Message("An abstract machine, with its continuation"),
        "%%lea machine\nlet x = 1 in x + 2",
    ),
    View {
        options: &[&WITH, &CONTINUE],
        state: InitialState::Ranges,
        ..View::new(
            "compare",
            &Language::CORE,
            compare::run,
            Message("Every semantics side by side"),
            "%%imp compare x=0..3\ny := 1; while 0 < x do (y := 2 * y; x := x - 1)",
        )
    },
    View {
        options: &[&WITH, &CONTINUE],
        state: InitialState::One,
        explained_by: SmallStep,
        ..View::new(
            "graph",
            &Language::CORE,
            graph::run,
            Message("Every configuration that small steps reach"),
            "%%ea graph --with any-order\n(1 + 2) + (3 + 4)",
        )
    },
    View {
        options: &[&WITH],
        state: InitialState::One,
        explained_by: SmallStep,
        ..View::new(
            "translate",
            &[Language::Fun],
            translate::run,
            Message("The program without `let`, and both traces"),
            "%%fun translate\nlet x = 1 + 2 in x * x",
        )
    },
];

/// The view that runs the rules of a semantics.
const fn running(semantics: Semantics, summary: Message, example: &'static str) -> View {
    View {
        options: if matches!(semantics, BigStep | Environment) { &DERIVATION } else { &TRACE },
        state: InitialState::One,
        semantics: Some(semantics),
        examiner: Some(question::EXAMINER),
        ..View::new(semantics.name(), &Language::CORE, run::run, summary, example)
    }
}
