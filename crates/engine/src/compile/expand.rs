//! Rules that stand for several: those over operators, and those that a grammar of contexts implies.

use super::{CompileError, MOST_CHOICES};
use crate::RelationId;
use crate::rule::{Clause, Definition, Origin, Relation, RelationKind, Rule};
use crate::syntax::{Grammar, Kind, Metavariable, Pattern, Piece, Role, Signature, SortId, context_link};
use crate::term::{Form, Slot, Term};

/// One clause for each choice of operators, or why there is none.
pub fn over_operators(grammar: &Grammar, clause: &Clause) -> Result<Vec<Clause>, CompileError> {
    let mut clauses = vec![clause.clone()];
    for (index, metavariable) in clause.metavariables.iter().enumerate() {
        let tokens = grammar.operators(metavariable.sort);
        if clauses.len() * tokens.len() > MOST_CHOICES {
            return Err(CompileError::TooManyChoices);
        }
        if !tokens.is_empty() {
            let choices = clauses.iter().flat_map(|clause| tokens.iter().map(move |token| (clause, token)));
            clauses = choices
                .map(|(clause, token)| choose(grammar, clause, index, token))
                .collect::<Result<_, _>>()?;
        }
    }
    Ok(clauses)
}

fn choose(grammar: &Grammar, clause: &Clause, operator: usize, token: &str) -> Result<Clause, CompileError> {
    let all = |terms: &[Term]| {
        terms.iter().map(|term| instance(grammar, term, operator, token)).collect::<Option<_>>()
    };
    let chosen = || {
        Some(Clause {
            metavariables: clause.metavariables.clone(),
            inputs: all(&clause.inputs)?,
            premises: all(&clause.premises)?,
            conditions: all(&clause.conditions)?,
            outputs: all(&clause.outputs)?,
            apart: Vec::new(),
        })
    };
    chosen().ok_or_else(|| CompileError::NoSuchOperator(token.into()))
}

fn instance(grammar: &Grammar, term: &Term, operator: usize, token: &str) -> Option<Term> {
    let Term::Node(node) = term else { return Some(term.clone()) };
    let args: Vec<_> =
        node.args.iter().map(|arg| instance(grammar, arg, operator, token)).collect::<Option<_>>()?;
    match (grammar.role(term), args.as_slice()) {
        (
            Some(schema @ (Role::SyntaxSchema | Role::PrimitiveSchema)),
            [left, Term::Unknown(which), right],
        ) if *which == operator => {
            Some(Term::build(grammar.operator(schema, token)?.form, [left.clone(), right.clone()]))
        }
        _ => Some(Term::build(node.form, args)),
    }
}

/// Adds, for each sort of contexts, the relation that splits a term into a context and a subterm.
///
/// It takes the term and the context outside it. Either the hole is here, or it is further down
/// through one of the frames.
pub fn add_splits(definition: &mut Definition) {
    for sort in definition.grammar.sort_ids() {
        if definition.grammar.sort(sort).kind != Kind::Contexts {
            continue;
        }
        let relation = RelationId(definition.relations.len());
        let form = Form::new("split _ _ _ _", &[Slot::PLAIN; 4], relation.0 as u32, true);
        let kind = RelationKind::Split(sort);
        definition.relations.push(Relation { kind, form, inputs: vec![0, 1], outputs: vec![2, 3] });
        let pieces = vec![Piece { token: None, spaced: true }; 4];
        let (holes, role) = (vec![SortId::ANY; 4], Role::Judgement(relation));
        definition.grammar.declare(Signature { form, pieces, holes, result: SortId::ANY, role });
        for frame in &definition.grammar.sort(sort).written {
            let clause = split_clause(&definition.grammar, frame, sort, form);
            let origin = Origin::default();
            definition.rules.push(Rule { name: String::new(), relation, clause, section: None, origin });
        }
    }
}

fn split_clause(grammar: &Grammar, frame: &Pattern, sort: SortId, split: Form) -> Clause {
    let mut metavariables = frame.metavariables.clone();
    let [outside, context, filling] = std::array::from_fn(|_| {
        metavariables.push(Metavariable { text: String::new(), sort: SortId::ANY });
        Term::Unknown(metavariables.len() - 1)
    });
    let Some(hole) = metavariables.iter().position(|operand| operand.sort == sort) else {
        let (inputs, outputs) = (vec![filling.clone(), outside.clone()], vec![outside, filling]);
        return Clause { metavariables, inputs, outputs, ..Clause::default() };
    };
    metavariables[hole].sort = SortId::ANY;
    // In `a op E`, the operator is not an operand once it is chosen.
    let operand = if grammar.role(&frame.term) == Some(Role::SyntaxSchema) { hole / 2 } else { hole };
    let link = Term::build(context_link(), [frame.term.clone(), Term::Int(operand as i64), outside.clone()]);
    Clause {
        metavariables,
        inputs: vec![frame.term.clone(), outside],
        premises: vec![Term::build(split, [Term::Unknown(hole), link, context.clone(), filling.clone()])],
        outputs: vec![context, filling],
        ..Clause::default()
    }
}
