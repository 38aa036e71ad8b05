//! A program's run, by whichever method its rules use.

use engine::run::{self, Derivation, Ending, Goal, Observed, Trace, Undefined, Unfolding, Window};
use engine::term::Slot;
use engine::{Budget, Form, Method, Stop, System, Term};
use report::Outcome;

/// How much of a run to keep; by default, nothing.
#[derive(Clone, Copy, Default)]
pub struct Keep {
    pub nodes: u64,
    pub window: Window,
    pub unfoldings: usize,
}

pub enum Execution {
    Derived(Goal, Derivation),
    Reduced(Goal, Trace),
    Unfolded(Unfolding),
    /// The run could not begin: a limit was met, or the rules run no program of this sort.
    Unstarted(Option<Stop>),
}

pub fn outcome_of(ending: Ending) -> Outcome {
    match ending {
        Ending::Finished => Outcome::Value,
        Ending::Stuck => Outcome::Stuck,
        Ending::Recurs => Outcome::Diverges,
        Ending::Stopped(_) => Outcome::Limit,
    }
}

/// A state and a heap as one term, which can go wherever a state does.
pub fn with_heap(state: Term, heap: Term) -> Term {
    Term::build(Form::new("_ with heap _", &[Slot::PLAIN; 2], 0, true), [state, heap])
}

/// How the rules begin to run a program from a state, which may be `with_heap`.
pub fn first_goal(
    system: &System,
    budget: &Budget,
    program: &Term,
    state: &Term,
) -> Result<Option<(Method, Goal)>, Stop> {
    run::first_goal(system, budget, program, state.args().first().unwrap_or(state), state.args().get(1))
}

impl Execution {
    pub fn new(system: &System, program: &Term, state: &Term, budget: &Budget, keep: Keep) -> Self {
        match first_goal(system, budget, program, state) {
            Ok(Some((Method::Derive, goal))) => {
                let derivation = run::derive(system, &goal, budget, keep.nodes);
                Self::Derived(goal, derivation)
            }
            Ok(Some((Method::Reduce, goal))) => {
                let trace = run::reduce(system, goal.relation, &goal.inputs[0], budget, keep.window);
                Self::Reduced(goal, trace)
            }
            Ok(Some((Method::Unfold, goal))) => {
                Self::Unfolded(run::unfold(system, &goal, budget, keep.unfoldings))
            }
            Ok(None | Some((Method::Search, _))) => Self::Unstarted(None),
            Err(stop) => Self::Unstarted(Some(stop)),
        }
    }

    pub fn ending(&self) -> Ending {
        match self {
            Self::Derived(_, derivation) => derivation.ending,
            Self::Reduced(_, trace) => trace.ending,
            Self::Unfolded(Unfolding { value: Ok(_), .. }) => Ending::Finished,
            Self::Unfolded(Unfolding { value: Err(Undefined::Stopped(stop)), .. })
            | Self::Unstarted(Some(stop)) => Ending::Stopped(*stop),
            Self::Unfolded(_) | Self::Unstarted(None) => Ending::Stuck,
        }
    }

    /// Nodes or steps; a run that never ends has no size.
    pub fn count(&self) -> Option<u64> {
        match self {
            _ if self.ending() == Ending::Recurs => None,
            Self::Derived(_, derivation) => Some(derivation.count),
            Self::Reduced(_, trace) => Some(trace.count),
            Self::Unfolded(_) | Self::Unstarted(_) => None,
        }
    }

    pub fn size(&self) -> Option<String> {
        let count = self.count()?;
        Some(if matches!(self, Self::Derived(..)) {
            tr!("{n} node" | "{n} nodes", n = count)
        } else {
            tr!("{n} step" | "{n} steps", n = count)
        })
    }

    /// What the run ended with: nothing unless it finished, or is a trace that got stuck.
    pub fn observed(&self, system: &System, budget: &Budget) -> Result<Observed, Stop> {
        match self {
            Self::Derived(goal, derivation) if derivation.ending == Ending::Finished => {
                answer(system, budget, goal, &derivation.answers[0])
            }
            Self::Reduced(_, trace) if matches!(trace.ending, Ending::Finished | Ending::Stuck) => {
                run::observe_end(system, budget, &trace.end)
            }
            Self::Unfolded(unfolding) => {
                Ok(Observed { term: unfolding.value.as_ref().ok().cloned(), ..Observed::default() })
            }
            _ => Ok(Observed::default()),
        }
    }
}

/// Reads one of a goal's answers.
pub fn answer(system: &System, budget: &Budget, goal: &Goal, outputs: &[Term]) -> Result<Observed, Stop> {
    run::observe(system, budget, &system.relation(goal.relation).judgement(&goal.inputs, Some(outputs)))
}
