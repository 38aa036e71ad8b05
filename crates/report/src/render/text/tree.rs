//! A proof tree drawn with characters.

use unicode_width::UnicodeWidthStr;

use super::padded;
use crate::{Inference, Standing};

/// Lines from the bottom up, and the columns that the conclusion takes.
struct Drawing {
    lines: Vec<String>,
    left: usize,
    right: usize,
}

const BETWEEN_PREMISES: usize = 3;

pub fn draw(root: &Inference) -> Vec<String> {
    drawing(root).lines.into_iter().rev().collect()
}

fn side_by_side(premises: &[Inference]) -> Drawing {
    let mut all = Drawing { lines: Vec::new(), left: 0, right: 0 };
    for (index, premise) in premises.iter().map(drawing).enumerate() {
        let offset = all.lines.iter().map(|line| line.width() + BETWEEN_PREMISES).max().unwrap_or(0);
        all.lines.resize(all.lines.len().max(premise.lines.len()), String::new());
        for (line, added) in all.lines.iter_mut().zip(&premise.lines) {
            *line = padded(line, offset) + added;
        }
        all.left = if index == 0 { premise.left } else { all.left };
        all.right = offset + premise.right;
    }
    all
}

fn drawing(node: &Inference) -> Drawing {
    let (above, conclusion) = (side_by_side(&node.premises), node.conclusion.plain());
    let bar = (above.right - above.left).max(conclusion.width());
    let overhang = (bar - (above.right - above.left)) / 2;
    let (start, shift) = (above.left.saturating_sub(overhang), overhang.saturating_sub(above.left));
    let left = start + (bar - conclusion.width()) / 2;
    let mut lines = vec![" ".repeat(left) + &conclusion];
    if node.standing.has_bar() {
        let stroke = match node.standing {
            Standing::Proved => "─",
            Standing::Wrong => "━",
            Standing::Hole => "┈",
            _ => "╌",
        };
        lines.push(format!("{}{} {}", " ".repeat(start), stroke.repeat(bar), node.label().plain()));
    }
    lines.extend(above.lines.iter().map(|line| " ".repeat(shift) + line));
    Drawing { lines, left, right: left + conclusion.width() }
}
