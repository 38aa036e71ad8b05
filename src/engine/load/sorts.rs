//! The declarations of sorts and forms: `syntax`, `values`, `contexts`, `operators`, `binder`,
//! `precedence`.

use pest::iterators::Pair;

use super::shape::Shape;
use super::tokens::{Rule, Token, alternatives, declared, extent, span_of};
use super::{operands, unknown_metavariable};
use crate::engine::syntax::{
    Alternative, Associativity, Grammar, Kind, Pattern, Role, Signature, Sort, SortId,
};
use crate::term::fault::Fault;
use crate::term::{Form, Slot};

/// A `binder` line: a shape, and the role of each of its operands.
pub type Binder = (Shape, Vec<Slot>);

/// A form has a bit for each operand, and compiled rules a byte.
const MOST_OPERANDS: usize = 32;

/// The sort that these metavariables range over, made if none of them is known.
pub fn name_sort(grammar: &mut Grammar, names: &Pair<Rule>) -> SortId {
    let names: Vec<_> =
        declared(names).into_iter().map(|name| name.text).filter(|name| name != ",").collect();
    let sort = names
        .iter()
        .find_map(|name| grammar.sort_named(name))
        .filter(|sort| sort.0 >= SortId::BUILT_IN.len());
    let sort = sort.unwrap_or_else(|| {
        grammar.sorts.push(Sort::default());
        SortId(grammar.sorts.len() - 1)
    });
    let known = &mut grammar.sorts[sort.0].names;
    for name in names {
        if !known.contains(&name) {
            known.push(name);
        }
    }
    sort
}

/// Gives a sort its kind, which shapes need before any is read.
pub fn prepare(grammar: &mut Grammar, line: &Pair<Rule>) {
    let [keyword, names, body] = operands(line);
    let sort = name_sort(grammar, &names);
    match keyword.as_str() {
        "operators" => {
            let tokens = declared(&body).into_iter().map(|token| token.text).filter(|token| token != "|");
            grammar.sorts[sort.0].kind = Kind::Operators(tokens.collect());
        }
        "contexts" => grammar.sorts[sort.0].kind = Kind::Contexts,
        "values" => grammar.sorts[sort.0].is_values = true,
        _ => {}
    }
}

pub fn binder(grammar: &Grammar, line: &Pair<Rule>) -> Result<Binder, Fault> {
    let [form, bound, scopes] = operands(line);
    let shape = Shape::read(&declared(&form), grammar);
    let mut slots = vec![Slot::PLAIN; shape.operands.len()];
    let mut binders = 0;
    for name in bound.into_inner() {
        let index = shape.position(name.as_str(), span_of(&name))?;
        slots[index] = Slot::Binder;
        binders |= 1u32.checked_shl(index as u32).unwrap_or(0);
    }
    for name in scopes.into_inner() {
        slots[shape.position(name.as_str(), span_of(&name))?] = Slot::Term { binders };
    }
    Ok((shape, slots))
}

pub fn fill(grammar: &mut Grammar, line: &Pair<Rule>, binders: &[Binder]) -> Result<(), Fault> {
    let [keyword, names, body] = operands(line);
    let sort = name_sort(grammar, &names);
    let tokens = declared(&body);
    match (keyword.as_str(), tokens.as_slice()) {
        ("operators", _) => {}
        ("contexts", _) => {
            for frame in frames(grammar, sort, &tokens)? {
                let written = &mut grammar.sorts[sort.0].written;
                match written.iter().position(|old| same_hole(old, &frame, sort)) {
                    Some(index) => written[index] = frame,
                    None => written.push(frame),
                }
            }
        }
        (_, [map, from, key, to, value]) if [&map.text, &from.text, &to.text] == ["map", "from", "to"] => {
            let named =
                |token: &Token| grammar.metavariable(&token.text).ok_or_else(|| unknown_metavariable(token));
            grammar.sorts[sort.0].kind = Kind::Map { key: named(key)?, value: named(value)?, unset: None };
        }
        _ => {
            for alternative in alternatives(&tokens) {
                add_alternative(grammar, sort, &Shape::read(alternative, grammar), binders)?;
            }
        }
    }
    Ok(())
}

fn add_alternative(
    grammar: &mut Grammar,
    sort: SortId,
    shape: &Shape,
    binders: &[Binder],
) -> Result<(), Fault> {
    let mut is_new = false;
    for instance in shape.instances(grammar) {
        let alternative = match (instance.lone_sort(), instance.known(grammar)) {
            (Some(included), _) => Alternative::Sort(included),
            (None, Some(known)) => Alternative::Form(known.form, instance.holes()),
            (None, None) => Alternative::Form(new_form(grammar, sort, &instance, binders)?, instance.holes()),
        };
        if !grammar.sort(sort).alternatives.contains(&alternative) {
            grammar.sorts[sort.0].alternatives.push(alternative);
            is_new = true;
        }
    }
    if is_new {
        let pattern = shape.pattern(grammar)?;
        grammar.sorts[sort.0].written.push(pattern);
    }
    Ok(())
}

fn new_form(grammar: &mut Grammar, sort: SortId, shape: &Shape, binders: &[Binder]) -> Result<Form, Fault> {
    let (key, holes) = (shape.key(), shape.holes());
    if holes.len() > MOST_OPERANDS {
        let message = format!("A form has at most {MOST_OPERANDS} operands.");
        return Err(Fault::new(shape.span.clone(), message, "Group some of them in a form of their own."));
    }
    let declared = binders.iter().find(|(binder, _)| binder.key() == key).map(|(_, slots)| slots);
    let slot = |(index, hole): (usize, &SortId)| match declared.map_or(Slot::PLAIN, |slots| slots[index]) {
        Slot::PLAIN
            if *hole == SortId::NAME
                || grammar.sort(*hole).alternatives == [Alternative::Sort(SortId::NAME)] =>
        {
            Slot::Label
        }
        slot => slot,
    };
    let slots: Vec<_> = holes.iter().enumerate().map(slot).collect();
    let form = Form::new(&key, &slots, grammar.twins(&key).count() as u32, !grammar.sort(sort).is_program);
    grammar.declare(Signature {
        form,
        pieces: shape.pieces.clone(),
        holes,
        result: sort,
        role: Role::Syntax,
    });
    Ok(form)
}

fn frames(grammar: &Grammar, sort: SortId, tokens: &[Token]) -> Result<Vec<Pattern>, Fault> {
    let frame = |tokens: &[Token]| {
        let shape = Shape::read(tokens, grammar);
        let holes = shape.holes().iter().filter(|hole| **hole == sort).count();
        if shape.key() != Form::hole().shape() && (holes != 1 || shape.lone_sort().is_some()) {
            let name = &grammar.sort(sort).names[0];
            let hint = format!("Write `[]`, or a form with `{name}` in one place.");
            return Err(Fault::new(extent(tokens), "A context has exactly one hole.", hint));
        }
        shape.pattern(grammar)
    };
    alternatives(tokens).into_iter().map(frame).collect()
}

/// A frame replaces an older one that has its hole in the same place of the same form.
fn same_hole(left: &Pattern, right: &Pattern, sort: SortId) -> bool {
    let hole = |frame: &Pattern| frame.metavariables.iter().position(|operand| operand.sort == sort);
    left.term.form() == right.term.form() && hole(left) == hole(right)
}

pub fn remove_contexts(grammar: &mut Grammar, line: &Pair<Rule>) -> Result<(), Fault> {
    let [names, body] = operands(line);
    let sort = name_sort(grammar, &names);
    for frame in frames(grammar, sort, &declared(&body))? {
        grammar.sorts[sort.0].written.retain(|old| !same_hole(old, &frame, sort));
    }
    Ok(())
}

pub fn precedence(grammar: &mut Grammar, line: &Pair<Rule>) -> Result<(), Fault> {
    let [associativity, forms] = operands(line);
    let read = |text: &Pair<Rule>| -> Result<Vec<Form>, Fault> {
        let tokens = declared(text);
        let shapes = alternatives(&tokens)
            .into_iter()
            .flat_map(|tokens| Shape::read(tokens, grammar).instances(grammar));
        shapes.map(|shape| shape.existing(grammar)).collect()
    };
    let forms = read(&forms)?;
    let tighter = line.clone().into_inner().nth(2).map(|text| read(&text)).transpose()?.unwrap_or_default();
    let associativity = match associativity.as_str() {
        "left" => Associativity::Left,
        "right" => Associativity::Right,
        _ => Associativity::None,
    };
    let levels = &mut grammar.precedence;
    levels.iter_mut().for_each(|(_, old)| old.retain(|form| !forms.contains(form)));
    let place = levels.iter().position(|(_, old)| old.iter().any(|form| tighter.contains(form)));
    levels.insert(place.unwrap_or(levels.len()), (associativity, forms));
    Ok(())
}
