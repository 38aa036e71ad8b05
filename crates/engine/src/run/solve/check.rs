//! Whether a conclusion that someone wrote follows by a rule from the premises that they wrote.

use std::slice::from_ref;

use super::guess::Settled;
use super::sketch::shown_conditions;
use super::stated::Stated;
use super::store::{Frame, Mismatch, Store};
use crate::rule::{Clause, Relation};
use crate::run::EvalError;
use crate::run::attempt::filled;
use crate::term::budget::{Budget, Stop};
use crate::term::{Name, Term};
use crate::{InstanceId, System};

/// How far a rule has got when the values of a written side condition make another one false.
pub const BY_WITNESS: usize = usize::MAX - 1;

/// Unknowns in its terms are holes.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    pub conclusion: &'a Term,
    /// In any order.
    pub premises: &'a [Term],
    /// Whether some premises are left for later.
    pub may_lack: bool,
    /// True side conditions, with their values written in. Each must be one of the rule's.
    pub stated: &'a [Term],
}

pub struct Followed {
    /// With its holes filled, as far as the rule tells.
    pub conclusion: Term,
    pub conditions: Vec<Term>,
    /// The premises that were left for later.
    pub lacking: Vec<Term>,
}

/// Why a claim does not follow, in the order in which a rule meets the reasons.
#[derive(Clone, Debug)]
pub enum Rejection {
    /// The rule is about something else.
    Elsewhere,
    /// A side condition, with the values that are known, is false.
    Condition(Term),
    /// A side condition that no values of its other metavariables meet. Those are in it by name.
    Unmet(Term),
    Undefined(EvalError),
    /// A premise that is needed, and the number of the written one that stands in its place.
    Premise {
        needed: Term,
        written: Option<usize>,
    },
    /// The number of a written premise that the rule does not have.
    Extra(usize),
    /// The conclusion that the premises give.
    Conclusion(Term),
    /// No values were found for a side condition's own metavariables, and none were ruled out.
    Undecided,
}

/// Gives how far the rule got with the reason, so that the caller can report the nearest of several rules.
pub fn follows(
    system: &System,
    budget: &Budget,
    instance: InstanceId,
    claim: &Claim,
) -> Result<Result<Followed, (usize, Rejection)>, Stop> {
    let mut store = Store::new(system, budget);
    let mut premises = store.adopt(claim.premises.iter().chain([claim.conclusion]))?;
    let conclusion = premises.pop().expect("the conclusion was adopted last");
    let has_holes = claim.may_lack || conclusion.is_open() || premises.iter().any(Term::is_open);
    let (clause, relation) = (system.clause(instance), system.relation(system.rule(instance).relation));
    let mut check = Check {
        instance,
        clause,
        relation,
        conclusion,
        premises,
        may_lack: claim.may_lack,
        stated: claim.stated,
        has_holes,
        nearest: (0, Rejection::Elsewhere),
    };
    Ok(check.begin(store)?.ok_or(check.nearest))
}

struct Check<'a> {
    instance: InstanceId,
    clause: &'a Clause,
    relation: &'a Relation,
    conclusion: Term,
    premises: Vec<Term>,
    may_lack: bool,
    stated: &'a [Term],
    has_holes: bool,
    nearest: (usize, Rejection),
}

#[derive(Clone)]
struct Progress<'a> {
    store: Store<'a>,
    frame: Frame,
    /// The written premises that are still to be used.
    unused: Vec<usize>,
    lacking: Vec<Term>,
}

impl Progress<'_> {
    /// Matches each pattern with its term, and computes what that determines.
    fn match_all(&mut self, clause: &Clause, patterns: &[Term], terms: &[Term]) -> Result<(), Mismatch> {
        for (pattern, term) in patterns.iter().zip(terms) {
            self.store.matches(clause, pattern, term, &mut self.frame)?;
        }
        self.store.propagate()
    }
}

type Outcome = Result<Option<Followed>, Stop>;

impl Check<'_> {
    fn reject(&mut self, progress: usize, rejection: Rejection) -> Outcome {
        if progress > self.nearest.0 {
            self.nearest = (progress, rejection);
        }
        Ok(None)
    }

    /// Notes a mismatch that a side condition or a computation caused, and tells whether one did.
    fn blames_condition(&mut self, progress: usize, mismatch: Mismatch, at: &Progress) -> Result<bool, Stop> {
        let rejection = match (mismatch, at.store.blamed) {
            (Mismatch::Stopped(stop), _) => return Err(stop),
            (Mismatch::Undefined(error), _) => Rejection::Undefined(error),
            (_, Some(condition)) => self.false_condition(condition, at.clone())?,
            (_, None) => return Ok(false),
        };
        self.reject(progress, rejection).map(|_| true)
    }

    fn false_condition(&self, condition: usize, at: Progress) -> Result<Rejection, Stop> {
        let Progress { mut store, mut frame, .. } = at;
        let values = store.close(self.instance, &mut frame);
        let shown = |values: Vec<_>| store.resolve(&filled(&self.clause.conditions[condition], &values));
        let named = values.iter().zip(&self.clause.metavariables).map(|(value, metavariable)| {
            let is_free = matches!(store.walk(value), Term::Unknown(_));
            Some(if is_free { Name::new(&metavariable.text).into() } else { value.clone() })
        });
        let named = shown(named.collect())?;
        let known = shown(values.into_iter().map(Some).collect())?;
        Ok(if named == known { Rejection::Condition(known) } else { Rejection::Unmet(named) })
    }

    /// Rejects the claim because of one of the rule's side conditions, if it has any.
    fn blame(&mut self, progress: usize, condition: Option<usize>, at: Progress) -> Outcome {
        let Some(condition) = condition else { return Ok(None) };
        let rejection = self.false_condition(condition, at)?;
        self.reject(progress, rejection)
    }

    fn begin(&mut self, store: Store) -> Outcome {
        let Some(mut frame) = store.frame(self.clause) else { return Ok(None) };
        if let Some(followed) = self.with_names(store.clone(), frame.clone())? {
            return Ok(Some(followed));
        }
        let inputs = self.relation.inputs_of(&self.conclusion);
        if store.rename_apart(self.clause, self.clause.inputs.iter().zip(&inputs), &mut frame)? {
            self.with_names(store, frame)
        } else {
            Ok(None)
        }
    }

    /// `frame` holds the names that are chosen for the rule's binders.
    fn with_names(&mut self, store: Store, frame: Frame) -> Outcome {
        let mut at =
            Progress { store, frame, unused: (0..self.premises.len()).collect(), lacking: Vec::new() };
        let inputs = self.relation.inputs_of(&self.conclusion);
        if let Err(mismatch) = at.match_all(self.clause, &self.clause.inputs, &inputs) {
            return self.blames_condition(1, mismatch, &at).map(|_| None);
        }
        for store in at.store.splits()?.unwrap_or_else(|| vec![at.store.clone()]) {
            if let Some(followed) = self.premise(0, Progress { store, ..at.clone() })? {
                return Ok(Some(followed));
            }
        }
        Ok(None)
    }

    /// Finds a written premise for the rule's of this number, and goes on.
    fn premise(&mut self, number: usize, mut at: Progress) -> Outcome {
        let (clause, progress) = (self.clause, 1 + 3 * (self.premises.len() - at.unused.len()));
        at.store.budget.charge(200)?;
        if let Err(mismatch) =
            at.store.state_conditions(clause, number, &mut at.frame).and_then(|()| at.store.propagate())
        {
            return self.blames_condition(progress, mismatch, &at).map(|_| None);
        }
        let Some(pattern) = clause.premises.get(number) else { return self.conclude(progress, at) };
        for (position, written) in at.unused.iter().enumerate() {
            let mut next = at.clone();
            next.unused.remove(position);
            match next.match_all(clause, from_ref(pattern), from_ref(&self.premises[*written])) {
                Err(mismatch) => _ = self.blames_condition(progress + 2, mismatch, &next)?,
                Ok(()) => {
                    if let Some(followed) = self.premise(number + 1, next)? {
                        return Ok(Some(followed));
                    }
                }
            }
        }
        let needed = at.store.instantiate(clause, pattern, &mut at.frame);
        if let Err(mismatch) = at.store.propagate() {
            return self.blames_condition(progress, mismatch, &at).map(|_| None);
        }
        let is_short = at.unused.len() < clause.premises.len() - number;
        if self.may_lack && is_short {
            at.lacking.push(needed);
            return self.premise(number + 1, at);
        }
        // Premises come in any order, so the one to blame is one that no later premise of the rule can use.
        let serves_later = |written: &usize| {
            clause.premises[number + 1..].iter().any(|later| {
                let Progress { mut store, mut frame, .. } = at.clone();
                store.matches(clause, later, &self.premises[*written], &mut frame).is_ok()
            })
        };
        let idle = at.unused.iter().copied().find(|written| !serves_later(written));
        let written = idle.or(at.unused.first().copied()).filter(|_| !is_short);
        self.reject(progress + 1, Rejection::Premise { needed: at.store.resolve(&needed)?, written })
    }

    fn conclude(&mut self, progress: usize, mut at: Progress) -> Outcome {
        if let Some(extra) = at.unused.first() {
            return self.reject(progress + 1, Rejection::Extra(*extra));
        }
        let (clause, progress) = (self.clause, progress + 1_000);
        let mut given = at.clone();
        let outputs: Vec<_> = clause
            .outputs
            .iter()
            .map(|output| given.store.instantiate(clause, output, &mut given.frame))
            .collect();
        if let Err(mismatch) = given.store.propagate() {
            return self.blames_condition(progress, mismatch, &given).map(|_| None);
        }
        let written = self.relation.outputs_of(&self.conclusion);
        if let Err(mismatch) = at.match_all(clause, &clause.outputs, &written) {
            let expected = given.store.resolve(
                &self.relation.judgement(&self.relation.inputs_of(&self.conclusion), Some(&outputs)),
            )?;
            let is_explained = (expected.is_open() || matches!(mismatch, Mismatch::Stopped(_)))
                && self.blames_condition(progress, mismatch, &at)?;
            return if is_explained {
                Ok(None)
            } else {
                self.reject(progress + 1, Rejection::Conclusion(expected))
            };
        }
        if !self.stated.is_empty() {
            match at.store.stating(clause, &at.frame, self.stated)? {
                Stated::Met(store, frame) => (at.store, at.frame) = (store, frame),
                Stated::Breaks(store, frame) => {
                    return self.blame(BY_WITNESS, store.blamed, Progress { store, frame, ..at });
                }
                Stated::Foreign => return Ok(None),
            }
        }
        if !self.has_holes && !at.store.is_settled() {
            match at.store.settle()? {
                Settled::Met(store) => at.store = store,
                Settled::Undecided => return self.reject(usize::MAX, Rejection::Undecided),
                Settled::Impossible => {
                    return self.blame(progress, clause.conditions.len().checked_sub(1), at);
                }
            }
        }
        let values = at.store.close(self.instance, &mut at.frame);
        let mut rewriter = at.store.rewriter(|unknown, _| Term::Unknown(unknown));
        Ok(Some(Followed {
            conclusion: rewriter.term(&self.conclusion)?,
            conditions: shown_conditions(at.store.system, self.instance, &rewriter.all(&values)?),
            lacking: rewriter.all(&at.lacking)?,
        }))
    }
}
