//! Builds a proof from its end: each command is given what must hold after it.

use la_arena::{Arena, Idx};

use super::proof::{Aim, Loop, Node, NodeId, Obligation, ObligationId, Proof};
use crate::topics::assertions::{
    Clauses, Command, Fresh, Op, after_divisors, all, before_assignment, conjuncts, divisors_are_nonzero,
    is_annotation, mentions, not, sequence, sequenced, simplified_faithfully, with_divisors,
};
use crate::topics::hoare::rules::{Local, Rule};
use engine::{Budget, Name, Stop, Term, deeply};

/// A computed assertion is simplified once it is this large.
const UNWIELDY: u32 = 120;

/// An assertion that must hold, and why.
pub(super) type Wanted = (Term, Aim);
/// A node, and why its precondition must hold.
pub(super) type Derived = (NodeId, Aim);

pub(super) struct Builder<'a> {
    nodes: Arena<Node>,
    obligations: Arena<Obligation>,
    pub loops: Arena<Loop>,
    pub pre: Option<&'a Term>,
    pub post: &'a Term,
    pub guesses: std::slice::Iter<'a, usize>,
    /// The names that the enclosing rules have introduced. That of a variant's first value comes with its loop.
    pub ghosts: Vec<(Name, Option<Idx<Loop>>)>,
    pub fresh: Fresh,
    budget: &'a Budget<'a>,
}

/// The proof of a triple. With no precondition, one is computed. `guesses` pick the missing invariants.
pub fn derive(
    pre: Option<&Term>,
    command: &Term,
    post: &Term,
    guesses: &[usize],
    budget: &Budget,
) -> Result<Proof, Stop> {
    let (fresh, guesses) = (Fresh::avoiding(pre.into_iter().chain([command, post])), guesses.iter());
    let (nodes, obligations, loops, ghosts) = Default::default();
    let mut builder = Builder { nodes, obligations, loops, pre, post, guesses, ghosts, fresh, budget };
    let (root, _) = builder.block(command, pre, (with_divisors(post), Aim::Post))?;
    let root = builder.weaken(root, &(post.clone(), Aim::Post), None);
    Ok(Proof { root, nodes: builder.nodes, obligations: builder.obligations, loops: builder.loops })
}

impl Builder<'_> {
    /// A node about a command like `model`, whose last operands are the commands of these premises.
    pub fn compound(
        &mut self,
        rule: Rule,
        [pre, model, post]: [&Term; 3],
        premises: Vec<NodeId>,
        before: Vec<ObligationId>,
    ) -> NodeId {
        let kept = model.args()[..model.args().len() - premises.len()].iter().cloned();
        let command =
            Op::of(model).over(kept.chain(premises.iter().map(|id| self.nodes[*id].command.clone())));
        self.nodes.alloc(Node { before, ..Node::new(rule, [pre, &command, post], premises) })
    }

    /// Records that `hypothesis` must imply what is wanted. The part about a variant is a separate obligation.
    pub fn oblige(
        &mut self,
        hypothesis: &Term,
        (goal, aim): &Wanted,
        exit_of: Option<Idx<Loop>>,
    ) -> Vec<ObligationId> {
        let mut goals = vec![(goal.clone(), *aim)];
        if let Some(&(ghost, Some(owner))) = self.ghosts.last().filter(|(ghost, _)| mentions(goal, *ghost)) {
            let (measured, plain) =
                conjuncts(goal).into_iter().partition::<Vec<_>, _>(|part| mentions(part, ghost));
            goals = vec![(all(plain), *aim), (all(measured), Aim::Decreases(owner))];
        }
        let obligation = |(goal, aim)| Obligation { hypothesis: hypothesis.clone(), goal, aim, exit_of };
        goals.into_iter().map(|goal| self.obligations.alloc(obligation(goal))).collect()
    }

    pub fn oblige_divisors(&mut self, hypothesis: &Term, expression: &Term) -> Vec<ObligationId> {
        match divisors_are_nonzero(expression) {
            conditions if conditions.is_empty() => Vec::new(),
            conditions => self.oblige(hypothesis, &(all(conditions), Aim::Divisors), None),
        }
    }

    /// A consequence over a node, or the node itself if it is a consequence with room on the side wanted.
    fn consequence(&mut self, id: NodeId, has_room: fn(&Node) -> bool) -> NodeId {
        if self.nodes[id].rule == Rule::Consequence && has_room(&self.nodes[id]) {
            return id;
        }
        self.nodes.alloc(Node::new(Rule::Consequence, self.nodes[id].terms(), vec![id]))
    }

    fn strengthen(&mut self, (id, aim): Derived, pre: &Term) -> NodeId {
        let needed = self.nodes[id].pre.clone();
        if needed == *pre {
            return id;
        }
        let id = self.consequence(id, |node| node.before.is_empty());
        (self.nodes[id].pre, self.nodes[id].before) = (pre.clone(), self.oblige(pre, &(needed, aim), None));
        id
    }

    pub fn weaken(&mut self, id: NodeId, wanted: &Wanted, exit_of: Option<Idx<Loop>>) -> NodeId {
        let known = self.nodes[id].post.clone();
        if known == wanted.0 {
            return id;
        }
        let id = self.consequence(id, |node| node.after.is_empty());
        (self.nodes[id].post, self.nodes[id].after) =
            (wanted.0.clone(), self.oblige(&known, wanted, exit_of));
        id
    }

    /// The conjuncts that speak of no ghost, and those that do.
    fn split(&self, assertion: &Term) -> [Term; 2] {
        let is_plain = |part: &Term| self.ghosts.iter().all(|(ghost, _)| !mentions(part, *ghost));
        if is_plain(assertion) {
            return [assertion.clone(), Term::truth(true)];
        }
        let (plain, ghostly) = conjuncts(assertion).into_iter().partition::<Vec<_>, _>(is_plain);
        [all(plain), all(ghostly)]
    }

    /// A written assertion, with what is needed of the ghosts, which it cannot name.
    pub fn carrying(&self, written: &Term, needed: &Term) -> Term {
        let [_, ghostly] = self.split(needed);
        if Op::of(&ghostly) == Op::True { written.clone() } else { Op::And.on([written, &ghostly]) }
    }

    /// Derives a sequence with its annotations. If a precondition is known, the node has it.
    pub fn block(&mut self, term: &Term, known: Option<&Term>, wanted: Wanted) -> Result<Derived, Stop> {
        let mut items = sequence(term);
        if items.iter().all(is_annotation) {
            items.push(sequenced(&[]));
        }
        let mut chain = vec![wanted];
        while let Some(Command::Assert(written)) = items.last().map(Command::of) {
            chain.push((self.carrying(written, &chain[0].0), Aim::Assertion));
            items.pop();
        }
        let (mut wanted, mut rest, mut tolerated) = (chain[chain.len() - 1].clone(), None, UNWIELDY);
        while let Some(command) = items.pop() {
            let start = items.iter().rposition(|item| !is_annotation(item)).map_or(0, |last| last + 1);
            let clauses = Clauses::of(&items.split_off(start));
            let given = known.filter(|_| items.is_empty());
            let (mut id, aim) = self.annotated(&command, &clauses, given, &wanted)?;
            for later in chain.drain(..).rev().skip(1) {
                id = self.weaken(id, &later, None);
            }
            let pre = self.nodes[id].pre.clone();
            if pre.size() > tolerated && given.is_none() && clauses.assertions.is_empty() {
                let shorter = simplified_faithfully(&pre, self.budget)?;
                if shorter.size() < pre.size() / 2 {
                    id = self.strengthen((id, Aim::Rewriting), &shorter);
                }
                tolerated = UNWIELDY.max(self.nodes[id].pre.size().saturating_mul(2));
            }
            wanted = (self.nodes[id].pre.clone(), aim);
            rest = Some(rest.map_or(id, |rest: NodeId| {
                let (first, second) = (&self.nodes[id], &self.nodes[rest]);
                let both = sequenced(&[first.command.clone(), second.command.clone()]);
                self.nodes.alloc(Node::new(Rule::Compose, [&first.pre, &both, &second.post], vec![id, rest]))
            }));
        }
        Ok((rest.expect("a block has a command"), wanted.1))
    }

    /// Derives one command, then goes back through the assertions before it.
    fn annotated(
        &mut self,
        command: &Term,
        clauses: &Clauses,
        given: Option<&Term>,
        wanted: &Wanted,
    ) -> Result<Derived, Stop> {
        self.budget
            .charge(400 + 16 * (u64::from(wanted.0.size()) + u64::from(given.map_or(0, Term::size))))?;
        let nearest = if clauses.assertions.is_empty() {
            given
        } else {
            clauses.assertions.last().filter(|_| self.ghosts.is_empty())
        };
        let mut derived = deeply(|| self.command(command, clauses, nearest, wanted))?;
        for written in clauses.assertions.iter().rev() {
            let pre = self.carrying(written, &self.nodes[derived.0].pre);
            let is_invariant = pre == self.nodes[derived.0].pre && matches!(derived.1, Aim::Entry(_));
            derived = (self.strengthen(derived, &pre), if is_invariant { derived.1 } else { Aim::Assertion });
        }
        self.budget.admit(&self.nodes[derived.0].pre)?;
        Ok((given.map_or(derived.0, |pre| self.strengthen(derived, pre)), derived.1))
    }

    fn command(
        &mut self,
        term: &Term,
        clauses: &Clauses,
        known: Option<&Term>,
        wanted: &Wanted,
    ) -> Result<Derived, Stop> {
        let (post, aim) = wanted;
        match Command::of(term) {
            Command::Assign(name, value) => {
                let pre = before_assignment(name, value, post, self.budget)?;
                Ok((self.nodes.alloc(Node::new(Rule::Assign, [&pre, term, post], Vec::new())), *aim))
            }
            Command::If(guard, yes, no) => self.branches(term, Some(guard), [yes, no], known, wanted),
            Command::Choice(left, right) => self.branches(term, None, [left, right], known, wanted),
            Command::While(..) => self.repetition(term, clauses, known, wanted),
            Command::Local(name, value, body) => {
                let outer = self.fresh.like(name.text());
                let local = Local { name, value, outer, budget: self.budget };
                self.ghosts.push((outer, None));
                let entry = known.map(|pre| local.entry(pre)).transpose()?;
                let derived = self.block(body, entry.as_ref(), (local.hidden(post)?, *aim))?;
                let computed = local.precondition(&self.nodes[derived.0].pre)?;
                let pre = known.unwrap_or(&computed);
                let premise = self.strengthen(derived, &local.entry(pre)?);
                self.ghosts.pop();
                let before = self.oblige_divisors(pre, value);
                Ok((self.compound(Rule::Local, [pre, term, post], vec![premise], before), derived.1))
            }
            _ => Ok((self.nodes.alloc(Node::new(Rule::Skip, [post, term, post], Vec::new())), *aim)),
        }
    }

    /// A conditional, or with no guard a choice.
    fn branches(
        &mut self,
        term: &Term,
        guard: Option<&Term>,
        bodies: [&Term; 2],
        known: Option<&Term>,
        wanted: &Wanted,
    ) -> Result<Derived, Stop> {
        let tests = [guard.cloned(), guard.map(not)];
        let under = |pre: &Term, side: usize| {
            tests[side].as_ref().map_or(pre.clone(), |test| Op::And.on([pre, test]))
        };
        let mut derive = |side: usize| {
            self.block(bodies[side], known.map(|pre| under(pre, side)).as_ref(), wanted.clone())
        };
        let sides = [derive(0)?, derive(1)?];
        let pre = known.cloned().unwrap_or_else(|| {
            let needs = sides.map(|(id, _)| self.split(&self.nodes[id].pre));
            let case = |(part, side): (usize, usize)| match (&tests[side], &needs[side][part]) {
                (Some(test), need) if Op::of(need) != Op::True => Op::Implies.on([test, need]),
                (_, need) => need.clone(),
            };
            let cases = all([(0, 0), (0, 1), (1, 0), (1, 1)].map(case));
            if let Some(guard) = guard { after_divisors(guard, cases) } else { cases }
        });
        self.budget.admit(&pre)?;
        let premises =
            [0, 1].map(|side| self.strengthen((sides[side].0, Aim::Rewriting), &under(&pre, side)));
        let rule = if guard.is_some() { Rule::If } else { Rule::Choice };
        let before = guard.map(|guard| self.oblige_divisors(&pre, guard)).unwrap_or_default();
        let id = self.compound(rule, [&pre, term, &wanted.0], premises.into(), before);
        Ok((id, if sides[0].1 == wanted.1 { sides[1].1 } else { sides[0].1 }))
    }
}
