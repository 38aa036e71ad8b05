//! `--check`, `--exercise`, `%%answer` and `--grade`.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{EXERCISE, GRADE};
use crate::cell::classwork::Exercise;
use crate::cell::examiner::{Examiner, Marked, Unmarked};
use crate::cell::memory::Memory;
use crate::cell::spelling::{folded, suggestion};
use crate::cell::{Request, stopped};
use crate::languages::Language;
use engine::{Budget, Name};
use report::{Block, CellError, Diagnostic, Line, Outcome, PlacedDiagnostic, Report, all_of, quoted};

const MOST_NAMES: usize = 8;

fn examiner(request: &Request) -> Examiner {
    request.view.examiner.expect("only a view with an examiner takes these options")
}

pub fn check(request: &mut Request) -> Result<Report, Diagnostic> {
    checked((examiner(request).mark)(request, request.body, false)?, request.budget)
}

fn checked(marked: Marked, budget: &Budget) -> Result<Report, Diagnostic> {
    match marked {
        Ok(report) => Ok(report),
        Err(Unmarked::Unreadable(error)) => Err(error),
        Err(Unmarked::Stopped(stop)) => Ok(stopped(stop, &budget.limits)),
    }
}

fn refused(sentence: String) -> Report {
    let mut report = Report::new(Outcome::Fails, Line::default());
    report.note(&sentence);
    Report { error: Some(CellError::WrongAnswer(sentence)), ..report }
}

/// The verdict on a stored answer. One that cannot be read is wrong, and none is accepted without a proof.
fn graded(marked: Marked, text: &str, budget: &Budget) -> Report {
    let mut report = checked(marked, budget).unwrap_or_else(|error| {
        let place = PlacedDiagnostic::new(&error, text, 0);
        let PlacedDiagnostic { line, message, hint, .. } = &place;
        let mut report = refused(tr!("Line {line} of the answer cannot be read. {message} {hint}"));
        report.facts.line = Some(*line);
        report.blocks.push(Block::Source(place.lines()[1..3].join("\n")));
        report
    });
    if report.outcome != Outcome::Holds {
        report.error.get_or_insert_with(|| CellError::WrongAnswer(tr!("The answer could not be confirmed.")));
    }
    report
}

pub fn set(request: &mut Request) -> Result<Report, Diagnostic> {
    let memory = Memory { last_trace: None, ..request.context.memory.clone() };
    let mut report = (examiner(request).ask)(request)?;
    let mut header = request.header.unplaced();
    let name = header.remove(&EXERCISE).expect("this option has taken over").text;
    let classwork = &mut request.context.classwork;
    let exercise = Exercise { header, body: request.body.into(), memory, ledger: classwork.ledger.clone() };
    classwork.exercises.insert_mut(folded(&name), Rc::new(exercise));
    if report.outcome == Outcome::Done {
        report.answer = Line::words(tr!("exercise {name}"));
        report.note(tr!("Answer in a cell that begins with `%%answer {name}`."));
    }
    Ok(report)
}

pub fn grade(request: &mut Request) -> Result<Report, Diagnostic> {
    let name = request.header.text(&GRADE).expect("this option has taken over").text.clone();
    let Some(others) = request.context.desk.others.clone() else {
        let hint = tr!("Write it in the header of the grading cell itself.");
        return Err(Diagnostic::new(0..0, tr!("`--grade` cannot come from the default header."), hint));
    };
    let Some(text) = request.context.classwork.answer(&name) else {
        (examiner(request).ask)(request)?;
        return Ok(refused(tr!("There is no answer: no cell `%%answer {name}` has run.")));
    };
    let before = request.context.memory.clone();
    let mut report = graded((examiner(request).mark)(request, &text, true)?, &text, request.budget);
    // Whatever the verdict, the question may not be the one that its teacher meant.
    let (known, has_failed) = (before.definitions(request.language), report.outcome == Outcome::Fails);
    let names = names_used(&others, request.language, &[request.body, if has_failed { &text } else { "" }]);
    let mut left_out: Vec<_> = quoted(names.into_iter().filter(|name| !known.contains_key(name))).collect();
    let style = others.default.as_ref().and_then(|default| default.style);
    if has_failed && request.language == Language::Imp && request.header.style.is_none() && style.is_some() {
        left_out.push(tr!("the default style"));
    }
    if !left_out.is_empty() {
        let names = all_of(left_out);
        report.note(tr!("A grade leaves out what other cells define: here, {names}. If the question needs that, `%include` it in this cell."));
    }
    request.context.memory = before;
    Ok(report)
}

/// The first few names that a memory defines and that these texts hold.
fn names_used(memory: &Memory, language: Language, texts: &[&str]) -> Vec<Name> {
    let is_gap = |sign: char| !sign.is_alphanumeric() && !"_'".contains(sign);
    let words: FxHashSet<_> = texts.iter().flat_map(|text| text.split(is_gap)).collect();
    let definitions = memory.definitions(language);
    definitions.keys().filter(|name| words.contains(name.text())).take(MOST_NAMES).copied().collect()
}

/// `%%answer`.
pub fn answer(request: &mut Request) -> Result<Report, Diagnostic> {
    let [name] = &request.header.words.clone()[..] else {
        let span = request.header.words.get(1).map_or(0.."%%answer".len(), |word| word.span.clone());
        let hint = tr!("Write it as `%%answer q1`, with the answer below.");
        return Err(Diagnostic::new(span, tr!("`%%answer` takes the name of one exercise."), hint));
    };
    let classwork = &mut request.context.classwork;
    classwork.hand_in(&name.text, request.body);
    let Some(exercise) = classwork.exercises.get(&folded(&name.text)).cloned() else {
        let known: Vec<_> = classwork.exercises.keys().take(20).collect();
        let hint = if known.is_empty() {
            tr!("Run the cell with `--exercise {name}` first.", name = name.text)
        } else {
            suggestion(&name.text, &known)
        };
        return Err(name.error(tr!("No exercise `{name}` has been set.", name = name.text), hint));
    };
    // The question means what it meant when it was set.
    let now = std::mem::replace(&mut request.context.memory, exercise.memory.clone());
    let report = answer_to(&exercise, request);
    request.context.memory = now;
    report.map_err(|error| Diagnostic { span: name.span.clone(), ..error })
}

fn answer_to(exercise: &Exercise, request: &mut Request) -> Result<Report, Diagnostic> {
    let (text, budget) = (request.body, request.budget.with_limits(exercise.header.limits));
    let mut question = request.nested(exercise.header.clone(), &exercise.body, &budget)?;
    let marked = (examiner(&question).mark)(&mut question, text, true)?;
    let mut report = Report { heading: question.rules_heading(), ..graded(marked, text, &budget) };
    let [asked, answered] =
        [&exercise.body, text].map(|text| names_used(&exercise.memory, question.language, &[text]));
    if let Some(name) = answered.iter().find(|name| !asked.contains(name) && report.error.is_none()) {
        report.note(tr!("If `{name}` is a definition of your own, a grade will not know it: write `{name} = …` in this cell."));
    }
    Ok(report)
}
