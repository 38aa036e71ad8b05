//! The lines about forms that are already declared: what they bind, which are closures, and their precedence.

use pest::iterators::Pair;

use super::MOST_SORTS;
use crate::load::operands;
use crate::load::shape::Shape;
use crate::load::tokens::{Rule, alternatives, declared, span_of};
use crate::rule::Closure;
use crate::syntax::{Associativity, Grammar, SortId};
use crate::term::{Form, Slot, Term};
use prose::Diagnostic;

/// A `binder` line: a shape, and the role of each of its operands.
pub type Binder = (Shape, Vec<Slot>);

/// What these `binder` lines say of each form.
pub fn binders<'l, 'i: 'l>(
    grammar: &Grammar,
    lines: impl Iterator<Item = &'l Pair<'i, Rule>>,
) -> Result<Vec<Binder>, Diagnostic> {
    let mut binders: Vec<Binder> = Vec::new();
    for line in lines {
        let [form] = operands(line);
        let shape = Shape::read(&declared(&form), grammar);
        let earlier = binders.iter().position(|(known, _)| known.key() == shape.key());
        let mut slots =
            earlier.map_or_else(|| vec![Slot::PLAIN; shape.operands.len()], |index| binders.remove(index).1);
        for binding in line.clone().into_inner().skip(1) {
            bind(&shape, &mut slots, &binding)?;
        }
        binders.push((shape, slots));
    }
    Ok(binders)
}

/// Adds one `x, y in e` to the roles of a form's operands.
fn bind(shape: &Shape, slots: &mut [Slot], binding: &Pair<Rule>) -> Result<(), Diagnostic> {
    let [bound, scopes] = operands(binding);
    let mut binders = 0;
    for name in bound.into_inner() {
        let index = shape.position(name.as_str(), span_of(&name))?;
        slots[index] = Slot::Binder;
        binders |= 1u32.checked_shl(index as u32).unwrap_or(0);
    }
    for name in scopes.into_inner() {
        let slot = &mut slots[shape.position(name.as_str(), span_of(&name))?];
        let Slot::Term { binders: earlier } = slot else {
            let hint = tr!("After `in`, name the operands in which it is bound.");
            return Err(Diagnostic::new(span_of(&name), tr!("A name cannot be bound in a binder."), hint));
        };
        *earlier |= binders;
    }
    Ok(())
}

/// Refuses a `binder` line that did not give its form that meaning.
pub fn check_binder(grammar: &Grammar, (shape, slots): &Binder) -> Result<(), Diagnostic> {
    let refuse = |message, hint| Err(Diagnostic::new(shape.span.clone(), message, hint));
    let bound = || slots.iter().zip(shape.holes()).filter(|(slot, _)| **slot == Slot::Binder);
    let made = shape.existing(grammar)?.slots();
    if bound().count() == 0 || !bound().all(|(_, sort)| grammar.is_subsort(sort, SortId::NAME)) {
        return refuse(
            tr!("Only a name can be bound, and in another operand."),
            tr!("Declare its metavariable as in `syntax x ::= name`."),
        );
    }
    if made.len() == slots.len()
        && slots.iter().zip(made).all(|(wanted, made)| *wanted == Slot::PLAIN || wanted == made)
    {
        Ok(())
    } else {
        refuse(
            tr!("This form already binds something else."),
            tr!("Put its `binder` line in the cell that declares the form."),
        )
    }
}

/// Reads `closure clo(x, e, E) stands for fun x -> e`.
pub fn closure(grammar: &Grammar, line: &Pair<Rule>) -> Result<Closure, Diagnostic> {
    let [shape, code] = operands(line).map(|text| Shape::read(&declared(&text), grammar));
    let (form, holes) = (shape.existing(grammar)?, shape.holes());
    let maps: Vec<_> = (0..holes.len()).filter(|index| grammar.is_map(holes[*index])).collect();
    let [environment] = maps[..] else {
        let hint = tr!("Write it as `closure clo(x, e, E) stands for fun x -> e`, where `E` is a map.");
        return Err(Diagnostic::new(shape.span, tr!("A closure holds exactly one environment."), hint));
    };
    let places =
        code.operands.iter().map(|part| shape.position(&part.text, code.span.clone()).map(Term::Unknown));
    let places = places.map(|place| place.map(Some)).collect::<Result<Vec<_>, _>>()?;
    Ok(Closure { form, environment, code: code.pattern(grammar)?.term.filled(&places) })
}

/// The declared forms that a line lists, separated by bars.
pub fn forms_in(grammar: &Grammar, text: &Pair<Rule>) -> Result<Vec<Form>, Diagnostic> {
    let tokens = declared(text);
    let shapes = alternatives(&tokens).into_iter().map(|tokens| Shape::read(tokens, grammar));
    shapes.flat_map(|shape| shape.instances(grammar)).map(|shape| shape.existing(grammar)).collect()
}

pub fn precedence(grammar: &mut Grammar, line: &Pair<Rule>) -> Result<(), Diagnostic> {
    let [associativity, forms] = operands(line);
    let forms = forms_in(grammar, &forms)?;
    let mut placing = line.clone().into_inner().skip(2);
    let is_like = placing.next().is_some_and(|place| place.as_str() == "like");
    let others = placing.next().map(|text| forms_in(grammar, &text)).transpose()?.unwrap_or_default();
    let associativity = match associativity.as_str() {
        "left" => Associativity::Left,
        "right" => Associativity::Right,
        _ => Associativity::None,
    };
    let refuse = |message, hint| Err(Diagnostic::new(span_of(line), message, hint));
    if grammar.precedence.len() > MOST_SORTS * 2 {
        return refuse(
            tr!("There are too many levels of precedence."),
            tr!("Put several forms on one line."),
        );
    }
    let levels = &mut grammar.precedence;
    levels.iter_mut().for_each(|(_, old)| old.retain(|form| !forms.contains(form)));
    let place = levels.iter().position(|(_, old)| old.iter().any(|form| others.contains(form)));
    match (is_like, place) {
        (false, _) => levels.insert(place.unwrap_or(levels.len()), (associativity, forms)),
        (true, Some(level)) if levels[level].0 == associativity => levels[level].1.extend(forms),
        (true, Some(_)) => {
            return refuse(
                tr!("The form after `like` groups in another way."),
                tr!(
                    "Use the same word of `left`, `right` and `none`, or make a level of its own with `below`."
                ),
            );
        }
        (true, None) => {
            return refuse(
                tr!("The form after `like` has no level."),
                tr!("Give it a `precedence` line before this one."),
            );
        }
    }
    Ok(())
}
