//! The lines of an answer: how they nest, and the rule that each names.

use crate::languages::declared::without_comments;
use crate::languages::source::{is_blank, normalise};
use report::{Diagnostic, Span};

#[derive(Clone)]
pub struct Written {
    /// From 1, the header being line 1.
    pub number: usize,
    pub indentation: usize,
    /// Without its spaces and comments.
    pub span: Span,
}

/// A line of a tree.
#[derive(Default)]
pub struct Entry {
    pub number: usize,
    pub parent: Option<usize>,
    pub span: Span,
    /// What stands beside its bar, in a drawing.
    pub label: Option<Span>,
    /// Whether it is a lone `?`.
    pub is_hole: bool,
}

const TAB: usize = 4;

/// The lines that hold more than comments.
pub fn lines(text: &str) -> Vec<Written> {
    let (plain, mut start, mut lines) = (without_comments(text), 0, Vec::new());
    let mut in_heading = false;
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
        in_heading = !rest.is_empty() && (in_heading || lines.is_empty() && is_headline(rest));
        if !rest.is_empty() && !is_comment && !in_heading && !is_decoration(rest) {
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

/// Whether a line is the first of an output, which its notes follow as far as a blank line.
fn is_headline(line: &str) -> bool {
    let parts: Vec<_> = line.split(" · ").collect();
    parts.len() > 2
        && parts[0].starts_with(char::is_uppercase)
        && !parts[0].contains(char::is_lowercase)
        && !parts[0].contains(' ')
}

/// Whether a line is one by which a text figure marks or explains a row.
fn is_decoration(line: &str) -> bool {
    line.chars().all(|sign| sign.is_whitespace() || "^~!".contains(sign))
        || line.starts_with("in E = ") && line.contains('↦')
}

/// Nests lines by their indentation: a conclusion, then its premises further right.
pub fn outline(text: &str, lines: &[Written]) -> Result<Vec<Entry>, Diagnostic> {
    let (mut entries, mut open): (Vec<Entry>, Vec<usize>) = Default::default();
    for (index, line) in lines.iter().enumerate() {
        while open.pop_if(|above| lines[*above].indentation >= line.indentation).is_some() {}
        if open.is_empty() && index > 0 {
            let hint = tr!(
                "Write the conclusion first, and indent each premise under it. To name a state or a command, write `s0 = [x |-> 3]`."
            );
            return Err(Diagnostic::new(
                line.span.clone(),
                tr!("A derivation has one conclusion, and this line is not under it."),
                hint,
            ));
        }
        let is_hole = text[line.span.clone()] == *"?";
        entries.push(Entry {
            number: line.number,
            parent: open.last().copied(),
            span: line.span.clone(),
            label: None,
            is_hole,
        });
        open.push(index);
    }
    if entries.is_empty() { Err(nothing_written(text)) } else { Ok(entries) }
}

pub fn nothing_written(text: &str) -> Diagnostic {
    let end = text.trim_end().len();
    let hint = tr!(
        "Write a derivation, its conclusion first and its premises indented, or a trace, each step after its arrow."
    );
    Diagnostic::new(end..end, tr!("There is no answer here."), hint).unfinished_if(true)
}

/// Where a word last stands between spaces.
pub fn last_alone(line: &str, word: &str) -> Option<usize> {
    let stands_alone = |at: &usize| {
        line[..*at].ends_with(char::is_whitespace) && line[at + word.len()..].starts_with(char::is_whitespace)
    };
    line.rmatch_indices(word).map(|(at, _)| at).find(stands_alone)
}

/// Where the last `by` of a stretch begins, and where what follows it does.
pub fn last_by(text: &str, span: &Span) -> Option<(usize, usize)> {
    let line = &text[span.clone()];
    let at = ["by", "By", "BY"].into_iter().filter_map(|word| last_alone(line, word)).max()?;
    Some((span.start + at, span.end - line[at + 2..].trim_start().len()))
}
