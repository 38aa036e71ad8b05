//! The things that an output can draw.

use super::{Font, Line, Mark};

#[derive(Clone, Debug)]
pub enum Block {
    Title(String),
    /// A remark on the figure itself, such as what it leaves out.
    Caption(Line),
    /// A sentence or a formula that is part of the evidence.
    Text(Line),
    /// A proof tree, with a name if another tree refers to it.
    Tree(Option<Line>, Inference),
    /// Rules side by side.
    Rules(Vec<Inference>),
    /// Left side, sign and right side of each line: a legend, a grammar, a chain of equalities.
    Equations(Vec<[Line; 3]>),
    Trace(Vec<Row>),
    Table(Table),
    Graph(Graph),
    /// A small graph, for a format that has pictures, and the same facts for the others.
    Diagram(Graph, Vec<Block>),
    Syntax(SyntaxTree),
    /// Text to copy.
    Source(String),
    /// A program, line by line, with remarks at the right.
    Listing(Vec<ListingLine>),
    /// Rows of cells that line up in columns: a heap under its addresses, two rules that overlap.
    Boxes(Vec<BoxRow>),
}

#[derive(Clone, Debug, Default)]
pub struct ListingLine {
    /// In levels of indentation.
    pub depth: usize,
    pub line: Line,
    pub remark: Line,
}

impl ListingLine {
    /// Deeper lines are drawn at this depth.
    const DEEPEST: usize = 30;

    /// In characters.
    pub fn indentation(&self) -> usize {
        2 * self.depth.min(Self::DEEPEST)
    }
}

#[derive(Clone, Debug, Default)]
pub struct BoxRow {
    /// Left of the cells.
    pub label: Line,
    pub cells: Vec<BoxCell>,
    /// Right of the cells.
    pub remark: Line,
}

/// The default is a gap.
#[derive(Clone, Debug, Default)]
pub struct BoxCell {
    pub content: Line,
    pub boxed: bool,
    pub mark: Option<Mark>,
}

/// A node of a proof tree as it is drawn.
#[derive(Clone, Debug, Default)]
pub struct Inference {
    pub conclusion: Line,
    pub standing: Standing,
    pub rule: Line,
    /// The rule itself, in a line of text.
    pub tooltip: String,
    pub conditions: Line,
    pub premises: Vec<Inference>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Standing {
    #[default]
    Proved,
    /// The run ended before this was proved.
    Open,
    /// No rule applies.
    Failed,
    /// A node of a student's tree that does not follow.
    Wrong,
    /// A node that a student has still to fill in.
    Hole,
    /// Drawn with no bar: a rule's premise on a sheet, the name of another tree, a count of what is left out.
    Bare,
    /// A side condition, set small above the bar.
    Condition,
}

impl Standing {
    pub fn has_bar(self) -> bool {
        !matches!(self, Self::Bare | Self::Condition)
    }

    /// What goes before the rule's name, so that colour is not the only signal.
    pub fn sign(self) -> Line {
        match self {
            Self::Wrong => Line::of(Font::Sign, "✗"),
            Self::Hole => Line::of(Font::Sign, "?"),
            _ => Line::default(),
        }
    }
}

impl Inference {
    pub fn bare(conclusion: Line) -> Self {
        Self { conclusion, standing: Standing::Bare, ..Self::default() }
    }

    /// What stands right of the bar.
    pub fn label(&self) -> Line {
        let parts = [self.standing.sign(), self.rule.clone(), self.conditions.clone()];
        Line::joined(parts.into_iter().filter(|line| !line.is_empty()), "  ")
    }
}

/// A configuration of a trace, with the step that led to it.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub number: u64,
    /// The steps left out just above this row.
    pub gap: u64,
    pub arrow: Line,
    pub configuration: Line,
    pub rule: Line,
    pub tooltip: String,
    /// After the rule: a type, a measure, a mistake.
    pub remark: Line,
    /// Under a contextual semantics: the context, then the redex and what it became.
    pub split: Option<(Line, Line)>,
    pub derivation: Option<Inference>,
}

impl Row {
    /// What stands for the steps that are left out above it.
    pub(crate) fn skipped(&self) -> String {
        tr!("{n} step" | "{n} steps", n = self.gap)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub header: Vec<Line>,
    pub rows: Vec<Vec<Line>>,
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub nodes: Vec<GraphNode>,
    pub edges: Vec<GraphEdge>,
}

#[derive(Clone, Debug)]
pub struct GraphNode {
    pub label: Line,
    pub kind: GraphNodeKind,
    pub on_cycle: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GraphNodeKind {
    Plain,
    Final,
    Stuck,
    /// Some of its steps are not drawn.
    Unexplored,
}

#[derive(Clone, Debug)]
pub struct GraphEdge {
    pub from: usize,
    pub to: usize,
    pub label: Line,
    pub on_cycle: bool,
}

impl Graph {
    /// The same facts as the picture: each configuration, and where it leads.
    pub fn table(&self) -> Table {
        let rows = self.nodes.iter().enumerate().map(|(number, node)| {
            let steps = self.edges.iter().filter(|edge| edge.from == number);
            let steps = steps.map(|edge| tr_line!("{target} by {rule}", target = edge.to, rule = edge.label));
            let kind = match node.kind {
                GraphNodeKind::Plain => None,
                GraphNodeKind::Final => Some(tr!("normal form")),
                GraphNodeKind::Stuck => Some(tr!("stuck")),
                GraphNodeKind::Unexplored => Some(tr!("steps not shown")),
            };
            let remarks: Vec<_> = kind.into_iter().chain(node.on_cycle.then(|| tr!("on a cycle"))).collect();
            let remarks = Line::words(remarks.join(", "));
            vec![Line::words(number.to_string()), node.label.clone(), Line::joined(steps, "; "), remarks]
        });
        let header = vec![Line::default(), tr_line!("configuration"), tr_line!("steps to"), Line::default()];
        Table { header, rows: rows.collect() }
    }
}

#[derive(Clone, Debug)]
pub struct SyntaxTree {
    pub label: Line,
    pub children: Vec<SyntaxTree>,
}
