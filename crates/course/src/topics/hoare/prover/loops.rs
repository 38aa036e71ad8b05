//! The rules for `while`, and where a loop's invariant comes from.

use itertools::Itertools;

use super::derive::{Builder, Derived, Wanted};
use super::proof::{Aim, Loop};
use crate::topics::assertions::{Clauses, Command, Op, not, sequence};
use crate::topics::hoare::rules::Rule;
use engine::{Stop, Term};

impl Builder<'_> {
    /// What may be tried as the invariant of a loop that has none.
    fn candidates(&self, body: &Term, known: Option<&Term>, wanted: &Term) -> Vec<Term> {
        let (first, truth) = (&sequence(body)[0], Term::truth(true));
        let opening =
            if let Command::Assert(assertion) = Command::of(first) { Some(assertion) } else { None };
        let candidates = [known, opening, Some(&truth), self.pre, Some(self.post), Some(wanted)];
        candidates.into_iter().flatten().unique().cloned().collect()
    }

    pub(super) fn repetition(
        &mut self,
        term: &Term,
        clauses: &Clauses,
        known: Option<&Term>,
        wanted: &Wanted,
    ) -> Result<Derived, Stop> {
        let (guard, body) = (&term.args()[0], &term.args()[1]);
        let (written, candidates) = match clauses.invariant.clone() {
            Some(invariant) => (invariant, 0),
            None => {
                let mut candidates = self.candidates(body, known, &wanted.0);
                let count = candidates.len();
                (candidates.swap_remove(self.guesses.next().map_or(0, |guess| guess % count)), count)
            }
        };
        let (invariant, has_variant) = (self.carrying(&written, &wanted.0), clauses.variant.is_some());
        let this =
            self.loops.alloc(Loop { guard: guard.clone(), invariant: written, has_variant, candidates });
        let mut before = self.oblige_divisors(&invariant, guard);
        let (mut entry, mut end) = (Op::And.on([&invariant, guard]), invariant.clone());
        let depth = self.ghosts.len();
        if let Some(variant) = &clauses.variant {
            let bounded = (Op::AtLeast.on([variant, &Term::Int(0)]), Aim::Bounded(this));
            before.extend(self.oblige(&entry, &bounded, None));
            let ghost = self.fresh.like("v");
            entry = Op::And.over([entry, Op::Equal.on([variant, &ghost.into()])]);
            end = Op::And.over([end, Op::Less.on([variant, &ghost.into()])]);
            self.ghosts.push((ghost, Some(this)));
        }
        let (premise, _) = self.block(body, Some(&entry), (end, Aim::Kept(this)))?;
        self.ghosts.truncate(depth);
        let rule = if has_variant { Rule::Total } else { Rule::While };
        let exit = Op::And.on([&invariant, &not(guard)]);
        let id = self.compound(rule, [&invariant, term, &exit], vec![premise], before);
        Ok((self.weaken(id, wanted, Some(this)), Aim::Entry(this)))
    }
}
