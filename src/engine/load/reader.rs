//! Reads a pattern in the notation that the file has declared.
//!
//! Sorts decide between readings: `k1 + k2` is syntax where an expression is wanted, and
//! arithmetic where an integer is. Each operand is the longest that has the wanted sort.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::tokens::{Token, extent};
use super::unknown_metavariable;
use crate::engine::syntax::{
    Grammar, Kind, Level, Metavariable, Primitive, Role, Signature, SortId, is_frame,
};
use crate::term::fault::Fault;
use crate::term::{Args, Form, Term, deeply};

/// A term, and the position of the token after it.
pub type Read = (Term, usize);

/// What an operand must be, and the token of the enclosing form that ends it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Wanted<'a> {
    sort: SortId,
    level: Level,
    stop: Option<&'a str>,
}

pub struct Reader<'a> {
    grammar: &'a Grammar,
    tokens: &'a [Token],
    metavariables: &'a mut Vec<Metavariable>,
    known: FxHashMap<(usize, Wanted<'a>), Option<Read>>,
    furthest: usize,
    has_hole: bool,
}

impl<'a> Reader<'a> {
    pub fn new(grammar: &'a Grammar, tokens: &'a [Token], metavariables: &'a mut Vec<Metavariable>) -> Self {
        let has_hole = tokens.windows(2).any(|pair| pair[0].text == "[" && pair[1].text == "]");
        Self { grammar, tokens, metavariables, known: FxHashMap::default(), furthest: 0, has_hole }
    }

    pub fn is_at(&mut self, position: usize, token: &str) -> bool {
        let found = self.tokens.get(position).is_some_and(|found| found.text == token);
        self.furthest = self.furthest.max(position + usize::from(found));
        found
    }

    /// A term of this sort, up to `stop` if that comes.
    pub fn term(&mut self, position: usize, sort: SortId, stop: Option<&'a str>) -> Option<Read> {
        self.operand(position, Wanted { sort, level: Level::LOOSEST, stop })
    }

    /// All the tokens, as one judgement.
    pub fn judgement(&mut self) -> Result<Term, Fault> {
        let judgements =
            self.grammar.signatures().iter().filter(|found| matches!(found.role, Role::Judgement(_)));
        for signature in judgements {
            match self.rest(signature, Args::new(), 0, None, false) {
                Some((term, end)) if end == self.tokens.len() => return Ok(term),
                _ => {}
            }
        }
        Err(self.fault("a judgement that this system declares"))
    }

    /// All the tokens, as one term.
    pub fn whole(&mut self, sort: SortId) -> Result<Term, Fault> {
        let read = self.term(0, sort, None).filter(|(_, end)| *end == self.tokens.len());
        read.map(|(term, _)| term).ok_or_else(|| self.fault("a term of this system"))
    }

    /// `left = right`, up to a comma or the end. A function's call on the left tells the sort.
    pub fn equation(&mut self, position: usize) -> Option<Read> {
        let (left, middle) = self.term(position, SortId::ANY, Some("="))?;
        let sort = match self.grammar.role(&left) {
            Some(Role::Function(_)) => self.grammar.computed_sort(&left, self.metavariables)?,
            _ => SortId::ANY,
        };
        self.is_at(middle, "=").then_some(())?;
        let (right, end) = self.term(middle + 1, sort, Some(","))?;
        Some((Term::build(self.grammar.form_of(Role::Primitive(Primitive::Equals)), [left, right]), end))
    }

    /// All the tokens, as side conditions apart by commas.
    pub fn conditions(&mut self) -> Result<Vec<Term>, Fault> {
        let (mut conditions, mut position) = (Vec::new(), 0);
        loop {
            let readings = [self.equation(position), self.term(position, SortId::BOOL, Some(","))];
            let mut whole = readings.into_iter().flatten();
            let Some((condition, end)) =
                whole.find(|(_, end)| *end == self.tokens.len() || self.is_at(*end, ","))
            else {
                return Err(self.fault("a side condition, such as `k = k1 + k2` or `k <> 0`"));
            };
            conditions.push(condition);
            if end == self.tokens.len() {
                return Ok(conditions);
            }
            position = end + 1;
        }
    }

    pub fn fault(&self, expected: &str) -> Fault {
        let is_known = |token: &Token| {
            self.grammar.metavariable(&token.text).is_some()
                || token.text.starts_with(|c: char| !c.is_alphabetic())
                || ["tt", "ff", "term", "state", "continuation"].contains(&token.text.as_str())
                || self
                    .grammar
                    .signatures()
                    .iter()
                    .any(|found| found.tokens().any(|other| other == token.text))
        };
        if let Some(token) = self.tokens.iter().find(|token| !is_known(token)) {
            return unknown_metavariable(token);
        }
        let span =
            self.tokens.get(self.furthest).map_or_else(|| extent(self.tokens), |token| token.span.clone());
        let hint = "Check its brackets, and that each metavariable has the sort that its place needs.";
        Fault::new(span, format!("This does not read as {expected}."), hint)
    }

    fn operand(&mut self, position: usize, wanted: Wanted<'a>) -> Option<Read> {
        if let Some(known) = self.known.get(&(position, wanted)) {
            return known.clone();
        }
        self.known.insert((position, wanted), None);
        let mut candidates = deeply(|| self.leading(position, wanted));
        let mut next = 0;
        while let Some((left, end, level)) = candidates.get(next).cloned() {
            for longer in self.continued(&left, end, level, wanted) {
                if candidates.iter().all(|old| old.1 != longer.1 || old.0.form() != longer.0.form()) {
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
    fn leading(&mut self, position: usize, wanted: Wanted<'a>) -> Vec<(Term, usize, Level)> {
        let Some(token) = self.tokens.get(position) else { return Vec::new() };
        let mut found: Vec<_> =
            self.simple(position).map(|(term, end)| (term, end, Level::ATOM)).into_iter().collect();
        if token.text == "(" {
            for sort in [wanted.sort, SortId::ANY] {
                let inner = self.term(position + 1, sort, Some(")")).filter(|(_, end)| self.is_at(*end, ")"));
                found.extend(inner.map(|(term, end)| (term, end + 1, Level::ATOM)));
            }
        }
        for signature in self.grammar.signatures() {
            if signature.pieces[0].token.as_ref() == Some(&token.text)
                && !matches!(signature.role, Role::Judgement(_))
            {
                let level = self.grammar.level(signature).0;
                let read = self.form(signature, None, position, wanted.stop);
                found.extend(read.map(|(term, end)| (term, end, level)));
            }
        }
        found
    }

    /// A numeral, a truth value or a metavariable.
    fn simple(&mut self, position: usize) -> Option<Read> {
        let token = self.tokens.get(position)?;
        let digits = self.tokens.get(position + 1).filter(|next| token.text == "-" && !next.spaced);
        if let Ok(value) = digits.unwrap_or(token).text.parse::<IBig>() {
            let negative = digits.is_some();
            return Some((
                if negative { -value } else { value }.into(),
                position + 1 + usize::from(negative),
            ));
        }
        if let text @ ("tt" | "ff") = token.text.as_str() {
            return Some((Term::truth(text == "tt"), position + 1));
        }
        let sort =
            self.grammar.metavariable(&token.text).filter(|sort| self.grammar.operators(*sort).is_empty())?;
        Some((self.metavariable(token, sort), position + 1))
    }

    fn metavariable(&mut self, token: &Token, sort: SortId) -> Term {
        Term::Unknown(self.metavariables.iter().position(|known| known.text == token.text).unwrap_or_else(
            || {
                self.metavariables.push(Metavariable { text: token.text.clone(), sort });
                self.metavariables.len() - 1
            },
        ))
    }

    /// The terms that have `left` as their first operand.
    fn continued(
        &mut self,
        left: &Term,
        position: usize,
        level: Level,
        wanted: Wanted<'a>,
    ) -> Vec<(Term, usize, Level)> {
        let Some(token) = self.tokens.get(position).filter(|token| Some(token.text.as_str()) != wanted.stop)
        else {
            return Vec::new();
        };
        let mut found = Vec::new();
        for signature in self.grammar.signatures().iter().filter(|found| found.starts_with_hole()) {
            if signature
                .pieces
                .get(1)
                .is_none_or(|next| next.token.as_ref().is_some_and(|next| *next != token.text))
            {
                continue;
            }
            let own = self.grammar.level(signature).0;
            let read = match signature.role {
                Role::Judgement(_) | Role::Primitive(Primitive::Equals) => None,
                Role::SyntaxSchema | Role::PrimitiveSchema => {
                    self.schema(signature, left, position, wanted.stop)
                }
                _ if own < wanted.level || level < self.grammar.edges(signature).0 => None,
                Role::Primitive(primitive) if !self.suits(primitive, left) => None,
                _ => self.form(signature, Some(left), position, wanted.stop),
            };
            found.extend(read.map(|(term, end)| (term, end, own)));
        }
        found
    }

    /// Whether `left` is the kind of thing that a primitive works on.
    fn suits(&self, primitive: Primitive, left: &Term) -> bool {
        let kind =
            self.grammar.computed_sort(left, self.metavariables).map(|sort| &self.grammar.sort(sort).kind);
        match primitive {
            Primitive::Lookup | Primitive::Update | Primitive::Remove => {
                matches!(kind, Some(Kind::Map { .. }))
            }
            Primitive::Plug => kind == Some(&Kind::Contexts),
            _ => true,
        }
    }

    /// `left op right`, where `op` ranges over operators.
    fn schema(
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

    /// A form, or else a frame of it, whose other operands may be of any sort.
    fn form(
        &mut self,
        signature: &'a Signature,
        left: Option<&Term>,
        position: usize,
        stop: Option<&'a str>,
    ) -> Option<Read> {
        let args: Args = left.cloned().into_iter().collect();
        let fits = left.is_none_or(|left| self.grammar.fits(left, self.metavariables, signature.holes[0]));
        let strict = fits.then(|| self.rest(signature, args.clone(), position, stop, false)).flatten();
        strict.or_else(|| {
            (self.has_hole && !signature.form.is_auxiliary()).then_some(())?;
            self.rest(signature, args, position, stop, true).filter(|(term, _)| is_frame(term))
        })
    }

    /// The pieces of a form that come after the operands already read.
    fn rest(
        &mut self,
        signature: &'a Signature,
        mut args: Args,
        mut position: usize,
        stop: Option<&'a str>,
        any: bool,
    ) -> Option<Read> {
        for (index, piece) in signature.pieces.iter().enumerate().skip(args.len()) {
            if let Some(token) = &piece.token {
                self.is_at(position, token).then_some(())?;
                position += 1;
                continue;
            }
            let sort = if any { SortId::ANY } else { signature.holes[args.len()] };
            let wanted = match signature.pieces.get(index + 1).map(|next| next.token.as_deref()) {
                Some(Some(next)) => Wanted { sort, level: Level::LOOSEST, stop: Some(next) },
                Some(None) => Wanted { sort, level: Level::POSTFIX, stop },
                None => Wanted { sort, level: self.grammar.edges(signature).1, stop },
            };
            let (term, end) = self.operand(position, wanted)?;
            if term.form() == Some(Form::hole()) && !any {
                return None;
            }
            args.push(term);
            position = end;
        }
        Some((Term::node(signature.form, args), position))
    }
}
