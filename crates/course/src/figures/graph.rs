//! A graph of reductions as a figure, and what can be read off it.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::figures::legend::{Legend, MapStyle};
use crate::figures::wording::brief;
use engine::run::{Exploration, is_final};
use engine::{Budget, System};
use report::{Block, Font, Graph, GraphEdge, GraphNode, GraphNodeKind, Line};

/// A picture of more configurations cannot be read.
pub const DRAWN: usize = 60;
const MOST_EDGES: usize = 160;
const LABEL: usize = 56;

/// For each of `count` nodes, the number of its strongly connected component. The first ones have `steps`.
pub fn components<Label>(count: usize, steps: &[Vec<(usize, Label)>]) -> Vec<usize> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<_> = (0..count).map(|_| graph.add_node(())).collect();
    for (from, steps) in steps.iter().enumerate() {
        graph.extend_with_edges(steps.iter().map(|(to, _)| (nodes[from], nodes[*to])));
    }
    let mut numbers = vec![0; nodes.len()];
    for (number, component) in kosaraju_scc(&graph).into_iter().enumerate() {
        component.into_iter().for_each(|node| numbers[node.index()] = number);
    }
    numbers
}

/// How many of the first nodes make a picture that can be read.
pub fn drawable<Label>(count: usize, steps: &[Vec<(usize, Label)>]) -> usize {
    let edges = |count: usize| steps.iter().take(count).flatten().filter(|(to, _)| *to < count).count();
    (1..=count.min(DRAWN)).rfind(|count| edges(*count) <= MOST_EDGES).unwrap_or(1)
}

/// The picture with its legend, and sentences on determinism and cycles.
pub fn figure(system: &System, budget: &Budget, exploration: &Exploration) -> (Vec<Block>, Vec<Line>) {
    let component = components(exploration.configurations.len(), &exploration.steps);
    let loops_from = |from: usize| {
        exploration
            .steps
            .get(from)
            .is_some_and(|steps| steps.iter().any(|(to, _)| component[*to] == component[from]))
    };
    let count = drawable(exploration.configurations.len(), &exploration.steps);
    let drawn = &exploration.configurations[..count];
    let mut legend = Legend::new(system, MapStyle::WrittenIfSimple);
    if drawn.iter().any(|configuration| legend.width(configuration) > LABEL) {
        legend.name_recurring(drawn.iter());
        drawn.iter().rev().for_each(|configuration| legend.shorten(configuration, LABEL));
    }
    let sort = system.grammar().program_sort();
    let mut graph = Graph::default();
    for (from, configuration) in drawn.iter().enumerate() {
        let steps = exploration.steps.get(from);
        let kind = match steps {
            Some(steps) if steps.is_empty() && is_final(system, budget, configuration) => {
                GraphNodeKind::Final
            }
            Some(steps) if steps.is_empty() => GraphNodeKind::Stuck,
            Some(steps) if steps.iter().all(|(to, _)| *to < count) => GraphNodeKind::Plain,
            _ => GraphNodeKind::Unexplored,
        };
        let label = legend.line(configuration, sort);
        graph.nodes.push(GraphNode { label, kind, on_cycle: loops_from(from) });
        for (to, rules) in steps.into_iter().flatten().filter(|(to, _)| *to < count) {
            let names = rules[rules.len().saturating_sub(4)..]
                .iter()
                .map(|rule| Line::of(Font::Upright, &system.rule(*rule).name));
            let on_cycle = component[*to] == component[from];
            graph.edges.push(GraphEdge { from, to: *to, label: Line::joined(names, " "), on_cycle });
        }
    }
    let mut blocks = vec![Block::Graph(graph)];
    blocks.extend(legend.finish());
    let hidden = (exploration.configurations.len() - drawn.len()) as u64;
    if hidden > 0 {
        blocks.push(Block::Caption(tr_line!(
            "The {count} configurations nearest the start are drawn, and {n} other is not. `petitpas run --format json` lists the endings."
                | "The {count} configurations nearest the start are drawn, and {n} others are not. `petitpas run --format json` lists the endings.",
            n = hidden
        )));
    }
    let mut notes = vec![determinism(system, exploration)];
    if (0..exploration.steps.len()).any(loops_from) {
        notes.push(tr_line!("The graph has a cycle, so some run never ends."));
    }
    (blocks, notes)
}

fn determinism(system: &System, exploration: &Exploration) -> Line {
    match exploration.steps.iter().position(|steps| steps.len() > 1) {
        Some(fork) => tr_line!(
            "The relation is not deterministic here: {configuration} has {count} successors.",
            configuration = brief(system, &exploration.configurations[fork]),
            count = exploration.steps[fork].len()
        ),
        None if exploration.stop.is_some() => {
            tr_line!("No configuration explored so far has two successors.")
        }
        None => tr_line!("The relation is deterministic here: no configuration has two successors."),
    }
}
