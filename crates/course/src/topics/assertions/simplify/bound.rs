//! A comparison as a bound on a polynomial, and what some bounds say of another.

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;

use super::polynomial::{Atoms, Polynomial};
use crate::languages::forms::Op;
use engine::Term;

/// `subject op limit`, where `op` is `=`, `<>`, `<=` or `>=`.
#[derive(Clone)]
pub struct Bound {
    subject: Polynomial,
    op: Op,
    limit: IBig,
}

impl Bound {
    /// The bound that says `difference op 0`, or its truth if that is constant.
    pub fn new(difference: Polynomial, op: Op) -> Result<Self, bool> {
        let (subject, factor, constant) = difference.split();
        // Now `factor × subject op limit`, with no strict comparison.
        let (op, limit) = match op {
            Op::Less => (Op::AtMost, -constant - 1),
            Op::Greater => (Op::AtLeast, -constant + 1),
            _ => (op, -constant),
        };
        let (op, limit, factor) = match op {
            _ if factor > IBig::ZERO => (op, limit, factor),
            Op::AtMost => (Op::AtLeast, -limit, -factor),
            Op::AtLeast => (Op::AtMost, -limit, -factor),
            _ => (op, -limit, -factor),
        };
        let limit = match op {
            Op::AtMost => limit.div_euclid(factor),
            Op::AtLeast => -(-limit).div_euclid(factor),
            _ if (&limit % &factor).is_zero() => limit / factor,
            _ => return Err(op == Op::Unequal),
        };
        let bound = Self { subject, op, limit };
        if bound.subject.is_zero() { Err(bound.admits(&IBig::ZERO)) } else { Ok(bound) }
    }

    /// The bound, or the constant, that agrees with a formula over these bounds, if they share their subject.
    pub fn merged(bounds: &[&Self], truth: impl Fn(&IBig) -> Option<bool>) -> Option<Result<Self, bool>> {
        let subject = &bounds.first()?.subject;
        if bounds.iter().any(|bound| bound.subject != *subject) {
            return None;
        }
        // Nothing changes between or beyond these values, for the formula or for a candidate.
        let near = |reach: i8| {
            bounds.iter().flat_map(move |bound| (-reach..=reach).map(|shift| &bound.limit + shift))
        };
        let table: Vec<_> = near(2).map(|value| Some((truth(&value)?, value))).collect::<Option<_>>()?;
        if table.iter().all(|(truth, _)| *truth == table[0].0) {
            return Some(Err(table[0].0));
        }
        let ops = [Op::AtLeast, Op::AtMost, Op::Equal, Op::Unequal];
        let mut candidates = near(1)
            .flat_map(|limit| ops.map(|op| Self { subject: subject.clone(), op, limit: limit.clone() }));
        candidates.find(|bound| table.iter().all(|(truth, value)| bound.admits(value) == *truth)).map(Ok)
    }

    pub fn admits(&self, value: &IBig) -> bool {
        match self.op {
            Op::AtMost => *value <= self.limit,
            Op::AtLeast => *value >= self.limit,
            op => (*value == self.limit) == (op == Op::Equal),
        }
    }

    pub fn negated(&self) -> Self {
        let (op, shift) = match self.op {
            Op::AtMost => (Op::AtLeast, 1),
            Op::AtLeast => (Op::AtMost, -1),
            Op::Equal => (Op::Unequal, 0),
            _ => (Op::Equal, 0),
        };
        Self { subject: self.subject.clone(), op, limit: &self.limit + shift }
    }

    /// Whether no value meets this bound and those of `known` on the same subject.
    pub fn contradicts<'k>(&'k self, known: impl Iterator<Item = &'k Self>) -> bool {
        let bounds: Vec<_> = known.filter(|other| other.subject == self.subject).chain([self]).collect();
        // If any value meets them all, one does that is at a limit or next to one.
        let mut values = bounds.iter().flat_map(|bound| [-1, 0, 1].map(|shift| &bound.limit + shift));
        !values.any(|value| bounds.iter().all(|bound| bound.admits(&value)))
    }

    /// As a comparison, which is strict if `is_strict` or if that saves a constant.
    pub fn write(&self, atoms: &Atoms, is_strict: bool) -> Term {
        let (left, right) = self.subject.sides();
        let prefers = |shift: i8| if right.is_zero() { is_strict } else { (&self.limit + shift).is_zero() };
        let (op, shift) = match self.op {
            Op::AtMost if prefers(1) => (Op::Less, 1),
            Op::AtLeast if prefers(-1) => (Op::Greater, -1),
            op => (op, 0),
        };
        op.over([atoms.write(&left), atoms.write(&right.plus(Polynomial::constant(&self.limit + shift), 1))])
    }
}
