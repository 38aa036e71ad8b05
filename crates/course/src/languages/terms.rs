//! From what was read to a term of a rule system: forms are looked up, and sorts are checked.

use super::Language;
use super::source::item::{Item, Kind};
use engine::print::Printer;
use engine::syntax::Signature;
use engine::term::Slot;
use engine::term::binding::tighten;
use engine::{Form, Name, SortId, System, Term};
use report::{Cause, Diagnostic, Message, Span};

/// A program, and where each of its forms first appears.
#[derive(Clone)]
pub struct Built {
    pub term: Term,
    pub forms: Vec<(Form, Span)>,
    pub span: Span,
}

/// Builds a tree. A name that `named` knows stands for its definition wherever that has the right sort.
pub fn build(
    system: &System,
    tree: &[Item],
    named: &dyn Fn(Name) -> Option<Term>,
) -> Result<Built, Diagnostic> {
    let mut builder = Builder { system, named, forms: Vec::new() };
    let mut stack: Vec<(Term, Span)> = Vec::new();
    for item in tree {
        let term = match &item.kind {
            Kind::Int(value) => value.clone().into(),
            Kind::Name(text) => Name::new(text).into(),
            Kind::Form(shape) => {
                let arity = shape.split(' ').filter(|piece| *piece == "_").count();
                let operands = stack.split_off(stack.len().saturating_sub(arity));
                builder.form(shape, &operands, &item.span)?
            }
        };
        stack.push((term, item.span.clone()));
    }
    let (root, span) = stack.pop().expect("a tree has a root");
    let term = builder.expand(&root, SortId::ANY, &span).unwrap_or(root);
    Ok(Built { term: tighten(&term), forms: builder.forms, span })
}

struct Builder<'a> {
    system: &'a System,
    named: &'a dyn Fn(Name) -> Option<Term>,
    forms: Vec<(Form, Span)>,
}

impl Builder<'_> {
    fn note(&mut self, form: Form, span: &Span) {
        if self.forms.iter().all(|(known, _)| *known != form) {
            self.forms.push((form, span.clone()));
        }
    }

    fn definition(&self, term: &Term, sort: SortId) -> Option<Term> {
        (self.named)(term.as_name()?).filter(|body| self.system.has_sort(body, sort))
    }

    fn expand(&mut self, term: &Term, sort: SortId, span: &Span) -> Option<Term> {
        let body = self.definition(term, sort)?;
        // A definition may double at each use, so only so much of it is looked at here.
        body.subterms().take(100_000).filter_map(Term::form).for_each(|form| self.note(form, span));
        Some(body)
    }

    fn form(&mut self, shape: &str, operands: &[(Term, Span)], span: &Span) -> Result<Term, Diagnostic> {
        let system = self.system;
        let accepted = |signature: &Signature| {
            let fits = |(hole, (term, _)): &(&SortId, &(Term, Span))| {
                let is_type_variable = term.as_name().is_some_and(Name::is_type_variable);
                let has_sort = if is_type_variable {
                    !system.grammar().is_syntax(**hole)
                } else {
                    system.has_sort(term, **hole)
                };
                has_sort || self.definition(term, **hole).is_some()
            };
            signature.holes.iter().zip(operands).take_while(fits).count()
        };
        // A program may hold a type, whose forms are the rules' own.
        let Some(signature) = system
            .grammar()
            .with_shape(shape)
            .min_by_key(|found| (operands.len() - accepted(found), found.form.is_auxiliary()))
        else {
            return Err(Diagnostic::new(
                span.clone(),
                tr!("These rules have no such construct."),
                if shape.contains(['[', '(']) && system.grammar().is_keyword(":=") {
                    tr!("Run this cell as `%%heap`.")
                } else {
                    tr!("`%rules` shows the syntax that they cover.")
                },
            ));
        };
        if let Some((term, span)) = operands.get(accepted(signature)) {
            return Err(wrong_sort(system, term, signature.holes[accepted(signature)], span));
        }
        self.note(signature.form, span);
        let places = operands.iter().zip(&signature.holes).zip(signature.form.slots());
        let args = places.map(|(((term, span), hole), slot)| match slot {
            Slot::Term { .. } => self.expand(term, *hole, span).unwrap_or_else(|| term.clone()),
            Slot::Binder | Slot::Label => term.clone(),
        });
        Ok(Term::build(signature.form, args))
    }
}

/// What a term is, in words: "a condition".
pub fn describe(system: &System, term: &Term) -> Message {
    let grammar = system.grammar();
    let sort = grammar.sort_ids().find(|sort| grammar.sort(*sort).is_program && system.has_sort(term, *sort));
    sort.and_then(|sort| grammar.describe(sort)).unwrap_or(Message("a term"))
}

fn wrong_sort(system: &System, term: &Term, wanted: SortId, span: &Span) -> Diagnostic {
    let grammar = system.grammar();
    let text = Printer::ascii(system).within(40).line(term, SortId::ANY).text();
    let (found, takes_truths) = (describe(system, term), system.has_sort(&Term::truth(true), wanted));
    let is_arithmetic = |sort: SortId| system.holds_integers(sort) && system.has_sort(term, sort);
    let mut cause = Cause::Other;
    let hint = if system.holds_integers(wanted) {
        tr!(
            "Write an integer, a variable or a calculation here. To turn a condition into a number, use `if`."
        )
    } else if takes_truths
        && grammar.sort_ids().any(|sort| grammar.sort(sort).is_program && is_arithmetic(sort))
    {
        tr!("Compare it with something, as in `{text} <> 0`.")
    } else if takes_truths {
        tr!("Write a comparison here, such as `x = 0`.")
    } else if let Some(name) = term.as_name() {
        cause = Cause::Undefined(name.text());
        tr!(
            "No program is named `{name}`. Name one with `%%imp define {name}`, or run that cell again after a restart. To assign to it, write `{name} := 1`."
        )
    } else {
        tr!("To keep a value, assign it: `x := {text}`.")
    };
    let message = match grammar.describe(wanted) {
        Some(needed) => tr!("`{text}` is {found}, but {needed} is needed here."),
        None => tr!("`{text}` is {found}, but something else is needed here."),
    };
    Diagnostic::new(span.clone(), message, hint).because(cause)
}

/// A term in ASCII that parses back, if it has no more than `room` characters.
pub fn source_text(language: Language, system: &System, term: &Term, room: usize) -> Option<String> {
    let text = Printer::ascii(system).within(room).at_any_depth().whole(term)?;
    let first_test = std::iter::successors(Some(term), |term| term.args().first())
        .find(|part| part.form().is_some_and(|form| form.shape() == "_ = _"));
    let leads = first_test
        .and_then(|test| test.args()[0].as_name())
        .is_some_and(|name| text.trim_start_matches('(').starts_with(&format!("{name} = ")));
    // At the head of an IMP cell, `x = 3` would be read as an assignment.
    Some(if language.is_imperative() && leads { text.replacen(" = ", " == ", 1) } else { text })
}
