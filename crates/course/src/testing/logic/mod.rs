//! Random IMP programs with assertions, and a model of their runs.

pub mod generate;
pub mod model;

use serde_json::Value;

use super::{Session, text};
use generate::{Dice, Menu};

/// Runs a well-formed cell, and counts its outcome.
pub fn ask(session: &mut Session, dice: &mut Dice, cell: &str) -> Value {
    let answer = session.json(cell);
    assert_ne!(answer["outcome"], "error", "{cell}\n{answer}");
    dice.meet(text(&answer, "outcome"));
    answer
}

pub fn menu(round: usize) -> Menu {
    Menu {
        loops: round.is_multiple_of(2),
        invariants: false,
        choice: round.is_multiple_of(3),
        local: round % 3 == 1,
    }
}
