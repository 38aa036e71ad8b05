//! The views that reason about IMP programs. They need Z3, and fail without it.

mod answers;
mod decorated;
mod generate;
mod model;
mod separation;
mod soundness;
mod values;

use serde_json::Value;

use super::{as_json, assert_presentable};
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
