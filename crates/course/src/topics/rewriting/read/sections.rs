//! Where a body's rules are, in the plain form and in the `.srs` form.

use super::arrows;
use crate::cell::plain::Text;
use report::{Diagnostic, Span};

const SECTIONS: [&str; 4] = ["RULES", "COMMENT", "VAR", "STRATEGY"];

/// The name of the section that a text begins with, and where that name ends.
fn opening(code: &str) -> Option<(&'static str, usize)> {
    let rest = code.strip_prefix('(')?.trim_start();
    let word = rest.split(|sign: char| sign.is_whitespace() || sign == ')').next()?;
    let name = SECTIONS.into_iter().find(|name| name.eq_ignore_ascii_case(word))?;
    Some((name, code.len() - rest.len() + word.len()))
}

pub fn is_srs(text: &Text) -> bool {
    opening(text.code.trim_start()).is_some()
}

/// Refuses the XML form of the termination competition, whose tags would be read as letters.
pub fn refuse_xml(text: &Text) -> Result<(), Diagnostic> {
    let start = text.trimmed(0..text.code.len()).start;
    let tags = ["<?xml", "<!--", "<!DOCTYPE", "<problem", "<trs>", "<rules>", "<rule>"];
    match tags.iter().find(|tag| text.code[start..].starts_with(**tag)) {
        None => Ok(()),
        Some(tag) => Err(text.error(
            start..start + tag.len(),
            tr!("This is the XML form (XTC) of a rewriting problem, which is not read."),
            tr!("Give the problem in the `.srs` form or the ARI form, or write each rule as `a b -> b a`."),
        )),
    }
}

/// Rules separated by commas or lines. Braces may surround several.
pub fn plain(text: &Text) -> Vec<Span> {
    let whole = text.trimmed(0..text.code.len());
    let inside = text.code[whole.clone()].strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let is_set = inside.is_some_and(|inside| !inside.contains(['{', '}']) && inside.contains([',', '\n']));
    let span = if is_set { whole.start + 1..whole.end - 1 } else { whole };
    text.split(span, &[',', '\n']).into_iter().map(|rule| unnumbered(text, rule)).collect()
}

/// A rule without the `(1)` that a course may set before it.
fn unnumbered(text: &Text, rule: Span) -> Span {
    let number = text.code[rule.clone()].strip_prefix('(').and_then(|rest| rest.split_once(") "));
    match number {
        Some((digits, rest))
            if digits.parse::<u32>().is_ok()
                && arrows(rest.trim_start()).first().is_some_and(|arrow| arrow.start > 0) =>
        {
            text.trimmed(rule.end - rest.len()..rule.end)
        }
        _ => rule,
    }
}

pub fn srs(text: &Text) -> Result<Vec<Span>, Diagnostic> {
    let mut rules = Vec::new();
    let mut rest = text.trimmed(0..text.code.len());
    while !rest.is_empty() {
        let code = &text.code[rest.clone()];
        let Some((name, inside)) = opening(code) else {
            let hint = tr!("A `.srs` text is made of `(RULES ...)` and `(COMMENT ...)`.");
            return Err(text.error(
                rest.start..rest.start + 1,
                tr!("This is in no section that is known."),
                hint,
            ));
        };
        let mut depth = 0;
        let closes = |sign| {
            depth += i32::from(sign == '(') - i32::from(sign == ')');
            depth == 0
        };
        let Some(end) = code.find(closes) else {
            return Err(text.error(
                rest.start..rest.start + inside,
                tr!("This `({name}` is never closed."),
                tr!("End it with `)`."),
            ));
        };
        let content = text.trimmed(rest.start + inside..rest.start + end);
        match name {
            "RULES" => {
                // A rule may run over several lines, and a line break may stand for a comma.
                for piece in text.split(content, &[',']) {
                    let is_several = arrows(&text.code[piece.clone()]).len() > 1;
                    rules.extend(if is_several { text.split(piece, &['\n']) } else { vec![piece] });
                }
            }
            "VAR" if !content.is_empty() => {
                return Err(text.error(
                    content,
                    tr!("Rules on words have no variables."),
                    tr!("Write `f(g(x)) -> g(x)` as `f g -> g`."),
                ));
            }
            "STRATEGY" if !text.code[content.clone()].eq_ignore_ascii_case("full") => {
                return Err(text.error(
                    content,
                    tr!("Rules apply anywhere in a word here, under no strategy."),
                    tr!("Remove this section."),
                ));
            }
            _ => {}
        }
        rest = text.trimmed(rest.start + end + 1..rest.end);
    }
    Ok(rules)
}
