//! The orders in which a rule can take the premises that a student has written.

use super::check::{Premise, is_same_command};
use super::{Rule, Triple};
use crate::topics::assertions::command::{Command, sequence};
use engine::Term;

/// Only premises about the same command can change places, so there is seldom more than one order.
const MOST_ORDERS: usize = 120;
const MOST_PREMISES: usize = 40;
const MOST_CHOICES: usize = 2_000;

/// The commands directly inside a compound one.
pub fn bodies(command: &Term) -> Vec<Term> {
    command.args().iter().filter(|part| !matches!(Command::of(part), Command::Other)).cloned().collect()
}

/// The orders in which the premises' commands are those of the conclusion, the likeliest first.
pub fn orders<'t>(rule: Rule, node: &Triple, premises: &[Premise<'t>]) -> Vec<Vec<Premise<'t>>> {
    match (rule, premises, &bodies(&node.program)[..]) {
        (Rule::Compose, ..) if premises.len() <= MOST_PREMISES => sequences(node, premises),
        (Rule::If | Rule::Choice, &[one, other], [first, _]) => [[one, other], [other, one]]
            .into_iter()
            .filter(|order| is_same_command(&order[0].triple.program, first))
            .map(Vec::from)
            .collect(),
        _ => Vec::new(),
    }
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

/// Whether a premise is about a command that is no part of its conclusion's, under a rule that takes one apart.
pub fn is_stray(rule: Rule, node: &Triple, premise: &Triple) -> bool {
    let (own, parts) = (sequence(&premise.program), bodies(&node.program));
    match rule {
        Rule::Consequence => false,
        Rule::Compose => {
            !own.is_empty() && sequence(&node.program).windows(own.len()).all(|part| part != own)
        }
        _ => !parts.is_empty() && parts.iter().all(|part| sequence(part) != own),
    }
}
