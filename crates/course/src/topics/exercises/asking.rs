//! `--check`, `--exercise`, `%%answer` and `--grade`.

use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{phrases, stopped};
use crate::analysis::answer::{self, Failure, Marking, Question};
use crate::analysis::relations::query::{self, Verdict};
use crate::figures::trace::arrow;
use crate::languages::{Language, Semantics};
use crate::session::cells::Task;
use crate::session::classwork::Exercise;
use crate::session::memory::Memory;
use crate::session::request::Request;
use crate::session::spelling::{folded, suggestion};
use engine::print::Printer;
use engine::run::start;
use engine::{Budget, Limits, Method, Name, SortId, System, Term};
use report::{
    Block, CellError, Diagnostic, Font, Inference, Line, Outcome, PlacedDiagnostic, Report, Standing, all_of,
};

/// How a view asks a question, and marks an answer.
#[derive(Clone, Copy)]
pub struct Examiner {
    /// Shows the goal of the request's body, and nothing of the answer.
    pub ask: fn(&mut Request) -> Result<Report, Diagnostic>,
    /// Marks a text. With `true`, it must answer the question in the request's body.
    pub mark: fn(&mut Request, &str, bool) -> Result<Marked, Diagnostic>,
}

/// A fault here is in the answer's text. One in the question's is the error of `Examiner::mark`.
pub type Marked = Result<Marking, Failure>;

/// For the views that run a rules file.
pub const BY_RULES: Examiner = Examiner { ask, mark };

const GOAL_ROOM: usize = 2_000;
const MOST_NAMES: usize = 8;
/// Ample for a derivation that is to be written by hand.
const TRIAL_STEPS: u64 = 5_000;

/// Runs a request that has one of these options.
pub fn run(request: &mut Request, examiner: Examiner) -> Option<Result<Report, Diagnostic>> {
    if request.header.has("check") {
        let marked = (examiner.mark)(request, request.body, false);
        return Some(marked.and_then(|marked| checked(marked, request.budget)));
    }
    if let Some(name) = request.header.value("exercise").cloned() {
        return Some(set(request, examiner, &name.text));
    }
    let name = request.header.value("grade")?.text.clone();
    Some(grade(request, examiner, &name).map(|report| Report { is_grade: true, ..report }))
}

fn checked(marked: Marked, budget: &Budget) -> Result<Report, Diagnostic> {
    match marked {
        Ok(marking) => Ok(marking.report()),
        Err(Failure::Unreadable(fault)) => Err(fault),
        Err(Failure::Stopped(stop)) => Ok(stopped(stop, &budget.limits)),
    }
}

fn refused(sentence: String) -> Report {
    let mut report = Report {
        error: Some(CellError::WrongAnswer(sentence.clone())),
        ..Report::new(Outcome::Fails, Line::default())
    };
    report.note(sentence);
    report
}

/// The verdict on a stored answer. One that cannot be read is wrong, and none is accepted without a proof.
fn graded(marked: Marked, text: &str, budget: &Budget) -> Report {
    let mut report = checked(marked, budget).unwrap_or_else(|fault| {
        let place = PlacedDiagnostic::new(&fault, text, 0);
        let mut report = refused(format!(
            "Line {} of the answer cannot be read. {} {}",
            place.line, place.message, place.hint
        ));
        report.facts.line = Some(place.line);
        report.blocks.push(Block::Source(place.lines()[1..3].join("\n")));
        report
    });
    if report.outcome != Outcome::Holds {
        report.error.get_or_insert_with(|| CellError::WrongAnswer(tr!("The answer could not be confirmed.")));
    }
    report
}

fn set(request: &mut Request, examiner: Examiner, name: &str) -> Result<Report, Diagnostic> {
    let memory = Memory { last_trace: None, ..request.session.memory.clone() };
    let mut report = (examiner.ask)(request)?;
    let mut header = request.header.unplaced();
    header.options.retain(|(option, _)| *option != "exercise");
    let classwork = &mut request.session.classwork;
    let exercise =
        Exercise { header, body: request.body.into(), memory, ledger: classwork.ledger.clone(), examiner };
    classwork.exercises.insert_mut(folded(name), Rc::new(exercise));
    if report.outcome == Outcome::Done {
        report.answer = Line::words(format!("exercise {name}"));
        report.note(tr!("Answer in a cell that begins with `%%answer {name}`."));
    }
    Ok(report)
}

fn grade(request: &mut Request, examiner: Examiner, name: &str) -> Result<Report, Diagnostic> {
    let Some(others) = request.session.desk.others.clone() else {
        let hint = tr!("Write it in the header of the grading cell itself.");
        return Err(Diagnostic::new(0..0, tr!("`--grade` cannot come from the default header."), hint));
    };
    let Some(text) = request.session.classwork.answer(name) else {
        (examiner.ask)(request)?;
        return Ok(refused(tr!("There is no answer: no cell `%%answer {name}` has run.")));
    };
    let own = request.session.memory.clone();
    let marked = (examiner.mark)(request, &text, true)?;
    let mut report = graded(marked, &text, request.budget);
    // Whatever the verdict, the question may not be the one that its teacher meant.
    let (known, has_failed) = (own.definitions(request.language), report.outcome == Outcome::Fails);
    let names = names_used(&others, request.language, &[request.body, if has_failed { &text } else { "" }]);
    let mut left_out: Vec<_> =
        names.into_iter().filter(|name| !known.contains_key(name)).map(|name| format!("`{name}`")).collect();
    let style = others.default.as_ref().and_then(|default| default.style);
    if has_failed && request.language == Language::Imp && request.header.style.is_none() && style.is_some() {
        left_out.push("the default style".into());
    }
    if !left_out.is_empty() {
        report.note(tr!("A grade leaves out what other cells define: here, {left_out}. If the question needs that, `%include` it in this cell.", left_out = all_of(&left_out)));
    }
    request.session.memory = own;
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
pub fn answer(task: &mut Task) -> Result<Report, Diagnostic> {
    let [name] = &task.header.words[..] else {
        let span = task.header.words.get(1).map_or(0..8, |word| word.span.clone());
        return Err(Diagnostic::new(
            span,
            tr!("`%%answer` takes the name of one exercise."),
            tr!("Write it as `%%answer q1`, with the answer below."),
        ));
    };
    task.session.classwork.hand_in(&name.text, task.body);
    let exercises = &task.session.classwork.exercises;
    let exercise = exercises.get(&folded(&name.text)).cloned().ok_or_else(|| {
        let known: Vec<_> = exercises.keys().take(20).map(String::as_str).collect();
        let hint = if known.is_empty() {
            tr!("Run the cell with `--exercise {name}` first.", name = name.text)
        } else {
            suggestion(&name.text, &known)
        };
        Diagnostic::new(name.span.clone(), tr!("No exercise `{name}` has been set.", name = name.text), hint)
    })?;
    // The question means what it meant when it was set.
    let now = std::mem::replace(&mut task.session.memory, exercise.memory.clone());
    let budget = task.budget.with_limits(exercise.header.limits);
    let report = Request::new(task.session, exercise.header.clone(), &exercise.body, &budget).and_then(
        |mut request| {
            let marked = (exercise.examiner.mark)(&mut request, task.body, true)?;
            let mut report = Report { heading: request.rules_heading(), ..graded(marked, task.body, &budget) };
            let [asked, answered] = [&exercise.body, task.body].map(|text| names_used(&exercise.memory, request.language, &[text]));
            if let Some(name) = answered.iter().find(|name| !asked.contains(name) && report.error.is_none()) {
                report.note(tr!("If `{name}` is a definition of your own, a grade will not know it: write `{name} = …` in this cell."));
            }
            Ok(report)
        },
    );
    task.session.memory = now;
    report.map_err(|fault| Diagnostic { span: name.span.clone(), ..fault })
}

fn system(request: &mut Request) -> Result<Rc<System>, Diagnostic> {
    request.system(request.view.semantics.unwrap_or(Semantics::BigStep))
}

fn question(request: &mut Request, system: &Rc<System>) -> Result<Question, Diagnostic> {
    if request.view.semantics == Some(Semantics::Type) {
        return super::typing::question(request, system).map(Question::Derive);
    }
    let given = request.given(system)?;
    let built = match phrases::up_to_last(request, system, &given)? {
        Continue(last) => last.built,
        Break(_) => {
            return Err(Diagnostic::new(
                0..0,
                tr!("This cell has no program to ask about."),
                tr!("End it with one, after definitions that have values."),
            ));
        }
    };
    request.check_covered(system, &built)?;
    let goal = request
        .start(system, &built.term, &given)
        .and_then(|(program, state)| start(system, request.budget, &program, &state));
    match goal {
        Ok(Some((Method::Reduce, goal))) => Ok(Question::Reduce(goal.relation, goal.inputs[0].clone())),
        Ok(Some((Method::Derive | Method::Search, goal))) => {
            Ok(Question::Derive(system.relation(goal.relation).judgement(&goal.inputs, None)))
        }
        Ok(_) => Err(Diagnostic::new(
            built.span,
            tr!("These rules give this program no derivation or trace to write."),
            tr!("For an expression, use `--style hirschkoff`."),
        )),
        Err(_) => Err(Diagnostic::new(
            built.span,
            tr!("This program is too large to ask about."),
            tr!("Write a smaller one."),
        )),
    }
}

/// What to say of a goal for which a short search finds no derivation.
fn unanswered(system: &System, budget: &Budget, goal: &Term) -> Option<&'static str> {
    let unknowns = goal.subterms().filter_map(|part| match part {
        Term::Unknown(index) => Some(index + 1),
        _ => None,
    });
    let goal = query::sorted(system, goal.clone(), unknowns.max().unwrap_or(0));
    let short = budget.with_limits(Limits { steps: TRIAL_STEPS, ..budget.limits });
    match query::inductive(system, &short, &goal, false, 1) {
        Ok(Verdict::Proved(_)) => None,
        Ok(Verdict::Refuted(_)) => Some("This goal has no derivation, so no answer can be right."),
        _ => Some("A short search found no derivation of this goal, so the question may have no answer."),
    }
}

fn ask(request: &mut Request) -> Result<Report, Diagnostic> {
    let system = system(request)?;
    let question = question(request, &system)?;
    Ok(posed(&system, request.budget, question))
}

/// Shows a question's goal, and how to answer it.
pub fn posed(system: &System, budget: &Budget, question: Question) -> Report {
    let line = |term: &Term, sort| Printer::styled(system).within(GOAL_ROOM).line(term, sort);
    let warning = match &question {
        Question::Derive(goal) => unanswered(system, budget, goal),
        Question::Reduce(..) => None,
    };
    let (words, goal, figure) = match question {
        Question::Derive(goal) => {
            let figure = Block::Tree(
                None,
                Inference {
                    conclusion: line(&goal, SortId::ANY),
                    standing: Standing::Hole,
                    ..Inference::default()
                },
            );
            ("Write the derivation: its conclusion first, and each premise indented under it.", goal, figure)
        }
        Question::Reduce(relation, first) => {
            let shown = line(&first, system.definition.holes(relation)[0])
                .then(Font::Sign, "  ")
                .and(arrow(system, relation))
                .then(Font::Sign, "  ?");
            (
                "Write the trace to its end: this configuration, then each step after an arrow.",
                first,
                Block::Text(shown),
            )
        }
    };
    let mut report = Report::new(Outcome::Done, Line::default());
    report.note(words);
    report.notes.extend(warning.map(Line::words));
    report.facts.result = Printer::ascii(system).within(GOAL_ROOM).at_any_depth().whole(&goal);
    report.blocks = [figure].into_iter().chain(report.facts.result.clone().map(Block::Source)).collect();
    report
}

fn mark(request: &mut Request, text: &str, is_asked: bool) -> Result<Marked, Diagnostic> {
    let system = system(request)?;
    let question = is_asked.then(|| question(request, &system)).transpose()?;
    let (given, notation) = (request.given(&system)?, request.notation(&system)?);
    let first = |program: &Term| {
        let (program, state) = request.start(&system, program, &given).ok()?;
        let (_, goal) = start(&system, request.budget, &program, &state)
            .ok()?
            .filter(|(method, _)| *method == Method::Reduce)?;
        goal.inputs.first().cloned()
    };
    Ok(answer::check(&notation, text, question.as_ref(), &first))
}
