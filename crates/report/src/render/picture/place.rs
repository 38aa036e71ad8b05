//! Where each item stands in its row: as near its neighbours as the others leave room for.

use super::layers::Layout;

const NODE_GAP: f64 = 22.0;
const EDGE_GAP: f64 = 10.0;

/// How little a long or returning edge holds its place, so that it bends around the rest.
const DETOUR_WEIGHT: f64 = 0.0001;

/// A sweep visits every item; a large graph gets fewer sweeps, so that time stays bounded.
const MAX_VISITS: usize = 150_000;
const MAX_SWEEPS: usize = 200;

/// The least distance between two items that stand side by side.
pub fn separation(layout: &Layout, left: usize, right: usize) -> f64 {
    let gap = if left.min(right) < layout.node_count { NODE_GAP } else { EDGE_GAP };
    layout.items[left].right + gap + layout.items[right].left
}

/// The width of the fullest row, packed tight.
pub fn widest_row(layout: &Layout) -> f64 {
    let width = |row: &Vec<usize>| {
        let ends = row.first().zip(row.last());
        let overhang =
            ends.map_or(0.0, |(&first, &last)| layout.items[first].left + layout.items[last].right);
        overhang + row.windows(2).map(|pair| separation(layout, pair[0], pair[1])).sum::<f64>()
    };
    layout.rows.iter().map(width).fold(0.0, f64::max)
}

pub fn place(layout: &mut Layout) {
    let row_count = layout.rows.len();
    for row in 0..row_count {
        settle(layout, row, |_, _| 0.0);
    }
    for sweep in 0..(MAX_VISITS / layout.items.len().max(1)).min(MAX_SWEEPS) {
        for step in 0..row_count {
            let row = if sweep % 2 == 0 { step } else { row_count - 1 - step };
            settle(layout, row, among_neighbours);
        }
    }
}

/// The mean `x` of what an item is joined to.
fn among_neighbours(layout: &Layout, index: usize) -> f64 {
    let item = &layout.items[index];
    let (mut total, mut weights) = (0.0, 0.0);
    for other in item.above.iter().chain(&item.below).map(|&other| &layout.items[other]) {
        // A detour does not move its nodes.
        if item.is_detour || !other.is_detour {
            total += other.x + if item.is_return && other.width > 0.0 { other.right } else { 0.0 };
            weights += 1.0;
        }
    }
    if weights > 0.0 { total / weights } else { item.x }
}

/// How hard an item holds to its wish: by as many edges as pull it, or a chain would bend.
fn weight(layout: &Layout, index: usize) -> f64 {
    let item = &layout.items[index];
    let neighbours = item.above.iter().chain(&item.below);
    let pulls = neighbours.filter(|&&other| !layout.items[other].is_detour).count();
    if item.is_detour { DETOUR_WEIGHT } else { pulls.max(1) as f64 }
}

/// Items that touch, and so move as one.
struct Block {
    count: usize,
    weight: f64,
    /// Where the row would begin if it were packed tight around this block.
    origin: f64,
}

/// Moves a row's items as near to their wishes as their order allows, by least squares.
fn settle(layout: &mut Layout, row: usize, wish: impl Fn(&Layout, usize) -> f64) {
    let members = &layout.rows[row];
    let mut offsets = vec![0.0; members.len()];
    let mut blocks: Vec<Block> = Vec::new();
    for (place, &item) in members.iter().enumerate() {
        if place > 0 {
            offsets[place] = offsets[place - 1] + separation(layout, members[place - 1], item);
        }
        let origin = wish(layout, item) - offsets[place];
        let mut block = Block { count: 1, weight: weight(layout, item), origin };
        while let Some(last) = blocks.pop_if(|last| last.origin > block.origin) {
            let weight = last.weight + block.weight;
            let origin = (last.origin * last.weight + block.origin * block.weight) / weight;
            block = Block { count: last.count + block.count, weight, origin };
        }
        blocks.push(block);
    }
    let origins = blocks.iter().flat_map(|block| std::iter::repeat_n(block.origin, block.count));
    for ((&item, offset), origin) in members.iter().zip(offsets).zip(origins) {
        layout.items[item].x = origin + offset;
    }
}
