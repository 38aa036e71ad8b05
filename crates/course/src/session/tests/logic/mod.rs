//! The views that reason about IMP programs. They need Z3, and fail without it.

mod answers;
mod decorated;
mod denotations;
mod equivalence;
mod generate;
mod hoare;
mod limits;
mod mistakes;
mod model;
mod separation;
mod soundness;
mod values;

use serde_json::Value;

use super::{as_json, assert_presentable, text};
use crate::cell::Detail;
use crate::session::Session;

/// A cell's answer, once its figures are known to render.
fn answer(cell: &str) -> Value {
    let report = Session::new(Detail::Figures).report(cell);
    assert_presentable(&report, cell);
    as_json(&report)
}

/// A cell's output as plain text.
fn page(cell: &str) -> String {
    assert_presentable(&Session::new(Detail::Figures).report(cell), cell).text
}

/// Checks that each body has this outcome under a header.
#[track_caller]
fn assert_all(header: &str, outcome: &str, bodies: &[&str]) {
    for body in bodies {
        let answer = answer(&format!("%%{header}\n{body}"));
        assert_eq!(answer["outcome"], outcome, "{body}\n{}", text(&answer, "message"));
    }
}

#[test]
fn cases() {
    super::cases::check(include_str!("../../../../../../tests/cases/logic.toml"));
}
