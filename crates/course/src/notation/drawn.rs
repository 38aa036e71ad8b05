//! A derivation that is drawn like a figure: premises above a bar, and the conclusion below it.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::layout::{Entry, Written};
use report::{Diagnostic, Message, Span};

const STROKES: [char; 6] = ['─', '━', '┈', '╌', '—', '-'];
const HINT: Message = Message(
    "Draw one bar under each rule's premises, at least as wide as they are, with the conclusion below it.",
);

/// A stretch of a line, and the columns that it takes.
#[derive(Clone)]
struct Piece {
    span: Span,
    columns: Range<usize>,
}

struct Bar {
    columns: Range<usize>,
    label: Span,
}

struct Node {
    number: usize,
    piece: Piece,
    label: Option<Span>,
    /// The columns of the bar above it.
    bar: Option<Range<usize>>,
    premises: Vec<usize>,
    is_premise: bool,
}

fn is_bar(text: &str) -> bool {
    text.chars().all(|sign| STROKES.contains(&sign)) && text.len() >= 3
}

fn has_bar(text: &str, line: &Written) -> bool {
    text[line.span.clone()].split_whitespace().next().is_some_and(is_bar)
}

/// Whether lines draw a tree with bars, rather than indent it.
pub fn has_bars(text: &str, lines: &[Written]) -> bool {
    lines.iter().any(|line| has_bar(text, line))
}

/// Whether a line is a part of some tree's drawing.
pub fn is_drawn(text: &str, lines: &[Written], line: &Written) -> bool {
    let near = lines.partition_point(|other| other.number + 1 < line.number);
    let mut neighbours = lines[near..].iter().take_while(|other| other.number <= line.number + 1);
    neighbours.any(|other| has_bar(text, other))
}

/// The stretches of a line that are separated by `gap`.
fn pieces(text: &str, line: &Written, gap: &str) -> Vec<Piece> {
    let (mut start, mut column, mut pieces) = (line.span.start, line.indentation, Vec::new());
    for part in text[line.span.clone()].split_inclusive(gap) {
        let margin = part.len() - part.trim_start().len();
        let (span, left) = (start + margin..start + part.trim_end().len(), column + margin);
        if !part.trim().is_empty() {
            pieces.push(Piece { columns: left..left + part.trim().width(), span });
        }
        (start, column) = (start + part.len(), column + part.width());
    }
    pieces
}

fn bars(text: &str, line: &Written) -> Vec<Bar> {
    let mut bars: Vec<Bar> = Vec::new();
    for word in pieces(text, line, " ") {
        match bars.last_mut() {
            Some(bar) if !is_bar(&text[word.span.clone()]) => {
                bar.label = if bar.label.is_empty() { word.span } else { bar.label.start..word.span.end }
            }
            _ => bars.push(Bar { columns: word.columns, label: 0..0 }),
        }
    }
    bars
}

/// The number of the bar that shares the most columns with a stretch, if any shares one.
fn spanning(bars: impl Iterator<Item = Range<usize>>, columns: &Range<usize>) -> Option<usize> {
    let shared = bars.map(|bar| bar.end.min(columns.end).saturating_sub(bar.start.max(columns.start)));
    shared
        .enumerate()
        .filter(|(_, shared)| *shared > 0)
        .max_by_key(|(_, shared)| *shared)
        .map(|(index, _)| index)
}

/// The name that a line such as `𝒟₁ =` gives to the tree below it.
fn tree_name<'t>(text: &'t str, line: &Written) -> Option<&'t str> {
    text[line.span.clone()].strip_suffix('=').map(str::trim_end).filter(|name| !name.contains(' '))
}

/// The nodes of the drawing in preorder, each named tree standing where its name does.
pub fn outline(text: &str, lines: &[Written]) -> Result<Vec<Entry>, Diagnostic> {
    let (mut nodes, mut names) = (Vec::<Node>::new(), Vec::new());
    // The nodes of the last row of judgements, and the bars below them.
    let (mut above, mut between, mut last_line) = (0..0, Vec::<Bar>::new(), 0);
    for line in lines {
        if line.number != std::mem::replace(&mut last_line, line.number) + 1 {
            (above, between) = (0..0, Vec::new());
        }
        if let Some(name) = tree_name(text, line) {
            names.push((name, nodes.len()));
            above = 0..0;
        } else if has_bar(text, line) {
            between = bars(text, line);
        } else {
            let first = nodes.len();
            add_row(&mut nodes, line, pieces(text, line, "  "), &std::mem::take(&mut between));
            for premise in std::mem::replace(&mut above, first..nodes.len()) {
                let bars = nodes[first..].iter().map(|node| node.bar.clone().unwrap_or(0..0));
                if let Some(below) = spanning(bars, &nodes[premise].piece.columns) {
                    nodes[first + below].premises.push(premise);
                    nodes[premise].is_premise = true;
                }
            }
        }
    }
    let root_from = |first: usize| (first..nodes.len()).find(|index| !nodes[*index].is_premise);
    let named: Vec<_> = names.iter().filter_map(|(name, first)| Some((*name, root_from(*first)?))).collect();
    let is_root = |index: &usize| !nodes[*index].is_premise && named.iter().all(|(_, root)| root != index);
    let mut roots: Vec<_> = (0..nodes.len()).filter(is_root).collect();
    // Of several, the one to blame is the least like a conclusion.
    roots.sort_by_key(|root| nodes[*root].bar.is_some());
    match (roots.first().copied(), roots.get(1)) {
        (Some(root), None) => preorder(text, &nodes, root, named),
        (Some(stray), Some(_)) => Err(Diagnostic::new(
            nodes[stray].piece.span.clone(),
            tr!("A derivation has one conclusion, and this stands above no bar."),
            HINT,
        )),
        (None, _) => {
            Err(Diagnostic::new(lines[0].span.clone(), tr!("This drawing has no conclusion."), HINT))
        }
    }
}

/// Adds a node for each stretch. Those under one bar are one judgement.
fn add_row(nodes: &mut Vec<Node>, line: &Written, pieces: Vec<Piece>, bars: &[Bar]) {
    let first = nodes.len();
    for piece in pieces {
        let bar =
            spanning(bars.iter().map(|bar| bar.columns.clone()), &piece.columns).map(|index| &bars[index]);
        let columns = bar.map(|bar| bar.columns.clone());
        match nodes[first..].last_mut().filter(|last| bar.is_some() && last.bar == columns) {
            Some(last) => (last.piece.span.end, last.piece.columns.end) = (piece.span.end, piece.columns.end),
            None => nodes.push(Node {
                number: line.number,
                piece,
                label: bar.map(|bar| bar.label.clone()).filter(|label| !label.is_empty()),
                bar: columns,
                premises: Vec::new(),
                is_premise: false,
            }),
        }
    }
}

fn preorder(
    text: &str,
    nodes: &[Node],
    root: usize,
    mut named: Vec<(&str, usize)>,
) -> Result<Vec<Entry>, Diagnostic> {
    let (mut entries, mut pending) = (Vec::new(), vec![(root, None)]);
    while let Some((index, parent)) = pending.pop() {
        let (node, written) = (&nodes[index], &text[nodes[index].piece.span.clone()]);
        if let Some(position) = named.iter().position(|(name, _)| *name == written) {
            pending.push((named.remove(position).1, parent));
            continue;
        }
        pending.extend(node.premises.iter().rev().map(|premise| (*premise, Some(entries.len()))));
        let (span, label) = (node.piece.span.clone(), node.label.clone());
        entries.push(Entry { number: node.number, parent, span, label, is_hole: written == "?" });
    }
    match named.first() {
        Some((name, unused)) => Err(Diagnostic::new(
            nodes[*unused].piece.span.clone(),
            tr!("The tree `{name}` is the premise of no rule."),
            tr!("Write its name above the bar that needs it."),
        )),
        None => Ok(entries),
    }
}
