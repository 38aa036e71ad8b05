//! The sizes of texts, and the outlines of boxes and curves.

use maud::{Markup, html};
use unicode_width::UnicodeWidthStr;

use super::route::Point;
use crate::{GraphNodeKind, Line};

const LONGEST_LABEL: usize = 60;

pub const NODE_FONT: f64 = 13.0;
pub const LABEL_FONT: f64 = 11.0;
pub const LINE_HEIGHT: f64 = 17.0;

/// How far a loop stands out on the left of its node, and a returning edge on the right.
pub const LOOP_REACH: f64 = 34.0;
pub const RETURN_REACH: f64 = 24.0;

pub const STROKE: &str = "#333b45";
pub const CYCLE_STROKE: &str = "#a85a00";

/// The width of a monospace character, for a font of size 1.
const ADVANCE: f64 = 0.605;

pub fn shortened(label: &Line) -> String {
    let text = label.plain();
    if text.chars().count() > LONGEST_LABEL {
        text.chars().take(LONGEST_LABEL - 1).chain(['…']).collect()
    } else {
        text
    }
}

/// A text without the characters that XML forbids.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// A label in lines of about equal length, none longer than `columns`.
pub fn wrapped(label: &str, columns: usize) -> Vec<String> {
    let label = printable(label);
    let wrap = |columns| {
        let options = textwrap::Options::new(columns).word_splitter(textwrap::WordSplitter::NoHyphenation);
        textwrap::wrap(&label, options)
    };
    let count = wrap(columns).len();
    let longest_word = label.split(' ').map(UnicodeWidthStr::width).max().unwrap_or(0);
    let least = longest_word.max(label.width() / count.max(1)).max(1);
    let even = (least..columns).find(|&narrower| wrap(narrower).len() <= count);
    wrap(even.unwrap_or(columns)).into_iter().map(String::from).collect()
}

pub fn text_width(text: &str, size: f64) -> f64 {
    text.width() as f64 * size * ADVANCE
}

/// The width of an edge's name, with the blank around it.
pub fn label_width(label: &str) -> f64 {
    if label.is_empty() { 0.0 } else { text_width(label, LABEL_FONT) + 6.0 }
}

/// The width and the height of the box around some lines.
pub fn box_size(lines: &[String]) -> (f64, f64) {
    let widest = lines.iter().map(|line| text_width(line, NODE_FONT)).fold(12.0, f64::max);
    (widest.ceil() + 24.0, lines.len().max(1) as f64 * LINE_HEIGHT + 13.0)
}

/// A coordinate, short enough for a small file.
pub fn short(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}

/// The box of a node: each kind has its own outline, and a cycle has a heavy one.
pub fn outline(
    kind: GraphNodeKind,
    on_cycle: bool,
    is_start: bool,
    (x, y): Point,
    (width, height): (f64, f64),
) -> Markup {
    let (fill, stroke) = match kind {
        GraphNodeKind::Final => ("#e9f6ee", "#1d6b3c"),
        GraphNodeKind::Stuck => ("#fdecea", "#b3261e"),
        GraphNodeKind::Unexplored => ("#fff", "#6b7480"),
        _ if on_cycle => ("#fff5e3", CYCLE_STROKE),
        GraphNodeKind::Plain if is_start => ("#eaf2fc", STROKE),
        GraphNodeKind::Plain => ("#f8f9fb", STROKE),
    };
    let (left, top) = (short(x - width / 2.0), short(y - height / 2.0));
    let cut = (height / 3.0).min(8.0).round();
    let (across, down) = (width - 2.0 * cut, height - 2.0 * cut);
    html! {
        g fill=(fill) stroke=(stroke) stroke-width=[on_cycle.then_some(2.2)]
            stroke-dasharray=[(kind == GraphNodeKind::Unexplored).then_some("4 3")] {
            @if kind == GraphNodeKind::Stuck {
                path stroke-width="1.6" d=(format!(
                    "M{left} {top}m{cut} 0h{across}l{cut} {cut}v{down}l-{cut} {cut}h-{across}l-{cut} -{cut}v-{down}z"
                )) {}
            } @else {
                rect x=(left) y=(top) width=(width) height=(height) rx="5" {}
            }
            @if kind == GraphNodeKind::Final {
                rect x=(short(left + 3.0)) y=(short(top + 3.0)) width=(width - 6.0) height=(height - 6.0) rx="2.5" {}
            }
        }
    }
}

/// Path commands that go on from the first point through the others, smoothly and with no swing.
pub fn curve(points: &[Point], has_upright_ends: bool) -> String {
    let slope = |a: Point, b: Point| (b.0 - a.0) / (b.1 - a.1);
    let tangent = |at: usize| {
        let before = at.checked_sub(1).map(|before| slope(points[before], points[at]));
        let after = points.get(at + 1).map(|&after| slope(points[at], after));
        match (before, after) {
            // The harmonic mean keeps a curve between the points that it joins.
            (Some(a), Some(b)) if a * b > 0.0 => 2.0 * a * b / (a + b),
            (Some(only), None) | (None, Some(only)) if !has_upright_ends => only,
            _ => 0.0,
        }
    };
    let is_upright = |at: usize| points.get(at + 1).is_some_and(|next| (next.0 - points[at].0).abs() < 0.1);
    let mut path = String::new();
    for (at, pair) in points.windows(2).enumerate() {
        let ((x0, y0), (x1, y1)) = (pair[0], pair[1]);
        let third = (y1 - y0) / 3.0;
        if !is_upright(at) {
            let numbers =
                [x0 + tangent(at) * third, y0 + third, x1 - tangent(at + 1) * third, y1 - third, x1, y1];
            path.push('C');
            path.push_str(&numbers.map(|number| short(number).to_string()).join(" "));
        } else if !is_upright(at + 1) {
            path.push_str(&format!("L{} {}", short(x1), short(y1)));
        }
    }
    path
}
