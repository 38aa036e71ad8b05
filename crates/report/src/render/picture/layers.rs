//! A graph in rows: nodes on the even ones, the names of edges on the odd ones between.

use std::collections::BTreeMap;

use super::shape::{self, LOOP_REACH, RETURN_REACH};
use crate::{GraphEdge, GraphNode};

/// What takes room in a row: a node, or an edge on its way through.
#[derive(Default)]
pub struct Item {
    pub row: usize,
    pub x: f64,
    /// The room that it takes on each side of `x`.
    pub left: f64,
    pub right: f64,
    /// A node's box and the lines in it.
    pub width: f64,
    pub height: f64,
    pub lines: Vec<String>,
    /// The items it is joined to, in the rows above and below.
    pub above: Vec<usize>,
    pub below: Vec<usize>,
    pub is_return: bool,
    /// Whether its edge goes back up or past a row of nodes.
    pub is_detour: bool,
}

/// All the edges from one node to another.
#[derive(Default)]
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub on_cycle: bool,
    /// Whether it goes back up.
    pub is_return: bool,
    /// Its items between its ends, from the top; none for a loop.
    pub way: Vec<usize>,
}

impl Arrow {
    /// Its upper and its lower node.
    pub fn ends(&self) -> (usize, usize) {
        if self.is_return { (self.to, self.from) } else { (self.from, self.to) }
    }

    /// The item that carries its name: the middle one of those on odd rows.
    pub fn label_item(&self) -> Option<usize> {
        self.way.get(self.way.len() / 4 * 2).copied()
    }
}

/// The items, of which the nodes come first, and each row's items from left to right.
pub struct Layout {
    pub items: Vec<Item>,
    pub rows: Vec<Vec<usize>>,
    pub arrows: Vec<Arrow>,
    pub node_count: usize,
}

impl Layout {
    /// Puts each node below all that lead to it, except by an edge that closes a cycle.
    pub fn new(nodes: &[GraphNode], edges: &[GraphEdge]) -> Self {
        let mut arrows = merged(edges, nodes.len());
        let mut items: Vec<Item> = nodes.iter().map(|_| Item::default()).collect();
        let order = downward_order(nodes, &arrows);
        let mut is_placed = vec![false; nodes.len()];
        for &node in &order {
            for arrow in arrows.iter_mut().filter(|arrow| arrow.from == node && arrow.to != node) {
                arrow.is_return = is_placed[arrow.to];
                if !arrow.is_return {
                    items[arrow.to].row = items[arrow.to].row.max(items[node].row + 2);
                }
            }
            is_placed[node] = true;
        }
        // Made last, the items of returning edges start on the right of their rows.
        arrows.sort_by_key(|arrow| {
            let span = items[arrow.from].row.abs_diff(items[arrow.to].row);
            arrow.is_return.then_some(span)
        });
        for arrow in arrows.iter_mut().filter(|arrow| arrow.from != arrow.to) {
            thread(arrow, &mut items);
        }
        let mut rows = vec![Vec::new(); items.iter().map(|item| item.row + 1).max().unwrap_or(0)];
        for (index, item) in items.iter().enumerate() {
            rows[item.row].push(index);
        }
        Self { items, rows, arrows, node_count: nodes.len() }
    }

    /// Gives each item its size, with labels wrapped at so many columns.
    pub fn measure(&mut self, nodes: &[GraphNode], columns: usize) {
        for (item, node) in self.items.iter_mut().zip(nodes) {
            item.lines = shape::wrapped(&shape::shortened(&node.label), columns);
            (item.width, item.height) = shape::box_size(&item.lines);
            (item.left, item.right) = (item.width / 2.0, item.width / 2.0);
        }
        // With one height for a row's boxes, a slanting edge cannot cut a taller neighbour.
        for row in &self.rows {
            let height = row.iter().map(|&item| self.items[item].height).fold(0.0, f64::max);
            for &node in row.iter().filter(|&&item| item < self.node_count) {
                self.items[node].height = height;
            }
        }
        for arrow in &self.arrows {
            let label_width = shape::label_width(&arrow.label);
            if let Some(index) = arrow.label_item() {
                let item = &mut self.items[index];
                (item.left, item.right) = (label_width / 2.0, label_width / 2.0);
            } else {
                self.items[arrow.from].left += LOOP_REACH + label_width;
            }
            if arrow.is_return {
                for node in [arrow.from, arrow.to] {
                    self.items[node].right = self.items[node].width / 2.0 + RETURN_REACH;
                }
            }
        }
    }
}

/// One arrow for each pair of nodes that edges join, with all their names.
fn merged(edges: &[GraphEdge], node_count: usize) -> Vec<Arrow> {
    let mut groups: BTreeMap<(usize, usize), (Vec<String>, bool)> = BTreeMap::new();
    for edge in edges.iter().filter(|edge| edge.from.max(edge.to) < node_count) {
        let (labels, on_cycle) = groups.entry((edge.from, edge.to)).or_default();
        *on_cycle |= edge.on_cycle;
        let label = shape::shortened(&edge.label);
        if !label.is_empty() && !labels.contains(&label) {
            labels.push(label);
        }
    }
    groups
        .into_iter()
        .map(|((from, to), (labels, on_cycle))| Arrow {
            from,
            to,
            label: shape::printable(&labels.join(", ")),
            on_cycle,
            ..Arrow::default()
        })
        .collect()
}

/// The nodes in reverse postorder from the start, in which only edges that close a cycle go back.
fn downward_order(nodes: &[GraphNode], arrows: &[Arrow]) -> Vec<usize> {
    let mut unvisited = vec![Vec::new(); nodes.len()];
    for arrow in arrows.iter().rev() {
        unvisited[arrow.from].push(arrow.to);
    }
    let (mut is_seen, mut order) = (vec![false; nodes.len()], Vec::new());
    let mut enter = |node: usize| !std::mem::replace(&mut is_seen[node], true);
    for root in 0..nodes.len() {
        let mut path = Vec::from_iter(enter(root).then_some(root));
        while let Some(&node) = path.last() {
            match unvisited[node].pop() {
                Some(next) if enter(next) => path.push(next),
                Some(_) => {}
                None => order.extend(path.pop()),
            }
        }
    }
    order.reverse();
    order
}

/// Gives an arrow an item in each row that it crosses.
fn thread(arrow: &mut Arrow, items: &mut Vec<Item>) {
    let (top, bottom) = arrow.ends();
    let is_detour = arrow.is_return || items[bottom].row > items[top].row + 2;
    for row in items[top].row + 1..items[bottom].row {
        arrow.way.push(items.len());
        items.push(Item { row, is_return: arrow.is_return, is_detour, ..Item::default() });
    }
    let mut upper = top;
    for &lower in arrow.way.iter().chain([&bottom]) {
        items[upper].below.push(lower);
        items[lower].above.push(upper);
        upper = lower;
    }
}
