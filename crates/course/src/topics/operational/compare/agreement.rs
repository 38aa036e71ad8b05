//! Whether the semantics of a language agree on a program.

use itertools::Itertools;

use crate::figures::wording::brief;
use crate::runs::execution::{Execution, Keep, answer, outcome_of};
use crate::topics::assertions::value::{NoValue, State};
use crate::topics::denotation::evaluator::{Bottom, Denotation};
use engine::run::{Ending, Goal, Observed, explore, is_final, observe_end, successors, unload};
use engine::term::{Sameness, Similar};
use engine::{Budget, Stop, System, Term};
use report::{Font, Line, Outcome, grouped};

const MOST_SHOWN: usize = 4;
const SEARCHED_NODES: usize = 10_000;

/// How a program ends under one semantics.
pub struct Verdict {
    /// `Stopped` if there may be other results.
    pub ending: Ending,
    /// The values or the final states of its runs.
    pub results: Vec<Term>,
    pub shown: Line,
    pub size: Option<String>,
}

impl Verdict {
    pub fn new(system: &System, ending: Ending, results: Vec<Term>, size: Option<String>) -> Self {
        let is_cut = results.len() > MOST_SHOWN || matches!(ending, Ending::Stopped(_));
        let listed = results.iter().take(MOST_SHOWN).map(|result| brief(system, result));
        let shown = if results.is_empty() {
            Line::of(Font::Words, outcome_of(ending).name())
        } else {
            Line::joined(listed.chain(is_cut.then(|| Line::of(Font::Sign, "…"))), ",  ")
        };
        Self { ending, results, shown, size }
    }

    /// Whether a result still holds an environment, so that another semantics may write it otherwise.
    pub fn has_closure(&self) -> bool {
        self.results
            .iter()
            .flat_map(|result| result.subterms().skip(1).take(SEARCHED_NODES))
            .any(|part| part.as_map().is_some())
    }

    fn gives(&self, result: &Term) -> bool {
        self.results.iter().any(|known| Sameness::UpToBoundNames.holds(known, result))
    }
}

/// `may_choose` tells whether the rules may lead a program to several results. The built-in ones do not.
pub fn verdict(system: &System, program: &Term, state: &Term, may_choose: bool, budget: &Budget) -> Verdict {
    let execution = Execution::new(system, program, state, budget, Keep::default());
    let (ending, endings) = endings(system, &execution, may_choose, budget)
        .unwrap_or_else(|stop| (Ending::Stopped(stop), Vec::new()));

    // A closure is compared as the function that it stands for.
    let unloaded = |term: Term| unload(system, budget, &term).unwrap_or(term);
    let results = endings.into_iter().filter_map(|observed| observed.term.map(unloaded).or(observed.state));
    let results = results.unique_by(|result| Similar::one(Sameness::UpToBoundNames, result));
    Verdict::new(system, ending, results.collect(), execution.size())
}

/// What the runs that finish end with.
fn endings(
    system: &System,
    execution: &Execution,
    may_choose: bool,
    budget: &Budget,
) -> Result<(Ending, Vec<Observed>), Stop> {
    let ending = execution.ending();
    match execution {
        Execution::Derived(goal, derivation) if may_choose => {
            let endings = derivation.answers.iter().map(|outputs| answer(system, budget, goal, outputs));
            return Ok((
                derivation.unexplored.map_or(ending, Ending::Stopped),
                endings.collect::<Result<_, _>>()?,
            ));
        }
        Execution::Reduced(goal, trace) if may_choose => {
            let budget = &budget.renewed();
            if let Some(fork) = first_fork(system, goal, trace.count, budget)? {
                let graph = explore(system, goal.relation, &fork, budget, 0);
                let budget = &budget.renewed();
                let ends =
                    graph.configurations.iter().zip(&graph.steps).filter(|(_, steps)| steps.is_empty());
                let finished = ends.filter(|(end, _)| is_final(system, budget, end));
                let endings: Vec<_> =
                    finished.map(|(end, _)| observe_end(system, budget, end)).collect::<Result<_, _>>()?;
                let whole = if endings.is_empty() { ending } else { Ending::Finished };
                return Ok((graph.stop.map_or(whole, Ending::Stopped), endings));
            }
        }
        _ => {}
    }
    let observed = execution.observed(system, budget)?;
    Ok((ending, (ending == Ending::Finished).then_some(observed).into_iter().collect()))
}

/// The first configuration with two successors, within so many steps.
fn first_fork(system: &System, goal: &Goal, steps: u64, budget: &Budget) -> Result<Option<Term>, Stop> {
    let mut current = goal.inputs[0].clone();
    for _ in 0..steps {
        let mut next =
            successors(system, goal.relation, &current, budget, false)?.into_iter().map(|(next, _)| next);
        let Some(first) = next.next() else { break };
        if next.any(|other| !system.sameness.holds(&first, &other)) {
            return Ok(Some(current));
        }
        budget.charge(first.size().into())?;
        current = first;
    }
    Ok(None)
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
    let size = denotation
        .first_index
        .filter(|_| meaning.is_ok())
        .map(|least| tr!("iterate {index}", index = grouped(least)));
    Verdict::new(system, ending, meaning.into_iter().collect(), size)
}

/// If one semantics gives a result, all must give it. Stuck in one and endless in another is no disagreement.
pub fn agreement(verdicts: &[Verdict]) -> Outcome {
    let is_open = |verdict: &Verdict| matches!(verdict.ending, Ending::Stopped(_));
    let mut results = verdicts.iter().flat_map(|verdict| &verdict.results);
    let disagrees =
        results.any(|result| verdicts.iter().any(|verdict| !is_open(verdict) && !verdict.gives(result)));
    match (disagrees, verdicts.iter().any(is_open)) {
        (true, _) if verdicts.iter().any(Verdict::has_closure) => Outcome::Unknown,
        (true, _) => Outcome::Fails,
        (false, true) => Outcome::Unknown,
        (false, false) => Outcome::Holds,
    }
}
