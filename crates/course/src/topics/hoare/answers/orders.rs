//! The orders in which a rule can take the premises that a student has written.

use crate::topics::assertions::{Op, Triple, bodies, sequence};
use crate::topics::hoare::rules::Rule;
use engine::Term;

/// Only premises about the same command can change places, so there is seldom more than one order.
const MOST_ORDERS: usize = 120;
const MOST_PREMISES: usize = 40;
const MOST_CHOICES: usize = 2_000;

/// A premise, with its line. One that is itself wrong is not held against its conclusion.
#[derive(Clone, Copy)]
pub struct Premise<'t> {
    pub line: usize,
    pub triple: &'t Triple,
    pub is_wrong: bool,
}

/// The orders in which the premises' commands are those of the conclusion, the likeliest first; else as written.
pub fn orders<'t>(rule: Rule, node: &Triple, premises: &[Premise<'t>]) -> Vec<Vec<Premise<'t>>> {
    let orders = match (rule, premises, &bodies(&node.program)[..]) {
        (Rule::Compose, ..) if premises.len() <= MOST_PREMISES => sequences(node, premises),
        (Rule::If | Rule::Choice, &[one, other], [first, _]) => [[one, other], [other, one]]
            .into_iter()
            .filter(|order| is_same_command(&order[0].triple.program, first))
            .map(Vec::from)
            .collect(),
        _ => Vec::new(),
    };
    if orders.is_empty() { vec![premises.into()] } else { orders }
}

fn sequences<'t>(node: &Triple, premises: &[Premise<'t>]) -> Vec<Vec<Premise<'t>>> {
    let whole = sequence(&node.program);
    let pieces: Vec<_> = premises.iter().map(|each| sequence(&each.triple.program)).collect();
    let (mut found, mut pending) = (Vec::new(), vec![(Vec::<usize>::new(), 0)]);
    for _ in 0..MOST_CHOICES {
        let Some((order, covered)) = pending.pop().filter(|_| found.len() < MOST_ORDERS) else { break };
        if order.len() == premises.len() {
            found.push(order.iter().map(|index| premises[*index]).collect());
            continue;
        }
        let fits = |index: &usize| !order.contains(index) && whole[covered..].starts_with(&pieces[*index]);
        let known = order.last().map_or(&node.pre, |last| &premises[*last].triple.post);
        let mut next: Vec<_> = (0..premises.len()).filter(fits).collect();
        next.sort_by_key(|index| premises[*index].triple.pre != *known);
        for index in next.into_iter().rev() {
            pending.push(([&order[..], &[index]].concat(), covered + pieces[index].len()));
        }
    }
    found
}

/// Whether a premise is about a command that is no part of its conclusion's.
pub fn is_stray(node: &Triple, premise: &Triple) -> bool {
    let (commands, parts) = (sequence(&premise.program), bodies(&node.program));
    if Op::of(&node.program) == Op::Sequence {
        return sequence(&node.program).windows(commands.len()).all(|part| part != commands);
    }
    !parts.is_empty() && parts.iter().all(|part| sequence(part) != commands)
}

pub fn is_same_command(one: &Term, other: &Term) -> bool {
    sequence(one) == sequence(other)
}
