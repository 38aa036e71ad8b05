//! Cells as a user types them, judged by what comes out.

mod definitions;
mod editing;
mod headers;
mod include;
mod limits;
mod logic;
mod options;
mod own;
mod random;
mod released;
mod rewriting;
mod rules;

use serde_json::Value;

use super::Session;
use crate::cell::Detail;
use crate::languages::Language;
use crate::languages::source::item::Kind;
use crate::languages::source::parse;
use native::Native;
use report::Report;
use report::render::{self, CELL_BYTES, json};

const HOST: &Native = &Native::UNATTENDED;
const SEMANTICS: [&str; 5] = ["big-step", "small-step", "contextual", "environment", "machine"];
const STYLES: [&str; 3] = ["nielson", "mimram", "hirschkoff"];
const FACTORIAL: &str = "y := 1; while not (x < 1) do (y := y * x; x := x - 1)";

impl Session {
    fn for_data() -> Self {
        Self::new(Detail::Data)
    }

    fn reports(&mut self, code: &str) -> Vec<Report> {
        Self::parts(code).iter().map(|part| self.run(part, HOST)).collect()
    }

    /// Runs every part, and gives the last one's report.
    fn report(&mut self, code: &str) -> Report {
        self.reports(code).pop().expect("the text has a part")
    }

    fn json(&mut self, code: &str) -> Value {
        as_json(&self.report(code))
    }
}

fn as_json(report: &Report) -> Value {
    serde_json::from_str(&json::render(report)).unwrap()
}

/// The last part's JSON, in a new session.
fn run(code: &str) -> Value {
    Session::for_data().json(code)
}

/// A text field, which is empty if it is absent.
fn text<'a>(answer: &'a Value, field: &str) -> &'a str {
    answer[field].as_str().unwrap_or_default()
}

fn entries<'a>(answer: &'a Value, list: &str) -> &'a [Value] {
    answer[list].as_array().map_or(&[], Vec::as_slice)
}

/// One text field of each entry of a list.
fn column<'a>(answer: &'a Value, list: &str, field: &str) -> Vec<&'a str> {
    entries(answer, list).iter().map(|entry| text(entry, field)).collect()
}

#[track_caller]
fn assert_says(answer: &Value, outcome: &str, words: &str) {
    let message = text(answer, "message");
    assert!(
        answer["outcome"] == outcome && message.contains(words),
        "wanted {outcome} with {words:?}, got {} with {message:?}",
        answer["outcome"]
    );
}

/// A program's syntax tree, without its places.
fn syntax_tree(language: Language, program: &str) -> Option<Vec<Kind>> {
    let [phrase] = <[_; 1]>::try_from(parse(program, language.dialect(), &[]).ok()?.phrases).ok()?;
    Some(phrase.tree.into_iter().map(|item| item.kind).collect())
}

/// How deep the `div`s and `details` of a page nest.
fn nesting(html: &str) -> usize {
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
fn assert_presentable(report: &Report, what: &str) -> render::Bundle {
    let bundle = render::bundle(report, CELL_BYTES);
    assert!(bundle.bytes() < 1_000_000, "{what}: {} bytes", bundle.bytes());
    assert!(bundle.text.contains(report.outcome.name()), "{what}: the text does not give the outcome");
    // Chromium flattens what is nested deeper.
    let depth = bundle.html.as_deref().map_or(0, nesting);
    assert!(depth < 512, "{what}: elements nest {depth} deep");
    assert_eq!(as_json(report)["outcome"], report.outcome.name(), "{what}");
    bundle
}
