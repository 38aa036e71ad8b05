//! Whether the semantics of a language agree on a program.

use super::execution::{Execution, Keep, outcome_of};
use super::logic::denotation::{Bottom, Denotation};
use super::logic::value::{NoValue, State};
use crate::engine::System;
use crate::engine::run::Ending;
use crate::report::wording::{brief, grouped};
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

impl Verdict {
    pub fn new(system: &System, ending: Ending, result: Option<Term>, size: Option<String>) -> Self {
        let shown = result
            .as_ref()
            .map_or_else(|| Line::of(Ink::Words, outcome_of(ending).name()), |result| brief(system, result));
        Self { ending, result, shown, size }
    }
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
    Verdict::new(system, ending, result, execution.size())
}

/// How a program ends by its denotation; the size is the least approximant of the first loop.
pub fn denoted(system: &System, program: &Term, state: &State, is_total: bool, budget: &Budget) -> Verdict {
    let mut denotation = Denotation::new(is_total, budget);
    let meaning = denotation.meaning(program, state);
    let ending = match &meaning {
        Ok(_) => Ending::Finished,
        Err(Bottom::Recurs(_)) => Ending::Recurs,
        Err(Bottom::NoValue(NoValue::Stopped(stop))) => Ending::Stopped(*stop),
        Err(Bottom::NoValue(_)) => Ending::Stuck,
    };
    let size =
        denotation.first_index.filter(|_| meaning.is_ok()).map(|least| format!("iterate {}", grouped(least)));
    Verdict::new(system, ending, meaning.ok(), size)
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
