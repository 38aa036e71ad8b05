//! What the machine remembers in order to try other rules, and to notice that it is looping.

use rustc_hash::FxHashMap;

use crate::RelationId;
use crate::term::memory::Held;
use crate::term::{Args, Sameness, Similar, Term};

/// Names the decisions that led to some point of a search, so that they can be made again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Route(Option<u32>);

/// Where the branches that gave no proof ended, each with its number of nodes.
#[derive(Clone, Copy, Default)]
pub struct DeadEnds {
    pub furthest_failure: Option<(u64, Route)>,
    pub first_loop: Option<(u64, Route)>,
    pub first_cut: Option<(u64, Route)>,
}

/// The decisions made where several rules applied.
#[derive(Default)]
pub struct Decisions {
    /// Each is an alternative's number, and the decision before it.
    all: Vec<(u32, Route)>,
    /// Those on the way to where the search now is.
    current: Vec<u32>,
    held: Held,
}

impl Decisions {
    pub fn clear(&mut self) {
        self.all.clear();
        self.current.clear();
    }

    pub fn route(&self) -> Route {
        Route(self.current.last().copied())
    }

    pub fn depth(&self) -> usize {
        self.current.len()
    }

    /// Takes `alternative` as the decision at this depth, forgetting the deeper ones.
    pub fn decide(&mut self, depth: usize, alternative: usize) {
        self.current.truncate(depth);
        self.all.push((alternative as u32, self.route()));
        self.current.push(self.all.len() as u32 - 1);
        self.held.set(self.all.capacity() * 16);
    }

    /// The alternatives along a route, the first one last.
    pub fn script(&self, route: Route) -> Vec<u32> {
        let steps = std::iter::successors(route.0, |index| self.all[*index as usize].1.0);
        steps.map(|index| self.all[index as usize].0).collect()
    }

    fn passes_through(&self, depth: usize, route: Route) -> bool {
        depth.checked_sub(1).is_none_or(|index| self.current.get(index).copied() == route.0)
    }
}

/// Brent's method on the chain of open goals: one goal is kept, and replaced ever more rarely.
#[derive(Default)]
pub struct Checkpoint {
    goal: Option<(RelationId, Args)>,
    digest: u32,
    /// The goal is open for as long as the machine is at least this deep.
    level: usize,
    goals_seen: u64,
    /// The goal is replaced when this many have been seen, or as soon as there is none.
    due: u64,
}

impl Checkpoint {
    /// Whether this goal is the kept one, which is then its own ancestor.
    #[inline(always)]
    pub fn recurs(
        &mut self,
        sameness: Sameness,
        relation: RelationId,
        inputs: &[Term],
        level: usize,
    ) -> bool {
        let mut digest = 0u32;
        for input in inputs {
            digest = digest.rotate_left(9) ^ input.digest();
        }
        self.goals_seen += 1;
        (digest == self.digest || self.goals_seen >= self.due || self.goal.is_none())
            && self.look(sameness, (relation, inputs), digest, level)
    }

    #[inline(never)]
    fn look(
        &mut self,
        sameness: Sameness,
        (relation, inputs): (RelationId, &[Term]),
        digest: u32,
        level: usize,
    ) -> bool {
        match &self.goal {
            Some((kept, terms)) if *kept == relation && sameness.holds_of_all(terms, inputs) => return true,
            Some(_) if self.goals_seen < self.due => return false,
            _ => {}
        }
        if self.goals_seen >= self.due {
            self.due = self.goals_seen + self.goals_seen / 2 + 1;
        }
        (self.goal, self.digest, self.level) = (Some((relation, inputs.into())), digest, level);
        false
    }

    #[inline]
    pub fn leave(&mut self, level: usize) {
        if level <= self.level {
            self.forget();
        }
    }

    /// A recurrence proves nothing if a choice lies between the two goals.
    #[inline(never)]
    pub fn forget(&mut self) {
        (self.goal, self.level) = (None, 0);
    }
}

/// The goals met under each continuation, once rules have been chosen between.
#[derive(Default)]
pub struct Visited {
    goals: FxHashMap<(u64, RelationId, Similar), Visit>,
    held: Held,
}

struct Visit {
    depth: usize,
    route: Route,
    nodes: u64,
}

pub enum Met {
    First,
    /// The goal is its own ancestor.
    Above,
    /// Another branch has already been through it.
    Elsewhere,
}

impl Visited {
    /// Notes a goal. With `bounded`, a branch that comes with fewer nodes goes through it again,
    /// since the other may have been cut short.
    pub fn meet(
        &mut self,
        goal: (u64, RelationId, Similar),
        decisions: &Decisions,
        nodes: u64,
        bounded: bool,
    ) -> Met {
        match self.goals.get(&goal) {
            Some(visit) if decisions.passes_through(visit.depth, visit.route) => return Met::Above,
            Some(visit) if !bounded || visit.nodes <= nodes => return Met::Elsewhere,
            _ => {}
        }
        self.goals.insert(goal, Visit { depth: decisions.depth(), route: decisions.route(), nodes });
        self.held.set(self.goals.capacity() * 2 * size_of::<((u64, RelationId, Similar), Visit)>());
        Met::First
    }
}
