//! Small states, in which to look for a counterexample before the solver is asked for one.

use std::collections::BTreeSet;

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
    let mut values = SMALL.to_vec();
    for value in near.flat_map(|value| [value, value.saturating_add(1), value.saturating_sub(1)]) {
        values.extend((!values.contains(&value)).then_some(value));
    }
    let names: Vec<Term> = names.iter().map(|name| (*name).into()).collect();
    let (length, count) = (names.len(), values.len());
    let shells = (0..count).flat_map(move |last| shell(length, last));
    let most = MOST_STATES.min(100_000 / (length + 1)).max(1);
    let state = move |digits: Vec<usize>| {
        State::new(
            names.iter().cloned().zip(digits.into_iter().map(|digit| Term::Int(values[digit]))).collect(),
        )
    };
    shells.take(most).map(state)
}

/// The lists of this length whose largest entry is `last`.
fn shell(length: usize, last: usize) -> impl Iterator<Item = Vec<usize>> {
    let next = move |digits: &Vec<usize>| {
        let place = digits.iter().position(|digit| *digit < last)?;
        let mut digits = digits.clone();
        digits[..place].fill(0);
        digits[place] += 1;
        Some(digits)
    };
    std::iter::successors(Some(vec![0; length]), next)
        .filter(move |digits| last == 0 || digits.contains(&last))
}
