//! A proof of equivalence as a tree, with the laws that it uses.

use itertools::Itertools;

use super::laws::{Law, Step};
use crate::figures::legend::{Legend, MapStyle};
use crate::topics::assertions::{Op, fitted, shown, sign, spaced, upright};
use crate::topics::hoare::rules::schematic;
use engine::System;
use report::{Block, Inference, Line};

const MOST_NODES: usize = 60;
const WIDEST_COMMAND: usize = 26;

/// A law's name and statement.
fn law(law: Law) -> (&'static str, Line) {
    match law {
        Law::Reflexivity => ("refl", schematic("S ∼ S")),
        Law::Unit => ("unit", schematic(&tr!("skip; S ∼ S ∼ S; skip, and sequence is associative"))),
        Law::Solver => ("solver", tr_line!("there is no loop, and the solver compared all runs")),
        Law::Bounded(n) => (
            "bounded",
            tr_line!(
                "each loop ends within {n} turn, and the solver compared all runs"
                    | "each loop ends within {n} turns, and the solver compared all runs"
            ),
        ),
        Law::Sequence => ("seq", schematic(&tr!("S₁; S₂ ∼ S₁′; S₂′ when S₁ ∼ S₁′ and S₂ ∼ S₂′"))),
        Law::Congruence => ("congruence", tr_line!("equivalent guards and bodies give equivalent commands")),
        Law::Unrolling => ("unroll", schematic("while b do S ∼ while b do (S; if b then S else skip)")),
        Law::Cases => ("cases", tr_line!("the claim holds where the guard is true, and where it is false")),
        Law::Decided => ("guard", tr_line!("the guard's value is known, so only that branch counts")),
        Law::Unfolding => ("unfold", schematic("b ⊢ while b do S ∼ S; while b do S")),
        Law::Choice => ("choice", tr_line!("a choice has the final states of both its branches")),
        Law::Endless => {
            ("endless", tr_line!("neither ends: each reaches some loop that keeps its guard true"))
        }
    }
}

pub fn figure(system: &System, proof: &Step) -> Vec<Block> {
    let (mut steps, mut pending) = (Vec::new(), vec![proof]);
    while let Some(step) = pending.pop() {
        pending.extend(step.premises.iter().rev());
        steps.push(step);
    }
    let (mut legend, n) = (Legend::new(system, MapStyle::Written), steps.len());
    let shorten = |legend: &mut Legend| {
        let commands = || steps.iter().rev().flat_map(|step| &step.commands);
        legend.name_recurring(commands());
        commands().for_each(|command| legend.shorten(command, WIDEST_COMMAND));
    };
    let mut blocks = if n <= MOST_NODES {
        [fitted(&mut legend, |legend| draw(system, proof, legend), shorten), legend.finish()].concat()
    } else {
        vec![Block::Caption(tr_line!(
            "The proof has {n} step, too many to draw." | "The proof has {n} steps, too many to draw."
        ))]
    };
    let used = steps.iter().map(|step| step.law).unique().map(law);
    let lines = used.map(|(name, statement)| [upright(name), sign(":"), statement]);
    blocks.extend([Block::Title(tr!("Laws used")), Block::Equations(lines.collect())]);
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
    let mut conclusion = spaced([left, sign("∼"), right]);
    if Op::of(&step.assumption) != Op::True {
        conclusion = spaced([shown(&step.assumption), sign("⊢"), conclusion]);
    }
    let (name, statement) = law(step.law);
    let premises = step.premises.iter().map(|premise| draw(system, premise, legend)).collect();
    Inference { conclusion, premises, rule: upright(name), tooltip: statement.text(), ..Inference::default() }
}
