//! `graph`: every configuration that small steps reach.

use std::ops::ControlFlow::{Break, Continue};

use super::{hints, phrases};
use crate::cell::{Request, stopped};
use crate::figures::graph::{DRAWN, figure};
use crate::figures::wording::{self, brief};
use crate::languages::Semantics;
use crate::runs::facts::Scribe;
use engine::Method;
use engine::run::{Goal, explain, explore, is_final, observe_end};
use report::{Diagnostic, Font, Line, Outcome, Report};

const MOST_ENDINGS_SHOWN: usize = 4;

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let system = request.system(Semantics::SmallStep)?;
    let given = request.given(&system)?;
    let built = match phrases::up_to_last(request, &system, &given)? {
        Continue(last) => last.built,
        Break(report) => return Ok(report),
    };
    request.check_covered(&system, &built)?;
    let budget = request.budget;
    let goal = match request.goal(&system, &built.term, &given) {
        Ok(Some((Method::Reduce, goal))) => goal,
        Ok(_) => {
            return Err(Diagnostic::new(
                built.span,
                tr!("In this style an expression takes no steps, so it has no graph."),
                tr!("Add `--style mimram`."),
            ));
        }
        Err(stop) => return Ok(stopped(stop, &budget.limits)),
    };
    let exploration = explore(&system, goal.relation, &goal.inputs[0], budget, DRAWN);
    let budget = &budget.renewed();
    let ends: Vec<_> = exploration
        .configurations
        .iter()
        .zip(&exploration.steps)
        .filter(|(_, steps)| steps.is_empty())
        .map(|(end, _)| end)
        .collect();
    let endings: Vec<_> = ends.iter().map_while(|end| observe_end(&system, budget, end).ok()).collect();
    // The first line shows the endings that its outcome speaks of.
    let are_final: Vec<_> = ends.iter().map(|end| is_final(&system, budget, end)).collect();
    let has_value = are_final.contains(&true);
    let headed = are_final.iter().zip(&endings).filter(|(is_final, _)| !has_value || **is_final);
    let headed: Vec<_> = headed.map(|(_, ending)| ending).collect();
    let shown = headed
        .iter()
        .take(MOST_ENDINGS_SHOWN)
        .filter_map(|ending| ending.term.as_ref().or(ending.state.as_ref()));
    let more = (headed.len() > MOST_ENDINGS_SHOWN).then(|| Line::of(Font::Sign, "…"));
    let answer = Line::joined(shown.map(|ending| brief(&system, ending)).chain(more), ",  ");

    let stuck = are_final.iter().filter(|is_final| !**is_final).count();
    let outcome = match exploration.stop {
        _ if has_value => Outcome::Value,
        // A run that ends well may lie beyond the limit.
        Some(_) => Outcome::Limit,
        None if stuck > 0 => Outcome::Stuck,
        None => Outcome::Diverges,
    };
    let mut report = Report::new(outcome, answer);
    let count = exploration.configurations.len() as u64;
    (report.size, report.facts.count) =
        (Some(tr!("{n} configuration" | "{n} configurations", n = count)), Some(count));
    report.notes.extend(
        exploration.stop.map(|stop| Line::prose(&wording::limit(stop, &budget.limits, wording::Unit::Steps))),
    );
    Scribe { system: &system, language: request.language, budget }.results(&endings, &mut report.facts);
    let (blocks, notes) = figure(&system, budget, &exploration);
    report.blocks = blocks;
    report.notes.extend(notes);
    match stuck {
        0 if ends.is_empty() && exploration.stop.is_none() => report.note(tr!("No run ends.")),
        0 => {}
        n => report.note(tr!("{n} ending is stuck." | "{n} endings are stuck.")),
    }
    if outcome == Outcome::Stuck {
        let first = Goal { relation: goal.relation, inputs: [ends[0].clone()].into_iter().collect() };
        let stuck = explain(&system, &first, None, budget);
        report.notes.extend(wording::stuck(&system, &stuck));
        report.notes.extend(hints::on_stuck(request, &system, &built.term, &stuck));
    }
    Ok(report)
}
