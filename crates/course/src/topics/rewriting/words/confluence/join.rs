//! Whether two words have a common reduct.

use super::apart::{Apart, by_invariant};
use crate::topics::rewriting::words::critical::Overlap;
use crate::topics::rewriting::words::leftmost::normalising;
use crate::topics::rewriting::words::reach::Reach;
use crate::topics::rewriting::words::{Effort, Path, Rules, Word};

/// Two ways to one word.
pub type Valley = [Path; 2];

#[derive(Clone, Debug)]
pub enum Joining {
    Joins(Valley),
    Apart(Apart),
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Pair {
    pub overlap: Overlap,
    pub joining: Joining,
}

impl Pair {
    pub fn joins(&self) -> bool {
        matches!(self.joining, Joining::Joins(_))
    }
}

/// The reducts that are looked at before anything else is tried.
pub(super) const NEAR: usize = 200;

pub fn join_all(rules: &Rules, overlaps: Vec<Overlap>, effort: &Effort) -> Vec<Pair> {
    let count = overlaps.len();
    // Most pairs need far less than an even share, so each may take more.
    let pair = |(done, overlap): (usize, Overlap)| {
        let joining = join(rules, &overlap.pair(rules), &effort.share(2 + (count - done) / 4));
        Pair { overlap, joining }
    };
    overlaps.into_iter().enumerate().map(pair).collect()
}

fn join(rules: &Rules, words: &[Word; 2], effort: &Effort) -> Joining {
    meet(rules, words, NEAR, &effort.share(4))
        .or_else(|| by_invariant(rules, words, &effort.share(4)).map(Joining::Apart))
        .or_else(|| by_normal_forms(rules, words, &effort.share(2)).map(Joining::Joins))
        .or_else(|| meet(rules, words, usize::MAX, effort))
        .unwrap_or(Joining::Unknown)
}

pub(super) fn by_normal_forms(rules: &Rules, [one, other]: &[Word; 2], effort: &Effort) -> Option<Valley> {
    let valley = [normalising(rules, one, effort).ok()?, normalising(rules, other, effort).ok()?];
    (valley[0].end == valley[1].end).then_some(valley)
}

/// Explores from both words in turn, which gives short ways.
fn meet(rules: &Rules, words: &[Word; 2], most: usize, effort: &Effort) -> Option<Joining> {
    let mut reaches = words.each_ref().map(|word| Reach::new(word));
    let (mut side, mut checked) = (0, 0);
    loop {
        let shared = |number: usize| Some((number, reaches[1 - side].number(&reaches[side].words[number])?));
        if let Some((number, other)) = (checked..reaches[side].words.len()).find_map(shared) {
            let numbers = if side == 0 { [number, other] } else { [other, number] };
            return Some(Joining::Joins([0, 1].map(|side| reaches[side].path(numbers[side]))));
        }
        let unfinished = (0..2).filter(|side| !reaches[*side].is_complete());
        let Some(next) = unfinished.min_by_key(|side| reaches[*side].steps.len()) else {
            let reducts = reaches.map(|reach| reach.words.iter().map(|word| word.to_vec()).collect());
            return Some(Joining::Apart(Apart::Reducts(reducts)));
        };
        (side, checked) = (next, reaches[next].words.len());
        if checked > most || reaches[side].grow(rules, effort).is_err() {
            return None;
        }
    }
}

/// For each word, a common reduct that it reaches in at most one step. One valley may serve for both.
pub(super) fn strongly(rules: &Rules, words: &[Word; 2], effort: &Effort) -> Option<Vec<Valley>> {
    let reaches = words.each_ref().map(|word| Reach::up_to(NEAR, rules, word, effort));
    let short_on = |side: usize| {
        let near = std::iter::once(0).chain(reaches[side].steps.first()?.iter().map(|(to, _)| *to));
        let shared =
            near.filter_map(|number| Some((reaches[1 - side].number(&reaches[side].words[number])?, number)));
        let (other, number) = shared.min()?;
        let numbers = if side == 0 { [number, other] } else { [other, number] };
        Some([0, 1].map(|side| reaches[side].path(numbers[side])))
    };
    let first = short_on(0)?;
    Some(if first[1].steps.len() <= 1 { vec![first] } else { vec![first, short_on(1)?] })
}
