//! The declarations of sorts and forms: `syntax`, `values`, `contexts`, `operators`, `binder`,
//! `precedence`.

mod annotations;
mod contexts;

use pest::iterators::Pair;

use super::shape::Shape;
use super::tokens::{Rule, Token, alternatives, declared, span_of};
use super::{operands, sort_of};
use crate::syntax::{Alternative, Grammar, Kind, Role, Signature, Sort, SortId};
use crate::term::{Form, Slot};
pub use annotations::{Binder, binders, check_binder, closure, forms_in, precedence};
pub use contexts::remove_contexts;
use contexts::{frames, same_hole};
use prose::Diagnostic;

/// Comparing sorts takes time that grows quickly with these numbers.
const MOST_SORTS: usize = 60;
const MOST_FORMS: usize = 400;
const MOST_OPERATORS: usize = 40;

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
pub fn prepare(grammar: &mut Grammar, line: &Pair<Rule>) -> Result<(), Diagnostic> {
    let [keyword, names, body] = operands(line);
    check_names(grammar, &names)?;
    let sort = name_sort(grammar, &names);
    let old = grammar.sort(sort);
    let keeps_kind = match (keyword.as_str(), &old.kind) {
        ("operators", Kind::Operators(_)) | ("contexts", Kind::Contexts) => true,
        ("operators" | "contexts", kind) => *kind == Kind::Terms && old.alternatives.is_empty(),
        (_, kind) => !matches!(kind, Kind::Operators(_) | Kind::Contexts),
    };
    if !keeps_kind {
        return Err(taken(grammar, sort, &names));
    }
    if grammar.sorts.len() > MOST_SORTS + SortId::BUILT_IN.len()
        || keyword.as_str() == "operators" && declared(&body).len() > 2 * MOST_OPERATORS
    {
        let message = tr!("A system has at most {MOST_SORTS} sorts, and {MOST_OPERATORS} operators in one.");
        return Err(Diagnostic::new(span_of(&names), message, tr!("Split it into several.")));
    }
    match keyword.as_str() {
        "operators" => {
            let tokens = declared(&body).into_iter().map(|token| token.text).filter(|token| token != "|");
            grammar.sorts[sort.0].kind = Kind::Operators(tokens.collect());
        }
        "contexts" => grammar.sorts[sort.0].kind = Kind::Contexts,
        "values" => grammar.sorts[sort.0].is_values = true,
        _ => {}
    }
    Ok(())
}

/// Refuses metavariables that are keywords, or that range over two sorts.
fn check_names(grammar: &Grammar, names: &Pair<Rule>) -> Result<(), Diagnostic> {
    let mut first = None;
    for name in declared(names).into_iter().filter(Token::is_word) {
        let refuse =
            |message: String| Err(Diagnostic::new(name.span.clone(), message, tr!("Choose another letter.")));
        match grammar.sort_named(&name.text) {
            Some(sort) if sort.0 < SortId::BUILT_IN.len() => {
                return refuse(tr!("`{name}` is a built-in sort.", name = name.text));
            }
            Some(sort) if *first.get_or_insert(sort) != sort => {
                return refuse(tr!("`{name}` already ranges over another sort.", name = name.text));
            }
            None if grammar.is_keyword(&name.text) => {
                return refuse(tr!("`{name}` is a word of the syntax.", name = name.text));
            }
            _ => {}
        }
    }
    Ok(())
}

fn taken(grammar: &Grammar, sort: SortId, names: &Pair<Rule>) -> Diagnostic {
    let (span, names) = (span_of(names), names.as_str());
    let message = match (&grammar.sort(sort).kind, grammar.describe(sort)) {
        (Kind::Map { .. }, _) => tr!("`{names}` already ranges over maps."),
        (Kind::Operators(_), _) => tr!("`{names}` already ranges over operators."),
        (Kind::Contexts, _) => tr!("`{names}` already ranges over contexts."),
        (_, Some(kind)) => tr!("`{names}` already ranges over a sort whose terms are each {kind}."),
        (_, None) => tr!("`{names}` already ranges over terms."),
    };
    let hint = tr!("Choose another letter. A new sort may include this one, as in `syntax r ::= s | error`.");
    Diagnostic::new(span, message, hint)
}

/// The order in which lines are read: names and integers first, then programs, values and contexts.
pub fn priority(grammar: &Grammar, line: &Pair<Rule>) -> usize {
    let [first, second, body] = operands(line);
    let sort = declared(&second)
        .first()
        .and_then(|name| grammar.sort_named(&name.text))
        .map(|sort| grammar.sort(sort));
    match first.as_str() {
        _ if line.as_rule() != Rule::sorts => 3,
        "contexts" => 3,
        _ if SortId::BUILT_IN.contains(&body.as_str().trim()) => 0,
        "values" => 2,
        _ if sort.is_some_and(|sort| sort.is_program) => 1,
        _ => 2,
    }
}

pub fn fill(
    grammar: &mut Grammar,
    line: &Pair<Rule>,
    binders: &[Binder],
    words: &[String],
) -> Result<(), Diagnostic> {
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
        (_, [first, second, key, third, value])
            if [["map", "from", "to"], ["list", "of", ":"]]
                .contains(&[first, second, third].map(|token| token.text.as_str())) =>
        {
            if !grammar.sort(sort).alternatives.is_empty() {
                return Err(taken(grammar, sort, &names));
            }
            let (key, value) = (sort_of(grammar, key)?, sort_of(grammar, value)?);
            grammar.sorts[sort.0].kind = Kind::Map { key, value, unset: None, listed: first.text == "list" };
        }
        (_, []) => {
            let hint = tr!("Write them after `::=`, separated by `|`.");
            return Err(Diagnostic::new(span_of(line), tr!("This sort has no alternative."), hint));
        }
        _ => {
            let old = grammar.sort(sort).alternatives.clone();
            let is_basic = matches!(old[..], [Alternative::Sort(SortId::INT | SortId::NAME | SortId::BOOL)]);
            let alternatives = alternatives(&tokens);
            for alternative in &alternatives {
                let shape = match alternative {
                    [word] if alternatives.len() > 1 && words.contains(&word.text) => Shape::word(word),
                    _ => Shape::read(alternative, grammar),
                };
                let repeats =
                    old.iter().any(|old| Some(old) == shape.lone_sort().map(Alternative::Sort).as_ref());
                if is_basic && !repeats || grammar.is_map(sort) {
                    return Err(taken(grammar, sort, &names));
                }
                add_alternative(grammar, sort, &shape, binders)?;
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
) -> Result<(), Diagnostic> {
    let mut is_new = false;
    for instance in shape.instances(grammar) {
        let alternative = match (instance.lone_sort(), instance.known(grammar)) {
            (Some(included), _) => Alternative::Sort(included),
            (None, Some(known)) => {
                let description =
                    |sort| grammar.sort(sort).description.filter(|_| grammar.sort(sort).is_program);
                if let (Some(_), Some(kind)) = (description(sort), description(known.result))
                    && !grammar.heads(sort).contains(known.form.head())
                {
                    let message = tr!("This clashes with the existing syntax: it is already {kind}.");
                    let hint = tr!("Write the new form with a keyword of its own.");
                    return Err(Diagnostic::new(shape.span.clone(), message, hint));
                }
                Alternative::Form(known.form, instance.holes())
            }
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

fn new_form(
    grammar: &mut Grammar,
    sort: SortId,
    shape: &Shape,
    binders: &[Binder],
) -> Result<Form, Diagnostic> {
    let (key, holes) = (shape.key(), shape.holes());
    shape.check()?;
    if grammar.signatures().len() > MOST_FORMS {
        let message = tr!("A system has at most {MOST_FORMS} forms.");
        return Err(Diagnostic::new(shape.span.clone(), message, tr!("Split it into several.")));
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
    let form =
        Form::new(&key, &slots, grammar.with_shape(&key).count() as u32, !grammar.sort(sort).is_program);
    let pieces = shape.pieces.clone();
    grammar.declare(Signature { form, pieces, holes, result: sort, role: Role::Syntax });
    Ok(form)
}
