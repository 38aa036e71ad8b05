//! A problem, and the states on the way to its solution.
//!
//! Variables are `Term::Unknown`s, numbered from 0.

use super::solver::Solver;
use engine::{Budget, Stop, Term};

#[derive(Clone, Debug)]
pub struct Equation {
    pub left: Term,
    pub right: Term,
    /// Where it comes from. The equations that it decomposes into inherit this.
    pub tag: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Decompose,
    Clash,
    Eliminate,
    Occurs,
    Delete,
}

impl Rule {
    pub fn name(self) -> &'static str {
        ["decompose", "clash", "eliminate", "occurs", "delete"][self as usize]
    }

    pub fn fails(self) -> bool {
        matches!(self, Self::Clash | Self::Occurs)
    }
}

/// Variables and their terms, in the order of their elimination. No term holds one of these variables.
pub type Substitution = Vec<(usize, Term)>;

#[derive(Clone, Debug)]
pub enum Ending {
    /// A most general unifier.
    Solved(Substitution),
    /// `Clash` or `Occurs`, and the equation that it met, under the substitution so far.
    Failed(Rule, Equation),
    Stopped(Stop),
}

pub struct Solution {
    /// The steps taken, a failing one included.
    pub count: u64,
    pub ending: Ending,
}

/// The state after `number` steps.
pub struct Step {
    pub number: u64,
    /// What led here. After a rule that fails, the state is ⊥ and the other fields are empty.
    pub rule: Option<Rule>,
    pub problem: Vec<Equation>,
    pub substitution: Substitution,
    /// The problem's variables, then its size unless that is too large to count.
    pub measure: (usize, Option<u64>),
}

pub fn solve(problem: &[Equation], budget: &Budget) -> Solution {
    let (mut solver, mut count) = (Solver::new(problem, budget), 0);
    let mut run = || {
        while !solver.is_solved() {
            if count >= budget.limits.steps {
                return Err(Stop::Steps);
            }
            let (rule, equation) = solver.step()?;
            count += 1;
            budget.reached(count);
            if rule.fails() {
                return Ok(Ending::Failed(rule, solver.resolved(&equation)?));
            }
        }
        let unifier = solver.substitution()?;
        unifier.iter().try_for_each(|(_, term)| budget.admit(term))?;
        Ok(Ending::Solved(unifier))
    };
    let ending = run().unwrap_or_else(Ending::Stopped);
    Solution { count, ending }
}

/// The states of a run of `count` steps whose numbers are `wanted`. They end early if the budget does.
///
/// Their terms share their parts, and may be far too large to print whole.
pub fn steps<'a>(
    problem: &[Equation],
    count: u64,
    wanted: impl Fn(u64) -> bool + 'a,
    budget: &'a Budget,
) -> impl Iterator<Item = Step> + 'a {
    let mut solver = Solver::new(problem, budget);
    let state = move |number| -> Result<_, Stop> {
        let rule = if number == 0 { None } else { Some(solver.step()?.0) };
        wanted(number).then(|| solver.state(number, rule)).transpose()
    };
    (0..=count).map(state).map_while(Result::ok).flatten()
}
