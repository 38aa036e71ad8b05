//! The lines of an answer: how they nest, and the rule that each names.

use crate::languages::own::without_comments;
use crate::languages::source::{is_blank, normalise};
use crate::term::fault::{Fault, Span};

#[derive(Clone)]
pub struct Written {
    /// From 1, the header being line 1.
    pub number: usize,
    pub indentation: usize,
    /// Without its spaces and comments.
    pub span: Span,
}

/// A line of a tree.
pub struct Entry {
    pub number: usize,
    pub parent: Option<usize>,
    pub span: Span,
    /// Whether it is a lone `?`.
    pub is_hole: bool,
}

const TAB: usize = 4;

/// The lines that hold more than comments.
pub fn lines(text: &str) -> Vec<Written> {
    let (plain, mut start, mut lines) = (without_comments(text), 0, Vec::new());
    for (index, line) in plain.split_inclusive('\n').enumerate() {
        let is_space = |sign: char| {
            sign.is_whitespace() || !sign.is_ascii() && normalise(&sign.to_string()).text.is_empty()
        };
        let (rest, end) = (line.trim_start_matches(is_space), line.trim_end_matches(is_space).len());
        let margin = &line[..line.len() - rest.len()];
        let indentation = normalise(margin)
            .text
            .chars()
            .fold(0, |column, sign| if sign == '\t' { column / TAB * TAB + TAB } else { column + 1 });
        let is_comment = rest.starts_with('/') && is_blank(rest);
        if !rest.is_empty() && !is_comment {
            // A program may begin on the header's line, whose text is blanked out.
            lines.push(Written {
                number: index + 1,
                indentation: if index == 0 { 0 } else { indentation },
                span: start + margin.len()..start + end,
            });
        }
        start += line.len();
    }
    lines
}

/// Nests lines by their indentation: a conclusion, then its premises further right.
pub fn outline(text: &str, lines: &[Written]) -> Result<Vec<Entry>, Fault> {
    let (mut entries, mut open): (Vec<Entry>, Vec<usize>) = Default::default();
    for (index, line) in lines.iter().enumerate() {
        while open.pop_if(|above| lines[*above].indentation >= line.indentation).is_some() {}
        if open.is_empty() && index > 0 {
            let hint = "Write the conclusion first, and indent each premise under it. To name a state or a command, write `s0 = [x |-> 3]`.";
            return Err(Fault::new(
                line.span.clone(),
                "A derivation has one conclusion, and this line is not under it.",
                hint,
            ));
        }
        let is_hole = text[line.span.clone()] == *"?";
        entries.push(Entry {
            number: line.number,
            parent: open.last().copied(),
            span: line.span.clone(),
            is_hole,
        });
        open.push(index);
    }
    match entries.is_empty() {
        true => Err(nothing_written(text)),
        false => Ok(entries),
    }
}

pub fn nothing_written(text: &str) -> Fault {
    let end = text.trim_end().len();
    let hint = "Write a derivation, its conclusion first and its premises indented, or a trace, each step after its arrow.";
    Fault { unfinished: true, ..Fault::new(end..end, "There is no answer here.", hint) }
}

/// A stretch of text without its last `by RULE`, and the rule, if it ends so.
pub fn split_rule(text: &str, span: &Span) -> Option<(Span, String)> {
    let line = &text[span.clone()];
    let stands_alone = |at: &usize| {
        line[..*at].ends_with(char::is_whitespace) && line[at + 2..].starts_with(char::is_whitespace)
    };
    let at = ["by", "By", "BY"]
        .into_iter()
        .flat_map(|word| line.rmatch_indices(word))
        .map(|(at, _)| at)
        .filter(stands_alone)
        .max()?;
    Some((
        span.start..span.start + line[..at].trim_end().len(),
        without_comments(&line[at + 2..]).trim().to_owned(),
    ))
}
