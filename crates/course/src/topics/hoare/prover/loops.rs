//! The rules for `while`, and where a loop's invariant comes from.

use super::derive::{Builder, Derived, Wanted};
use super::proof::{Aim, Loop, Rule};
use crate::topics::assertions::command::{Command, sequence};
use crate::topics::assertions::formula::{Op, joined, not};
use engine::Term;

/// The annotations just before a command.
#[derive(Default)]
pub struct Clauses {
    pub assertions: Vec<Term>,
    invariants: Vec<Term>,
    pub variant: Option<Term>,
}

impl Clauses {
    pub fn of(annotations: &[Term]) -> Self {
        let mut clauses = Self::default();
        for annotation in annotations {
            match Command::of(annotation) {
                Command::Assert(assertion) => clauses.assertions.push(assertion.clone()),
                Command::Invariant(assertion) => clauses.invariants.push(assertion.clone()),
                Command::Variant(measure) => clauses.variant = Some(measure.clone()),
                _ => {}
            }
        }
        clauses
    }

    /// The invariant that was written for the loop that follows.
    pub fn invariant(&self) -> Option<Term> {
        let written = (!self.invariants.is_empty())
            .then(|| joined(Op::And, self.invariants.clone(), Term::truth(true)));
        written.or(self.assertions.last().cloned())
    }
}

impl Builder<'_> {
    /// What may be tried as the invariant of a loop that has none.
    fn candidates(&self, body: &Term, known: Option<&Term>, wanted: &Term) -> Vec<Term> {
        let opening = sequence(body).first().and_then(|first| match Command::of(first) {
            Command::Assert(assertion) => Some(assertion.clone()),
            _ => None,
        });
        let (truth, mut candidates) = (Term::truth(true), Vec::new());
        for candidate in [known, opening.as_ref(), Some(&truth), self.ends[0], self.ends[1], Some(wanted)]
            .into_iter()
            .flatten()
        {
            candidates.extend((!candidates.contains(candidate)).then(|| candidate.clone()));
        }
        candidates
    }

    pub(super) fn repetition(
        &mut self,
        term: &Term,
        clauses: &Clauses,
        known: Option<&Term>,
        wanted: &Wanted,
    ) -> Derived {
        let (guard, body) = (&term.args()[0], &term.args()[1]);
        let (written, candidates) = match clauses.invariant() {
            Some(invariant) => (invariant, 0),
            None => {
                let mut candidates = self.candidates(body, known, &wanted.0);
                let count = candidates.len();
                (candidates.swap_remove(self.guesses.next().map_or(0, |guess| guess % count)), count)
            }
        };
        let (invariant, number) = (self.carrying(&written, &wanted.0), self.proof.loops.len());
        let variant = clauses.variant.clone();
        self.proof.loops.push(Loop { guard: guard.clone(), invariant: written, variant, candidates });
        let mut before = self.oblige_divisors(&invariant, guard);
        let (mut entry, mut end) = (Op::And.on([&invariant, guard]), invariant.clone());
        let depth = self.ghosts.len();
        if let Some(variant) = &clauses.variant {
            before.extend(self.oblige(
                &entry,
                &(Op::AtLeast.on([variant, &Term::Int(0)]), Aim::Bounded(number)),
                None,
            ));
            let ghost = self.fresh.like("v");
            entry = Op::And.over([entry, Op::Equal.on([variant, &ghost.into()])]);
            end = Op::And.over([end, Op::Less.on([variant, &ghost.into()])]);
            self.ghosts.push((ghost, Some(number)));
        }
        let (premise, _) = self.block(body, Some(&entry), (end, Aim::Kept(number)))?;
        self.ghosts.truncate(depth);
        let rule = if clauses.variant.is_some() { Rule::Total } else { Rule::While };
        let exit = Op::And.on([&invariant, &not(guard)]);
        let index = self.node(rule, [invariant, self.rebuilt(term, &[premise]), exit], vec![premise]);
        self.proof.nodes[index].before = before;
        Ok((self.weaken(index, wanted, Some(number)), Aim::Entry(number)))
    }
}
