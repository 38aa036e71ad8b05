//! Looks for a state from which two commands end differently.

use std::collections::BTreeSet;

use super::{Comparison, comparison};
use crate::topics::assertions::command::{has_choice, has_loop, inputs};
use crate::topics::assertions::formula::{Op, all, not, variables};
use crate::topics::assertions::runs::{LONG, Run, Runner, SHORT, restricted};
use crate::topics::assertions::search::small_states;
use crate::topics::assertions::solver::{Answer, Effort, Solver};
use crate::topics::assertions::value::State;
use crate::topics::denotation::evaluator::is_same;
use crate::topics::equivalence::divergence::{Finding, Question, Spine, investigate};
use crate::topics::hoare::prover::witness::UNFOLDINGS;
use engine::{Limits, Name, Stop, Term};

/// How often a run that meets its limit is examined for a proof that it never ends.
const MOST_INVESTIGATIONS: usize = 12;

pub struct Separation {
    pub state: State,
    pub runs: [Run; 2],
    /// The command that has a final state which the other lacks, and that state.
    pub only: (usize, State),
    /// The set of states that the other never leaves, if that is why, and how it gets there.
    pub kept: Option<(Term, Spine)>,
}

#[derive(Default)]
pub struct Findings {
    pub separation: Option<Separation>,
    /// The states from which both commands were seen to agree.
    pub agreements: u64,
    /// A state from which one ends and the other met its limit.
    pub suspect: Option<State>,
}

struct Search<'a> {
    commands: [&'a Term; 2],
    solver: &'a Solver<'a>,
    runner: &'a Runner<'a>,
    names: BTreeSet<Name>,
    inputs: BTreeSet<Name>,
    investigations: usize,
    findings: Findings,
}

pub fn search(commands: [&Term; 2], solver: &Solver, runner: &Runner) -> Result<Findings, Stop> {
    let names = variables(commands);
    let inputs = &inputs(commands[0], names.clone(), solver.budget)?
        | &inputs(commands[1], names.clone(), solver.budget)?;
    let mut search =
        Search { commands, solver, runner, names, inputs, investigations: 0, findings: Findings::default() };
    match search.everywhere() {
        Err(Stop::Interrupt) => Err(Stop::Interrupt),
        // Any other limit ends only the search.
        _ => Ok(search.findings),
    }
}

impl Search<'_> {
    fn everywhere(&mut self) -> Result<bool, Stop> {
        for state in small_states(&self.inputs, &self.commands) {
            if self.runner.is_tired(SHORT) {
                break;
            }
            if self.attempt(&state, SHORT)? {
                return Ok(true);
            }
        }
        self.investigations = 0;
        let shown: Vec<Term> = self.inputs.iter().map(|name| (*name).into()).collect();
        let has_loops = self.commands.into_iter().any(has_loop);
        let (unfoldings, effort) =
            if has_loops { (&UNFOLDINGS[..], Effort::Glance) } else { (&[0][..], Effort::Full) };
        for &turns in unfoldings {
            let Some(Comparison { equations, short, same }) =
                comparison(self.commands, turns, self.solver.budget)?
            else {
                break;
            };
            let both_end = all([short[0].clone(), short[1].clone(), not(&same)]);
            let one_ends = has_loops.then(|| not(&Op::Iff.over(short)));
            for wanted in [both_end].into_iter().chain(one_ends) {
                if let Answer::Model(model, _) =
                    self.solver.satisfy_small(&[&equations[..], &[wanted]].concat(), &shown, effort)?
                    && self.attempt(&model, LONG)?
                {
                    return Ok(true);
                }
            }
        }
        for value in [12, -12, 25, 60, 150, 1_100].map(Term::Int) {
            if self.attempt(
                &State::new(shown.iter().map(|name| (name.clone(), value.clone())).collect()),
                LONG,
            )? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the commands, run from this state, are proved to differ.
    fn attempt(&mut self, state: &State, nodes: u64) -> Result<bool, Stop> {
        if self.runner.is_tired(nodes) {
            return Ok(false);
        }
        let state = restricted(state, &self.inputs);
        let run = |side: usize| self.runner.run(self.commands[side], &Term::Map(state.clone()), nodes);
        let runs = [run(0)?, run(1)?];
        let finals = runs
            .each_ref()
            .map(|run| run.states().take(200).map(|last| restricted(last, &self.names)).collect::<Vec<_>>());
        for (side, other) in [(0, 1), (1, 0)] {
            let is_lacking = |last: &&State| finals[other].iter().all(|known| !is_same(known, last));
            let Some(last) = finals[side]
                .iter()
                .find(is_lacking)
                .filter(|_| finals[other].len() == runs[other].finals.len())
            else {
                continue;
            };
            let kept =
                if runs[other].is_complete { None } else { self.kept_set(self.commands[other], &state)? };
            if runs[other].is_complete || kept.is_some() {
                self.findings.separation = Some(Separation { state, only: (side, last.clone()), runs, kept });
                return Ok(true);
            }
            if nodes > SHORT {
                self.findings.suspect.get_or_insert(state.clone());
            }
        }
        self.findings.agreements += u64::from(runs.iter().all(|run| run.is_complete));
        Ok(false)
    }

    /// A set of states that shows that a command never ends from this one.
    fn kept_set(&mut self, program: &Term, state: &State) -> Result<Option<(Term, Spine)>, Stop> {
        self.investigations += 1;
        if self.investigations > MOST_INVESTIGATIONS || has_choice(program) {
            return Ok(None);
        }
        let budget = self.solver.budget.with_limits(Limits {
            steps: SHORT,
            digits: 2_000,
            ..self.solver.budget.limits
        });
        let question = Question { program, state, is_total: true, invariant: None, guesses_bounds: true };
        Ok(match investigate(&question, &budget, self.solver)? {
            Finding::Kept(spine, trial) => Some((trial.set, spine)),
            _ => None,
        })
    }
}
