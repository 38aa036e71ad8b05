//! The lines that say how a language is to be shown and compared: its closures, its scope and its loops.

use super::{Cell, escaped};
use crate::compile::expand::add_splits;
use crate::load::shape::Shape;
use crate::load::tokens::{alternatives, runs};
use crate::rule::{Definition, Field, Method};
use crate::syntax::{Kind, Role, Signature, SortId};
use crate::term::{Form, Term};
use prose::Message;

const UNALLOCATED: Message = Message("the cell at address * is not allocated");

/// Whether an environment can hold a function with no closure, in rules that never substitute.
pub(super) fn seems_dynamic(definition: &Definition) -> bool {
    let grammar = &definition.grammar;
    let holds_functions = |sort: SortId| match grammar.sort(sort).kind {
        Kind::Map { key, value, listed: false, .. } if grammar.includes(key, SortId::NAME) => {
            grammar.forms(value).iter().any(|(form, _)| form.holds_names() && !form.is_auxiliary())
        }
        _ => false,
    };
    !definition.substitutes()
        && definition.starts.iter().all(|start| start.method != Method::Search)
        && grammar.sort_ids().any(holds_functions)
}

impl Cell<'_> {
    /// Writes these lines for the cell that is `file`. Its scope is left alone if it `has_scope`.
    pub(super) fn traits(&mut self, file: usize, has_scope: bool) {
        let Some(mut whole) = self.completed() else { return };
        if !has_scope && seems_dynamic(&whole) != whole.has_dynamic_scope {
            self.line(format!("scope {}", if whole.has_dynamic_scope { "static" } else { "dynamic" }));
        }
        let has_heap = whole.readings.iter().any(|reading| reading.fields.contains(&Field::Heap));
        if has_heap && whole.grammar.sorts.iter().all(|sort| sort.when_unset.is_none()) {
            self.line(format!("describe unset int as {}", UNALLOCATED.0));
        }
        // A context hands on each of its frames.
        add_splits(&mut whole);
        let loops = handed_on(&whole);
        for signature in whole.grammar.signatures().iter().filter(|found| found.role == Role::Syntax) {
            let (form, names) = (signature.form, self.names(&signature.holes));
            let Some(written) = written(&whole, signature, &names) else { continue };
            if let Some(code) = enclosed(&whole, signature, &names).filter(|_| whole.is_from(file, form)) {
                self.line(format!("closure {written} stands for {code}"));
            }
            let has_keyword =
                !names.is_empty() && form.shape().starts_with(|first: char| first.is_ascii_alphabetic());
            let recurs = form.is_function() || has_keyword && loops.contains(&form);
            if recurs && !form.is_auxiliary() && !whole.display.named_forms.contains(&form) {
                self.line(format!("show {written} by name"));
            }
        }
    }
}

/// A form with these operands, unless a line that held it would be read as another.
fn written(whole: &Definition, signature: &Signature, names: &[String]) -> Option<String> {
    let text = escaped(signature, names);
    let tokens = runs(&text, 0);
    let known = Shape::read(&tokens, &whole.grammar).known(&whole.grammar)?;
    (known.form == signature.form
        && alternatives(&tokens).first().is_some_and(|first| first.len() == tokens.len()))
    .then_some(text)
}

/// The code in a form of one map and either a term or the parts of just one function, as in `clo(x, e, E)`.
/// A form that a `read` line takes apart is a configuration, and not a closure.
fn enclosed(whole: &Definition, signature: &Signature, names: &[String]) -> Option<String> {
    let (grammar, form) = (&whole.grammar, signature.form);
    let is_read = whole.readings.iter().any(|reading| reading.clause.inputs[0].form() == Some(form));
    let parts = signature.holes.iter().zip(names.iter().cloned()).filter(|(hole, _)| !grammar.is_map(**hole));
    let (sorts, parts): (Vec<SortId>, Vec<_>) = parts.unzip();
    if is_read || parts.len() + 1 != names.len() || whole.closures.iter().any(|known| known.form == form) {
        return None;
    }
    let is_function = |found: &&Signature| {
        found.form.is_function()
            && found.holes.len() == sorts.len()
            && sorts.iter().zip(&found.holes).all(|(part, hole)| grammar.is_subsort(*part, *hole))
    };
    match (&parts[..], &grammar.signatures().iter().filter(is_function).collect::<Vec<_>>()[..]) {
        ([code], _) if !grammar.includes(sorts[0], SortId::FRAME) => Some(code.clone()),
        (_, [function]) => written(whole, function, &parts),
        _ => None,
    }
}

/// The forms that some rule takes and passes on whole, as it does a loop.
fn handed_on(whole: &Definition) -> Vec<Form> {
    let mut forms = Vec::new();
    for clause in whole.rules.iter().map(|rule| &rule.clause) {
        for subject in clause.inputs.iter().map(|input| whole.grammar.subject(input, &clause.metavariables)) {
            let mut later = clause.premises.iter().chain(&clause.outputs).flat_map(Term::subterms);
            if !clause.outputs.contains(subject) && later.any(|part| part == subject) {
                forms.extend(subject.form());
            }
        }
    }
    forms
}
