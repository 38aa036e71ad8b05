//! Whether two commands lead from each state to the same final states.

mod laws;
mod tree;
pub mod view;
mod witness;

use crate::topics::assertions::{Answer, Effort, Ends, Op, Paths, Solver, all, any, assigned, not};
use engine::{Budget, Stop, Term};

/// Every way through the choices of both commands is written out, up to this many choices.
const MOST_CHOICES: usize = 8;

/// The runs of two commands from one state, with their loops unfolded a few times.
struct Comparison {
    equations: Vec<Term>,
    /// For each command, that every run needs no more turns than were followed.
    short: [Term; 2],
    /// That each final state of one is a final state of the other.
    same: Term,
}

fn comparison(commands: [&Term; 2], turns: usize, budget: &Budget) -> Result<Option<Comparison>, Stop> {
    let count = |command| Ok(Paths::new(turns, budget).follow(command, Vec::new())?.choices);
    let choices = [count(commands[0])?, count(commands[1])?];
    if choices[0] + choices[1] > MOST_CHOICES {
        return Ok(None);
    }
    let mut paths = Paths::new(turns, budget);
    let mut runs = |side: usize| -> Result<Vec<Ends>, Stop> {
        let ways = |bits: usize| (0..choices[side]).map(|bit| bits >> bit & 1 == 0).collect();
        (0..1 << choices[side]).map(|bits| paths.follow(commands[side], ways(bits))).collect()
    };
    let (left, right) = (runs(0)?, runs(1)?);
    let names = &assigned(commands[0]) | &assigned(commands[1]);
    budget.charge(200 * (names.len() * left.len() * right.len()) as u64)?;
    let matches = |one: &Ends, other: &Ends| {
        let equal = names.iter().map(|name| Op::Equal.over([one.value(*name), other.value(*name)]));
        all([other.is_safe()].into_iter().chain(equal))
    };
    let included = |some: &[Ends], others: &[Ends]| {
        all(some.iter().map(|one| {
            Op::Implies.over([one.is_safe(), any(others.iter().map(|other| matches(one, other)))])
        }))
    };
    let short = [&left, &right].map(|runs| all(runs.iter().map(Ends::is_short)));
    let same = all([included(&left, &right), included(&right, &left)]);
    Ok(Some(Comparison { equations: paths.equations, short, same }))
}

/// Seeks a state that meets `assumption`, and from which the commands differ or need more than so many turns.
fn unfolded(
    assumption: &Term,
    commands: [&Term; 2],
    turns: usize,
    solver: &Solver,
    effort: Effort,
) -> Result<Option<Answer>, Stop> {
    let Some(Comparison { mut equations, short, same }) = comparison(commands, turns, solver.budget)? else {
        return Ok(None);
    };
    equations.extend([assumption.clone(), not(&all(short.into_iter().chain([same])))]);
    solver.satisfy(&equations, effort).map(Some)
}
