use proptest::prelude::*;

use super::*;
use crate::{GraphEdge, Line};

fn drawn(nodes: &[GraphNode], edges: &[GraphEdge]) -> Picture {
    super::graph(&Graph { nodes: nodes.into(), edges: edges.into() })
}

/// Plain nodes with these labels.
fn nodes<S: ToString>(labels: impl IntoIterator<Item = S>) -> Vec<GraphNode> {
    let node = |label: S| GraphNode {
        label: Line::words(label.to_string()),
        kind: GraphNodeKind::Plain,
        on_cycle: false,
    };
    labels.into_iter().map(node).collect()
}

/// Edges between these pairs, all with one name.
fn edges(pairs: &[(usize, usize)], label: &str) -> Vec<GraphEdge> {
    let edge =
        |&(from, to): &(usize, usize)| GraphEdge { from, to, label: Line::words(label), on_cycle: false };
    pairs.iter().map(edge).collect()
}

/// A graph with every item in its final place.
fn laid_out(nodes: &[GraphNode], edges: &[GraphEdge]) -> Layout {
    let mut layout = Layout::new(nodes, edges);
    order::untangle(&mut layout);
    layout.measure(nodes, WRAPS[0]);
    place::place(&mut layout);
    route::routes(&mut layout);
    layout
}

#[test]
fn a_diamond_is_symmetric() {
    let layout = laid_out(&nodes(["a", "b", "c", "d"]), &edges(&[(0, 1), (0, 2), (1, 3), (2, 3)], "add"));
    let [top, left, right, bottom] = [0, 1, 2, 3].map(|node| &layout.items[node]);
    assert_eq!([top.row, left.row, right.row, bottom.row], [0, 2, 2, 4]);
    assert!((top.x - bottom.x).abs() < 0.1);
    assert!((top.x - left.x.midpoint(right.x)).abs() < 0.1);
}

#[test]
fn a_cycle_stays_upright_and_returns_on_the_right() {
    let layout = laid_out(&nodes(["a", "a long one", "c"]), &edges(&[(0, 1), (1, 2), (2, 0)], "step"));
    let middle = &layout.items[1];
    assert!(layout.items[..3].iter().all(|node| (node.x - middle.x).abs() < 1.0));
    let back = layout.arrows.iter().find(|arrow| arrow.is_return).unwrap();
    assert_eq!((back.from, back.to), (2, 0));
    assert!(back.way.iter().all(|&item| layout.items[item].x > middle.x + middle.right));
}

#[test]
fn text_is_escaped_and_parallel_edges_keep_both_names() {
    let both = [edges(&[(0, 1)], "<l>"), edges(&[(0, 1)], "r")].concat();
    let picture = drawn(&nodes(["x < 1 && \0y", "</svg>"]), &both);
    for text in ["x &lt; 1 &amp;&amp;  y", "&lt;/svg&gt;", "&lt;l&gt;, r"] {
        assert!(picture.svg.contains(text), "{text}");
    }
    let uri = data_uri(&picture);
    let encoded = uri.strip_prefix("data:image/svg+xml;base64,").unwrap();
    assert_eq!(BASE64_STANDARD.decode(encoded).unwrap(), picture.svg.as_bytes());
}

#[test]
fn the_key_explains_only_the_outlines_in_use() {
    let mut ends = nodes(["a"]);
    ends[0].kind = GraphNodeKind::Stuck;
    let svg = drawn(&ends, &[]).svg;
    assert!(svg.contains(">stuck<") && !svg.contains(">final<"));
}

#[test]
fn long_labels_wrap_to_fit_the_page() {
    let picture = drawn(&nodes(vec!["1 + ".repeat(15); 4]), &edges(&[(0, 1), (0, 2), (0, 3)], "add"));
    assert!(picture.width <= 1000, "{}", picture.width);
}

proptest! {
    #[test]
    fn any_graph_is_drawn_the_same_twice_with_nothing_overlapping(
        labels in prop::collection::vec(".{0,60}", 0..30),
        pairs in prop::collection::vec((0..32_usize, 0..32_usize), 0..60),
    ) {
        let (nodes, edges) = (nodes(labels), edges(&pairs, "rule"));
        let picture = drawn(&nodes, &edges);
        prop_assert!(!picture.svg.contains("NaN") && picture.width > 0 && picture.height > 0);
        prop_assert_eq!(picture, drawn(&nodes, &edges));
        let layout = laid_out(&nodes, &edges);
        for pair in layout.rows.iter().flat_map(|row| row.windows(2)) {
            let (left, right) = (&layout.items[pair[0]], &layout.items[pair[1]]);
            prop_assert!(left.x + left.right < right.x - right.left);
        }
    }
}
