//! `%%multiset`: one comparison in the multiset order on natural numbers, with its witnesses.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::alphabet::sign;
use super::read::Text;
use crate::analysis::rewriting::multiset::Difference;
use crate::report::wording::grouped;
use crate::report::{Block, Ink, Line, Mark, Outcome, Report, Script};
use crate::session::cells::Task;
use crate::term::fault::{Fault, Span};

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
const EXAMPLE: &str = "Write one comparison, as in `{1, 2, 5} > {1, 2, 4, 4}`.";
const MOST_SHOWN: usize = 40;
const MOST_DIGITS: usize = 60;

/// The multiset that a stretch begins with, and what follows it.
fn multiset(text: &Text, span: Span) -> Result<(Vec<Natural<'_>>, Span), Fault> {
    let (span, end) = (text.trimmed(span.clone()), span.end);
    let code = &text.code[span.clone()];
    if code.starts_with('∅') {
        return Ok((Vec::new(), span.start + '∅'.len_utf8()..end));
    }
    let depth = if code.starts_with("{{") { 2 } else { 1 };
    let opening = span.start..span.start + code.chars().next().map_or(0, char::len_utf8);
    if !code.starts_with('{') {
        return Err(text.fault(opening, "A multiset should begin here, with `{`.", EXAMPLE));
    }
    let Some(close) = code[depth..]
        .find(['{', '}'])
        .map(|at| at + depth)
        .filter(|at| code[*at..].starts_with(&"}".repeat(depth)))
    else {
        return Err(text.fault(opening, "This `{` is not closed before the next, or at all.", EXAMPLE));
    };
    let element = |span: Span| match &text.code[span.clone()] {
        digits if digits.bytes().all(|digit| digit.is_ascii_digit()) => {
            let digits = &digits[digits.find(|digit| digit != '0').unwrap_or(digits.len() - 1)..];
            Ok((digits.len(), digits))
        }
        _ => Err(text.fault(
            span,
            "This is not a natural number.",
            "The elements are 0, 1, 2 and so on, apart by commas.",
        )),
    };
    let elements = text.split(span.start + depth..span.start + close, &[',', ';']).into_iter().map(element);
    Ok((elements.collect::<Result<_, _>>()?, span.start + close + depth..end))
}

pub fn run(task: &mut Task) -> Result<Report, Fault> {
    super::refuse_words(task)?;
    let text = Text::new(task.body, false)?;
    let (first, rest) = multiset(&text, 0..text.code.len())?;
    let end = text.code[rest.clone()]
        .replace("{mul}", " mul ")
        .find(['{', '∅'])
        .map_or(rest.end, |at| rest.start + at);
    let written = text.code[rest.start..end].replace("mul", "").replace([' ', '\n', '\t', '_', '{', '}'], "");
    let Some((_, relation, wanted)) =
        RELATIONS.iter().find(|(spellings, ..)| spellings.contains(&written.as_str()))
    else {
        return Err(text.fault(
            text.trimmed(rest.start..end),
            "`>`, `<`, `>=`, `<=` or `=` and a multiset should follow here.",
            EXAMPLE,
        ));
    };
    let (second, rest) = multiset(&text, end..rest.end)?;
    if !text.trimmed(rest.clone()).is_empty() {
        return Err(text.fault(text.trimmed(rest), "The comparison has ended before this.", EXAMPLE));
    }
    let mut difference = Difference::between(first, second);
    let ordering = difference.ordering();
    let holds = wanted.contains(&ordering);
    let sides = [(&difference.removed, None), (&difference.added, None)]
        .map(|(own, mark)| drawn(&difference.common, own, mark));
    let [left, right] = sides;
    let relation =
        sign(" ").and(sign(relation)).script(Script::Sub, if *relation == "=" { "" } else { "mul" });
    let mut report = Report::new(
        if holds { Outcome::Holds } else { Outcome::Fails },
        left.and(relation).and(sign(" ")).and(right),
    );
    if ordering == Less {
        std::mem::swap(&mut difference.removed, &mut difference.added);
    }
    explain(&difference, ordering, holds, &mut report);
    Ok(report)
}

/// `difference` is from the larger multiset to the smaller.
fn explain(difference: &Difference<Natural>, ordering: Ordering, holds: bool, report: &mut Report) {
    let Difference { common, removed, added } = difference;
    let Some(largest) = removed.last() else {
        let strict = if holds { "" } else { " The order is strict: X may not be empty." };
        return report.note(format!("The two multisets are equal.{strict}"));
    };
    let (larger, smaller) = if ordering == Less { ("second", "first") } else { ("first", "second") };
    if !holds {
        report.note(format!("It is the {larger} that is larger."));
    }
    let [x, y, m, n] = ["X", "Y", "M", "N"].map(|name| move || Line::of(Ink::Math, name));
    let say = |text: &str| Line::words(text);
    let replaced = say(&format!("The {smaller} comes from the {larger} by taking out ")).and(x());
    report.notes.push(match added.is_empty() {
        true => replaced.and(say(" and putting in nothing.")),
        false => replaced
            .and(say(" and putting in "))
            .and(y())
            .and(say(", whose elements are all below "))
            .and(number(largest))
            .and(say(", which is in "))
            .and(x())
            .and(say(".")),
    });
    let rebuilt = sign("(").and(m()).and(sign(" ⊖ ")).and(x()).and(sign(") ∪ ")).and(y());
    report.blocks.push(Block::Equations(vec![
        [m(), sign("="), drawn(common, removed, Some(Mark::Redex))],
        [n(), sign("="), drawn(common, added, Some(Mark::Reduct)).and(sign(" = ")).and(rebuilt)],
        [x(), sign("="), drawn(&[], removed, Some(Mark::Redex))],
        [y(), sign("="), drawn(&[], added, Some(Mark::Reduct))],
    ]));
    let written = |elements: &[Natural]| {
        format!("{{{}}}", elements.iter().map(|(_, digits)| *digits).collect::<Vec<_>>().join(", "))
    };
    report.facts.state = holds.then(|| vec![("X".into(), written(removed)), ("Y".into(), written(added))]);
}

fn number((count, digits): &Natural) -> Line {
    match *count > MOST_DIGITS {
        true => Line::of(Ink::Number, format!("{}…{}", &digits[..20], &digits[count - 20..])),
        false => Line::of(Ink::Number, *digits),
    }
}

/// The common elements, then a multiset's own, largest first.
fn drawn(common: &[Natural], own: &[Natural], mark: Option<Mark>) -> Line {
    let list = |elements: &mut dyn ExactSizeIterator<Item = &Natural>| {
        let more = elements.len().saturating_sub(MOST_SHOWN) as u64;
        let more = (more > 0).then(|| Line::words(format!("{} more", grouped(more))));
        Line::joined(elements.take(MOST_SHOWN).map(number).chain(more), ", ")
    };
    let own = list(&mut own.iter().rev());
    let parts = [list(&mut common.iter()), mark.map_or(own.clone(), |mark| own.marked(mark))];
    match Line::joined(parts.into_iter().filter(|part| !part.is_empty()), ", ") {
        inside if inside.is_empty() => sign("∅"),
        inside => sign("{").and(inside).and(sign("}")),
    }
}
