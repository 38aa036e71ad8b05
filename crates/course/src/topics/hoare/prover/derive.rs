//! Builds a proof from its end: each command is given what must hold after it.

use super::loops::Clauses;
use super::proof::{Aim, Node, Obligation, Proof, Rule};
use crate::topics::assertions::command::{Command, sequence, sequenced};
use crate::topics::assertions::formula::{
    Fresh, Op, all, conjuncts, divisors_are_nonzero, mentions, not, replaced,
};
use crate::topics::assertions::partial::with_divisors;
use crate::topics::assertions::simplify::simplified_faithfully;
use engine::{Budget, Name, Stop, Term, deeply};

/// A computed assertion is simplified once it is this large.
const UNWIELDY: u32 = 120;

/// An assertion that must hold, and why.
pub(super) type Wanted = (Term, Aim);
/// A node, and why its precondition must hold.
pub(super) type Derived = Result<(usize, Aim), Stop>;

pub(super) struct Builder<'a> {
    pub proof: Proof,
    pub ends: [Option<&'a Term>; 2],
    pub guesses: std::slice::Iter<'a, usize>,
    /// The names that the enclosing rules have brought in; a variant's comes with its loop.
    pub ghosts: Vec<(Name, Option<usize>)>,
    pub fresh: Fresh,
    pub budget: &'a Budget<'a>,
}

/// The proof of a triple; with no precondition, of the one that is computed. `guesses` pick invariants.
pub fn derive(
    pre: Option<&Term>,
    command: &Term,
    post: &Term,
    guesses: &[usize],
    budget: &Budget,
) -> Result<Proof, Stop> {
    let fresh = Fresh::avoiding(pre.into_iter().chain([command, post]));
    let (proof, ghosts) = Default::default();
    let mut builder =
        Builder { proof, ends: [pre, Some(post)], guesses: guesses.iter(), ghosts, fresh, budget };
    let (root, _) = builder.block(command, pre, (with_divisors(post), Aim::Post))?;
    let root = builder.weaken(root, &(post.clone(), Aim::Post), None);
    Ok(Proof { root, ..builder.proof })
}

impl Builder<'_> {
    pub fn node(&mut self, rule: Rule, [pre, command, post]: [Term; 3], premises: Vec<usize>) -> usize {
        self.proof.nodes.push(Node {
            rule,
            pre,
            command,
            post,
            premises,
            before: Vec::new(),
            after: Vec::new(),
        });
        self.proof.nodes.len() - 1
    }

    /// A compound command like `model`, with the commands of these premises as its last operands.
    pub fn rebuilt(&self, model: &Term, premises: &[usize]) -> Term {
        let kept = model.args()[..model.args().len() - premises.len()].iter().cloned();
        let bodies = premises.iter().map(|premise| self.proof.nodes[*premise].command.clone());
        model.form().map_or(model.clone(), |form| Term::build(form, kept.chain(bodies)))
    }

    /// Records that `hypothesis` must imply what is wanted. A variant's part is an obligation of its own.
    pub fn oblige(&mut self, hypothesis: &Term, (goal, aim): &Wanted, exit_of: Option<usize>) -> Vec<usize> {
        let mut goals = vec![(goal.clone(), *aim)];
        if let Some(&(ghost, Some(owner))) = self.ghosts.last().filter(|(ghost, _)| mentions(goal, *ghost)) {
            let (measured, plain) =
                conjuncts(goal).into_iter().partition::<Vec<_>, _>(|part| mentions(part, ghost));
            goals = vec![(all(plain), *aim), (all(measured), Aim::Decreases(owner))];
        }
        let first = self.proof.obligations.len();
        let obligation = |(goal, aim)| Obligation { hypothesis: hypothesis.clone(), goal, aim, exit_of };
        self.proof.obligations.extend(goals.into_iter().map(obligation));
        (first..self.proof.obligations.len()).collect()
    }

    pub fn oblige_divisors(&mut self, hypothesis: &Term, expression: &Term) -> Vec<usize> {
        match divisors_are_nonzero(expression) {
            conditions if conditions.is_empty() => Vec::new(),
            conditions => self.oblige(hypothesis, &(all(conditions), Aim::Divisors), None),
        }
    }

    /// A consequence over a node; one that has room on this side serves again.
    fn consequence(&mut self, index: usize, has_room: fn(&Node) -> bool) -> usize {
        let node = self.proof.nodes[index].clone();
        if node.rule == Rule::Consequence && has_room(&node) {
            return index;
        }
        self.node(Rule::Consequence, [node.pre, node.command, node.post], vec![index])
    }

    pub fn strengthen(&mut self, (index, aim): (usize, Aim), pre: &Term) -> usize {
        let needed = self.proof.nodes[index].pre.clone();
        if needed == *pre {
            return index;
        }
        let (before, index) =
            (self.oblige(pre, &(needed, aim), None), self.consequence(index, |node| node.before.is_empty()));
        (self.proof.nodes[index].pre, self.proof.nodes[index].before) = (pre.clone(), before);
        index
    }

    pub fn weaken(&mut self, index: usize, wanted: &Wanted, exit_of: Option<usize>) -> usize {
        let known = self.proof.nodes[index].post.clone();
        if known == wanted.0 {
            return index;
        }
        let (after, index) =
            (self.oblige(&known, wanted, exit_of), self.consequence(index, |node| node.after.is_empty()));
        (self.proof.nodes[index].post, self.proof.nodes[index].after) = (wanted.0.clone(), after);
        index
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
    pub fn block(&mut self, term: &Term, known: Option<&Term>, wanted: Wanted) -> Derived {
        let mut items = sequence(term);
        if items.iter().all(|item| Command::of(item).is_annotation()) {
            items.push(sequenced(&[]));
        }
        let mut chain = vec![wanted];
        while let Some(Command::Assert(written)) = items.last().map(Command::of) {
            chain.push((self.carrying(written, &chain[0].0), Aim::Assertion));
            items.pop();
        }
        let (mut wanted, mut rest, mut tolerated) = (chain[chain.len() - 1].clone(), None, UNWIELDY);
        while let Some(command) = items.pop() {
            let start =
                items.iter().rposition(|item| !Command::of(item).is_annotation()).map_or(0, |last| last + 1);
            let clauses = Clauses::of(&items.split_off(start));
            let given = known.filter(|_| items.is_empty());
            let (mut index, aim) = self.annotated(&command, &clauses, given, &wanted)?;
            for later in chain.drain(..).rev().skip(1) {
                index = self.weaken(index, &later, None);
            }
            let pre = self.proof.nodes[index].pre.clone();
            if pre.size() > tolerated && given.is_none() && clauses.assertions.is_empty() {
                let shorter = simplified_faithfully(&pre, self.budget)?;
                if shorter.size() < pre.size() / 2 {
                    index = self.strengthen((index, Aim::Rewriting), &shorter);
                }
                tolerated = UNWIELDY.max(self.proof.nodes[index].pre.size().saturating_mul(2));
            }
            wanted = (self.proof.nodes[index].pre.clone(), aim);
            rest = Some(rest.map_or(index, |rest: usize| {
                let (first, second) = (&self.proof.nodes[index], &self.proof.nodes[rest]);
                let both = sequenced(&[first.command.clone(), second.command.clone()]);
                self.node(Rule::Compose, [first.pre.clone(), both, second.post.clone()], vec![index, rest])
            }));
        }
        Ok((rest.unwrap_or_default(), wanted.1))
    }

    /// Derives one command, then goes back through the assertions before it.
    fn annotated(
        &mut self,
        command: &Term,
        clauses: &Clauses,
        given: Option<&Term>,
        wanted: &Wanted,
    ) -> Derived {
        self.budget
            .charge(400 + 16 * u64::from(wanted.0.size()) + 16 * u64::from(given.map_or(0, Term::size)))?;
        let nearest = if clauses.assertions.is_empty() {
            given
        } else {
            clauses.assertions.last().filter(|_| self.ghosts.is_empty())
        };
        let mut derived = deeply(|| self.command(command, clauses, nearest, wanted))?;
        for written in clauses.assertions.iter().rev() {
            let pre = self.carrying(written, &self.proof.nodes[derived.0].pre);
            let is_invariant = pre == self.proof.nodes[derived.0].pre && matches!(derived.1, Aim::Entry(_));
            derived = (self.strengthen(derived, &pre), if is_invariant { derived.1 } else { Aim::Assertion });
        }
        self.budget.admit(&self.proof.nodes[derived.0].pre)?;
        Ok((given.map_or(derived.0, |pre| self.strengthen(derived, pre)), derived.1))
    }

    fn command(&mut self, term: &Term, clauses: &Clauses, known: Option<&Term>, wanted: &Wanted) -> Derived {
        let (post, aim) = wanted;
        match Command::of(term) {
            Command::Assign(name, value) => {
                let pre = after_divisors(value, replaced(post, &[(name, value.clone())], self.budget)?);
                Ok((self.node(Rule::Assign, [pre, term.clone(), post.clone()], Vec::new()), *aim))
            }
            Command::If(guard, yes, no) => self.branches(term, Some(guard), [yes, no], known, wanted),
            Command::Choice(left, right) => self.branches(term, None, [left, right], known, wanted),
            Command::While(..) => self.repetition(term, clauses, known, wanted),
            Command::Local(name, value, body) => {
                let outer = self.fresh.like(name.text());
                let budget = self.budget;
                let hidden = |term: &Term| replaced(term, &[(name, outer.into())], budget);
                let inside = |pre: &Term| {
                    Ok(Op::And.over([hidden(pre)?, Op::Equal.over([name.into(), hidden(value)?])]))
                };
                self.ghosts.push((outer, None));
                let derived =
                    self.block(body, known.map(inside).transpose()?.as_ref(), (hidden(post)?, *aim))?;
                let computed = replaced(
                    &self.proof.nodes[derived.0].pre,
                    &[(name, value.clone()), (outer, name.into())],
                    budget,
                )?;
                let pre = known.cloned().unwrap_or_else(|| after_divisors(value, computed));
                let premise = self.strengthen(derived, &inside(&pre)?);
                self.ghosts.pop();
                let index = self.node(
                    Rule::Local,
                    [pre.clone(), self.rebuilt(term, &[premise]), post.clone()],
                    vec![premise],
                );
                self.proof.nodes[index].before = self.oblige_divisors(&pre, value);
                Ok((index, derived.1))
            }
            _ => Ok((self.node(Rule::Skip, [post.clone(), term.clone(), post.clone()], Vec::new()), *aim)),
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
    ) -> Derived {
        let tests = [guard.cloned(), guard.map(not)];
        let under = |pre: &Term, side: usize| {
            tests[side].as_ref().map_or(pre.clone(), |test| Op::And.on([pre, test]))
        };
        let mut derive = |side: usize| {
            self.block(bodies[side], known.map(|pre| under(pre, side)).as_ref(), wanted.clone())
        };
        let sides = [derive(0)?, derive(1)?];
        let pre = known.cloned().unwrap_or_else(|| {
            let needs = sides.map(|(index, _)| self.split(&self.proof.nodes[index].pre));
            let case = |(part, side): (usize, usize)| match (&tests[side], &needs[side][part]) {
                (Some(test), need) if Op::of(need) != Op::True => Op::Implies.on([test, need]),
                (_, need) => need.clone(),
            };
            all(guard
                .into_iter()
                .flat_map(divisors_are_nonzero)
                .chain([(0, 0), (0, 1), (1, 0), (1, 1)].map(case)))
        });
        self.budget.admit(&pre)?;
        let premises =
            [0, 1].map(|side| self.strengthen((sides[side].0, Aim::Rewriting), &under(&pre, side)));
        let rule = if guard.is_some() { Rule::If } else { Rule::Choice };
        let index =
            self.node(rule, [pre.clone(), self.rebuilt(term, &premises), wanted.0.clone()], premises.into());
        self.proof.nodes[index].before =
            guard.map(|guard| self.oblige_divisors(&pre, guard)).unwrap_or_default();
        Ok((index, if sides[0].1 == wanted.1 { sides[1].1 } else { sides[0].1 }))
    }
}

/// An assertion, after the conditions under which an expression has a value.
pub fn after_divisors(expression: &Term, assertion: Term) -> Term {
    match divisors_are_nonzero(expression) {
        conditions if conditions.is_empty() => assertion,
        conditions => all(conditions.into_iter().chain([assertion])),
    }
}
