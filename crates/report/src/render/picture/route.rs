//! The height of each row, and the points that each arrow goes through.

use super::layers::{Arrow, Layout};
use super::place::separation;

const PORT_SPACING: f64 = 26.0;
const CLEARANCE: f64 = 8.0;
const MIN_LABEL_ROW: f64 = 46.0;
const MAX_LABEL_ROW: f64 = 190.0;

/// A row of names is this much higher for each pixel that its edges run sideways.
const STEEPNESS: f64 = 0.42;

/// A place in the picture: `x`, then `y` downwards.
pub type Point = (f64, f64);

/// The top and the bottom of each row, and each arrow's points from the top.
pub struct Routes {
    pub bands: Vec<(f64, f64)>,
    pub points: Vec<Vec<Point>>,
    /// Each item's neighbours in its row, on the left and on the right.
    pub beside: Vec<(Option<usize>, Option<usize>)>,
}

impl Routes {
    pub fn middle(&self, row: usize) -> f64 {
        self.bands[row].0.midpoint(self.bands[row].1)
    }
}

/// Straightens the arrows that have room for it, and gives their points.
pub fn routes(layout: &mut Layout) -> Routes {
    let mut beside = vec![(None, None); layout.items.len()];
    for pair in layout.rows.iter().flat_map(|row| row.windows(2)) {
        beside[pair[0]].1 = Some(pair[1]);
        beside[pair[1]].0 = Some(pair[0]);
    }
    let mut routes = Routes { bands: Vec::new(), points: Vec::new(), beside };
    let mut ports: Vec<(f64, f64)> = layout.arrows.iter().map(|arrow| ports(layout, arrow)).collect();
    // Outer arrows go first, to leave room for inner ones; then those may leave room in turn.
    let count = ports.len();
    for index in (0..count).rev().chain(0..count) {
        straighten(layout, &routes, index, &mut ports[index]);
    }
    routes.bands = bands(layout);
    let arrows = layout.arrows.iter().zip(ports);
    routes.points = arrows.map(|(arrow, ports)| points(layout, &routes, arrow, ports)).collect();
    routes
}

/// The top and the bottom of each row.
fn bands(layout: &Layout) -> Vec<(f64, f64)> {
    let mut bottom = 0.0;
    let mut bands = Vec::new();
    for (number, row) in layout.rows.iter().enumerate() {
        let items = || row.iter().map(|&item| &layout.items[item]);
        let height = if number % 2 == 0 {
            items().map(|item| item.height).fold(0.0, f64::max)
        } else {
            let runs = items().filter(|item| !item.is_return).flat_map(|item| {
                // A detour turns upright at its ends, so it can afford to be flatter.
                let share = if item.is_detour { 0.5 } else { 1.0 };
                let ends = item.above.iter().chain(&item.below);
                ends.map(move |&end| share * (layout.items[end].x - item.x).abs())
            });
            (2.0 * STEEPNESS * runs.fold(0.0, f64::max)).clamp(MIN_LABEL_ROW, MAX_LABEL_ROW).round()
        };
        bands.push((bottom, bottom + height));
        bottom += height;
    }
    bands
}

/// The `x` at which an arrow leaves its upper node's row and enters its lower node's.
fn ports(layout: &Layout, arrow: &Arrow) -> (f64, f64) {
    let (top, bottom) = arrow.ends();
    let (top, bottom) = (&layout.items[top], &layout.items[bottom]);
    let (Some(&first), Some(&last)) = (arrow.way.first(), arrow.way.last()) else {
        return (top.x, top.x);
    };
    if arrow.is_return {
        return (top.x + top.right, bottom.x + bottom.right);
    }
    (
        top.x + fan_offset(layout, top.width, &top.below, first),
        bottom.x + fan_offset(layout, bottom.width, &bottom.above, last),
    )
}

/// How far from a box's middle one of its arrows meets it: they fan out around the direct ones.
fn fan_offset(layout: &Layout, width: f64, fan: &[usize], port: usize) -> f64 {
    let fan = || fan.iter().map(|&item| &layout.items[item]).filter(|item| !item.is_return);
    let rank = |x: f64| fan().filter(|item| item.x < x).count() as f64;
    let direct = || fan().filter(|item| !item.is_detour).map(|item| item.x);
    let last = fan().count() as f64 - 1.0;
    let centre = match direct().reduce(f64::min).zip(direct().reduce(f64::max)) {
        Some((left, right)) => rank(left).midpoint(rank(right)),
        None => last / 2.0,
    };
    let spacing = (width - 12.0) / (2.0 * centre.max(last - centre) + 1.0);
    (rank(layout.items[port].x) - centre) * spacing.min(PORT_SPACING)
}

/// Makes a short arrow a straight line and a long one a vertical lane, as far as there is room.
fn straighten(layout: &mut Layout, routes: &Routes, index: usize, ports: &mut (f64, f64)) {
    let arrow = &layout.arrows[index];
    let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
    for &item in &arrow.way {
        let (left, right) = routes.beside[item];
        low = left.map_or(low, |left| low.max(layout.items[left].x + separation(layout, left, item)));
        high = right.map_or(high, |right| high.min(layout.items[right].x - separation(layout, item, right)));
    }
    if low > high {
        return;
    }
    let wish = if arrow.is_return { ports.0.max(ports.1) } else { ports.0.midpoint(ports.1) };
    let lane = wish.max(low).min(high);
    if arrow.is_return {
        let (top, bottom) = arrow.ends();
        for (node, port) in [(top, &mut ports.0), (bottom, &mut ports.1)] {
            let node = &layout.items[node];
            let is_clear = layout.items[..layout.node_count].iter().all(|other| {
                other.row != node.row || other.x <= node.x || lane + CLEARANCE < other.x - other.left
            });
            if is_clear {
                *port = port.max(lane);
            }
        }
    }
    for &item in &arrow.way {
        layout.items[item].x = lane;
    }
}

/// An arrow's points from the top; it crosses rows of nodes vertically, so that it hits none.
fn points(layout: &Layout, routes: &Routes, arrow: &Arrow, ports: (f64, f64)) -> Vec<Point> {
    if arrow.way.is_empty() {
        return Vec::new();
    }
    let (top, bottom) = arrow.ends();
    let (top, bottom) = (&layout.items[top], &layout.items[bottom]);
    let (start, end) = (routes.bands[top.row].1, routes.bands[bottom.row].0);
    let mut points = vec![(ports.0, start)];
    for item in arrow.way.iter().map(|&item| &layout.items[item]) {
        let (upper, lower) = routes.bands[item.row];
        if item.row % 2 == 0 {
            points.extend([(item.x, upper), (item.x, lower)]);
        } else {
            points.push((item.x, routes.middle(item.row)));
        }
    }
    points.push((ports.1, end));
    points
}
