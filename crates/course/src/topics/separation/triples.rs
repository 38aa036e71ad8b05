//! `%%heap satisfies` and `%%heap hoare`.

use super::Cell;
use super::execute::{Failure, Goal, Prover};
use super::figure::{objection, proof, split};
use super::satisfy::{Judge, Verdict, Why};
use super::symbolic::{Heap, MOST_CASES, MOST_CELLS, Refusal};
use super::witness::{Witness, cells, configuration, search};
use crate::cell::{Request, unless_stopped};
use crate::languages::Semantics;
use crate::runs::facts::Scribe;
use crate::topics::assertions::command::has_loop;
use crate::topics::assertions::decide::Validity;
use crate::topics::assertions::formula::{Op, any, variables};
use crate::topics::assertions::layout::{code, sentence, sign, spaced, written};
use crate::topics::assertions::notation::shown;
use crate::topics::assertions::reading::{self, tell_state};
use crate::topics::assertions::runs::Runner;
use crate::topics::assertions::solver::{Effort, Solver};
use crate::topics::assertions::value::{NoValue, State, Valuation};
use crate::topics::hoare::obligations::{repeat, without_value};
use crate::topics::hoare::prover::Triple;
use crate::topics::hoare::prover::omissions::unchanged_facts;
use crate::topics::operational::run::report as run_report;
use engine::{Map, Stop, System, Term};
use report::{Block, Diagnostic, Line, Outcome, Report, counted};

pub fn satisfies(request: &mut Request) -> Result<Report, Diagnostic> {
    let system = request.system(Semantics::BigStep)?;
    let assertion = reading::assertion(request, request.body)?;
    let (state, heap) = (State::new(request.given(&system)?), cells(&request.given_heap(&system)?));
    if let Some(name) = variables([&assertion]).into_iter().find(|name| state.get(&(*name).into()).is_none())
    {
        let hint = tr!("Give it one in the header, as in `{name}=1`, or write `exists {name}. ...`.");
        return Err(Diagnostic::new(reading::place_of(request, name), tr!("`{name}` has no value."), hint));
    }
    let solver = Solver::new(request.host, request.budget);
    let verdict = Judge { heap: &heap, solver: &solver, effort: Effort::Full }.whole(&assertion, &state);
    Ok(unless_stopped(
        request,
        verdict.map(|verdict| satisfaction(&system, &assertion, (&state, &heap), &verdict, &solver)),
    ))
}

fn as_map(heap: &[Cell]) -> State {
    State::new(heap.iter().cloned().collect::<Map>())
}

fn both(system: &System, state: &State, heap: &[Cell]) -> Line {
    Line::joined([written(system, state), written(system, &as_map(heap))], ", ")
}

fn satisfaction(
    system: &System,
    assertion: &Term,
    (state, heap): (&State, &[Cell]),
    verdict: &Verdict,
    solver: &Solver,
) -> Report {
    let claim = |relation| spaced([both(system, state, heap), sign(relation), shown(assertion)]);
    let mut report = match verdict.truth {
        Some(true) => Report::new(Outcome::Holds, claim("⊨")),
        Some(false) => Report::new(Outcome::Fails, claim("⊭")),
        None => Report::new(Outcome::Unknown, Line::default()),
    };
    let chosen = Line::joined(
        verdict.chosen.iter().take(12).map(|(name, value)| shown(&Op::Equal.on([&(*name).into(), value]))),
        ", ",
    );
    match (verdict.truth, &verdict.why) {
        (Some(true), _) => {
            report.notes.extend((!chosen.is_empty()).then(|| sentence("It holds with {}.", [chosen])))
        }
        (Some(false), Some(why)) if chosen.is_empty() => {
            report.notes.push(sentence("It is false: {}.", [objection(heap, why)]))
        }
        (Some(false), Some(why)) => report
            .notes
            .push(sentence("No choice makes it true. With {}, {}.", [chosen, objection(heap, why)])),
        (None, Some(Why::Whole(part))) => {
            let valuation = Valuation::total(state, solver.budget);
            let undefined = part.subterms().take(200).find_map(|each| {
                if let Err(NoValue::Undefined(culprit)) = valuation.number(each) {
                    Some(culprit)
                } else {
                    None
                }
            });
            report.notes.push(match (solver.last_doubt(), undefined) {
                (Some(doubt), _) => sentence("{} is not decided. ", [shown(part)])
                    .and(Line::prose(&doubt.sentence(&solver.budget.limits))),
                (None, Some(culprit)) => {
                    sentence("{} depends on {}, which has no value.", [shown(part), shown(&culprit)])
                }
                (None, None) => {
                    sentence("{} is not decided: a value in it is undefined, or too large.", [shown(part)])
                }
            });
        }
        _ => {}
    }
    report.blocks = split(heap, verdict);
    report
}

pub fn hoare(request: &mut Request, system: &std::rc::Rc<System>, triple: &Triple) -> Result<Report, Stop> {
    let (proving, searching, truth) = (request.budget.renewed(), request.budget.renewed(), Term::truth(true));
    let (solver, mut first) = (Solver::new(request.host, &proving), None);
    for guess in [&triple.pre, &triple.post, &truth] {
        let mut prover = Prover::new(triple, guess, &solver);
        match prover.prove(triple) {
            Ok(()) => {
                let start = any(prover.starts.iter().map(Heap::needs));
                return Ok(match solver.missing_value(&start)? {
                    Some(operation) => without_value(&operation),
                    None => proved(system, triple, &prover, guess),
                });
            }
            Err(Failure::Refused(Refusal::Stopped(stop))) => return Err(stop),
            Err(failure) => {
                let is_last = !prover.has_guessed;
                first.get_or_insert((prover, failure));
                if is_last {
                    break;
                }
            }
        }
    }
    let Some((prover, failure)) = first else { return Err(Stop::Work) };
    let (witness, runs) = search(
        triple,
        &prover.starts,
        &failure,
        &Solver::new(request.host, &searching),
        &Runner::new(system, &searching),
    )?;
    let mut report = Report::new(Outcome::Unknown, Line::default());
    match witness {
        Some(witness) => report = refuted(request, system, triple, &witness),
        None => {
            report.notes.push(reason(system, triple, &failure, &solver));
            if let Failure::Unproved(.., Validity::Broken(state, _)) = &failure {
                let valuation = Valuation { is_total: false, ..Valuation::total(state, &searching) };
                let mut omitted = unchanged_facts(triple);
                omitted.retain(|fact| matches!(valuation.truth(fact), Ok(false)));
                report.notes.extend(repeat(omitted, has_loop(&triple.program)));
            }
            if prover.has_guessed {
                report.note(tr!("A loop has no invariant written, and none was found among the precondition, the postcondition and `true`. Write `invariant ...` before its `do`."));
            }
            let tried = counted(runs, "run", "runs");
            report.notes.extend((runs > 0).then(|| Line::words(tr!("This does not refute the triple: of {tried} tried, none faults or breaks the postcondition."))));
        }
    }
    report.blocks.extend(proof(system, &prover, true));
    Ok(report)
}

fn proved(system: &System, triple: &Triple, prover: &Prover, guess: &Term) -> Report {
    let mut report =
        Report { blocks: proof(system, prover, false), ..Report::new(Outcome::Holds, Line::default()) };
    let claim = match prover.variants {
        [true, true] => {
            report.outcome = Outcome::Unknown;
            report.note(tr!(
                "Partial correctness is proved. A `variant` asks for termination too, but some loop has none."
            ));
            return report;
        }
        [true, false] => "no run faults, and one that ends satisfies the postcondition (partial correctness)",
        _ if has_loop(&triple.program) => {
            "every run ends without a fault, and satisfies the postcondition (total correctness)"
        }
        _ => "every run ends without a fault, and satisfies the postcondition",
    };
    report.note(format!("Proved: from a state and a heap that satisfy the precondition, {claim}."));
    report.notes.extend(
        prover
            .has_guessed
            .then(|| sentence("A loop has no invariant written, and {} serves as one.", [shown(guess)])),
    );
    if prover.is_vacuous {
        report.note(tr!(
            "No state and heap satisfy the precondition, so the triple says nothing of the program."
        ));
    }
    report
}

fn refuted(
    request: &mut Request,
    system: &std::rc::Rc<System>,
    triple: &Triple,
    witness: &Witness,
) -> Report {
    let (start, memory) = (both(system, &witness.state, &witness.heap), request.context.memory.clone());
    let run = run_report(
        request,
        system,
        &triple.program,
        &configuration(&witness.state, &witness.heap),
        &request.budget.renewed(),
    );
    request.context.memory = memory;
    let mut report = Report::new(Outcome::Fails, Line::words("from ").and(start.clone()));
    tell_state(request, system, &witness.state, &mut report.facts);
    report.facts.heap = Scribe { system, language: request.language, budget: request.budget }
        .bindings(&Term::Map(as_map(&witness.heap)));
    report.blocks = [vec![Block::Title("The run".into())], run.blocks].concat();
    let opening = "The triple is false. The state and heap {} satisfy the precondition, and a run from them";
    match &witness.end {
        None => {
            report.notes =
                [vec![sentence(&format!("{opening} ends in a memory fault."), [start])], run.notes].concat()
        }
        Some((state, heap, verdict)) => {
            let why = verdict.why.as_ref().map(|why| objection(heap, why)).unwrap_or_default();
            let leak = if matches!(verdict.why, Some(Why::LeftOver(_))) { " (a leak)" } else { "" };
            let text = format!("{opening} ends in {{}}, where the postcondition is false: {{}}{leak}.");
            report.notes.push(sentence(&text, [start, both(system, state, heap), why]));
            report.blocks.extend(
                (!heap.is_empty()).then(|| Block::Title("The final heap, against the postcondition".into())),
            );
            report.blocks.extend(split(heap, verdict));
        }
    }
    report
}

fn reason(system: &System, triple: &Triple, failure: &Failure, solver: &Solver) -> Line {
    let (goal, subject, case, validity) = match failure {
        Failure::Unproved(goal, subject, case, validity) => (goal, subject, case, validity),
        Failure::Refused(Refusal::Unsupported(part)) => {
            return sentence(
                "The prover does not take {}: cells may stand only under `*`, `and`, `or` and `exists`.",
                [shown(part)],
            );
        }
        Failure::Refused(_) => {
            return tr_line!(
                "The proof needs more than {MOST_CASES} cases or {MOST_CELLS} cells, which is the limit. An assertion between two commands merges cases."
            );
        }
    };
    let text = match goal {
        Goal::Post if has_loop(&triple.program) => {
            "the postcondition {} is not proved, so an invariant may be too weak"
        }
        Goal::Post => "the postcondition {} is not proved",
        Goal::Assertion => "the assertion {} is not proved",
        Goal::Entry => "the invariant {} is not proved when the loop is reached",
        Goal::Kept => "the invariant {} is not proved to be kept by the body",
        Goal::Allocated => "the cell that {} uses is not known to be allocated",
        Goal::Size => "the size in {} is not known to be one positive number",
        Goal::Divisors => "a divisor in {} may be zero",
        Goal::Bounded => "the variant {} may be negative",
        Goal::Decreases => "the variant {} is not shown to decrease",
    };
    let subject = if matches!(goal, Goal::Allocated | Goal::Size | Goal::Divisors) {
        code(system, subject)
    } else {
        shown(subject)
    };
    let known =
        case.heap.tidy(&solver.budget.renewed()).map(|heap| shown(&heap.assertion())).unwrap_or_default();
    sentence(&format!("From {{}}, {text}"), [known, subject]).and(match validity {
        Validity::Open(doubt) => Line::prose(&format!(". {}", doubt.sentence(&solver.budget.limits))),
        Validity::Broken(state, _) if !state.is_empty() => sentence(": see {}.", [written(system, state)]),
        _ => Line::words("."),
    })
}
