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
    /// The line, or the piece of it round the mistake, and a line of carets to go under it.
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
    /// Places a fault of `part`, which comes after `lines_before` lines of its cell.
    pub fn new(fault: &Diagnostic, part: &str, lines_before: usize) -> Self {
        let boundary = |offset: usize| {
            (0..=offset.min(part.len())).rev().find(|at| part.is_char_boundary(*at)).unwrap_or(0)
        };
        let start = boundary(fault.span.start.min(part.trim_end().len()));
        let line_start = part[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = part[start..].find('\n').map_or(part.len(), |at| start + at);
        let (before, after) = (&part[line_start..start], &part[start..line_end]);
        let shown_before = match before.char_indices().rev().nth(REACH) {
            Some((at, _)) => format!("…{}", visible(&before[at..])),
            None => visible(before),
        };
        let kept = after.char_indices().nth(REACH).map_or(after, |(at, _)| &after[..at]);
        let marked = &kept[..(boundary(fault.span.end).max(start) - start).min(kept.len())];
        let line = part[..start].matches('\n').count() + 1;
        Self {
            message: shortened(&fault.message),
            hint: shortened(&fault.hint),
            line,
            line_in_cell: line + lines_before,
            column: before.chars().count() + 1,
            excerpt: format!(
                "{shown_before}{}{}",
                visible(kept),
                if kept.len() < after.len() { "…" } else { "" }
            ),
            carets: " ".repeat(shown_before.width()) + &"^".repeat(visible(marked).width().max(1)),
        }
    }

    /// The message, the line with its carets, and the hint.
    pub fn lines(&self) -> Vec<String> {
        let number = self.line_in_cell.to_string();
        let mut lines = vec![
            format!("Line {number}, column {}: {}", self.column, self.message),
            format!("  {number} | {}", self.excerpt),
            format!("  {} | {}", " ".repeat(number.len()), self.carets),
        ];
        lines.extend(format!("Hint: {}", self.hint).lines().map(String::from));
        lines
    }
}
