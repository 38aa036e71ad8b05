//! `critical-pairs`: each overlap aligned, and the diagram that joins it.

use super::Question;
use crate::topics::rewriting::alphabet::{Alphabet, left_out, numbered, sign};
use crate::topics::rewriting::words::Rules;
use crate::topics::rewriting::words::confluence::{Joining, Pair, Valley, join_all};
use crate::topics::rewriting::words::critical::{Overlap, overlaps};
use report::{Block, BoxCell, BoxRow, Line, Mark, Outcome, Report, Room, grouped};

const MOST_PAIRS: usize = 40;
/// In letters.
const WIDEST_OVERLAP: usize = 36;
/// With more pairs, diagrams are set as text, which is more compact.
const MOST_PICTURED: usize = 12;

pub fn run(question: &Question) -> Report {
    let (rules, effort) = (question.rules.iter().cloned().collect(), question.effort());
    let (found, stop) = overlaps(&rules, &effort.share(4));
    let pairs = join_all(&rules, found, &effort);
    let count = tr!("{n} critical pair" | "{n} critical pairs", n = pairs.len());
    let mut report = Report::new(stop.map_or(Outcome::Value, |_| Outcome::Limit), Line::words(count));
    report.notes.extend(stop.map(|stop| Line::prose(&question.limit(stop))));
    local(&pairs, stop.is_none(), &mut report);
    facts(question, &rules, &pairs, &mut report);
    report.facts.count = Some(pairs.len() as u64);
    let artist = Artist { alphabet: &question.alphabet, rules: &rules };
    report.blocks = [question.alphabet.sheet(&rules), artist.pairs(&pairs)].concat();
    report
}

/// Notes what the critical pairs say of local confluence.
pub fn local(pairs: &[Pair], are_all: bool, report: &mut Report) {
    let count = |is_so: fn(&Joining) -> bool| pairs.iter().filter(|pair| is_so(&pair.joining)).count() as u64;
    let (apart, open) = (
        count(|joining| matches!(joining, Joining::Apart(_))),
        count(|joining| matches!(joining, Joining::Unknown)),
    );

    report.note(match (apart, open) {
        (0, 0) if !are_all => tr!("Not all the critical pairs were found, so local confluence is unknown."),
        (0, 0) if pairs.is_empty() => tr!("No two left sides overlap, so the rules are locally confluent."),
        (0, 0) => tr!("Every critical pair joins, so the rules are locally confluent."),
        (0, n) => tr!("For {n} critical pair, no common reduct was found within the limits, so local confluence is unknown."
            | "For {n} critical pairs, no common reduct was found within the limits, so local confluence is unknown."),
        (n, _) => tr!("{n} critical pair does not join, so the rules are not locally confluent."
            | "{n} critical pairs do not join, so the rules are not locally confluent."),
    });
    if apart > 0 && open > 0 {
        report.note(tr!(
            "For {n} critical pair, no common reduct was found within the limits."
                | "For {n} critical pairs, no common reduct was found within the limits.",
            n = open
        ));
    }
}

fn more_pairs(n: usize) -> Line {
    tr_line!("{n} more critical pair is not shown." | "{n} more critical pairs are not shown.")
}

pub fn facts(question: &Question, rules: &Rules, pairs: &[Pair], report: &mut Report) {
    let mut room = Room::default();
    let listed = pairs.iter().map_while(|pair| {
        room.entry()?;
        let [one, other] =
            pair.overlap.pair(rules).map(|word| room.take(question.alphabet.text(&word, room.bytes())));
        Some([one?, other?])
    });
    let listed: Vec<_> = listed.collect();
    report.facts.truncated |= listed.len() < pairs.len();
    report.facts.pairs = Some(listed);
}

pub struct Artist<'a> {
    pub alphabet: &'a Alphabet,
    pub rules: &'a Rules,
}

pub fn open(content: Line) -> BoxCell {
    BoxCell { content, ..BoxCell::default() }
}

impl Artist<'_> {
    /// If there are too many, those that do not join are shown first.
    pub fn pairs(&self, pairs: &[Pair]) -> Vec<Block> {
        let mut shown: Vec<_> = pairs.iter().enumerate().collect();
        if pairs.len() > MOST_PAIRS {
            shown.sort_by_key(|(_, pair)| (!matches!(pair.joining, Joining::Apart(_)), pair.joins()));
        }
        let blocks = shown
            .into_iter()
            .take(MOST_PAIRS)
            .flat_map(|(index, pair)| self.pair(index, pair, pairs.len() <= MOST_PICTURED));
        blocks.chain(left_out(pairs.len(), MOST_PAIRS, more_pairs)).collect()
    }

    /// Each overlap with the valleys given for it.
    pub fn closed(&self, pairs: &[Pair], valleys: &[Vec<Valley>]) -> Vec<Block> {
        let pair = |(index, (pair, valleys)): (usize, (&Pair, &Vec<Valley>))| {
            let diagrams = valleys
                .iter()
                .flat_map(|valley| self.diagram(&pair.overlap, valley, pairs.len() <= MOST_PICTURED));
            self.overlap(index, &pair.overlap, tr!("joins")).into_iter().chain(diagrams).collect::<Vec<_>>()
        };
        let blocks = pairs.iter().zip(valleys).enumerate().take(MOST_PAIRS).flat_map(pair);
        blocks.chain(left_out(pairs.len(), MOST_PAIRS, more_pairs)).collect()
    }

    fn pair(&self, index: usize, Pair { overlap, joining }: &Pair, is_pictured: bool) -> Vec<Block> {
        let (verdict, evidence) = match joining {
            Joining::Joins(valley) if valley[0].start == valley[1].start => {
                (tr!("its two words are the same"), Vec::new())
            }
            Joining::Joins(valley) => (tr!("joins"), self.diagram(overlap, valley, is_pictured)),
            Joining::Apart(apart) => {
                (tr!("does not join"), vec![Block::Text(self.apart(&overlap.pair(self.rules), apart))])
            }
            Joining::Unknown => (tr!("not known to join"), Vec::new()),
        };
        [self.overlap(index, overlap, verdict), evidence].concat()
    }

    /// A title, and the word with each rule's left side under its letters.
    fn overlap(&self, index: usize, overlap: &Overlap, verdict: String) -> Vec<Block> {
        let [first, second] = overlap.steps.map(|step| step.rule + 1);
        let is_same = self.rules[first - 1].left == self.rules[second - 1].left;
        let number = grouped(index as u64 + 1);
        let title = match overlap.is_inclusion(self.rules) {
            _ if first == second => tr!("Pair {number}, where ({first}) overlaps itself: {verdict}"),
            true if is_same => {
                tr!("Pair {number}, where ({first}) has the same left side as ({second}): {verdict}")
            }
            true => tr!("Pair {number}, where ({first}) includes ({second}): {verdict}"),
            false => tr!("Pair {number}, where ({first}) overlaps ({second}): {verdict}"),
        };
        let places = overlap.steps.map(|step| step.at..step.at + self.rules[step.rule].left.len());
        let start = places[1]
            .start
            .saturating_sub(WIDEST_OVERLAP / 2)
            .min(overlap.word.len().saturating_sub(WIDEST_OVERLAP));
        let end = overlap.word.len().min(start + WIDEST_OVERLAP);
        let row = |side: usize| {
            let cell = |at: usize| BoxCell {
                content: self.alphabet.letter(overlap.word[at]),
                boxed: places[side].contains(&at),
                mark: places.iter().all(|place| place.contains(&at)).then_some(Mark::Redex),
            };
            let dots = |is_cut: bool| is_cut.then(|| open(sign("…")));
            let step = overlap.steps[side];
            BoxRow {
                label: numbered(step.rule),
                cells: dots(start > 0)
                    .into_iter()
                    .chain((start..end).map(cell))
                    .chain(dots(end < overlap.word.len()))
                    .collect(),
                remark: sign("→ ").and(self.alphabet.marked(
                    &self.rules.apply(&overlap.word, step),
                    None,
                    Some(step.at..step.at + self.rules[step.rule].right.len()),
                )),
            }
        };
        vec![Block::Title(title), Block::Boxes(vec![row(0), row(1)])]
    }
}
