//! The verdict on an answer, and the figure of a marked tree.

use report::{Block, CellError, Font, Inference, Line, Outcome, Report, Standing, all_of, counted, fit};

#[derive(Default)]
pub struct Marking {
    /// Each wrong line's number, and what is wrong with it.
    pub slips: Vec<(usize, Line)>,
    /// The line of each hole.
    pub holes: Vec<usize>,
    /// A line that could be neither confirmed nor refuted.
    pub undecided: Option<usize>,
    /// Nodes or steps, with the word for one and for several.
    pub count: (usize, &'static str, &'static str),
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
        let (count, one, many) = self.count;
        let tally = [(self.slips.len(), "slip", "slips"), (self.holes.len(), "hole", "holes")]
            .into_iter()
            .filter(|(count, ..)| *count > 0);
        let tally: Vec<_> = tally.map(|(count, one, many)| counted(count as u64, one, many)).collect();
        let outcome = match self.undecided {
            _ if !tally.is_empty() => Outcome::Fails,
            Some(_) => Outcome::Unknown,
            None => Outcome::Holds,
        };
        let answer =
            Line::words(if outcome == Outcome::Holds { "every line follows".into() } else { all_of(&tally) });
        let mut report = Report {
            size: Some(counted(count as u64, one, many)),
            blocks: self.blocks,
            ..Report::new(outcome, answer)
        };
        report.facts.count = Some(count as u64);
        report.facts.line =
            self.slips.first().map(|(number, _)| *number).or(self.holes.first().copied()).or(self.undecided);
        let said = self
            .slips
            .iter()
            .take(MOST_SLIPS)
            .map(|(number, slip)| Line::words(format!("Line {number}: ")).and(slip.clone()));
        report.notes.extend(said);
        if self.slips.len() > MOST_SLIPS {
            report.note(format!(
                "{} not listed.",
                counted((self.slips.len() - MOST_SLIPS) as u64, "later slip is", "later slips are")
            ));
        }
        if let Some(first) = self.holes.first() {
            report.note(match self.holes.len() {
                1 => format!("1 hole is still to be filled, at line {first}."),
                count => format!("{count} holes are still to be filled, from line {first} on."),
            });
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
/// round the node `focus`. `node` draws one without its premises.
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
        let above = drawn.binary_search_by_key(parent, |(own, ..)| Some(*own)).ok();
        match above.map_or(0, |above| drawn[above].1 + 1) {
            level
                if (above.is_some() || index == root) && level < MOST_LEVELS && drawn.len() < MOST_NODES =>
            {
                drawn.push((index, level, node(index)))
            }
            _ => {
                left_out += 1;
                let cut =
                    above.map(|above| &mut drawn[above].2.premises).filter(|premises| premises.is_empty());
                cut.into_iter().for_each(|premises| {
                    premises.push(Inference {
                        standing: Standing::Bare,
                        conclusion: Line::of(Font::Sign, "⋮"),
                        ..Inference::default()
                    })
                });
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
        Block::Caption(Line::words(format!(
            "{} checked and not drawn.",
            counted(left_out as u64, "line is", "lines are")
        )))
    });
    done.into_iter().flat_map(|(_, root)| fit::figures(root)).chain(caption).collect()
}
