//! What the tests of every topic share: running cells, and random programs.

pub mod logic;
pub mod property;
pub mod random;

use serde_json::Value;

use crate::cell::Detail;
use crate::languages::source::item::Kind;
use crate::languages::source::parse;
use crate::languages::{Language, Semantics};
use crate::session::Session;
use native::Native;
use report::Report;
use report::render::{self, CELL_BYTES, json};

pub const HOST: &Native = &Native::UNATTENDED;
pub const SEMANTICS: [&str; Semantics::ALL.len()] =
    ["big-step", "small-step", "contextual", "environment", "machine"];
pub const STYLES: [&str; 3] = ["nielson", "mimram", "hirschkoff"];
pub const FACTORIAL: &str = "y := 1; while not (x < 1) do (y := y * x; x := x - 1)";

impl Session {
    pub fn for_data() -> Self {
        Self::new(Detail::Data)
    }

    pub fn reports(&mut self, code: &str) -> Vec<Report> {
        Self::parts(code).iter().map(|part| self.run(part, HOST)).collect()
    }

    /// Runs every part, and gives the last one's report.
    pub fn report(&mut self, code: &str) -> Report {
        self.reports(code).pop().expect("the text has a part")
    }

    pub fn json(&mut self, code: &str) -> Value {
        as_json(&self.report(code))
    }
}

pub fn as_json(report: &Report) -> Value {
    serde_json::from_str(&json::render(report)).unwrap()
}

/// The last part's JSON, in a new session.
pub fn run(code: &str) -> Value {
    Session::for_data().json(code)
}

/// A text field, which is empty if it is absent.
pub fn text<'a>(answer: &'a Value, field: &str) -> &'a str {
    answer[field].as_str().unwrap_or_default()
}

pub fn entries<'a>(answer: &'a Value, list: &str) -> &'a [Value] {
    answer[list].as_array().map_or(&[], Vec::as_slice)
}

/// One text field of each entry of a list.
pub fn column<'a>(answer: &'a Value, list: &str, field: &str) -> Vec<&'a str> {
    entries(answer, list).iter().map(|entry| text(entry, field)).collect()
}

#[track_caller]
pub fn assert_says(answer: &Value, outcome: &str, words: &str) {
    let message = text(answer, "message");
    assert!(
        answer["outcome"] == outcome && message.contains(words),
        "wanted {outcome} with {words:?}, got {} with {message:?}",
        answer["outcome"]
    );
}

/// A program's syntax tree, without its places.
pub fn syntax_tree(language: Language, program: &str) -> Option<Vec<Kind>> {
    let [phrase] = <[_; 1]>::try_from(parse(program, language.dialect(), &[]).ok()?.phrases).ok()?;
    Some(phrase.tree.into_iter().map(|item| item.kind).collect())
}

/// How deep the `div`s and `details` of a page nest.
pub fn nesting(html: &str) -> usize {
    let mut depth = 0_usize;
    let depths = html.split('<').map(|tag| {
        if tag.starts_with("div") || tag.starts_with("details") {
            depth += 1;
        } else if tag.starts_with("/div") || tag.starts_with("/details") {
            depth -= 1;
        }
        depth
    });
    depths.max().unwrap_or(0)
}

/// Renders a report in every format, and checks that a browser can take it.
#[track_caller]
pub fn assert_presentable(report: &Report, what: &str) -> render::Bundle {
    let bundle = render::bundle(report, CELL_BYTES);
    assert!(bundle.bytes() < 1_000_000, "{what}: {} bytes", bundle.bytes());
    assert!(bundle.text.contains(report.outcome.name()), "{what}: the text does not give the outcome");
    // Chromium flattens what is nested deeper.
    let depth = bundle.html.as_deref().map_or(0, nesting);
    assert!(depth < 512, "{what}: elements nest {depth} deep");
    assert_eq!(as_json(report)["outcome"], report.outcome.name(), "{what}");
    bundle
}

/// A cell's answer, once its figures are known to render.
pub fn answer(cell: &str) -> Value {
    let report = Session::new(Detail::Figures).report(cell);
    assert_presentable(&report, cell);
    as_json(&report)
}

/// A cell's output as plain text.
pub fn page(cell: &str) -> String {
    assert_presentable(&Session::new(Detail::Figures).report(cell), cell).text
}
