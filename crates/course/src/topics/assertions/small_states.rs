//! Small states, in which to look for a counterexample before the solver is asked for one.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::value::State;
use engine::{Name, Term};

const SMALL: [i64; 13] = [0, 1, -1, 2, -2, 3, -3, 4, 5, -4, 6, 7, 10];
const MOST_NUMERALS: usize = 8;
const MOST_STATES: usize = 3_000;

/// States over these variables, the smallest first; then with the numerals of `terms` and their neighbours.
pub fn small_states(names: &BTreeSet<Name>, terms: &[&Term]) -> impl Iterator<Item = State> + use<> {
    let numerals = terms.iter().flat_map(|term| term.subterms().take(2_000));
    let numerals: BTreeSet<_> =
        numerals.filter_map(|term| if let Term::Int(value) = term { Some(*value) } else { None }).collect();
    let near = numerals.into_iter().filter(|value| value.unsigned_abs() > 3).take(MOST_NUMERALS);
    let neighbours = near.flat_map(|value| [value, value.saturating_add(1), value.saturating_sub(1)]);
    let values = SMALL.into_iter().chain(neighbours).unique().collect_vec();
    let (names, length) = (names.clone(), names.len());
    // Those whose largest entry is `last`, for each value in turn.
    let shell = move |last: usize| {
        counting(vec![last + 1; length]).filter(move |digits| last == 0 || digits.contains(&last))
    };
    let shells = (0..values.len()).flat_map(shell).take(MOST_STATES.min(100_000 / (length + 1)).max(1));
    shells.map(move |digits| {
        State::new(
            names.iter().zip(digits).map(|(&name, digit)| (name.into(), Term::Int(values[digit]))).collect(),
        )
    })
}

/// Every list whose entries are below these bounds. The first entry changes fastest.
pub fn counting(bounds: Vec<usize>) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some(vec![0; bounds.len()]), move |digits| {
        let place = digits.iter().zip(&bounds).position(|(digit, bound)| digit + 1 < *bound)?;
        Some([&vec![0; place], &[digits[place] + 1][..], &digits[place + 1..]].concat())
    })
}
