//! `hoare`: a triple is proved, or refuted by a run, or neither.

use super::obligations::{explain, repeat, without_value};
use super::prover::listing::Sheet;
use super::prover::omissions::omitted_facts;
use super::prover::witness::{Findings, holds_on_all_paths, search};
use super::prover::{Attempt, Triple, prove, tree};
use crate::cell::options::SOURCE;
use crate::cell::{Detail, Request, as_source, unless_stopped};
use crate::figures::wording;
use crate::languages::Language;
use crate::runs::facts::Scribe;
use crate::topics::assertions::command::has_loop;
use crate::topics::assertions::decide::Validity;
use crate::topics::assertions::layout::{loop_name, sentence, written};
use crate::topics::assertions::notation::shown;
use crate::topics::assertions::reading::{self, Annotated, tell_state};
use crate::topics::assertions::runs::Runner;
use crate::topics::assertions::solver::{Effort, Solver};
use engine::{Budget, Limits, Stop, System, Term};
use report::{Block, Diagnostic, Line, Outcome, Report, counted};

const EXAMPLE: &str = "{ x > 0 } y := x { y > 0 }";
/// No computed assertion is larger, unless the cell raises its limit.
const LARGEST_ASSERTION: u64 = 60_000;

/// The triple that a text states, and the rules that run its program.
pub fn triple(request: &mut Request, text: &str) -> Result<(Triple, Annotated), Diagnostic> {
    let read = reading::annotated(request, text, EXAMPLE)?;
    let Some(pre) = read.pre.clone() else {
        let hint = tr!(
            "Begin with an assertion in braces; `{{ true }}` assumes nothing, and `=` compares. `%%imp wp` computes one."
        );
        return Err(Diagnostic::new(
            read.span.start..read.span.start + 1,
            tr!("The precondition is missing."),
            hint,
        ));
    };
    Ok((Triple::new(pre, read.command.clone(), read.post.clone()), read))
}

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    super::answers::refuse_heap(request)?;
    let (triple, read) = triple(request, request.body)?;
    let report = match request.language {
        Language::Heap => crate::topics::separation::views::hoare(request, &read.system, &triple),
        _ => report(request, &read.system, &triple),
    };
    let mut report = unless_stopped(request, report);
    if let Some(doubt) = read.doubt.filter(|_| report.outcome != Outcome::Holds) {
        report.note(doubt);
    }
    Ok(report)
}

fn report(request: &Request, system: &System, triple: &Triple) -> Result<Report, Stop> {
    let limits = request.budget.limits;
    let is_raised = limits.term > Limits::DEFAULT.term;
    let term = if is_raised {
        limits.term
    } else {
        limits.term.min(LARGEST_ASSERTION.max(2 * u64::from(triple.annotated.size())))
    };
    let (proving, searching) =
        (request.budget.with_limits(Limits { term, ..limits }), request.budget.renewed());
    if let Some(operation) = Solver::new(request.host, &searching).missing_value(&triple.pre)? {
        return Ok(without_value(&operation));
    }
    let attempt = match prove(triple, &Solver::new(request.host, &proving)) {
        Ok(attempt) if attempt.is_complete() => return proved(request, system, triple, &attempt),
        Err(Stop::Interrupt) => return Err(Stop::Interrupt),
        attempt => attempt,
    };
    let (solver, runner) = (Solver::new(request.host, &searching), Runner::new(system, &searching));
    let verdicts = attempt.iter().flat_map(|attempt| &attempt.verdicts);
    let hints: Vec<_> = verdicts
        .filter_map(|verdict| if let Validity::Broken(state, _) = verdict { Some(state) } else { None })
        .collect();
    let findings = search(triple, &hints, &solver, &runner)?;
    let mut report = Report::new(Outcome::Unknown, Line::default());
    if let Some((first, last)) = &findings.breaks {
        report = Report::new(Outcome::Fails, Line::words("from ").and(written(system, first)));
        tell_state(request, system, first, &mut report.facts);
        let text = "The triple is false. The state {} satisfies the precondition, and a run from it ends in {}, where the postcondition {} does not hold.";
        report
            .notes
            .push(sentence(text, [written(system, first), written(system, last), shown(&triple.post)]));
        if request.detail() == Detail::Figures {
            report.blocks.push(Block::Title("The run".into()));
            report.blocks.extend(runner.figure(&triple.program, &Term::Map(first.clone())));
        }
    }
    match attempt {
        Ok(attempt) => {
            if report.outcome == Outcome::Unknown {
                report.notes = explain(&Sheet::new(system, &attempt), &request.budget.renewed());
                let omitted =
                    omitted_facts(triple, &attempt, &Solver::new(request.host, &request.budget.renewed()))?;
                report.notes.extend(repeat(omitted, has_loop(&triple.program)));
                undecided(system, &attempt, &findings, &mut report);
            }
            figures(request, system, &attempt, &mut report);
        }
        Err(_) if report.outcome == Outcome::Fails => {}
        Err(stop) => return too_large(request, triple, stop, &request.budget.renewed()),
    }
    Ok(report)
}

fn proved(request: &Request, system: &System, triple: &Triple, attempt: &Attempt) -> Result<Report, Stop> {
    let proof = &attempt.proof;
    let mut report = Report::new(Outcome::Holds, Line::default());
    report.size = Some(counted(proof.obligations.len() as u64, "obligation", "obligations"));
    let claim = match (proof.loops.is_empty(), proof.asks_termination()) {
        (true, _) => {
            "every run from a state that satisfies the precondition ends in one that satisfies the postcondition."
        }
        (false, true) => {
            "every run from a state that satisfies the precondition ends, and the postcondition then holds (total correctness)."
        }
        (false, false) => {
            "if a run from a state that satisfies the precondition ends, the postcondition then holds (partial correctness)."
        }
    };
    report.note(format!("Proved: {claim}"));
    for each in proof.loops.iter().rev().filter(|each| each.candidates > 0).take(3) {
        let text = "The loop {} has no invariant written, and {} serves as one.";
        report.notes.push(sentence(text, [loop_name(system, &each.guard), shown(&each.invariant)]));
    }
    let budget = request.budget.renewed();
    if Solver::new(request.host, &budget).proves(&triple.pre, &Term::truth(false), Effort::Glance)? {
        report.note(tr!("No state satisfies the precondition, so the triple says nothing of the program."));
    }
    figures(request, system, attempt, &mut report);
    Ok(report)
}

/// What is known of a triple that is neither proved nor refuted.
fn undecided(system: &System, attempt: &Attempt, findings: &Findings, report: &mut Report) {
    for each in attempt.proof.loops.iter().rev().filter(|each| each.candidates > 0).take(3) {
        let text = "The loop {} has no invariant written, and none was found among `true`, the precondition and the postcondition. Write `invariant ...` before its `do`.";
        report.notes.push(sentence(text, [loop_name(system, &each.guard)]));
    }
    if let Some(state) = &findings.stuck {
        report.notes.push(sentence(
            "From {}, which satisfies the precondition, a run is stuck on a zero divisor.",
            [written(system, state)],
        ));
    }
    if let Some(state) = findings.endless.as_ref().filter(|_| attempt.proof.asks_termination()) {
        let text = "From {}, which satisfies the precondition, a run never ends, so no variant will do.";
        report.notes.push(sentence(text, [written(system, state)]));
    }
    report.note(match findings.runs {
        0 => tr!("No state that satisfies the precondition was found, from which to run the program."),
        runs => format!(
            "This does not refute the triple: of {} tried, none breaks the postcondition.",
            counted(runs, "run", "runs")
        ),
    });
}

fn figures(request: &Request, system: &System, attempt: &Attempt, report: &mut Report) {
    let sheet = Sheet::new(system, attempt);
    match request.detail() {
        Detail::Figures => {
            let title =
                if report.outcome == Outcome::Holds { "Decorated program" } else { "Where the proof fails" };
            report.blocks.extend([Block::Title(title.into()), sheet.decorated()]);
            report.blocks.extend(sheet.obligations());
            report.blocks.extend(if report.outcome == Outcome::Fails { Vec::new() } else { sheet.tree() });
        }
        Detail::Data => tree::nodes(system, &attempt.proof, &mut report.facts),
        Detail::Nothing => {}
    }
    report.facts.count = Some(attempt.proof.nodes.len() as u64);
    if let Some(nodes) = report.facts.nodes.as_ref().filter(|_| request.header.has(&SOURCE)) {
        as_source(Scribe::derivation_source(nodes), report);
    }
}

/// Each `if` doubles the assertion before it. With no loop, the solver can do without those assertions.
fn too_large(request: &Request, triple: &Triple, stop: Stop, budget: &Budget) -> Result<Report, Stop> {
    let is_bare = triple.annotated == triple.program && !has_loop(&triple.program);
    let is_proved = is_bare && holds_on_all_paths(triple, &Solver::new(request.host, budget))?;
    let mut report = Report::new(if is_proved { Outcome::Holds } else { Outcome::Limit }, Line::default());
    report.note(match stop {
        _ if is_proved => tr!("Proved by the solver, on all runs at once: the assertions of a proof by the rules are too large to write."),
        Stop::Term if budget.limits.term == Limits::DEFAULT.term => format!(
            "A computed assertion passed the size limit of {} nodes. Raise it with `--limit term={}`.",
            report::grouped(LARGEST_ASSERTION),
            2 * Limits::DEFAULT.term
        ),
        _ => wording::limit(stop, &budget.limits, wording::Unit::Steps),
    });
    report.note(tr!("Assertions written between the commands keep the computed ones short."));
    Ok(report)
}
