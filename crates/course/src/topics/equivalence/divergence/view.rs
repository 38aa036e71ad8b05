//! `divergence`: a proof that a run never ends, or the state in which it does.

use super::figure::derivation;
use super::{Checks, Finding, Question, Spine, Trial, investigate};
use crate::cell::{Request, unless_stopped};
use crate::figures::wording::{self, Unit};
use crate::runs::execution::{Execution, Keep};
use crate::topics::assertions::reading::{self, is_total};
use crate::topics::assertions::{
    Op, Solver, State, Validity, braced, code, contains, loop_name, noted, shown, spaced, state_facts,
    written,
};
use crate::topics::equivalence::INVARIANT;
use crate::topics::hoare::explain::explain;
use crate::topics::hoare::listing::{tick, verdict};
use crate::topics::operational;
use engine::run::Ending;
use engine::{Budget, Limits, System, Term};
use report::{Block, Diagnostic, Line, Outcome, Report, Table};

const FIRST_STEPS: u64 = 5_000;

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let (built, system, warning) = reading::program(request)?;
    reading::check_command(&built, "while true do skip")?;
    let invariant = request.header.text(&INVARIANT).cloned();
    let invariant =
        invariant.map(|word| reading::assertion_at(request, &word.text, &word.span)).transpose()?;
    let (program, state) = (&built.term, &State::new(request.given(&system)?));
    let (invariant, is_total) = (invariant.as_ref(), is_total(request));
    let question = Question { program, state, is_total, invariant, guesses_bounds: false };
    let (host, budget, has_choice) = (request.host, request.budget, contains(program, Op::Choice));
    let follow = |steps| {
        let following = budget.with_limits(Limits { steps, ..budget.limits });
        investigate(&question, &following, &Solver::new(host, &budget.renewed()))
    };
    // A proof seldom needs a long run.
    let early = if has_choice { None } else { follow(budget.limits.steps.min(FIRST_STEPS)).ok() };
    let early = early.filter(|finding| matches!(finding, Finding::Cycle(..) | Finding::Kept(..)));
    let start = Term::Map(state.clone());
    let ending = match early {
        Some(_) => Ending::Recurs,
        None => Execution::new(&system, program, &start, budget, Keep::default()).ending(),
    };
    if matches!(ending, Ending::Finished | Ending::Stuck) {
        let note = match (ending, has_choice) {
            (Ending::Stuck, true) => tr_line!("A run is stuck, which is not divergence."),
            (Ending::Stuck, false) => tr_line!("The run is stuck, which is not divergence."),
            (_, true) => tr_line!("A run ends."),
            (_, false) => tr_line!("The run ends."),
        };
        let mut report = operational::run::report(request, &system, program, &start, &budget.renewed());
        report.notes.insert(0, note);
        return Ok(report);
    }
    request.context.memory.last_state = Some(None);
    let finding = early.map_or_else(|| follow(budget.limits.steps), Ok);
    let mut report =
        unless_stopped(request, finding.map(|finding| report(request, &system, finding, ending)));
    if report.outcome == Outcome::Diverges && has_choice && ending != Ending::Recurs {
        report.note(tr!("This is about the run that takes the left of each choice. No other was seen to end, within the limit."));
    }
    report.notes.extend(warning.as_deref().map(Line::prose));
    Ok(report)
}

fn report(request: &Request, system: &System, finding: Finding, ending: Ending) -> Report {
    let place =
        |spine: &Spine| (loop_name(system, spine.endless_loop().guard()), written(system, &spine.state));
    match finding {
        Finding::Cycle(spine, target) => {
            let ((name, state), n) = (place(&spine), spine.turn - target);
            let note = tr_line!(
                "The loop {name} comes back to {state} after {n} turn, so the derivation of ⇑ is infinite: it goes back to (⋆) for ever."
                    | "The loop {name} comes back to {state} after {n} turns, so the derivation of ⇑ is infinite: it goes back to (⋆) for ever."
            );
            Report {
                blocks: derivation(request, system, &spine, Some(target)),
                ..noted(Outcome::Diverges, note)
            }
        }
        Finding::Kept(spine, trial) => {
            let ((name, state), set) = (place(&spine), shown(&trial.set));
            let note = tr_line!(
                "The loop {name} reaches {state}, where {set} holds. In every state of that set the guard is true, and the body cannot end outside the set: by coinduction, the loop never ends."
            );
            let mut blocks = derivation(request, system, &spine, None);
            blocks.extend(conditions(system, &trial));
            Report { blocks, ..noted(Outcome::Diverges, note) }
        }
        Finding::Ends(last) => {
            let note =
                tr_line!("The run ends, as its denotation shows; its derivation is past the step limit.");
            let (answer, facts) = (written(system, &last), state_facts(request, system, &last));
            Report { answer, facts, ..noted(Outcome::Value, note) }
        }
        _ if ending == Ending::Recurs => noted(
            Outcome::Diverges,
            tr_line!(
                "No choice leads to a final state, and some lead back to a configuration that was met before."
            ),
        ),
        Finding::Stuck => noted(
            Outcome::Unknown,
            tr_line!(
                "The run that takes the left of each choice is stuck, and no other was followed to its end."
            ),
        ),
        Finding::Unknown(stop, trials) => {
            let (budget, limit) =
                (request.budget.renewed(), wording::limit(stop, &request.budget.limits, Unit::Steps));
            let mut report =
                noted(Outcome::Unknown, tr_line!("The run did not end, and no state came back. {limit}"));
            report.notes.extend(trials.iter().take(2).flat_map(|trial| objections(system, trial, &budget)));
            report
                .note(tr!("With `--invariant '...'`, give a set of states that the run reaches, that implies the guard, and that the body keeps."));
            report.blocks.extend(trials.first().and_then(|trial| conditions(system, trial)));
            report
        }
    }
}

/// The two things that a set must do, with their verdicts.
fn conditions(system: &System, trial: &Trial) -> Option<Block> {
    let Checks { implies_guard, is_kept } = trial.checks.as_ref()?;
    let kept = match is_kept.first_unproved() {
        Some(open @ Validity::Broken(..)) if !is_kept.proof.loops.is_empty() => {
            spaced([tick(open), tr_line!("not proved")])
        }
        open => verdict(system, open.unwrap_or(&Validity::Valid)),
    };
    let (set, body) = (shown(&trial.set), code(system, &is_kept.proof.conclusion().command));
    let header = vec![tr_line!("the set {set}"), Line::default(), tr_line!("verdict")];
    let implication = shown(&Op::Implies.on([&trial.set, &trial.guard]));
    let rows = vec![
        vec![tr_line!("implies the guard"), implication, verdict(system, implies_guard)],
        vec![tr_line!("is kept by the body"), spaced([braced(set.clone()), body, braced(set)]), kept],
    ];
    Some(Block::Table(Table { header, rows }))
}

/// Why a set proves nothing.
fn objections(system: &System, trial: &Trial, budget: &Budget) -> Vec<Line> {
    let (set, name) = (shown(&trial.set), loop_name(system, &trial.guard));
    let Some(Checks { implies_guard, is_kept }) = &trial.checks else {
        return vec![tr_line!(
            "The run was not seen in the set {set} at the head of {name}, with every variable set that the loop may read."
        )];
    };
    vec![match (implies_guard, is_kept.first_unproved()) {
        (Validity::Broken(state, _), _) => {
            let state = written(system, state);
            tr_line!("The set {set} does not imply the guard of {name}: see {state}.")
        }
        (Validity::Open(reason), _) | (_, Some(Validity::Open(reason))) => {
            tr_line!("The set {set} was not decided for {name}.").followed_by(reason.sentence(&budget.limits))
        }
        (_, Some(Validity::Broken(state, _))) if is_kept.proof.loops.is_empty() => {
            let state = written(system, state);
            tr_line!(
                "The set {set} is not kept by the body of {name}: from {state}, it leaves the set or is stuck."
            )
        }
        _ => {
            let opening = tr_line!("The set {set} was not proved to be kept by the body of {name}.");
            return [vec![opening], explain(system, is_kept, budget)].concat();
        }
    }]
}
