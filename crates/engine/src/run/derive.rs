//! Big steps: a goal's derivation, and every answer that the rules give it.

use rustc_hash::FxHashSet;

use super::evaluate::Notes;
use super::machine::{Halt, Machine, Observer, Route};
use super::record::{Proof, Recorder};
use crate::term::budget::{Budget, Stop};
use crate::term::{Args, Similar, Term};
use crate::{RelationId, System};

#[derive(Clone, Debug)]
pub struct Goal {
    pub relation: RelationId,
    pub inputs: Args,
}

impl Goal {
    /// That a configuration takes a step.
    pub(super) fn step(relation: RelationId, configuration: &Term) -> Self {
        Self { relation, inputs: std::slice::from_ref(configuration).into() }
    }
}

/// How a run ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Stuck,
    /// A goal is its own ancestor, or a configuration comes back.
    Recurs,
    Stopped(Stop),
}

#[derive(Debug)]
pub struct Derivation {
    pub ending: Ending,
    /// The nodes of the derivation that is shown.
    pub count: u64,
    pub proof: Option<Proof>,
    /// The distinct outputs, the shown one first.
    pub answers: Vec<Args>,
    /// Whether several rules applied somewhere.
    pub chose: bool,
    /// What kept some branch from being followed to its end.
    pub unexplored: Option<Stop>,
    pub some_branch_loops: bool,
    pub some_branch_fails: bool,
    pub notes: Notes,
}

/// More answers than are ever shown.
const MOST_ANSWERS: usize = 10_001;
const FIRST_BOUND: u64 = 32;

/// Derives a goal, keeping the first `prefix` nodes and a little more; none if that is 0.
pub fn derive(system: &System, goal: &Goal, budget: &Budget, prefix: u64) -> Derivation {
    let steps = budget.limits.steps;
    let mut search =
        Search { system, goal, budget, answers: Vec::new(), seen: FxHashSet::default(), shown: None };
    let mut recorder = Recorder::new(system, prefix);
    // Going back on choices may cost as much again as one derivation.
    let effort = steps.max(100_000).saturating_mul(2);
    let (machine, mut unexplored) = match prefix {
        0 => search.round(steps, effort, &mut ()),
        _ => search.round(steps, effort, &mut recorder),
    };
    let (dead_ends, chose) = (machine.dead_ends, machine.decisions.route() != Route::default());
    let here = (machine.nodes, machine.decisions.route());
    if let Some(stop) = unexplored.filter(|stop| chose && *stop != Stop::Interrupt) {
        unexplored = search.deepen(effort / 2, stop);
    }
    let along = |(nodes, route): (u64, Route)| (nodes, machine.decisions.script(route));
    let (ending, (count, script)) = match (search.shown.take(), unexplored, dead_ends.first_loop) {
        (_, Some(Stop::Interrupt), _) => (Ending::Stopped(Stop::Interrupt), along(here)),
        (Some(shown), ..) => (Ending::Finished, shown),
        (None, Some(stop), _) => (Ending::Stopped(stop), along(dead_ends.first_cut.unwrap_or(here))),
        (None, None, Some(first_loop)) => (Ending::Recurs, along(first_loop)),
        (None, None, None) => (Ending::Stuck, along(dead_ends.furthest_failure.unwrap_or(here))),
    };
    let notes = machine.evaluator.notes.take();
    drop(machine);
    let proof = match ending {
        _ if prefix == 0 => None,
        Ending::Stopped(Stop::Interrupt) => None,
        _ if recorder.backtracked || ending == Ending::Recurs || chose && ending == Ending::Finished => {
            drop(recorder);
            let end = (ending != Ending::Finished).then_some((count, ending));
            replay(system, goal, &budget.renewed(), prefix, script, end)
        }
        _ => recorder.finish(),
    };
    Derivation {
        ending,
        count,
        proof,
        answers: search.answers,
        chose,
        unexplored,
        some_branch_loops: chose && dead_ends.first_loop.is_some(),
        some_branch_fails: chose && dead_ends.furthest_failure.is_some(),
        notes,
    }
}

/// Records the branch that `script` names, up to the node at which it ended if it did.
pub(super) fn replay(
    system: &System,
    goal: &Goal,
    budget: &Budget,
    prefix: u64,
    script: Vec<u32>,
    end: Option<(u64, Ending)>,
) -> Option<Proof> {
    let mut machine = Machine::new(system, budget);
    let mut recorder = Recorder::new(system, prefix);
    machine.script = Some(script);
    match end {
        Some((nodes, Ending::Recurs)) => recorder.cut_at = Some(nodes),
        Some((nodes, Ending::Stopped(_))) => machine.most_nodes = nodes,
        _ => {}
    }
    machine.prove(goal.relation, &goal.inputs, &mut recorder);
    recorder.finish()
}

struct Search<'a> {
    system: &'a System,
    goal: &'a Goal,
    budget: &'a Budget<'a>,
    answers: Vec<Args>,
    seen: FxHashSet<Similar>,
    /// The first proof's nodes and decisions.
    shown: Option<(u64, Vec<u32>)>,
}

impl<'a> Search<'a> {
    /// Follows every branch as far as `bound` nodes, and says what kept it from doing more.
    fn round(
        &mut self,
        bound: u64,
        effort: u64,
        observer: &mut impl Observer,
    ) -> (Machine<'a>, Option<Stop>) {
        let mut machine = Machine::new(self.system, self.budget);
        (machine.watches_loops, machine.most_nodes, machine.most_applications) = (true, bound, effort);
        let mut halt = machine.prove(self.goal.relation, &self.goal.inputs, observer);
        while halt == Halt::Proved {
            self.shown
                .get_or_insert_with(|| (machine.nodes, machine.decisions.script(machine.decisions.route())));
            if self.seen.insert(Similar(self.system.sameness, machine.outputs.clone())) {
                self.answers.push(machine.outputs.clone());
            }
            halt = if self.answers.len() < MOST_ANSWERS {
                machine.prove_again()
            } else {
                Halt::Stopped(Stop::Steps)
            };
        }
        let unexplored = match halt {
            Halt::Stopped(Stop::Applications) => Some(Stop::Steps),
            Halt::Stopped(stop) => Some(stop),
            _ => machine.dead_ends.first_cut.map(|_| Stop::Steps),
        };
        (machine, unexplored)
    }

    /// Tries short derivations before long ones, so that an endless branch hides no other.
    fn deepen(&mut self, mut effort: u64, stop: Stop) -> Option<Stop> {
        let mut bound = FIRST_BOUND;
        while bound < self.budget.limits.steps && effort > 0 && self.answers.len() < MOST_ANSWERS {
            let (machine, unexplored) = self.round(bound, effort, &mut ());
            if matches!(unexplored, None | Some(Stop::Interrupt)) {
                return unexplored;
            }
            effort = effort.saturating_sub(machine.applications);
            bound = bound.saturating_mul(2);
        }
        Some(stop)
    }
}
