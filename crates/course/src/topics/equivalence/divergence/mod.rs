//! Proofs that a run never ends: a state that comes back, or a set of states that a loop never leaves.

pub mod figure;
pub mod view;

use std::cmp::Ordering;
use std::collections::BTreeSet;

use crate::topics::assertions::command::inputs;
use crate::topics::assertions::decide::Validity;
use crate::topics::assertions::formula::{Op, all, variables};
use crate::topics::assertions::solver::{Effort, Solver};
use crate::topics::assertions::value::{NoValue, State, Valuation, if_any};
use crate::topics::denotation::evaluator::{Bottom, Denotation, Open, is_same};
use crate::topics::hoare::prover::{Attempt, Triple, after_divisors, prove};
use engine::term::integer::compare;
use engine::{Budget, Stop, Term};

/// The open loops that are tried, and the first turns of each at which the run is looked for in a set.
const MOST_LOOPS: usize = 3;
const MOST_TURNS: u64 = 5_000;
const MOST_BOUNDS: usize = 12;

/// The commands that never end, from the whole program down to a loop, and the loop's turn that closes the proof.
pub struct Spine {
    pub open: Vec<Open>,
    pub turn: u64,
    pub state: State,
}

/// A set of states that was tried for a loop.
pub struct Trial {
    pub guard: Term,
    pub set: Term,
    /// `None` if the run was not seen in the set.
    pub checks: Option<Checks>,
}

pub struct Checks {
    pub implies_guard: Validity,
    pub is_kept: Attempt,
}

pub enum Finding {
    Ends(State),
    Stuck,
    /// The state after `turn` turns is that after so many.
    Cycle(Spine, u64),
    Kept(Spine, Box<Trial>),
    Unknown(Stop, Vec<Trial>),
}

pub struct Question<'a> {
    pub program: &'a Term,
    pub state: &'a State,
    pub is_total: bool,
    /// A set to try before each loop's guard.
    pub invariant: Option<&'a Term>,
    /// Whether to try also the bounds that the run suggests.
    pub guesses_bounds: bool,
}

/// Follows the run within `budget`; where it makes a choice, to the left.
pub fn investigate(question: &Question, budget: &Budget, solver: &Solver) -> Result<Finding, Stop> {
    let mut denotation = Denotation::new(question.is_total, budget);
    let result = denotation.of(question.program, question.state);
    let mut open = denotation.open;
    open.reverse();
    let again = &budget.renewed();
    let denotation = &mut Denotation::new(question.is_total, again);
    let stop = match result {
        Ok(last) => return Ok(Finding::Ends(last)),
        Err(Bottom::NoValue(NoValue::Stopped(Stop::Interrupt))) => return Err(Stop::Interrupt),
        Err(Bottom::NoValue(NoValue::Stopped(stop))) => stop,
        Err(Bottom::NoValue(_)) => return Ok(Finding::Stuck),
        Err(Bottom::Recurs(period)) => return Ok(first_cycle(open, period, denotation)),
    };
    let mut loops: Vec<_> =
        (0..open.len()).filter_map(|depth| Some((open[depth].turns.as_ref()?.0, depth))).collect();
    loops.sort_by_key(|(turns, _)| std::cmp::Reverse(*turns));
    let mut trials = Vec::new();
    for (_, depth) in loops.into_iter().take(MOST_LOOPS) {
        let (guard, body) = (&open[depth].command.args()[0], &open[depth].command.args()[1]);
        let guessed = if question.guesses_bounds { bounds(&open[depth]) } else { Vec::new() };
        let sets: Vec<_> = question.invariant.into_iter().chain([guard]).chain(&guessed).collect();
        for (index, &set) in sets.iter().enumerate() {
            if sets[..index].contains(&set) {
                continue;
            }
            let mut trial = Trial { guard: guard.clone(), set: set.clone(), checks: None };
            if let Some((turn, state)) = first_visit(&open[depth], set, denotation, solver)? {
                let implies_guard = solver.validity(set, &after_divisors(guard, guard.clone()))?;
                let is_kept = prove(&Triple::new(set.clone(), body.clone(), set.clone()), solver)?;
                let is_proved = implies_guard.is_valid() && is_kept.is_complete();
                trial.checks = Some(Checks { implies_guard, is_kept });
                if is_proved {
                    return Ok(Finding::Kept(
                        Spine { open: open[..=depth].into(), turn, state },
                        trial.into(),
                    ));
                }
            }
            trials.push(trial);
        }
    }
    Ok(Finding::Unknown(stop, trials))
}

/// That each variable of a loop goes on as it has gone: from its first value, or from its latest.
fn bounds(open: &Open) -> Vec<Term> {
    let Some((_, latest)) = &open.turns else { return Vec::new() };
    let value = |state: &State, name: &Term| state.get(name).cloned().unwrap_or(Term::Int(0));
    let names: Vec<Term> = variables([&open.command]).into_iter().take(MOST_BOUNDS).map(Term::Name).collect();
    let set = |from: &State| {
        all(names.iter().map(|name| {
            let op = match compare(&value(latest, name), &value(&open.entry, name)) {
                Some(Ordering::Less) => Op::AtMost,
                Some(Ordering::Greater) => Op::AtLeast,
                _ => Op::Equal,
            };
            op.on([name, &value(from, name)])
        }))
    };
    vec![set(&open.entry), set(latest)]
}

/// The states at the head of a loop, turn after turn. The guard is known to hold at those that are asked for.
pub fn heads<'d>(open: &'d Open, denotation: &'d mut Denotation) -> impl Iterator<Item = State> {
    let mut now: Option<State> = None;
    std::iter::from_fn(move || {
        let next = match &now {
            None => open.entry.clone(),
            Some(state) => denotation.of(&open.command.args()[1], state).ok()?,
        };
        Some(now.insert(next).clone())
    })
}

/// Cuts a cycle back to the first state that comes again.
fn first_cycle(open: Vec<Open>, period: u64, denotation: &mut Denotation) -> Finding {
    let Some((last @ Open { turns: Some((turns, state)), .. }, _)) = open.split_last() else {
        return Finding::Stuck;
    };
    let mut found = (turns - period, state.clone());
    let ahead = heads(last, denotation).nth(period as usize);
    let mut pair = ahead.map(|ahead| (last.entry.clone(), ahead));
    for turn in 0..found.0 {
        let Some((behind, ahead)) = pair else { break };
        if is_same(&behind, &ahead) {
            found = (turn, behind);
            break;
        }
        let body = &last.command.args()[1];
        pair = denotation.of(body, &behind).ok().zip(denotation.of(body, &ahead).ok());
    }
    Finding::Cycle(Spine { open, turn: found.0 + period, state: found.1 }, found.0)
}

/// The first turn at which the state is in a set, and holds every variable that the loop may read.
fn first_visit(
    open: &Open,
    set: &Term,
    denotation: &mut Denotation,
    solver: &Solver,
) -> Result<Option<(u64, State)>, Stop> {
    let Some(last) = open.turns.clone() else { return Ok(None) };
    let read = if denotation.is_total {
        BTreeSet::new()
    } else {
        inputs(&open.command, BTreeSet::new(), solver.budget)?
    };
    let first = (0..last.0.min(MOST_TURNS)).zip(heads(open, denotation));
    for (turn, state) in first.chain([last.clone()]) {
        let is_in = match Valuation::total(&state, solver.budget).truth(set) {
            Err(NoValue::Undecided) if turn < 8 || turn == last.0 => {
                solver.truth(set, &state, Effort::Glance)?
            }
            other => if_any(other)?,
        };
        if is_in == Some(true) && read.iter().all(|name| state.get(&(*name).into()).is_some()) {
            return Ok(Some((turn, state)));
        }
    }
    Ok(None)
}
