//! `compare`: a program under every semantics that covers it.

use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

use super::phrases;
use crate::analysis::compare::{Verdict, agreement, verdict};
use crate::engine::System;
use crate::engine::run::Ending;
use crate::languages::Semantics;
use crate::languages::terms::{Built, source_text};
use crate::report::wording::{self, brief, counted};
use crate::report::{Block, Ink, Line, Outcome, Report, Table};
use crate::session::request::Request;
use crate::term::fault::Fault;
use crate::term::integer::{Arithmetic, compare};
use crate::term::{Map, Name, Term};

const MOST_STATES: usize = 1_000;
const MOST_ROWS: usize = 100;

type Systems = Vec<(Semantics, Rc<System>)>;

pub fn run(request: &mut Request) -> Result<Report, Fault> {
    let tried = Semantics::ALL.map(|semantics| request.system(semantics).map(|system| (semantics, system)));
    let mut systems: Systems = tried.iter().flatten().cloned().collect();
    let [big_step, others @ ..] = tried;
    let (_, first) = others.into_iter().fold(big_step, Result::or)?;
    let given = request.given(&first)?;
    let built = match phrases::up_to_last(request, &first, &given)? {
        Continue(last) => last.built,
        Break(report) => return Ok(report),
    };
    keep_covering(request, &mut systems, &built)?;
    let mut rows = Vec::new();
    for state in states(request, &first, given)? {
        let run = |(_, system): &(Semantics, Rc<System>)| match request.start(system, &built.term, &state) {
            Ok((program, state)) => verdict(system, &program, &state, request.budget),
            Err(stop) => Verdict {
                ending: Ending::Stopped(stop),
                result: None,
                shown: Line::words("limit"),
                size: None,
            },
        };
        let verdicts: Vec<_> = systems.iter().map(run).collect();
        rows.push((Term::from(state), agreement(&verdicts), verdicts));
    }
    Ok(report(request, &first, &systems, &rows))
}

fn keep_covering(request: &mut Request, systems: &mut Systems, built: &Built) -> Result<(), Fault> {
    if let Some((_, span)) = built
        .forms
        .iter()
        .find(|(form, _)| form.shape() == "_ or _" && systems.iter().any(|(_, system)| !system.covers(*form)))
    {
        return Err(Fault::new(
            span.clone(),
            "A program with a choice has several runs, so `compare` does not cover it.",
            "It runs under `big-step`, `small-step` or `graph`.",
        ));
    }
    let mut refusal = None;
    systems.retain(|(_, system)| {
        request.check_covered(system, built).map_err(|fault| refusal = Some(fault)).is_ok()
    });
    refusal.filter(|_| systems.is_empty()).map_or(Ok(()), Err)
}

/// Every initial state that the header's ranges give.
fn states(request: &Request, system: &System, given: Map) -> Result<Vec<Map>, Fault> {
    let mut states = vec![given];
    for binding in &request.header.bindings {
        let Some(up_to) = &binding.up_to else { continue };
        let (first, last) = (request.constant(system, &binding.value)?, request.constant(system, up_to)?);
        let next = |value: &Term| Arithmetic::Add.apply(value, &Term::Int(1), request.budget).ok();
        let values = std::iter::successors(Some(first), next)
            .take_while(|value| compare(value, &last).is_some_and(|order| order.is_le()));
        let values: Vec<_> = values.take(MOST_STATES + 1).collect();
        let span = binding.value.span.start..up_to.span.end;
        match values.len() * states.len() {
            0 => {
                return Err(Fault::new(
                    span,
                    "This range is empty.",
                    "Write two integers, the smaller first, as in `x=0..6`.",
                ));
            }
            1..=MOST_STATES => {}
            _ => {
                return Err(Fault::new(
                    span,
                    format!(
                        "The ranges are past the limit of {} initial states.",
                        wording::grouped(MOST_STATES as u64)
                    ),
                    "Narrow them.",
                ));
            }
        }
        let name = Term::Name(Name::new(&binding.name.text));
        states = states
            .iter()
            .flat_map(|state| values.iter().map(|value| state.with(name.clone(), value.clone())))
            .collect();
    }
    Ok(states)
}

fn report(
    request: &Request,
    system: &System,
    systems: &Systems,
    rows: &[(Term, Outcome, Vec<Verdict>)],
) -> Report {
    let worst = [Outcome::Fails, Outcome::Unknown]
        .into_iter()
        .find_map(|outcome| rows.iter().find(|row| row.1 == outcome));
    let outcome = worst.map_or(Outcome::Holds, |row| row.1);
    let mut report = Report::new(outcome, Line::default());
    let from = if rows.len() > 1 {
        format!(", from each of {}", counted(rows.len() as u64, "initial state", "initial states"))
    } else {
        String::new()
    };
    let stop = worst
        .into_iter()
        .flat_map(|row| &row.2)
        .find_map(|verdict| if let Ending::Stopped(stop) = verdict.ending { Some(stop) } else { None });
    match (worst, stop) {
        (None, _) if systems.len() == 1 => report.note(format!(
            "Only `{}` covers this program, so there is nothing for it to disagree with.",
            systems[0].0.name()
        )),
        (None, _) => report.note(format!("The {} semantics agree{from}.", systems.len())),
        (Some(row), Some(stop)) if row.1 == Outcome::Unknown => report.note(format!(
            "A run met a limit, so agreement is not known. {}",
            wording::limit(stop, &request.budget.limits, "steps")
        )),
        (Some((state, ..)), _) => {
            report.notes.push(
                Line::words("The semantics disagree, from ").and(brief(system, state)).then(Ink::Words, "."),
            );
            report.facts.state =
                super::facts::Scribe { system, language: request.language, budget: request.budget }
                    .bindings(state);
        }
    }
    let has = |verdicts: &[Verdict], ending| verdicts.iter().any(|verdict| verdict.ending == ending);
    if rows.iter().any(|(.., verdicts)| has(verdicts, Ending::Stuck) && has(verdicts, Ending::Recurs)) {
        report.note(
            "One is stuck where another never ends: neither gives a value, so that is no disagreement.",
        );
    }
    let sign = |outcome| {
        Line::words(if outcome == Outcome::Holds {
            "yes"
        } else if outcome == Outcome::Fails {
            "no"
        } else {
            "unknown"
        })
    };
    let names = systems.iter().map(|(semantics, _)| Line::words(semantics.name()));
    report.blocks.push(Block::Table(match rows {
        [(_, _, verdicts)] => {
            if let Some(result) = verdicts[0].result.as_ref().filter(|_| outcome == Outcome::Holds) {
                report.answer = verdicts[0].shown.clone();
                report.facts.result = result.as_map().map_or_else(
                    || source_text(request.language, system, result, super::facts::LONGEST_RESULT),
                    |_| None,
                );
                report.facts.state =
                    super::facts::Scribe { system, language: request.language, budget: request.budget }
                        .bindings(result);
            }
            let row = |(name, verdict): (Line, &Verdict)| {
                vec![name, verdict.shown.clone(), Line::words(verdict.size.clone().unwrap_or_default())]
            };
            Table {
                header: ["semantics", "outcome", "size"].map(Line::words).into(),
                rows: names.zip(verdicts).map(row).collect(),
            }
        }
        _ => {
            let row = |(state, outcome, verdicts): &(Term, Outcome, Vec<Verdict>)| {
                let cells = verdicts.iter().map(|verdict| cell(verdict, &verdicts[0]));
                [brief(system, state), verdicts[0].shown.clone()]
                    .into_iter()
                    .chain(cells)
                    .chain([sign(*outcome)])
                    .collect()
            };
            let header =
                ["from", "outcome"].map(Line::words).into_iter().chain(names).chain([Line::words("agree")]);
            Table { header: header.collect(), rows: rows.iter().take(MOST_ROWS).map(row).collect() }
        }
    }));
    report.blocks.extend((rows.len() > MOST_ROWS).then(|| {
        Block::Caption(Line::words(format!(
            "All were run, and the first {MOST_ROWS} are listed; narrow the range to see the others."
        )))
    }));
    report
}

/// A run's size, after its outcome if that is not the row's.
fn cell(verdict: &Verdict, first: &Verdict) -> Line {
    let size = Line::words(verdict.size.clone().unwrap_or_default());
    if verdict.shown == first.shown && !size.is_empty() {
        size
    } else {
        Line::joined([verdict.shown.clone(), size], " ")
    }
}
