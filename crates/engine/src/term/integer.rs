//! Unbounded integers, inline while they fit a word, and charged to the budget by their size.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use rustc_hash::FxBuildHasher;

use super::budget::{Budget, Stop};
use super::{Term, memory};

#[derive(Debug)]
pub struct Big {
    pub value: IBig,
    hash: u32,
    /// A figure shows one integer many times, and writing out a long one is slow.
    decimal: OnceCell<Box<str>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    /// Truncates toward zero.
    Divide,
    /// Has the sign of the dividend.
    Remainder,
}

/// Why an operation has no result.
#[derive(Debug, PartialEq, Eq)]
pub enum ArithmeticError {
    ZeroDivisor,
    NotIntegers,
    Stopped(Stop),
}

impl Big {
    pub fn decimal(&self) -> &str {
        self.decimal.get_or_init(|| self.value.to_string().into())
    }

    pub(super) fn digest(&self) -> u32 {
        self.hash
    }
}

fn words(value: &IBig) -> u64 {
    value.as_sign_words().1.len() as u64
}

fn bytes(value: &IBig) -> usize {
    64 + 9 * words(value) as usize
}

impl Drop for Big {
    fn drop(&mut self) {
        memory::released(bytes(&self.value));
    }
}

impl From<IBig> for Term {
    fn from(value: IBig) -> Self {
        if let Ok(small) = i64::try_from(&value) {
            return Self::Int(small);
        }
        memory::taken(bytes(&value));
        // The ends and the length tell most integers apart, at a constant cost.
        let (sign, words) = value.as_sign_words();
        let hash = FxBuildHasher.hash_one((sign, words.len(), words.first(), words.last())) as u32;
        Self::Big(Rc::new(Big { value, hash, decimal: OnceCell::new() }))
    }
}

fn widen(term: &Term) -> Option<std::borrow::Cow<'_, IBig>> {
    match term {
        Term::Int(value) => Some(std::borrow::Cow::Owned(IBig::from(*value))),
        Term::Big(big) => Some(std::borrow::Cow::Borrowed(&big.value)),
        _ => None,
    }
}

pub fn whole(term: &Term) -> Option<IBig> {
    widen(term).map(std::borrow::Cow::into_owned)
}

/// The order of two integers; `None` if either term is not an integer.
#[inline]
pub fn compare(left: &Term, right: &Term) -> Option<Ordering> {
    match (left, right) {
        (Term::Int(left), Term::Int(right)) => Some(left.cmp(right)),
        _ => Some(widen(left)?.cmp(&widen(right)?)),
    }
}

/// Whether `value` is written with more than `digits` decimal digits.
pub fn exceeds(value: &IBig, digits: u64) -> bool {
    let estimate = value.bit_len() as f64 * std::f64::consts::LOG10_2;
    if (estimate - digits as f64).abs() > 1.0 {
        return estimate > digits as f64;
    }
    let bound = IBig::from(10).pow(digits as usize);
    *value >= bound || *value <= -bound
}

impl Arithmetic {
    /// The result on words, if it is defined and fits one.
    #[inline]
    pub fn small(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
        }
    }

    pub fn apply(self, left: &Term, right: &Term, budget: &Budget) -> Result<Term, ArithmeticError> {
        let (left, right) = widen(left).zip(widen(right)).ok_or(ArithmeticError::NotIntegers)?;
        let (left, right) = (&*left, &*right);
        if matches!(self, Self::Divide | Self::Remainder) && right.is_zero() {
            return Err(ArithmeticError::ZeroDivisor);
        }
        budget.charge(self.cost(words(left), words(right))).map_err(ArithmeticError::Stopped)?;
        let value = match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Remainder => left % right,
        };
        let digits = budget.limits.digits;
        if (value.bit_len() as f64 * std::f64::consts::LOG10_2 - digits as f64).abs() <= 1.0 {
            // This close to the limit, counting the digits means computing a power of ten.
            let cost = Self::Multiply.cost(words(&value), words(&value));
            budget.charge(cost).map_err(ArithmeticError::Stopped)?;
        }
        if exceeds(&value, digits) {
            return Err(ArithmeticError::Stopped(Stop::Digits));
        }
        Ok(value.into())
    }

    /// Units of work for operands of so many words.
    fn cost(self, left: u64, right: u64) -> u64 {
        let (short, long) = (left.min(right), left.max(right));
        // Past a few dozen words, multiplication is cheaper than by long multiplication.
        let passes = short.min(8 * short.isqrt());
        6 + match self {
            Self::Add | Self::Subtract => long / 6,
            Self::Multiply => long * (passes + 1) / 6,
            Self::Divide | Self::Remainder => long * (passes + 1) / 2,
        }
    }
}
