//! The one trait between the protocol and the languages.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// One output, in each format that it has.
#[derive(Clone, Debug, Default)]
pub struct Output {
    pub html: Option<String>,
    pub latex: Option<String>,
    pub text: String,
    pub metadata: serde_json::Map<String, serde_json::Value>,
}

/// What a running cell sends to the page.
pub enum Event {
    /// How far a long run has got. The next output takes its place.
    Progress(String),
    /// The output of a part that is not the cell's last.
    Display(Output),
    /// The output of the cell's last part.
    Result(Output),
}

/// The error that Jupyter gets.
#[derive(Clone, Debug)]
pub struct Exception {
    pub name: String,
    pub message: String,
    pub traceback: Vec<String>,
}

/// Texts that may replace a range of bytes in the cell.
#[derive(Clone, Debug, Default)]
pub struct Completion {
    pub matches: Vec<String>,
    pub replaced: Range<usize>,
}

/// Whether a console should run the text typed so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completeness {
    Complete,
    Incomplete,
    Invalid,
}

/// Runs cells and helps to edit them. Cursors are byte offsets on character boundaries.
pub trait Interpreter {
    /// Runs a cell, stopping soon after `interrupt` is raised.
    fn execute(
        &mut self,
        code: &str,
        interrupt: &Arc<AtomicBool>,
        emit: &mut dyn FnMut(Event),
    ) -> Result<(), Exception>;

    fn complete(&mut self, code: &str, cursor: usize) -> Completion;

    fn inspect(&mut self, code: &str, cursor: usize) -> Option<Output>;

    fn is_complete(&mut self, code: &str) -> Completeness;
}
