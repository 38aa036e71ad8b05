//! Reads a pattern in the notation that the file has declared.
//!
//! Sorts decide between readings: `k1 + k2` is syntax where an expression is wanted, and
//! arithmetic where an integer is. Each operand is the longest that has the wanted sort.

mod form;
mod operand;

use rustc_hash::FxHashMap;

use super::diagnosis::{self, Expected};
use super::tokens::{Token, extent};
use crate::syntax::{Grammar, Level, Metavariable, Primitive, Role, SortId};
use crate::term::{Args, Name, Term};
use prose::Diagnostic;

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
    /// Whether words are a program's variables, not metavariables, and nothing is computed.
    is_program: bool,
    /// The term that a program's word stands for.
    named: &'a dyn Fn(Name) -> Option<Term>,
    /// What is left of `MOST_WORK`.
    work: usize,
}

/// An ambiguous grammar can take cubic time. This is about a second's worth.
const MOST_WORK: usize = 1_500_000;

/// All the tokens, as a program of this sort. Each `?x` is an unknown, which is added to `unknowns`.
pub fn read_program(
    grammar: &Grammar,
    tokens: &[Token],
    sort: SortId,
    named: &dyn Fn(Name) -> Option<Term>,
    unknowns: &mut Vec<Metavariable>,
) -> Result<Term, Diagnostic> {
    Reader { is_program: true, named, has_hole: false, ..Reader::new(grammar, tokens, unknowns) }.whole(sort)
}

impl<'a> Reader<'a> {
    pub fn new(grammar: &'a Grammar, tokens: &'a [Token], metavariables: &'a mut Vec<Metavariable>) -> Self {
        let has_hole = tokens.windows(2).any(|pair| pair[0].text == "[" && pair[1].text == "]");
        Self {
            grammar,
            tokens,
            metavariables,
            known: FxHashMap::default(),
            furthest: 0,
            has_hole,
            is_program: false,
            named: &|_| None,
            work: MOST_WORK,
        }
    }

    pub fn is_at(&mut self, position: usize, token: &str) -> bool {
        let found = self.tokens.get(position).is_some_and(|found| found.is(token));
        self.furthest = self.furthest.max(position + usize::from(found));
        found
    }

    /// A term of this sort, up to `stop` if that comes.
    pub fn term(&mut self, position: usize, sort: SortId, stop: Option<&'a str>) -> Option<Read> {
        self.operand(position, Wanted { sort, level: Level::LOOSEST, stop })
    }

    /// All the tokens, as one judgement.
    pub fn judgement(&mut self) -> Result<Term, Diagnostic> {
        self.judgement_from(0)
    }

    pub fn judgement_from(&mut self, start: usize) -> Result<Term, Diagnostic> {
        for signature in self.grammar.judgements() {
            match self.pieces_from(0, signature, Args::new(), start, None, false) {
                Some((term, end)) if end == self.tokens.len() => return Ok(term),
                _ => {}
            }
        }
        let diagnostic = self.diagnostic(Expected::Judgement);
        let misfit = self.grammar.judgements().find_map(|signature| {
            let (term, _) = self
                .pieces_from(0, signature, Args::new(), start, None, true)
                .filter(|(_, end)| *end == self.tokens.len())?;
            let operand = term
                .args()
                .iter()
                .zip(&signature.holes)
                .position(|(arg, hole)| !self.grammar.fits(arg, self.metavariables, *hole))?;
            Some(diagnosis::wrong_sort(self.grammar, signature, operand, extent(self.tokens)))
        });
        Err(misfit.unwrap_or(diagnostic))
    }

    /// All the tokens, as one term.
    pub fn whole(&mut self, sort: SortId) -> Result<Term, Diagnostic> {
        let read = self.term(0, sort, None).filter(|(_, end)| *end == self.tokens.len());
        let expected = if self.is_program { Expected::Program(sort) } else { Expected::Pattern };
        read.map(|(term, _)| term).ok_or_else(|| self.diagnostic(expected))
    }

    /// `left = right`, up to a comma or the end. A function's call on the left tells the sort.
    pub fn equation(&mut self, position: usize) -> Option<Read> {
        let (left, middle) = self.term(position, SortId::ANY, Some("="))?;
        let sort = match self.grammar.role(&left) {
            Some(Role::Function(_)) => self.grammar.computed_sort(&left, self.metavariables)?,
            _ => SortId::ANY,
        };
        if !self.is_at(middle, "=") {
            return None;
        }
        let (right, end) = self.term(middle + 1, sort, Some(","))?;
        Some((Term::build(self.grammar.form_of(Role::Primitive(Primitive::Equals)), [left, right]), end))
    }

    /// All the tokens, as side conditions separated by commas.
    pub fn conditions(&mut self) -> Result<Vec<Term>, Diagnostic> {
        let (mut conditions, mut position) = (Vec::new(), 0);
        loop {
            let readings = [self.equation(position), self.term(position, SortId::BOOL, Some(","))];
            let mut whole = readings.into_iter().flatten();
            let Some((condition, end)) =
                whole.find(|(_, end)| *end == self.tokens.len() || self.is_at(*end, ","))
            else {
                return Err(self.diagnostic(Expected::Condition));
            };
            conditions.push(condition);
            if end == self.tokens.len() {
                return Ok(conditions);
            }
            position = end + 1;
        }
    }

    pub fn diagnostic(&self, expected: Expected) -> Diagnostic {
        match self.work {
            0 => Diagnostic::new(
                extent(self.tokens),
                tr!("This is too long, or has too many readings, for its grammar."),
                tr!("Add brackets, or `precedence` lines."),
            ),
            _ => diagnosis::unread(self.grammar, self.tokens, self.furthest, expected),
        }
    }
}
