//! `compare`: a program under every semantics that covers it.

mod agreement;

use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

use super::phrases;
use crate::cell::request::initial_states;
use crate::cell::{Request, stopped};
use crate::figures::wording::{self, brief};
use crate::languages::terms::{Built, source_text};
use crate::languages::{Language, Semantics, Style};
use crate::runs::facts::{LONGEST_RESULT, Scribe};
use agreement::{Verdict, agreement, denoted, verdict};
use engine::run::Ending;
use engine::{Map, System, Term};
use report::{Block, Diagnostic, Line, Outcome, Report, Table, grouped};

const MOST_ROWS: usize = 100;

type Systems = Vec<(Semantics, Rc<System>)>;

/// How each semantics ends from one initial state.
struct Row {
    state: Term,
    agreement: Outcome,
    verdicts: Vec<Verdict>,
}

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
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
    let states = match initial_states(request, &first)? {
        Ok(states) => states,
        Err(stop) => return Ok(stopped(stop, &request.budget.limits)),
    };
    // A variant changes the rules, and the equations know nothing of it.
    let has_denotation = request.language == Language::Imp && request.header.variants.is_empty();
    let is_total = request.header.style != Some(Style::Hirschkoff);
    let may_choose = request.uses_own_rules();
    let row = |state: Map| {
        let run = |(_, system): &(Semantics, Rc<System>)| match request.start(system, &built.term, &state) {
            Ok((program, state)) => verdict(system, &program, &state, may_choose, request.budget),
            Err(stop) => Verdict::new(system, Ending::Stopped(stop), Vec::new(), None),
        };
        let mut verdicts: Vec<_> = systems.iter().map(run).collect();
        let state = Rc::new(state);
        if has_denotation {
            verdicts.push(denoted(&first, &built.term, &state, is_total, request.budget));
        }
        Row { state: Term::Map(state), agreement: agreement(&verdicts), verdicts }
    };
    let rows: Vec<_> = states.into_iter().map(row).collect();
    let names = systems.iter().map(|(semantics, _)| semantics.name());
    let names: Vec<_> = names.chain(has_denotation.then_some("denotational")).collect();
    let scribe = Scribe { system: &first, language: request.language, budget: request.budget };
    let mut report = summary(&scribe, &names, &rows);
    match &rows[..] {
        [only] => from_one_state(&scribe, &names, only, &mut report),
        _ => from_each_state(&first, &names, &rows, &mut report),
    }
    Ok(report)
}

fn keep_covering(request: &mut Request, systems: &mut Systems, built: &Built) -> Result<(), Diagnostic> {
    if let Some((_, span)) = built
        .forms
        .iter()
        .find(|(form, _)| form.shape() == "_ or _" && systems.iter().any(|(_, system)| !system.covers(*form)))
    {
        return Err(Diagnostic::new(
            span.clone(),
            tr!("A program with a choice has several runs, so `compare` does not cover it."),
            tr!("It runs under `big-step`, `small-step` or `graph`."),
        ));
    }
    let mut refusal = None;
    systems.retain(|(_, system)| {
        request.check_covered(system, built).map_err(|error| refusal = Some(error)).is_ok()
    });
    refusal.filter(|_| systems.is_empty()).map_or(Ok(()), Err)
}

/// The outcome, and the sentences that explain it.
fn summary(scribe: &Scribe, names: &[&str], rows: &[Row]) -> Report {
    let worst = [Outcome::Fails, Outcome::Unknown]
        .into_iter()
        .find_map(|outcome| rows.iter().find(|row| row.agreement == outcome));
    let mut report = Report::new(worst.map_or(Outcome::Holds, |row| row.agreement), Line::default());
    let (count, n) = (names.len(), rows.len());
    let stop = worst
        .into_iter()
        .flat_map(|row| &row.verdicts)
        .find_map(|verdict| if let Ending::Stopped(stop) = verdict.ending { Some(stop) } else { None });
    match (worst, stop, names) {
        (None, _, [only]) => report
            .note(tr!("Only `{only}` covers this program, so there is nothing for it to disagree with.")),
        (None, ..) if n == 1 => report.note(tr!("The {count} semantics agree.")),
        (None, ..) => report.note(tr!(
            "The {count} semantics agree, from each of {states} initial states.",
            states = grouped(n as u64)
        )),
        (Some(row), Some(stop), _) if row.agreement == Outcome::Unknown => report.note(tr!(
            "A run met a limit, so agreement is not known. {limit}",
            limit = wording::limit(stop, &scribe.budget.limits, wording::Unit::Steps)
        )),
        (Some(row), ..) if row.agreement == Outcome::Unknown => report
            .note(tr!("A result holds an environment, and cannot be compared with the others. \
 Say what it stands for with a `read` line.")),
        (Some(Row { state, .. }), ..) => {
            let from = brief(scribe.system, state);
            let has_state =
                scribe.system.has_state() || state.as_map().is_some_and(|state| !state.is_empty());

            report.notes.push(if has_state {
                tr_line!("The semantics disagree, from {from}: one has a result that another lacks.")
            } else {
                tr_line!("The semantics disagree: one has a result that another lacks.")
            });
            report.facts.state = scribe.bindings(state);
        }
    }
    if worst.is_none() && rows.iter().flat_map(|row| &row.verdicts).all(|verdict| verdict.results.is_empty())
    {
        report.note(tr!("None of them gives a result."));
    }
    let has = |row: &Row, ending| row.verdicts.iter().any(|verdict| verdict.ending == ending);
    if rows.iter().any(|row| has(row, Ending::Stuck) && has(row, Ending::Recurs)) {
        report.note(tr!(
            "One is stuck where another never ends: neither gives a value, so that is no disagreement."
        ));
    }
    report
}

/// A row for each semantics.
fn from_one_state(scribe: &Scribe, names: &[&str], row: &Row, report: &mut Report) {
    let agreed = if row.agreement == Outcome::Holds { &row.verdicts[0].results[..] } else { &[] };
    if !agreed.is_empty() {
        report.answer = row.verdicts[0].shown.clone();
    }
    if agreed.len() > 1 {
        let n = agreed.len();
        report.note(tr!("The rules make a choice, and each semantics has the same {n} results."));
    }
    if let [result] = agreed {
        report.facts.state = scribe.bindings(result);
        if result.as_map().is_none() {
            report.facts.result = source_text(scribe.language, scribe.system, result, LONGEST_RESULT);
        }
    }
    let line = |(name, verdict): (&&str, &Verdict)| {
        vec![Line::words(*name), verdict.shown.clone(), Line::words(verdict.size.clone().unwrap_or_default())]
    };
    let header = vec![tr_line!("semantics"), tr_line!("outcome"), tr_line!("size")];
    report
        .blocks
        .push(Block::Table(Table { header, rows: names.iter().zip(&row.verdicts).map(line).collect() }));
}

/// A row for each initial state.
fn from_each_state(system: &System, names: &[&str], rows: &[Row], report: &mut Report) {
    let line = |Row { state, agreement, verdicts }: &Row| {
        let agrees = match agreement {
            Outcome::Holds => tr_line!("yes"),
            Outcome::Fails => tr_line!("no"),
            _ => tr_line!("unknown"),
        };
        let cells = verdicts.iter().map(|verdict| cell(verdict, &verdicts[0]));
        [brief(system, state), verdicts[0].shown.clone()].into_iter().chain(cells).chain([agrees]).collect()
    };
    let names = names.iter().map(|name| Line::words(*name));
    let header =
        [tr_line!("from"), tr_line!("outcome")].into_iter().chain(names).chain([tr_line!("agree")]).collect();
    report.blocks.push(Block::Table(Table { header, rows: rows.iter().take(MOST_ROWS).map(line).collect() }));
    if rows.len() > MOST_ROWS {
        let caption = tr_line!(
            "All were run, and the first {MOST_ROWS} are listed; narrow the range to see the others."
        );
        report.blocks.push(Block::Caption(caption));
    }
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
