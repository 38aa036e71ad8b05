//! A reduction graph drawn as SVG, top to bottom, in layers.
//!
//! The layout is done here because `layout-rs` takes from 0.3 to 30 seconds on graphs of 60 nodes,
//! and sets the names of neighbouring edges where they cannot be told apart.

mod layers;
mod order;
mod place;
mod route;
mod shape;
mod svg;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::{Graph, GraphNode, GraphNodeKind};
use layers::Layout;

/// Labels are wrapped at the first of these, in columns, that lets the picture fit the page.
const WRAPS: [usize; 5] = [64, 44, 32, 24, 16];
const PAGE_WIDTH: f64 = 940.0;

/// A drawing, with its size in pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    pub svg: String,
    pub width: u32,
    pub height: u32,
}

/// Whether the first node is drawn as the start, which it is unless a run also ends there.
fn has_start(nodes: &[GraphNode]) -> bool {
    nodes.first().is_some_and(|first| first.kind == GraphNodeKind::Plain)
}

/// The picture of a graph; edges with the same ends share an arrow, and one with no end has none.
pub fn graph(Graph { nodes, edges }: &Graph) -> Picture {
    let mut layout = Layout::new(nodes, edges);
    order::untangle(&mut layout);
    for columns in WRAPS {
        layout.measure(nodes, columns);
        if place::widest_row(&layout) <= PAGE_WIDTH {
            break;
        }
    }
    place::place(&mut layout);
    let routes = route::routes(&mut layout);
    svg::draw(nodes, &layout, &routes)
}

/// The picture as the `src` of an `<img>`.
pub fn data_uri(picture: &Picture) -> String {
    format!("data:image/svg+xml;base64,{}", BASE64_STANDARD.encode(&picture.svg))
}

#[cfg(test)]
mod tests;
