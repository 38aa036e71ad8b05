//! The order of each row, chosen so that few edges cross.

use super::layers::Layout;

/// A sweep visits every item; a large graph gets fewer sweeps, so that time stays bounded.
const MAX_VISITS: usize = 60_000;
const MAX_SWEEPS: usize = 12;

/// Sorts rows by where their neighbours are, down and up in turn, and keeps the best order seen.
pub fn untangle(layout: &mut Layout) {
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
    layout.rows = best.1;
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
        let weight = |&other: &usize| items[other].weight();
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

/// How many pairs of edges cross.
fn crossings(layout: &Layout, places: &[usize]) -> usize {
    let mut count = 0;
    for row in &layout.rows {
        let mut ends_so_far: Vec<usize> = Vec::new();
        for &item in row {
            let mut ends: Vec<usize> = layout.items[item].below.iter().map(|&end| places[end]).collect();
            ends.sort_unstable();
            for end in ends {
                let rank = ends_so_far.partition_point(|&other| other <= end);
                count += ends_so_far.len() - rank;
                ends_so_far.insert(rank, end);
            }
        }
    }
    count
}
