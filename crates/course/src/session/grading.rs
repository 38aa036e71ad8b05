//! A grading cell runs in a memory of its own, which receives nothing but the answer's text.
//!
//! A cell that cannot run that way is lent what it lacks, if only one meaning was ever given to it.

use super::classwork::Ledger;
use super::memory::Memory;
use super::parts::{Grading, Part};
use super::request::Request;
use super::{Session, views};
use crate::languages::catalogue::VARIANTS;
use engine::term::budget::Watcher;
use engine::{Budget, Name};
use report::{Diagnostic, Outcome, Report};

/// What a session holds for the sake of a grading cell.
#[derive(Default)]
pub struct Desk {
    /// What the cell's earlier parts have defined.
    own: Memory,
    /// While one of its parts runs: the memory of the other cells.
    pub others: Option<Memory>,
    /// What has not been lent yet.
    lendable: Ledger,
    has_borrowed: bool,
}

impl Session {
    pub(super) fn run_apart(&mut self, part: &Part, grading: &Grading, watcher: &dyn Watcher) -> Report {
        if grading.is_first {
            self.desk = Desk::default();
        }
        self.desk.lendable = self.classwork.ledger_for(&grading.exercise);
        self.desk.others = Some(std::mem::replace(&mut self.memory, self.desk.own.clone()));
        let handed_in = self.classwork.handed_in;
        let mut report = self.run_here(part, watcher);
        let own = std::mem::replace(&mut self.memory, self.desk.others.take().unwrap_or_default());
        // A file that holds an answer is the student's, and nothing else of it counts.
        if self.classwork.handed_in == handed_in {
            self.desk.own = own;
        } else {
            self.memory.adopt(&own);
        }
        if grading.is_last || report.error.is_some() {
            self.memory.adopt(&self.desk.own);
        }
        if grading.is_last && self.desk.has_borrowed && report.outcome != Outcome::Error {
            report.note(tr!("This grade uses rules or programs that another cell defines. `%include` them in this cell, and it will depend on no other."));
        }
        report
    }

    /// Runs a part of a grading cell, and again with each loan that may mend its error.
    pub(super) fn borrowing(
        &mut self,
        text: &str,
        watcher: &dyn Watcher,
        mut attempt: impl FnMut(&mut Self) -> Result<Report, Diagnostic>,
    ) -> Result<Report, Diagnostic> {
        // Alone, a command's name would be read as a variable.
        let alone = text.trim_end().lines().last().unwrap_or_default().trim();
        let entry = self.desk.lendable.programs.get(&Name::new(alone));
        if entry.is_some_and(|entry| !entry.first.is_expression) {
            self.borrow_program(alone, watcher);
        }
        loop {
            let before = self.memory.clone();
            let fault = match attempt(self) {
                Ok(report) => return Ok(report),
                Err(fault) => fault,
            };
            self.memory = before;
            let blamed = text.get(fault.span.clone()).unwrap_or_default();
            if !self.borrow_rules() && !self.borrow_program(blamed, watcher) {
                return Err(self.with_dispute(fault, text));
            }
        }
    }

    /// Rules change nothing until a header names them, so all are lent at once.
    fn borrow_rules(&mut self) -> bool {
        let lendable = self.desk.lendable.rules.iter().filter(|entry| !entry.is_disputed);
        let mut has_borrowed = false;
        for rules in lendable.map(|entry| &entry.first) {
            let hides_variant = VARIANTS.iter().any(|variant| variant.name == rules.name);
            if !hides_variant && self.memory.library.get(rules.name, rules.home).is_none() {
                self.memory.library.define(rules.clone());
                has_borrowed = true;
            }
        }
        self.desk.has_borrowed |= has_borrowed;
        has_borrowed
    }

    /// Runs a `define` cell again, so that no value which another cell has named is written into it.
    fn borrow_program(&mut self, name: &str, watcher: &dyn Watcher) -> bool {
        let name = Name::new(name);
        let entry = self.desk.lendable.programs.get(&name).filter(|entry| !entry.is_disputed);
        let Some(program) = entry.map(|entry| entry.first.clone()) else { return false };
        if program
            .header
            .language
            .is_some_and(|language| self.memory.definitions(language).contains_key(&name))
        {
            return false;
        }
        self.desk.lendable.programs.remove_mut(&name);
        let budget = Budget::new(program.header.limits, watcher);
        let defined = self.borrowing(&program.body, watcher, |session| {
            views::run(&mut Request::new(session, program.header.clone(), &program.body, &budget)?)
        });
        let is_defined = defined.is_ok_and(|report| report.outcome == Outcome::Done);
        self.desk.has_borrowed |= is_defined;
        is_defined
    }

    /// Says why a name that other cells know is not lent.
    fn with_dispute(&self, fault: Diagnostic, text: &str) -> Diagnostic {
        let Ledger { rules, programs } = &self.desk.lendable;
        let rules = rules.iter().filter(|entry| entry.is_disputed).map(|entry| entry.first.name);
        let programs = programs.iter().filter(|(_, entry)| entry.is_disputed).map(|(name, _)| name.text());
        let is_blamed = |name: &&str| {
            text.get(fault.span.clone()) == Some(name) || fault.message.contains(&format!("`{name}`"))
        };
        match rules.chain(programs).find(is_blamed) {
            Some(name) => Diagnostic::new(
                fault.span,
                tr!("Other cells have defined `{name}` in more than one way, so a grade cannot rely on it."),
                tr!("Define it in this cell, or `%include` a file that does."),
            ),
            None => fault,
        }
    }
}
