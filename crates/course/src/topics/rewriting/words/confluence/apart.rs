//! Reasons why two words have no common reduct, even if they have infinitely many.

use std::collections::BTreeSet;

use crate::topics::rewriting::words::{Effort, Letter, Rule, Rules, Word};

/// A `side` is the index of one of the two words.
#[derive(Clone, Debug)]
pub enum Apart {
    /// All the reducts of each, itself included.
    Reducts([Vec<Word>; 2]),
    /// Every reduct of this side has the letter, and no reduct of the other does.
    Letter { side: usize, letter: Letter },
    /// The letters that each one's reducts can begin with, or end with.
    Ends { are_last: bool, letters: [BTreeSet<Letter>; 2] },
    /// This side is longer and never shrinks, and the other never grows.
    Length { side: usize },
}

/// The letters that a word's reducts can hold, and the rules that can apply to them.
fn usable<'r>(
    rules: &'r Rules,
    word: &[Letter],
    effort: &Effort,
) -> Option<(BTreeSet<Letter>, Vec<&'r Rule>)> {
    let mut letters: BTreeSet<_> = word.iter().copied().collect();
    loop {
        let (known, mut usable) = (letters.len(), Vec::new());
        for (_, rule) in rules.live() {
            effort.charge(4 * (rule.left.len() + rule.right.len())).ok()?;
            if rule.left.iter().all(|letter| letters.contains(letter)) {
                letters.extend(&rule.right);
                usable.push(rule);
            }
        }
        if letters.len() == known {
            return Some((letters, usable));
        }
    }
}

/// The letters that can come to stand at one end. Nothing, if a rule can erase that end.
fn ends(rules: &[&Rule], word: &[Letter], are_last: bool, effort: &Effort) -> Option<BTreeSet<Letter>> {
    let end = |word: &[Letter]| if are_last { word.last().copied() } else { word.first().copied() };
    let mut letters = BTreeSet::from([end(word)?]);
    loop {
        effort.charge(4 * rules.len()).ok()?;
        let known = letters.len();
        for rule in rules {
            if letters.contains(&end(&rule.left)?) {
                letters.insert(end(&rule.right)?);
            }
        }
        if letters.len() == known {
            return Some(letters);
        }
    }
}

pub fn by_invariant(rules: &Rules, words: &[Word; 2], effort: &Effort) -> Option<Apart> {
    let usable = [usable(rules, &words[0], effort)?, usable(rules, &words[1], effort)?];
    let by_letter = |side: usize| {
        let lost = |rule: &&Rule| {
            let kept: BTreeSet<_> = rule.right.iter().collect();
            rule.left.iter().filter(|letter| !kept.contains(letter)).copied().collect::<Vec<_>>()
        };
        let lost: BTreeSet<_> = usable[side].1.iter().flat_map(lost).collect();
        let letter = *words[side]
            .iter()
            .find(|letter| !lost.contains(letter) && !usable[1 - side].0.contains(letter))?;
        Some(Apart::Letter { side, letter })
    };
    let by_ends = |are_last| {
        let [one, other] = [0, 1].map(|side| ends(&usable[side].1, &words[side], are_last, effort));
        let letters = [one?, other?];
        letters[0].is_disjoint(&letters[1]).then_some(Apart::Ends { are_last, letters })
    };
    let by_length = |side: usize| {
        let never_shrinks = usable[side].1.iter().all(|rule| rule.left.len() <= rule.right.len());
        let never_grows = usable[1 - side].1.iter().all(|rule| rule.left.len() >= rule.right.len());
        (words[side].len() > words[1 - side].len() && never_shrinks && never_grows)
            .then_some(Apart::Length { side })
    };
    (0..2)
        .find_map(by_letter)
        .or_else(|| [false, true].into_iter().find_map(by_ends))
        .or_else(|| (0..2).find_map(by_length))
}
