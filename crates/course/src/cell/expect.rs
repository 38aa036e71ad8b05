//! `--expect`: whether a report has the result or the outcome that its cell says.

use std::rc::Rc;

use super::Request;
use super::header::{Header, Word};
use super::spelling::folded;
use crate::languages::source::item::Phrase;
use crate::languages::terms;
use engine::print::Printer;
use engine::term::Sameness;
use engine::{System, Term};
use report::{CellError, Outcome, Report};

const LONGEST_QUOTED: usize = 200;

/// Raises the report's error if the expectation is missed. The outcome stays as it is.
pub fn check(expected: &Word, report: &mut Report, is_result: impl FnOnce(&str, &Report) -> bool) {
    let text = expected.text.trim();
    let is_outcome = Outcome::ALL.iter().any(|outcome| outcome.name() == folded(text));
    let is_met = if is_outcome {
        report.outcome.name() == folded(text)
    } else {
        report.outcome != Outcome::Stuck && is_result(text, report)
    };
    if is_met {
        // A wrong answer that was meant to be wrong is no error.
        report.error.take_if(|error| matches!(error, CellError::WrongAnswer(_)));
        return report.note(tr!("As expected: `{text}`."));
    }
    let answer = match report.outcome {
        Outcome::Value => report.answer.plain(),
        // A top-level `let` has the value that it names.
        Outcome::Done => {
            report.facts.result.clone().filter(|result| result.len() <= LONGEST_QUOTED).unwrap_or_default()
        }
        _ => String::new(),
    };

    let sentence = if answer.is_empty() || is_outcome {
        tr!("Expected `{text}`, but the outcome is `{outcome}`.", outcome = report.outcome.name())
    } else {
        tr!("Expected `{text}`, but the result is `{answer}`.")
    };
    report.note(&sentence);
    report.error = Some(CellError::Unexpected(sentence));
}

/// Whether a program's report has this result, or these variables in its final state.
pub fn is_program_result(request: &mut Request, text: &str, report: &Report) -> bool {
    is_result(request, text, report) || is_state(request, text, report)
}

/// Whether a report has this result, or these `X=a` among its unknowns, but for spaces.
pub fn is_plain_result(text: &str, report: &Report) -> bool {
    let bare = |text: &str| text.replace(char::is_whitespace, "");
    let mut rest = bare(text) + ",";
    let entries = report.facts.state.iter().flatten().map(|(name, value)| format!("{name}={},", bare(value)));
    let entries: Vec<_> = entries.collect();
    while let Some(after) = entries.iter().find_map(|entry| rest.trim_start_matches('?').strip_prefix(entry))
    {
        rest = after.into();
    }
    rest.is_empty() || report.facts.result.as_deref().map(bare) == Some(bare(text))
}

fn system(request: &mut Request) -> Option<Rc<System>> {
    request.system(request.semantics()).or_else(|_| request.any_system()).ok()
}

fn term(request: &mut Request, text: &str) -> Option<Term> {
    let system = system(request)?;
    let program = request.parse_text(&system, text).ok()?;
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
            let bare = |text: &str| text.replace(' ', "");
            (found == "bot" || found.starts_with('{')) && words(expected) == words(found)
                || bare(expected) == bare(found)
        }
    }
}

fn is_result(request: &mut Request, text: &str, report: &Report) -> bool {
    report.facts.result.as_ref().is_some_and(|result| is_same(request, text, result))
}

/// Whether each `x=3` of the text is so in the final state.
fn is_state(request: &mut Request, text: &str, report: &Report) -> bool {
    let header = Header::of_magic(text, 0, request.context)
        .ok()
        .filter(|header| header.language.is_none() && header.bindings.len() + header.cells.len() > 0);
    let (Some(header), Some(state)) =
        (header.filter(|_| !request.language.is_functional()), &report.facts.state)
    else {
        return false;
    };
    let unset = system(request).and_then(|system| Printer::ascii(&system).whole(system.unset_variable()?));
    let unset = unset.as_deref();
    let heap = report.facts.heap.as_deref().unwrap_or_default();
    let variables = header.bindings.iter().map(|binding| (binding, &state[..], unset));
    variables.chain(header.cells.iter().map(|cell| (cell, heap, None))).all(|(binding, entries, unset)| {
        let value =
            entries.iter().find(|(name, _)| *name == binding.name.text).map(|(_, value)| value.as_str());
        binding.up_to.is_none()
            && value.or(unset).is_some_and(|value| is_same(request, &binding.value.text, value))
    })
}
