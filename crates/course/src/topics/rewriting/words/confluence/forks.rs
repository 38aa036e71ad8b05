//! The search for a word with two reducts that never meet again.

use super::apart::{Apart, by_invariant};
use super::join::{Joining, NEAR, Pair};
use crate::topics::rewriting::words::critical::Overlap;
use crate::topics::rewriting::words::leftmost::normalising;
use crate::topics::rewriting::words::reach::Reach;
use crate::topics::rewriting::words::{Effort, Letter, Path, Rules, Word};

/// Two ways from one word, and why their ends have no common reduct.
pub struct Fork {
    pub paths: [Path; 2],
    pub apart: Apart,
}

/// A fork from a critical pair that is not known to join. Two normal forms are the plainest.
pub fn at_open_pairs(rules: &Rules, pairs: &[Pair], effort: &Effort) -> Option<Fork> {
    let open = || pairs.iter().filter(|pair| !pair.joins());
    let parts = open().count().min(16) + 1;
    let normal = open().take_while(|_| effort.charge(64).is_ok()).find_map(|pair| {
        let effort = effort.share(parts);
        let near = Reach::up_to(NEAR, rules, &pair.overlap.word, &effort.share(2));
        two_normal_forms(&near).or_else(|| by_normalising(rules, &pair.overlap, &effort))
    });
    normal.or_else(|| {
        open().find_map(|Pair { overlap, joining }| {
            let Joining::Apart(apart) = joining else { return None };
            let path = |step| Path {
                start: overlap.word.clone(),
                steps: vec![step],
                end: rules.apply(&overlap.word, step),
            };
            Some(Fork { paths: overlap.steps.map(path), apart: apart.clone() })
        })
    })
}

fn between_normal_forms(paths: [Path; 2]) -> Fork {
    Fork { apart: Apart::Reducts(paths.each_ref().map(|path| vec![path.end.clone()])), paths }
}

fn by_normalising(rules: &Rules, overlap: &Overlap, effort: &Effort) -> Option<Fork> {
    let path = |step| {
        Some(normalising(rules, &rules.apply(&overlap.word, step), effort).ok()?.after(&overlap.word, step))
    };
    let paths = [path(overlap.steps[0])?, path(overlap.steps[1])?];
    (paths[0].end != paths[1].end).then(|| between_normal_forms(paths))
}

fn two_normal_forms(reach: &Reach) -> Option<Fork> {
    let mut forms = reach.normal_forms();
    Some(between_normal_forms([reach.path(forms.next()?), reach.path(forms.next()?)]))
}

/// The nearest reducts, which are compared two by two.
const COMPARED: usize = 12;

/// A fork among the reducts that were explored.
pub fn among(rules: &Rules, reach: &Reach, effort: &Effort) -> Option<Fork> {
    let trapped = || {
        let traps: [_; 2] = reach.traps().first_chunk().cloned()?;
        let reducts =
            traps.each_ref().map(|trap| trap.iter().map(|word| reach.words[*word].to_vec()).collect());
        Some(Fork { paths: traps.map(|trap| reach.path(trap[0])), apart: Apart::Reducts(reducts) })
    };
    let separated = |numbers: [usize; 2]| {
        effort.charge(64).ok()?;
        let apart = by_invariant(rules, &numbers.map(|number| reach.words[number].to_vec()), effort)?;
        Some(Fork { paths: numbers.map(|number| reach.path(number)), apart })
    };
    let near = if reach.is_complete() { 0 } else { reach.words.len().min(COMPARED) };
    let mut couples = (1..near).flat_map(|second| (1..second).map(move |first| [first, second]));
    two_normal_forms(reach).or_else(trapped).or_else(|| couples.find_map(separated))
}

/// The words that are tried after the overlaps.
const SHORT_WORDS: usize = 2_000;

/// A fork from an overlap, or else from a short word.
pub fn anywhere(rules: &Rules, pairs: &[Pair], effort: &Effort) -> Option<Fork> {
    let letters = rules.letters();
    // Counting in base n with no zero digit gives every word, shortest first.
    let word = |mut number: usize| {
        let digit = || {
            number = number.checked_sub(1)?;
            let letter: Letter = letters[number % letters.len()];
            number /= letters.len();
            Some(letter)
        };
        std::iter::from_fn(digit).collect::<Word>()
    };
    let overlaps = pairs.iter().map(|pair| (pair.overlap.word.clone(), usize::MAX, pairs.len() + 2));
    let short = (1..=SHORT_WORDS).map(|number| (word(number), NEAR, 50));
    overlaps.chain(short).take_while(|_| effort.charge(256).is_ok()).find_map(|(word, most, parts)| {
        let effort = effort.share(parts);
        among(rules, &Reach::up_to(most, rules, &word, &effort.share(2)), &effort)
    })
}
