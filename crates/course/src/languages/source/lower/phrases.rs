//! The top level of a cell.

use super::Lowering;
use super::expression::Role;
use super::pattern::{PROJECTIONS, Pattern};
use crate::languages::source::grammar::{Node, Rule};
use crate::languages::source::item::{Dialect, Phrase};
use crate::languages::source::words::title;
use engine::deeply;
use report::Diagnostic;

/// Whether a phrase is a `let` with no `in`.
fn is_definition(phrase: Node) -> bool {
    matches!(phrase.rule(), Rule::lea_definition | Rule::fun_definition)
}

impl Lowering<'_> {
    pub(super) fn phrases(&mut self, roots: &[Node]) -> Result<Vec<Phrase>, Diagnostic> {
        let mut phrases = Vec::new();
        let mut previous = None;
        for &root in roots.iter().filter(|root| root.rule() != Rule::semicolon) {
            if let Some(previous) = previous.replace(root) {
                self.check_apart(previous, root)?;
            }
            if is_definition(root) {
                self.definition(root, &mut phrases)?;
                continue;
            }
            match root.rule() {
                Rule::imp_commands => self.commands(root)?,
                _ => self.expression(root)?,
            };
            self.check_declarations()?;
            phrases.push(self.phrase(None));
        }
        Ok(phrases)
    }

    /// Refuses two phrases with the wrong separator, or none, between them.
    fn check_apart(&self, first: Node, second: Node) -> Result<(), Diagnostic> {
        let between = self.source.token_at(first.span().end);
        let (message, hint) = if is_definition(first) {
            return Ok(());
        } else if between.text == ";" {
            (
                tr!(
                    "{language} has no sequence: `;` joins the commands of IMP.",
                    language = title(self.dialect)
                ),
                tr!("To name a value, write `let x = ... in ...` under `%%lea` or `%%fun`.\n\
                 For commands, begin the cell with `%%imp`."),
            )
        } else if self.dialect == Dialect::Ea && between.text == ";;" {
            (tr!("An EA cell holds one expression."), tr!("Put each expression in a cell of its own."))
        } else if between.text == ";;" || self.source.layout.starts_line(second.span().start) {
            return Ok(());
        } else {
            (
                tr!("A `let` cannot directly follow an expression."),
                tr!("Put an operator before it, or `;;` if it begins a new phrase. As an argument, \
                 it needs brackets."),
            )
        };
        Err(Diagnostic::new(between.span(), message, hint))
    }

    /// Adds the phrases of a `let` with no `in`.
    fn definition(&mut self, definition: Node, phrases: &mut Vec<Phrase>) -> Result<(), Diagnostic> {
        let binding = self.binding(definition)?;
        let indentation = self.source.layout.indentation(definition.span().start);
        self.bound_value(&binding, Role::Defined(indentation))?;
        self.check_not_used_at_once(&binding)?;
        self.define(&binding.pattern, phrases);
        Ok(())
    }

    /// Defines a pattern's names from the value just emitted.
    ///
    /// A pair waits under the last of those names, so that the session gains no other.
    fn define(&mut self, pattern: &Pattern, phrases: &mut Vec<Phrase>) {
        let holder = pattern.last_name();
        phrases.push(self.phrase(holder));
        let (Pattern::Pair(parts, _), Some(holder)) = (pattern, holder) else {
            return;
        };
        for (part, projection) in parts.iter().zip(PROJECTIONS) {
            if part.last_name().is_some() {
                self.name(holder, part.span());
                self.form(projection, part.span());
                deeply(|| self.define(part, phrases));
            }
        }
    }
}
