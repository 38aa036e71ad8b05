//! Rewriting the leftmost redex, by the first rule that applies there.

use std::collections::VecDeque;

use super::{Effort, Letter, Path, Rules, Step, Word};
use engine::Stop;

/// A word, cut where the search for a redex stands, so that a step costs no more in a long word.
#[derive(Clone)]
pub struct Cursor<'r> {
    rules: &'r Rules,
    before: Word,
    after: VecDeque<Letter>,
}

impl<'r> Cursor<'r> {
    pub fn new(rules: &'r Rules, word: &[Letter]) -> Self {
        Self { rules, before: Word::new(), after: word.iter().copied().collect() }
    }

    pub fn word(&self) -> Word {
        self.before.iter().chain(&self.after).copied().collect()
    }

    fn length(&self) -> usize {
        self.before.len() + self.after.len()
    }

    /// Moves to the leftmost redex, if there is one.
    pub fn redex(&mut self, effort: &Effort) -> Result<Option<Step>, Stop> {
        while let Some(letter) = self.after.front() {
            if let Some(rule) = self.rules.matching(self.after.iter(), effort)?.first() {
                return Ok(Some(Step { rule: *rule, at: self.before.len() }));
            }
            self.before.push(*letter);
            self.after.pop_front();
        }
        Ok(None)
    }

    /// Takes a step, unless the word is a normal form or a limit forbids it.
    pub fn step(&mut self, effort: &Effort) -> Result<Option<Step>, Stop> {
        let Some(step) = self.redex(effort)? else { return Ok(None) };
        let rule = &self.rules[step.rule];
        // A new redex must reach into what was written.
        let back = self.before.len().min(self.rules.longest() - 1);
        effort.admit(self.length() - rule.left.len() + rule.right.len())?;
        effort.charge(8 + rule.right.len() + back)?;
        self.after.drain(..rule.left.len());
        let moved = self.before.drain(self.before.len() - back..).rev();
        rule.right.iter().rev().copied().chain(moved).for_each(|letter| self.after.push_front(letter));
        Ok(Some(step))
    }

    /// Whether two cursors, each at its redex, hold the same word.
    fn is_same(&self, other: &Self, effort: &Effort) -> Result<bool, Stop> {
        if (self.before.len(), self.after.len()) != (other.before.len(), other.after.len()) {
            return Ok(false);
        }
        let after = self.after.iter().zip(&other.after);
        let letters = after.chain(self.before.iter().zip(&other.before).rev());
        let common = letters.take_while(|(one, other)| one == other).count();
        effort.charge(common / 2)?;
        Ok(common == self.length())
    }

    fn advance(&mut self, effort: &Effort) -> Result<(), Stop> {
        self.step(effort)?;
        self.redex(effort).map(drop)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Normal,
    /// The last word is the one after this many steps.
    Repeats(u64),
    Stopped(Stop),
}

pub struct Run {
    pub steps: u64,
    pub ending: Ending,
    pub last: Word,
}

/// Rewrites a word to the end, or to the first word that comes twice, which Brent's method finds.
pub fn run(rules: &Rules, word: &[Letter], effort: &Effort) -> Run {
    let (mut cursor, mut steps) = (Cursor::new(rules, word), 0);
    let mut saved = (cursor.clone(), 0);
    let mut period = || loop {
        if cursor.redex(effort)?.is_none() {
            return Ok(None);
        }
        if steps > 0 && cursor.is_same(&saved.0, effort)? {
            return Ok(Some(steps - saved.1));
        }
        if steps >= effort.limits().steps {
            return Err(Stop::Steps);
        }
        if steps >= 2 * saved.1 {
            saved = (cursor.clone(), steps);
        }
        cursor.step(effort)?;
        steps += 1;
        effort.reached(steps);
    };
    let ending = match period() {
        Ok(None) => Ending::Normal,
        // Without the effort to find the first repetition, the one that was met will do.
        Ok(Some(period)) => match first_repetition(rules, word, period, effort) {
            Ok(run) => return run,
            Err(_) => Ending::Repeats(steps - period),
        },
        Err(stop) => Ending::Stopped(stop),
    };
    Run { steps, ending, last: cursor.word() }
}

fn first_repetition(rules: &Rules, word: &[Letter], period: u64, effort: &Effort) -> Result<Run, Stop> {
    let mut behind = Cursor::new(rules, word);
    behind.redex(effort)?;
    let (mut ahead, mut first) = (behind.clone(), 0);
    (0..period).try_for_each(|_| ahead.advance(effort))?;
    while !ahead.is_same(&behind, effort)? {
        ahead.advance(effort)?;
        behind.advance(effort)?;
        first += 1;
    }
    Ok(Run { steps: first + period, ending: Ending::Repeats(first), last: ahead.word() })
}

pub fn normal_form(rules: &Rules, word: &[Letter], effort: &Effort) -> Result<Word, Stop> {
    effort.charge(16)?;
    let mut cursor = Cursor::new(rules, word);
    while cursor.step(effort)?.is_some() {}
    Ok(cursor.before)
}

/// The way to a normal form.
pub fn normalising(rules: &Rules, word: &[Letter], effort: &Effort) -> Result<Path, Stop> {
    let (mut cursor, mut steps) = (Cursor::new(rules, word), Vec::new());
    while let Some(step) = cursor.step(effort)? {
        effort.keep(0)?;
        steps.push(step);
    }
    Ok(Path { start: word.into(), steps, end: cursor.before })
}
