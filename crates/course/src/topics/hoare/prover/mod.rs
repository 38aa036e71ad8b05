//! Proves a triple: a proof is built backwards from the postcondition, and the solver decides its obligations.

mod derive;
mod loops;
mod proof;

use std::collections::hash_map::Entry;

use itertools::Itertools;
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use crate::topics::assertions::{Effort, Solver, State, Triple, Validity, counting};
use engine::Stop;

pub use derive::derive;
pub use proof::{Aim, Loop, Node, NodeId, Obligation, ObligationId, Proof};

/// The most ways tried to give invariants to the loops that have none.
const MOST_GUESSES: usize = 80;

/// A proof, with the verdict on each of its obligations.
pub struct Attempt {
    pub proof: Proof,
    pub verdicts: ArenaMap<ObligationId, Validity>,
}

impl Attempt {
    pub fn of(proof: Proof, solver: &Solver) -> Result<Self, Stop> {
        let verdict = |(id, each): (_, &Obligation)| Ok((id, solver.validity(&each.hypothesis, &each.goal)?));
        Ok(Self { verdicts: proof.obligations.iter().map(verdict).try_collect()?, proof })
    }

    pub fn first_unproved(&self) -> Option<&Validity> {
        self.verdicts.values().find(|verdict| !verdict.is_valid())
    }

    pub fn is_complete(&self) -> bool {
        self.first_unproved().is_none() && self.proof.loop_without_variant().is_none()
    }

    /// Each obligation that is false, with a state where it is.
    pub fn broken(&self) -> impl Iterator<Item = (&Obligation, &State)> {
        self.verdicts.iter().filter_map(|(id, verdict)| match verdict {
            Validity::Broken(state, _) => Some((&self.proof.obligations[id], state)),
            _ => None,
        })
    }
}

/// Proves a triple, or shows where its first proof fails.
pub fn prove(triple: &Triple, solver: &Solver) -> Result<Attempt, Stop> {
    let build = |guesses: &[usize]| {
        derive(Some(&triple.pre), &triple.annotated, &triple.post, guesses, solver.budget)
    };
    let first = build(&[])?;
    let options = first.guessed_loops().map(|each| each.candidates).collect_vec();
    // First the same candidate for every loop, then every mixture.
    let alike = (0..options.iter().copied().max().unwrap_or(0)).map(|guess| vec![guess; options.len()]);
    let mixed = counting(options.clone()).take_while(|_| options.len() > 1);
    let mut known = FxHashMap::default();
    'guesses: for guesses in alike.chain(mixed).take(MOST_GUESSES) {
        let proof = build(&guesses)?;
        for Obligation { hypothesis, goal, .. } in proof.obligations.values() {
            solver.budget.charge(known.len() as u64)?;
            let is_proved = match known.entry((hypothesis.clone(), goal.clone())) {
                Entry::Occupied(earlier) => *earlier.get(),
                Entry::Vacant(new) => *new.insert(solver.entails(hypothesis, goal, Effort::Glance)?),
            };
            if !is_proved {
                continue 'guesses;
            }
        }
        let verdicts = proof.obligations.iter().map(|(id, _)| (id, Validity::Valid)).collect();
        return Ok(Attempt { verdicts, proof });
    }
    Attempt::of(first, solver)
}
