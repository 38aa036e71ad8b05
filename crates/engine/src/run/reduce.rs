//! Small steps: a trace from one configuration, taking the first rule that applies each time.

use std::collections::VecDeque;

use super::cursor::{Cursor, Opened};
use super::derive::Ending;
use super::evaluate::Notes;
use super::observe::is_final;
use crate::term::Term;
use crate::term::budget::{Budget, Limits, Stop};
use crate::{RelationId, System};

/// Which configurations to keep: `first` of them from number `from` on, and the `last` ones.
#[derive(Clone, Copy, Debug, Default)]
pub struct Window {
    pub from: u64,
    pub first: usize,
    pub last: usize,
}

#[derive(Debug)]
pub struct Trace {
    pub ending: Ending,
    pub count: u64,
    pub end: Term,
    /// Configurations with their numbers, in order.
    pub kept: Vec<(u64, Term)>,
    /// For a trace that recurs, the number of the configuration that the last one repeats.
    pub repeats: Option<u64>,
    pub notes: Notes,
}

/// No more of the first configurations are kept once the run holds this much.
const KEPT_BYTES: u64 = 100 << 20;

pub fn reduce(system: &System, relation: RelationId, start: &Term, budget: &Budget, window: Window) -> Trace {
    let (trace, period) = walk(system, relation, start, budget, window, budget.limits.steps);
    let again = || budget.renewed();
    let period = match (period, trace.ending) {
        // Brent's method lags behind: a run that met the limit may have repeated itself already.
        (None, Ending::Stopped(Stop::Steps))
            if trace.count <= Limits::DEFAULT.steps / 4 && budget.spent() < Limits::DEFAULT.work() / 4 =>
        {
            distance_back(Cursor::new(system, relation, start, &again()), &trace)
        }
        _ => Ok(period),
    };
    let (ahead, behind) = (again(), again());
    let cycle = period.and_then(|period| {
        let cursors = [&ahead, &behind].map(|budget| Cursor::new(system, relation, start, budget));
        period.map(|period| Ok((first_repeated(cursors, period)?, period))).transpose()
    });
    match cycle {
        Ok(Some((first, period))) => {
            drop(trace);
            let (cut, _) = walk(system, relation, start, &again(), window, first + period);
            let interrupted = cut.ending == Ending::Stopped(Stop::Interrupt);
            if interrupted { cut } else { Trace { ending: Ending::Recurs, repeats: Some(first), ..cut } }
        }
        Ok(None) => trace,
        Err(stop) => Trace { ending: Ending::Stopped(stop), ..trace },
    }
}

/// Runs for at most `most` steps, and gives the period if a configuration came back.
fn walk(
    system: &System,
    relation: RelationId,
    start: &Term,
    budget: &Budget,
    window: Window,
    most: u64,
) -> (Trace, Option<u64>) {
    let mut cursor = Cursor::new(system, relation, start, budget);
    let (mut kept, mut tail, mut room) = (Vec::new(), VecDeque::new(), window.first);
    let (mut checkpoint, mut checkpoint_number) = (start.clone(), 0);
    let mut count = 0;
    let ending = loop {
        if window.first > 0 && count >= window.from {
            if room > 0 {
                kept.push((count, cursor.opened().whole()));
                room = if budget.memory() < KEPT_BYTES { room - 1 } else { 0 };
            } else {
                tail.push_back((count, cursor.opened().clone()));
                if tail.len() > window.last {
                    tail.pop_front();
                }
            }
        }
        if cursor.is_at(&checkpoint) && count > checkpoint_number {
            break Ending::Recurs;
        }
        if count > 2 * checkpoint_number {
            (checkpoint, checkpoint_number) = (cursor.opened().whole(), count);
        }
        budget.reached(count);
        match cursor.find() {
            Ok(true) if count < most => cursor.take(),
            Ok(true) => break Ending::Stopped(Stop::Steps),
            Ok(false) if is_final(system, budget, &cursor.opened().whole()) => break Ending::Finished,
            Ok(false) => break Ending::Stuck,
            Err(stop) => break Ending::Stopped(stop),
        }
        count += 1;
    };
    kept.extend(rebuilt(&tail, budget));
    let (end, notes) = (cursor.opened().whole(), cursor.machine.evaluator.notes.take());
    let period = (ending == Ending::Recurs).then(|| count - checkpoint_number);
    (Trace { ending, count, end, kept, repeats: None, notes }, period)
}

/// The last configurations, whole. Those of a deep term share nothing, so the earlier ones are left out
/// once they take a tenth of the memory allowed.
fn rebuilt(tail: &VecDeque<(u64, Opened)>, budget: &Budget) -> Vec<(u64, Term)> {
    let (allowance, room) = (budget.renewed(), budget.limits.megabytes.saturating_mul(100_000));
    let latest = tail.iter().rev().take_while(|_| allowance.memory() <= room);
    let mut whole: Vec<_> = latest.map(|(number, opened)| (*number, opened.whole())).collect();
    whole.reverse();
    whole
}

/// How many steps before its end the trace was last at the configuration where it ends.
fn distance_back(mut cursor: Cursor, trace: &Trace) -> Result<Option<u64>, Stop> {
    let mut distance = None;
    for number in 0..trace.count {
        if cursor.is_at(&trace.end) {
            distance = Some(trace.count - number);
        }
        cursor.advance()?;
    }
    Ok(distance)
}

/// The number of the first configuration that comes back `period` steps later.
fn first_repeated([mut ahead, mut behind]: [Cursor; 2], period: u64) -> Result<u64, Stop> {
    (0..period).try_for_each(|_| ahead.advance())?;
    let mut number = 0;
    while ahead.digest() != behind.digest() || !ahead.is_at(&behind.opened().whole()) {
        ahead.advance()?;
        behind.advance()?;
        number += 1;
    }
    Ok(number)
}

/// The last two configurations of a walk of at most `steps` steps, which does not stop at a loop.
pub fn advance(
    system: &System,
    relation: RelationId,
    start: &Term,
    budget: &Budget,
    steps: u64,
) -> Result<Vec<(u64, Term)>, Stop> {
    let mut cursor = Cursor::new(system, relation, start, budget);
    let (mut number, mut before) = (0, None);
    while number < steps && cursor.find()? {
        before = Some((number, cursor.opened().clone()));
        cursor.take();
        number += 1;
        budget.reached(number);
    }
    let last = (number, cursor.opened().clone());
    Ok(before.into_iter().chain([last]).map(|(number, opened)| (number, opened.whole())).collect())
}
