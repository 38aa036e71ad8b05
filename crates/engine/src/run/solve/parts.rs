//! The parts of a goal, as the terms to try where a rule must guess one.
//!
//! A normal proof in natural deduction speaks only of its conclusion's subformulas, and many other
//! systems are like it.

use rustc_hash::FxHashSet;

use crate::term::Term;

/// How much of a large goal is looked at.
const MOST_VISITED: usize = 2_000;
/// Judgements further than this from the goal are not told apart.
const MOST_NOVEL: usize = 64;

pub(super) struct Parts {
    /// Those with no unknown, each once.
    in_order: Vec<Term>,
    known: FxHashSet<Term>,
}

impl Parts {
    pub fn of(goal: &Term) -> Self {
        let mut known = FxHashSet::default();
        let visited = goal.subterms().skip(1).take(MOST_VISITED);
        let in_order =
            visited.filter(|part| !part.is_open() && known.insert((*part).clone())).cloned().collect();
        Self { in_order, known }
    }

    /// The parts that may be instances of `pattern`, then those that rules have added on the way to `subgoal`.
    pub fn like(&self, pattern: &Term, subgoal: &Term) -> Vec<Term> {
        let added = self.novel(subgoal).skip(1).filter(|part| !part.is_open());
        let is_like = |part: &&Term| pattern.form().is_none() || part.form() == pattern.form();
        self.in_order.iter().chain(added).filter(is_like).cloned().collect()
    }

    /// How many nodes of a term are outside the parts that it holds.
    pub fn novelty(&self, term: &Term) -> usize {
        self.novel(term).count()
    }

    fn novel<'a>(&'a self, term: &'a Term) -> impl Iterator<Item = &'a Term> {
        let mut pending = vec![term];
        let next = move || {
            let term = std::iter::from_fn(|| pending.pop()).find(|term| !self.known.contains(*term))?;
            pending.extend(term.args().iter().rev());
            Some(term)
        };
        std::iter::from_fn(next).take(MOST_NOVEL)
    }
}
