//! The pieces of one form, in their order.

use super::{Read, Reader, Wanted};
use crate::syntax::{Level, Primitive, Role, Signature, SortId, is_frame};
use crate::term::{Args, Form, Term, deeply};

impl<'a> Reader<'a> {
    /// A form, or else a frame of it, whose other operands may be of any sort.
    pub(super) fn form(
        &mut self,
        signature: &'a Signature,
        left: Option<&Term>,
        position: usize,
        stop: Option<&'a str>,
    ) -> Option<Read> {
        let args: Args = left.cloned().into_iter().collect();
        let fits = left.is_none_or(|left| self.grammar.fits(left, self.metavariables, signature.holes[0]));
        let strict = fits
            .then(|| self.pieces_from(args.len(), signature, args.clone(), position, stop, false))
            .flatten();
        if strict.is_some() || !self.has_hole || signature.form.is_auxiliary() {
            return strict;
        }
        self.pieces_from(args.len(), signature, args, position, stop, true).filter(|(term, _)| is_frame(term))
    }

    /// The pieces of a form from number `first` on, after the operands that are already read.
    pub(super) fn pieces_from(
        &mut self,
        first: usize,
        signature: &'a Signature,
        mut args: Args,
        mut position: usize,
        stop: Option<&'a str>,
        any: bool,
    ) -> Option<Read> {
        for (index, piece) in signature.pieces.iter().enumerate().skip(first) {
            if let Some(token) = &piece.token {
                // `s[x |-> 1, y |-> 2]` is one update after the other.
                let closes_update = signature.role == Role::Primitive(Primitive::Update) && token == "]";
                if closes_update && self.is_at(position, ",") {
                    let updated = [Term::node(signature.form, args)].into_iter().collect();
                    return deeply(|| self.pieces_from(2, signature, updated, position + 1, stop, any));
                }
                if !self.is_at(position, token) {
                    return None;
                }
                position += 1;
                continue;
            }
            let sort = if any { SortId::ANY } else { signature.holes[args.len()] };
            let wanted = match signature.pieces.get(index + 1).map(|next| next.token.as_deref()) {
                Some(Some(next)) => Wanted { sort, level: Level::LOOSEST, stop: Some(next) },
                Some(None) => Wanted { sort, level: Level::POSTFIX, stop },
                None => Wanted { sort, level: self.grammar.edges(signature).1, stop },
            };
            let filling =
                (signature.role == Role::Primitive(Primitive::Plug)).then(|| self.filling(position));
            let (term, end) = filling.flatten().or_else(|| self.operand(position, wanted))?;
            if term.form() == Some(Form::hole()) && !any {
                return None;
            }
            args.push(term);
            position = end;
        }
        Some((Term::node(signature.form, args), position))
    }

    /// What fills a context is a program: in `E[n1 + n2]`, nothing is added up.
    fn filling(&mut self, position: usize) -> Option<Read> {
        let grammar = self.grammar;
        let mut sorts = grammar.declared_sorts().filter(|sort| grammar.sort(*sort).is_program);
        sorts.find_map(|sort| self.term(position, sort, Some("]")).filter(|(_, end)| self.is_at(*end, "]")))
    }
}
