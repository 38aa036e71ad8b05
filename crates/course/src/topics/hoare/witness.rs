//! Looks for a state from which a run breaks a triple.

use std::collections::BTreeSet;

use super::Triple;
use crate::topics::assertions::command::{has_loop, inputs};
use crate::topics::assertions::formula::{Op, all, any, not, variables};
use crate::topics::assertions::partial::surely;
use crate::topics::assertions::paths::Paths;
use crate::topics::assertions::runs::{LONG, Runner, SHORT, restricted};
use crate::topics::assertions::search::small_states;
use crate::topics::assertions::solver::{Answer, Effort, Solver};
use crate::topics::assertions::value::{NoValue, State, Valuation, if_any};
use engine::{Name, Stop, Term};

/// How many turns of each loop the solver follows, in one search after another.
pub const UNFOLDINGS: [usize; 3] = [2, 6, 24];
/// How many quantified assertions the solver settles for small states.
const MOST_CONSULTATIONS: usize = 40;
const PRECONDITION_MODELS: usize = 4;

/// Initial states that satisfy the precondition, and whose runs were seen to go wrong.
#[derive(Default)]
pub struct Findings {
    /// With the final state that breaks the postcondition.
    pub breaks: Option<(State, State)>,
    pub stuck: Option<State>,
    pub endless: Option<State>,
    pub runs: u64,
}

struct Search<'a> {
    triple: &'a Triple,
    solver: &'a Solver<'a>,
    runner: &'a Runner<'a>,
    inputs: BTreeSet<Name>,
    consultations: usize,
    findings: Findings,
}

/// `hints` are states in which some obligation is false.
pub fn search(triple: &Triple, hints: &[&State], solver: &Solver, runner: &Runner) -> Result<Findings, Stop> {
    let inputs =
        &inputs(&triple.program, variables([&triple.post]), solver.budget)? | &variables([&triple.pre]);
    let mut search =
        Search { triple, solver, runner, inputs, consultations: 0, findings: Findings::default() };
    match search.everywhere(hints) {
        Err(Stop::Interrupt) => Err(Stop::Interrupt),
        // Any other limit ends only the search.
        _ => Ok(search.findings),
    }
}

/// Whether a program with no loop was proved to meet its triple, all its runs being followed at once.
pub fn holds_on_all_paths(triple: &Triple, solver: &Solver) -> Result<bool, Stop> {
    let mut paths = Paths::new(0, solver.budget);
    let ends = paths.follow(&triple.program, Vec::new())?;
    let goal = all([ends.finishes(), ends.at_end(&surely(&triple.post), solver.budget)?]);
    paths.equations.extend([surely(&triple.pre), not(&goal)]);
    Ok(matches!(solver.satisfy(&paths.equations, Effort::Full)?, Answer::Unsatisfiable))
}

impl Search<'_> {
    fn everywhere(&mut self, hints: &[&State]) -> Result<bool, Stop> {
        let Triple { pre, program, post, .. } = self.triple;
        let affordable = 20_000_000 / (10 * (pre.size() as usize + post.size() as usize));
        for state in small_states(&self.inputs, &[pre, program, post]).take(affordable) {
            if self.runner.is_tired(SHORT) {
                break;
            }
            if self.attempt(&state, SHORT)? {
                return Ok(true);
            }
        }
        self.consultations = 0;
        let shown: Vec<Term> = self.inputs.iter().map(|name| (*name).into()).collect();
        let (unfoldings, effort) =
            if has_loop(program) { (&UNFOLDINGS[..], Effort::Glance) } else { (&[0][..], Effort::Full) };
        for &turns in unfoldings {
            let mut paths = Paths::new(turns, self.solver.budget);
            let ends = paths.follow(program, Vec::new())?;
            paths.equations.extend([
                pre.clone(),
                ends.finishes(),
                not(&ends.at_end(post, self.solver.budget)?),
            ]);
            match self.solver.satisfy_small(&paths.equations, &shown, effort)? {
                Answer::Model(model, _) if self.attempt(&model, LONG)? => return Ok(true),
                Answer::Unknown(_) => break,
                _ => {}
            }
        }
        for hint in hints.iter().take(PRECONDITION_MODELS) {
            if self.attempt(hint, LONG)? {
                return Ok(true);
            }
        }
        // A long run may be needed, from a state that no small search meets.
        let mut wanted = vec![pre.clone()];
        for _ in 0..PRECONDITION_MODELS {
            let Answer::Model(model, _) = self.solver.satisfy(&wanted, Effort::Glance)? else { break };
            if self.attempt(&model, LONG)? {
                return Ok(true);
            }
            wanted.push(any(restricted(&model, &self.inputs)
                .entries()
                .map(|(name, value)| Op::Unequal.on([name, value]))));
        }
        for value in [12, 25, 60, 150, 1_100].map(Term::Int) {
            let large = any(shown.iter().take(50).map(|name| Op::AtLeast.on([name, &value])));
            let start = self.solver.satisfy(&[pre.clone(), large], Effort::Glance)?;
            let alike = State::new(shown.iter().map(|name| (name.clone(), value.clone())).collect());
            if self.attempt(&alike, LONG)?
                || matches!(start, Answer::Model(model, _) if self.attempt(&model, LONG)?)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn truth(&mut self, assertion: &Term, state: &State) -> Result<Option<bool>, Stop> {
        match Valuation::total(state, self.solver.budget).truth(assertion) {
            Err(NoValue::Undecided) if self.consultations < MOST_CONSULTATIONS => {
                self.consultations += 1;
                self.solver.truth(assertion, state, Effort::Glance)
            }
            other => if_any(other),
        }
    }

    /// Whether the program, run from this state, breaks the triple.
    fn attempt(&mut self, state: &State, nodes: u64) -> Result<bool, Stop> {
        let state = restricted(state, &self.inputs);
        if self.runner.is_tired(nodes) || self.truth(&self.triple.pre, &state)? != Some(true) {
            return Ok(false);
        }
        let run = self.runner.run(&self.triple.program, &Term::Map(state.clone()), nodes)?;
        self.findings.runs += 1;
        for last in run.states() {
            if self.truth(&self.triple.post, last)? == Some(false) {
                self.findings.breaks = Some((state, last.clone()));
                return Ok(true);
            }
        }
        for (found, is_so) in
            [(&mut self.findings.stuck, run.gets_stuck), (&mut self.findings.endless, run.loops)]
        {
            *found = found.take().or_else(|| is_so.then(|| state.clone()));
        }
        Ok(false)
    }
}
