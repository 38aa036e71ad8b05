//! Which operands are printed in brackets.

use super::Printer;
use crate::syntax::{Level, Primitive, Role, Signature, SortId};
use crate::term::Term;

/// The word of a form such as `succ t`.
fn keyword(signature: &Signature) -> Option<&str> {
    let [word, operand] = &signature.pieces[..] else { return None };
    let is_prefix = signature.role == Role::Syntax && operand.token.is_none();
    word.token.as_deref().filter(|word| is_prefix && word.starts_with(char::is_alphabetic))
}

impl<'a> Printer<'a> {
    /// The form whose precedence a term has: for `a op a`, that of its first operator.
    fn precedence_of(&self, term: &Term) -> Option<&'a Signature> {
        let signature = self.grammar.signature_of(term)?;
        let first_operator = || {
            let class = self.grammar.computed_sort(term.args().get(1)?, self.metavariables)?;
            self.grammar.operator(signature.role, self.grammar.operators(class).first()?)
        };
        Some(first_operator().unwrap_or(signature))
    }

    pub(super) fn needs_brackets(&self, parent: &Signature, piece: usize, operand: &Term) -> bool {
        let (is_first, is_last) = (piece == 0, piece + 1 == parent.pieces.len());
        let is_operand = |piece: usize| parent.pieces.get(piece).is_some_and(|piece| piece.token.is_none());
        // In `Cons a l`, only the form of each operand tells where it ends.
        let is_listed = parent.role == Role::Syntax
            && !parent.starts_with_hole()
            && parent.tokens().count() == 1
            && (is_operand(piece + 1) || is_operand(piece - 1));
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
            return is_listed || is_operation && (is_last || parent.pieces.len() == 2);
        }
        // `0.1` would be a decimal.
        if let (true, Term::Int(_) | Term::Big(_)) = (is_first, operand) {
            return parent
                .pieces
                .get(1)
                .is_some_and(|next| next.token.as_deref() == Some(".") && parent.holes.len() == 1);
        }
        // A context that is written out, as in `(x : int)(x)`.
        if let (Term::Map(map), Role::Primitive(Primitive::Lookup)) = (operand, parent.role) {
            return is_first && !map.is_empty() && self.grammar.is_listed(SortId::ANY);
        }
        let Some(inner) = self.precedence_of(operand) else { return false };
        let (level, outer) = (self.grammar.level(inner).0, self.grammar.level(parent).0);
        let (left, right) = self.grammar.edges(parent);
        let is_open_ended = inner.pieces[0].token.as_ref().is_some_and(|first| first != "[")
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
            Role::Primitive(Primitive::Substitute) if !is_first && !is_last => {
                is_open_ended || inner.operator() == Some("/")
            }
            _ if is_listed => level < Level::POSTFIX,
            // A form that runs on to the right is bracketed before an operator, whatever the levels say.
            _ if is_first => {
                level < left || in_program && (is_open_ended || shows_grouping && level == outer)
            }
            // `pred succ 0` would read as `pred` with two operands. `not` is read without brackets.
            _ if is_last
                && parent.role == Role::Syntax
                && let Some(words) = keyword(parent).zip(keyword(inner)) =>
            {
                level < right || inner.result == parent.result && words.0 != "not" && words.1 != "not"
            }
            _ if is_last => level < right,
            _ if in_program && outer == Level::ATOM => {
                is_open_ended && parent.pieces[piece + 1..].iter().any(|later| later.token.is_none())
                    || inner.operator() == Some(";") && parent.has_token(",")
            }
            _ => in_program && (level < outer || inner.form == parent.form),
        }
    }
}
