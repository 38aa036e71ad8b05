//! `type`, `infer` and `--typed`.

use super::derivation::{self, Typing};
use super::goals::type_of;
use super::inference::{Found, Inference};
use super::read;
use crate::cell::options::SOURCE;
use crate::cell::{Detail, Request, as_source, stopped};
use crate::figures::derivation::Artist;
use crate::figures::wording::brief;
use crate::languages::Semantics;
use crate::runs::facts::{LONGEST_RESULT, Scribe};
use crate::topics::operational::hints;
use crate::topics::unification;
use engine::print::Printer;
use engine::run::Ending;
use engine::{Budget, SortId, Stop, System, Term};
use report::{Block, Diagnostic, Font, Line, Outcome, Report, Room, counted};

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
    hint.into_iter().for_each(|hint| report.note(hint));
}

fn with_polymorphism(request: &mut Request, goal: &Term, budget: &Budget) -> Option<String> {
    request.header.variants.push(("polymorphism", 0..0));
    let system = request.system(Semantics::Type);
    request.header.variants.pop();
    let typing = derivation::derive(&*system.ok()?, budget, goal, 1).ok()?;
    typing.is_typed.then(|| {
        tr!("A name that `let` binds is used at two types. Add `--with polymorphism`, and the program is well typed.")
    })
}

fn typed_as(system: &System, goal: &Term, own: &Term) -> Report {
    let outcome = if type_of(goal).is_open() { Outcome::Value } else { Outcome::Holds };
    let mut report = Report::new(outcome, Printer::styled(system).within(TYPE_ROOM).line(own, SortId::ANY));
    report.facts.result = Printer::ascii(system).within(LONGEST_RESULT).at_any_depth().whole(own);
    report
}

fn untyped(system: &System, goal: &Term, reason: Line, place: Option<Line>) -> Report {
    let given = Some(type_of(goal)).filter(|given| !given.is_open());
    let answer = given.map_or_else(
        || Line::words("no type"),
        |given| Line::words("not of the type ").and(brief(system, given)),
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
            size: Some(counted(count, "node", "nodes")),
            ..typed_as(system, goal, type_of(&root.judgement))
        },
        None => match surplus {
            Some((reason, place)) => untyped(system, goal, reason, Some(place)),
            None => untyped(system, goal, reason, derivation::place(system, &sketch)),
        },
    };
    report.facts.count = Some(count);
    let budget = &request.budget.for_describing();
    match (sketch.proof(system), detail) {
        (Some(proof), Detail::Figures) => report.blocks.extend(Artist::figure(
            system,
            budget,
            &proof,
            if is_typed { Ending::Finished } else { Ending::Stuck },
        )),
        (Some(proof), Detail::Data) => {
            Scribe { system, language: request.language, budget }.nodes(&proof, &mut report.facts)
        }
        _ => {}
    }
    if sketch.count() < count {
        report.facts.truncated = true;
        report.blocks.push(Block::Caption(tr_line!("Only the part round the fault is drawn.")));
    }
    if let Some(nodes) = report.facts.nodes.as_ref().filter(|_| request.header.has(&SOURCE)) {
        as_source(Scribe::derivation_source(nodes), &mut report);
    }
    Ok(report)
}

pub fn by_constraints(request: &mut Request) -> Result<Report, Diagnostic> {
    on_goal(request, |request, system, goal| {
        let inference = Inference::new(system, request.budget, goal);
        let mut report = match inference.found()? {
            Found::Type(own) => typed_as(system, goal, &own),
            Found::NoType(reason, place) => untyped(system, goal, reason, Some(place)),
            Found::NotDirected(term) => {
                let message = format!(
                    "`infer` needs one rule for each construct, with types for premises, and {} does not have that.",
                    brief(system, &term).plain()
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
            counted(equations.len() as u64, "constraint", "constraints"),
            counted(count, "step", "steps")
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
        let own = request.notation(&system).ok()?.type_written(text).ok()?;
        let mut names: Vec<_> = Vec::new();
        Some(own.replace(&mut |part| {
            let name = part.as_name()?;
            names.extend((!names.contains(&name)).then_some(name));
            names.iter().position(|known| *known == name).map(Term::Unknown)
        }))
    };
    let found =
        report.facts.result.as_deref().filter(|found| found.len() < 100 * text.len()).and_then(&mut read);
    found.is_some() && found == read(text)
}

pub fn colon(own: Line) -> Line {
    Line::of(Font::Sign, ": ").and(own)
}
