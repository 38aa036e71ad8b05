//! The facts of a precondition that a proof needs, and that an invariant or an assertion has not repeated.

use super::{Attempt, Triple};
use crate::topics::assertions::command::assigned;
use crate::topics::assertions::decide::Validity;
use crate::topics::assertions::formula::{all, conjuncts, variables};
use crate::topics::assertions::solver::{Effort, Solver};
use crate::topics::separation::is_pure;
use engine::{Stop, Term};

const MOST_FACTS: usize = 12;
const MOST_OBLIGATIONS: usize = 3;

/// The conjuncts of the precondition that stay true throughout, as the program sets none of their variables.
pub fn unchanged_facts(triple: &Triple) -> Vec<Term> {
    let changed = assigned(&triple.program);
    let is_unchanged = |fact: &Term| is_pure(fact) && variables([fact]).is_disjoint(&changed);
    conjuncts(&triple.pre).into_iter().filter(is_unchanged).take(MOST_FACTS).collect()
}

/// The unchanged facts with which some false obligation would be proved.
pub fn omitted_facts(triple: &Triple, attempt: &Attempt, solver: &Solver) -> Result<Vec<Term>, Stop> {
    let (facts, mut omitted) = (unchanged_facts(triple), Vec::new());
    if facts.is_empty() {
        return Ok(omitted);
    }
    let judged = attempt.proof.obligations.iter().zip(&attempt.verdicts);
    for (obligation, _) in
        judged.filter(|(_, verdict)| matches!(verdict, Validity::Broken(..))).take(MOST_OBLIGATIONS)
    {
        let suffice = |facts: &[Term]| {
            let known = all(facts.iter().chain([&obligation.hypothesis]).cloned());
            solver.entails(&known, &obligation.goal, Effort::Glance)
        };
        if !suffice(&facts)? {
            continue;
        }
        let mut needed = facts.clone();
        for index in (0..needed.len()).rev() {
            if suffice(&[&needed[..index], &needed[index + 1..]].concat())? {
                needed.remove(index);
            }
        }
        omitted.extend(needed);
    }
    Ok(facts.into_iter().filter(|fact| omitted.contains(fact)).collect())
}
