//! Expressions as polynomials. A part that is neither a sum nor a product counts as an atom.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd};
use itertools::Itertools;

use crate::languages::forms::Op;
use crate::topics::assertions::formula::{index_in, integer, parts};
use crate::topics::assertions::value::{Valuation, if_any};
use engine::{Budget, Map, Stop, Term, deeply};

/// A product past these bounds is left as it is.
const MOST_MONOMIALS: usize = 64;
const MOST_FACTORS: usize = 8;
const MOST_BITS: usize = 256;

/// Each product of atoms, by their numbers, with its coefficient.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(BTreeMap<Vec<usize>, IBig>);

impl Polynomial {
    fn monomial(factors: Vec<usize>, coefficient: IBig) -> Self {
        if coefficient.is_zero() { Self::default() } else { Self([(factors, coefficient)].into()) }
    }

    pub fn plus(mut self, other: Self, sign: i8) -> Self {
        for (factors, coefficient) in other.0 {
            let sum = self.0.remove(&factors).unwrap_or_default() + coefficient * sign;
            if !sum.is_zero() {
                self.0.insert(factors, sum);
            }
        }
        self
    }

    fn times(&self, other: &Self) -> Option<Self> {
        if self.0.len() * other.0.len() > MOST_MONOMIALS {
            return None;
        }
        let mut pairs = self.0.iter().cartesian_product(&other.0);
        pairs.try_fold(Self::default(), |sum, ((left, one), (right, other))| {
            let mut factors = [&left[..], right].concat();
            factors.sort_unstable();
            let fits = factors.len() <= MOST_FACTORS && one.bit_len() + other.bit_len() <= MOST_BITS;
            fits.then(|| sum.plus(Self::monomial(factors, one * other), 1))
        })
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The `p`, `k` and `c` such that this is `k p + c`, where `p` has no constant, no common
    /// factor, and a positive first coefficient.
    pub fn split(mut self) -> (Self, IBig, IBig) {
        let constant = self.0.remove(&Vec::new()).unwrap_or_default();
        let is_small = self.0.values().all(|coefficient| coefficient.bit_len() <= MOST_BITS);
        let common =
            self.0.values().filter(|_| is_small).cloned().reduce(|common, next| (&common).gcd(&next).into());
        let common = common.map_or(IBig::ONE, |common| common.signum() * common);
        let factor = common * self.0.values().next().map_or(IBig::ONE, IBig::signum);
        self.0.values_mut().for_each(|coefficient| *coefficient /= &factor);
        (self, factor, constant)
    }

    /// The positive monomials, and the negative ones with their sign changed.
    pub fn sides(&self) -> (Self, Self) {
        let (positive, negative) =
            self.0.clone().into_iter().partition(|(_, coefficient)| *coefficient > IBig::ZERO);
        (Self(positive), Self::default().plus(Self(negative), -1))
    }

    pub fn constant(value: IBig) -> Self {
        Self::monomial(Vec::new(), value)
    }
}

/// The atoms met so far.
pub struct Atoms<'a> {
    terms: Vec<Term>,
    budget: &'a Budget<'a>,
}

impl<'a> Atoms<'a> {
    pub fn new(budget: &'a Budget<'a>) -> Self {
        Self { terms: Vec::new(), budget }
    }

    fn atom(&mut self, term: Term) -> Result<Polynomial, Stop> {
        self.budget.charge(self.terms.len() as u64)?;
        Ok(Polynomial::monomial(vec![index_in(&mut self.terms, &term)], IBig::ONE))
    }

    /// An expression's polynomial, and the shortest way found to write it.
    pub fn read(&mut self, term: &Term) -> Result<(Polynomial, Term), Stop> {
        self.budget.charge(90)?;
        if let Some(value) = integer(term) {
            return Ok((Polynomial::constant(value), term.clone()));
        }
        let (op, operands) = parts(term);
        if matches!(op, Op::Leaf | Op::Pick) {
            return Ok((self.atom(term.clone())?, term.clone()));
        }
        let read: Vec<_> =
            deeply(|| operands.iter().map(|operand| self.read(operand)).collect::<Result<_, _>>())?;
        let (mut sides, written): (Vec<_>, Vec<_>) = read.into_iter().unzip();
        let written = op.over(written);
        let polynomial = match (op, sides.pop(), sides.pop()) {
            (Op::Add, Some(right), Some(left)) => Some(left.plus(right, 1)),
            (Op::Subtract, Some(right), Some(left)) => Some(left.plus(right, -1)),
            (Op::Multiply, Some(right), Some(left)) => left.times(&right),
            _ if written.args().iter().all(|operand| matches!(operand, Term::Int(-1000..=1000))) => {
                let value = if_any(Valuation::total(&Map::default(), self.budget).number(&written))?;
                if let Some(Term::Int(value)) = value {
                    Some(Polynomial::constant(value.into()))
                } else {
                    None
                }
            }
            _ => None,
        };
        let Some(polynomial) = polynomial else { return Ok((self.atom(written.clone())?, written)) };
        let normal = (polynomial.0.len() <= MOST_MONOMIALS).then(|| self.write(&polynomial));
        Ok((polynomial, normal.filter(|normal| normal.size() < written.size()).unwrap_or(written)))
    }

    /// What is added comes before what is taken away, and the constant last.
    pub fn write(&self, polynomial: &Polynomial) -> Term {
        let mut monomials: Vec<_> = polynomial.0.iter().collect();
        let adds =
            monomials.iter().any(|(factors, coefficient)| !factors.is_empty() && **coefficient > IBig::ZERO);
        monomials.sort_by_key(|(factors, coefficient)| {
            (adds && factors.is_empty(), **coefficient < IBig::ZERO, factors.is_empty())
        });
        let product = |factors: &[usize], coefficient: IBig| {
            let number = (coefficient != IBig::ONE || factors.is_empty()).then(|| Term::from(coefficient));
            let factors = number.into_iter().chain(factors.iter().map(|index| self.terms[*index].clone()));
            factors.reduce(|left, right| Op::Multiply.over([left, right])).unwrap_or(Term::Int(1))
        };
        let sum = monomials.into_iter().fold(None, |sum, (factors, coefficient)| {
            Some(match sum {
                None if *coefficient != IBig::NEG_ONE || factors.is_empty() => {
                    product(factors, coefficient.clone())
                }
                Some(sum) if *coefficient > IBig::ZERO => {
                    Op::Add.over([sum, product(factors, coefficient.clone())])
                }
                sum => Op::Subtract.over([sum.unwrap_or(Term::Int(0)), product(factors, -coefficient)]),
            })
        });
        sum.unwrap_or(Term::Int(0))
    }
}
