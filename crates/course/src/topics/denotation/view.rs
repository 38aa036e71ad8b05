//! `denotational`: a program's meaning as a function, applied to one state or to a range.

use super::equations::Writer;
use super::evaluator::{Bottom, Denotation};
use super::table::approximants;
use crate::cell::request::initial_states;
use crate::cell::{Detail, Request};
use crate::figures::wording::{self, brief};
use crate::runs::facts::{LONGEST_RESULT, Scribe};
use crate::topics::assertions::command::{Command, has_choice};
use crate::topics::assertions::layout::{code, loop_name, sentence, sign, spaced, written};
use crate::topics::assertions::notation::{shown, typed};
use crate::topics::assertions::reading::{self, is_total, style, tell_state};
use crate::topics::assertions::value::{NoValue, State};
use engine::run::Observed;
use engine::{Budget, Limits, Stop, System, Term};
use report::{Block, Diagnostic, Font, Line, Outcome, Report, Table, counted, grouped};

const MOST_ROWS: usize = 24;
/// The steps allowed for each row of a loop's table.
const STEPS_OF_A_ROW: u64 = 20_000;

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let (built, system, doubt) = reading::program(request)?;
    if has_choice(&built.term) {
        let place = built.forms.iter().find(|(form, _)| form.shape() == "_ or _" && system.covers(*form));
        let message =
            tr!("A program with a choice denotes no function, so `denotational` does not cover it.");
        return Err(Diagnostic::new(
            place.map_or(built.span, |(_, span)| span.clone()),
            message,
            tr!("It runs under `big-step`, `small-step` or `graph`."),
        ));
    }
    let is_ranged = request.header.bindings.iter().any(|binding| binding.up_to.is_some());
    let states = match initial_states(request, &system)? {
        Ok(states) => states.into_iter().map(State::new).collect::<Vec<_>>(),
        Err(stop) => return Ok(crate::cell::unless_stopped(request, Err(stop))),
    };
    let mut report = match &states[..] {
        [state] if !is_ranged => at_one_state(request, &system, &built.term, state),
        _ => over_a_range(request, &system, &built.term, &states),
    };
    if let (Outcome::Diverges | Outcome::Limit, Some(doubt)) = (report.outcome, doubt) {
        report.note(doubt);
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
    let mut report = Report::new(
        outcome(&meaning),
        meaning.as_ref().map(|value| brief(system, value)).unwrap_or_default(),
    );
    let mut writer = Writer::new(system, style(request), program);
    match &meaning {
        Ok(Term::Map(last)) => tell_state(request, system, last, &mut report.facts),
        Ok(value) => report.facts.result = typed(value, LONGEST_RESULT),
        Err(bottom) => report.notes.push(why(system, bottom, &denotation, request.budget)),
    }
    if let (Ok(_), Some(least), Some(first)) = (&meaning, denotation.first_index, denotation.loops.first()) {
        report.facts.count = Some(least);
        let text = "For the loop {}, the first approximant that is defined at {} is {}.";
        let parts = [
            loop_name(system, &first.command.args()[0]),
            written(system, &first.states[0]),
            writer.approximant(&first.command, least),
        ];
        report.notes.push(sentence(text, parts));
    }
    if matches!(Command::of(program), Command::Other) {
        let letter = if matches!(meaning, Ok(Term::Atom(_))) { "ℬ" } else { "𝒜" };
        let left = spaced([writer.meaning(letter, code(system, program)), written(system, state)]);
        report.blocks.extend(
            meaning.is_ok().then(|| Block::Equations(vec![[left, sign("="), report.answer.clone()]])),
        );
        return report;
    }
    request.context.memory.last_state = Some(meaning.ok());
    if request.detail() == Detail::Figures {
        report.blocks = writer.definition(program);
        let budget = request.budget.renewed();
        if report.outcome != Outcome::Limit {
            report.blocks.push(writer.application(
                program,
                state,
                &mut Denotation::new(is_total(request), &budget),
            ));
        }
        tables(request, &mut writer, &denotation, false, &mut report);
    }
    report
}

fn why(system: &System, bottom: &Bottom, denotation: &Denotation, budget: &Budget) -> Line {
    let innermost = denotation.open.iter().find_map(|open| {
        Some((&open.command.args().first()?.clone(), open.turns.as_ref()?))
            .map(|(guard, turns)| (loop_name(system, guard), turns))
    });
    match (bottom, innermost) {
        (Bottom::Recurs(_), Some((name, (_, state)))) => {
            let text = "The denotation is undefined here: the loop {} comes back to {}, so no approximant is defined at that state.";
            sentence(text, [name, written(system, state)])
        }
        (Bottom::NoValue(NoValue::Stopped(stop)), innermost) => {
            let limit = Line::prose(&wording::limit(*stop, &budget.limits, wording::Unit::Steps));
            let Some((name, (turns, _))) = innermost.filter(|_| *stop != Stop::Interrupt) else {
                return limit;
            };
            let text = format!(
                " The first {} approximants of {{}} are undefined there; `%%imp divergence` may prove that all are.",
                grouped(turns + 1)
            );
            limit.and(sentence(&text, [name]))
        }
        (Bottom::NoValue(NoValue::Unset(name)), _) => sentence(
            "The denotation is undefined here: {} is read, and was never set.",
            [Line::of(Font::Variable, name.text())],
        ),
        (Bottom::NoValue(NoValue::Undefined(division)), _) => {
            sentence("The denotation is undefined here: {} divides by zero.", [shown(division)])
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
    let of_all = counted(states.len() as u64, "state", "states");
    let mut report = Report::new(
        Outcome::Value,
        Line::words(format!("defined at {} of {of_all}", grouped(count(Outcome::Value)))),
    );
    if let Some(Err(Bottom::NoValue(NoValue::Stopped(stop)))) =
        meanings.iter().find(|meaning| outcome(meaning) == Outcome::Limit)
    {
        let (open, limit) = (
            counted(count(Outcome::Limit), "state", "states"),
            wording::limit(*stop, &limits, wording::Unit::SharedSteps),
        );
        report.note(tr!(
            "At {open}, marked ?, it is not known. {limit} `%%imp divergence` may prove that it is undefined."
        ));
        report.answer = Line::words(format!(
            "defined at {} of {of_all}, and not known at {}",
            grouped(count(Outcome::Value)),
            grouped(count(Outcome::Limit))
        ));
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
    let mut writer = Writer::new(system, style(request), program);
    if !matches!(Command::of(program), Command::Other) {
        report.blocks = writer.definition(program);
    }
    if !matches!(Command::of(program), Command::While(..)) {
        let row = |(state, meaning): (&State, &Result<Term, Bottom>)| {
            let value = meaning.as_ref().map_or_else(
                |_| sign(if outcome(meaning) == Outcome::Limit { "?" } else { "⊥" }),
                |value| brief(system, value),
            );
            vec![written(system, state), value]
        };
        let (header, rows) =
            (vec![writer.state_letter(), Line::words("the denotation there")], states.iter().zip(&meanings));
        report.blocks.push(Block::Table(Table { header, rows: rows.take(MOST_ROWS).map(row).collect() }));
    }
    tables(request, &mut writer, &denotation, true, &mut report);
    report.blocks.extend((states.len() > MOST_ROWS).then(|| {
        Block::Caption(Line::words(tr!(
            "The first {MOST_ROWS} states are listed; narrow the range to see the others."
        )))
    }));
    report
}

fn tables(
    request: &Request,
    writer: &mut Writer,
    denotation: &Denotation,
    is_ranged: bool,
    report: &mut Report,
) {
    let limits = request.budget.limits;
    let is_whole = !is_ranged && report.outcome != Outcome::Limit;
    let budget = request.budget.with_limits(Limits {
        steps: if is_whole { limits.steps } else { limits.steps.min(STEPS_OF_A_ROW) },
        ..limits
    });
    let mut again = Denotation::new(is_total(request), &budget);
    report.blocks.extend(
        denotation.loops.iter().flat_map(|entered| approximants(writer, entered, is_ranged, &mut again)),
    );
}
