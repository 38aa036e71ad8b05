//! A proof of equivalence as a tree, with the laws that it uses.

use super::laws::{Law, Step};
use crate::figures::legend::{Legend, MapStyle};
use crate::topics::assertions::formula::Op;
use crate::topics::assertions::layout::{sign, spaced};
use crate::topics::assertions::notation::shown;
use crate::topics::hoare::prover::sheet::schematic;
use engine::System;
use report::{Block, Font, Inference, Line, counted, fit};

const MOST_NODES: usize = 60;
const WIDEST_COMMAND: usize = 26;

/// A law's name and statement.
fn law(law: Law) -> (&'static str, String) {
    let (name, statement) = match law {
        Law::Reflexivity => ("refl", "S ∼ S"),
        Law::Unit => ("unit", "skip; S ∼ S ∼ S; skip, and sequence is associative"),
        Law::Solver => ("solver", "there is no loop, and the solver compared all runs"),
        Law::Bounded(turns) => {
            let turns = counted(turns as u64, "turn", "turns");
            return ("bounded", format!("each loop ends within {turns}, and the solver compared all runs"));
        }
        Law::Sequence => ("seq", "S₁; S₂ ∼ S₁′; S₂′ when S₁ ∼ S₁′ and S₂ ∼ S₂′"),
        Law::Congruence => ("congruence", "equivalent guards and bodies give equivalent commands"),
        Law::Unrolling => ("unroll", "while b do S ∼ while b do (S; if b then S else skip)"),
        Law::Cases => ("cases", "the claim holds where the guard is true, and where it is false"),
        Law::Decided => ("guard", "the guard's value is known, so only that branch counts"),
        Law::Unfolding => ("unfold", "b ⊢ while b do S ∼ S; while b do S"),
        Law::Choice => ("choice", "a choice has the final states of both its branches"),
        Law::Endless => ("endless", "neither ends: each reaches some loop that keeps its guard true"),
    };
    (name, statement.into())
}

pub fn figure(system: &System, proof: &Step) -> Vec<Block> {
    let (mut steps, mut pending) = (Vec::new(), vec![proof]);
    while let Some(step) = pending.pop() {
        pending.extend(step.premises.iter().rev());
        steps.push(step);
    }
    let mut blocks = Vec::new();
    if steps.len() <= MOST_NODES {
        let mut legend = Legend::new(system, MapStyle::Written);
        if fit::width(&draw(system, proof, &mut legend)) > fit::PAGE {
            let commands = || steps.iter().rev().flat_map(|step| &step.commands);
            legend.name_recurring(commands());
            commands().for_each(|command| legend.shorten(command, WIDEST_COMMAND));
        }
        blocks = [fit::figures(draw(system, proof, &mut legend)), legend.finish()].concat();
    } else {
        blocks.push(Block::Caption(Line::words(format!(
            "The proof has {} steps, too many to draw.",
            steps.len()
        ))));
    }
    let mut used = Vec::new();
    for step in &steps {
        used.extend((!used.contains(&step.law)).then_some(step.law));
    }
    let line = |(name, statement): (&str, String)| {
        let is_formula = statement.contains('∼');
        [
            Line::of(Font::Upright, name),
            sign(":"),
            if is_formula { schematic(&statement) } else { Line::words(statement) },
        ]
    };
    blocks.extend([
        Block::Title("Laws used".into()),
        Block::Equations(used.into_iter().map(law).map(line).collect()),
    ]);
    if steps.iter().any(|step| Op::of(&step.assumption) != Op::True) {
        blocks.push(Block::Caption(tr_line!(
            "A condition before ⊢ restricts a claim to the initial states that meet it."
        )));
    }
    blocks
}

fn draw(system: &System, step: &Step, legend: &mut Legend) -> Inference {
    let [left, right] =
        step.commands.each_ref().map(|command| legend.line(command, system.grammar().program_sort()));
    let assumption = if Op::of(&step.assumption) == Op::True {
        Line::default()
    } else {
        shown(&step.assumption).and(sign(" ⊢"))
    };
    let (name, tooltip) = law(step.law);
    Inference {
        conclusion: spaced([assumption, left, sign("∼"), right]),
        rule: Line::of(Font::Upright, name),
        tooltip,
        premises: step.premises.iter().map(|premise| draw(system, premise, legend)).collect(),
        ..Inference::default()
    }
}
