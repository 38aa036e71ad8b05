//! Says in words why a proof is not complete, and which facts of the precondition it lacks.

use itertools::Itertools;
use la_arena::Idx;

use super::listing::NumberedProof;
use super::prover::{Aim, Attempt, Loop, Node, Obligation, Proof};
use crate::topics::assertions::{
    Effort, Op, Solver, Triple, Validity, Valuation, all, assigned, conjuncts, divisors_are_nonzero,
    has_loop, is_pure, loop_name, noted, shown, typed, variables, without_needless, written,
};
use engine::{Budget, Stop, System, Term, deeply};
use report::{Line, Outcome, Report};

const MOST_EXPLAINED: usize = 3;
const MOST_FACTS: usize = 12;

/// A sentence for each of the first obligations that are not proved.
pub fn explain(system: &System, attempt: &Attempt, budget: &Budget) -> Vec<Line> {
    let (numbered, mut notes, mut reasons) = (NumberedProof::new(system, attempt), Vec::new(), Vec::new());
    for &id in &numbered.order {
        let (obligation, number) = (&attempt.proof.obligations[id], numbered.number(id));
        notes.push(match &attempt.verdicts[id] {
            _ if notes.len() == MOST_EXPLAINED => break,
            Validity::Valid => continue,
            Validity::Open(reason) if reasons.contains(reason) => {
                tr_line!("Nor is obligation {number} decided.")
            }
            Validity::Open(reason) => {
                reasons.push(*reason);
                tr_line!("Obligation {number} is not decided.").followed_by(reason.sentence(&budget.limits))
            }
            Validity::Broken(state, Some(operation)) => {
                let (state, operation) = (written(system, state), shown(operation));
                let advice = if matches!(obligation.aim, Aim::Kept(_)) || obligation.exit_of.is_some() {
                    tr_line!("The invariant is too weak: it must rule that out.")
                } else {
                    tr_line!("The precondition must rule that out.")
                };
                tr_line!("Obligation {number} cannot be proved: at {state} it depends on {operation}, which has no value.")
                    .followed_by(advice)
            }
            Validity::Broken(state, None) => {
                let part = false_part(&obligation.goal, Valuation::total(state, budget));
                let (reason, part) = (reason(system, &attempt.proof, obligation, &part), shown(&part));
                if state.is_empty() {
                    tr_line!("Obligation {number} is false, where {part} does not hold: {reason}.")
                } else {
                    let state = written(system, state);
                    tr_line!("Obligation {number} is false at {state}, where {part} does not hold: {reason}.")
                }
            }
        });
    }
    if let Some(each) = attempt.proof.loop_without_variant() {
        let name = loop_name(system, &each.guard);
        notes.push(tr_line!(
            "A `variant` asks for termination, but the loop {name} has none. Give one to every loop."
        ));
    }
    notes
}

/// The first conjunct of a goal that is false; of an implication, that of its conclusion.
fn false_part(goal: &Term, valuation: Valuation) -> Term {
    match conjuncts(goal).into_iter().find(|part| matches!(valuation.truth(part), Ok(false))) {
        Some(part) if Op::of(&part) == Op::Implies => deeply(|| false_part(&part.args()[1], valuation)),
        part => part.unwrap_or_else(|| goal.clone()),
    }
}

/// What a false obligation means for the program, as a clause to follow a colon.
fn reason(system: &System, proof: &Proof, obligation: &Obligation, part: &Term) -> Line {
    let Node { command, post, .. } = proof.conclusion();
    let mut divisors = [command, post].into_iter().flat_map(divisors_are_nonzero).take(200);
    let name = |id: Idx<Loop>| loop_name(system, &proof.loops[id].guard);
    match (obligation.aim, obligation.exit_of) {
        (Aim::Decreases(id), _) => {
            tr_line!("the variant of {name} is not shown to decrease at each turn", name = name(id))
        }
        (Aim::Bounded(id), _) => {
            tr_line!("the variant of {name} may be negative while the loop goes on", name = name(id))
        }
        (aim, _) if aim == Aim::Divisors || divisors.contains(part) => tr_line!("a divisor may be zero"),
        (_, Some(id)) => {
            tr_line!("the invariant of {name} is too weak for what must hold after the loop", name = name(id))
        }
        (Aim::Kept(id), _) => tr_line!(
            "the invariant of {name} is not kept by the body, or is too weak to show that it is",
            name = name(id)
        ),
        (Aim::Entry(id), _) => {
            tr_line!("the invariant of {name} need not hold when the loop is reached", name = name(id))
        }
        (Aim::Assertion, _) => {
            tr_line!("an assertion between two commands does not follow from what comes before it")
        }
        _ => tr_line!("what is known there is too weak for the commands that follow"),
    }
}

/// The conjuncts of the precondition that stay true throughout, as the program sets none of their variables.
pub fn unchanged_facts(triple: &Triple) -> Vec<Term> {
    let changed = assigned(&triple.program);
    let is_unchanged = |fact: &Term| is_pure(fact) && variables([fact]).is_disjoint(&changed);
    conjuncts(&triple.pre).into_iter().filter(is_unchanged).take(MOST_FACTS).collect()
}

/// The unchanged facts with which some false obligation would be proved.
pub fn omitted_facts(triple: &Triple, attempt: &Attempt, solver: &Solver) -> Result<Vec<Term>, Stop> {
    let (facts, mut omitted) = (unchanged_facts(triple), Vec::new());
    for (obligation, _) in attempt.broken().take(MOST_EXPLAINED) {
        let suffice = |facts: &[Term]| {
            let known = all(facts.iter().chain([&obligation.hypothesis]).cloned());
            solver.entails(&known, &obligation.goal, Effort::Glance)
        };
        if !facts.is_empty() && suffice(&facts)? {
            omitted.extend(without_needless(facts.clone(), MOST_FACTS, |_, others| suffice(others))?);
        }
    }
    Ok(facts.into_iter().filter(|fact| omitted.contains(fact)).collect())
}

/// Says that these facts of the precondition must be written again.
pub fn ask_to_repeat(facts: Vec<Term>, triple: &Triple) -> Option<Line> {
    let fact = all(Some(facts).filter(|facts| !facts.is_empty())?);
    let addition = typed(&fact, 200).map_or_else(|| tr!("that fact"), |text| format!("`and {text}`"));
    let advice = if has_loop(&triple.program) {
        tr_line!("But after a loop's invariant, only what it says is known: add {addition} to it.")
    } else {
        tr_line!(
            "But after an assertion between two commands, only what it says is known: add {addition} to it."
        )
    };
    let fact = shown(&fact);
    Some(tr_line!("The precondition gives {fact}, and the program does not change that.").followed_by(advice))
}

/// The report on a triple whose precondition is never true, because a term in it has no value.
pub fn without_value(operation: &Term) -> Report {
    let operation = shown(operation);
    noted(
        Outcome::Unknown,
        tr_line!(
            "The precondition is true in no state, because {operation} has no value. Nothing is proved from it."
        ),
    )
}
