//! Recognises relations whose rules with a premise only let one operand step.

use super::apart::metavariables;
use crate::RelationId;
use crate::rule::{Clause, Definition};
use crate::syntax::{Grammar, Heads, Role};
use crate::term::Term;

#[derive(Debug)]
pub struct Congruences {
    /// By instance: the operand that the rule lets step; `None` for an axiom.
    pub operands: Vec<Option<usize>>,
    /// The forms whose operands some rule tests from above them, by a pattern or a sort.
    pub looked_into: Heads,
}

/// `clauses` has every instance of the system, each with its relation.
pub fn recognise(
    definition: &Definition,
    relation: RelationId,
    clauses: &[(RelationId, &Clause)],
) -> Option<Congruences> {
    let grammar = &definition.grammar;
    let (mut operands, mut looked_into) = (vec![None; clauses.len()], Vec::new());
    for (instance, (_, clause)) in clauses.iter().enumerate().filter(|(_, (other, _))| *other == relation) {
        let [input] = clause.inputs.as_slice() else { return None };
        if !is_plain(grammar, clause, input) {
            return None;
        }
        looked_into.extend(input.subterms().skip(1).map(Term::head));
        for metavariable in clause.metavariables.iter().filter(|found| !grammar.sort(found.sort).is_program) {
            looked_into.extend(grammar.forms(metavariable.sort).iter().map(|(form, _)| form.head()));
        }
        if !clause.premises.is_empty() {
            operands[instance] = Some(stepping_operand(definition, relation, clause, input)?);
        }
    }
    operands
        .iter()
        .any(Option::is_some)
        .then(|| Congruences { operands, looked_into: looked_into.into_iter().collect() })
}

/// Whether a rule's choice depends only on the shape of the program near its top, and on constants there.
fn is_plain(grammar: &Grammar, clause: &Clause, input: &Term) -> bool {
    let given = metavariables(input);
    let is_linear = given.iter().enumerate().all(|(position, index)| !given[..position].contains(index));
    let is_constant = |index: &usize| {
        grammar.forms(clause.metavariables[*index].sort).iter().all(|(_, holes)| holes.is_empty())
    };
    let mut tested = clause.conditions.iter().flat_map(metavariables).filter(|index| given.contains(index));
    let mut built = clause.outputs.iter().flat_map(Term::subterms);
    is_linear
        && input.subterms().filter_map(Term::form).all(|form| !form.is_auxiliary())
        && tested.all(|index| is_constant(&index))
        && built.all(|part| !matches!(grammar.role(part), Some(Role::Function(_))))
}

/// For `F(.., e, ..) --> F(.., e', ..)` from `e --> e'` alone, with any `e` and `e'`: where `e` is.
fn stepping_operand(
    definition: &Definition,
    relation: RelationId,
    clause: &Clause,
    input: &Term,
) -> Option<usize> {
    let (grammar, step) = (&definition.grammar, &definition.relations[relation]);
    let ([premise], [output]) = (clause.premises.as_slice(), clause.outputs.as_slice()) else { return None };
    if premise.form() != Some(step.form) {
        return None;
    }
    let (before, after) = (step.inputs_of(premise).pop()?, step.outputs_of(premise).pop()?);
    let operand = input.args().iter().position(|arg| *arg == before)?;
    let result_sort = definition.holes(relation)[*step.outputs.first()?];
    let takes_any = |term: &Term| matches!(term, Term::Unknown(index) if grammar.is_subsort(result_sort, clause.metavariables[*index].sort));
    let Term::Node(node) = input else { return None };
    let is_new = input.subterms().all(|part| *part != after);
    (takes_any(&before)
        && takes_any(&after)
        && is_new
        && clause.conditions.is_empty()
        && node.with_operand(operand, after.clone()) == *output)
        .then_some(operand)
}
