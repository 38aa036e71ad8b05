//! A proof in Hoare logic. Its nodes are in an arena, so that no depth of proof needs the call stack.

use la_arena::{Arena, Idx};

use crate::topics::hoare::rules::Rule;
use engine::Term;

pub type NodeId = Idx<Node>;
pub type ObligationId = Idx<Obligation>;

pub struct Node {
    pub rule: Rule,
    pub pre: Term,
    pub command: Term,
    pub post: Term,
    pub premises: Vec<NodeId>,
    /// The obligations about the precondition, and those about the postcondition.
    pub before: Vec<ObligationId>,
    pub after: Vec<ObligationId>,
}

impl Node {
    pub fn new(rule: Rule, terms: [&Term; 3], premises: Vec<NodeId>) -> Self {
        let [pre, command, post] = terms.map(Term::clone);
        Self { rule, pre, command, post, premises, before: Vec::new(), after: Vec::new() }
    }

    pub fn terms(&self) -> [&Term; 3] {
        [&self.pre, &self.command, &self.post]
    }
}

/// What an obligation's goal comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    Post,
    Assertion,
    Entry(Idx<Loop>),
    Kept(Idx<Loop>),
    Bounded(Idx<Loop>),
    Decreases(Idx<Loop>),
    Divisors,
    /// A shorter way to write the goal.
    Rewriting,
}

pub struct Obligation {
    pub hypothesis: Term,
    pub goal: Term,
    pub aim: Aim,
    /// The loop at whose end the hypothesis holds.
    pub exit_of: Option<Idx<Loop>>,
}

pub struct Loop {
    pub guard: Term,
    pub invariant: Term,
    pub has_variant: bool,
    /// How many invariants can be tried for it; 0 if one was written.
    pub candidates: usize,
}

pub struct Proof {
    pub nodes: Arena<Node>,
    pub root: NodeId,
    pub obligations: Arena<Obligation>,
    pub loops: Arena<Loop>,
}

impl Proof {
    pub fn conclusion(&self) -> &Node {
        &self.nodes[self.root]
    }

    /// Each node with its depth, a conclusion before its premises.
    pub fn preorder(&self) -> impl Iterator<Item = (usize, &Node)> {
        let mut pending = vec![(0, self.root)];
        std::iter::from_fn(move || {
            let (depth, index) = pending.pop()?;
            let node = &self.nodes[index];
            pending.extend(node.premises.iter().rev().map(|premise| (depth + 1, *premise)));
            Some((depth, node))
        })
    }

    /// The obligations, in the order in which the decorated program meets them.
    pub fn reading_order(&self) -> Vec<ObligationId> {
        let (mut order, mut open) = (Vec::new(), Vec::<&Node>::new());
        for (depth, node) in self.preorder() {
            order.extend(open.drain(depth..).rev().flat_map(|closed| &closed.after).chain(&node.before));
            open.push(node);
        }
        order.extend(open.into_iter().rev().flat_map(|closed| &closed.after));
        order
    }

    /// The loops that have no invariant written.
    pub fn guessed_loops(&self) -> impl DoubleEndedIterator<Item = &Loop> {
        self.loops.values().filter(|each| each.candidates > 0)
    }

    pub fn asks_termination(&self) -> bool {
        self.loops.values().any(|each| each.has_variant)
    }

    /// A loop with no variant, if another has one: termination is then asked for and not proved.
    pub fn loop_without_variant(&self) -> Option<&Loop> {
        self.loops.values().find(|each| !each.has_variant).filter(|_| self.asks_termination())
    }
}
