//! The order of each row, chosen so that few edges cross.

use super::layers::Layout;

/// A sweep visits every item; a large graph gets fewer sweeps, so that time stays bounded.
const MAX_VISITS: usize = 40_000;
const MAX_SWEEPS: usize = 12;

/// How much say an edge has in where its nodes go: a long one wins ties, a returning one loses.
const LONG_EDGE_WEIGHT: f64 = 1.1;
const RETURN_WEIGHT: f64 = 0.001;

/// Orders the rows. Returning edges keep to the right, so the mirror image is tried as well.
pub fn untangle(layout: &mut Layout) {
    let initial = layout.rows.clone();
    let direct = fewest_crossings(layout);
    layout.rows = initial;
    for row in &mut layout.rows {
        row.reverse();
        row.sort_by_key(|&item| layout.items[item].is_return.then_some(item));
    }
    let mirrored = fewest_crossings(layout);
    layout.rows = if mirrored.0 < direct.0 { mirrored.1 } else { direct.1 };
}

/// Sorts rows by their neighbours, down and up in turn; gives the best order and its crossings.
fn fewest_crossings(layout: &mut Layout) -> (usize, Vec<Vec<usize>>) {
    let mut places = vec![0; layout.items.len()];
    for row in &layout.rows {
        number(row, &mut places);
    }
    let mut best = (usize::MAX, layout.rows.clone());
    let row_count = layout.rows.len();
    for sweep in 0..(MAX_VISITS / layout.items.len().max(1)).min(MAX_SWEEPS) {
        let is_downward = sweep % 2 == 0;
        for step in 1..row_count {
            let row = if is_downward { step } else { row_count - 1 - step };
            sort_row(layout, row, is_downward, &places);
            number(&layout.rows[row], &mut places);
        }
        let count = crossings(layout, &places);
        if count < best.0 {
            best = (count, layout.rows.clone());
        }
    }
    best
}

/// Notes the place of each item of a row.
fn number(row: &[usize], places: &mut [usize]) {
    for (place, &item) in row.iter().enumerate() {
        places[item] = place;
    }
}

/// Sorts a row by the mean place of each item's neighbours; one that has none stays where it is.
fn sort_row(layout: &mut Layout, row: usize, is_downward: bool, places: &[usize]) {
    let items = &layout.items;
    let neighbours = |item: usize| {
        if is_downward { &items[item].above } else { &items[item].below }
    };
    let key = |item: usize| {
        let weight = |&other: &usize| match (items[other].is_return, items[other].is_detour) {
            (true, _) => RETURN_WEIGHT,
            (false, true) => LONG_EDGE_WEIGHT,
            (false, false) => 1.0,
        };
        let total: f64 = neighbours(item).iter().map(|other| places[*other] as f64 * weight(other)).sum();
        let mean = total / neighbours(item).iter().map(weight).sum::<f64>();
        // A returning edge meets its nodes on their right.
        if items[item].is_return { mean + 0.25 } else { mean }
    };
    let is_movable = |item: usize| !neighbours(item).is_empty();
    let row = &mut layout.rows[row];
    let mut sorted: Vec<(f64, usize)> =
        row.iter().filter(|&&item| is_movable(item)).map(|&item| (key(item), item)).collect();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (slot, (_, item)) in row.iter_mut().filter(|slot| is_movable(**slot)).zip(sorted) {
        *slot = item;
    }
}

/// How many pairs of edges cross; a returning edge meets its nodes after all their other edges.
fn crossings(layout: &Layout, places: &[usize]) -> usize {
    let slot = |item: usize, other: usize| 2 * places[item] + usize::from(layout.items[other].is_return);
    let mut count = 0;
    for row in &layout.rows {
        let mut links: Vec<(usize, usize)> = Vec::new();
        for &upper in row {
            let below = layout.items[upper].below.iter();
            links.extend(below.map(|&lower| (slot(upper, lower), slot(lower, upper))));
        }
        links.sort_unstable();
        let mut ends: Vec<usize> = Vec::new();
        for (_, end) in links {
            let rank = ends.partition_point(|&other| other <= end);
            count += ends.len() - rank;
            ends.insert(rank, end);
        }
    }
    count
}
