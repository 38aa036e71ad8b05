//! A proof in Hoare logic. Its nodes are in a list, so that no depth of proof needs the call stack.

use engine::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Skip,
    Assign,
    Compose,
    If,
    While,
    /// With a variant.
    Total,
    Choice,
    Local,
    Consequence,
}

impl Rule {
    pub const ALL: [Self; 9] = [
        Self::Skip,
        Self::Assign,
        Self::Compose,
        Self::If,
        Self::While,
        Self::Consequence,
        Self::Total,
        Self::Choice,
        Self::Local,
    ];

    pub fn name(self) -> &'static str {
        ["skip", "ass", "comp", "if", "while", "while-total", "or", "local", "cons"][self as usize]
    }
}

#[derive(Clone)]
pub struct Node {
    pub rule: Rule,
    pub pre: Term,
    pub command: Term,
    pub post: Term,
    pub premises: Vec<usize>,
    /// The obligations about the precondition, and those about the postcondition.
    pub before: Vec<usize>,
    pub after: Vec<usize>,
}

/// What an obligation's goal comes from. A number is a loop's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    Post,
    Assertion,
    Entry(usize),
    Kept(usize),
    Bounded(usize),
    Decreases(usize),
    Divisors,
    /// A shorter way to write the goal.
    Rewriting,
}

pub struct Obligation {
    pub hypothesis: Term,
    pub goal: Term,
    pub aim: Aim,
    /// The loop at whose end the hypothesis holds.
    pub exit_of: Option<usize>,
}

pub struct Loop {
    pub guard: Term,
    pub invariant: Term,
    pub variant: Option<Term>,
    /// How many invariants can be tried for it; none if it has its own.
    pub candidates: usize,
}

#[derive(Default)]
pub struct Proof {
    pub nodes: Vec<Node>,
    pub root: usize,
    pub obligations: Vec<Obligation>,
    pub loops: Vec<Loop>,
}

impl Proof {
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
    pub fn reading_order(&self) -> Vec<usize> {
        let (mut order, mut pending) = (Vec::new(), vec![(self.root, true)]);
        while let Some((index, is_entering)) = pending.pop() {
            let node = &self.nodes[index];
            order.extend(if is_entering { &node.before } else { &node.after });
            if is_entering {
                pending.push((index, false));
                pending.extend(node.premises.iter().rev().map(|premise| (*premise, true)));
            }
        }
        order
    }

    pub fn asks_termination(&self) -> bool {
        self.loops.iter().any(|each| each.variant.is_some())
    }

    /// A loop that keeps the termination that was asked for from being proved.
    pub fn loop_without_variant(&self) -> Option<&Loop> {
        self.loops.iter().find(|each| each.variant.is_none()).filter(|_| self.asks_termination())
    }
}
