//! `--expect`: whether a report has the result or the outcome that its cell says.

use super::header::Word;
use super::request::Request;
use super::spelling::folded;
use crate::languages::source::item::Phrase;
use crate::languages::source::parse;
use crate::languages::{Language, terms};
use crate::report::{Alarm, Outcome, Report};
use crate::term::{Sameness, Term};

const LONGEST_QUOTED: usize = 200;

/// Raises the report's alarm if the expectation is missed. The outcome stays as it is.
pub fn check(request: &mut Request, expected: &Word, report: &mut Report) {
    let text = expected.text.trim();
    let is_outcome = Outcome::ALL.iter().any(|outcome| outcome.name() == folded(text));
    let is_met = match is_outcome {
        true => report.outcome.name() == folded(text),
        // The term at which a trace is stuck is no result.
        false => {
            report.outcome != Outcome::Stuck
                && (is_result(request, text, report) || is_state(request, text, report))
        }
    };
    if is_met {
        return report.note(format!("As expected: `{text}`."));
    }
    let answer = match report.outcome {
        Outcome::Value => report.answer.plain(),
        // A top-level `let` has the value that it names.
        Outcome::Done => {
            report.facts.result.clone().filter(|result| result.len() <= LONGEST_QUOTED).unwrap_or_default()
        }
        _ => String::new(),
    };
    let found = if answer.is_empty() || is_outcome {
        format!("the outcome is `{}`", report.outcome.name())
    } else {
        format!("the result is `{answer}`")
    };
    let sentence = format!("Expected `{text}`, but {found}.");
    report.note(&sentence);
    report.alarm = Some(Alarm::Unexpected(sentence));
}

fn term(request: &mut Request, text: &str) -> Option<Term> {
    let system = request.session.systems.notation(request.language).ok()?;
    let program = parse(text, request.language.dialect(), &[]).ok()?;
    let [phrase @ Phrase { defines: None, .. }] = program.phrases.as_slice() else { return None };
    terms::build(&system, &phrase.tree, &|_| None).ok().map(|built| built.term)
}

fn is_same(request: &mut Request, expected: &str, found: &str) -> bool {
    match (term(request, expected), term(request, found)) {
        (Some(expected), Some(found)) => Sameness::UpToBoundNames.holds(&expected, &found),
        // What is no term, such as `bot` or `{x, y}`, is compared as a set of words.
        _ => {
            let words = |text: &str| {
                text.replace('⊥', "bot")
                    .split([' ', ',', '{', '}'])
                    .filter(|word| !word.is_empty())
                    .map(String::from)
                    .collect::<std::collections::BTreeSet<_>>()
            };
            (found == "bot" || found.starts_with('{')) && words(expected) == words(found)
        }
    }
}

fn is_result(request: &mut Request, text: &str, report: &Report) -> bool {
    report.facts.result.as_ref().is_some_and(|result| is_same(request, text, result))
}

/// Whether each `x=3` of the text is so in the final state.
fn is_state(request: &mut Request, text: &str, report: &Report) -> bool {
    let header = super::header::of_magic(&format!(" {text}"), 1)
        .ok()
        .filter(|header| header.language.is_none() && !header.bindings.is_empty());
    let (Some(header), Some(state)) =
        (header.filter(|_| request.language == Language::Imp), &report.facts.state)
    else {
        return false;
    };
    let is_total = request.header.style != Some(crate::languages::Style::Hirschkoff);
    header.bindings.iter().all(|binding| {
        let value = state
            .iter()
            .find(|(name, _)| *name == binding.name.text)
            .map(|(_, value)| value.as_str())
            .or(is_total.then_some("0"));
        binding.up_to.is_none() && value.is_some_and(|value| is_same(request, &binding.value.text, value))
    })
}
