//! The search for a state that refutes a claim. Only a run on the engine's rules can confirm one.

use std::cell::Cell;
use std::collections::BTreeSet;

use super::formula::divisors_are_nonzero;
use super::small_states::small_states;
use super::solver::{Effort, Solver};
use super::value::State;
use crate::figures::derivation::Artist;
use crate::languages::forms::Op;
use crate::runs::execution::{Execution, Keep, answer};
use engine::run::{Ending, Observed, explain};
use engine::{Budget, Limits, Name, Stop, System, Term};
use host::Host;
use report::Block;

/// The nodes allowed to each of many runs, and to each of a few.
pub const SHORT: u64 = 3_000;
pub const LONG: u64 = 300_000;
/// How many turns of each loop the solver follows, in one query after another.
pub const UNFOLDINGS: [usize; 3] = [2, 6, 24];
/// What all the runs of one search may take, in nodes.
const ALLOWANCE: u64 = 2_500_000;
const MOST_DIGITS: u64 = 2_000;
const DRAWN_NODES: u64 = 1_500;

/// What ends a search early. As an error, it lets `?` leave the search at the first witness.
pub enum Halt<W> {
    Found(Box<W>),
    Stopped(Stop),
}

impl<W> From<Stop> for Halt<W> {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

pub fn halt_at<W>(witness: W) -> Result<(), Halt<W>> {
    Err(Halt::Found(Box::new(witness)))
}

/// The witness that a search found. A limit ends only the search, but an interrupt ends the cell.
pub fn found<W>(searched: Result<(), Halt<W>>) -> Result<Option<W>, Stop> {
    match searched {
        Err(Halt::Found(witness)) => Ok(Some(*witness)),
        Err(Halt::Stopped(Stop::Interrupt)) => Err(Stop::Interrupt),
        _ => Ok(None),
    }
}

/// How far to unfold loops in each query for a witness, and how hard the solver tries.
pub fn unfoldings(has_loop: bool) -> (&'static [usize], Effort) {
    if has_loop { (&UNFOLDINGS, Effort::Glance) } else { (&[0], Effort::Full) }
}

pub struct Search<'a> {
    pub system: &'a System,
    pub budget: &'a Budget<'a>,
    pub solver: Solver<'a>,
    /// The variables whose first values may matter.
    pub inputs: BTreeSet<Name>,
    pub runs: Cell<u64>,
    nodes: Cell<u64>,
    /// The costly checks made for short runs, and for long ones.
    checks: [Cell<usize>; 2],
}

#[derive(Default)]
pub struct Run {
    /// With a choice, several.
    pub finals: Vec<Observed>,
    /// Whether every choice was followed to its end.
    pub is_complete: bool,
    pub gets_stuck: bool,
    pub loops: bool,
}

impl Run {
    pub fn states(&self) -> impl Iterator<Item = &State> {
        self.finals.iter().filter_map(|observed| observed.state.as_ref()?.as_map())
    }
}

impl<'a> Search<'a> {
    pub fn new(
        host: &'a dyn Host,
        system: &'a System,
        budget: &'a Budget<'a>,
        inputs: BTreeSet<Name>,
    ) -> Self {
        let (runs, nodes, checks) = Default::default();
        Self { system, budget, solver: Solver::new(host, budget), inputs, runs, nodes, checks }
    }

    /// Whether no more runs of this length are allowed. Short runs leave half of the allowance to long ones.
    pub fn is_exhausted(&self, nodes: u64) -> bool {
        self.nodes.get() > if nodes <= SHORT { ALLOWANCE / 2 } else { ALLOWANCE }
    }

    /// Counts a costly check, and tells whether it is among the first `most` for runs of this length.
    pub fn may_check(&self, nodes: u64, most: usize) -> bool {
        let checks = &self.checks[usize::from(nodes > SHORT)];
        checks.replace(checks.get() + 1) < most
    }

    /// Small states, for as long as short runs are allowed.
    pub fn small_states(&self, terms: &[&Term]) -> impl Iterator<Item = State> {
        small_states(&self.inputs, terms).take_while(|_| !self.is_exhausted(SHORT))
    }

    /// The state in which every input has this value.
    pub fn uniform(&self, value: i64) -> State {
        State::new(self.inputs.iter().map(|&name| (name.into(), Term::Int(value))).collect())
    }

    fn budget_for(&self, nodes: u64) -> Budget<'a> {
        let limits = self.budget.limits;
        // A cell that raises the limit on steps asks for longer runs.
        let steps = if nodes > SHORT && limits.steps > Limits::DEFAULT.steps {
            limits.steps
        } else {
            nodes.min(limits.steps)
        };
        self.budget.with_limits(Limits { steps, digits: limits.digits.min(MOST_DIGITS), ..limits })
    }

    pub fn run(&self, program: &Term, state: &Term, nodes: u64) -> Result<Run, Stop> {
        let budget = self.budget_for(nodes);
        let execution = Execution::new(self.system, program, state, &budget, Keep::default());
        let ending = execution.ending();
        let mut run = Run::default();
        let mut cost = 50 + u64::from(program.size()) / 8 + budget.spent() / 30;
        if let Execution::Derived(goal, derivation) = &execution {
            for outputs in &derivation.answers {
                run.finals.push(answer(self.system, &budget.renewed(), goal, outputs)?);
            }
            run.is_complete = derivation.unexplored.is_none() && !matches!(ending, Ending::Stopped(_));
            run.gets_stuck = ending == Ending::Stuck || derivation.some_branch_fails;
            run.loops = ending == Ending::Recurs || derivation.some_branch_loops;
            cost += derivation.count + 20 * run.finals.len() as u64;
            // Going back on choices takes nodes that are not counted.
            cost += if derivation.chose && !run.is_complete { 200_000 } else { 0 };
        }
        self.nodes.update(|nodes| nodes + cost);
        self.runs.update(|runs| runs + 1);
        if ending == Ending::Stopped(Stop::Interrupt) { Err(Stop::Interrupt) } else { Ok(run) }
    }

    /// A run with its derivation kept.
    fn recorded(&self, program: &Term, state: &Term) -> Execution {
        let keep = Keep { nodes: DRAWN_NODES, ..Keep::default() };
        Execution::new(self.system, program, state, &self.budget_for(LONG), keep)
    }

    /// Whether a run that is stuck may be so on a zero divisor, and not on the heap.
    pub fn may_divide_by_zero(&self, program: &Term, state: &Term) -> bool {
        !divisors_are_nonzero(program).is_empty()
            && match &self.recorded(program, state) {
                Execution::Derived(goal, derivation) if derivation.ending == Ending::Stuck => {
                    let stuck = explain(self.system, goal, derivation.proof.as_ref(), &self.budget_for(LONG));
                    !matches!(Op::of(&stuck.subject), Op::Load | Op::Store | Op::Alloc | Op::Free)
                }
                _ => true,
            }
    }

    /// The derivation of a run.
    pub fn figure(&self, program: &Term, state: &State) -> Vec<Block> {
        match &self.recorded(program, &Term::Map(state.clone())) {
            Execution::Derived(_, derivation) if let Some(proof) = &derivation.proof => {
                Artist::figure(self.system, &self.budget_for(LONG), proof, derivation.ending)
            }
            _ => Vec::new(),
        }
    }
}
