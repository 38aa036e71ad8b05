//! Which operands are printed in brackets.

use super::Printer;
use crate::engine::syntax::{Level, Primitive, Role, Signature};
use crate::term::Term;

impl<'a> Printer<'a> {
    /// The form whose precedence a term has: for `a op a`, that of its first operator.
    fn precedence_of(&self, term: &Term) -> Option<&'a Signature> {
        let signature = self.grammar.signature(term.form()?)?;
        let first_operator = || {
            let class = self.grammar.computed_sort(term.args().get(1)?, self.metavariables)?;
            self.grammar.operator(signature.role, self.grammar.operators(class).first()?)
        };
        Some(first_operator().unwrap_or(signature))
    }

    pub(super) fn needs_brackets(&self, parent: &Signature, piece: usize, operand: &Term) -> bool {
        let (is_first, is_last) = (piece == 0, piece + 1 == parent.pieces.len());
        let is_negative =
            matches!(operand, Term::Int(..0)) || matches!(operand, Term::Big(big) if big.value < 0.into());
        if is_negative {
            let is_operation = match parent.role {
                Role::Syntax => {
                    !parent.form.is_auxiliary() && !parent.form.holds_names() && parent.pieces.len() <= 3
                }
                Role::Primitive(primitive) => matches!(primitive, Primitive::Arithmetic(_)),
                _ => false,
            };
            return is_operation && (is_last || parent.pieces.len() == 2);
        }
        let Some(inner) = self.precedence_of(operand) else { return false };
        let (level, own) = (self.grammar.level(inner).0, self.grammar.level(parent).0);
        let (left, right) = self.grammar.edges(parent);
        let runs_on = !inner.starts_with_hole()
            && inner.ends_with_hole()
            && inner.holes.len() > 1
            && inner.role == Role::Syntax;
        let in_program = parent.role == Role::Syntax && !parent.form.is_auxiliary();
        // Where syntax is set apart from arithmetic, `(1 ⊕ 2) ⊕ 3` must not read as a sum of three.
        let shows_grouping = self.display.is_some_and(|display| display.underlines_constants);
        match parent.role {
            Role::SyntaxSchema | Role::PrimitiveSchema => {
                level < Level::FUNCTION && !inner.form.is_auxiliary() && inner.starts_with_hole()
            }
            Role::Primitive(Primitive::Substitute) if !is_first => runs_on || inner.operator() == Some("/"),
            // A form that runs on to the right is bracketed before an operator, whatever the levels say.
            _ if is_first => level < left || in_program && (runs_on || shows_grouping && level == own),
            _ if is_last => level < right,
            _ if in_program && own == Level::ATOM => {
                runs_on && parent.pieces[piece + 1..].iter().any(|later| later.token.is_none())
            }
            _ => in_program && (level < own || inner.form == parent.form),
        }
    }
}
