//! A function's value, and the chain of equalities that leads to it.

use super::attempt::{attempt, filled};
use super::derive::Goal;
use super::evaluate::{Evaluator, Notes, Undefined};
use crate::System;
use crate::compile::clause;
use crate::rule::Clause;
use crate::syntax::{Kind, Metavariable, Role, SortId};
use crate::term::Term;
use crate::term::budget::Budget;

pub struct Unfolding {
    /// The call, then each term that it equals, as far as there was room.
    pub chain: Vec<Term>,
    pub value: Result<Term, Undefined>,
    pub notes: Notes,
}

/// Larger terms are evaluated without being unfolded.
const LARGEST_SHOWN: u32 = 400;

/// Evaluates a call, and unfolds it at most `rounds` times.
pub fn unfold(system: &System, goal: &Goal, budget: &Budget, rounds: usize) -> Unfolding {
    let evaluator = Evaluator::new(system, budget);
    let value = evaluator.apply(goal.relation, &goal.inputs).ok_or_else(|| evaluator.reason());
    let mut chain = vec![system.relation(goal.relation).judgement(&goal.inputs, None)];
    while let Some(last) = chain.last().filter(|last| chain.len() <= rounds && last.size() <= LARGEST_SHOWN) {
        let mut next = last.replace(&mut |part| by_equation(system, budget, part));
        if next == *last {
            next = last.replace(&mut |part| by_primitive(system, budget, part));
        }
        if next == *last {
            break;
        }
        chain.push(next);
    }
    Unfolding { chain, value, notes: evaluator.notes.take() }
}

/// Whether nothing is left to compute in a term's operands.
fn has_plain_operands(system: &System, term: &Term) -> bool {
    term.subterms().skip(1).all(|part| !system.grammar().is_computed(part))
}

/// The right side of the first equation that matches a call.
fn by_equation(system: &System, budget: &Budget, call: &Term) -> Option<Term> {
    let Role::Function(relation) =
        system.grammar().role(call).filter(|_| has_plain_operands(system, call))?
    else {
        return None;
    };
    system.instances_of(relation).map(|instance| &system.instances[instance]).find_map(|equation| {
        let attempt = attempt(system, budget, &equation.code, call.args(), |_| None);
        let matched = attempt.outputs.err().is_none_or(|failure| failure.op == equation.code.ops.len());
        matched.then(|| filled(&equation.clause.outputs[0], &attempt.values))
    })
}

/// The value of a primitive whose operands are known.
fn by_primitive(system: &System, budget: &Budget, term: &Term) -> Option<Term> {
    let Role::Primitive(_) = system.grammar().role(term).filter(|_| has_plain_operands(system, term))? else {
        return None;
    };
    // A map's sort says what its unset keys hold, so each map is passed in as a metavariable.
    let (grammar, mut clause, mut maps) = (system.grammar(), Clause::default(), Vec::new());
    let holds_key = |sort: &SortId| match (&grammar.sort(*sort).kind, term.args().get(1)) {
        (Kind::Map { key, .. }, Some(given)) => system.has_sort(given, *key),
        _ => false,
    };
    let output = term.replace(&mut |part| {
        let sort = part.as_map().and(grammar.sort_ids().find(holds_key))?;
        clause.metavariables.push(Metavariable { text: String::new(), sort });
        clause.inputs.push(Term::Unknown(maps.len()));
        maps.push(part.clone());
        clause.inputs.last().cloned()
    });
    clause.outputs.push(output);
    let sorts: Vec<_> = clause.metavariables.iter().map(|map| map.sort).collect();
    let code = clause::compile(&system.definition, &system.membership, &clause, &sorts).ok()?;
    attempt(system, budget, &code, &maps, |_| None).outputs.ok()?.pop()
}
