//! The denotational semantics of IMP.

mod equations;
pub mod evaluator;
mod table;
mod view;

use crate::cell::options::CONTINUE;
use crate::cell::{InitialState, Topic, View};
use crate::languages::Language;
use report::Message;

pub static TOPIC: Topic = Topic::of(&[View {
    aliases: &["denotationnelle"],
    options: &[&CONTINUE],
    state: InitialState::Ranges,
    parse: None,
    ..View::new(
        "denotational",
        &[Language::Imp],
        view::run,
        Message("The denotation, and each loop's approximants"),
        "%%imp denotational x=5\nwhile x <> 3 do x := x - 1",
    )
}]);
