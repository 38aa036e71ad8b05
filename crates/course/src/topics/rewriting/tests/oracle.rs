//! Rewriting by brute force, which shares no code with the analyses.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;

use crate::topics::rewriting::words::{Letter, Path, Rule, Word};

pub const LETTERS: Letter = 3;

/// Small systems on two or three letters, and finite relations.
pub fn systems() -> impl Strategy<Value = Vec<Rule>> {
    let rules = |letters: Letter, left, right, count| {
        vec(
            (vec(0..letters, left), vec(0..letters, right)).prop_map(|(left, right)| Rule { left, right }),
            count,
        )
    };
    // Random rules are seldom redundant, so these have one that undoes another twice.
    let undoing = rules(2, 2..3, 0..2, 1..4).prop_map(|mut rules: Vec<Rule>| {
        let Rule { left, right } = rules[0].clone();
        rules.push(Rule {
            left: [&right[..], &[0], &right].concat(),
            right: [&left[..], &[0], &left].concat(),
        });
        rules
    });
    prop_oneof![
        1 => undoing,
        3 => rules(2, 1..4, 0..5, 1..3),
        3 => rules(LETTERS, 1..3, 0..4, 1..4),
        2 => rules(LETTERS, 2..4, 2..4, 1..4),
        1 => rules(LETTERS + 2, 1..2, 1..2, 2..7),
    ]
}

/// Every word of at most this length.
pub fn words(letters: &[Letter], length: usize) -> Vec<Word> {
    let Some(shorter) = length.checked_sub(1) else { return vec![Word::new()] };
    let longer = words(letters, shorter)
        .into_iter()
        .flat_map(|word| letters.iter().map(move |letter| [&word[..], &[*letter]].concat()));
    std::iter::once(Word::new()).chain(longer).collect()
}

/// Every reduct in one step: the leftmost first, and at one place the first rule's.
pub fn successors(rules: &[Rule], word: &[Letter]) -> Vec<Word> {
    let at = |at: usize| {
        rules.iter().filter_map(move |rule| {
            Some([&word[..at], &rule.right, word[at..].strip_prefix(&rule.left[..])?].concat())
        })
    };
    (0..word.len()).flat_map(at).collect()
}

/// The nearest reducts, and whether they are all.
pub fn reducts(rules: &[Rule], word: &[Letter], most: usize) -> (BTreeSet<Word>, bool) {
    let (mut seen, mut layer) = (BTreeSet::from([word.to_vec()]), vec![word.to_vec()]);
    while !layer.is_empty() && seen.len() < most {
        layer = layer
            .iter()
            .flat_map(|word| successors(rules, word))
            .filter(|word| seen.insert(word.clone()))
            .collect();
    }
    (seen, layer.is_empty())
}

pub fn normal_forms(rules: &[Rule], word: &[Letter], most: usize) -> Vec<Word> {
    reducts(rules, word, most).0.into_iter().filter(|word| successors(rules, word).is_empty()).collect()
}

#[track_caller]
pub fn assert_replays(rules: &[Rule], path: &Path) {
    let mut word = path.start.clone();
    for step in &path.steps {
        let Rule { left, right } = &rules[step.rule];
        let replaced: Word = word.splice(step.at..step.at + left.len(), right.iter().copied()).collect();
        assert_eq!(replaced, *left);
    }
    assert_eq!(word, path.end);
}

pub fn text(word: &[Letter]) -> String {
    word.iter().map(|letter| char::from(b'a' + *letter as u8)).collect()
}

pub fn body(rules: &[Rule]) -> String {
    rules.iter().map(|rule| format!("{} -> {}\n", text(&rule.left), text(&rule.right))).collect()
}
