//! The frames of a sort of contexts.

use pest::iterators::Pair;

use super::name_sort;
use crate::load::operands;
use crate::load::shape::Shape;
use crate::load::tokens::{Rule, Token, alternatives, declared, extent};
use crate::syntax::{Grammar, Kind, Pattern, SortId};
use crate::term::{Form, Term};
use prose::Diagnostic;

pub(super) fn frames(grammar: &Grammar, sort: SortId, tokens: &[Token]) -> Result<Vec<Pattern>, Diagnostic> {
    let frame = |tokens: &[Token]| {
        let shape = Shape::read(tokens, grammar);
        let holes = shape.holes().iter().filter(|hole| **hole == sort).count();
        if shape.key() == Form::hole().shape() {
            return Ok(Pattern { term: Term::Atom(Form::hole()), metavariables: Vec::new() });
        }
        if holes != 1 || shape.lone_sort().is_some() {
            let name = grammar.letter(sort);
            let hint = tr!("Write `[]`, or a form with `{name}` in one place.");
            return Err(Diagnostic::new(extent(tokens), tr!("A context has exactly one hole."), hint));
        }
        shape.pattern(grammar)
    };
    if grammar.sort(sort).kind != Kind::Contexts {
        let hint = tr!("Name a sort that a `contexts` line declares.");
        return Err(Diagnostic::new(extent(tokens), tr!("This is not a sort of contexts."), hint));
    }
    alternatives(tokens).into_iter().map(frame).collect()
}

/// A frame replaces an older one that has its hole in the same place of the same form.
pub(super) fn same_hole(left: &Pattern, right: &Pattern, sort: SortId) -> bool {
    let hole = |frame: &Pattern| frame.metavariables.iter().position(|operand| operand.sort == sort);
    left.term.form() == right.term.form() && hole(left) == hole(right)
}

pub fn remove_contexts(grammar: &mut Grammar, line: &Pair<Rule>) -> Result<(), Diagnostic> {
    let [names, body] = operands(line);
    let sort = name_sort(grammar, &names);
    for frame in frames(grammar, sort, &declared(&body))? {
        grammar.sorts[sort.0].written.retain(|old| !same_hole(old, &frame, sort));
    }
    Ok(())
}
