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

/// The picture of the first nodes, which have these labels, and a sentence if the whole graph has a cycle.
pub fn picture<Step>(
    count: usize,
    steps: &[Vec<(usize, Step)>],
    labels: Vec<Line>,
    is_final: impl Fn(usize) -> bool,
    name: impl Fn(&Step) -> Line,
) -> (Block, Option<Line>) {
    let (component, drawn, mut graph) = (components(count, steps), labels.len(), Graph::default());
    let on_cycle = |from: usize, to: usize| component[from] == component[to];
    let loops_from =
        |from: usize| steps.get(from).is_some_and(|steps| steps.iter().any(|(to, _)| on_cycle(from, *to)));
    for (from, label) in labels.into_iter().enumerate() {
        let kind = match steps.get(from) {
            Some(steps) if steps.is_empty() && is_final(from) => GraphNodeKind::Final,
            Some(steps) if steps.is_empty() => GraphNodeKind::Stuck,
            Some(steps) if steps.iter().all(|(to, _)| *to < drawn) => GraphNodeKind::Plain,
            _ => GraphNodeKind::Unexplored,
        };
        graph.nodes.push(GraphNode { label, kind, on_cycle: loops_from(from) });
        for (to, step) in steps.get(from).into_iter().flatten().filter(|(to, _)| *to < drawn) {
            graph.edges.push(GraphEdge { from, to: *to, label: name(step), on_cycle: on_cycle(from, *to) });
        }
    }
    let has_cycle = (0..steps.len()).any(loops_from);
    (Block::Graph(graph), has_cycle.then(|| tr_line!("The graph has a cycle, so some run never ends.")))
}

/// The picture with its legend, and sentences on determinism and cycles.
pub fn figure(system: &System, budget: &Budget, exploration: &Exploration) -> (Vec<Block>, Vec<Line>) {
    let count = drawable(exploration.configurations.len(), &exploration.steps);
    let drawn = &exploration.configurations[..count];
    let mut legend = Legend::new(system, MapStyle::WrittenIfSimple);
    if drawn.iter().any(|configuration| legend.width(configuration) > LABEL) {
        legend.name_recurring(drawn.iter());
        drawn.iter().rev().for_each(|configuration| legend.shorten(configuration, LABEL));
    }
    let sort = system.grammar().program_sort();
    let labels = drawn.iter().map(|configuration| legend.line(configuration, sort)).collect();
    let names = |rules: &Vec<_>| {
        let last = rules[rules.len().saturating_sub(4)..].iter();
        Line::joined(last.map(|rule| Line::of(Font::Upright, &system.rule(*rule).name)), " ")
    };
    let is_final = |node: usize| is_final(system, budget, &drawn[node]);
    let (graph, cycle) =
        picture(exploration.configurations.len(), &exploration.steps, labels, is_final, names);
    let mut blocks = vec![graph];
    blocks.extend(legend.finish());
    let hidden = (exploration.configurations.len() - drawn.len()) as u64;
    if hidden > 0 {
        blocks.push(Block::Caption(tr_line!(
            "The {count} configurations nearest the start are drawn, and {n} other is not. `petitpas run --format json` lists the endings."
                | "The {count} configurations nearest the start are drawn, and {n} others are not. `petitpas run --format json` lists the endings.",
            n = hidden
        )));
    }
    (blocks, [determinism(system, exploration)].into_iter().chain(cycle).collect())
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
