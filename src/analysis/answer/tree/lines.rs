//! Reads a line of a tree: a hole, a judgement with its rule, or side conditions.

use super::Node;
use crate::analysis::answer::layout::{self, Entry};
use crate::analysis::answer::naming::instances_named;
use crate::analysis::answer::reader::{Reader, Tokens};
use crate::analysis::answer::{Failure, wording};
use crate::engine::run::solve::Mismatch;
use crate::report::Line;
use crate::term::Term;
use crate::term::budget::Stop;
use crate::term::fault::{Fault, Span};

/// `is_leaf` tells whether the line is a premise that has none of its own, as a side condition is.
pub(super) fn read(reader: &mut Reader, entry: &Entry, is_leaf: bool) -> Result<Node, Failure> {
    let mut node = Node { number: entry.number, ..Node::default() };
    if entry.is_hole {
        return Ok(node);
    }
    let whole = reader.within(&entry.span);
    let read = match layout::split_rule(reader.text, &entry.span) {
        // `by` may be a variable.
        Some((claim, rule)) => match reader.judgement(reader.within(&claim)) {
            Ok(judgement) => Ok((judgement, Some(rule))),
            Err(fault) => {
                reader.judgement(whole.clone()).map(|judgement| (judgement, None)).map_err(|_| fault)
            }
        },
        None => reader.judgement(whole.clone()).map(|judgement| (judgement, None)),
    };
    let conditions = match read {
        Ok((judgement, rule)) => {
            (node.readings, node.judgement) = (vec![judgement.clone()], Some(judgement));
            let (rule, conditions) = rule.map(|rule| with_conditions(reader, rule, &entry.span)).unzip();
            node.named = rule.map(|rule| (rule.clone(), instances_named(reader.system, &rule)));
            conditions.unwrap_or_default()
        }
        Err(fault) => {
            let conditions = is_leaf.then(|| reader.conditions(whole.clone())).flatten();
            let conditions =
                conditions.ok_or_else(|| unread_condition(reader, entry, &whole).unwrap_or(fault))?;
            node.stated = conditions.iter().map(|condition| reader.operands.written(condition)).collect();
            conditions
        }
    };
    node.untruth = untruth(reader, &conditions)?;
    Ok(node)
}

/// Takes the side conditions off a rule's name that ends a line, as in `by op  if 3 = 1 + 2`.
fn with_conditions(reader: &mut Reader, rule: String, line: &Span) -> (String, Vec<Term>) {
    let is_whole = !instances_named(reader.system, &rule).is_empty();
    let split = rule.split_once(char::is_whitespace).filter(|_| !is_whole).and_then(|(name, rest)| {
        let mut tokens = reader.within(&(line.end.checked_sub(rest.len())?..line.end));
        let first = reader.tokens[tokens.clone()].first()?;
        tokens.start +=
            usize::from(["if", "since", "as", "with", "si", "car"].contains(&first.text.as_str()));
        Some((name.trim_end_matches(',').to_owned(), reader.conditions(tokens)?))
    });
    split.unwrap_or((rule, Vec::new()))
}

/// What is wrong with the first of these conditions that does not hold.
fn untruth(reader: &mut Reader, conditions: &[Term]) -> Result<Option<Line>, Stop> {
    for condition in conditions {
        let trouble = match reader.operands.test(reader.system, reader.notation.budget, condition) {
            Ok(()) => continue,
            Err(Mismatch::Stopped(stop)) => return Err(stop),
            Err(Mismatch::Undefined(trouble)) => Some(trouble),
            Err(_) => None,
        };
        return Ok(Some(wording::untrue(
            reader.system,
            &reader.operands.written(condition),
            trouble.as_ref(),
        )));
    }
    Ok(None)
}

/// The fault of a premise that cannot be read, if it looks like a side condition.
fn unread_condition(reader: &Reader, entry: &Entry, tokens: &Tokens) -> Option<Fault> {
    let is_comparison = |index: usize| {
        ["=", "<>", "!=", "<", "<=", ">", ">="].iter().any(|sign| reader.tokens[index].is(sign))
    };
    // A configuration's brackets are no comparisons.
    let is_configuration = reader.tokens[tokens.clone()].first().is_some_and(|first| first.is("<"));
    let compares = !is_configuration && reader.outside(tokens).any(is_comparison);
    (entry.parent.is_some() && compares && !reader.has_signs(tokens, None)).then(|| {
        Fault::new(
            reader.span(tokens),
            "This reads neither as a judgement of these rules nor as a side condition.",
            "A side condition has its values written in, as in `3 = 1 + 2`, and no premises. It may be left out.",
        )
    })
}
