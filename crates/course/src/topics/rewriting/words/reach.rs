//! The reducts of a word, breadth first.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Effort, Letter, Path, Rules, Step};
use crate::figures::graph::components;
use engine::Stop;

pub struct Reach {
    /// The start, then the others by their distance from it.
    pub words: Vec<Rc<[Letter]>>,
    /// The steps of the words that have been explored, which come first.
    pub steps: Vec<Vec<(usize, Step)>>,
    numbers: FxHashMap<Rc<[Letter]>, usize>,
    /// For each word but the start, where it was first reached from.
    parents: Vec<(usize, Step)>,
}

impl Reach {
    pub fn new(start: &[Letter]) -> Self {
        let start: Rc<[Letter]> = start.into();
        let numbers = [(start.clone(), 0)].into_iter().collect();
        Self { words: vec![start], steps: Vec::new(), numbers, parents: Vec::new() }
    }

    /// The reducts up to about `most` of them, or as many as the effort allows.
    pub fn up_to(most: usize, rules: &Rules, start: &[Letter], effort: &Effort) -> Self {
        let mut reach = Self::new(start);
        while !reach.is_complete() && reach.words.len() < most && reach.grow(rules, effort).is_ok() {}
        reach
    }

    pub fn is_complete(&self) -> bool {
        self.steps.len() == self.words.len()
    }

    pub fn number(&self, word: &[Letter]) -> Option<usize> {
        self.numbers.get(word).copied()
    }

    /// Explores one more word.
    pub fn grow(&mut self, rules: &Rules, effort: &Effort) -> Result<(), Stop> {
        let from = self.steps.len();
        let Some(word) = self.words.get(from).cloned() else { return Ok(()) };
        let (mut steps, mut seen) = (Vec::new(), FxHashSet::default());
        for step in rules.redexes(&word, effort)? {
            let reduct = rules.apply(&word, step);
            effort.admit(reduct.len())?;
            effort.charge(16 + reduct.len() / 2)?;
            let to = match self.number(&reduct) {
                Some(known) => known,
                None if self.words.len() as u64 >= effort.limits().graph => return Err(Stop::Graph),
                None => {
                    effort.keep(reduct.len())?;
                    let reduct: Rc<[Letter]> = reduct.into();
                    self.numbers.insert(reduct.clone(), self.words.len());
                    self.words.push(reduct);
                    self.parents.push((from, step));
                    self.words.len() - 1
                }
            };
            if seen.insert((to, step.rule)) {
                effort.keep(0)?;
                steps.push((to, step));
            }
        }
        self.steps.push(steps);
        Ok(())
    }

    /// A shortest way from the start to a word.
    pub fn path(&self, to: usize) -> Path {
        let (mut steps, mut at) = (Vec::new(), to);
        while at > 0 {
            let (from, step) = self.parents[at - 1];
            steps.push(step);
            at = from;
        }
        steps.reverse();
        Path { start: self.words[0].to_vec(), steps, end: self.words[to].to_vec() }
    }

    pub fn normal_forms(&self) -> impl Iterator<Item = usize> {
        (0..self.steps.len()).filter(|number| self.steps[*number].is_empty())
    }

    /// For each word, the number of its strongly connected component.
    pub fn components(&self) -> Vec<usize> {
        components(self.words.len(), &self.steps)
    }

    /// The sets of words that all reach each other and nothing else, nearest first.
    pub fn traps(&self) -> Vec<Vec<usize>> {
        let component = self.components();
        let mut traps = vec![Vec::new(); self.words.len()];
        component.iter().enumerate().for_each(|(word, number)| traps[*number].push(word));
        let stays = |from: &usize| {
            let steps = self.steps.get(*from);
            steps.is_some_and(|steps| steps.iter().all(|(to, _)| component[*to] == component[*from]))
        };
        traps.retain(|words| !words.is_empty() && words.iter().all(stays));
        traps.sort();
        traps
    }
}
