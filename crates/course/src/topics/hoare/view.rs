//! `hoare`: a triple is proved, or refuted by a run, or neither.

use std::rc::Rc;

use itertools::Itertools;

use super::explain::{ask_to_repeat, explain, omitted_facts, without_value};
use super::listing::{NumberedProof, title};
use super::prover::{Attempt, Loop, Proof, prove};
use super::tree::list_nodes;
use super::witness::{self, Findings, holds_on_all_paths};
use crate::cell::options::SOURCE;
use crate::cell::{Detail, Request, as_source, unless_stopped};
use crate::figures::wording::{self, Unit};
use crate::runs::facts::Scribe;
use crate::topics::assertions::reading::{self, Annotated};
use crate::topics::assertions::{
    Effort, Search, Solver, State, Triple, has_loop, loop_name, refuted_from, shown, written,
};
use engine::{Limits, Stop, System, Term};
use report::{Block, Diagnostic, Line, Outcome, Report, grouped};

const EXAMPLE: &str = "{ x > 0 } y := x { y > 0 }";
/// No computed assertion is larger, unless the cell raises its limit.
const LARGEST_ASSERTION: u64 = 60_000;

/// The triple that a text states, and all that was read with it.
pub fn read_triple(request: &mut Request, text: &str) -> Result<(Triple, Annotated), Diagnostic> {
    let read = reading::annotated(request, text, EXAMPLE)?;
    let Some(pre) = read.pre.clone() else {
        let hint = tr!(
            "Begin with an assertion in braces; `{{ true }}` assumes nothing, and `=` compares. `%%imp wp` computes one."
        );
        return Err(Diagnostic::new(read.start, tr!("The precondition is missing."), hint));
    };
    Ok((Triple::new(pre, read.command.clone(), read.post.clone()), read))
}

type Logic = fn(&mut Request, &Rc<System>, &Triple) -> Result<Report, Stop>;

/// Reads the cell's triple, and has a logic report on it.
pub fn run(request: &mut Request, logic: Logic) -> Result<Report, Diagnostic> {
    let (triple, read) = read_triple(request, request.body)?;
    let report = logic(request, &read.system, &triple);
    let mut report = unless_stopped(request, report);
    if let Some(warning) = read.warning.filter(|_| report.outcome != Outcome::Holds) {
        report.note(warning);
    }
    Ok(report)
}

pub(super) fn report(request: &mut Request, system: &Rc<System>, triple: &Triple) -> Result<Report, Stop> {
    let mut limits = request.budget.limits;
    if limits.term <= Limits::DEFAULT.term {
        limits.term = limits.term.min(LARGEST_ASSERTION.max(2 * u64::from(triple.annotated.size())));
    }
    let (proving, searching) = (request.budget.with_limits(limits), request.budget.renewed());
    if let Some(operation) = Solver::new(request.host, &searching).missing_value(&triple.pre)? {
        return Ok(without_value(&operation));
    }
    let attempt = match prove(triple, &Solver::new(request.host, &proving)) {
        Ok(attempt) if attempt.is_complete() => return proved(request, system, triple, &attempt),
        Err(Stop::Interrupt) => return Err(Stop::Interrupt),
        attempt => attempt,
    };
    let search = Search::new(request.host, system, &searching, triple.inputs(&searching)?);
    let hints = attempt.iter().flat_map(Attempt::broken).map(|(_, state)| state).collect_vec();
    let findings = witness::find(triple, &hints, &search)?;
    let mut report = match (&findings.breaks, &attempt) {
        (Some((first, last)), _) => refuted(request, triple, [first, last], &search),
        (None, Ok(attempt)) => {
            let mut notes = explain(system, attempt, &request.budget.renewed());
            let omitted =
                omitted_facts(triple, attempt, &Solver::new(request.host, &request.budget.renewed()))?;
            notes.extend(ask_to_repeat(omitted, triple).into_iter().chain(remarks(
                &attempt.proof,
                &findings,
                &search,
            )));
            Report { notes, ..Report::new(Outcome::Unknown, Line::default()) }
        }
        (None, Err(stop)) => too_large(request, triple, *stop)?,
    };
    if let Ok(attempt) = &attempt {
        figures(request, system, attempt, &mut report);
    }
    Ok(report)
}

fn proved(request: &Request, system: &System, triple: &Triple, attempt: &Attempt) -> Result<Report, Stop> {
    let proof = &attempt.proof;
    let claim = match (proof.loops.is_empty(), proof.asks_termination()) {
        (true, _) => {
            tr_line!(
                "Proved: every run from a state that satisfies the precondition ends in one that satisfies the postcondition."
            )
        }
        (false, true) => {
            tr_line!(
                "Proved: every run from a state that satisfies the precondition ends, and the postcondition then holds (total correctness)."
            )
        }
        (false, false) => {
            tr_line!(
                "Proved: if a run from a state that satisfies the precondition ends, the postcondition then holds (partial correctness)."
            )
        }
    };
    let (mut notes, budget) = (vec![claim], request.budget.renewed());
    for each in proof.guessed_loops().rev().take(3) {
        let (name, invariant) = (loop_name(system, &each.guard), shown(&each.invariant));
        notes.push(tr_line!("The loop {name} has no invariant written, and {invariant} serves as one."));
    }
    if Solver::new(request.host, &budget).proves(&triple.pre, &Term::truth(false), Effort::Glance)? {
        notes.push(tr_line!(
            "No state satisfies the precondition, so the triple says nothing of the program."
        ));
    }
    let size = Some(tr!("{n} obligation" | "{n} obligations", n = proof.obligations.len()));
    let mut report = Report { notes, size, ..Report::new(Outcome::Holds, Line::default()) };
    figures(request, system, attempt, &mut report);
    Ok(report)
}

fn refuted(request: &Request, triple: &Triple, states: [&State; 2], search: &Search) -> Report {
    let ([first, last], post) = (states.map(|state| written(search.system, state)), shown(&triple.post));
    let note = tr_line!(
        "The triple is false. The state {first} satisfies the precondition, and a run from it ends in {last}, where the postcondition {post} does not hold."
    );
    let mut report = Report { notes: vec![note], ..refuted_from(request, search.system, states[0], &first) };
    if request.detail() == Detail::Figures {
        report.blocks.push(Block::Title(tr!("The run")));
        report.blocks.extend(search.figure(&triple.program, states[0]));
    }
    report
}

/// What the search has shown of a triple that is neither proved nor refuted.
fn remarks(proof: &Proof, findings: &Findings, search: &Search) -> Vec<Line> {
    let unknown_invariant = |each: &Loop| {
        let name = loop_name(search.system, &each.guard);
        tr_line!(
            "The loop {name} has no invariant written, and none was found among `true`, the precondition and the postcondition. Write `invariant ...` before its `do`."
        )
    };
    let mut notes = proof.guessed_loops().rev().take(3).map(unknown_invariant).collect_vec();
    let [stuck, endless] =
        [&findings.stuck, &findings.endless].map(|state| Some(written(search.system, state.as_ref()?)));
    if let Some(state) = stuck {
        notes.push(tr_line!(
            "From {state}, which satisfies the precondition, a run is stuck on a zero divisor."
        ));
    }
    if let Some(state) = endless.filter(|_| proof.asks_termination()) {
        notes.push(tr_line!(
            "From {state}, which satisfies the precondition, a run never ends, so no variant will do."
        ));
    }
    notes.push(match search.runs.get() {
        0 => tr_line!("No state that satisfies the precondition was found, from which to run the program."),
        n => tr_line!(
            "This does not refute the triple: of {n} run tried, none breaks the postcondition."
                | "This does not refute the triple: of {n} runs tried, none breaks the postcondition."
        ),
    });
    notes
}

fn figures(request: &Request, system: &System, attempt: &Attempt, report: &mut Report) {
    match request.detail() {
        Detail::Figures => {
            let proof = NumberedProof::new(system, attempt);
            report.blocks.extend([title(report.outcome == Outcome::Holds), proof.decorated()]);
            report.blocks.extend(proof.obligations());
            if report.outcome != Outcome::Fails {
                report.blocks.extend(proof.tree());
            }
        }
        Detail::Data => list_nodes(system, &attempt.proof, &mut report.facts),
        Detail::Nothing => {}
    }
    report.facts.count = Some(attempt.proof.nodes.len() as u64);
    if let Some(nodes) = report.facts.nodes.as_ref().filter(|_| request.header.has(&SOURCE)) {
        as_source(Scribe::derivation_source(nodes), report);
    }
}

/// Each `if` doubles the assertion before it. With no loop, the solver can do without those assertions.
fn too_large(request: &Request, triple: &Triple, stop: Stop) -> Result<Report, Stop> {
    let budget = request.budget.renewed();
    let is_bare = triple.annotated == triple.program && !has_loop(&triple.program);
    let is_proved = is_bare && holds_on_all_paths(triple, &Solver::new(request.host, &budget))?;
    let mut report = Report::new(if is_proved { Outcome::Holds } else { Outcome::Limit }, Line::default());
    let (size, more) = (grouped(LARGEST_ASSERTION), 2 * Limits::DEFAULT.term);
    report.note(match stop {
        _ if is_proved => {
            tr!("Proved by the solver, on all runs at once: the assertions of a proof by the rules are too large to write.")
        }
        Stop::Term if budget.limits.term == Limits::DEFAULT.term => {
            tr!("A computed assertion passed the size limit of {size} nodes. Raise it with `--limit term={more}`.")
        }
        _ => wording::limit(stop, &budget.limits, Unit::Steps),
    });
    report.note(tr!("Assertions written between the commands keep the computed ones short."));
    Ok(report)
}
