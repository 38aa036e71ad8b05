//! Hoare logic: a proof built backwards from the postcondition, its obligations, and counterexamples.

pub mod check;
mod conditions;
mod derive;
pub mod listing;
mod loops;
pub mod omissions;
pub mod orders;
mod proof;
pub mod sheet;
pub mod tree;
pub mod witness;

use crate::topics::assertions::command::{Command, erased, sequence, sequenced};
use crate::topics::assertions::decide::Validity;
use crate::topics::assertions::solver::{Effort, Solver};
pub use derive::{after_divisors, derive};
use engine::{Stop, Term};
pub use loops::Clauses;
pub use proof::{Aim, Node, Obligation, Proof, Rule};

/// The most ways tried to give invariants to the loops that have none.
const MOST_GUESSES: usize = 80;

pub struct Triple {
    pub pre: Term,
    /// With its assertions, invariants and variants.
    pub annotated: Term,
    pub program: Term,
    pub post: Term,
}

/// A proof, with the verdict on each of its obligations.
pub struct Attempt {
    pub proof: Proof,
    pub verdicts: Vec<Validity>,
}

impl Triple {
    pub fn new(pre: Term, annotated: Term, post: Term) -> Self {
        Self { pre, program: erased(&annotated), annotated, post }
    }

    /// The commands of a text, and the assertions that stand first and last, if any do.
    pub fn parts(text: &Term) -> (Option<Term>, Term, Option<Term>) {
        let mut items = sequence(text);
        let assertion = |item: &Term| {
            if let Command::Assert(inner) = Command::of(item) { Some(inner.clone()) } else { None }
        };
        let post = items.last().and_then(assertion).inspect(|_| drop(items.pop()));
        let pre = items.first().and_then(assertion).inspect(|_| drop(items.remove(0)));
        (pre, sequenced(&items), post)
    }
}

impl Attempt {
    pub fn is_complete(&self) -> bool {
        self.verdicts.iter().all(Validity::is_valid) && self.proof.loop_without_variant().is_none()
    }
}

/// Proves a triple, or shows where its first proof fails.
pub fn prove(triple: &Triple, solver: &Solver) -> Result<Attempt, Stop> {
    let build = |guesses: &[usize]| {
        derive(Some(&triple.pre), &triple.annotated, &triple.post, guesses, solver.budget)
    };
    let first = build(&[])?;
    let options: Vec<_> = first.loops.iter().map(|each| each.candidates).filter(|count| *count > 0).collect();
    let mut known: Vec<(Term, Term, bool)> = Vec::new();
    'guesses: for guesses in guesses(&options).take(MOST_GUESSES) {
        let proof = build(&guesses)?;
        for Obligation { hypothesis, goal, .. } in &proof.obligations {
            solver.budget.charge(known.len() as u64)?;
            let earlier = known.iter().find(|(one, other, _)| one == hypothesis && other == goal);
            let is_proved = match earlier {
                Some((.., is_proved)) => *is_proved,
                None => solver.entails(hypothesis, goal, Effort::Glance)?,
            };
            known.extend(earlier.is_none().then(|| (hypothesis.clone(), goal.clone(), is_proved)));
            if !is_proved {
                continue 'guesses;
            }
        }
        return Ok(Attempt { verdicts: vec![Validity::Valid; proof.obligations.len()], proof });
    }
    judge(first, solver)
}

pub fn judge(proof: Proof, solver: &Solver) -> Result<Attempt, Stop> {
    let verdicts = proof.obligations.iter().map(|each| solver.validity(&each.hypothesis, &each.goal));
    Ok(Attempt { verdicts: verdicts.collect::<Result<_, _>>()?, proof })
}

/// A candidate for each loop: first the same for all, then every mixture.
fn guesses(options: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let most = options.iter().copied().max().unwrap_or(0);
    let alike = (0..most).map(|guess| vec![guess; options.len()]);
    let next = move |guesses: &Vec<usize>| {
        let place = guesses.iter().zip(options).position(|(guess, count)| guess + 1 < *count)?;
        Some([vec![0; place], vec![guesses[place] + 1], guesses[place + 1..].to_vec()].concat())
    };
    alike.chain(std::iter::successors((options.len() > 1).then(|| vec![0; options.len()]), next))
}
