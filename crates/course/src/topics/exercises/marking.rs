//! The verdict on an answer, and the figure of a marked tree.

use report::{Block, CellError, Font, Inference, Line, Outcome, Report, all_of, fit};

#[derive(Default)]
pub struct Marking {
    /// Each wrong line's number, and what is wrong with it.
    pub slips: Vec<(usize, Line)>,
    /// The line of each hole.
    pub holes: Vec<usize>,
    /// A line that could be neither confirmed nor refuted.
    pub undecided: Option<usize>,
    /// Steps, if it is a trace, or else nodes.
    pub count: usize,
    pub is_trace: bool,
    pub blocks: Vec<Block>,
}

const MOST_SLIPS: usize = 12;
/// The most nodes drawn of an answer, and the most levels.
const MOST_NODES: usize = 200;
const MOST_LEVELS: usize = 60;

impl Marking {
    pub fn report(mut self) -> Report {
        self.slips.sort_by_key(|(number, _)| *number);
        self.holes.sort_unstable();
        let (n, slips, holes) = (self.count, self.slips.len(), self.holes.len());
        let tally = [
            (slips, tr!("{n} slip" | "{n} slips", n = slips)),
            (holes, tr!("{n} hole" | "{n} holes", n = holes)),
        ];
        let tally: Vec<_> =
            tally.into_iter().filter(|(count, _)| *count > 0).map(|(_, words)| words).collect();
        let outcome = match self.undecided {
            _ if !tally.is_empty() => Outcome::Fails,
            Some(_) => Outcome::Unknown,
            None => Outcome::Holds,
        };
        let answer = if outcome == Outcome::Holds {
            tr_line!("every line follows")
        } else {
            Line::words(all_of(tally))
        };
        let size = if self.is_trace { tr!("{n} step" | "{n} steps") } else { tr!("{n} node" | "{n} nodes") };
        let mut report = Report { size: Some(size), blocks: self.blocks, ..Report::new(outcome, answer) };
        report.facts.count = Some(n as u64);
        report.facts.line =
            self.slips.first().map(|(number, _)| *number).or(self.holes.first().copied()).or(self.undecided);
        let said = self.slips.iter().take(MOST_SLIPS).map(|(number, slip)| tr_line!("Line {number}: {slip}"));
        report.notes.extend(said);
        if self.slips.len() > MOST_SLIPS {
            report.note(tr!(
                "{n} later slip is not listed." | "{n} later slips are not listed.",
                n = slips - MOST_SLIPS
            ));
        }
        if let Some(first) = self.holes.first() {
            report.note(tr!(
                "{n} hole is still to be filled, at line {first}."
                    | "{n} holes are still to be filled, from line {first} on.",
                n = holes
            ));
        }
        if let Some(number) = self.undecided {
            report.note(tr!("Line {number}: a side condition was neither shown to hold nor ruled out."));
        }
        if outcome == Outcome::Fails {
            report.error = report.notes.first().map(|first| CellError::WrongAnswer(first.plain()));
        }
        report
    }
}

/// Draws a tree whose nodes are in preorder and have these parents. Of a large one, this is the part
/// around the node `focus`. `node` draws one without its premises.
pub fn tree_figure(
    parents: &[Option<usize>],
    focus: usize,
    mut node: impl FnMut(usize) -> Inference,
) -> Vec<Block> {
    let ancestors = std::iter::successors(Some(focus), |node| parents[*node]).take(MOST_LEVELS / 2);
    let root = ancestors.take_while(|node| focus - node < MOST_NODES / 2).last().unwrap_or(focus);
    let root = if parents.len() <= MOST_NODES && focus < MOST_LEVELS { 0 } else { root };
    let mut drawn: Vec<(usize, usize, Inference)> = Vec::new();
    let mut left_out = root;
    for (index, parent) in parents.iter().enumerate().skip(root) {
        let above = drawn.binary_search_by_key(parent, |(number, ..)| Some(*number)).ok();
        match above.map_or(0, |above| drawn[above].1 + 1) {
            level
                if (above.is_some() || index == root) && level < MOST_LEVELS && drawn.len() < MOST_NODES =>
            {
                drawn.push((index, level, node(index)))
            }
            _ => {
                left_out += 1;
                let premises = above.map(|above| &mut drawn[above].2.premises);
                if let Some(premises) = premises.filter(|premises| premises.is_empty()) {
                    premises.push(Inference::bare(Line::of(Font::Sign, "⋮")));
                }
            }
        }
    }
    let mut done: Vec<(usize, Inference)> = Vec::new();
    for (_, level, mut inference) in drawn.into_iter().rev() {
        let cut = std::mem::take(&mut inference.premises);
        while let Some((_, premise)) = done.pop_if(|(above, _)| *above > level) {
            inference.premises.push(premise);
        }
        inference.premises.extend(cut);
        done.push((level, inference));
    }
    let caption = (left_out > 0).then(|| {
        Block::Caption(tr_line!(
            "{n} line is checked and not drawn." | "{n} lines are checked and not drawn.",
            n = left_out
        ))
    });
    done.into_iter().flat_map(|(_, root)| fit::figures(root)).chain(caption).collect()
}
