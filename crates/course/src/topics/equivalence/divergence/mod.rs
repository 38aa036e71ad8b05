//! Proofs that a run never ends: a state that comes back, or a set of states that a loop never leaves.

pub mod figure;
pub mod view;

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeSet;

use itertools::Itertools;

use crate::topics::assertions::{
    NoValue, Op, Solver, State, Triple, Validity, after_divisors, all, inputs, is_same, value_in, variables,
};
use crate::topics::denotation::evaluator::{Bottom, Denotation, Open};
use crate::topics::hoare::prover::{Attempt, prove};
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

impl Spine {
    fn endless_loop(&self) -> &Open {
        self.open.last().expect("a spine ends at a loop")
    }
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
    /// With the earlier turn that had the same state.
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
    let loops = open.iter().enumerate().filter_map(|(depth, open)| Some((depth, open.turns.as_ref()?)));
    let mut trials = Vec::new();
    for (depth, last) in loops.sorted_by_key(|(_, (turns, _))| Reverse(*turns)).take(MOST_LOOPS) {
        let (guard, body) = (open[depth].guard(), open[depth].body());
        let guessed = if question.guesses_bounds { bounds(&open[depth], &last.1) } else { Vec::new() };
        for set in question.invariant.into_iter().chain([guard]).chain(&guessed).unique() {
            let mut trial = Trial { guard: guard.clone(), set: set.clone(), checks: None };
            if let Some((turn, state)) = first_visit(&open[depth], last, set, denotation, solver)? {
                let implies_guard = solver.validity(set, &after_divisors(guard, guard.clone()))?;
                let is_kept = prove(&Triple::new(set.clone(), body.clone(), set.clone()), solver)?;
                let is_proved = implies_guard.is_valid() && is_kept.is_complete();
                trial.checks = Some(Checks { implies_guard, is_kept });
                if is_proved {
                    let spine = Spine { open: open[..=depth].into(), turn, state };
                    return Ok(Finding::Kept(spine, trial.into()));
                }
            }
            trials.push(trial);
        }
    }
    Ok(Finding::Unknown(stop, trials))
}

/// Two sets in which each variable of a loop keeps its direction: from its first value, and from its latest.
fn bounds(open: &Open, latest: &State) -> Vec<Term> {
    let set = |from: &State| {
        all(variables([&open.command]).into_iter().take(MOST_BOUNDS).map(|name| {
            let op = match compare(&value_in(latest, name), &value_in(&open.entry, name)) {
                Some(Ordering::Less) => Op::AtMost,
                Some(Ordering::Greater) => Op::AtLeast,
                _ => Op::Equal,
            };
            op.over([name.into(), value_in(from, name)])
        }))
    };
    vec![set(&open.entry), set(latest)]
}

/// The states at the head of a loop, turn after turn. The guard is known to hold at those that are asked for.
fn heads<'d>(open: &'d Open, denotation: &'d mut Denotation) -> impl Iterator<Item = State> {
    let mut now: Option<State> = None;
    std::iter::from_fn(move || {
        let next = match &now {
            None => open.entry.clone(),
            Some(state) => denotation.of(open.body(), state).ok()?,
        };
        Some(now.insert(next).clone())
    })
}

/// Cuts a cycle back to the first state that comes again.
fn first_cycle(open: Vec<Open>, period: u64, denotation: &mut Denotation) -> Finding {
    let Some(last @ Open { turns: Some((turns, state)), .. }) = open.last() else {
        unreachable!("only a loop comes back to a state")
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
        pair = denotation.of(last.body(), &behind).ok().zip(denotation.of(last.body(), &ahead).ok());
    }
    Finding::Cycle(Spine { open, turn: found.0 + period, state: found.1 }, found.0)
}

/// The first turn at which the state is in a set, and holds every variable that the loop may read.
fn first_visit(
    open: &Open,
    last: &(u64, State),
    set: &Term,
    denotation: &mut Denotation,
    solver: &Solver,
) -> Result<Option<(u64, State)>, Stop> {
    let none = BTreeSet::new();
    let read = if denotation.is_total { none } else { inputs(&open.command, none, solver.budget)? };
    let first = (0..last.0.min(MOST_TURNS)).zip(heads(open, denotation));
    for (turn, state) in first.chain([last.clone()]) {
        let is_in = solver.quick_truth(set, &state, || turn < 8 || turn == last.0)?;
        if is_in == Some(true) && read.iter().all(|name| state.get(&(*name).into()).is_some()) {
            return Ok(Some((turn, state)));
        }
    }
    Ok(None)
}
