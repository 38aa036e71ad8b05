//! Whether the semantics of a language agree on a program.

use super::execution::{Execution, Keep, outcome_of};
use crate::engine::System;
use crate::engine::run::Ending;
use crate::report::wording::brief;
use crate::report::{Ink, Line, Outcome};
use crate::term::budget::Budget;
use crate::term::{Sameness, Term};

/// How a program ends under one semantics.
pub struct Verdict {
    pub ending: Ending,
    /// The value or the final state, if it finished.
    pub result: Option<Term>,
    pub shown: Line,
    pub size: Option<String>,
}

pub fn verdict(system: &System, program: &Term, state: &Term, budget: &Budget) -> Verdict {
    let execution = Execution::new(system, program, state, budget, Keep::default());
    let (ending, result) = match execution.observed(system, budget) {
        Ok(observed) => (
            execution.ending(),
            observed.term.or(observed.state).filter(|_| execution.ending() == Ending::Finished),
        ),
        Err(stop) => (Ending::Stopped(stop), None),
    };
    let shown = result
        .as_ref()
        .map_or_else(|| Line::of(Ink::Words, outcome_of(ending).name()), |result| brief(system, result));
    Verdict { ending, result, shown, size: execution.size() }
}

/// If one semantics gives a value, all must give it. Stuck in one and endless in another is no disagreement.
pub fn agreement(verdicts: &[Verdict]) -> Outcome {
    let is_open = |verdict: &Verdict| matches!(verdict.ending, Ending::Stopped(_));
    let disagrees = verdicts.iter().find_map(|verdict| verdict.result.as_ref()).is_some_and(|value| {
        let is_same = |verdict: &Verdict| {
            verdict.result.as_ref().is_some_and(|other| Sameness::UpToBoundNames.holds(value, other))
        };
        verdicts.iter().any(|verdict| !is_open(verdict) && !is_same(verdict))
    });
    match (disagrees, verdicts.iter().any(is_open)) {
        (true, _) => Outcome::Fails,
        (false, true) => Outcome::Unknown,
        (false, false) => Outcome::Holds,
    }
}
