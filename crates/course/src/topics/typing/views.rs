//! `type`, `infer` and `--typed`.

use super::derivation::{self, Typing};
use super::goals::type_of;
use super::inference::{Found, Inference};
use super::read;
use crate::cell::{Detail, Request, stopped};
use crate::figures::wording::brief;
use crate::languages::Semantics;
use crate::runs::facts::{LONGEST_RESULT, Scribe};
use crate::topics::operational::hints;
use crate::topics::unification;
use engine::print::Printer;
use engine::run::Ending;
use engine::{Budget, SortId, Stop, System, Term};
use report::{Block, Diagnostic, Font, Line, Outcome, Report, Room};

const DRAWN_NODES: usize = 1_500;
const TYPE_ROOM: usize = 400;

/// Reads the goal, answers it, and then defines what the cell defines.
fn on_goal(
    request: &mut Request,
    view: impl FnOnce(&Request, &System, &Term) -> Result<Result<Report, Diagnostic>, Stop>,
) -> Result<Report, Diagnostic> {
    let system = request.system(Semantics::Type)?;
    let asked = read::read(request, &system)?;
    let mut report = view(request, &system, &asked.goal)
        .unwrap_or_else(|stop| Ok(stopped(stop, &request.budget.limits)))?;
    if report.outcome == Outcome::Fails {
        add_hints(request, &system, &asked.goal, &mut report);
    }
    if let (Outcome::Value | Outcome::Holds, Some(text)) = (report.outcome, asked.definitions) {
        read::define(request, &text, &mut report);
    }
    Ok(report)
}

/// Says what might give a program a type.
fn add_hints(request: &mut Request, system: &System, goal: &Term, report: &mut Report) {
    let budget = &request.budget.for_describing();
    let Ok(typing) = derivation::derive(system, budget, goal, DRAWN_NODES) else { return };
    report
        .notes
        .extend(typing.surplus.map(|(reason, _)| reason).filter(|reason| !report.notes.contains(reason)));
    let hint = match typing.unbound {
        Some(name) => hints::on_unknown_name(request, system.grammar().subject(goal, &[]), name),
        None => with_polymorphism(request, goal, budget).or_else(|| hints::on_subtraction(request)),
    };
    report.notes.extend(hint);
}

fn with_polymorphism(request: &mut Request, goal: &Term, budget: &Budget) -> Option<Line> {
    request.header.variants.push(("polymorphism", 0..0));
    let system = request.system(Semantics::Type);
    request.header.variants.pop();
    let typing = derivation::derive(&*system.ok()?, budget, goal, 1).ok()?;
    typing
        .is_typed
        .then(|| tr_line!("A name that `let` binds is used at two types. Add `--with polymorphism`, and the program is well typed."))
}

fn typed_as(system: &System, goal: &Term, its_type: &Term) -> Report {
    let outcome = if type_of(goal).is_open() { Outcome::Value } else { Outcome::Holds };
    let mut report =
        Report::new(outcome, Printer::styled(system).within(TYPE_ROOM).line(its_type, SortId::ANY));
    report.facts.result = Printer::ascii(system).within(LONGEST_RESULT).at_any_depth().whole(its_type);
    report
}

fn untyped(system: &System, goal: &Term, reason: Line, place: Option<Line>) -> Report {
    let given = Some(type_of(goal)).filter(|given| !given.is_open());
    let answer = given.map_or_else(
        || tr_line!("no type"),
        |given| tr_line!("not of the type {given}", given = brief(system, given)),
    );
    Report {
        notes: vec![reason],
        blocks: place.map(Block::Text).into_iter().collect(),
        ..Report::new(Outcome::Fails, answer)
    }
}

pub fn by_rules(request: &mut Request) -> Result<Report, Diagnostic> {
    on_goal(request, |request, system, goal| derivation_report(request, system, goal).map(Ok))
}

pub fn derivation_report(request: &Request, system: &System, goal: &Term) -> Result<Report, Stop> {
    let detail = request.detail();
    let Typing { is_typed, sketch, count, reason, surplus, .. } = derivation::derive(
        system,
        request.budget,
        goal,
        if detail == Detail::Data { Room::ENTRIES } else { DRAWN_NODES },
    )?;
    let mut report = match sketch.nodes.first().filter(|_| is_typed) {
        Some(root) => Report {
            size: Some(tr!("{n} node" | "{n} nodes", n = count)),
            ..typed_as(system, goal, type_of(&root.judgement))
        },
        None => match surplus {
            Some((reason, place)) => untyped(system, goal, reason, Some(place)),
            None => untyped(system, goal, reason, derivation::place(system, &sketch)),
        },
    };
    report.facts.count = Some(count);
    let budget = &request.budget.for_describing();
    if let Some(proof) = sketch.proof(system) {
        let ending = if is_typed { Ending::Finished } else { Ending::Stuck };
        request.show_proof(
            &Scribe { system, language: request.language, budget },
            &proof,
            ending,
            &mut report,
        );
    }
    report.facts.truncated |= sketch.count() < count;
    if sketch.count() < count && report.facts.source.is_none() {
        report.blocks.push(Block::Caption(tr_line!("Only the part around the error is drawn.")));
    }
    Ok(report)
}

pub fn by_constraints(request: &mut Request) -> Result<Report, Diagnostic> {
    on_goal(request, |request, system, goal| {
        let inference = Inference::new(system, request.budget, goal);
        let mut report = match inference.found()? {
            Found::Type(its_type) => typed_as(system, goal, &its_type),
            Found::NoType(reason, place) => untyped(system, goal, reason, Some(place)),
            Found::NotDirected(term) => {
                let subterm = brief(system, &term);
                let message = tr!(
                    "`infer` needs one rule for each construct, with types for premises, and {subterm} does not have that."
                );
                return Ok(Err(Diagnostic::new(
                    request.header.view_span.clone(),
                    message,
                    tr!("`type` searches with any rules."),
                )));
            }
        };
        let (equations, count) = (&inference.constraints.equations, inference.solution.count);
        report.size = Some(format!(
            "{}, {}",
            tr!("{n} constraint" | "{n} constraints", n = equations.len()),
            tr!("{n} step" | "{n} steps", n = count)
        ));
        report.facts.count = Some(count);
        match request.detail() {
            Detail::Figures => report.blocks.extend(inference.figure()),
            Detail::Data => unification::facts::facts(
                equations,
                count,
                &|term, room| inference.text(term, room),
                request.budget,
                &mut report.facts,
            ),
            Detail::Nothing => {}
        }
        Ok(Ok(report))
    })
}

/// Whether a report's type is the one that a text writes, up to the names of its variables.
pub fn is_type(request: &mut Request, text: &str, report: &Report) -> bool {
    let Ok(system) = request.system(Semantics::Type) else { return false };
    let mut read = |text: &str| {
        let its_type = request.notation(&system).ok()?.type_written(text).ok()?;
        let mut names: Vec<_> = Vec::new();
        Some(its_type.replace(&mut |part| {
            let name = part.as_name()?;
            if !names.contains(&name) {
                names.push(name);
            }
            names.iter().position(|known| *known == name).map(Term::Unknown)
        }))
    };
    let found =
        report.facts.result.as_deref().filter(|found| found.len() < 100 * text.len()).and_then(&mut read);
    found.is_some() && found == read(text)
}

pub fn colon(its_type: Line) -> Line {
    Line::of(Font::Sign, ": ").and(its_type)
}
