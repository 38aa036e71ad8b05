//! Side conditions and calls of functions, with their values written in: `3 = 1 + 2`.

use std::cmp::Reverse;

use crate::notation::reader::{Reader, Tokens};
use engine::run::Goal;
use engine::run::solve::Mismatch;
use engine::syntax::{Comparison, Kind, Primitive, Role, Signature};
use engine::{SortId, Term, deeply};

const MOST_CHOICES: usize = 400;

/// A function's call, with its operands computed.
pub struct Call {
    pub goal: Goal,
    /// The term that it is said to equal, which may hold unknowns, and that term's sort.
    pub result: Option<(Term, SortId)>,
}

impl Reader<'_> {
    /// A stretch as side conditions separated by commas. They are patterns over the reader's operands.
    pub fn conditions(&mut self, tokens: Tokens) -> Option<Vec<Term>> {
        self.comma_separated(&tokens).into_iter().map(|part| self.condition(part)).collect()
    }

    fn condition(&mut self, tokens: Tokens) -> Option<Term> {
        let grammar = self.system.grammar();
        let equals = grammar.signature(grammar.form_of(Role::Primitive(Primitive::Equals)))?;
        let is_bracketed = self.tokens.get(tokens.start)?.is("(") && self.closes(tokens.start, &tokens);
        self.applied(equals, SortId::BOOL, &tokens)
            .or_else(|| is_bracketed.then(|| self.condition(tokens.start + 1..tokens.end - 1)).flatten())
            .or_else(|| self.computation(SortId::BOOL, &tokens))
    }

    /// A stretch as `f(a)` or `f(a) = r`, for a function that equations define.
    pub fn call(&mut self, tokens: Tokens) -> Option<Call> {
        let signs = self.outside(&tokens).filter(|index| self.tokens[*index].is("="));
        let ends: Vec<_> = signs.chain([tokens.end]).collect();
        let (relation, call, result) = self.system.grammar().signatures().iter().find_map(|signature| {
            let Role::Function(relation) = signature.role else { return None };
            ends.iter().find_map(|end| {
                let call = self.computing_form(signature, &signature.holes, tokens.start..*end)?;
                let result = if *end == tokens.end {
                    None
                } else {
                    Some((self.term(signature.result, end + 1..tokens.end)?, signature.result))
                };
                Some((relation, call, result))
            })
        })?;
        let inputs =
            call.args().iter().map(|operand| self.operands.value(self.system, self.notation.budget, operand));
        match inputs.collect() {
            Ok(inputs) => Some(Call { goal: Goal { relation, inputs }, result }),
            Err(Mismatch::Stopped(stop)) => {
                self.stop = Some(stop);
                None
            }
            Err(_) => {
                let hint = tr!("Ask for each operand alone, to see which.");
                self.reject(&tokens, tr!("An operand of this call has no value."), hint)
            }
        }
    }

    /// A term with no hole, or something that computes one.
    pub(super) fn computed(&mut self, sort: SortId, tokens: Tokens) -> Option<Term> {
        if let Some(known) = self.computations.get(&(sort, tokens.clone())) {
            return known.clone();
        }
        self.computations.insert((sort, tokens.clone()), None);
        let read = match self.term(sort, tokens.clone()) {
            Some(term) => (!term.is_open()).then(|| self.operands.stand_in(term, sort)),
            None => deeply(|| self.computation(sort, &tokens)),
        };
        self.computations.insert((sort, tokens), read.clone());
        read
    }

    fn computation(&mut self, sort: SortId, tokens: &Tokens) -> Option<Term> {
        if self.tokens[tokens.clone()].first()?.is("(") && self.closes(tokens.start, tokens) {
            return self.computed(sort, tokens.start + 1..tokens.end - 1);
        }
        let grammar = self.system.grammar();
        let computes = |found: &&Signature| match found.role {
            Role::Primitive(primitive) => primitive != Primitive::Equals,
            role => matches!(role, Role::Function(_)),
        };
        let mut signatures: Vec<_> = grammar.signatures().iter().filter(computes).collect();
        self.charge((signatures.len() * tokens.len()) as u64)?;
        // The loosest holds the others, and of `*` and `/`, the last.
        signatures.sort_by_cached_key(|found| {
            let is_its_sign =
                |index: &usize| found.operator().is_some_and(|sign| self.tokens[*index].is(sign));
            (grammar.level(found).0, Reverse(self.outside(tokens).filter(is_its_sign).last()))
        });
        signatures.into_iter().find_map(|signature| self.applied(signature, sort, tokens))
    }

    fn has_first_word(&self, signature: &Signature, tokens: &Tokens) -> bool {
        signature
            .tokens()
            .next()
            .is_some_and(|word| self.outside(tokens).any(|index| self.tokens[index].is(word)))
    }

    /// A stretch as this operation, where it gives a term of this sort.
    fn applied(&mut self, signature: &Signature, sort: SortId, tokens: &Tokens) -> Option<Term> {
        let grammar = self.system.grammar();
        // A map of values may hold an integer. Taken as a name, though, `int` would be no type.
        let is_scalar = [SortId::INT, SortId::BOOL].contains(&sort);
        let overlaps = |other: SortId| {
            other == SortId::ANY
                || grammar.is_subsort(other, sort)
                || is_scalar && grammar.is_subsort(sort, other)
        };
        let sorts = || grammar.declared_sorts().filter(|sort| grammar.operators(*sort).is_empty());
        let choices: Vec<Vec<SortId>> = match signature.role {
            _ if !overlaps(signature.result) => Vec::new(),
            // Programs come last, so that `1 + 2` is a sum, and `G(x)` no application.
            Role::Primitive(Primitive::Equals | Primitive::Compare(Comparison::Different)) => {
                let (programs, others): (Vec<_>, Vec<_>) =
                    sorts().partition(|sort| grammar.sort(*sort).is_program);
                [SortId::INT, SortId::BOOL]
                    .into_iter()
                    .chain(others)
                    .chain(programs)
                    .map(|sort| vec![sort; 2])
                    .collect()
            }
            Role::Primitive(Primitive::Lookup) => sorts()
                .filter_map(|map| match grammar.sort(map).kind {
                    Kind::Map { key, value, .. } if overlaps(value) => Some(vec![map, key]),
                    _ => None,
                })
                .collect(),
            Role::Primitive(Primitive::InDomain(_)) => sorts()
                .filter_map(|map| match grammar.sort(map).kind {
                    Kind::Map { key, .. } => Some(vec![key, map]),
                    _ => None,
                })
                .collect(),
            Role::Primitive(Primitive::IsFree(_)) => sorts().map(|sort| vec![SortId::NAME, sort]).collect(),
            Role::Primitive(Primitive::Update) => match grammar.sort(sort).kind {
                Kind::Map { key, value, .. } => vec![vec![sort, key, value]],
                _ => Vec::new(),
            },
            Role::Primitive(Primitive::Substitute) if grammar.is_syntax(sort) => {
                vec![
                    signature
                        .holes
                        .iter()
                        .map(|hole| if *hole == SortId::ANY { sort } else { *hole })
                        .collect(),
                ]
            }
            Role::Primitive(Primitive::Substitute | Primitive::Plug) => Vec::new(),
            // An operand of any sort, such as the heap of `vacant(h, 2)`, is tried as each.
            _ if signature.holes.contains(&SortId::ANY) && !self.has_first_word(signature, tokens) => {
                Vec::new()
            }
            _ => signature.holes.iter().fold(vec![Vec::new()], |before, hole| {
                let options: Vec<_> = if *hole == SortId::ANY { sorts().collect() } else { vec![*hole] };
                before
                    .iter()
                    .flat_map(|holes| options.iter().map(move |sort| [&holes[..], &[*sort]].concat()))
                    .take(MOST_CHOICES)
                    .collect()
            }),
        };
        choices.into_iter().find_map(|holes| self.computing_form(signature, &holes, tokens.clone()))
    }
}
