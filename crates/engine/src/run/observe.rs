//! The ends of a run: making the first goal, and reading what a configuration holds.

use super::attempt::attempt;
use super::derive::Goal;
use crate::compile::code::ClauseCode;
use crate::rule::Field;
use crate::syntax::SortId;
use crate::term::budget::{Budget, Stop};
use crate::term::{Args, Map, Term};
use crate::{Method, System};

/// What a reader sees in a configuration.
#[derive(Clone, Debug, Default)]
pub struct Observed {
    pub term: Option<Term>,
    pub state: Option<Term>,
    pub continuation: Option<Term>,
    pub heap: Option<Term>,
}

/// A clause's outputs, if it matches.
fn apply(system: &System, budget: &Budget, code: &ClauseCode, inputs: &[Term]) -> Result<Option<Args>, Stop> {
    match attempt(system, budget, code, inputs, |_| None).outputs {
        Ok(outputs) => Ok(Some(outputs)),
        Err(failure) => failure.stop.map_or(Ok(None), Err),
    }
}

/// What a trace leaves at its last configuration. Beside a state, a final constant that is not a value,
/// such as `skip`, is not a result.
pub fn observe_end(system: &System, budget: &Budget, end: &Term) -> Result<Observed, Stop> {
    let observed = observe(system, budget, end)?;
    let is_marker = |term: &Term| {
        matches!(term, Term::Atom(_)) && !system.has_sort(term, SortId::BOOL) && !system.is_value(term)
    };
    let has_finished = observed.state.is_some() && is_final(system, budget, end);
    Ok(Observed { term: observed.term.filter(|term| !(has_finished && is_marker(term))), ..observed })
}

/// How the rules run this program, if they run its sort. A later `start` line hides an earlier one.
pub fn first_goal(
    system: &System,
    budget: &Budget,
    program: &Term,
    state: &Term,
    heap: Option<&Term>,
) -> Result<Option<(Method, Goal)>, Stop> {
    budget.admit(program)?;
    let given = [program.clone(), state.clone(), heap.cloned().unwrap_or_else(|| Map::default().into())];
    for (line, code) in system.definition.starts.iter().zip(&system.starts).rev() {
        if let Some(inputs) = apply(system, budget, code, &given[..line.clause.inputs.len()])? {
            return Ok(Some((line.method, Goal { relation: line.relation, inputs })));
        }
    }
    Ok(None)
}

/// Whether a trace that ends here has ended well.
pub fn is_final(system: &System, budget: &Budget, configuration: &Term) -> bool {
    let matches =
        |code| matches!(apply(system, budget, code, std::slice::from_ref(configuration)), Ok(Some(_)));
    if system.finals.is_empty() { system.is_value(configuration) } else { system.finals.iter().any(matches) }
}

/// Reads a configuration or a proved judgement by the `read` lines; failing those, its last
/// output is a state if it is a map, and else a term.
pub fn observe(system: &System, budget: &Budget, whole: &Term) -> Result<Observed, Stop> {
    let mut observed = Observed::default();
    for (line, code) in system.definition.readings.iter().zip(&system.readings).rev() {
        if let Some(outputs) = apply(system, budget, code, std::slice::from_ref(whole))? {
            for (field, output) in line.fields.iter().zip(outputs) {
                *match field {
                    Field::Term => &mut observed.term,
                    Field::State => &mut observed.state,
                    Field::Continuation => &mut observed.continuation,
                    Field::Heap => &mut observed.heap,
                } = Some(output);
            }
            return Ok(observed);
        }
    }
    let relation = system.definition.relations.iter().find(|relation| Some(relation.form) == whole.form());
    let last =
        relation.and_then(|relation| relation.outputs_of(whole).pop()).unwrap_or_else(|| whole.clone());
    let field = if last.as_map().is_some() { &mut observed.state } else { &mut observed.term };
    *field = Some(last);
    Ok(observed)
}
