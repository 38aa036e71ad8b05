//! A term as a tree to draw.

use engine::print::Printer;
use engine::term::Slot;
use engine::{Name, System, Term};
use report::{Block, Font, Line, SyntaxTree};

const MOST_NODES: usize = 250;
const MOST_LEVELS: usize = 24;

/// The tree, cut at the depth that keeps it small enough to draw.
pub fn figure(system: &System, term: &Term) -> Vec<Block> {
    let (mut level, mut nodes, mut levels) = (vec![term], 0, 0);
    while !level.is_empty() && levels < MOST_LEVELS && nodes + level.len() <= MOST_NODES {
        (nodes, levels) = (nodes + level.len(), levels + 1);
        level = level.into_iter().flat_map(subterms).collect();
    }
    let mut blocks = vec![Block::Syntax(branch(system, term, levels))];
    if level.iter().any(|part| part.size() > 1) {
        blocks.push(Block::Caption(tr_line!(
            "The first {levels} levels are drawn; `…` stands for a subtree, with its size. Ask for a part of the program to see it."
        )));
    }
    blocks
}

/// The operands that are subtrees: a binder's name, or a type, belongs to its node.
fn subterms(term: &Term) -> impl Iterator<Item = &Term> {
    let operands = term.operands().filter(|(slot, _)| matches!(slot, Slot::Term { .. })).map(|(_, arg)| arg);
    let is_type = |arg: &&Term| {
        arg.form().is_some_and(|form| form.is_auxiliary())
            || arg.as_name().is_some_and(Name::is_type_variable)
    };
    operands.filter(move |arg| !is_type(arg))
}

fn branch(system: &System, term: &Term, levels: usize) -> SyntaxTree {
    if levels == 0 && term.size() > 1 {
        let label = Line::of(Font::Sign, "… ").and(tr_line!("{n} node" | "{n} nodes", n = term.size()));
        return SyntaxTree { label, children: Vec::new() };
    }
    let children = subterms(term).map(|part| branch(system, part, levels.saturating_sub(1))).collect();
    SyntaxTree { label: label(system, term), children }
}

/// A term's own node, with a dot for each subtree.
pub fn label(system: &System, term: &Term) -> Line {
    let sort = system.grammar().program_sort();
    let signature = system.grammar().signature_of(term);
    let is_infix = signature.is_some_and(|found| found.operator().is_some() && !found.form.holds_names());
    let mut namer = |part: &Term, _| {
        subterms(term)
            .any(|subterm| std::ptr::eq(subterm, part))
            .then(|| Line::of(Font::Sign, if is_infix { "" } else { "·" }))
    };
    let mut label = Printer::styled(system).within(200).naming(&mut namer).line(term, sort);
    label.0.iter_mut().filter(|_| is_infix).for_each(|run| run.text = run.text.trim().into());
    if signature.is_some_and(|found| found.tokens().next().is_none()) {
        label = tr_line!("apply");
    }
    label
}
