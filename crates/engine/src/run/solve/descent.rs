//! Depth-first search, to a bounded height. It keeps one partial derivation, so it can show where it failed.

use super::guess::{Settled, possible};
use super::open::Open;
use super::sketch::{Found, Sketch, Status};
use super::store::{Mark, Store};
use crate::term::Term;
use crate::term::budget::{Budget, Stop};
use crate::term::memory::Held;
use crate::{InstanceId, System};

#[derive(Clone, Copy)]
pub struct Plan {
    /// The most rules on a branch.
    pub height: usize,
    pub at_height: AtHeight,
    /// The most rules in all.
    pub size: usize,
    /// A goal may be closed by an ancestor.
    pub cyclic: bool,
    /// A goal like one of its ancestors is given up, which may lose proofs.
    pub skips_loops: bool,
    /// The most goals to try.
    pub effort: u64,
    /// The nodes to keep.
    pub kept: usize,
    pub first_variable: usize,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            height: usize::MAX,
            at_height: AtHeight::GiveUp,
            size: usize::MAX,
            cyclic: false,
            skips_loops: false,
            effort: u64::MAX,
            kept: 0,
            first_variable: 0,
        }
    }
}

/// What becomes of a goal above the height allowed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AtHeight {
    GiveUp,
    Fail,
    Accept,
}

pub struct Descent {
    pub is_proved: bool,
    /// Whether some goal was given up, so that a failure refutes nothing.
    pub gave_up: bool,
    /// The derivation, or else the partial one with the most nodes, whose last open goal has no rule.
    /// Of a large partial one, this is the part around that goal.
    pub sketch: Sketch,
    pub count: u64,
    pub goals_tried: u64,
    pub next_variable: usize,
}

struct Node {
    goal: Term,
    /// Its parent, and which premise of it this is.
    parent: Option<(usize, usize)>,
    depth: usize,
    /// How many premises of its ancestors come after it.
    owed: usize,
    instance: Option<InstanceId>,
    values: Vec<Term>,
    again: Option<usize>,
    /// The goal as it was first met, to notice loops.
    first_met: Option<Open>,
}

enum Next {
    /// A goal, by its ways from this number on.
    Try(usize, usize),
    /// A goal that has a rule, of which so many premises are proved.
    Resume(usize, usize),
    Fail(usize),
    Proved,
}

struct Search<'a> {
    system: &'a System,
    plan: Plan,
    store: Store<'a>,
    nodes: Vec<Node>,
    choices: Vec<(usize, usize, Mark)>,
    goals_tried: u64,
    gave_up: bool,
    failures: u64,
    /// The largest partial derivation, a dead end if there is one, and the number of the failure that left it.
    furthest: ((bool, usize), u64),
    /// Whether the last goal to fail is one that no rule concludes, rather than one given up.
    is_dead_end: bool,
}

pub fn descend(system: &System, budget: &Budget, goal: &Open, plan: Plan) -> Result<Descent, Stop> {
    let mut search = Search::new(system, budget, goal, plan)?;
    let mut end = search.run(u64::MAX)?;
    let (is_proved, gave_up, goals_tried) =
        (end.is_some_and(|failed| failed.is_none()), search.gave_up, search.goals_tried);
    let again = budget.renewed();
    // Rebound with a shorter lifetime, so that it can borrow the new budget.
    let mut search: Search = search;
    if !is_proved && plan.kept > 0 && (end.is_none() || search.furthest.1 != search.failures) {
        // Going back has undone that derivation, so the search is made again as far as it.
        let failure = search.furthest.1;
        search = Search::new(system, &again, goal, plan)?;
        end = search.run(failure)?;
    }
    let sketch = if plan.kept > 0 { search.sketch(end.flatten())? } else { Sketch::default() };
    Ok(Descent {
        is_proved,
        gave_up,
        sketch,
        count: search.nodes.len() as u64,
        goals_tried,
        next_variable: search.store.next_variable,
    })
}

impl<'a> Search<'a> {
    fn new(system: &'a System, budget: &'a Budget<'a>, goal: &Open, plan: Plan) -> Result<Self, Stop> {
        let mut store = Store::new(system, budget);
        store.next_variable = plan.first_variable;
        let goal = store.import(goal)?.swap_remove(0);
        let (nodes, choices) = Default::default();
        let mut search = Self {
            system,
            plan,
            store,
            nodes,
            choices,
            goals_tried: 0,
            gave_up: false,
            failures: 0,
            furthest: ((false, 0), 0),
            is_dead_end: false,
        };
        search.push(goal, None)?;
        Ok(search)
    }

    /// Runs to a proof, to the last failure or to that numbered `until`, and gives the goal that failed.
    /// Gives nothing if the effort runs out.
    fn run(&mut self, until: u64) -> Result<Option<Option<usize>>, Stop> {
        let (mut next, mut held) = (Next::Try(0, 0), Held::default());
        loop {
            next = match next {
                Next::Try(..) if self.goals_tried >= self.plan.effort && self.failures < until => {
                    self.gave_up = true;
                    return Ok(None);
                }
                Next::Try(node, way) => {
                    self.goals_tried += 1;
                    self.store.budget.reached(self.goals_tried);
                    held.set_for_stack(self.nodes.len() * 3 * size_of::<Node>());
                    self.attempt(node, way)?
                }
                Next::Resume(node, proved) => self.resume(node, proved)?,
                Next::Proved => return Ok(Some(None)),
                Next::Fail(node) => {
                    self.failures += 1;
                    let reach = (std::mem::take(&mut self.is_dead_end), self.nodes.len());
                    if reach > self.furthest.0 {
                        self.furthest = (reach, self.failures);
                    }
                    let Some((node, way, mark)) = self.choices.pop().filter(|_| self.failures < until) else {
                        return Ok(Some(Some(node)));
                    };
                    self.store.undo(&mark);
                    self.nodes.truncate(node + 1);
                    Next::Try(node, way)
                }
            };
        }
    }

    fn push(&mut self, goal: Term, parent: Option<(usize, usize)>) -> Result<Next, Stop> {
        self.store.budget.admit(&goal)?;
        let depth = parent.map_or(0, |(parent, _)| self.nodes[parent].depth + 1);
        let owed = parent.map_or(0, |(parent, premise)| {
            let premises =
                self.nodes[parent].instance.map_or(0, |instance| self.system.clause(instance).premises.len());
            self.nodes[parent].owed + premises.saturating_sub(premise + 1)
        });
        let first_met = self.plan.skips_loops.then(|| self.store.export([&goal])).transpose()?;
        let (instance, values, again) = Default::default();
        self.nodes.push(Node { goal, parent, depth, owed, instance, values, again, first_met });
        Ok(Next::Try(self.nodes.len() - 1, 0))
    }

    fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |node| self.nodes[*node].parent.map(|(parent, _)| parent)).skip(1)
    }

    /// Closes a goal by an ancestor or else by a rule, from the way numbered `first` on.
    fn attempt(&mut self, node: usize, first: usize) -> Result<Next, Stop> {
        (self.nodes[node].instance, self.nodes[node].again) = (None, None);
        let (goal, depth) = (self.nodes[node].goal.clone(), self.nodes[node].depth);
        let ancestors: Vec<_> = if self.plan.cyclic || self.plan.skips_loops {
            self.ancestors(node).collect()
        } else {
            Vec::new()
        };
        self.store.budget.charge(100 + 4 * ancestors.len() as u64)?;
        let is_loop = self.plan.skips_loops
            && ancestors.iter().any(|other| self.nodes[*other].first_met == self.nodes[node].first_met);
        if is_loop || depth >= self.plan.height {
            self.gave_up |= is_loop || self.plan.at_height == AtHeight::GiveUp;
            return Ok(if self.plan.at_height == AtHeight::Accept {
                Next::Resume(node, 0)
            } else {
                Next::Fail(node)
            });
        }
        let ancestors = if self.plan.cyclic { ancestors } else { Vec::new() };
        let relation = self.system.definition.relation_of(&goal).expect("a goal is a judgement");
        let inputs = self.system.relation(relation).inputs_of(&goal);
        // So that a goal which one rule fits leaves no choice behind.
        let mut rules: Vec<_> = self
            .system
            .instances_of(relation)
            .filter(|instance| self.store.may_match(self.system.clause(*instance), &inputs))
            .collect();
        let (room, count) = (self.plan.size.saturating_sub(node + 1 + self.nodes[node].owed), rules.len());
        rules.retain(|instance| self.system.clause(*instance).premises.len() <= room);
        self.gave_up |= rules.len() < count;
        let ways = ancestors.len() + rules.len();
        for way in first..ways {
            let mark = self.store.mark();
            let applied = match ancestors.get(way) {
                Some(ancestor) => {
                    let Node { goal: earlier, depth, .. } = &self.nodes[*ancestor];
                    let (same, depth) = (self.store.unify(&goal, earlier), *depth);
                    possible(same.and_then(|()| self.store.propagate()))?
                        .map(|()| self.nodes[node].again = Some(depth))
                }
                None => {
                    let (rule, node) = (rules[way - ancestors.len()], &mut self.nodes[node]);
                    let values = possible(self.store.conclude(rule, &goal))?;
                    values.map(|values| (node.instance, node.values) = (Some(rule), values))
                }
            };
            if applied.is_some() {
                if way + 1 < ways {
                    self.choices.push((node, way + 1, mark));
                }
                return Ok(Next::Resume(node, 0));
            }
            self.store.undo(&mark);
        }
        self.is_dead_end = first == 0;
        Ok(Next::Fail(node))
    }

    fn resume(&mut self, node: usize, proved: usize) -> Result<Next, Stop> {
        if let Some(instance) = self.nodes[node].instance {
            match possible(self.store.next_premise(instance, &self.nodes[node].values, proved))? {
                None => {
                    self.is_dead_end = true;
                    return Ok(Next::Fail(node));
                }
                Some(Some(premise)) => return self.push(premise, Some((node, proved))),
                Some(None) => {}
            }
        }
        Ok(match self.nodes[node].parent {
            Some((parent, premise)) => Next::Resume(parent, premise + 1),
            None if self.store.is_settled() => Next::Proved,
            None => match self.store.settle()? {
                Settled::Met(store) => {
                    self.store = store;
                    Next::Proved
                }
                other => {
                    self.gave_up |= matches!(other, Settled::Undecided);
                    Next::Fail(node)
                }
            },
        })
    }

    fn sketch(&self, failed: Option<usize>) -> Result<Sketch, Stop> {
        let open: Vec<_> =
            failed.into_iter().flat_map(|node| std::iter::once(node).chain(self.ancestors(node))).collect();
        let root = open
            .iter()
            .copied()
            .rfind(|node| self.nodes.len() - node <= self.plan.kept)
            .or(failed)
            .unwrap_or(0);
        let mut counts = vec![1; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            node.parent.into_iter().for_each(|(parent, _)| counts[parent] += counts[index]);
        }
        let (last, lowest) = (root + self.plan.kept, self.nodes[root].depth);
        let is_kept = |(index, node): &(usize, &Node)| {
            *index < last || node.parent.is_some_and(|(parent, _)| parent + 1 < last)
        };
        let found = |(index, node): (usize, &Node)| Found {
            depth: node.depth - lowest,
            judgement: node.goal.clone(),
            instance: node.instance,
            values: node.instance.map_or_else(Vec::new, |_| node.values.clone()),
            count: counts[index],
            status: match node.again.and_then(|depth| depth.checked_sub(lowest)) {
                _ if open.binary_search_by(|other| index.cmp(other)).is_ok() => Status::Open,
                Some(depth) => Status::Again(depth),
                None => Status::Proved,
            },
        };
        Sketch::of(&self.store, self.nodes.iter().enumerate().skip(root).filter(is_kept).map(found).collect())
    }
}
