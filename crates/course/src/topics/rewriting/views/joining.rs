//! How two words meet again, or why they cannot.

use super::pairs::{Artist, open};
use crate::topics::rewriting::alphabet::{arrow, numbered, sign, some};
use crate::topics::rewriting::words::confluence::{Apart, Valley};
use crate::topics::rewriting::words::critical::Overlap;
use crate::topics::rewriting::words::{Path, Word};
use report::{Block, BoxRow, Font, Graph, GraphEdge, GraphNode, GraphNodeKind, Line};

/// In steps. A longer way makes too tall a picture.
const LONGEST_PICTURED: usize = 5;
/// In characters. A wider side of a diagram is written out below it.
const WIDEST_SIDE: usize = 64;
const LONGEST_CHAIN: usize = 40;

fn bare_row(cells: impl IntoIterator<Item = Line>) -> BoxRow {
    BoxRow { cells: cells.into_iter().map(open).collect(), ..BoxRow::default() }
}

impl Artist<'_> {
    pub fn diagram(&self, overlap: &Overlap, valley: &Valley, is_pictured: bool) -> Vec<Block> {
        let as_text = self.diamond(overlap, valley);
        if is_pictured && valley.iter().all(|path| path.steps.len() <= LONGEST_PICTURED) {
            vec![Block::Diagram(self.picture(overlap, valley), as_text)]
        } else {
            as_text
        }
    }

    /// The two ways share their ends only, even if a word comes twice.
    fn picture(&self, overlap: &Overlap, valley: &Valley) -> Graph {
        let node = |word: &Word| GraphNode {
            label: self.alphabet.word(word),
            kind: GraphNodeKind::Plain,
            on_cycle: false,
        };
        let mut graph = Graph { nodes: vec![node(&overlap.word)], edges: Vec::new() };
        let end = 1 + valley[0].steps.len() + valley[1].steps.len();
        for (first, path) in overlap.steps.iter().zip(valley) {
            let (mut word, mut from) = (overlap.word.clone(), 0);
            for (taken, step) in std::iter::once(first).chain(&path.steps).enumerate() {
                word = self.rules.apply(&word, *step);
                let to = if taken == path.steps.len() { end } else { graph.nodes.len() };
                if to != end {
                    graph.nodes.push(node(&word));
                }
                graph.edges.push(GraphEdge { from, to, label: numbered(step.rule), on_cycle: false });
                from = to;
            }
        }
        graph.nodes.push(node(&valley[0].end));
        graph
    }

    /// The overlap at the left, its two ways above and below, and their common reduct at the right.
    fn diamond(&self, overlap: &Overlap, valley: &Valley) -> Vec<Block> {
        let mut written_out = Vec::new();
        let mut side = |side: usize, [away, back]: [&str; 2]| {
            let path = &valley[side];
            let (middle, last) = match path.steps.split_last() {
                None => (self.alphabet.word(&path.start), sign("=")),
                Some((last, before)) => match self
                    .up_to_last(path)
                    .filter(|line| before.is_empty() || line.width() <= WIDEST_SIDE)
                {
                    Some(line) => (line, arrow(back, last.rule)),
                    None => {
                        written_out.push(Block::Text(self.chain(path)));
                        (self.alphabet.word(&path.start), sign(back).then(Font::Sign, "*"))
                    }
                },
            };
            bare_row([Line::default(), arrow(away, overlap.steps[side].rule), middle, last])
        };
        let (above, below) = (side(0, ["↗", "↘"]), side(1, ["↘", "↗"]));
        let gap = Line::default;
        let ends = bare_row([
            self.alphabet.word(&overlap.word),
            gap(),
            gap(),
            gap(),
            self.alphabet.word(&valley[0].end),
        ]);
        [vec![Block::Boxes(vec![above, ends, below])], written_out].concat()
    }

    /// A short path without its last arrow and word.
    fn up_to_last(&self, path: &Path) -> Option<Line> {
        let (last, before) = path.steps.split_last().filter(|(_, before)| before.len() < LONGEST_CHAIN)?;
        let (line, word) = self.alphabet.steps(self.rules, &path.start, before);
        Some(line.and(self.alphabet.at_redex(self.rules, &word, *last)))
    }

    pub fn chain(&self, path: &Path) -> Line {
        self.alphabet.chain(self.rules, path, LONGEST_CHAIN)
    }

    /// Why two words have no common reduct.
    pub fn apart(&self, words: &[Word; 2], apart: &Apart) -> Line {
        let [one, other] = words.each_ref().map(|word| self.alphabet.word(word));
        let from = |side: &usize| if *side == 0 { (&one, &other) } else { (&other, &one) };
        match apart {
            Apart::Reducts(reducts) => {
                let is_normal = |side: usize| reducts[side].len() == 1 && self.rules.is_normal(&words[side]);
                if is_normal(0) && is_normal(1) {
                    return tr_line!("{one} and {other} are different normal forms.");
                }
                let reach = |side: usize, word: &Line| match &reducts[side][..] {
                    _ if is_normal(side) => tr_line!("{word} is a normal form"),
                    [_] => tr_line!("{word} rewrites only to itself"),
                    all => {
                        let words = some(all.iter().map(|word| self.alphabet.word(word)), ", ");
                        tr_line!("{word} reaches only {words}", words = sign("{").and(words).and(sign("}")))
                    }
                };
                tr_line!("{first}, and {second}.", first = reach(0, &one), second = reach(1, &other))
            }
            Apart::Letter { side, letter } => {
                let ((one, other), letter) = (from(side), self.alphabet.letter(*letter));
                tr_line!("Every reduct of {one} holds the letter {letter}, and no reduct of {other} does.")
            }
            Apart::Ends { are_last, letters } => {
                let or = format!(" {} ", tr!("or"));
                let [these, those] = letters
                    .each_ref()
                    .map(|letters| some(letters.iter().map(|letter| self.alphabet.letter(*letter)), &or));
                if *are_last {
                    tr_line!(
                        "Every reduct of {one} ends with {these}, and every reduct of {other} ends with {those}."
                    )
                } else {
                    tr_line!(
                        "Every reduct of {one} begins with {these}, and every reduct of {other} begins with {those}."
                    )
                }
            }
            Apart::Length { side } => {
                let (one, other) = from(side);
                tr_line!(
                    "No rule shortens a reduct of {one}, and none lengthens a reduct of {other}, which is shorter."
                )
            }
        }
    }
}
