//! The declarations of judgements and functions.

use pest::iterators::Pair;

use super::operands;
use super::shape::Shape;
use super::tokens::{Rule, declared, span_of};
use crate::RelationId;
use crate::rule::{Definition, Relation, RelationKind};
use crate::syntax::{Role, Signature, SortId};
use crate::term::{Form, Slot};
use prose::Diagnostic;

/// Keeps relations apart from forms of the syntax that have their shape.
const FIRST_DISCRIMINANT: u32 = 1 << 10;

pub fn judgement(definition: &mut Definition, line: &Pair<Rule>) -> Result<(), Diagnostic> {
    let [text] = operands(line);
    let shape = Shape::of_relation(&declared(&text), &definition.grammar);
    let outputs = match line.clone().into_inner().nth(1) {
        Some(names) if names.as_str() == "nothing" => Vec::new(),
        Some(names) => names
            .into_inner()
            .map(|name| shape.position(name.as_str(), span_of(&name)))
            .collect::<Result<_, _>>()?,
        None => shape.operands.len().checked_sub(1).filter(|last| *last > 0).into_iter().collect(),
    };
    declare(definition, &shape, RelationKind::Judgement, outputs, SortId::ANY)
}

pub fn function(definition: &mut Definition, line: &Pair<Rule>) -> Result<(), Diagnostic> {
    let [text] = operands(line);
    let tokens = declared(&text);
    if let [call @ .., equals, result] = tokens.as_slice()
        && equals.text == "="
        && let Some(result) = definition.grammar.metavariable(&result.text)
    {
        let shape = Shape::of_relation(call, &definition.grammar);
        return declare(definition, &shape, RelationKind::Function, Vec::new(), result);
    }
    Err(Diagnostic::new(
        span_of(&text),
        tr!("This does not say what the function gives."),
        tr!("Write it as `function size(a) = k`."),
    ))
}

/// Adds a relation. One of the same shape and inputs only has the sorts of its outputs changed.
fn declare(
    definition: &mut Definition,
    shape: &Shape,
    kind: RelationKind,
    outputs: Vec<usize>,
    result: SortId,
) -> Result<(), Diagnostic> {
    let (key, holes) = (shape.key(), shape.holes());
    let inputs: Vec<_> = (0..holes.len()).filter(|index| !outputs.contains(index)).collect();
    shape.check()?;
    if inputs.is_empty() && !outputs.is_empty() || holes.len() == shape.pieces.len() {
        let message = tr!("A relation needs something given, and a sign or a name.");
        let hint = tr!("Write it as `e ==> v`, with metavariables that a `syntax` line declares.");
        return Err(Diagnostic::new(shape.span.clone(), message, hint));
    }
    let index = definition.relations.iter().position(|old| {
        let same_sorts = |old: &Signature| inputs.iter().all(|index| old.holes[*index] == holes[*index]);
        (old.kind, old.form.shape(), &old.inputs) == (kind, &key, &inputs)
            && definition.grammar.signature(old.form).is_some_and(same_sorts)
    });
    let index = index.unwrap_or_else(|| {
        let discriminant = FIRST_DISCRIMINANT + definition.relations.len() as u32;
        let form = Form::new(&key, &vec![Slot::PLAIN; holes.len()], discriminant, true);
        definition.relations.push(Relation { kind, form, inputs, outputs });
        definition.relations.len() - 1
    });
    let index = RelationId(index);
    let role = if kind == RelationKind::Function { Role::Function(index) } else { Role::Judgement(index) };
    let form = definition.relations[index].form;
    definition.grammar.declare(Signature { form, pieces: shape.pieces.clone(), holes, result, role });
    Ok(())
}
