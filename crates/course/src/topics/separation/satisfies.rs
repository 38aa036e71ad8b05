//! `satisfies`: whether a state and a heap satisfy an assertion.

use super::figure::{objection, split, state_and_heap};
use super::satisfy::{Mismatch, Verdict, satisfies};
use super::{Cell, cells};
use crate::cell::{Request, stopped};
use crate::languages::Semantics;
use crate::topics::assertions::{
    Effort, Op, Solver, State, Valuation, reading, shown, sign, spaced, variables,
};
use engine::{Name, Term};
use report::{Diagnostic, Line, Outcome, Report};

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let system = request.system(Semantics::BigStep)?;
    let assertion = reading::assertion(request, request.body)?;
    let (state, heap) = (State::new(request.given(&system)?), cells(&request.given_heap(&system)?));
    if let Some(name) = variables([&assertion]).into_iter().find(|&name| state.get(&name.into()).is_none()) {
        let hint = tr!("Give it one in the header, as in `{name}=1`, or write `exists {name}. ...`.");
        return Err(Diagnostic::new(reading::place_of(request, name), tr!("`{name}` has no value."), hint));
    }
    let solver = Solver::new(request.host, request.budget);
    let verdict = match satisfies(&state, &heap, &assertion, &solver, Effort::Full) {
        Ok(verdict) => verdict,
        Err(stop) => return Ok(stopped(stop, &request.budget.limits)),
    };
    let claim =
        |relation| spaced([state_and_heap(&system, &state, &heap), sign(relation), shown(&assertion)]);
    let mut report = match verdict.truth {
        Some(true) => Report::new(Outcome::Holds, claim("⊨")),
        Some(false) => Report::new(Outcome::Fails, claim("⊭")),
        None => Report::new(Outcome::Unknown, Line::default()),
    };
    report.notes.extend(explanation(&verdict, &state, &heap, &solver));
    report.blocks = split(&heap, &verdict);
    Ok(report)
}

fn explanation(verdict: &Verdict, state: &State, heap: &[Cell], solver: &Solver) -> Option<Line> {
    let equation = |(name, value): &(Name, Term)| shown(&Op::Equal.on([&(*name).into(), value]));
    let chosen = Line::joined(verdict.chosen.iter().take(12).map(equation), ", ");
    Some(match (verdict.truth, &verdict.mismatch) {
        (Some(true), _) if !chosen.is_empty() => tr_line!("It holds with {chosen}."),
        (Some(false), mismatch) => {
            let reason = objection(heap, mismatch);
            if chosen.is_empty() {
                tr_line!("It is false: {reason}.")
            } else {
                tr_line!("No choice makes it true. With {chosen}, it is false: {reason}.")
            }
        }
        (None, Mismatch::Whole(part)) => {
            let valuation = Valuation::total(state, solver.budget);
            let undefined = part.subterms().take(200).find_map(|each| valuation.undefined(each));
            let part = shown(part);
            match (solver.last_unanswered.get(), undefined.as_ref().map(shown)) {
                (Some(reason), _) => {
                    tr_line!("{part} is not decided.").followed_by(reason.sentence(&solver.budget.limits))
                }
                (None, Some(term)) => tr_line!("{part} depends on {term}, which has no value."),
                (None, None) => tr_line!("{part} is not decided: a value in it is undefined, or too large."),
            }
        }
        _ => return None,
    })
}
