//! The search for measures that count letters, simplest first.

use std::collections::BTreeMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::{Change, LetterOrder, Measure, simplex};
use crate::topics::rewriting::words::rules::letters_of;
use crate::topics::rewriting::words::{Effort, Letter, Rule, Rules};

/// With more letters than this, their pairs are not tried.
const MOST_PAIRED: usize = 12;

fn size(rules: &[&Rule]) -> usize {
    rules.iter().map(|rule| 8 + rule.left.len() + rule.right.len()).sum()
}

/// Measures that no rule raises, of which some rule lowers the last.
pub fn next(rules: &[&Rule], alphabet: &[Letter], effort: &Effort) -> Option<Vec<Measure>> {
    let size = size(rules);
    effort.charge(8 * size).ok()?;
    let letters = letters_of(rules.iter().copied());
    // How many rules lower a measure, if none raises it.
    let lowering = |measure: &Measure| {
        effort.charge(size).ok()?;
        let changes = rules.iter().map(|rule| measure.change(rule));
        changes.map(|change| Some(usize::from(change? == Change::Lowers))).sum::<Option<usize>>()
    };
    let first = |measures: &mut dyn Iterator<Item = Measure>, least: usize| {
        measures
            .take_while(|_| effort.charge(1).is_ok())
            .find(|measure| lowering(measure) >= Some(least))
            .map(|measure| vec![measure])
    };
    let paired = if letters.len() <= MOST_PAIRED { &letters[..] } else { &[] };
    let inversions = || {
        paired.iter().flat_map(|one| {
            paired.iter().filter(move |other| *other != one).map(|other| Measure::Inversions(*one, *other))
        })
    };
    let dictionary = || {
        let orienting = |from_right| LetterOrder::orienting(rules.iter().copied(), &letters, from_right);
        orienting(false).or_else(|| orienting(true)).map(Measure::Dictionary)
    };
    let keeps_length = rules.iter().all(|rule| rule.left.len() == rule.right.len());
    first(&mut std::iter::once(Measure::Length), 1)
        .or_else(|| first(&mut letters.iter().take(100).copied().map(Measure::Count), rules.len()))
        .or_else(|| first(&mut paired.iter().copied().map(Measure::Count), 1))
        .or_else(|| first(&mut inversions(), rules.len()))
        .or_else(|| Some(vec![Measure::Length, dictionary().filter(|_| keeps_length)?]))
        .or_else(|| Some(vec![Measure::Weights(weights(rules, Aim::SomeRuleLowers, &effort.share(2))?)]))
        .or_else(|| {
            let order = dictionary()?;
            let mut all: BTreeMap<_, _> = alphabet.iter().map(|letter| (*letter, 1)).collect();
            all.extend(weights(rules, Aim::NoLetterIsFree, &effort.share(2))?);
            Some(vec![Measure::Weights(all), order])
        })
        .or_else(|| first(&mut letters.iter().copied().map(Measure::Count), 1))
        .or_else(|| first(&mut inversions(), 1))
}

/// Weights that every rule lowers.
pub fn lowered_by_all(rules: &[&Rule], effort: &Effort) -> Option<Measure> {
    weights(rules, Aim::EveryRuleLowers, effort)
        .map(Measure::Weights)
        .filter(|measure| rules.iter().all(|rule| measure.change(rule) == Some(Change::Lowers)))
}

#[derive(Clone, Copy, PartialEq)]
enum Aim {
    SomeRuleLowers,
    EveryRuleLowers,
    /// So that finitely many words have one weight.
    NoLetterIsFree,
}

/// Weights that no rule raises, by linear programming. The last unknown is a margin to make positive.
fn weights(rules: &[&Rule], aim: Aim, effort: &Effort) -> Option<BTreeMap<Letter, u64>> {
    let letters = letters_of(rules.iter().copied());
    let margin = letters.len();
    effort.keep(8 * (rules.len() + margin).saturating_mul(margin + 2)).ok()?;
    let (mut rows, mut total) = (Vec::new(), vec![0; margin + 1]);
    for rule in rules {
        let mut row = vec![0; margin + 1];
        for (letter, sign) in
            rule.left.iter().map(|letter| (letter, 1)).chain(rule.right.iter().map(|letter| (letter, -1)))
        {
            let column = letters.binary_search(letter).ok()?;
            row[column] += sign;
            total[column] += sign;
        }
        row[margin] = -i128::from(aim == Aim::EveryRuleLowers);
        rows.push(row);
    }
    total[margin] = -1;
    let at_least_margin = |letter| {
        (0..=margin).map(|column| i128::from(column == letter) - i128::from(column == margin)).collect()
    };
    match aim {
        Aim::SomeRuleLowers => rows.push(total),
        Aim::NoLetterIsFree => rows.extend((0..margin).map(at_least_margin)),
        Aim::EveryRuleLowers => {}
    }
    let weights = simplex::with_last_positive(rows, effort)?;
    let is_fit = aim != Aim::NoLetterIsFree || weights.iter().all(|weight| *weight > 0);
    is_fit.then(|| letters.into_iter().zip(weights).collect())
}

/// For a finite relation: the longest run from each letter as its weight, or else a letter on a cycle.
pub fn heights(rules: &Rules) -> Result<Measure, Letter> {
    let edges = rules.live().map(|(_, rule)| (rule.left[0], rule.right[0]));
    let graph = DiGraph::<(), ()>::from_edges(edges);
    let mut heights = BTreeMap::new();
    // Components come after those that they reach, so only on a cycle is a successor's height missing.
    for component in kosaraju_scc(&graph) {
        let letter = component[0].index() as Letter;
        let above = graph
            .neighbors(component[0])
            .map(|next| heights.get(&(next.index() as Letter)).map(|height| height + 1));
        let above: Vec<u64> = above.collect::<Option<_>>().ok_or(letter)?;
        heights.insert(letter, above.into_iter().max().unwrap_or(0));
    }
    Ok(Measure::Weights(heights))
}
