//! Mistakes inside an assertion.

use super::shown;
use crate::languages::source::grammar::{Rule, Stop};
use crate::languages::source::text::tokens::excerpt;
use crate::languages::source::text::{Source, raised};
use report::{Diagnostic, Span};

/// Signs that assertions lack, and what to write.
const SIGNS: &[(&[&str], &str)] = &[
    (&[",", ";"], "Join two conditions with `and`."),
    (&["|"], "Write `or` for a disjunction, and `abs(a)` for an absolute value."),
    (&["=<"], "For \"at most\", write `<=`."),
    (&[":=", "<-", "←"], "To compare, write `=`. If the loop's body begins here, a `do` is missing."),
    (&["[", "]"], "There are no arrays. A substitution follows its assertion: `(x < y)[a/x]`."),
    (&["."], "Numbers are integers, and a dot only follows the names of `forall` or `exists`."),
    (&["∈"], "Variables range over the integers: write bounds, as in `forall i. 0 <= i => ...`."),
];

/// Refuses `xⁿ`, which would be one name: only a numeral can be raised.
pub fn check_exponents(source: &Source, span: Span) -> Result<(), Diagnostic> {
    let mut at = span.start;
    while let Some(offset) = source.code[at..span.end].find(raised::is_raised) {
        let exponent = raised::leading(&source.code[at + offset..span.end]);
        at += offset + exponent.len();
        if !exponent.strip_prefix('⁻').unwrap_or(exponent).chars().all(raised::is_raised_digit) {
            let hint = format!("Write `^ ({})` in its place.", excerpt(&raised::lowered(exponent)));
            return Err(Diagnostic::new(
                at - exponent.len()..at,
                tr!("Only a numeral can be a raised exponent."),
                hint,
            ));
        }
    }
    Ok(())
}

/// The fault to report for a stop in the assertion at `span`.
pub fn explain(source: &Source, stop: &Stop, span: Span) -> Diagnostic {
    let (before, found) = (source.token_before(stop.at), source.token_at(stop.at));
    let is_over = found.start >= span.end;
    let place = if is_over { before.end()..before.end() } else { found.span() };
    let sign = SIGNS.iter().find(|(signs, _)| !is_over && found.is(signs)).map(|(_, hint)| *hint);
    let quantified = "Write `forall i. ...` or `exists i. ...`.";
    let (message, hint) = match stop.missing {
        _ if found.text == "," && stop.inside.is_some_and(|(rule, _)| rule == Rule::logic_substitution) => (
            tr!("A substitution replaces one variable."),
            "Write one after the other, as in `(x < y)[a/x][b/y]`. There are no arrays.",
        ),
        Rule::missing_operand if source.code[span].trim().is_empty() => (
            tr!("An assertion is missing here."),
            "Write one, such as `x >= 0`; `true` holds in every state.",
        ),
        Rule::missing_name => (format!("A name is missing after {}.", shown(before)), quantified),
        _ if !is_over && source.token_at(found.end()).assigns() => (
            tr!("A command begins here, inside an assertion."),
            "A loop's body comes after `do`: `while b invariant I do ...`.",
        ),
        Rule::missing_arrow => {
            (tr!("A dot must follow the names of a quantifier."), sign.unwrap_or(quantified))
        }
        Rule::missing_bracket if is_over => {
            let opener = source.token_at(stop.inside.map_or(stop.at, |(_, start)| start));
            let message = tr!("This `{opener}` is never closed.", opener = opener.text);
            return Diagnostic::new(opener.span(), message, tr!("Close it before the assertion ends."));
        }
        Rule::missing_operand if is_over => (
            format!("The assertion stops short after {}.", shown(before)),
            "Write a number, a name or a condition there.",
        ),
        Rule::missing_operand => (
            format!("An operand of an assertion cannot begin with {}.", shown(found)),
            sign.unwrap_or("Write a number, a name, or a formula in brackets."),
        ),
        _ => (
            format!("In an assertion, {} cannot follow {}.", shown(found), shown(before)),
            sign.unwrap_or("Put an operator between them, such as `*`, `=` or `and`."),
        ),
    };
    Diagnostic::new(place, message, hint)
}
