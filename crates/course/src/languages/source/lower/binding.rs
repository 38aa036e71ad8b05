//! `let`, `let rec` and functions.

use super::application::is_atom;
use super::expression::{Role, Terms};
use super::pattern::{Pattern, Scopes};
use super::{Lowered, Lowering};
use crate::languages::source::added::ANNOTATED;
use crate::languages::source::grammar::{Node, Rule};
use crate::languages::source::item::{Kind, Level};
use report::{Diagnostic, Message, Span};

const FUNCTION: &str = "fun _ -> _";
const FIX: &str = "fix _ _ -> _";

/// The `fix` that has a `fun`'s parameter.
fn recursive(shape: &str) -> Option<&'static str> {
    [(FUNCTION, FIX), (ANNOTATED[1], ANNOTATED[2])]
        .into_iter()
        .find(|(plain, _)| *plain == shape)
        .map(|(_, fix)| fix)
}

/// The parts of `let rec f x y = e`.
pub struct Binding<'a, 't> {
    at: Span,
    is_recursive: bool,
    pub pattern: Pattern<'a>,
    parameters: Vec<Node<'t>>,
    value: Node<'t>,
}

impl<'a> Lowering<'a> {
    /// The parts of a `let`, with or without `in`.
    pub(super) fn binding<'t>(&self, node: Node<'t>) -> Result<Binding<'a, 't>, Diagnostic> {
        let at = self.source.token_at(node.span().start).span();
        self.check_not_ea(at.clone(), Message("EA has no `let`: it has only numbers, `+`, `-` and `*`."))?;
        let children = node.children();
        let is_recursive = children.first().is_some_and(|first| first.rule() == Rule::recursive);
        let [bound, parameters @ .., value] = &children[usize::from(is_recursive)..] else {
            unreachable!("the grammar reads a `let` with its name and its value")
        };
        let pattern = self.pattern(*bound)?;
        if matches!(pattern, Pattern::Pair(..)) && (is_recursive || !parameters.is_empty()) {
            return Err(Diagnostic::new(
                pattern.span(),
                tr!("A function's name must stand here, not a pair."),
                tr!("Put the name first: `let f (x, y) = ...`."),
            ));
        }
        let (parameters, value) = (parameters.to_vec(), *value);
        Ok(Binding { at, is_recursive, pattern, parameters, value })
    }

    /// Emits `let ... in`, with the rest of the terms as its body.
    pub(super) fn let_in(&mut self, head: Node, terms: &mut Terms) -> Lowered {
        let binding = self.binding(head)?;
        let start = head.span().start;
        self.binder(&binding.pattern, 0);
        self.bound_value(&binding, Role::Bound)?;
        let mut scopes = vec![("let _ = _ in _", start)];
        self.take_apart(&binding.pattern, 0, &mut scopes);
        let end = self.operators(terms, Level::BINDING)?.end;
        self.close(scopes, end);
        Ok(start..end)
    }

    /// Emits what a binding gives its name: a function if it has parameters, a `fix` if recursive.
    pub(super) fn bound_value(&mut self, binding: &Binding, role: Role) -> Lowered {
        let name = binding.pattern.span();
        if binding.is_recursive {
            self.binder(&binding.pattern, 0);
        }
        let scopes = self.parameters(&binding.parameters, None)?;
        let terms = Terms::of(binding.value, role);
        let value = self.nested(binding.at.clone(), |this| this.all_terms(terms))?;
        let annotation = self.type_in(binding.at.start..binding.value.span().start);
        self.annotate(annotation.clone().filter(|_| !scopes.is_empty()), value.clone());
        let types: Vec<_> = annotation
            .filter(|_| scopes.is_empty())
            .into_iter()
            .chain(self.types_of(&binding.pattern))
            .collect();
        self.close(scopes, value.end);
        if !binding.is_recursive {
            self.annotate(types, value.clone());
            return Ok(value);
        }
        let Some(shape) = self.last_shape().and_then(recursive) else {
            return Err(Diagnostic::new(
                value,
                tr!("`let rec` defines a function, and this is not one."),
                tr!("Give it a parameter, as in `let rec f x = ...`, or remove `rec`."),
            ));
        };
        self.items.pop();
        let whole = self.form(shape, name.start..value.end);
        self.annotate(types, whole.clone());
        Ok(whole)
    }

    /// Emits `fun ... ->` or `fix ... ->`, with the rest of the terms as its body.
    pub(super) fn function(&mut self, head: Node, terms: &mut Terms) -> Lowered {
        let mut parameters = head.children();
        let is_recursive = head.rule() == Rule::fun_fix;
        if is_recursive {
            let name = parameters.remove(0);
            self.name(self.text(name), name.span());
        }
        // As in OCaml, a type before `->` is the result's. As in the λ-calculus, one before `.` is the parameter's.
        let arrow = self.source.code[head.span()].trim_end();
        let result = arrow
            .strip_suffix("->")
            .or(arrow.strip_suffix('→'))
            .map(|before| head.span().start + before.len());
        let annotation = self.type_in(head.span().start..result.unwrap_or(head.span().end));
        let mut scopes = self.parameters(&parameters, annotation.clone().filter(|_| result.is_none()))?;
        if let Some(first) = scopes.first_mut() {
            *first = (recursive(first.0).filter(|_| is_recursive).unwrap_or(first.0), head.span().start);
        }
        let body = self.nested(head.span(), |this| this.operators(terms, Level::BINDING))?;
        self.annotate(annotation.filter(|_| result.is_some()), body.clone());
        self.close(scopes, body.end);
        Ok(head.span().start..body.end)
    }

    /// Opens a function for each parameter. `last` is a type that follows the last one, unbracketed.
    fn parameters(&mut self, parameters: &[Node], last: Option<Span>) -> Result<Scopes, Diagnostic> {
        let mut scopes = Scopes::new();
        for (index, &parameter) in parameters.iter().enumerate() {
            let pattern = self.pattern(parameter)?;
            self.binder(&pattern, 0);
            let mut types = self
                .types_of(&pattern)
                .into_iter()
                .chain(last.clone().filter(|_| index + 1 == parameters.len()));
            let shape = types.next().map_or(FUNCTION, |annotation| {
                self.written_type(annotation);
                ANNOTATED[1]
            });
            if let Some(second) = types.next() {
                return Err(Diagnostic::new(
                    second,
                    tr!("This parameter already has a type."),
                    tr!("Keep one."),
                ));
            }
            scopes.push((shape, parameter.span().start));
            self.take_apart(&pattern, 0, &mut scopes);
        }
        Ok(scopes)
    }

    /// Refuses `let f x = x + 1 f 2`, which would define `f` with the `f` before it as an argument.
    pub(super) fn check_not_used_at_once(&self, definition: &Binding) -> Result<(), Diagnostic> {
        let terms = definition.value.children();
        let name = &self.source.code[definition.pattern.span()];
        let is_function = !definition.parameters.is_empty()
            || terms.first().is_some_and(|first| first.rule() == Rule::fun_function);
        let is_rebound = |term: &Node| {
            !is_atom(term.rule()) && term.children().iter().any(|&bound| self.text(bound) == name)
        };
        if !is_function
            || definition.is_recursive
            || definition.parameters.iter().any(|&parameter| self.text(parameter) == name)
            || terms.iter().any(is_rebound)
        {
            return Ok(());
        }
        let is_use = |pair: &&[Node]| is_atom(pair[0].rule()) && self.text(pair[1]) == name;
        let Some(pair) = terms.windows(2).find(is_use) else {
            return Ok(());
        };
        Err(Diagnostic::new(
            pair[1].span(),
            tr!("An `in` seems to be missing: this uses the function inside its own definition."),
            tr!("Write `in` before it. For recursion write `let rec`; for an earlier function of \
             the same name, put the name in brackets."),
        ))
    }

    /// Refuses OCaml's `let x = 1 and y = 2`, which would read as a conjunction.
    pub(super) fn check_not_a_second_binding(&self, and: Node, terms: &Terms) -> Result<(), Diagnostic> {
        if terms.role == Role::Other || !self.text(and).eq_ignore_ascii_case("and") {
            return Ok(());
        }
        let rest = terms.rest();
        let atoms = rest.iter().take_while(|term| is_atom(term.rule())).count();
        let Some(equals) = rest.get(atoms).filter(|&&next| self.text(next) == "=") else {
            return Ok(());
        };
        let name = rest[0];
        let is_new = self.source.words.get(self.text(name)) == Some(&name.span().start);
        let is_binding = match self.items.last().map(|left| &left.kind) {
            _ if name.rule() != Rule::fun_name => false,
            Some(Kind::Form(shape)) if shape.contains(['<', '>', '=', '&']) || shape == "not _" => {
                is_new && atoms > 1
            }
            Some(Kind::Int(_)) => true,
            _ => is_new || atoms > 1,
        };
        if !is_binding {
            return Ok(());
        }
        let second = self.source.quote(name.span().start..equals.span().end);
        Err(Diagnostic::new(
            and.span(),
            tr!("This `and` can be read in two ways: as a second definition, which FUN does not \
             have, or as a conjunction."),
            tr!("For a second definition, write `in let {second} ...`.\n\
                 For a conjunction, write `&& {second} ...`."),
        ))
    }
}
