//! Reads a line of a tree: a hole, a judgement with its rule, or side conditions.

use super::Node;
use crate::cell::examiner::Unmarked;
use crate::languages::declared::without_comments;
use crate::notation::CERTAIN;
use crate::notation::labels::{Named, Reading};
use crate::notation::layout::{self, Entry};
use crate::notation::reader::{Reader, Tokens};
use crate::topics::exercises::wording;
use engine::run::solve::Mismatch;
use engine::{Stop, Term};
use report::{Diagnostic, Line, Span};

/// How many places are tried, to split a line in two.
const MOST_GAPS: usize = 200;

/// `is_leaf` tells whether the line is a premise that has none of its own, as a side condition is.
pub(super) fn read(reader: &mut Reader, entry: &Entry, is_leaf: bool) -> Result<Node, Unmarked> {
    let mut node = Node { number: entry.number, ..Node::default() };
    if entry.is_hole {
        return Ok(node);
    }
    let whole = reader.within(&entry.span);
    let conditions = match judgement(reader, entry) {
        Ok((judgement, Label { rule, conditions })) => {
            (node.readings, node.judgement) = (vec![judgement.clone()], Some(judgement));
            node.is_rule_open = rule.as_ref().is_some_and(|(name, found)| name == "?" && found.is_empty());
            node.named = rule.filter(|_| !node.is_rule_open);
            conditions
        }
        Err(error) => {
            let conditions = is_leaf.then(|| reader.conditions(whole.clone())).flatten();
            conditions.ok_or_else(|| {
                two_judgements(reader, &whole)
                    .or_else(|| unread_condition(reader, entry, &whole))
                    .unwrap_or(error)
            })?
        }
    };
    node.stated = conditions.iter().map(|condition| reader.operands.written(condition)).collect();
    node.untruth = untruth(reader, &conditions)?;
    Ok(node)
}

/// What a line says of its rule, as in `op  if 3 = 1 + 2`.
#[derive(Default)]
struct Label {
    rule: Option<Named>,
    conditions: Vec<Term>,
}

fn judgement(reader: &mut Reader, entry: &Entry) -> Result<(Term, Label), Diagnostic> {
    let readings = match &entry.label {
        Some(label) => vec![Reading { claim: entry.span.clone(), label: Some(label.clone()), is_sure: true }],
        None => reader.readings(&entry.span),
    };
    let mut first_error = None;
    for Reading { claim, label: written, is_sure } in readings {
        let label = written.map_or(Ok(Label::default()), |written| label(reader, &written, is_sure));
        match label.and_then(|label| Ok((reader.judgement(reader.within(&claim))?, label))) {
            Ok(read) => return Ok(read),
            Err(error) => first_error = first_error.or(is_sure.then_some(error)),
        }
    }
    Err(first_error.unwrap_or_else(|| layout::nothing_written(reader.text)))
}

/// One word, or a rule with its conditions. If `is_sure`, any other text is taken for a rule's name.
fn label(reader: &mut Reader, span: &Span, is_sure: bool) -> Result<Label, Diagnostic> {
    let text = without_comments(&reader.text[span.clone()]);
    let text = text.trim_end();
    let first_word = text.find(char::is_whitespace).unwrap_or(text.len());
    let mut ends: Vec<_> = reader.rules().beginnings(text).collect();
    if text.starts_with("if ") {
        ends.push(0);
    }
    ends.push(first_word);
    let named = |reader: &Reader, name: &str| {
        (!name.is_empty()).then(|| (name.to_owned(), reader.rules().instances(name)))
    };
    reader.nearest = None;
    for end in ends {
        let mut tokens = reader.within(&(span.start + end..span.end));
        for words in [&[","][..], &["if", "since", "as", "with", "si", "car"]] {
            let first = reader.tokens[tokens.clone()].first();
            tokens.start += usize::from(first.is_some_and(|first| words.contains(&first.text.as_str())));
        }
        if let Some(conditions) = if end == text.len() { Some(Vec::new()) } else { reader.conditions(tokens) }
        {
            return Ok(Label { rule: named(reader, text[..end].trim_end_matches(',')), conditions });
        }
    }
    let unnamed = reader.nearest.take().filter(|(length, _)| *length == CERTAIN);
    match reader.rules().beginnings(text).last() {
        Some(_) if let Some((_, error)) = unnamed.filter(|_| text.contains(['⟧', ']'])) => Err(error),
        None if is_sure => Ok(Label { rule: named(reader, text), conditions: Vec::new() }),
        name => Err(Diagnostic::new(
            span.end - text[name.unwrap_or(0)..].trim_start().len()..span.end,
            tr!("This follows a rule's name, and does not read as a side condition."),
            tr!("A side condition has its values written in, as in `3 = 1 + 2`. It may be left out."),
        )),
    }
}

/// The error of a line that holds two premises side by side.
fn two_judgements(reader: &mut Reader, tokens: &Tokens) -> Option<Diagnostic> {
    let gaps = reader.outside(tokens).skip(1).filter(|index| reader.tokens[*index].spaced);
    let has_signs = |gap: &usize| {
        reader.has_signs(&(tokens.start..*gap), None) && reader.has_signs(&(*gap..tokens.end), None)
    };
    let mut gaps: Vec<_> = gaps.take(MOST_GAPS).filter(has_signs).collect();
    gaps.sort_by_key(|gap| {
        std::cmp::Reverse(reader.tokens[*gap].span.start - reader.tokens[gap - 1].span.end)
    });
    let second = gaps.into_iter().find(|gap| {
        let is_joined = [",", ";", "and", "&"].contains(&reader.tokens[gap - 1].text.as_str());
        let first =
            Entry { span: reader.span(&(tokens.start..gap - usize::from(is_joined))), ..Entry::default() };
        judgement(reader, &first).is_ok()
    })?;
    Some(Diagnostic::new(
        reader.span(&(second..tokens.end)),
        tr!("This line holds more than one judgement."),
        tr!("Write each premise on a line of its own, indented under its conclusion."),
    ))
}

/// What is wrong with the first of these conditions that does not hold.
fn untruth(reader: &mut Reader, conditions: &[Term]) -> Result<Option<Line>, Stop> {
    for condition in conditions {
        let cause = match reader.operands.test(reader.system, reader.notation.budget, condition) {
            Ok(()) => continue,
            Err(Mismatch::Stopped(stop)) => return Err(stop),
            Err(Mismatch::Undefined(cause)) => Some(cause),
            Err(_) => None,
        };
        return Ok(Some(wording::untrue(reader.system, &reader.operands.written(condition), cause.as_ref())));
    }
    Ok(None)
}

/// The error of a premise that cannot be read, if it looks like a side condition.
fn unread_condition(reader: &Reader, entry: &Entry, tokens: &Tokens) -> Option<Diagnostic> {
    let is_comparison = |index: usize| {
        ["=", "<>", "!=", "<", "<=", ">", ">="].iter().any(|sign| reader.tokens[index].is(sign))
    };
    // A configuration's brackets are no comparisons.
    let is_configuration = reader.tokens[tokens.clone()].first().is_some_and(|first| first.is("<"));
    let compares = !is_configuration && reader.outside(tokens).any(is_comparison);
    (entry.parent.is_some() && compares && !reader.has_signs(tokens, None)).then(|| {
        Diagnostic::new(
            reader.span(tokens),
            tr!("This reads neither as a judgement of these rules nor as a side condition."),
            tr!("A side condition has its values written in, as in `3 = 1 + 2`, and no premises. It may be left out."),
        )
    })
}
