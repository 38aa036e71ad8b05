//! `divergence`: a proof that a run never ends, or the state in which it does.

use super::figure::Figure;
use super::{Checks, Finding, Question, Trial, investigate};
use crate::cell::{Request, unless_stopped};
use crate::figures::wording;
use crate::runs::execution::{Execution, Keep};
use crate::topics::assertions::command::has_choice;
use crate::topics::assertions::decide::Validity;
use crate::topics::assertions::formula::Op;
use crate::topics::assertions::layout::{code, loop_name, sentence, sign, spaced, written};
use crate::topics::assertions::notation::{braced, shown};
use crate::topics::assertions::reading::{self, is_total, style, tell_state};
use crate::topics::assertions::solver::Solver;
use crate::topics::assertions::value::State;
use crate::topics::equivalence::INVARIANT;
use crate::topics::hoare::obligations::explain;
use crate::topics::hoare::prover::listing::{Sheet, tick, verdict};
use crate::topics::operational::run::report as run_report;
use engine::run::Ending;
use engine::{Budget, Limits, System, Term};
use report::{Block, Diagnostic, Line, Outcome, Report, Table, counted};

const FIRST_STEPS: u64 = 5_000;

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let (built, system, doubt) = reading::program(request)?;
    reading::check_command(&built, "while true do skip")?;
    let invariant = request.header.text(&INVARIANT).cloned().map(|word| {
        reading::assertion(request, &word.text)
            .map_err(|fault| Diagnostic { span: word.span.clone(), ..fault })
    });
    let (invariant, state) = (invariant.transpose()?, State::new(request.given(&system)?));
    let (program, start) = (&built.term, Term::Map(state.clone()));
    let question = Question {
        program,
        state: &state,
        is_total: is_total(request),
        invariant: invariant.as_ref(),
        guesses_bounds: false,
    };
    let limits = request.budget.limits;
    // A proof seldom needs a long run.
    let glance = request.budget.with_limits(Limits { steps: limits.steps.min(FIRST_STEPS), ..limits });
    let early = (!has_choice(program))
        .then(|| investigate(&question, &glance, &Solver::new(request.host, &request.budget.renewed())));
    let early = early
        .and_then(Result::ok)
        .filter(|finding| matches!(finding, Finding::Cycle(..) | Finding::Kept(..)));
    let ending = match early {
        Some(_) => Ending::Recurs,
        None => Execution::new(&system, program, &start, request.budget, Keep::default()).ending(),
    };
    if matches!(ending, Ending::Finished | Ending::Stuck) {
        let mut report = run_report(request, &system, program, &start, &request.budget.renewed());
        let end = if ending == Ending::Stuck { "is stuck, which is not divergence" } else { "ends" };
        let subject = if has_choice(program) { "A run" } else { "The run" };
        report.notes.insert(0, Line::words(format!("{subject} {end}.")));
        return Ok(report);
    }
    request.context.memory.last_state = Some(None);
    let finding = early.map_or_else(
        || {
            investigate(
                &question,
                &request.budget.renewed(),
                &Solver::new(request.host, &request.budget.renewed()),
            )
        },
        Ok,
    );
    let mut report =
        unless_stopped(request, finding.map(|finding| report(request, &system, finding, ending)));
    if report.outcome == Outcome::Diverges && has_choice(program) && ending != Ending::Recurs {
        report.note(tr!("This is about the run that takes the left of each choice. No other was seen to end, within the limit."));
    }
    if let Some(doubt) = doubt {
        report.note(doubt);
    }
    Ok(report)
}

fn report(request: &Request, system: &System, finding: Finding, ending: Ending) -> Report {
    let drawing = request.budget.renewed();
    let figure = Figure { system, style: style(request), budget: &drawing };
    let mut report = Report::new(Outcome::Diverges, Line::default());
    match finding {
        Finding::Cycle(spine, target) => {
            let name =
                spine.open.last().map(|open| loop_name(system, &open.command.args()[0])).unwrap_or_default();
            let turns = counted(spine.turn - target, "turn", "turns");
            let text = tr!(
                "The loop {{}} comes back to {{}} after {turns}, so the derivation of ⇑ is infinite: it goes back to (⋆) for ever."
            );
            report.notes.push(sentence(&text, [name, written(system, &spine.state)]));
            report.blocks = figure.draw(&spine, Some(target));
        }
        Finding::Kept(spine, trial) => {
            let text = "The loop {} reaches {}, where {} holds. In every state of that set the guard is true, and the body cannot end outside the set: by coinduction, the loop never ends.";
            report.notes.push(sentence(
                text,
                [loop_name(system, &trial.guard), written(system, &spine.state), shown(&trial.set)],
            ));
            report.blocks = figure.draw(&spine, None);
            report.blocks.extend(conditions(system, &trial));
        }
        Finding::Ends(last) => {
            report = Report::new(Outcome::Value, written(system, &last));
            tell_state(request, system, &last, &mut report.facts);
            report.note(tr!("The run ends, as its denotation shows; its derivation is past the step limit."));
        }
        _ if ending == Ending::Recurs => report.note(tr!(
            "No choice leads to a final state, and some lead back to a configuration that was met before."
        )),
        Finding::Stuck => {
            report.outcome = Outcome::Unknown;
            report.note(tr!(
                "The run that takes the left of each choice is stuck, and no other was followed to its end."
            ));
        }
        Finding::Unknown(stop, trials) => {
            report.outcome = Outcome::Unknown;
            report.note(format!(
                "The run did not end, and no state came back. {}",
                wording::limit(stop, &request.budget.limits, wording::Unit::Steps)
            ));
            report.notes.extend(trials.iter().take(2).flat_map(|trial| objections(system, trial, &drawing)));
            report.note(tr!("With `--invariant '...'`, give a set of states that the run reaches, that implies the guard, and that the body keeps."));
            report.blocks = trials.first().map(|trial| conditions(system, trial)).unwrap_or_default();
        }
    }
    report
}

/// The two things that a set must do, with their verdicts.
fn conditions(system: &System, trial: &Trial) -> Vec<Block> {
    let Some(Checks { implies_guard, is_kept }) = &trial.checks else { return Vec::new() };
    let body = &is_kept.proof.nodes[is_kept.proof.root].command;
    let kept = match is_kept.verdicts.iter().find(|each| !each.is_valid()) {
        Some(open @ Validity::Broken(..)) if !is_kept.proof.loops.is_empty() => {
            spaced([tick(open), Line::words("not proved")])
        }
        open => verdict(system, open.unwrap_or(&Validity::Valid)),
    };
    let set = || braced(shown(&trial.set));
    let rows = vec![
        vec![
            Line::words("implies the guard"),
            shown(&Op::Implies.on([&trial.set, &trial.guard])),
            verdict(system, implies_guard),
        ],
        vec![Line::words("is kept by the body"), spaced([set(), code(system, body), set()]), kept],
    ];
    let header = vec![spaced([Line::words("the set"), shown(&trial.set)]), sign(""), Line::words("verdict")];
    vec![Block::Table(Table { header, rows })]
}

/// Why a set proves nothing.
fn objections(system: &System, trial: &Trial, budget: &Budget) -> Vec<Line> {
    let about = |text: &str, state: Line| {
        vec![sentence(text, [shown(&trial.set), loop_name(system, &trial.guard), state])]
    };
    let Some(Checks { implies_guard, is_kept }) = &trial.checks else {
        return about(
            "The run was not seen in the set {} at the head of {}, with every variable set that the loop may read.",
            Line::default(),
        );
    };
    match (implies_guard, is_kept.verdicts.iter().find(|each| !each.is_valid())) {
        (Validity::Broken(state, _), _) => {
            about("The set {} does not imply the guard of {}: see {}.", written(system, state))
        }
        (Validity::Open(doubt), _) | (_, Some(Validity::Open(doubt))) => about(
            &format!("The set {{}} was not decided for {{}}. {}", doubt.sentence(&budget.limits)),
            Line::default(),
        ),
        (_, Some(Validity::Broken(state, _))) if is_kept.proof.loops.is_empty() => about(
            "The set {} is not kept by the body of {}: from {}, it leaves the set or is stuck.",
            written(system, state),
        ),
        _ => [
            about("The set {} was not proved to be kept by the body of {}.", Line::default()),
            explain(&Sheet::new(system, is_kept), budget),
        ]
        .concat(),
    }
}
