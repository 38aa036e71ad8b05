//! Exercises and their answers. They outlast errors and `%reset`, so that no other cell costs a grade.

use std::rc::Rc;

use rpds::{RedBlackTreeMap, Vector};

use super::header::Header;
use super::library::CustomRules;
use super::memory::Memory;
use super::spelling::folded;
use crate::languages::Language;
use engine::Name;

#[derive(Default)]
pub struct Classwork {
    pub exercises: RedBlackTreeMap<String, Rc<Exercise>>,
    /// The text of the latest `%%answer` to each.
    answers: RedBlackTreeMap<String, Rc<str>>,
    /// How many answers have been stored.
    pub handed_in: u64,
    pub ledger: Ledger,
}

/// What a session holds for the sake of a grading cell.
#[derive(Default)]
pub struct Desk {
    /// What the cell's earlier parts have defined.
    pub defined: Memory,
    /// While one of its parts runs: the memory of the other cells.
    pub others: Option<Memory>,
    /// What has not been lent yet.
    pub lendable: Ledger,
    pub has_borrowed: bool,
}

/// A question, with the rules and definitions that there were when it was set.
pub struct Exercise {
    pub header: Header,
    pub body: String,
    pub memory: Memory,
    pub ledger: Ledger,
}

/// All the rules and programs that cells have named, for a grading cell that does not include its own.
#[derive(Clone, Default)]
pub struct Ledger {
    pub rules: Vector<Entry<Rc<CustomRules>>>,
    pub programs: RedBlackTreeMap<Name, Entry<Rc<Program>>>,
}

#[derive(Clone)]
pub struct Entry<T> {
    pub first: T,
    /// Whether a later cell gave the name another meaning.
    pub is_disputed: bool,
}

/// A `define` cell, as it was written.
pub struct Program {
    pub header: Header,
    pub body: String,
    /// Whether a variable could stand where it does.
    pub is_expression: bool,
}

impl Classwork {
    pub fn hand_in(&mut self, exercise: &str, text: &str) {
        self.answers.insert_mut(folded(exercise), text.into());
        self.handed_in += 1;
    }

    pub fn answer(&self, exercise: &str) -> Option<Rc<str>> {
        self.answers.get(&folded(exercise)).cloned()
    }

    /// The ledger as it was when an exercise was last set.
    pub fn ledger_for(&self, exercise: &str) -> Ledger {
        self.exercises.get(&folded(exercise)).map_or(&self.ledger, |exercise| &exercise.ledger).clone()
    }
}

impl Ledger {
    pub fn record_rules(&mut self, rules: Rc<CustomRules>) {
        let is_same_place =
            |entry: &Entry<Rc<CustomRules>>| (entry.first.name, entry.first.home) == (rules.name, rules.home);
        match self.rules.iter().position(is_same_place).and_then(|index| self.rules.get_mut(index)) {
            Some(entry) => {
                entry.is_disputed |= entry.first.files != rules.files || entry.first.needs != rules.needs
            }
            None => self.rules.push_back_mut(Entry { first: rules, is_disputed: false }),
        }
    }

    pub fn record_program(&mut self, name: Name, program: Program) {
        // These languages have variables wherever a name can stand, so a grade never lacks one.
        if program.header.language.is_some_and(|language| [Language::Lea, Language::Fun].contains(&language))
        {
            return;
        }
        match self.programs.get_mut(&name) {
            Some(entry) => entry.is_disputed |= entry.first.body.trim() != program.body.trim(),
            None => self.programs.insert_mut(name, Entry { first: Rc::new(program), is_disputed: false }),
        }
    }
}
