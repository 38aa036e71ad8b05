//! Fits a proof tree to the page, by lifting subtrees out under names.

use std::collections::VecDeque;

use super::{Block, Inference, Line, Run, Script, Standing};

/// In characters; at the size of the HTML, about 800 pixels.
pub const PAGE: usize = 98;
/// A taller tree does not fit a sheet of paper or a projector.
const TALLEST: usize = 11;
const BETWEEN_PREMISES: usize = 3;

pub fn width(node: &Inference) -> usize {
    let premises = node.premises.iter().map(|premise| width(premise) + BETWEEN_PREMISES).sum::<usize>();
    premises.saturating_sub(BETWEEN_PREMISES).max(node.conclusion.width() + 1) + label_width(node)
}

/// Labels are set smaller, and their subscripts smaller still.
fn label_width(node: &Inference) -> usize {
    let tenths = |run: &Run| run.text.chars().count() * if run.script == Script::Normal { 8 } else { 7 };
    node.label().0.iter().map(tenths).sum::<usize>().div_ceil(10) + 1
}

fn height(node: &Inference) -> usize {
    1 + node.premises.iter().map(height).max().unwrap_or(0)
}

/// The tree, then each subtree that was lifted out of it.
pub fn figures(mut root: Inference) -> Vec<Block> {
    let mut lifted = Vec::new();
    lift(&mut root, &mut lifted);
    let (mut blocks, mut pending, mut named) = (Vec::new(), VecDeque::from([(None, root)]), 0);
    while let Some((name, mut tree)) = pending.pop_front() {
        let mut nodes = vec![&mut tree];
        while let Some(node) = nodes.pop() {
            if let Some(subtree) = reference(node).and_then(|index| lifted[index].take()) {
                named += 1;
                *node = Inference::bare(Line::indexed("𝒟", named));
                pending.push_back((Some(node.conclusion.clone()), subtree));
            }
            nodes.extend(node.premises.iter_mut().rev());
        }
        blocks.push(Block::Tree(name, tree));
    }
    blocks
}

/// Until they are numbered in the order of reading, references keep their subtree's index as a tooltip.
fn reference(node: &Inference) -> Option<usize> {
    node.tooltip.parse().ok().filter(|_| node.standing == Standing::Bare)
}

fn lift(node: &mut Inference, lifted: &mut Vec<Option<Inference>>) {
    node.premises.iter_mut().for_each(|premise| lift(premise, lifted));
    loop {
        let (too_wide, too_tall) = (width(node) > PAGE, height(node) > TALLEST);
        let unlifted = node.conclusion.width() + 1 + label_width(node);
        let helps = too_tall || too_wide && width(node) > unlifted;
        // A count of what is left out stays where it is; the tree above it is lifted.
        let premises = node.premises.iter_mut().filter(|_| helps);
        let trees = premises.filter_map(|premise| {
            if premise.standing.has_bar() { Some(premise) } else { premise.premises.first_mut() }
        });
        let size = |premise: &&mut Inference| if too_tall { height(premise) } else { width(premise) };
        let Some(worst) = trees.filter(|tree| tree.standing.has_bar()).max_by_key(size) else { return };
        let reference =
            Inference { tooltip: lifted.len().to_string(), ..Inference::bare(Line::indexed("𝒟", 10)) };
        lifted.push(Some(std::mem::replace(worst, reference)));
    }
}
