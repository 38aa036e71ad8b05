//! Matrix interpretations, found by a local search that is the same on every run.
//!
//! Both ends of each matrix's diagonal are at least 1. So if a left side's product is nowhere below its
//! right side's, and is above it at the top right, the same is true of any words around them.

use super::Measure;
use crate::topics::rewriting::words::rules::letters_of;
use crate::topics::rewriting::words::{Effort, Rule};

const LARGEST: usize = 4;

/// Each size of matrix, its largest entry, and the changes that are tried.
const ROUNDS: [(usize, u64, usize); 4] = [(2, 4, 6_000), (3, 2, 40_000), (2, 12, 10_000), (4, 2, 400_000)];
/// After so many changes the search starts afresh.
const PATIENCE: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Matrix {
    size: usize,
    /// `u64::MAX` stands for any number that does not fit.
    entries: [[u64; LARGEST]; LARGEST],
}

impl Matrix {
    fn identity(size: usize) -> Self {
        let entries =
            std::array::from_fn(|row| std::array::from_fn(|column| u64::from(row == column && row < size)));
        Self { size, entries }
    }

    pub fn product<'m>(size: usize, factors: impl Iterator<Item = &'m Self>) -> Self {
        factors.fold(Self::identity(size), |left, right| {
            let mut entries = [[0_u64; LARGEST]; LARGEST];
            for (sums, row) in entries.iter_mut().zip(left.rows()) {
                for (factor, other) in row.iter().zip(right.rows()).filter(|(factor, _)| **factor > 0) {
                    for (sum, entry) in sums.iter_mut().zip(other) {
                        *sum = sum.saturating_add(factor.saturating_mul(*entry));
                    }
                }
            }
            Self { size, entries }
        })
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u64]> {
        self.entries[..self.size].iter().map(|row| &row[..self.size])
    }

    pub fn corner(&self) -> u64 {
        self.entries[0][self.size - 1]
    }

    /// Whether each entry is at least the other's.
    pub fn covers(&self, other: &Self) -> bool {
        self.shortfall(other) == 0
    }

    fn shortfall(&self, other: &Self) -> u64 {
        let pairs = self.entries.as_flattened().iter().zip(other.entries.as_flattened());
        pairs
            .map(|(entry, other)| if *entry == u64::MAX { 8 } else { other.saturating_sub(*entry).min(8) })
            .sum()
    }
}

/// Rules whose letters are indices of `matrices`.
struct Candidate {
    rules: Vec<[Vec<usize>; 2]>,
    matrices: Vec<Matrix>,
}

impl Candidate {
    /// Nothing, when no rule raises the measure and one lowers it.
    fn penalty(&self) -> u64 {
        let (mut shortfall, mut lowers) = (0, false);
        for sides in &self.rules {
            let [left, right] = sides.each_ref().map(|side| {
                Matrix::product(self.matrices[0].size, side.iter().map(|letter| &self.matrices[*letter]))
            });
            shortfall += left.shortfall(&right);
            lowers |= left.corner() > right.corner();
        }
        shortfall + if lowers { 0 } else { 3 }
    }

    /// Makes the entries as small as they can be one at a time, for the reader's sake.
    fn tidy(&mut self, places: &[(usize, usize, u64)], pay: impl Fn() -> Option<()>) {
        // One entry may come down only after another has.
        for letter in (0..self.matrices.len()).cycle().take(2 * self.matrices.len()) {
            for &(row, column, least) in places {
                let found = self.matrices[letter].entries[row][column];
                let smaller = (least..found).find(|value| {
                    self.matrices[letter].entries[row][column] = *value;
                    pay().is_some() && self.penalty() == 0
                });
                self.matrices[letter].entries[row][column] = smaller.unwrap_or(found);
            }
        }
    }
}

/// The entries that may change, each with its least value. Below the diagonal, the border stays zero.
fn places(size: usize) -> Vec<(usize, usize, u64)> {
    let all = (0..size).flat_map(|row| (0..size).map(move |column| (row, column)));
    all.filter(|(row, column)| row <= column || *column > 0 && row + 1 < size)
        .map(|(row, column)| (row, column, u64::from(row == column && (row == 0 || row + 1 == size))))
        .filter(|(.., least)| size == 2 || *least == 0)
        .collect()
}

/// Matrices that no rule raises and some rule lowers.
pub fn find(rules: &[&Rule], effort: &Effort) -> Option<Measure> {
    let letters = letters_of(rules.iter().copied());
    let indices = |word: &[_]| word.iter().filter_map(|letter| letters.binary_search(letter).ok()).collect();
    let rules: Vec<[Vec<_>; 2]> =
        rules.iter().map(|rule| [indices(&rule.left), indices(&rule.right)]).collect();
    let length: usize = rules.iter().flatten().map(|side| side.len() + 1).sum();
    let mut candidate = Candidate { rules, matrices: Vec::new() };
    let mut seed = 1_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % bound
    };
    for (size, largest, changes) in ROUNDS {
        let (places, mut penalty) = (places(size), 0);
        let pay = || effort.charge(length * size * size).ok();
        for change in 0..changes {
            pay()?;
            if change % PATIENCE == 0 {
                candidate.matrices = vec![Matrix::identity(size); letters.len()];
                penalty = candidate.penalty();
            }
            let (letter, (row, column, least)) = (below(letters.len()), places[below(places.len())]);
            // Small entries are likelier, since products grow fast.
            let range = 1 + below((largest - least) as usize);
            let value = least + below(range + 1) as u64;
            let old = std::mem::replace(&mut candidate.matrices[letter].entries[row][column], value);
            match candidate.penalty() {
                0 => {
                    candidate.tidy(&places, pay);
                    return Some(Measure::Matrices(letters.into_iter().zip(candidate.matrices).collect()));
                }
                new if new <= penalty || new <= penalty + 3 && below(12 << (new - penalty)) == 0 => {
                    penalty = new
                }
                _ => candidate.matrices[letter].entries[row][column] = old,
            }
        }
    }
    None
}
