//! Loops u →⁺ xuy, sought among forward closures: derivations that lengthen their first word only when a
//! rule needs it. A system that has a loop has one among them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::topics::rewriting::words::reach::Reach;
use crate::topics::rewriting::words::rules::{self, agree};
use crate::topics::rewriting::words::{Effort, Letter, Path, Rule, Rules, Step, Word};
use engine::Stop;

pub struct Loop {
    pub path: Path,
    /// Where the first word stands in the last.
    pub at: usize,
}

/// The shortest cycle through a letter of a finite relation.
pub fn through(rules: &Rules, letter: Letter, effort: &Effort) -> Option<Loop> {
    let reach = Reach::up_to(usize::MAX, rules, &[letter], effort);
    let back = |from: usize| Some((from, reach.steps[from].iter().find(|(to, _)| *to == 0)?.1));
    let (from, step) = (0..reach.steps.len()).find_map(back)?;
    let mut path = reach.path(from);
    path.steps.push(step);
    path.end = vec![letter];
    Some(Loop { path, at: 0 })
}

pub fn find(rules: &Rules, effort: &Effort) -> Option<Loop> {
    let forward: Vec<_> = rules.live().map(|(index, rule)| (index, rule.clone())).collect();
    if let Ok(Some(found)) = search(&forward, &effort.share(2)) {
        return Some(found);
    }
    // Some loops are much nearer when words grow to the left.
    let mirror = |word: &Word| word.iter().rev().copied().collect::<Word>();
    let mirrored = |(index, rule): &(usize, Rule)| {
        (*index, Rule { left: mirror(&rule.left), right: mirror(&rule.right) })
    };
    let Loop { path, at } = search(&forward.iter().map(mirrored).collect::<Vec<_>>(), effort).ok()??;
    let mut length = path.start.len();
    let steps = path.steps.iter().map(|step| {
        let rule = &rules[step.rule];
        let at = length - step.at - rule.left.len();
        length = length - rule.left.len() + rule.right.len();
        Step { at, ..*step }
    });
    let path = Path { steps: steps.collect(), start: mirror(&path.start), end: mirror(&path.end) };
    Some(Loop { at: path.end.len() - at - path.start.len(), path })
}

/// A derivation from the first word to the second, which is its parent's and one more step.
struct Closure {
    ends: Rc<[Word; 2]>,
    parent: Option<usize>,
    step: Step,
}

#[derive(Default)]
struct Search {
    closures: Vec<Closure>,
    seen: FxHashSet<Rc<[Word; 2]>>,
    smallest_first: BinaryHeap<Reverse<(usize, usize)>>,
}

impl Search {
    fn add(
        &mut self,
        ends: [Word; 2],
        parent: Option<usize>,
        step: Step,
        effort: &Effort,
    ) -> Result<Option<Loop>, Stop> {
        let size = ends[0].len() + ends[1].len();
        effort.keep(32 + size)?;
        let ends = Rc::new(ends);
        if !self.seen.insert(ends.clone()) {
            return Ok(None);
        }
        let last = self.closures.len();
        self.smallest_first.push(Reverse((size, last)));
        self.closures.push(Closure { ends: ends.clone(), parent, step });
        let Some(at) = rules::find(&ends[1], &ends[0], effort)? else { return Ok(None) };
        let ancestors = std::iter::successors(Some(last), |closure| self.closures[*closure].parent);
        let mut steps: Vec<_> = ancestors.map(|closure| self.closures[closure].step).collect();
        steps.reverse();
        let [start, end] = (*ends).clone();
        Ok(Some(Loop { path: Path { start, steps, end }, at }))
    }
}

fn search(rules: &[(usize, Rule)], effort: &Effort) -> Result<Option<Loop>, Stop> {
    let mut search = Search::default();
    for (rule, Rule { left, right }) in rules {
        if let Some(found) =
            search.add([left.clone(), right.clone()], None, Step { rule: *rule, at: 0 }, effort)?
        {
            return Ok(Some(found));
        }
    }
    while let Some(Reverse((_, parent))) = search.smallest_first.pop() {
        let ends = search.closures[parent].ends.clone();
        let [start, end] = &*ends;
        for at in 0..end.len() {
            for (rule, Rule { left, right }) in rules {
                if !agree(&end[at..], left, effort)? {
                    continue;
                }
                let missing = left.get(end.len() - at..).unwrap_or_default();
                let after = end.get(at + left.len()..).unwrap_or_default();
                let ends = [[start, missing].concat(), [&end[..at], right, after].concat()];
                if let Some(found) = search.add(ends, Some(parent), Step { rule: *rule, at }, effort)? {
                    return Ok(Some(found));
                }
            }
        }
    }
    Ok(None)
}
