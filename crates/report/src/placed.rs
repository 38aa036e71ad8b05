//! A mistake, placed in the text that was typed.

use unicode_width::UnicodeWidthStr;

use prose::Diagnostic;

#[derive(Clone, Debug)]
pub struct PlacedDiagnostic {
    pub message: String,
    pub hint: String,
    /// From 1, in its part: the header is line 1.
    pub line: usize,
    /// From 1, as the editor counts.
    pub line_in_cell: usize,
    /// From 1, in characters.
    pub column: usize,
    /// The line, or the piece of it around the mistake, and a line of carets to go under it.
    pub excerpt: String,
    pub carets: String,
}

/// Characters shown on each side of a mistake.
const REACH: usize = 70;
const LONGEST_SENTENCE: usize = 2_000;

fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_SENTENCE) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// Tabs and control characters would move the caret, or the terminal.
fn visible(text: &str) -> String {
    text.replace('\t', "    ").replace(char::is_control, "\u{fffd}")
}

impl PlacedDiagnostic {
    /// Places a diagnostic of `part`, which comes after `lines_before` lines of its cell.
    pub fn new(diagnostic: &Diagnostic, part: &str, lines_before: usize) -> Self {
        let boundary = |offset| part.floor_char_boundary(offset);
        let start = boundary(diagnostic.span.start.min(part.trim_end().len()));
        let line_start = part[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = part[start..].find('\n').map_or(part.len(), |at| start + at);
        let (before, after) = (&part[line_start..start], &part[start..line_end]);
        let shown_before = match before.char_indices().rev().nth(REACH) {
            Some((at, _)) => format!("…{}", visible(&before[at..])),
            None => visible(before),
        };
        let kept = after.char_indices().nth(REACH).map_or(after, |(at, _)| &after[..at]);
        let marked = &kept[..(boundary(diagnostic.span.end).max(start) - start).min(kept.len())];
        let line = part[..start].matches('\n').count() + 1;
        Self {
            message: shortened(&diagnostic.message),
            hint: shortened(&diagnostic.hint),
            line,
            line_in_cell: line + lines_before,
            column: before.chars().count() + 1,
            excerpt: shown_before.clone()
                + &visible(kept)
                + if kept.len() < after.len() { "…" } else { "" },
            carets: " ".repeat(shown_before.width()) + &"^".repeat(visible(marked).width().max(1)),
        }
    }

    /// The message, the line with its carets, and the hint.
    pub fn lines(&self) -> Vec<String> {
        let (number, Self { column, message, hint, .. }) = (self.line_in_cell.to_string(), self);
        let mut lines = vec![
            tr!("Line {number}, column {column}: {message}"),
            format!("  {number} | {}", self.excerpt),
            format!("  {} | {}", " ".repeat(number.len()), self.carets),
        ];
        lines.extend(tr!("Hint: {hint}").lines().map(String::from));
        lines
    }
}
