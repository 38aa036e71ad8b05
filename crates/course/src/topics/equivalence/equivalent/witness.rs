//! Looks for a state from which two commands end differently.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::{Comparison, comparison};
use crate::topics::assertions::{
    Answer, Halt, LONG, Op, Run, SHORT, Search, State, all, contains, found, halt_at, has_loop, is_same, not,
    restricted, unfoldings, variables,
};
use crate::topics::equivalence::divergence::{Finding, Question, Spine, investigate};
use engine::{Limits, Name, Stop, Term};

/// How often a run that meets its limit is examined for a proof that it never ends.
const MOST_INVESTIGATIONS: usize = 12;

pub struct Separation {
    pub state: State,
    pub runs: [Run; 2],
    /// The command that has a final state which the other lacks, and that state.
    pub only: (usize, State),
    /// If the other never ends: a set of states that it never leaves, and how it gets there.
    pub kept: Option<(Term, Spine)>,
}

#[derive(Default)]
pub struct Findings {
    pub separation: Option<Separation>,
    /// How many states both commands were seen to agree from.
    pub agreements: u64,
    /// A state from which one ends and the other met its limit.
    pub suspect: Option<State>,
}

type Searched = Result<(), Halt<Separation>>;

struct Searcher<'a> {
    commands: [&'a Term; 2],
    /// The variables whose final values are compared.
    names: BTreeSet<Name>,
    search: &'a Search<'a>,
    findings: Findings,
}

pub fn find(commands: [&Term; 2], search: &Search) -> Result<Findings, Stop> {
    let mut searcher =
        Searcher { commands, names: variables(commands), search, findings: Findings::default() };
    Ok(Findings { separation: found(searcher.try_states())?, ..searcher.findings })
}

impl Searcher<'_> {
    fn try_states(&mut self) -> Searched {
        let Self { commands, search, .. } = *self;
        search.small_states(&commands).try_for_each(|state| self.attempt(&state, SHORT))?;
        let has_loops = commands.into_iter().any(has_loop);
        let (unfoldings, effort) = unfoldings(has_loops);
        for &turns in unfoldings {
            let Some(Comparison { equations, short, same }) = comparison(commands, turns, search.budget)?
            else {
                break;
            };
            let both_end = all([short[0].clone(), short[1].clone(), not(&same)]);
            let one_ends = has_loops.then(|| not(&Op::Iff.over(short)));
            for wanted in [both_end].into_iter().chain(one_ends) {
                let query = [&equations[..], &[wanted]].concat();
                if let Answer::Model(model, _) =
                    search.solver.satisfy_small(&query, &search.inputs, effort)?
                {
                    self.attempt(&model, LONG)?;
                }
            }
        }
        [12, -12, 25, 60, 150, 1_100]
            .into_iter()
            .try_for_each(|value| self.attempt(&search.uniform(value), LONG))
    }

    fn attempt(&mut self, state: &State, nodes: u64) -> Searched {
        let Self { commands, search, .. } = *self;
        let state = restricted(state, &search.inputs);
        if search.is_exhausted(nodes) {
            return Ok(());
        }
        let run = |side: usize| search.run(commands[side], &Term::Map(state.clone()), nodes);
        let runs = [run(0)?, run(1)?];
        let finals = runs
            .each_ref()
            .map(|run| run.states().take(200).map(|last| restricted(last, &self.names)).collect_vec());
        for (side, other) in [(0, 1), (1, 0)] {
            let is_lacking = |last: &&State| finals[other].iter().all(|known| !is_same(known, last));
            let is_all_listed = finals[other].len() == runs[other].finals.len();
            let Some(last) = finals[side].iter().find(is_lacking).filter(|_| is_all_listed) else { continue };
            let kept = if runs[other].is_complete { None } else { self.kept_set(other, &state, nodes)? };
            if runs[other].is_complete || kept.is_some() {
                return halt_at(Separation { state, only: (side, last.clone()), runs, kept });
            }
            if nodes > SHORT {
                self.findings.suspect.get_or_insert(state.clone());
            }
        }
        self.findings.agreements += u64::from(runs.iter().all(|run| run.is_complete));
        Ok(())
    }

    /// A set of states that shows that a command never ends from this one.
    fn kept_set(&self, side: usize, state: &State, nodes: u64) -> Result<Option<(Term, Spine)>, Stop> {
        let (program, search) = (self.commands[side], self.search);
        if !search.may_check(nodes, MOST_INVESTIGATIONS) || contains(program, Op::Choice) {
            return Ok(None);
        }
        let budget =
            search.budget.with_limits(Limits { steps: SHORT, digits: 2_000, ..search.budget.limits });
        let question = Question { program, state, is_total: true, invariant: None, guesses_bounds: true };
        Ok(match investigate(&question, &budget, &search.solver)? {
            Finding::Kept(spine, trial) => Some((trial.set, spine)),
            _ => None,
        })
    }
}
