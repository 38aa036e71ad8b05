//! Runs one clause on its own, to learn its metavariables' values or where it fails.

use super::derive::Goal;
use super::evaluate::{EvalError, Evaluator, peek};
use super::native::written_out;
use super::record::Proof;
use crate::System;
use crate::compile::code::{ClauseCode, Op, Source};
use crate::term::budget::{Budget, Stop};
use crate::term::{Args, Term};

pub struct Attempt {
    /// By metavariable, for those that were determined.
    pub values: Vec<Option<Term>>,
    pub outputs: Result<Args, FailedOp>,
}

pub struct FailedOp {
    /// The operation that failed; past the last one if the outputs could not be built.
    pub op: usize,
    pub error: Option<EvalError>,
    pub stop: Option<Stop>,
    /// The term that did not match a part of the conclusion.
    pub found: Option<Term>,
    /// The last premise reached, with its outputs if it was proved.
    pub premise: Option<(Goal, Option<Args>)>,
}

/// Runs `code` on `inputs`; `premise` gives the outputs of each premise in turn.
pub fn attempt(
    system: &System,
    budget: &Budget,
    code: &ClauseCode,
    inputs: &[Term],
    mut premise: impl FnMut(&Goal) -> Option<Args>,
) -> Attempt {
    let evaluator = Evaluator::new(system, budget);
    let mut registers = inputs.to_vec();
    registers.resize(code.registers, Term::FILLER);
    let mut reached = None;
    let mut passes = |op: &Op| match op {
        Op::Step(step) => evaluator.passes(std::slice::from_ref(step), &mut registers),
        Op::Call(call) => evaluator.values(&call.args, &registers).is_some_and(|inputs| {
            let goal = Goal { relation: call.relation, inputs };
            let outputs = premise(&goal);
            for (register, output) in (call.into..).zip(outputs.iter().flatten()) {
                registers[register] = output.clone();
            }
            reached.insert((goal, outputs)).1.is_some()
        }),
    };
    let done = code.ops.iter().take_while(|op| passes(op)).count();
    let outputs = if done == code.ops.len() { evaluator.values(&code.outputs, &registers) } else { None };
    let known = code.bindings.iter().map(|binding| binding.as_ref().filter(|(_, after)| *after <= done));
    let values = known.map(|binding| peek(&binding?.0, &registers).cloned()).collect();
    let found = match code.sources.get(done) {
        Some(Source::Conclusion(_, place)) => peek(place, &registers).cloned(),
        _ => None,
    };
    let (error, stop) = (evaluator.error.take(), evaluator.stop.get());
    Attempt { values, outputs: outputs.ok_or(FailedOp { op: done, error, stop, found, premise: reached }) }
}

/// The values of a node's metavariables, as far as its recorded premises determine them.
pub fn values_at(system: &System, budget: &Budget, node: &Proof) -> Option<Vec<Option<Term>>> {
    let code = &system.instances[node.rule.filter(|_| !node.pruned)?].code;
    let mut premises = node.premises.iter();
    Some(attempt(system, budget, code, &node.inputs, |_| premises.next()?.outputs.clone()).values)
}

/// The same as `Term::filled`, with each context written as a term with a hole.
pub fn filled(pattern: &Term, values: &[Option<Term>]) -> Term {
    pattern.filled(&values.iter().map(|value| value.as_ref().map(written_out)).collect::<Vec<_>>())
}

/// The side conditions of a node's rule whose values are all known, with those values.
pub fn side_conditions(system: &System, budget: &Budget, node: &Proof) -> Vec<Term> {
    if let Some(searched) = &node.searched {
        return searched.conditions.clone();
    }
    let conditions = node.rule.map_or(&[][..], |rule| &system.instances[rule].clause.conditions);
    if conditions.is_empty() {
        return Vec::new();
    }
    let Some(values) = values_at(system, budget, node) else { return Vec::new() };
    let is_known = |condition: &&Term| {
        condition.subterms().all(|part| !matches!(part, Term::Unknown(index) if values[*index].is_none()))
    };
    conditions.iter().filter(is_known).map(|condition| filled(condition, &values)).collect()
}
