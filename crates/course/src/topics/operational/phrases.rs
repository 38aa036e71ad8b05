//! The phrases of a cell before its last: top-level `let`s, which are evaluated and named.

use std::ops::ControlFlow::{self, Break, Continue};

use super::run::report;
use crate::cell::memory::Named;
use crate::cell::request::is_function;
use crate::cell::{Request, stopped};
use crate::figures::wording::brief;
use crate::languages::terms::{Built, source_text};
use crate::runs::execution::{Execution, Keep};
use engine::run::{Ending, substitute_all};
use engine::{Map, Name, System, Term};
use report::{Block, Diagnostic, Font, Line, Outcome, Report};

const MOST_LISTED: usize = 40;

/// The cell's last phrase, and the parser's warning, to give if it does not end.
pub struct Last {
    pub built: Built,
    pub if_endless: Option<String>,
}

/// Runs every phrase but a last one that defines nothing. Breaks with the cell's report if the
/// cell only defines, or if a phrase has no value.
pub fn up_to_last(
    request: &mut Request,
    system: &std::rc::Rc<System>,
    given: &Map,
) -> Result<ControlFlow<Report, Last>, Diagnostic> {
    let program = request.parse(system)?;
    let mut defined = Vec::new();
    for (index, phrase) in program.phrases.iter().enumerate() {
        let built = request.build(system, &phrase.tree)?;
        if phrase.defines.is_none() && index + 1 == program.phrases.len() {
            return Ok(Continue(Last { built, if_endless: program.if_endless }));
        }
        request.check_covered(system, &built)?;
        let value = match evaluate(request, system, &built.term, given) {
            Continue(value) => value,
            Break(mut report) => {
                report.note(match &phrase.defines {
                    Some(name) => tr!("So `{name}` is not defined, and nothing after it ran."),
                    None => tr!("This is an earlier phrase; the rest did not run."),
                });
                return Ok(Break(report));
            }
        };
        let Some(name) = phrase.defines.as_deref().map(Name::new) else { continue };
        let open_value = Some(if is_function(&built.term) { built.term } else { value.clone() });
        // Under dynamic scope the value is still open; other cells must see it as it is now.
        let known = request.context.memory.expressions.clone();
        let is_dynamic = system.has_state() && system.closure.is_none();
        let term = match substitute_all(&value, request.budget, |free| {
            known.get(&free).filter(|_| is_dynamic).map(|named| Ok(named.term.clone()))
        }) {
            Ok(term) => term,
            Err(stop) => return Ok(Break(stopped(stop, &request.budget.limits))),
        };
        request.context.memory.define(name, Named { language: request.language, term, open_value });
        defined.push((name, value));
    }
    Ok(Break(definitions(request, system, &defined)))
}

fn evaluate(
    request: &mut Request,
    system: &std::rc::Rc<System>,
    term: &Term,
    given: &Map,
) -> ControlFlow<Report, Term> {
    let (program, state) = match request.start(system, term, given) {
        Ok(start) => start,
        Err(stop) => return Break(stopped(stop, &request.budget.limits)),
    };
    let execution = Execution::new(system, &program, &state, request.budget, Keep::default());
    match (execution.ending(), execution.observed(system, request.budget)) {
        (Ending::Finished, Ok(observed)) if let Some(value) = observed.term.clone() => Continue(value),
        (Ending::Stopped(stop), _) | (_, Err(stop)) => Break(stopped(stop, &request.budget.limits)),
        _ => Break(report(request, system, &program, &state, &request.budget.renewed())),
    }
}

fn definitions(request: &Request, system: &System, defined: &[(Name, Term)]) -> Report {
    let line = |(name, value): &(Name, Term)| {
        [Line::of(Font::Variable, name.text()), Line::of(Font::Sign, "="), brief(system, value)]
    };
    let mut report =
        Report::new(Outcome::Done, Line::joined(defined.last().map(line).into_iter().flatten(), " "));
    report.facts.result = defined.last().and_then(|(_, value)| {
        source_text(request.language, system, value, crate::runs::facts::LONGEST_RESULT)
    });
    if defined.len() > 1 {
        report.size = Some(tr!("{n} definition" | "{n} definitions", n = defined.len()));
        report.blocks.push(Block::Equations(defined.iter().take(MOST_LISTED).map(line).collect()));
        if defined.len() > MOST_LISTED {
            report.blocks.push(Block::Caption(tr_line!("The first are listed; `%who` lists more.")));
        }
    }
    report
}
