//! A grading cell runs in a memory of its own, which receives nothing but the answer's text.
//!
//! A cell that cannot run that way is lent what it lacks, if only one meaning was ever given to it.

use super::parts::Grading;
use crate::cell::classwork::{Desk, Ledger};
use crate::cell::{Context, Monitor, Request};
use crate::languages::catalogue::VARIANTS;
use engine::{Budget, Name};
use report::{Cause, Diagnostic, Outcome, Report};

pub fn apart(context: &mut Context, grading: &Grading, run: impl FnOnce(&mut Context) -> Report) -> Report {
    if grading.is_first {
        context.desk = Desk::default();
    }
    context.desk.lendable = context.classwork.ledger_for(&grading.exercise);
    context.desk.others = Some(std::mem::replace(&mut context.memory, context.desk.defined.clone()));
    let handed_in = context.classwork.handed_in;
    let mut report = run(context);
    let others = context.desk.others.take().expect("only this function takes it");
    let defined = std::mem::replace(&mut context.memory, others);
    // A file that holds an answer is the student's, and nothing else of it counts.
    if context.classwork.handed_in == handed_in {
        context.desk.defined = defined;
    } else {
        context.memory.adopt(&defined);
    }
    if grading.is_last || report.error.is_some() {
        context.memory.adopt(&context.desk.defined);
    }
    if grading.is_last && context.desk.has_borrowed && report.outcome != Outcome::Error {
        report.note(tr!("This grade uses rules or programs that another cell defines. `%include` them in this cell, and it will depend on no other."));
    }
    report
}

/// Runs a part of a grading cell, and again with each loan that may mend its error.
pub fn borrowing(
    context: &mut Context,
    text: &str,
    monitor: &Monitor,
    mut attempt: impl FnMut(&mut Context) -> Result<Report, Diagnostic>,
) -> Result<Report, Diagnostic> {
    // Alone, a command's name would be read as a variable.
    let alone = text.trim_end().lines().last().unwrap_or_default().trim();
    let entry = context.desk.lendable.programs.get(&Name::new(alone));
    if entry.is_some_and(|entry| !entry.first.is_expression) {
        borrow_program(context, alone, monitor);
    }
    loop {
        let before = context.memory.clone();
        let error = match attempt(context) {
            Ok(report) => return Ok(report),
            Err(error) => error,
        };
        context.memory = before;
        let blamed = text.get(error.span.clone()).unwrap_or_default();
        if !borrow_rules(context) && !borrow_program(context, blamed, monitor) {
            return Err(with_dispute(context, error, text));
        }
    }
}

/// Rules change nothing until a header names them, so all are lent at once.
fn borrow_rules(context: &mut Context) -> bool {
    let lendable = context.desk.lendable.rules.iter().filter(|entry| !entry.is_disputed);
    let mut has_borrowed = false;
    for rules in lendable.map(|entry| &entry.first) {
        let hides_variant = VARIANTS.iter().any(|variant| variant.name == rules.name);
        if !hides_variant && context.memory.library.get(rules.name, rules.home).is_none() {
            context.memory.library.define(rules.clone());
            has_borrowed = true;
        }
    }
    context.desk.has_borrowed |= has_borrowed;
    has_borrowed
}

/// Runs a `define` cell again, so that no value which another cell has named is written into it.
fn borrow_program(context: &mut Context, name: &str, monitor: &Monitor) -> bool {
    let name = Name::new(name);
    let entry = context.desk.lendable.programs.get(&name).filter(|entry| !entry.is_disputed);
    let Some(program) = entry.map(|entry| entry.first.clone()) else { return false };
    if program
        .header
        .language
        .is_some_and(|language| context.memory.definitions(language).contains_key(&name))
    {
        return false;
    }
    context.desk.lendable.programs.remove_mut(&name);
    let budget = Budget::new(program.header.limits, monitor);
    let defined = borrowing(context, &program.body, monitor, |context| {
        let mut request =
            Request::new(context, monitor.host, program.header.clone(), &program.body, &budget)?;
        request.header.check_options(request.view, request.context)?;
        (request.view.run)(&mut request)
    });
    let is_defined = defined.is_ok_and(|report| report.outcome == Outcome::Done);
    context.desk.has_borrowed |= is_defined;
    is_defined
}

/// Says why a name that other cells know is not lent.
fn with_dispute(context: &Context, error: Diagnostic, text: &str) -> Diagnostic {
    let Ledger { rules, programs } = &context.desk.lendable;
    let rules = rules.iter().filter(|entry| entry.is_disputed).map(|entry| entry.first.name);
    let programs = programs.iter().filter(|(_, entry)| entry.is_disputed).map(|(name, _)| name.text());
    let is_blamed = |name: &&str| {
        text.get(error.span.clone()) == Some(name)
            || matches!(error.cause, Cause::Undefined(missing) if missing == *name)
    };
    match rules.chain(programs).find(is_blamed) {
        Some(name) => Diagnostic::new(
            error.span,
            tr!("Other cells have defined `{name}` in more than one way, so a grade cannot rely on it."),
            tr!("Define it in this cell, or `%include` a file that does."),
        ),
        None => error,
    }
}
