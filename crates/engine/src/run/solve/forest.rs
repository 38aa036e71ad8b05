//! The derivations that a fair search found, sharing their parts, and each one taken out of them.

use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};

use super::guess::possible;
use super::open::Open;
use super::sketch::{Found, Sketch, Status};
use super::store::Store;
use crate::term::budget::{Budget, Stop};
use crate::{InstanceId, System};

#[derive(Default)]
pub struct Forest {
    pub(super) answers: Vec<Answer>,
    /// The goal's own answers.
    pub(super) roots: Vec<usize>,
    /// What ended the search before its work did.
    pub stop: Option<Stop>,
    /// Whether some side condition was left waiting on a term that cannot be guessed.
    pub is_undecided: bool,
}

pub(super) struct Answer {
    pub judgement: Open,
    /// The first rests on earlier answers only.
    pub ways: Vec<Way>,
}

pub(super) struct Way {
    pub instance: InstanceId,
    /// The conclusion, the premises, then the metavariables' values.
    pub terms: Open,
    pub premises: Vec<usize>,
}

/// A forest in which no answer rests on itself, with its derivations numbered.
pub struct Derivations {
    forest: Forest,
    /// By answer.
    counts: Vec<u64>,
    /// Whether a judgement can be derived from itself, so that there is no end of other derivations.
    pub are_endless: bool,
}

impl Forest {
    pub fn has_answer(&self) -> bool {
        !self.roots.is_empty()
    }

    pub fn derivations(mut self) -> Derivations {
        let mut graph = DiGraph::<(), ()>::new();
        self.answers.iter().for_each(|_| _ = graph.add_node(()));
        let (mut pending, mut is_used) = (self.roots.clone(), vec![false; self.answers.len()]);
        while let Some(answer) = pending.pop() {
            if std::mem::replace(&mut is_used[answer], true) {
                continue;
            }
            for premise in self.answers[answer].ways.iter().flat_map(|way| &way.premises) {
                graph.add_edge(NodeIndex::new(*premise), NodeIndex::new(answer), ());
                pending.push(*premise);
            }
        }
        let sorted = toposort(&graph, None).ok();
        let are_endless = sorted.is_none();
        let order: Vec<_> = sorted.map_or_else(
            || (0..is_used.len()).collect(),
            |sorted| sorted.into_iter().map(NodeIndex::index).collect(),
        );
        let mut counts = vec![0; self.answers.len()];
        for answer in order {
            let ways = &mut self.answers[answer].ways;
            ways.retain(|way| !are_endless || way.premises.iter().all(|premise| *premise < answer));
            counts[answer] = ways.iter().fold(0, |total: u64, way| total.saturating_add(way.count(&counts)));
        }
        Derivations { forest: self, counts, are_endless }
    }
}

impl Way {
    fn count(&self, counts: &[u64]) -> u64 {
        self.premises.iter().fold(1, |product: u64, premise| product.saturating_mul(counts[*premise]))
    }
}

impl Derivations {
    pub fn count(&self) -> u64 {
        self.forest.roots.iter().fold(0, |total: u64, root| total.saturating_add(self.counts[*root]))
    }

    /// Each derivation of the goal: its conclusion, and what `sketch` takes.
    pub fn each(&self) -> impl Iterator<Item = (&Open, (usize, u64))> {
        let of_root = |root: &usize| {
            let (root, judgement) = (*root, &self.forest.answers[*root].judgement);
            (0..self.counts[root]).map(move |number| (judgement, (root, number)))
        };
        self.forest.roots.iter().flat_map(of_root)
    }

    /// The last rule of an answer's derivation of this number, and its premises' derivations.
    fn step(&self, (answer, mut number): (usize, u64)) -> (&Way, Vec<(usize, u64)>) {
        let ways = &self.forest.answers[answer].ways;
        let way = ways.iter().find(|way| {
            let rest = number.checked_sub(way.count(&self.counts));
            number = rest.unwrap_or(number);
            rest.is_none()
        });
        let way = way.unwrap_or(&ways[0]);
        let premises = way.premises.iter().map(|premise| {
            let digit = number % self.counts[*premise];
            number /= self.counts[*premise];
            (*premise, digit)
        });
        (way, premises.collect())
    }

    fn size(&self, derivation: (usize, u64), known: &mut rustc_hash::FxHashMap<(usize, u64), u64>) -> u64 {
        let mut pending = vec![derivation];
        while let Some(top) = pending.last().copied() {
            let premises = self.step(top).1;
            if let Some(unknown) = premises.iter().find(|premise| !known.contains_key(premise)) {
                pending.push(*unknown);
                continue;
            }
            let size = premises.iter().map(|premise| known[premise]).fold(1, u64::saturating_add);
            known.insert(top, size.min(1 << 62));
            pending.pop();
        }
        known[&derivation]
    }

    /// One derivation, with the premises of its first `kept` nodes.
    pub fn sketch(
        &self,
        system: &System,
        budget: &Budget,
        derivation: (usize, u64),
        kept: usize,
    ) -> Result<Sketch, Stop> {
        let mut store = Store::new(system, budget);
        let root = store.import(&self.forest.answers[derivation.0].judgement)?.swap_remove(0);
        let (mut pending, mut nodes, mut sizes) =
            (vec![(derivation, root, 0)], Vec::new(), Default::default());
        while let Some((derivation, judgement, depth)) = pending.pop() {
            let (way, premises) = self.step(derivation);
            let mut terms = store.import(&way.terms)?;
            // The answer is at least as general as the premise that it served.
            possible(store.unify(&terms[0], &judgement))?;
            let values = terms.split_off(1 + premises.len());
            if nodes.len() < kept {
                let above = premises.into_iter().zip(terms.split_off(1)).rev();
                pending.extend(above.map(|(premise, term)| (premise, term, depth + 1)));
            }
            let count = self.size(derivation, &mut sizes);
            let instance = Some(way.instance);
            nodes.push(Found { depth, judgement, instance, values, count, status: Status::Proved });
        }
        Sketch::of(&store, nodes)
    }
}
