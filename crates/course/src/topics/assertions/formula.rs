//! Assertions and expressions as terms: taking them apart, and putting them together.

use std::collections::BTreeSet;

use dashu_int::IBig;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::languages::forms::Op;
use engine::term::binding::free_variables;
use engine::term::substitute::substitute;
use engine::{Budget, Name, Stop, Term};

pub fn parts(term: &Term) -> (Op, &[Term]) {
    (Op::of(term), term.args())
}

pub fn integer(term: &Term) -> Option<IBig> {
    match term {
        Term::Int(value) => Some((*value).into()),
        Term::Big(big) => Some(big.value.clone()),
        _ => None,
    }
}

/// The `_` of `a |-> _`.
pub fn wildcard() -> Name {
    Name::new("_")
}

/// The operands of a nest of one operator, from the left.
pub fn operands(op: Op, term: &Term) -> Vec<Term> {
    let (mut found, mut pending) = (Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        if Op::of(term) == op { pending.extend(term.args().iter().rev()) } else { found.push(term.clone()) }
    }
    found
}

pub fn conjuncts(term: &Term) -> Vec<Term> {
    operands(Op::And, term)
}

/// Terms joined to the right, if there are any.
pub fn joined(op: Op, terms: Vec<Term>) -> Option<Term> {
    terms.into_iter().rev().reduce(|rest, term| op.over([term, rest]))
}

/// A conjunction, without `true` or a repeated part.
pub fn all(terms: impl IntoIterator<Item = Term>) -> Term {
    gathered(Op::And, terms, true)
}

pub fn any(terms: impl IntoIterator<Item = Term>) -> Term {
    gathered(Op::Or, terms, false)
}

fn gathered(op: Op, terms: impl IntoIterator<Item = Term>, unit: bool) -> Term {
    let unit = Term::truth(unit);
    // A term's hash ignores names, so the key adds some.
    let key = |term: &Term| (term.mentions(), term.args().first().and_then(Term::as_name), term.clone());
    let terms = terms.into_iter().flat_map(|term| operands(op, &term)).filter(|term| *term != unit);
    joined(op, terms.unique_by(key).collect()).unwrap_or(unit)
}

pub fn not(term: &Term) -> Term {
    Op::Not.on([term])
}

/// `term` with these replacements made at once, and no capture.
pub fn replaced(term: &Term, replacements: &[(Name, Term)], budget: &Budget) -> Result<Term, Stop> {
    let replacements: Vec<_> = replacements.iter().map(|(name, value)| (*name, value)).collect();
    substitute(term, &replacements, budget, &mut Vec::new())
}

pub fn variables<'t>(terms: impl IntoIterator<Item = &'t Term>) -> BTreeSet<Name> {
    let wildcard = wildcard();
    terms.into_iter().flat_map(free_variables).filter(|name| *name != wildcard).collect()
}

pub fn mentions(term: &Term, name: Name) -> bool {
    engine::term::binding::is_free(name, term, &mut 0)
}

/// The condition for an operation to have a value if its operands have, unless that is obvious.
pub fn domain(operation: &Term) -> Option<Term> {
    let (test, operand, is_obvious) = match parts(operation) {
        (Op::Divide | Op::Remainder, [_, divisor]) => {
            (Op::Unequal, divisor, integer(divisor).is_some_and(|value| !value.is_zero()))
        }
        (Op::Factorial, [operand]) | (Op::Power, [_, operand]) => {
            (Op::AtLeast, operand, integer(operand).is_some_and(|value| value >= 0.into()))
        }
        _ => return None,
    };
    (!is_obvious).then(|| test.on([operand, &Term::Int(0)]))
}

/// The conditions that no divisor of an expression is zero, the innermost first.
pub fn divisors_are_nonzero(term: &Term) -> Vec<Term> {
    let divisions = term.subterms().filter(|part| matches!(Op::of(part), Op::Divide | Op::Remainder));
    let mut conditions: Vec<_> = divisions.filter_map(domain).collect();
    conditions.reverse();
    conditions
}

/// An assertion, after the conditions under which an expression has a value.
pub fn after_divisors(expression: &Term, assertion: Term) -> Term {
    let conditions = divisors_are_nonzero(expression);
    if conditions.is_empty() { assertion } else { all(conditions.into_iter().chain([assertion])) }
}

/// The precondition of the rule for `name := value`.
pub fn before_assignment(name: Name, value: &Term, post: &Term, budget: &Budget) -> Result<Term, Stop> {
    Ok(after_divisors(value, replaced(post, &[(name, value.clone())], budget)?))
}

/// Whether an assertion says nothing of the heap, and so holds in any heap or in none.
pub fn is_pure(assertion: &Term) -> bool {
    let is_spatial =
        |part| matches!(Op::of(part), Op::Emp | Op::PointsTo | Op::Within | Op::Star | Op::Exactly);
    !assertion.subterms().any(is_spatial)
}

/// Drops each of the first `most` terms, the last first, that is needless beside the others left.
pub fn without_needless(
    mut terms: Vec<Term>,
    most: usize,
    is_needless: impl Fn(&Term, &[Term]) -> Result<bool, Stop>,
) -> Result<Vec<Term>, Stop> {
    for index in (0..terms.len().min(most)).rev() {
        let term = terms.remove(index);
        if !is_needless(&term, &terms)? {
            terms.insert(index, term);
        }
    }
    Ok(terms)
}

/// The position of a term in a list, to which it is added if it is new.
pub fn index_in(terms: &mut Vec<Term>, term: &Term) -> usize {
    terms.iter().position(|known| known == term).unwrap_or_else(|| {
        terms.push(term.clone());
        terms.len() - 1
    })
}

/// Gives out names that some terms do not use.
pub struct Fresh {
    taken: FxHashSet<Name>,
    next: FxHashMap<String, usize>,
}

impl Fresh {
    pub fn avoiding<'t>(terms: impl IntoIterator<Item = &'t Term>) -> Self {
        let taken = terms.into_iter().flat_map(Term::subterms).filter_map(Term::as_name).collect();
        Self { taken, next: FxHashMap::default() }
    }

    /// `x₀`, then `x₁`.
    pub fn like(&mut self, stem: &str) -> Name {
        const DIGITS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
        let stem = stem.trim_end_matches(DIGITS);
        let next = self.next.entry(stem.into()).or_default();
        loop {
            let index: String =
                next.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect();
            *next += 1;
            let name = Name::new(&format!("{stem}{index}"));
            if self.taken.insert(name) {
                return name;
            }
        }
    }
}
