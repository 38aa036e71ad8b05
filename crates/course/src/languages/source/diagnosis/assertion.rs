//! Mistakes inside an assertion.

use super::shown;
use crate::languages::source::grammar::{Rule, Stop};
use crate::languages::source::text::tokens::excerpt;
use crate::languages::source::text::{Source, raised};
use report::{Diagnostic, Message, Span};

/// Signs that assertions lack, and what to write.
const SIGNS: &[(&[&str], Message)] = &[
    (&[",", ";"], Message("Join two conditions with `and`.")),
    (&["|"], Message("Write `or` for a disjunction, and `abs(a)` for an absolute value.")),
    (&["=<"], Message("For \"at most\", write `<=`.")),
    (
        &[":=", "<-", "←"],
        Message("To compare, write `=`. If the loop's body begins here, a `do` is missing."),
    ),
    (&["[", "]"], Message("There are no arrays. A substitution follows its assertion: `(x < y)[a/x]`.")),
    (&["."], Message("Numbers are integers, and a dot only follows the names of `forall` or `exists`.")),
    (&["∈"], Message("Variables range over the integers: write bounds, as in `forall i. 0 <= i => ...`.")),
];

/// Refuses `xⁿ`, which would be one name: only a numeral can be raised.
pub fn check_exponents(source: &Source, span: Span) -> Result<(), Diagnostic> {
    let mut at = span.start;
    while let Some(offset) = source.code[at..span.end].find(raised::is_raised) {
        let exponent = raised::leading(&source.code[at + offset..span.end]);
        at += offset + exponent.len();
        if !exponent.strip_prefix('⁻').unwrap_or(exponent).chars().all(raised::is_raised_digit) {
            let hint =
                tr!("Write `^ ({exponent})` in its place.", exponent = excerpt(&raised::lowered(exponent)));
            return Err(Diagnostic::new(
                at - exponent.len()..at,
                tr!("Only a numeral can be a raised exponent."),
                hint,
            ));
        }
    }
    Ok(())
}

/// The diagnostic to report for a stop in the assertion at `span`.
pub fn explain(source: &Source, stop: &Stop, span: Span) -> Diagnostic {
    let (before, found) = (source.token_before(stop.at), source.token_at(stop.at));
    let is_over = found.start >= span.end;
    let place = if is_over { before.end()..before.end() } else { found.span() };
    let sign = SIGNS.iter().find(|(signs, _)| !is_over && found.is(signs)).map(|(_, hint)| hint.to_string());
    let quantified = tr!("Write `forall i. ...` or `exists i. ...`.");
    let (message, hint) = match stop.missing {
        _ if found.text == "," && stop.inside.is_some_and(|(rule, _)| rule == Rule::logic_substitution) => (
            tr!("A substitution replaces one variable."),
            tr!("Write one after the other, as in `(x < y)[a/x][b/y]`. There are no arrays."),
        ),
        Rule::missing_operand if source.code[span].trim().is_empty() => (
            tr!("An assertion is missing here."),
            tr!("Write one, such as `x >= 0`; `true` holds in every state."),
        ),
        Rule::missing_name => (tr!("A name is missing after {before}.", before = shown(before)), quantified),
        _ if !is_over && source.token_at(found.end()).assigns() => (
            tr!("A command begins here, inside an assertion."),
            tr!("A loop's body comes after `do`: `while b invariant I do ...`."),
        ),
        Rule::missing_arrow => {
            (tr!("A dot must follow the names of a quantifier."), sign.unwrap_or(quantified))
        }
        Rule::missing_bracket if is_over => {
            let opener = source.token_at(stop.inside.map_or(stop.at, |(_, start)| start));
            let message = tr!("This `{opener}` is never closed.");
            return Diagnostic::new(opener.span(), message, tr!("Close it before the assertion ends."));
        }
        Rule::missing_operand if is_over => (
            tr!("The assertion stops short after {before}.", before = shown(before)),
            tr!("Write a number, a name or a condition there."),
        ),
        Rule::missing_operand => (
            tr!("An operand of an assertion cannot begin with {found}.", found = shown(found)),
            sign.unwrap_or(tr!("Write a number, a name, or a formula in brackets.")),
        ),
        _ => (
            tr!(
                "In an assertion, {found} cannot follow {before}.",
                found = shown(found),
                before = shown(before)
            ),
            sign.unwrap_or(tr!("Put an operator between them, such as `*`, `=` or `and`.")),
        ),
    };
    Diagnostic::new(place, message, hint)
}
