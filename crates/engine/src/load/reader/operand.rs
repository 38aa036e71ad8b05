//! The search for the longest operand of a wanted sort.

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use super::{Read, Reader, Wanted};
use crate::load::diagnosis::LARGEST_UNARY;
use crate::load::tokens::Token;
use crate::syntax::{Kind, Level, Metavariable, Primitive, Role, Signature, SortId};
use crate::term::{Form, Name, Term, deeply};

impl<'a> Reader<'a> {
    pub(super) fn operand(&mut self, position: usize, wanted: Wanted<'a>) -> Option<Read> {
        if let Some(known) = self.known.get(&(position, wanted)) {
            return known.clone();
        }
        self.known.insert((position, wanted), None);
        self.work = self.work.checked_sub(1)?;
        let mut candidates = deeply(|| self.leading(position, wanted));
        let mut seen: FxHashSet<_> = candidates.iter().map(|(term, end, _)| (*end, term.form())).collect();
        let mut next = 0;
        while let Some((left, end, level)) = candidates.get(next).cloned() {
            self.work = self.work.checked_sub(1)?;
            for longer in deeply(|| self.continued(&left, end, level, wanted)) {
                if seen.insert((longer.1, longer.0.form())) {
                    candidates.push(longer);
                }
            }
            next += 1;
        }
        candidates.retain(|(term, ..)| self.grammar.fits(term, self.metavariables, wanted.sort));
        let is_computed =
            |term: &Term| matches!(self.grammar.role(term), Some(Role::Primitive(_) | Role::PrimitiveSchema));
        let best = candidates
            .into_iter()
            .rev()
            .max_by_key(|(term, end, _)| (*end, is_computed(term) == (wanted.sort == SortId::ANY)));
        let best = best.map(|(term, end, _)| (term, end));
        self.furthest = self.furthest.max(best.as_ref().map_or(0, |(_, end)| *end));
        self.known.insert((position, wanted), best.clone());
        best
    }

    /// The terms that begin at `position` with something other than an operand.
    pub(super) fn leading(&mut self, position: usize, wanted: Wanted<'a>) -> Vec<(Term, usize, Level)> {
        let Some(token) = self.tokens.get(position) else { return Vec::new() };
        let simple = self.simple(position, wanted.sort);
        let mut found = Vec::from_iter(simple.map(|(term, end)| (term, end, Level::ATOM)));
        if self.is_program
            && token.is_word()
            && let Some(term) = (self.named)(Name::new(&token.typed))
        {
            found.insert(0, (term, position + 1, Level::ATOM));
        }
        if token.text == "(" {
            for sort in [wanted.sort, SortId::ANY] {
                let inner = self.term(position + 1, sort, Some(")")).filter(|(_, end)| self.is_at(*end, ")"));
                found.extend(inner.map(|(term, end)| (term, end + 1, Level::ATOM)));
            }
        }
        for signature in self.grammar.signatures() {
            if signature.pieces[0].token.as_ref().is_some_and(|first| token.is(first))
                && self.reads(signature)
            {
                let level = self.grammar.level(signature).0;
                let read = self.form(signature, None, position, wanted.stop);
                found.extend(read.map(|(term, end)| (term, end, level)));
            }
        }
        found
    }

    pub(super) fn reads(&self, signature: &Signature) -> bool {
        match signature.role {
            Role::Judgement(_) => false,
            // Where the syntax has a constant `[]`, that is what the brackets mean.
            Role::Syntax if signature.form == Form::hole() => {
                self.grammar.with_shape(signature.form.shape()).count() == 1
            }
            // Rules may define a substitution of their own, in the same notation.
            Role::Primitive(Primitive::Substitute) if !self.is_program => {
                let mut alike = self
                    .grammar
                    .signatures()
                    .iter()
                    .filter(|other| other.form.shape() == signature.form.shape());
                alike.all(|other| matches!(other.role, Role::Primitive(_)))
            }
            role => role == Role::Syntax || !self.is_program,
        }
    }

    /// A numeral, a truth value, a metavariable or a program's variable.
    pub(super) fn simple(&mut self, position: usize, wanted: SortId) -> Option<Read> {
        let token = self.tokens.get(position)?;
        let digits = self.tokens.get(position + 1).filter(|next| token.text == "-" && !next.spaced);
        if let Some(value) = Some(&digits.unwrap_or(token).text)
            .filter(|text| text.starts_with(|c: char| c.is_ascii_digit()))
            .and_then(|text| text.parse::<IBig>().ok())
        {
            let negative = digits.is_some();
            if let Some(unary) = self.unary(&value, wanted).filter(|_| !negative) {
                return Some((unary, position + 1));
            }
            let value = if negative { -value } else { value };
            return Some((value.into(), position + 1 + usize::from(negative)));
        }
        if let text @ ("tt" | "ff") = token.text.as_str()
            && !self.grammar.is_keyword(text)
        {
            return Some((Term::truth(text == "tt"), position + 1));
        }
        if self.is_program {
            let is_variable =
                token.is_word() && !self.grammar.is_keyword(&token.text) || token.text.starts_with('\'');
            return if token.is_unknown(self.grammar) {
                Some((self.metavariable(token, SortId::ANY), position + 1))
            } else {
                is_variable.then(|| (Name::new(&token.typed).into(), position + 1))
            };
        }
        if self.grammar.with_shape(&token.text).next().is_some() {
            return None;
        }
        let sort =
            self.grammar.metavariable(&token.text).filter(|sort| self.grammar.operators(*sort).is_empty())?;
        Some((self.metavariable(token, sort), position + 1))
    }

    /// A numeral as `S(S(Z))`, in a sort that has only such terms.
    pub(super) fn unary(&self, value: &IBig, sort: SortId) -> Option<Term> {
        let (zero, successor) = self.grammar.unary(sort)?;
        let count = usize::try_from(value).ok().filter(|count| *count <= LARGEST_UNARY)?;
        Some((0..count).fold(Term::Atom(zero), |term, _| Term::build(successor, [term])))
    }

    pub(super) fn metavariable(&mut self, token: &Token, sort: SortId) -> Term {
        // In a rule, `e_1` is `e1`.
        let is_same = |known: &Metavariable| {
            known.text == token.text
                || !self.is_program
                    && known.sort == sort
                    && known.text.replace('_', "") == token.text.replace('_', "")
        };
        let known = self.metavariables.iter().position(|known| is_same(known) && token.text != "?");
        Term::Unknown(known.unwrap_or_else(|| {
            self.metavariables.push(Metavariable { text: token.text.clone(), sort });
            self.metavariables.len() - 1
        }))
    }

    /// The terms that have `left` as their first operand.
    pub(super) fn continued(
        &mut self,
        left: &Term,
        position: usize,
        level: Level,
        wanted: Wanted<'a>,
    ) -> Vec<(Term, usize, Level)> {
        let Some(token) =
            self.tokens.get(position).filter(|token| !wanted.stop.is_some_and(|stop| token.is(stop)))
        else {
            return Vec::new();
        };
        let mut found = Vec::new();
        for signature in self.grammar.signatures().iter().filter(|found| found.starts_with_hole()) {
            if signature
                .pieces
                .get(1)
                .is_none_or(|next| next.token.as_ref().is_some_and(|next| !token.is(next)))
                || !self.reads(signature)
            {
                continue;
            }
            let form_level = self.grammar.level(signature).0;
            let read = match signature.role {
                Role::Primitive(Primitive::Equals) => None,
                Role::SyntaxSchema | Role::PrimitiveSchema => {
                    self.schema(signature, left, position, wanted.stop)
                }
                _ if level < self.grammar.edges(signature).0 => None,
                // In `not x = 1`, `x` alone is not a condition, so `not` takes more than its level says.
                _ if form_level < wanted.level
                    && (signature.role != Role::Syntax
                        || self.grammar.fits(left, self.metavariables, wanted.sort)) =>
                {
                    None
                }
                Role::Primitive(primitive) if !self.suits(primitive, token, left) => None,
                _ => self.form(signature, Some(left), position, wanted.stop),
            };
            found.extend(read.map(|(term, end)| (term, end, form_level)));
        }
        found
    }

    /// Whether `left` is the kind of thing that a primitive works on.
    pub(super) fn suits(&self, primitive: Primitive, sign: &Token, left: &Term) -> bool {
        let kind =
            self.grammar.computed_sort(left, self.metavariables).map(|sort| &self.grammar.sort(sort).kind);
        match primitive {
            Primitive::Update if sign.is(",") => matches!(kind, Some(Kind::Map { listed: true, .. })),
            Primitive::Lookup | Primitive::Update | Primitive::Remove => {
                matches!(kind, Some(Kind::Map { .. }))
            }
            Primitive::Substitute => !matches!(kind, Some(Kind::Map { .. })),
            Primitive::Plug => kind == Some(&Kind::Contexts),
            _ => true,
        }
    }

    /// `left op right`, where `op` ranges over operators.
    pub(super) fn schema(
        &mut self,
        signature: &Signature,
        left: &Term,
        position: usize,
        stop: Option<&'a str>,
    ) -> Option<Read> {
        let token = self.tokens.get(position)?;
        let class = self
            .grammar
            .metavariable(&token.text)
            .filter(|sort| !self.grammar.operators(*sort).is_empty())?;
        let operator = self.metavariable(token, class);
        let (right, end) =
            self.operand(position + 1, Wanted { sort: SortId::ANY, level: Level(600), stop })?;
        let is_scalar = |term: &Term| {
            let scalars = [SortId::INT, SortId::BOOL].map(|sort| self.grammar.heads(sort));
            let sort =
                self.grammar.computed_sort(term, self.metavariables).filter(|sort| *sort != SortId::ANY);
            sort.is_some_and(|sort| {
                self.grammar.heads(sort).iter().all(|head| scalars.iter().any(|heads| heads.contains(head)))
            })
        };
        (signature.role == Role::SyntaxSchema || is_scalar(left) && is_scalar(&right))
            .then(|| (Term::build(signature.form, [left.clone(), operator, right]), end))
    }
}
