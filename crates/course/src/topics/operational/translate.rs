//! `translate`: FUN without `let`, and the two traces in lockstep.

use std::ops::ControlFlow::{Break, Continue};

use super::phrases;
use crate::cell::systems::Stack;
use crate::cell::{Request, stopped};
use crate::figures::trace::Tracer;
use crate::figures::wording::brief;
use crate::languages::Semantics;
use crate::languages::catalogue::TRANSLATION;
use crate::languages::terms::source_text;
use crate::runs::execution::{Execution, Keep, outcome_of};
use crate::runs::facts::LONGEST_RESULT;
use engine::run::{Ending, Window};
use engine::{Budget, Limits, Stop, System, Term};
use report::{Block, Diagnostic, Line, Outcome, Report, Row, Table};

const ROWS: usize = 41;

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let (system, equations) =
        (request.system(Semantics::SmallStep)?, request.context.systems.load(&Stack::of(TRANSLATION))?);
    let given = request.given(&system)?;
    let built = match phrases::up_to_last(request, &system, &given)? {
        Continue(last) => last.built,
        Break(report) => return Ok(report),
    };
    let budget = request.budget;
    let both = request.start(&system, &built.term, &given).and_then(|(program, state)| {
        let translation = Execution::new(&equations, &program, &state, budget, Keep::default());
        match (translation.ending(), translation.observed(&equations, budget)?.term) {
            (_, Some(translated)) => Ok(([program, translated], state)),
            (Ending::Stopped(stop), _) => Err(stop),
            _ => Err(Stop::Term),
        }
    });
    let (programs, state) = match both {
        Ok(both) => both,
        Err(stop) => return Ok(stopped(stop, &budget.limits)),
    };
    let mut report = Report::new(Outcome::Value, brief(&system, &programs[1]));
    report.facts.result = source_text(request.language, &system, &programs[1], LONGEST_RESULT);
    // The traces only illustrate the translation, so each goes no further than is shown.
    let steps = budget.limits.steps.min(ROWS as u64 - 1);
    let short = budget.with_limits(Limits { steps, ..budget.limits });
    let [(left, left_end), (right, right_end)] =
        programs.map(|program| rows(&system, &short, &program, &state));
    let row = |(left, right): (Row, Row)| {
        vec![
            Line::words(left.number.to_string()),
            left.configuration,
            left.rule,
            right.configuration,
            right.rule,
        ]
    };
    let header =
        vec![Line::default(), tr_line!("with let"), Line::default(), tr_line!("translated"), Line::default()];
    report.blocks.push(Block::Table(Table { header, rows: left.into_iter().zip(right).map(row).collect() }));
    let [left, right] = [left_end, right_end].map(|ending| outcome_of(ending).name());
    report.blocks.push(Block::Caption(match (left_end, right_end) {
        (Ending::Stopped(_), _) | (_, Ending::Stopped(_)) => {
            tr_line!("The traces go on; `small-step` shows all of either.")
        }
        _ if left_end == right_end => tr_line!("Both have the outcome `{left}`."),
        _ => tr_line!("The outcomes are `{left}` and `{right}`."),
    }));
    Ok(report)
}

fn rows(system: &System, budget: &Budget, program: &Term, state: &Term) -> (Vec<Row>, Ending) {
    let keep = Keep { window: Window { from: 0, first: ROWS, last: 0 }, ..Keep::default() };
    match Execution::new(system, program, state, budget, keep) {
        Execution::Reduced(goal, trace) => {
            (Tracer::new(system, budget, goal.relation, [].iter()).rows(&trace.kept, None), trace.ending)
        }
        other => (Vec::new(), other.ending()),
    }
}
