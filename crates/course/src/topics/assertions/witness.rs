//! Runs on the engine's rules, which alone can confirm a counterexample.

use std::cell::Cell;
use std::collections::BTreeSet;

use super::command::Command;
use super::formula::divisors_are_nonzero;
use super::value::State;
use crate::figures::derivation::Artist;
use crate::runs::execution::{Execution, Keep, answer};
use engine::run::{Ending, Observed, explain};
use engine::{Budget, Limits, Name, Stop, System, Term};
use report::Block;

/// The nodes allowed to each of many runs, and to each of a few.
pub const SHORT: u64 = 3_000;
pub const LONG: u64 = 300_000;
/// What all the runs of one search may take, in nodes.
const ALLOWANCE: u64 = 2_500_000;
const MOST_DIGITS: u64 = 2_000;
const DRAWN_NODES: u64 = 1_500;

pub struct Runner<'a> {
    pub system: &'a System,
    budget: &'a Budget<'a>,
    spent: Cell<u64>,
}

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

/// The part of a total state that is about these variables.
pub fn restricted(state: &State, names: &BTreeSet<Name>) -> State {
    let entry =
        |name: &Name| (Term::Name(*name), state.get(&Term::Name(*name)).cloned().unwrap_or(Term::Int(0)));
    State::new(names.iter().map(entry).collect())
}

impl<'a> Runner<'a> {
    pub fn new(system: &'a System, budget: &'a Budget<'a>) -> Self {
        Self { system, budget, spent: Cell::new(0) }
    }

    /// Whether a search should stop; short runs leave half of the allowance to long ones.
    pub fn is_tired(&self, nodes: u64) -> bool {
        self.spent.get() > if nodes <= SHORT { ALLOWANCE / 2 } else { ALLOWANCE }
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
        let mut run = Run { finals: Vec::new(), is_complete: false, gets_stuck: false, loops: false };
        let mut cost = 50 + u64::from(program.size()) / 8 + budget.spent() / 30;
        if let Execution::Derived(goal, derivation) = &execution {
            let finals = derivation
                .answers
                .iter()
                .map(|outputs| answer(self.system, &budget.renewed(), goal, outputs));
            run.finals = finals.collect::<Result<_, _>>()?;
            run.is_complete = derivation.unexplored.is_none() && !matches!(ending, Ending::Stopped(_));
            run.gets_stuck = ending == Ending::Stuck || derivation.some_branch_fails;
            run.loops = ending == Ending::Recurs || derivation.some_branch_loops;
            cost += derivation.count + 20 * run.finals.len() as u64;
            // Going back on choices takes nodes that are not counted.
            cost += if derivation.chose && !run.is_complete { 200_000 } else { 0 };
        }
        self.spent.set(self.spent.get() + cost);
        if ending == Ending::Stopped(Stop::Interrupt) { Err(Stop::Interrupt) } else { Ok(run) }
    }

    /// Whether a run that is stuck may be so on a zero divisor, and not on the heap.
    pub fn may_divide_by_zero(&self, program: &Term, state: &Term) -> bool {
        let (budget, keep) = (self.budget_for(LONG), Keep { nodes: DRAWN_NODES, ..Keep::default() });
        !divisors_are_nonzero(program).is_empty()
            && match &Execution::new(self.system, program, state, &budget, keep) {
                Execution::Derived(goal, derivation) if derivation.ending == Ending::Stuck => {
                    let obstacle = explain(self.system, goal, derivation.proof.as_ref(), &budget.renewed());
                    !matches!(
                        Command::of(&obstacle.subject),
                        Command::Load(..) | Command::Store(..) | Command::Alloc(..) | Command::Free(_)
                    )
                }
                _ => true,
            }
    }

    /// The derivation of a run.
    pub fn figure(&self, program: &Term, state: &Term) -> Vec<Block> {
        let budget = self.budget_for(LONG);
        let keep = Keep { nodes: DRAWN_NODES, ..Keep::default() };
        match &Execution::new(self.system, program, state, &budget, keep) {
            Execution::Derived(_, derivation) if let Some(proof) = &derivation.proof => {
                Artist::figure(self.system, &budget.renewed(), proof, derivation.ending)
            }
            _ => Vec::new(),
        }
    }
}
