//! `denotational`: a program's meaning as a function, applied to one state or to a range.

use itertools::Itertools;

use super::equations::Writer;
use super::evaluator::{Bottom, Denotation};
use super::table::approximants;
use crate::cell::request::initial_states;
use crate::cell::{Detail, Request, stopped};
use crate::figures::wording::{self, Unit, brief};
use crate::runs::facts::{LONGEST_RESULT, Scribe};
use crate::topics::assertions::reading::{self, is_total};
use crate::topics::assertions::{
    NoValue, Op, State, code, contains, is_command, loop_name, shown, sign, spaced, state_facts,
    state_letter, typed, written,
};
use engine::run::Observed;
use engine::{Budget, Limits, Stop, System, Term};
use report::{Block, Diagnostic, Font, Line, Outcome, Report, Table, grouped};

const MOST_ROWS: usize = 24;
/// The steps allowed for each row of a loop's table.
const STEPS_OF_A_ROW: u64 = 20_000;

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let (built, system, warning) = reading::program(request)?;
    if contains(&built.term, Op::Choice) {
        let place = built.forms.into_iter().find(|(form, _)| *form == Op::Choice.form());
        let message =
            tr!("A program with a choice denotes no function, so `denotational` does not cover it.");
        let hint = tr!("It runs under `big-step`, `small-step` or `graph`.");
        return Err(Diagnostic::new(place.map_or(built.span, |(_, span)| span), message, hint));
    }
    let is_ranged = request.header.bindings.iter().any(|binding| binding.up_to.is_some());
    let states = match initial_states(request, &system)? {
        Ok(states) => states.into_iter().map(State::new).collect_vec(),
        Err(stop) => return Ok(stopped(stop, &request.budget.limits)),
    };
    let mut report = match &states[..] {
        [state] if !is_ranged => at_one_state(request, &system, &built.term, state),
        _ => over_a_range(request, &system, &built.term, &states),
    };
    if let (Outcome::Diverges | Outcome::Limit, Some(warning)) = (report.outcome, warning) {
        report.note(warning);
    }
    Ok(report)
}

fn outcome<T>(meaning: &Result<T, Bottom>) -> Outcome {
    match meaning {
        Ok(_) => Outcome::Value,
        Err(Bottom::Recurs(_)) => Outcome::Diverges,
        Err(Bottom::NoValue(NoValue::Stopped(_))) => Outcome::Limit,
        Err(Bottom::NoValue(_)) => Outcome::Stuck,
    }
}

fn at_one_state(request: &mut Request, system: &System, program: &Term, state: &State) -> Report {
    let mut denotation = Denotation::new(is_total(request), request.budget);
    let meaning = denotation.meaning(program, state);
    let answer = meaning.as_ref().map(|value| brief(system, value)).unwrap_or_default();
    let mut report = Report::new(outcome(&meaning), answer);
    let mut writer = Writer::new(system, request.style(), program);
    match &meaning {
        Ok(Term::Map(last)) => report.facts = state_facts(request, system, last),
        Ok(value) => report.facts.result = typed(value, LONGEST_RESULT),
        Err(bottom) => report.notes.push(reason(system, bottom, &denotation, request.budget)),
    }
    if let (Ok(_), Some(least), Some(first)) = (&meaning, denotation.first_index, denotation.loops.first()) {
        report.facts.count = Some(least);
        let (name, state) = (loop_name(system, &first.command.args()[0]), written(system, &first.states[0]));
        let least = writer.approximant(&first.command, least);
        report.notes.push(tr_line!(
            "For the loop {name}, the first approximant that is defined at {state} is {least}."
        ));
    }
    if !is_command(program) {
        let letter = if matches!(meaning, Ok(Term::Atom(_))) { "ℬ" } else { "𝒜" };
        let left = spaced([writer.meaning(letter, code(system, program)), written(system, state)]);
        if meaning.is_ok() {
            report.blocks.push(Block::Equations(vec![[left, sign("="), report.answer.clone()]]));
        }
        return report;
    }
    request.context.memory.last_state = Some(meaning.ok());
    if request.detail() == Detail::Figures {
        report.blocks = writer.definition(program);
        let budget = request.budget.renewed();
        if report.outcome != Outcome::Limit {
            let again = &mut Denotation::new(denotation.is_total, &budget);
            report.blocks.push(writer.application(program, state, again));
        }
        tables(request, &mut writer, &denotation, false, &mut report);
    }
    report
}

fn reason(system: &System, bottom: &Bottom, denotation: &Denotation, budget: &Budget) -> Line {
    let innermost =
        denotation.open.iter().find_map(|open| Some((open.turns.as_ref()?, loop_name(system, open.guard()))));
    match (bottom, innermost) {
        (Bottom::Recurs(_), Some(((_, state), name))) => {
            let state = written(system, state);
            tr_line!(
                "The denotation is undefined here: the loop {name} comes back to {state}, so no approximant is defined at that state."
            )
        }
        (Bottom::NoValue(NoValue::Stopped(stop)), innermost) => {
            let limit = Line::prose(&wording::limit(*stop, &budget.limits, Unit::Steps));
            limit.followed_by(innermost.filter(|_| *stop != Stop::Interrupt).map(|((turns, _), name)| {
                tr_line!(
                    "The first approximant of {name} is undefined there; `%%imp divergence` may prove that all are."
                        | "The first {n} approximants of {name} are undefined there; `%%imp divergence` may prove that all are.",
                    n = turns + 1
                )
            }))
        }
        (Bottom::NoValue(NoValue::Unset(name)), _) => {
            let name = Line::of(Font::Variable, name.text());
            tr_line!("The denotation is undefined here: {name} is read, and was never set.")
        }
        (Bottom::NoValue(NoValue::Undefined(term)), _) => {
            tr_line!("The denotation is undefined here: {term} divides by zero.", term = shown(term))
        }
        _ => tr_line!("The denotation is undefined here."),
    }
}

fn over_a_range(request: &Request, system: &System, program: &Term, states: &[State]) -> Report {
    let limits = request.budget.limits;
    // The states share the steps, so that those from which a loop never ends do not hold up the table.
    let shared =
        Limits { steps: (limits.steps / states.len() as u64).max(limits.steps.min(1_000)), ..limits };
    let budget = request.budget.with_limits(shared);
    let mut denotation = Denotation::new(is_total(request), &budget);
    let meanings: Vec<_> = states.iter().map(|state| denotation.meaning(program, state)).collect();
    let count = |wanted| meanings.iter().filter(|meaning| outcome(meaning) == wanted).count() as u64;
    let (defined, n) = (grouped(count(Outcome::Value)), states.len());
    let mut report = Report::new(
        Outcome::Value,
        tr_line!("defined at {defined} of {n} state" | "defined at {defined} of {n} states"),
    );
    if let Some(Err(Bottom::NoValue(NoValue::Stopped(stop)))) =
        meanings.iter().find(|meaning| outcome(meaning) == Outcome::Limit)
    {
        let unknown = grouped(count(Outcome::Limit));
        report.answer = tr_line!(
            "defined at {defined} of {n} state, and not known at {unknown}"
                | "defined at {defined} of {n} states, and not known at {unknown}"
        );
        let (n, limit) = (count(Outcome::Limit), wording::limit(*stop, &limits, Unit::SharedSteps));
        report.note(tr!("At {n} state, marked ?, it is not known. {limit} `%%imp divergence` may prove that it is undefined."
            | "At {n} states, marked ?, it is not known. {limit} `%%imp divergence` may prove that it is undefined."));
    }
    let observed = |value: &Term| match value {
        Term::Map(_) => Observed { state: Some(value.clone()), ..Observed::default() },
        _ => Observed { term: Some(value.clone()), ..Observed::default() },
    };
    let endings: Vec<_> = meanings.iter().flatten().map(observed).collect();
    Scribe { system, language: request.language, budget: request.budget }
        .results(&endings, &mut report.facts);
    if request.detail() != Detail::Figures {
        return report;
    }
    let mut writer = Writer::new(system, request.style(), program);
    if is_command(program) {
        report.blocks = writer.definition(program);
    }
    if Op::of(program) != Op::While {
        let row = |(state, meaning): (&State, &Result<Term, Bottom>)| {
            let undefined = sign(if outcome(meaning) == Outcome::Limit { "?" } else { "⊥" });
            vec![written(system, state), meaning.as_ref().map_or(undefined, |value| brief(system, value))]
        };
        let (header, rows) = (
            vec![state_letter(writer.style), tr_line!("the denotation there")],
            states.iter().zip(&meanings),
        );
        report.blocks.push(Block::Table(Table { header, rows: rows.take(MOST_ROWS).map(row).collect() }));
    }
    tables(request, &mut writer, &denotation, true, &mut report);
    if states.len() > MOST_ROWS {
        let caption =
            tr_line!("The first {MOST_ROWS} states are listed; narrow the range to see the others.");
        report.blocks.push(Block::Caption(caption));
    }
    report
}

fn tables(
    request: &Request,
    writer: &mut Writer,
    denotation: &Denotation,
    is_ranged: bool,
    report: &mut Report,
) {
    let mut limits = request.budget.limits;
    if is_ranged || report.outcome == Outcome::Limit {
        limits.steps = limits.steps.min(STEPS_OF_A_ROW);
    }
    let budget = request.budget.with_limits(limits);
    let mut again = Denotation::new(denotation.is_total, &budget);
    for entered in &denotation.loops {
        report.blocks.extend(approximants(writer, entered, is_ranged, &mut again));
    }
}
