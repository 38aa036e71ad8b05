//! `%%multiset`: one comparison in the multiset order on natural numbers, with its witnesses.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::BTreeMap;

use crate::cell::Request;
use crate::cell::plain::Text;
use crate::topics::rewriting::alphabet::sign;
use crate::topics::rewriting::words::multiset::Difference;
use report::{Block, Diagnostic, Font, Line, Mark, Message, Outcome, Report, Script, Span};

/// A natural number of any size: its count of digits, then its digits.
type Natural<'t> = (usize, &'t str);

/// Each spelling, the sign that is shown, and when it holds.
const RELATIONS: [(&[&str], &str, &[Ordering]); 5] = [
    (&[">"], ">", &[Greater]),
    (&["<"], "<", &[Less]),
    (&[">=", "≥", "⩾"], "≥", &[Greater, Equal]),
    (&["<=", "≤", "⩽"], "≤", &[Less, Equal]),
    (&["=", "=="], "=", &[Equal]),
];
const EXAMPLE: Message = Message("Write one comparison, as in `{1, 2, 5} > {1, 2, 4, 4}`.");
const MOST_SHOWN: usize = 40;
const MOST_DIGITS: usize = 60;

/// The multiset that a stretch begins with, and what follows it.
fn multiset(text: &Text, span: Span) -> Result<(Vec<Natural<'_>>, Span), Diagnostic> {
    let (span, end) = (text.trimmed(span.clone()), span.end);
    let code = &text.code[span.clone()];
    if code.starts_with('∅') {
        return Ok((Vec::new(), span.start + '∅'.len_utf8()..end));
    }
    let depth = if code.starts_with("{{") { 2 } else { 1 };
    let opening = span.start..span.start + code.chars().next().map_or(0, char::len_utf8);
    if !code.starts_with('{') {
        return Err(text.error(opening, tr!("A multiset should begin here, with `{{`."), EXAMPLE));
    }
    let Some(close) = code[depth..]
        .find(['{', '}'])
        .map(|at| at + depth)
        .filter(|at| code[*at..].starts_with(&"}".repeat(depth)))
    else {
        return Err(text.error(opening, tr!("This `{{` is not closed before the next, or at all."), EXAMPLE));
    };
    let element = |span: Span| match &text.code[span.clone()] {
        digits if digits.bytes().all(|digit| digit.is_ascii_digit()) => {
            let digits = &digits[digits.find(|digit| digit != '0').unwrap_or(digits.len() - 1)..];
            Ok((digits.len(), digits))
        }
        _ => Err(text.error(
            span,
            tr!("This is not a natural number."),
            tr!("The elements are 0, 1, 2 and so on, separated by commas."),
        )),
    };
    let elements = text.split(span.start + depth..span.start + close, &[',', ';']).into_iter().map(element);
    Ok((elements.collect::<Result<_, _>>()?, span.start + close + depth..end))
}

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let text = Text::new(request.body, None)?;
    let (first, rest) = multiset(&text, 0..text.code.len())?;
    let end = text.code[rest.clone()]
        .replace("{mul}", " mul ")
        .find(['{', '∅'])
        .map_or(rest.end, |at| rest.start + at);
    let written = text.code[rest.start..end].replace("mul", "").replace([' ', '\n', '\t', '_', '{', '}'], "");
    let Some((_, relation, wanted)) =
        RELATIONS.iter().find(|(spellings, ..)| spellings.contains(&written.as_str()))
    else {
        return Err(text.error(
            text.trimmed(rest.start..end),
            tr!("`>`, `<`, `>=`, `<=` or `=` and a multiset should follow here."),
            EXAMPLE,
        ));
    };
    let (second, rest) = multiset(&text, end..rest.end)?;
    if !text.trimmed(rest.clone()).is_empty() {
        return Err(text.error(text.trimmed(rest), tr!("The comparison has ended before this."), EXAMPLE));
    }
    let mut difference = Difference::between(first.clone(), second.clone());
    let ordering = difference.ordering();
    let holds = wanted.contains(&ordering);
    let mut sides = [first, second];
    let [left, right] = sides.each_ref().map(|side| drawn(side.iter().map(number)));
    let relation =
        sign(" ").and(sign(relation)).script(Script::Sub, if *relation == "=" { "" } else { "mul" });
    let mut report = Report::new(
        if holds { Outcome::Holds } else { Outcome::Fails },
        left.and(relation).and(sign(" ")).and(right),
    );
    if ordering == Less {
        std::mem::swap(&mut difference.removed, &mut difference.added);
        sides.reverse();
    }
    explain(&difference, &sides, ordering, holds, &mut report);
    Ok(report)
}

/// `difference` is from the larger multiset to the smaller, and `sides` are those two as they were written.
fn explain(
    difference: &Difference<Natural>,
    sides: &[Vec<Natural>; 2],
    ordering: Ordering,
    holds: bool,
    report: &mut Report,
) {
    let Difference { removed, added, .. } = difference;
    let Some(largest) = removed.last() else {
        report.note(tr!("The two multisets are equal."));
        if !holds {
            report.note(tr!("The order is strict: X may not be empty."));
        }
        return;
    };
    if !holds {
        report.note(if ordering == Less {
            tr!("It is the second that is larger.")
        } else {
            tr!("It is the first that is larger.")
        });
    }
    let [x, y, m, n] = ["X", "Y", "M", "N"].map(|name| move || Line::of(Font::Math, name));

    let (taken, put) = (among(&sides[0], removed), among(&sides[1], added));
    let part = |side: &[(Natural, bool)]| {
        let members: Vec<_> = side.iter().filter(|(_, is_member)| *is_member).collect();
        drawn(members.into_iter().map(|(element, _)| number(element)))
    };
    let whole = |side: &[(Natural, bool)], mark| {
        drawn(side.iter().map(
            |(element, is_member)| if *is_member { number(element).marked(mark) } else { number(element) },
        ))
    };
    let [out, into] = [(x(), &taken), (y(), &put)].map(|(name, side)| name.and(sign(" = ")).and(part(side)));
    let (largest, set) = (number(largest), x());
    report.notes.push(match (ordering, added.is_empty()) {
        (Less, true) => {
            tr_line!("The first comes from the second by taking out {out} and putting in nothing.")
        }
        (_, true) => tr_line!("The second comes from the first by taking out {out} and putting in nothing."),
        (Less, false) => {
            tr_line!("The first comes from the second by taking out {out} and putting in {into}, whose elements are all below {largest}, which is in {set}.")
        }
        (_, false) => {
            tr_line!("The second comes from the first by taking out {out} and putting in {into}, whose elements are all below {largest}, which is in {set}.")
        }
    });
    let rebuilt = sign("(").and(m()).and(sign(" ⊖ ")).and(x()).and(sign(") ∪ ")).and(y());
    report.blocks.push(Block::Equations(vec![
        [m(), sign("="), whole(&taken, Mark::Redex)],
        [n(), sign("="), whole(&put, Mark::Reduct).and(sign(" = ")).and(rebuilt)],
        [x(), sign("="), part(&taken).marked(Mark::Redex)],
        [y(), sign("="), part(&put).marked(Mark::Reduct)],
    ]));
    let written = |elements: &[Natural]| {
        format!("{{{}}}", elements.iter().map(|(_, digits)| *digits).collect::<Vec<_>>().join(", "))
    };
    report.facts.state = holds.then(|| vec![("X".into(), written(removed)), ("Y".into(), written(added))]);
}

fn number((count, digits): &Natural) -> Line {
    if *count > MOST_DIGITS {
        Line::of(Font::Number, format!("{}…{}", &digits[..20], &digits[count - 20..]))
    } else {
        Line::of(Font::Number, *digits)
    }
}

/// Each element as it was written, and whether it belongs to `part`. Of equal elements, the last ones do.
fn among<'t>(written: &[Natural<'t>], part: &[Natural<'t>]) -> Vec<(Natural<'t>, bool)> {
    let mut counts = BTreeMap::<_, usize>::new();
    for element in part {
        *counts.entry(*element).or_default() += 1;
    }
    let mut elements: Vec<_> = written.iter().map(|element| (*element, false)).collect();
    for (element, is_in_part) in elements.iter_mut().rev() {
        if let Some(count) = counts.get_mut(&*element).filter(|count| **count > 0) {
            (*count, *is_in_part) = (*count - 1, true);
        }
    }
    elements
}

fn drawn(elements: impl ExactSizeIterator<Item = Line>) -> Line {
    match Line::abridged(elements, MOST_SHOWN, ", ") {
        inside if inside.is_empty() => sign("∅"),
        inside => sign("{").and(inside).and(sign("}")),
    }
}
