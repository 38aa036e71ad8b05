//! Says in words why a proof is not complete.

use super::prover::listing::Sheet;
use super::prover::{Aim, Obligation, Proof};
use crate::topics::assertions::decide::Validity;
use crate::topics::assertions::formula::{Op, all, conjuncts, divisors_are_nonzero};
use crate::topics::assertions::layout::{loop_name, sentence, written};
use crate::topics::assertions::notation::{shown, typed};
use crate::topics::assertions::value::{State, Valuation};
use engine::{Budget, System, Term};
use report::{Line, Outcome, Report};

const MOST_EXPLAINED: usize = 3;

/// A sentence for each of the first obligations that are not proved.
pub fn explain(sheet: &Sheet, budget: &Budget) -> Vec<Line> {
    let (system, attempt) = (sheet.system, sheet.attempt);
    let open = sheet.order.iter().filter(|index| !attempt.verdicts[**index].is_valid());
    let mut doubts = Vec::new();
    let explain = |index: &usize| {
        let (obligation, number) = (&attempt.proof.obligations[*index], sheet.number(*index));
        match &attempt.verdicts[*index] {
            Validity::Open(doubt) if doubts.contains(doubt) => {
                Line::words(tr!("Nor is obligation {number} decided."))
            }
            Validity::Open(doubt) => {
                doubts.push(*doubt);
                Line::prose(&format!(
                    "Obligation {number} is not decided. {}",
                    doubt.sentence(&budget.limits)
                ))
            }
            Validity::Broken(state, Some(operation)) => sentence(
                &format!(
                    "Obligation {number} cannot be proved: at {{}} it depends on {{}}, which has no value. {}",
                    advice(obligation)
                ),
                [written(system, state), shown(operation)],
            ),
            Validity::Broken(state, None) => {
                let part = false_part(obligation, state, budget);
                let place = if state.is_empty() {
                    Line::default()
                } else {
                    Line::words(" at ").and(written(system, state))
                };
                let text = tr!("Obligation {number} is false{{}}, where {{}} does not hold: {{}}.");
                sentence(&text, [place, shown(&part), reason(system, &attempt.proof, obligation, &part)])
            }
            Validity::Valid => Line::default(),
        }
    };
    let mut notes: Vec<_> = open.take(MOST_EXPLAINED).map(explain).collect();
    notes.extend(attempt.proof.loop_without_variant().map(|each| {
        sentence(
            "A `variant` asks for termination, but the loop {} has none. Give one to every loop.",
            [loop_name(system, &each.guard)],
        )
    }));
    notes
}

/// Says that these facts of the precondition must be written again.
pub fn repeat(facts: Vec<Term>, has_loop: bool) -> Option<Line> {
    let fact = all(Some(facts).filter(|facts| !facts.is_empty())?);
    let place = if has_loop { "a loop's invariant" } else { "an assertion between two commands" };
    let addition = typed(&fact, 200).map_or("it".into(), |text| format!("`and {text}`"));
    let opening = "The precondition gives {}, and the program does not change that. ";
    let advice = tr!("But after {place}, only what it says is known: add {addition} to it.");
    Some(sentence(opening, [shown(&fact)]).and(Line::prose(&advice)))
}

/// The report on a triple whose precondition is never true, for want of a value.
pub fn without_value(operation: &Term) -> Report {
    let text = "The precondition is true in no state, because {} has no value. Nothing is proved from it.";
    Report {
        notes: vec![sentence(text, [shown(operation)])],
        ..Report::new(Outcome::Unknown, Line::default())
    }
}

fn advice(obligation: &Obligation) -> &'static str {
    match (obligation.aim, obligation.exit_of) {
        (Aim::Kept(_), _) | (_, Some(_)) => "The invariant is too weak: it must rule that out.",
        _ => "The precondition must rule that out.",
    }
}

/// The first conjunct of the goal that is false in a state.
fn false_part(obligation: &Obligation, state: &State, budget: &Budget) -> Term {
    let valuation = Valuation::total(state, budget);
    let mut part = obligation.goal.clone();
    loop {
        let Some(next) = conjuncts(&part).into_iter().find(|each| matches!(valuation.truth(each), Ok(false)))
        else {
            return part;
        };
        if Op::of(&next) != Op::Implies {
            return next;
        }
        part = next.args()[1].clone();
    }
}

fn reason(system: &System, proof: &Proof, obligation: &Obligation, part: &Term) -> Line {
    let about = |text: &str, number: usize| sentence(text, [loop_name(system, &proof.loops[number].guard)]);
    let is_divisor = || {
        let root = &proof.nodes[proof.root];
        let divisors = [&root.command, &root.post].into_iter().flat_map(divisors_are_nonzero);
        Op::of(part) == Op::Unequal && divisors.take(200).any(|condition| condition == *part)
    };
    match (obligation.aim, obligation.exit_of) {
        (Aim::Decreases(number), _) => {
            about("the variant of {} is not shown to decrease at each turn", number)
        }
        (Aim::Bounded(number), _) => {
            about("the variant of {} may be negative while the loop goes on", number)
        }
        (Aim::Divisors, _) => Line::words("a divisor may be zero"),
        _ if is_divisor() => Line::words("a divisor may be zero"),
        (_, Some(number)) => {
            about("the invariant of {} is too weak for what must hold after the loop", number)
        }
        (Aim::Kept(number), _) => {
            about("the invariant of {} is not kept by the body, or is too weak to show that it is", number)
        }
        (Aim::Entry(number), _) => {
            about("the invariant of {} need not hold when the loop is reached", number)
        }
        (Aim::Assertion, _) => {
            Line::words("an assertion between two commands does not follow from what comes before it")
        }
        (Aim::Post | Aim::Rewriting, _) => {
            Line::words("what is known there is too weak for the commands that follow")
        }
    }
}
