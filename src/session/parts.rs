//! Splits a cell, or a file of cells, into the parts that run one after the other.

use crate::languages::source::{is_blank, normalise};

#[derive(Clone, Debug)]
pub struct Part {
    pub text: String,
    /// The lines of the cell above this part.
    pub lines_before: usize,
    pub(super) kind: PartKind,
    pub(super) begins_cell: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PartKind {
    /// Begins with `%%`.
    Headed,
    /// One line that begins with `%`.
    Magic,
    Bare,
}

/// What a line begins, if anything. An indented `%x` is a remainder, unless it is a known magic.
pub(super) fn opening(line: &str) -> Option<PartKind> {
    let start: String = line.chars().take_while(|sign| *sign != '\n').take(80).collect();
    let start = start.contains('%').then(|| normalise(&start).text)?;
    let word = start.trim_start().strip_prefix('%')?;
    let is_known = super::magics::MAGICS
        .iter()
        .any(|magic| word.split_whitespace().next() == Some(magic.name) && !word.starts_with(' '));
    match word.chars().next()? {
        '%' => Some(PartKind::Headed),
        first if first.is_alphabetic() && start.starts_with('%') || is_known => Some(PartKind::Magic),
        _ => None,
    }
}

pub(super) fn split(code: &str) -> Vec<Part> {
    let code = code.replace("\r\n", "\n").replace('\r', "\n");
    let mut parts: Vec<Part> = Vec::new();
    for (lines_before, line) in code.split_inclusive('\n').enumerate() {
        match (opening(line), parts.last_mut()) {
            (None, Some(part)) if part.kind != PartKind::Magic => part.text += line,
            (kind, _) => parts.push(Part {
                text: line.into(),
                lines_before,
                kind: kind.unwrap_or(PartKind::Bare),
                begins_cell: false,
            }),
        }
    }
    parts.retain(|part| {
        part.kind != PartKind::Bare || part.text.len() > super::MOST_BYTES || !is_blank(&part.text)
    });
    parts.iter_mut().take(1).for_each(|first| first.begins_cell = true);
    parts
}
