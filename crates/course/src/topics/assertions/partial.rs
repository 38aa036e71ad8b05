//! Assertions with a term that may have no value: a zero divisor, a negative factorial or a negative exponent.
//!
//! A comparison with such a term is neither true nor false. A connective or a quantifier is true or false if its
//! other parts settle it. The solver gives every term some value, so it is asked about `surely` and `possibly`.

use super::formula::{all, divisors_are_nonzero, domain, not, parts};
use super::value::{NoValue, Valuation};
use crate::languages::forms::Op;
use engine::{Term, deeply};

/// How many operations are evaluated, in search of one that has no value.
pub const MOST_BLAMED: usize = 200;

/// The operations of a term that may have no value.
pub fn operations(term: &Term) -> impl Iterator<Item = &Term> {
    term.subterms().filter(|part| domain(part).is_some())
}

fn domains(term: &Term) -> Vec<Term> {
    term.subterms().filter_map(domain).collect()
}

/// That an assertion is true, whatever the terms with no value are taken to be.
pub fn surely(assertion: &Term) -> Term {
    bounds(assertion, domains).map_or_else(|| assertion.clone(), |[sure, _]| sure)
}

/// That an assertion is true, or has no truth value.
pub fn possibly(assertion: &Term) -> Term {
    bounds(assertion, domains).map_or_else(|| assertion.clone(), |[_, possible]| possible)
}

/// An assertion that says the same, and that its divisors are not zero wherever they matter.
pub fn with_divisors(assertion: &Term) -> Term {
    bounds(assertion, divisors_are_nonzero).map_or_else(|| assertion.clone(), |[sure, _]| sure)
}

/// When an assertion is surely true, and when it possibly is; or nothing, if no comparison needs a condition.
fn bounds(term: &Term, conditions: fn(&Term) -> Vec<Term>) -> Option<[Term; 2]> {
    let (op, operands) = parts(term);
    if !matches!(
        op,
        Op::Not | Op::And | Op::Or | Op::Implies | Op::Iff | Op::Forall | Op::Exists | Op::Star | Op::Exactly
    ) {
        let needed = Some(conditions(term)).filter(|needed| !needed.is_empty()).map(all)?;
        return Some([Op::And, Op::Implies].map(|op| op.on([&needed, term])));
    }
    let inner: Vec<_> = deeply(|| operands.iter().map(|operand| bounds(operand, conditions)).collect());
    if inner.iter().all(Option::is_none) {
        return None;
    }
    let bound =
        |operand: usize, side: usize| inner[operand].as_ref().map_or(&operands[operand], |both| &both[side]);
    let implication = |from, to, side: usize| Op::Implies.on([bound(from, 1 - side), bound(to, side)]);
    Some([0, 1].map(|side| match op {
        Op::Not => not(bound(0, 1 - side)),
        Op::Implies => implication(0, 1, side),
        Op::Iff => Op::And.over([implication(0, 1, side), implication(1, 0, side)]),
        _ => op.over((0..operands.len()).map(|operand| bound(operand, side).clone())),
    }))
}

/// An operation to blame for an assertion that has no truth value in a state, with its operands' values if known.
pub fn culprit(assertion: &Term, valuation: Valuation) -> Option<Term> {
    let of_whole = valuation.truth(assertion).err().and_then(NoValue::operation);
    of_whole
        .or_else(|| operations(assertion).take(MOST_BLAMED).find_map(|each| valuation.undefined(each)))
        .or_else(|| operations(assertion).next().cloned())
}
