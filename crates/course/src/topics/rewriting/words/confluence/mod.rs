//! Confluence: a theorem that applies, or a word with two reducts that never meet again.

mod apart;
mod forks;
mod join;

pub use apart::Apart;
pub use forks::Fork;
pub use join::{Joining, Pair, Valley, join_all};

use super::critical::overlaps;
use super::reach::Reach;
use super::termination::{self, LetterOrder, Measure, Termination};
use super::{Effort, Letter, Rules};
use engine::Stop;

pub struct Confluence {
    pub pairs: Vec<Pair>,
    /// Why `pairs` are not all of them.
    pub stop: Option<Stop>,
    pub verdict: Verdict,
}

pub enum Verdict {
    NoCriticalPair,
    /// The critical pairs join, and this measure falls.
    Newman(Vec<Measure>),
    /// Huet's criterion: each pair joins with at most one step on either side that is chosen.
    StronglyClosed(Vec<Vec<Valley>>),
    /// A finite relation: for each letter, one that all its reducts reach.
    Finite(Vec<(Letter, Letter)>),
    Core(Core),
    Fails(Fork),
    /// With what is known of termination, if it was asked.
    Unknown(Option<Termination>),
}

/// Some rules terminate and are confluent, and join the sides of each other rule.
pub struct Core {
    /// With length before it, the core's rules lower this.
    pub order: LetterOrder,
    pub pairs: Vec<Pair>,
    pub others: Vec<(usize, Valley)>,
}

pub fn decide(rules: &Rules, effort: &Effort) -> Confluence {
    let (found, stop) = overlaps(rules, &effort.share(8));
    let pairs = join_all(rules, found, &effort.share(3));
    let verdict = match stop {
        None if pairs.is_empty() => Verdict::NoCriticalPair,
        _ => verdict(rules, &pairs, stop.is_none(), effort),
    };
    Confluence { pairs, stop, verdict }
}

fn verdict(rules: &Rules, pairs: &[Pair], are_all: bool, effort: &Effort) -> Verdict {
    if let Some(fork) = forks::at_open_pairs(rules, pairs, &effort.share(3)) {
        return Verdict::Fails(fork);
    }
    let all_join = are_all && pairs.iter().all(Pair::joins);
    let termination = match all_join.then(|| termination::decide(rules, &effort.share(2))) {
        Some(Termination::Holds(measures)) => return Verdict::Newman(measures),
        other => other,
    };
    let strongly_closed = || {
        let effort = effort.share(4);
        let valleys = pairs.iter().map(|pair| join::strongly(rules, &pair.overlap.pair(rules), &effort));
        all_join.then(|| valleys.collect::<Option<_>>()).flatten().map(Verdict::StronglyClosed)
    };
    let core = || {
        let ascending = rules.letters();
        let descending = ascending.iter().rev().copied().collect();
        let mut orders = [ascending, descending].into_iter().flat_map(|letters: Vec<_>| {
            [false, true].map(|from_right| LetterOrder::new(letters.clone(), from_right))
        });
        orders.find_map(|order| core(rules, order, &effort.share(8))).map(Verdict::Core)
    };
    let finite = rules.is_abstract().then(|| finite(rules, &effort.share(2))).flatten();
    finite
        .or_else(strongly_closed)
        .or_else(core)
        .or_else(|| forks::anywhere(rules, pairs, effort).map(Verdict::Fails))
        .unwrap_or(Verdict::Unknown(termination))
}

/// Decides a finite relation: it is confluent if no letter reaches two traps.
fn finite(rules: &Rules, effort: &Effort) -> Option<Verdict> {
    let mut ends = Vec::new();
    for letter in rules.letters() {
        let reach = Reach::up_to(usize::MAX, rules, &[letter], &effort.share(1));
        match reach.traps().as_slice() {
            [trap] if reach.is_complete() => {
                ends.push((letter, trap.iter().map(|word| reach.words[*word][0]).min()?))
            }
            _ => return forks::among(rules, &reach, effort).map(Verdict::Fails),
        }
    }
    Some(Verdict::Finite(ends))
}

fn core(rules: &Rules, order: LetterOrder, effort: &Effort) -> Option<Core> {
    let mut core = rules.clone();
    let others: Vec<_> =
        rules.live().filter(|(_, rule)| order.shortlex(&rule.left, &rule.right).is_le()).collect();
    others.iter().for_each(|(index, _)| core.retire(*index));
    let others = others.into_iter().map(|(index, rule)| {
        Some((index, join::by_normal_forms(&core, &[rule.left.clone(), rule.right.clone()], effort)?))
    });
    let others = others.collect::<Option<_>>()?;
    let (found, None) = overlaps(&core, effort) else { return None };
    let pairs = join_all(&core, found, effort);
    pairs.iter().all(Pair::joins).then_some(Core { order, pairs, others })
}
