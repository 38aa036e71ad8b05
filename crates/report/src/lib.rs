//! What a cell shows, in no format yet: an outcome, blocks to draw, and facts for programs.

#[macro_use]
extern crate prose;

mod block;
mod facts;
pub mod fit;
mod placed;
pub mod render;

pub use block::{
    Block, BoxCell, BoxRow, Graph, GraphEdge, GraphNode, GraphNodeKind, Inference, ListingLine, Row,
    Standing, SyntaxTree, Table,
};
pub use facts::{Ended, Facts, NodeFact, Room, StepFact};
pub use placed::PlacedDiagnostic;

pub use prose::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Outcome {
    Value,
    Stuck,
    Diverges,
    Limit,
    Holds,
    Fails,
    Unknown,
    #[default]
    Done,
    Error,
}

impl Outcome {
    pub const ALL: [Self; 9] = [
        Self::Value,
        Self::Stuck,
        Self::Diverges,
        Self::Limit,
        Self::Holds,
        Self::Fails,
        Self::Unknown,
        Self::Done,
        Self::Error,
    ];

    pub fn name(self) -> &'static str {
        ["value", "stuck", "diverges", "limit", "holds", "fails", "unknown", "done", "error"][self as usize]
    }
}

/// The formats of an output, from the plainest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Format {
    Text,
    Latex,
    #[default]
    Html,
}

/// What ran, by its plain names.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    pub language: Option<&'static str>,
    pub view: Option<&'static str>,
    pub style: Option<&'static str>,
    pub variants: Vec<&'static str>,
}

/// Why Jupyter gets an error.
#[derive(Clone, Debug)]
pub enum CellError {
    Mistake(PlacedDiagnostic),
    Interrupted,
    /// A missed `--expect`, in words.
    Unexpected(String),
    /// A checked answer that is not accepted, in words.
    WrongAnswer(String),
}

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub heading: Heading,
    pub outcome: Outcome,
    /// The result, for the first line.
    pub answer: Line,
    /// As in "5 steps".
    pub size: Option<String>,
    /// Sentences that explain the outcome.
    pub notes: Vec<Line>,
    pub blocks: Vec<Block>,
    pub facts: Facts,
    pub error: Option<CellError>,
    pub richest: Format,
    /// The verdict of `--grade`, which a marking tool will read.
    pub is_grade: bool,
}

impl Report {
    pub fn new(outcome: Outcome, answer: Line) -> Self {
        Self { outcome, answer, ..Self::default() }
    }

    pub fn error(diagnostic: PlacedDiagnostic) -> Self {
        let place = tr_line!(
            "at line {line}, column {column}",
            line = diagnostic.line_in_cell,
            column = diagnostic.column
        );
        Self { error: Some(CellError::Mistake(diagnostic)), ..Self::new(Outcome::Error, place) }
    }

    pub fn note(&mut self, sentence: impl AsRef<str>) {
        self.notes.push(Line::prose(sentence.as_ref()));
    }

    /// What ran, as in "IMP · small-step · mimram".
    pub fn title(&self) -> String {
        let Heading { language, view, style, variants } = &self.heading;
        let words = [*view, *style].into_iter().flatten().chain(variants.iter().copied()).map(String::from);
        language.map(str::to_uppercase).into_iter().chain(words).collect::<Vec<_>>().join(" · ")
    }
}
