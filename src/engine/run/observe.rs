//! The ends of a run: making the first goal, and reading what a configuration holds.

use super::attempt::attempt;
use super::derive::Goal;
use crate::engine::compile::code::Straight;
use crate::engine::rule::Field;
use crate::engine::{Method, System};
use crate::term::budget::{Budget, Stop};
use crate::term::{Args, Term};

/// What a reader sees in a configuration.
#[derive(Clone, Debug, Default)]
pub struct Observed {
    pub term: Option<Term>,
    pub state: Option<Term>,
    pub continuation: Option<Term>,
}

/// A clause's outputs, if it matches.
fn apply(system: &System, budget: &Budget, code: &Straight, inputs: &[Term]) -> Result<Option<Args>, Stop> {
    match attempt(system, budget, code, inputs, |_| None).outputs {
        Ok(outputs) => Ok(Some(outputs)),
        Err(failure) => failure.stop.map_or(Ok(None), Err),
    }
}

/// How the rules run this program, if they run its sort. A later `start` line hides an earlier one.
pub fn start(
    system: &System,
    budget: &Budget,
    program: &Term,
    state: &Term,
) -> Result<Option<(Method, Goal)>, Stop> {
    for (line, code) in system.definition.starts.iter().zip(&system.starts).rev() {
        let given = [program.clone(), state.clone()];
        if let Some(inputs) = apply(system, budget, code, &given[..line.clause.inputs.len().min(2)])? {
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
