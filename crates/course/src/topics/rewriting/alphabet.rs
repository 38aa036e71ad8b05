//! The names of letters, and how words, rules and paths are written with them.

use std::ops::Range;

use super::words::{Letter, Path, Rule, Rules, Step, Word};
use crate::runs::window::{FIRST_ROWS, LAST_ROWS};
use report::{Block, Font, Line, Mark, Row, Script};

/// In letters. A longer word is shown in part.
pub const LONGEST_WORD: usize = 64;
const LONGEST_NAME: usize = 24;
const MOST_RULES: usize = 60;
const MOST_LISTED: usize = 12;

pub struct Alphabet {
    /// In the order a, A, b, B, which keeps a generator next to its inverse.
    names: Vec<(String, bool, String)>,
    is_spaced: bool,
}

fn key(name: &str) -> (String, bool, String) {
    (name.to_lowercase(), name.starts_with(char::is_uppercase), name.into())
}

pub fn sign(text: &str) -> Line {
    Line::of(Font::Sign, text)
}

/// A rule's name, as in (1).
pub fn numbered(rule: usize) -> Line {
    Line::of(Font::Number, format!("({})", rule + 1))
}

/// An arrow with a rule's number below it.
pub fn arrow(shape: &str, rule: usize) -> Line {
    sign(shape).script(Script::Sub, (rule + 1).to_string())
}

/// The first of some lines, and a count of the others.
pub fn some(lines: impl ExactSizeIterator<Item = Line>, between: &str) -> Line {
    Line::abridged(lines, MOST_LISTED, between)
}

/// A caption for what a list leaves out, if it does.
pub fn left_out(all: usize, shown: usize, caption: fn(usize) -> Line) -> Option<Block> {
    (all > shown).then(|| Block::Caption(caption(all - shown)))
}

pub fn more_rules(n: usize) -> Line {
    tr_line!("{n} more rule is not shown." | "{n} more rules are not shown.")
}

impl Alphabet {
    pub fn new<'n>(names: impl Iterator<Item = &'n str>, is_spaced: bool) -> Self {
        let distinct: rustc_hash::FxHashSet<_> = names.collect();
        let mut names: Vec<_> = distinct.into_iter().map(key).collect();
        names.sort();
        Self { names, is_spaced }
    }

    pub fn read<'n>(&self, names: impl Iterator<Item = &'n str>) -> Word {
        names
            .map(|name| self.names.binary_search(&key(name)).expect("it is in the alphabet") as Letter)
            .collect()
    }

    fn name(&self, letter: Letter) -> &str {
        &self.names[letter as usize].2
    }

    fn gap(&self) -> &'static str {
        if self.is_spaced { " " } else { "" }
    }

    /// The whole word as it can be typed, if it takes no more than `room` bytes.
    pub fn text(&self, word: &[Letter], room: usize) -> Option<String> {
        let names = || word.iter().map(|letter| self.name(*letter));
        let bytes: usize = names().map(|name| name.len() + self.gap().len()).sum();
        (bytes <= room).then(|| names().collect::<Vec<_>>().join(self.gap()))
    }

    /// Some letters, all of them.
    fn piece(&self, letters: &[Letter]) -> Line {
        let name = |letter: &Letter| match self.name(*letter).char_indices().nth(LONGEST_NAME) {
            Some((end, _)) => format!("{}…", &self.name(*letter)[..end]),
            None => self.name(*letter).into(),
        };
        if self.is_spaced {
            Line::joined(letters.iter().map(|letter| Line::of(Font::Variable, name(letter))), " ")
        } else {
            Line::of(Font::Variable, letters.iter().map(name).collect::<String>())
        }
    }

    pub fn letter(&self, letter: Letter) -> Line {
        self.piece(&[letter])
    }

    pub fn word(&self, word: &[Letter]) -> Line {
        match word.len() {
            0 => Line::of(Font::Math, "ε"),
            1..=LONGEST_WORD => self.piece(word),
            length => self
                .piece(&word[..LONGEST_WORD / 2])
                .and(sign(" … "))
                .and(self.piece(&word[length - LONGEST_WORD / 4..])),
        }
    }

    /// A word with its next redex and its last reduct marked. A long one is cut around them.
    pub fn marked(&self, word: &[Letter], redex: Option<Range<usize>>, reduct: Option<Range<usize>>) -> Line {
        let Some(focus) = redex.as_ref().or(reduct.as_ref()).filter(|_| !word.is_empty()) else {
            return self.word(word);
        };
        let start = focus.start.saturating_sub(LONGEST_WORD / 3).min(word.len().saturating_sub(LONGEST_WORD));
        let end = word.len().min(start + LONGEST_WORD);
        let mark = |at: &usize| match [&redex, &reduct]
            .map(|range| range.as_ref().is_some_and(|range| range.contains(at)))
        {
            [true, true] => Some(Mark::Both),
            [true, false] => Some(Mark::Redex),
            [false, true] => Some(Mark::Reduct),
            [false, false] => None,
        };
        let places: Vec<_> = (start..end).collect();
        let pieces = places.chunk_by(|one, other| mark(one) == mark(other)).map(|places| {
            let piece = self.piece(&word[places[0]..places[0] + places.len()]);
            mark(&places[0]).map_or(piece.clone(), |mark| piece.marked(mark))
        });
        let dots = |is_cut: bool| is_cut.then(|| sign("…"));
        Line::joined(dots(start > 0).into_iter().chain(pieces).chain(dots(end < word.len())), self.gap())
    }

    pub fn at_redex(&self, rules: &Rules, word: &[Letter], step: Step) -> Line {
        self.marked(word, Some(redex(rules, step)), None)
    }

    pub fn rule(&self, rule: &Rule) -> Line {
        self.word(&rule.left).and(sign(" → ")).and(self.word(&rule.right))
    }

    /// The rules under their numbers.
    pub fn sheet(&self, rules: &Rules) -> Vec<Block> {
        let line = |(index, rule)| [numbered(index), Line::default(), self.rule(rule)];
        let lines = Block::Equations(rules.live().take(MOST_RULES).map(line).collect());
        [lines].into_iter().chain(left_out(rules.live().count(), MOST_RULES, more_rules)).collect()
    }

    /// The row of a trace for a word, between the step that made it and the next.
    pub fn row(&self, rules: &Rules, number: u64, word: &[Letter], [last, next]: [Option<Step>; 2]) -> Row {
        let reduct = last.map(|step| step.at..step.at + rules[step.rule].right.len());
        let mut row = Row {
            number,
            configuration: self.marked(word, next.map(|step| redex(rules, step)), reduct),
            ..Row::default()
        };
        if let Some(Step { rule, .. }) = last {
            (row.arrow, row.rule, row.tooltip) = (sign("→"), numbered(rule), self.rule(&rules[rule]).plain());
        }
        if word.len() > LONGEST_WORD {
            row.remark = Line::words(tr!("{n} letter" | "{n} letters", n = word.len()));
        }
        row
    }

    /// A path as a trace. Only the start of a very long one is replayed.
    pub fn trace(&self, rules: &Rules, path: &Path) -> Vec<Row> {
        let (mut word, mut last, mut rows) = (path.start.clone(), None, Vec::new());
        for (number, step) in (0..FIRST_ROWS + LAST_ROWS).zip(&path.steps) {
            rows.push(self.row(rules, number, &word, [last, Some(*step)]));
            (word, last) = (rules.apply(&word, *step), Some(*step));
        }
        let count = path.steps.len() as u64;
        rows.push(Row {
            gap: count - rows.len() as u64,
            ..self.row(rules, count, &path.end, [path.steps.last().copied(), None])
        });
        rows
    }

    /// Each word that takes one of these steps, with its arrow; and the word that they lead to.
    pub fn steps(&self, rules: &Rules, start: &Word, steps: &[Step]) -> (Line, Word) {
        steps.iter().fold((Line::default(), start.clone()), |(line, word), step| {
            let line =
                line.and(self.at_redex(rules, &word, *step)).and(arrow(" →", step.rule)).and(sign(" "));
            (line, rules.apply(&word, *step))
        })
    }

    /// A path on one line, with each redex marked. After `most` steps, `→*` leads to its end.
    pub fn chain(&self, rules: &Rules, path: &Path, most: usize) -> Line {
        let (mut line, word) = self.steps(rules, &path.start, &path.steps[..most.min(path.steps.len())]);
        if path.steps.len() > most {
            line = line.and(self.word(&word)).and(sign(" →* "));
        }
        line.and(self.word(&path.end))
    }
}

fn redex(rules: &Rules, step: Step) -> Range<usize> {
    step.at..step.at + rules[step.rule].left.len()
}
