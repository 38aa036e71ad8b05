//! What a file of cases holds.

use crate::expectation::Expectation;

/// Cells that run in order, in a fresh session.
#[derive(Clone, Default)]
pub struct Case {
    pub name: String,
    pub line: usize,
    pub cells: Vec<Cell>,
    /// The path and the text of each file that lies beside the cells.
    pub files: Vec<(String, String)>,
    pub encoding: Option<Encoding>,
    /// Whether the output is also checked as text, as HTML and as LaTeX.
    pub renders: bool,
}

#[derive(Clone, Default)]
pub struct Cell {
    pub source: String,
    pub expectations: Vec<Expectation>,
}

#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8WithMark,
    Utf16,
    Latin1,
}

impl Encoding {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "utf-8-sig" => Some(Self::Utf8WithMark),
            "utf-16" => Some(Self::Utf16),
            "latin-1" => Some(Self::Latin1),
            _ => None,
        }
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        let marked = format!("\u{feff}{text}");
        match self {
            Self::Utf8WithMark => marked.into(),
            Self::Utf16 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Latin1 => text.chars().map(|sign| sign.try_into().expect("a sign of Latin-1")).collect(),
        }
    }
}
