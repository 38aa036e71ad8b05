//! Critical pairs: the two reducts of a word in which two left sides share a letter.

use rustc_hash::FxHashMap;

use super::rules::agree;
use super::{Effort, Letter, Rules, Step, Word};
use engine::Stop;

#[derive(Clone, Debug)]
pub struct Overlap {
    pub word: Word,
    /// The first is at the start of the word.
    pub steps: [Step; 2],
}

impl Overlap {
    pub fn pair(&self, rules: &Rules) -> [Word; 2] {
        self.steps.map(|step| rules.apply(&self.word, step))
    }

    /// Whether one left side lies within the other.
    pub fn is_inclusion(&self, rules: &Rules) -> bool {
        rules[self.steps[0].rule].left.len() == self.word.len()
    }
}

/// The overlap in which the second rule begins at this place of the first, if there is one.
pub(super) fn overlap(
    rules: &Rules,
    first: usize,
    second: Step,
    effort: &Effort,
) -> Result<Option<Overlap>, Stop> {
    let (outer, inner) = (&rules[first], &rules[second.rule]);
    // Two rules that begin together count once, with the longer first.
    let is_repeat = second.at == 0 && (inner.left.len(), first) >= (outer.left.len(), second.rule);
    if !agree(&outer.left[second.at..], &inner.left, effort)? || is_repeat {
        return Ok(None);
    }
    let beyond = inner.left.get(outer.left.len() - second.at..).unwrap_or_default();
    effort.keep(3 * (outer.left.len() + beyond.len()) + outer.right.len() + inner.right.len())?;
    Ok(Some(Overlap { word: [&outer.left, beyond].concat(), steps: [Step { rule: first, at: 0 }, second] }))
}

/// Every overlap and inclusion, or those found before a limit.
pub fn overlaps(rules: &Rules, effort: &Effort) -> (Vec<Overlap>, Option<Stop>) {
    let mut beginning_with = FxHashMap::<Letter, Vec<usize>>::default();
    rules.live().for_each(|(index, rule)| beginning_with.entry(rule.left[0]).or_default().push(index));
    let mut found = Vec::new();
    let search = rules.live().try_for_each(|(first, outer)| {
        for (at, letter) in outer.left.iter().enumerate() {
            for rule in beginning_with.get(letter).into_iter().flatten() {
                found.extend(overlap(rules, first, Step { rule: *rule, at }, effort)?);
            }
        }
        Ok(())
    });
    (found, search.err())
}
