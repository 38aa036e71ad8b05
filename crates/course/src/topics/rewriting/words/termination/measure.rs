//! The measures of words, and what a rule does to each.

use std::collections::BTreeMap;

use super::{LetterOrder, Matrix};
use crate::topics::rewriting::words::{Letter, Rule};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Measure {
    Length,
    Count(Letter),
    /// The sum of the letters' weights. A letter that is not listed weighs nothing.
    Weights(BTreeMap<Letter, u64>),
    /// The pairs of places with the first letter somewhere before the second.
    Inversions(Letter, Letter),
    /// The word itself. It follows a measure that finitely many words share.
    Dictionary(LetterOrder),
    /// The top right entry of the product of the letters' matrices. A letter that is not listed has the identity.
    Matrices(BTreeMap<Letter, Matrix>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(u128),
    Matrix(Matrix),
    Word,
}

/// What a rule does to a measure, wherever in a word it is applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Lowers,
    NeverRaises,
}

fn count(word: &[Letter], letter: Letter) -> u128 {
    word.iter().filter(|other| **other == letter).count() as u128
}

impl Measure {
    pub fn of(&self, word: &[Letter]) -> Value {
        Value::Number(match self {
            Self::Length => word.len() as u128,
            Self::Count(letter) => count(word, *letter),
            Self::Weights(weights) => {
                word.iter().filter_map(|letter| weights.get(letter)).map(|weight| u128::from(*weight)).sum()
            }
            Self::Inversions(first, second) => {
                let (mut firsts, mut pairs) = (0, 0);
                for letter in word {
                    pairs += if letter == second { firsts } else { 0 };
                    firsts += u128::from(letter == first);
                }
                pairs
            }
            Self::Dictionary(_) => return Value::Word,
            Self::Matrices(matrices) => {
                let size = matrices.values().next().map_or(1, Matrix::size);
                return Value::Matrix(Matrix::product(
                    size,
                    word.iter().filter_map(|letter| matrices.get(letter)),
                ));
            }
        })
    }

    /// Nothing, if the rule may raise the measure.
    pub fn change(&self, Rule { left, right }: &Rule) -> Option<Change> {
        let ordering = match (self, self.of(left), self.of(right)) {
            (Self::Dictionary(order), ..) => order.first_difference(left, right)?,
            // Pairs with a letter outside the redex stay as many only if the letters do.
            (Self::Inversions(first, second), ..)
                if [first, second].iter().any(|letter| count(left, **letter) != count(right, **letter)) =>
            {
                return None;
            }
            (_, Value::Number(left), Value::Number(right)) => left.cmp(&right),
            (_, Value::Matrix(left), Value::Matrix(right)) if left.covers(&right) => {
                left.corner().cmp(&right.corner())
            }
            _ => return None,
        };
        ordering.is_ge().then_some(if ordering.is_gt() { Change::Lowers } else { Change::NeverRaises })
    }
}
