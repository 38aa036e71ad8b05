//! What stands beside the lines of a Hoare tree: row numbers on the left, and rule names on the right.

use crate::notation::layout::{Entry, Written, last_alone, last_by};
use report::Span;

const FILLERS: [&str; 6] = ["by", "the", "rule", "axiom", "of", "for"];

/// What a line says of its rule.
#[derive(Clone, PartialEq, Eq)]
pub enum Citation {
    Absent,
    /// `by ?`.
    Open,
    Named(String),
}

/// Takes the number off each row, if every row has one. Rows then nest by the column where their text begins.
pub fn unnumber(text: &str, lines: &mut [Written]) {
    let label = |line: &Written| {
        let row = &text[line.span.clone()];
        let digits = row.strip_prefix(['(', '[']).unwrap_or(row);
        let rest = digits.trim_start_matches(|sign: char| sign.is_ascii_digit());
        let bare = rest.strip_prefix([')', ']', '.', ':']).unwrap_or(rest);
        let is_label = rest.len() < digits.len() && bare.starts_with([' ', '\t']);
        is_label.then(|| row.len() - bare.trim_start().len())
    };
    let Some(lengths) = lines.iter().map(label).collect::<Option<Vec<_>>>() else { return };
    for (line, length) in lines.iter_mut().zip(lengths) {
        line.indentation += text[line.span.start..][..length].replace('\t', "    ").chars().count();
        line.span.start += length;
    }
}

/// A line without its rule, the rule, and the side conditions after an `if`. After a triple, `by` may be left out.
pub fn split(text: &str, entry: &Entry) -> (Span, Citation, Option<Span>) {
    let (span, line) = (&entry.span, &text[entry.span.clone()]);
    let cut = match line.rfind('}') {
        // A triple that lacks its postcondition ends in a command, which is no rule's name.
        Some(brace) if line[..brace].contains('}') => Some(brace + 1),
        _ => last_by(text, span)
            .map(|(at, _)| at - span.start)
            .filter(|at| !line[*at..].contains(['=', '<', '>', '}'])),
    };
    let cut = cut.unwrap_or(line.len());
    let label = entry.label.clone().unwrap_or(span.start + cut..span.end);
    let written = &text[label.clone()];
    let condition = last_alone(written, "if").filter(|at| citation(&written[..*at]) != Citation::Absent);
    (
        span.start..span.start + line[..cut].trim_end().len(),
        citation(&written[..condition.unwrap_or(written.len())]),
        condition.map(|at| label.start + at + "if".len()..label.end),
    )
}

fn citation(text: &str) -> Citation {
    // A figure sets the numbers and the ticks of obligations after the name.
    let is_name = |word: &&str| {
        word.contains(char::is_alphabetic) && !FILLERS.iter().any(|filler| filler.eq_ignore_ascii_case(word))
    };
    match text.split_whitespace().filter(is_name).collect::<Vec<_>>().join(" ") {
        name if !name.is_empty() => Citation::Named(name),
        _ if text.contains('?') => Citation::Open,
        _ => Citation::Absent,
    }
}

/// The conditions of a list, which commas outside brackets separate. That a name is fresh is checked anyway.
pub fn conditions(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let separates = move |sign| {
        depth += i32::from(sign == '(') - i32::from(sign == ')');
        depth == 0 && sign == ','
    };
    text.split(separates).filter(|condition| !condition.trim_end().ends_with(" fresh"))
}
