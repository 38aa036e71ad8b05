//! The drawing of a graph that has been laid out.

use maud::{Markup, html};

use super::layers::{Arrow, Item, Layout};
use super::route::{Point, Routes};
use super::shape::{
    CYCLE_STROKE, LABEL_FONT, LINE_HEIGHT, LOOP_REACH, NODE_FONT, STROKE, curve, label_width, outline, short,
    text_width,
};
use super::{Picture, has_start};
use crate::{GraphNode, GraphNodeKind};

const FONTS: &str = "Menlo,'DejaVu Sans Mono',Consolas,'Liberation Mono',monospace";
const MARGIN: f64 = 16.0;
const START_ARROW: f64 = 18.0;
const KEY_HEIGHT: f64 = 32.0;

/// The picture, with a key to the outlines that it uses.
pub fn draw(nodes: &[GraphNode], layout: &Layout, routes: &Routes) -> Picture {
    let labels: Vec<Point> = layout.arrows.iter().map(|arrow| label_centre(arrow, layout, routes)).collect();
    let (left, right) = extent(layout, routes, &labels);
    let (key, key_width) = key(nodes);
    let has_start = has_start(nodes);
    let top = MARGIN + if has_start { START_ARROW } else { 0.0 };
    let bottom = top + routes.bands.last().map_or(0.0, |band| band.1);
    let width = ((right - left).max(key_width) + 2.0 * MARGIN).ceil();
    let height = (bottom + MARGIN + if key_width > 0.0 { KEY_HEIGHT } else { 0.0 }).ceil();
    let svg = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height)
            viewBox=(format!("0 0 {width} {height}")) font-family=(FONTS) font-size=(LABEL_FONT) {
            defs { (arrowhead("step", STROKE)) (arrowhead("cycle", CYCLE_STROKE)) }
            rect width=(width) height=(height) rx="6" fill="#fff" {}
            g transform=(format!("translate({} {top})", short((width - left - right) / 2.0))) text-anchor="middle" {
                g fill="none" stroke=(STROKE) marker-end="url(#step)" {
                    @for (arrow, points) in layout.arrows.iter().zip(&routes.points) {
                        path d=(line(arrow, points, layout, routes))
                            stroke=[arrow.on_cycle.then_some(CYCLE_STROKE)]
                            stroke-width=[arrow.on_cycle.then_some(2)]
                            marker-end=[arrow.on_cycle.then_some("url(#cycle)")] {}
                    }
                }
                @for (arrow, &centre) in layout.arrows.iter().zip(&labels) { (label(arrow, centre)) }
                @for (number, (node, item)) in nodes.iter().zip(&layout.items).enumerate() {
                    (configuration(node, has_start && number == 0, item, routes.middle(item.row)))
                }
            }
            g transform=(format!("translate({} {})", short((width - key_width) / 2.0), bottom + KEY_HEIGHT - 6.0)) { (key) }
        }
    };
    Picture { svg: svg.into_string(), width: width as u32, height: height as u32 }
}

/// The least and the greatest `x` of all that is drawn.
fn extent(layout: &Layout, routes: &Routes, labels: &[Point]) -> (f64, f64) {
    let items = layout.items.iter().flat_map(|item| [item.x - item.left, item.x + item.right]);
    let names = layout.arrows.iter().zip(labels).map(|(arrow, at)| at.0 + label_width(&arrow.label) / 2.0);
    let points = routes.points.iter().flatten().map(|point| point.0);
    let spans = items.chain(names).chain(points).map(|x| (x, x));
    spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
}

fn arrowhead(name: &str, colour: &str) -> Markup {
    html! {
        marker id=(name) markerUnits="userSpaceOnUse" markerWidth="10" markerHeight="8" refX="8.5" refY="4" orient="auto" {
            path d="M0 0L10 4L0 8L2 4z" fill=(colour) {}
        }
    }
}

/// The path of an arrow: a loop on the left, a return on the right, and any other downwards.
fn line(arrow: &Arrow, points: &[Point], layout: &Layout, routes: &Routes) -> String {
    let (from, to) = (&layout.items[arrow.from], &layout.items[arrow.to]);
    let (Some(first), Some(last)) = (points.first(), points.last()) else {
        let (x, y) = (short(from.x - from.width / 2.0), routes.middle(from.row) - 6.0);
        let reach = LOOP_REACH + 6.0;
        return format!("M{x} {y}c-{reach} -20 -{reach} 32 -2 13");
    };
    if !arrow.is_return {
        return format!("M{} {}{}", short(first.0), short(first.1), curve(points, arrow.way.len() > 1));
    }
    // It leaves above the middle of one side and arrives below that of the other, so that a node
    // can have both.
    let (start, end) = (routes.middle(from.row) - 5.0, routes.middle(to.row) + 5.0);
    let upwards: Vec<Point> = points.iter().rev().copied().collect();
    format!(
        "M{} {start}H{}q10 0 10 -10V{}{}V{}q0 -10 -10 -10H{}",
        short(from.x + from.width / 2.0),
        short(last.0 - 10.0),
        short(last.1),
        curve(&upwards, true),
        end + 10.0,
        short(to.x + to.width / 2.0 + 2.0),
    )
}

/// Where an arrow's name goes: beside an upright line that has room, and else on the line.
fn label_centre(arrow: &Arrow, layout: &Layout, routes: &Routes) -> Point {
    let half = label_width(&arrow.label) / 2.0;
    let Some(index) = arrow.label_item() else {
        let node = &layout.items[arrow.from];
        return (node.x - node.left + half, routes.middle(node.row));
    };
    let item = &layout.items[index];
    let mut ends = item.above.iter().chain(&item.below);
    let is_upright = ends.all(|&end| (layout.items[end].x - item.x).abs() < 2.0);
    let is_alone = routes.beside[index] == (None, None);
    let shift = if is_upright && is_alone { half + 4.0 } else { 0.0 };
    (item.x + shift, routes.middle(item.row))
}

/// An arrow's name, on a blank that hides the line.
fn label(arrow: &Arrow, (x, y): Point) -> Markup {
    let width = label_width(&arrow.label);
    html! {
        @if width > 0.0 {
            rect x=(short(x - width / 2.0)) y=(short(y - 8.0)) width=(short(width)) height="15" rx="4" fill="#fff" {}
            text x=(short(x)) y=(short(y + 3.0)) fill=(if arrow.on_cycle { CYCLE_STROKE } else { "#1f5fa8" }) { (arrow.label) }
        }
    }
}

/// A node's box and text; the start has an arrow that comes from nowhere.
fn configuration(node: &GraphNode, is_start: bool, item: &Item, y: f64) -> Markup {
    let first_baseline = y + 4.5 - (item.lines.len() as f64 - 1.0) * LINE_HEIGHT / 2.0;
    html! {
        @if is_start {
            path d=(format!("M{} {}v{START_ARROW}", short(item.x), y - item.height / 2.0 - START_ARROW - 1.0))
                stroke=(STROKE) marker-end="url(#step)" {}
        }
        (outline(node.kind, node.on_cycle, is_start, (item.x, y), (item.width, item.height)))
        @for (number, line) in item.lines.iter().enumerate() {
            // With a set length, a line fits its box whatever font draws its symbols.
            text x=(short(item.x)) y=(short(first_baseline + number as f64 * LINE_HEIGHT)) font-size=(NODE_FONT)
                fill="#14181d" textLength=(short(text_width(line, NODE_FONT))) lengthAdjust="spacingAndGlyphs" { (line) }
        }
    }
}

/// A line that explains the special outlines in use, and its width.
fn key(nodes: &[GraphNode]) -> (Markup, f64) {
    let entries = [
        (GraphNodeKind::Final, false, tr!("final")),
        (GraphNodeKind::Stuck, false, tr!("stuck")),
        (GraphNodeKind::Unexplored, false, tr!("not explored")),
        (GraphNodeKind::Plain, true, tr!("on a cycle")),
    ];
    let (mut drawn, mut width) = (Vec::new(), 0.0);
    for (kind, on_cycle, meaning) in entries {
        if nodes.iter().any(|node| if on_cycle { node.on_cycle } else { node.kind == kind }) {
            let left = if drawn.is_empty() { 0.0 } else { width + 18.0 };
            drawn.push(html! {
                (outline(kind, on_cycle, false, (left + 12.0, 0.0), (24.0, 14.0)))
                text x=(short(left + 30.0)) y="4" fill="#5d6672" { (meaning) }
            });
            width = left + 30.0 + text_width(&meaning, LABEL_FONT);
        }
    }
    (html! { @for entry in drawn { (entry) } }, width)
}
