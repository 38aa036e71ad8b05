//! Orders on letters, and on words by their first different letter.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use crate::topics::rewriting::words::{Letter, Rule};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LetterOrder {
    pub ascending: Vec<Letter>,
    /// Whether words are compared from their last letters.
    pub from_right: bool,
    ranks: BTreeMap<Letter, usize>,
}

fn differing(one: &[Letter], other: &[Letter], from_right: bool) -> Option<(Letter, Letter)> {
    let (one, other) = (one.iter().copied(), other.iter().copied());
    if from_right {
        one.rev().zip(other.rev()).find(|(one, other)| one != other)
    } else {
        one.zip(other).find(|(one, other)| one != other)
    }
}

impl LetterOrder {
    pub fn new(ascending: Vec<Letter>, from_right: bool) -> Self {
        let ranks = ascending.iter().copied().zip(0..).collect();
        Self { ascending, from_right, ranks }
    }

    /// Of all the orders in which each left side comes after its right side, the nearest to the alphabet's.
    pub fn orienting<'r>(
        rules: impl Iterator<Item = &'r Rule>,
        letters: &[Letter],
        from_right: bool,
    ) -> Option<Self> {
        let (mut above, mut waiting) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, usize>::new());
        for rule in rules {
            let (greater, smaller) = differing(&rule.left, &rule.right, from_right)?;
            above.entry(smaller).or_default().push(greater);
            *waiting.entry(greater).or_default() += 1;
        }
        let mut ready: BTreeSet<_> =
            letters.iter().copied().filter(|letter| !waiting.contains_key(letter)).collect();
        let mut ascending = Vec::new();
        while let Some(letter) = ready.pop_first() {
            ascending.push(letter);
            for greater in above.remove(&letter).unwrap_or_default() {
                let smaller_ones = waiting.get_mut(&greater)?;
                *smaller_ones -= 1;
                if *smaller_ones == 0 {
                    ready.insert(greater);
                }
            }
        }
        (ascending.len() == letters.len()).then(|| Self::new(ascending, from_right))
    }

    /// How the first letters that differ compare, if any do.
    pub fn first_difference(&self, one: &[Letter], other: &[Letter]) -> Option<Ordering> {
        let (one, other) = differing(one, other, self.from_right)?;
        Some(self.ranks.get(&one).cmp(&self.ranks.get(&other)))
    }

    /// By length, then by letters.
    pub fn shortlex(&self, one: &[Letter], other: &[Letter]) -> Ordering {
        one.len().cmp(&other.len()).then_with(|| self.first_difference(one, other).unwrap_or(Ordering::Equal))
    }
}
