//! Every configuration that can be reached, by every rule that applies.

use rustc_hash::FxHashMap;

use super::derive::Goal;
use super::machine::{Halt, Machine};
use super::step::{Taken, detail};
use crate::term::budget::{Budget, Stop};
use crate::term::{Similar, Term};
use crate::{InstanceId, RelationId, System};

pub struct Exploration {
    /// In the order in which a breadth-first search meets them.
    pub configurations: Vec<Term>,
    /// For each configuration whose steps are all known: where each leads, by which rules.
    pub steps: Vec<Vec<(usize, Vec<InstanceId>)>>,
    pub stop: Option<Stop>,
}

/// Naming a step's rules derives it again, which is slow in a deep term.
const NAMED_APPLICATIONS: u64 = 100_000;

/// Rules are named only on the steps of the first `named` configurations.
pub fn explore(
    system: &System,
    relation: RelationId,
    start: &Term,
    budget: &Budget,
    named: usize,
) -> Exploration {
    let key = |term: &Term| Similar::one(system.sameness, term);
    let mut graph = Exploration { configurations: vec![start.clone()], steps: Vec::new(), stop: None };
    let mut numbers = FxHashMap::from_iter([(key(start), 0)]);
    let mut machine = Machine::new(system, budget);
    while let Some(current) = graph.configurations.get(graph.steps.len()) {
        let goal = Goal::step(relation, current);
        let mut steps: Vec<(usize, Vec<InstanceId>)> = Vec::new();
        let mut halt = machine.prove(relation, &goal.inputs, &mut ());
        while let (Halt::Proved, Some(next)) = (halt, machine.outputs.first()) {
            let number = *numbers.entry(key(next)).or_insert(graph.configurations.len());
            if number as u64 >= budget.limits.graph {
                halt = Halt::Stopped(Stop::Graph);
                break;
            }
            if number == graph.configurations.len() {
                graph.configurations.push(next.clone());
            }
            if steps.iter().all(|(target, _)| *target != number) {
                let step = (graph.steps.len() < named && machine.applications < NAMED_APPLICATIONS)
                    .then(|| detail(system, &goal, Taken::by(&machine), budget))
                    .flatten();
                steps.push((number, step.map(|step| step.rules).unwrap_or_default()));
            }
            halt = machine.prove_again();
        }
        if let Halt::Stopped(stop) = halt {
            graph.stop = Some(stop);
            break;
        }
        budget.reached(graph.configurations.len() as u64);
        graph.steps.push(steps);
    }
    graph
}

/// Each step from a configuration: where it leads and, if `named`, every rule of its derivation.
pub fn successors(
    system: &System,
    relation: RelationId,
    configuration: &Term,
    budget: &Budget,
    named: bool,
) -> Result<Vec<(Term, Vec<InstanceId>)>, Stop> {
    let goal = Goal::step(relation, configuration);
    let (mut machine, mut steps) = (Machine::new(system, budget), Vec::new());
    let mut halt = machine.prove(relation, &goal.inputs, &mut ());
    while let (Halt::Proved, Some(next)) = (halt, machine.outputs.first()) {
        if steps.len() as u64 >= budget.limits.graph {
            return Err(Stop::Graph);
        }
        let step = named
            .then(|| detail(system, &goal, Taken::by(&machine), budget).ok_or(Stop::Work))
            .transpose()?;
        let rules = step.iter().flat_map(|step| step.proof.preorder()).filter_map(|(_, node)| node.rule);
        steps.push((next.clone(), rules.collect()));
        halt = machine.prove_again();
    }
    if let Halt::Stopped(stop) = halt { Err(stop) } else { Ok(steps) }
}
