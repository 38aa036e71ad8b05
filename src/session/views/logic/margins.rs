//! What stands beside the lines of a Hoare tree: row numbers on the left, and rule names on the right.

use crate::analysis::answer::layout::Written;
use crate::term::fault::Span;

/// What a line says of its rule.
#[derive(Clone, PartialEq, Eq)]
pub enum Citation {
    Absent,
    /// `by ?`.
    Open,
    Named(String),
}

/// Takes the number off each row, if the first has one. Rows then nest by the column where their text begins.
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

/// A line without its rule, and the rule. After a triple, `by` may be left out.
pub fn split(text: &str, span: &Span) -> (Span, Citation) {
    let line = &text[span.clone()];
    let is_by = |at: &usize| {
        line[..*at].ends_with(char::is_whitespace)
            && line[at + 2..].starts_with(char::is_whitespace)
            && !line[*at..].contains(['=', '<', '>'])
    };
    let cut = match line.rfind('}') {
        // A triple that lacks its postcondition ends in a command, which is no rule's name.
        Some(brace) if line[..brace].contains('}') => Some(brace + 1),
        _ => line.to_ascii_lowercase().rmatch_indices("by").map(|(at, _)| at).find(is_by),
    };
    let Some(cut) = cut else { return (span.clone(), Citation::Absent) };
    // A figure sets the numbers and the ticks of obligations after the name.
    let is_name = |word: &&str| {
        !word.eq_ignore_ascii_case("by") && word.contains(|sign: char| sign.is_alphabetic() || sign == '?')
    };
    let mut words = line[cut..].split_whitespace();
    let name = words.find(is_name);
    let rest: Vec<_> =
        words.filter(|word| is_name(word) && *word != "?" && !word.starts_with("rule")).collect();
    let citation = match name {
        None => Citation::Absent,
        Some(word) if word.trim_matches(['[', ']', '(', ')', '?']).is_empty() => Citation::Open,
        Some(word) => Citation::Named([&[word], &rest[..]].concat().join(" ")),
    };
    (span.start..span.start + line[..cut].trim_end().len(), citation)
}
