//! The forms that only a semantics has, found by splitting a stretch at their signs.

use crate::notation::reader::{Reader, Tokens};
use engine::syntax::{Associativity, Kind, Piece, Role, Signature, location};
use engine::term::Args;
use engine::{Form, RelationId, SortId, Term};

/// In place of a sort: the operand must be `[]`.
pub(super) const HOLE: SortId = SortId(usize::MAX);

pub(super) struct Places<'a> {
    relation: Option<RelationId>,
    from_right: bool,
    /// Whether the operands may be computed.
    computes: bool,
    holes: &'a [SortId],
    /// The stretches of the operands so far.
    found: Vec<Tokens>,
}

impl Reader<'_> {
    /// A form that only the semantics has. The loosest is tried first, as it holds the others.
    pub(super) fn auxiliary(&mut self, sort: SortId, tokens: &Tokens) -> Option<Term> {
        let grammar = self.system.grammar();
        let mut forms: Vec<_> = grammar
            .forms(sort)
            .into_iter()
            .filter(|(form, _)| form.is_auxiliary())
            .filter_map(|(form, holes)| Some((grammar.signature(form)?, holes)))
            .collect();
        forms.sort_by_key(|(signature, _)| grammar.level(signature).0);
        let number = self.tokens[tokens.start]
            .text
            .strip_prefix(['ℓ', 'l'])
            .and_then(|digits| digits.trim_start_matches('_').parse().ok());
        if let Some(number) = number.filter(|_| tokens.len() == 1 && grammar.includes(sort, SortId::LOCATION))
        {
            return Some(Term::build(location(), [Term::Int(number)]));
        }
        forms.into_iter().find_map(|(signature, holes)| self.form(signature, holes, tokens.clone(), None))
    }

    /// A form of programs with `[]` for one operand. The others may be values.
    pub(super) fn frame(&mut self, sort: SortId, tokens: &Tokens) -> Option<Term> {
        let grammar = self.system.grammar();
        if !grammar.includes(sort, SortId::FRAME) {
            return None;
        }
        let values = grammar.sorts.iter().find_map(|sort| match sort.kind {
            Kind::Map { value, .. } => Some(value),
            _ => None,
        });
        let forms = grammar
            .signatures()
            .iter()
            .filter(|found| found.role == Role::Syntax && !found.form.is_auxiliary());
        // `fst []` is a form of its own before it is an application.
        let (applications, others): (Vec<_>, Vec<_>) =
            forms.partition(|found| found.tokens().next().is_none());
        for (signature, hole) in others
            .into_iter()
            .chain(applications)
            .flat_map(|found| (0..found.holes.len()).map(move |hole| (found, hole)))
        {
            for others in [None, values] {
                let sort = |(index, declared): (usize, &SortId)| {
                    if index == hole {
                        HOLE
                    } else {
                        others.filter(|_| grammar.is_syntax(*declared)).unwrap_or(*declared)
                    }
                };
                let holes: Vec<_> = signature.holes.iter().enumerate().map(sort).collect();
                if let Some(frame) = self.form(signature, &holes, tokens.clone(), None) {
                    return Some(frame);
                }
            }
        }
        None
    }

    pub fn form(
        &mut self,
        signature: &Signature,
        holes: &[SortId],
        tokens: Tokens,
        relation: Option<RelationId>,
    ) -> Option<Term> {
        let side = self.system.grammar().level(signature).1;
        let mut places = Places {
            relation,
            from_right: side == Associativity::Left,
            computes: false,
            holes,
            found: Vec::new(),
        };
        // Where `a * b * c` groups neither way, it is no term.
        let is_sign = |index: &usize| {
            signature.operator().is_some_and(|sign| sign != "," && self.means(*index, sign, None))
        };
        if relation.is_none()
            && side == Associativity::None
            && self.outside(&tokens).filter(is_sign).nth(1).is_some()
        {
            return None;
        }
        let args = self.pieces(&signature.pieces, tokens.clone(), &mut places).or_else(|| {
            // `<c, s>` may be written `c, s`, and the other way round.
            let last = signature.pieces.iter().rposition(|piece| piece.token.as_deref() == Some(","))? + 1;
            let sign = |token: &str| Piece { token: Some(token.into()), spaced: false };
            let (is_bare, end) = (
                signature.pieces[..last]
                    .iter()
                    .all(|piece| piece.token.as_deref().is_none_or(|token| token == ",")),
                signature
                    .pieces
                    .iter()
                    .position(|piece| piece.token.as_deref().is_some_and(|token| token != ",")),
            );
            let end = end.unwrap_or(signature.pieces.len());
            let bracketed = |[open, close]: [&str; 2]| {
                [&[sign(open)], &signature.pieces[..end], &[sign(close)], &signature.pieces[end..]].concat()
            };
            let mut spellings = [["<", ">"], ["(", ")"]].into_iter().filter(|_| is_bare || end > 2);
            spellings.find_map(|brackets| self.pieces(&bracketed(brackets), tokens.clone(), &mut places))
        })?;
        Some(Term::node(signature.form, args))
    }

    /// An operation or a function's call, whose operands may be computed in their turn.
    pub(super) fn computing_form(
        &mut self,
        signature: &Signature,
        holes: &[SortId],
        tokens: Tokens,
    ) -> Option<Term> {
        let mut places =
            Places { relation: None, from_right: true, computes: true, holes, found: Vec::new() };
        Some(Term::node(signature.form, self.pieces(&signature.pieces, tokens, &mut places)?))
    }

    /// In the closure `(fun x -> x)[y |-> 1]`, the form's brackets are the environment's too.
    fn sharing_brackets(&mut self, sort: SortId, tokens: &Tokens) -> Option<Term> {
        let open = tokens.start.checked_sub(1).filter(|open| self.tokens[*open].is("["))?;
        let is_enclosed = self.system.grammar().is_map(sort) && self.after[open] == tokens.end + 1;
        is_enclosed.then(|| self.term(sort, open..tokens.end + 1)).flatten()
    }

    /// Places every sign, and only then reads the operands, so that an error is blamed on a real operand.
    pub(super) fn pieces(&mut self, pieces: &[Piece], tokens: Tokens, places: &mut Places) -> Option<Args> {
        self.charge(10)?;
        let Some((piece, rest)) = pieces.split_first() else {
            let operand = |(hole, tokens): (&SortId, Tokens)| match *hole {
                HOLE => (tokens.len() == 2
                    && self.tokens[tokens.start].is("[")
                    && self.after[tokens.start] == tokens.end)
                    .then(|| Term::Atom(Form::hole())),
                sort if places.computes => self.computed(sort, tokens),
                sort => self.term(sort, tokens.clone()).or_else(|| self.sharing_brackets(sort, &tokens)),
            };
            return tokens
                .is_empty()
                .then(|| places.holes.iter().zip(places.found.clone()).map(operand).collect())
                .flatten();
        };
        if let Some(sign) = &piece.token {
            let is_there = !tokens.is_empty() && self.means(tokens.start, sign, places.relation);
            let is_hidden = self.system.definition.display.token(sign).is_empty();
            let after = tokens.start + usize::from(is_there)..tokens.end;
            return (is_there || is_hidden).then(|| self.pieces(rest, after, places)).flatten();
        }
        let is_closer = |index: &usize| [")", "]", "}"].contains(&self.tokens[*index].text.as_str());
        let closer = self.outside(&tokens).find(is_closer).unwrap_or(tokens.end);
        let fits = |end: &usize| {
            rest.first()
                .and_then(|next| next.token.as_ref())
                .is_none_or(|sign| *end < tokens.end && self.means(*end, sign, places.relation))
        };
        let mut ends: Vec<_> = if rest.is_empty() {
            vec![tokens.end]
        } else {
            self.outside(&(tokens.start..closer)).chain([closer]).filter(fits).collect()
        };
        self.charge(tokens.len() as u64)?;
        if places.from_right {
            ends.reverse();
        }
        ends.into_iter().find_map(|end| {
            places.found.push(tokens.start..end);
            let args = self.pieces(rest, end..tokens.end, places);
            places.found.pop();
            args
        })
    }
}
