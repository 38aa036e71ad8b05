//! Asks and marks for any view that runs a rules file. The view only says what its question is.

use std::rc::Rc;

use super::check::{self, Question};
use super::marking::Marking;
use crate::cell::Request;
use crate::cell::examiner::Marked;
use crate::figures::trace::arrow;
use crate::runs::query::{self, Verdict};
use engine::print::Printer;
use engine::{Budget, Limits, Method, SortId, System, Term};
use report::{Block, Diagnostic, Font, Inference, Line, Outcome, Report, Standing};

/// Reads the question in a request's body.
type ReadQuestion = fn(&mut Request, &Rc<System>) -> Result<Question, Diagnostic>;

const GOAL_ROOM: usize = 2_000;
/// Ample for a derivation that is to be written by hand.
const TRIAL_STEPS: u64 = 5_000;

/// Shows a question's goal, and how to answer it.
pub fn ask(request: &mut Request, read: ReadQuestion) -> Result<Report, Diagnostic> {
    let system = request.named_system()?;
    let line = |term: &Term, sort| Printer::styled(&system).within(GOAL_ROOM).line(term, sort);
    let mut report = Report::new(Outcome::Done, Line::default());
    let goal = match read(request, &system)? {
        Question::Derive(goal) => {
            report
                .note(tr!("Write the derivation: its conclusion first, and each premise indented under it."));
            report.notes.extend(unanswerable(&system, request.budget, &goal));
            let root = Inference {
                conclusion: line(&goal, SortId::ANY),
                standing: Standing::Hole,
                ..Inference::default()
            };
            report.blocks.push(Block::Tree(None, root));
            goal
        }
        Question::Reduce(relation, first) => {
            report
                .note(tr!("Write the trace to its end: this configuration, then each step after an arrow."));
            let parts = [line(&first, system.definition.holes(relation)[0]), arrow(&system, relation)];
            report.blocks.push(Block::Text(Line::joined(parts, "  ").then(Font::Sign, "  ?")));
            first
        }
    };
    report.facts.result = Printer::ascii(&system).within(GOAL_ROOM).at_any_depth().whole(&goal);
    report.blocks.extend(report.facts.result.clone().map(Block::Source));
    Ok(report)
}

/// What to say of a goal for which a short search finds no derivation.
fn unanswerable(system: &System, budget: &Budget, goal: &Term) -> Option<Line> {
    let unknowns = goal.subterms().filter_map(|part| match part {
        Term::Unknown(index) => Some(index + 1),
        _ => None,
    });
    let goal = query::sorted(system, goal.clone(), unknowns.max().unwrap_or(0));
    let short = budget.with_limits(Limits { steps: TRIAL_STEPS, ..budget.limits });
    match query::inductive(system, &short, &goal, false, 1) {
        Ok(Verdict::Proved(_)) => None,
        Ok(Verdict::Refuted(_)) => Some(tr_line!("This goal has no derivation, so no answer can be right.")),
        _ => Some(tr_line!(
            "A short search found no derivation of this goal, so the question may have no answer."
        )),
    }
}

/// Marks a text, as an answer to the request's question if there is one to read.
pub fn mark(request: &mut Request, text: &str, read: Option<ReadQuestion>) -> Result<Marked, Diagnostic> {
    let system = request.named_system()?;
    let question = read.map(|read| read(request, &system)).transpose()?;
    let (given, notation) = (request.given(&system)?, request.notation(&system)?);
    let first = |program: &Term| {
        let (method, goal) = request.goal(&system, program, &given).ok()??;
        goal.inputs.first().cloned().filter(|_| method == Method::Reduce && request.view.has_program())
    };
    Ok(check::check(&notation, text, question.as_ref(), &first).map(Marking::report))
}
