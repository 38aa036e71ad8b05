//! Unification as data: its steps and its unifier, in ASCII.

use super::solution::{Equation, Step, steps};
use engine::{Budget, Term};
use report::{Facts, Room, StepFact};

/// Writes a term, if it fits in so many bytes.
pub type Write<'a> = &'a dyn Fn(&Term, usize) -> Option<String>;

pub fn bindings(
    substitution: &[(usize, Term)],
    write: Write,
    room: &mut Room,
) -> Option<Vec<(String, String)>> {
    let mut text = |term: &Term| room.take(write(term, room.bytes()));
    substitution
        .iter()
        .map(|(variable, term)| Some((text(&Term::Unknown(*variable))?, text(term)?)))
        .collect()
}

/// Lists the `count` steps of a problem.
pub fn facts(problem: &[Equation], count: u64, write: Write, budget: &Budget, facts: &mut Facts) {
    let (budget, mut room) = (budget.for_describing(), Room::default());
    let steps: Vec<_> = steps(problem, count, |number| number > 0, &budget)
        .map_while(|step| fact(&step, write, &mut room))
        .collect();
    facts.truncated |= (steps.len() as u64) < count;
    facts.steps = Some(steps);
}

fn fact(step: &Step, write: Write, room: &mut Room) -> Option<StepFact> {
    room.entry()?;
    let rule = step.rule?;
    let rules = vec![rule.name().into()];
    if rule.fails() {
        return Some(StepFact { rules, term: Some("bot".into()), ..StepFact::default() });
    }
    let equations = step.problem.iter().map(|equation| {
        let [left, right] =
            [&equation.left, &equation.right].map(|side| room.take(write(side, room.bytes())));
        Some(format!("{} = {}", left?, right?))
    });
    let term = format!("{{{}}}", equations.collect::<Option<Vec<_>>>()?.join(", "));
    Some(StepFact {
        rules,
        term: Some(term),
        state: Some(bindings(&step.substitution, write, room)?),
        ..StepFact::default()
    })
}
