//! `hoare` over a heap: a triple is proved, or refuted by a run, or neither.

use std::rc::Rc;

use super::as_map;
use super::execute::{Goal, ProofError, Record, prove};
use super::figure::{objection, proof, split, state_and_heap};
use super::satisfy::Mismatch;
use super::symbolic::{Heap, MOST_CASES, MOST_CELLS, Refusal};
use super::witness::{self, Witness, configuration};
use crate::cell::Request;
use crate::cell::header::GivenOption;
use crate::cell::options::SOURCE;
use crate::topics::assertions::{
    Search, Solver, Triple, Validity, Valuation, any, code, found, has_loop, noted, refuted_from, shown,
    sign, state_facts, written,
};
use crate::topics::hoare::explain::{ask_to_repeat, unchanged_facts, without_value};
use crate::topics::operational;
use engine::{Stop, System, Term};
use report::{Block, Diagnostic, Line, Outcome, Report};

/// The error for an option that is about a proof tree, which a proof over a heap does not have.
pub fn refusal(request: &Request) -> Option<Diagnostic> {
    let is_about_trees = |given: &&GivenOption| given.option.takes_over.is_some() || given.option == &SOURCE;
    let GivenOption { option, span, .. } = request.header.options.iter().find(is_about_trees)?;
    let hint = tr!("With a heap, write assertions between the commands: each is checked.");
    Some(Diagnostic::new(span.clone(), tr!("`{option}` is for the proof trees of `%%imp hoare`."), hint))
}

pub fn report(request: &mut Request, system: &Rc<System>, triple: &Triple) -> Result<Report, Stop> {
    let (proving, searching, truth) = (request.budget.renewed(), request.budget.renewed(), Term::truth(true));
    let (solver, mut failed) = (Solver::new(request.host, &proving), Vec::new());
    for guess in [&triple.pre, &triple.post, &truth] {
        match prove(triple, guess, &solver) {
            (record, Ok(())) => {
                return Ok(match solver.missing_value(&any(record.starts.iter().map(Heap::needs)))? {
                    Some(operation) => without_value(&operation),
                    None => proved(system, triple, &record, guess),
                });
            }
            (_, Err(ProofError::Refused(Refusal::Stopped(stop)))) => return Err(stop),
            (record, Err(error)) => failed.push((record, error)),
        }
        if failed.iter().any(|(record, _)| !record.has_guessed) {
            break;
        }
    }
    let (record, error) = &failed[0];
    let search = Search::new(request.host, system, &searching, triple.inputs(&searching)?);
    let mut report = match found(witness::find(triple, &record.starts, error, &search))? {
        Some(witness) => refuted(request, system, triple, &witness),
        None => undecided(triple, record, error, &search),
    };
    report.blocks.extend(proof(system, record, false));
    Ok(report)
}

fn proved(system: &System, triple: &Triple, record: &Record, guess: &Term) -> Report {
    let blocks = proof(system, record, true);
    let claim = match (record.lacks_variant, record.has_variant) {
        (true, true) => {
            let note = tr_line!(
                "Partial correctness is proved. A `variant` asks for termination too, but some loop has none."
            );
            return Report { blocks, ..noted(Outcome::Unknown, note) };
        }
        (true, false) => {
            tr_line!(
                "Proved: from a state and a heap that satisfy the precondition, no run faults, and one that ends satisfies the postcondition (partial correctness)."
            )
        }
        _ if has_loop(&triple.program) => {
            tr_line!(
                "Proved: from a state and a heap that satisfy the precondition, every run ends without a fault, and satisfies the postcondition (total correctness)."
            )
        }
        _ => tr_line!(
            "Proved: from a state and a heap that satisfy the precondition, every run ends without a fault, and satisfies the postcondition."
        ),
    };
    let mut report = Report { blocks, ..noted(Outcome::Holds, claim) };
    if record.has_guessed {
        let guess = shown(guess);
        report.notes.push(tr_line!("A loop has no invariant written, and {guess} serves as one."));
    }
    if record.is_vacuous {
        report.note(tr!(
            "No state and heap satisfy the precondition, so the triple says nothing of the program."
        ));
    }
    report
}

fn refuted(request: &mut Request, system: &Rc<System>, triple: &Triple, witness: &Witness) -> Report {
    let Witness { state, heap, end } = witness;
    let (memory, budget) = (request.context.memory.clone(), request.budget.renewed());
    let run =
        operational::run::report(request, system, &triple.program, &configuration(state, heap), &budget);
    request.context.memory = memory;
    let start = state_and_heap(system, state, heap);
    let mut report = refuted_from(request, system, state, &start);
    report.facts.heap = state_facts(request, system, &as_map(heap)).state;
    report.blocks = [vec![Block::Title(tr!("The run"))], run.blocks].concat();
    let Some((state, heap, verdict)) = end else {
        let note = tr_line!(
            "The triple is false. The state and heap {start} satisfy the precondition, and a run from them ends in a memory fault."
        );
        return Report { notes: [vec![note], run.notes].concat(), ..report };
    };
    let (end, reason) = (state_and_heap(system, state, heap), objection(heap, &verdict.mismatch));
    report.notes.push(match verdict.mismatch {
        Mismatch::LeftOver(_) => {
            tr_line!("The triple is false. The state and heap {start} satisfy the precondition, and a run from them ends in {end}, where the postcondition is false: {reason} (a leak).")
        }
        _ => tr_line!("The triple is false. The state and heap {start} satisfy the precondition, and a run from them ends in {end}, where the postcondition is false: {reason}."),
    });
    if !heap.is_empty() {
        report.blocks.push(Block::Title(tr!("The final heap, against the postcondition")));
    }
    report.blocks.extend(split(heap, verdict));
    report
}

fn undecided(triple: &Triple, record: &Record, error: &ProofError, search: &Search) -> Report {
    let mut report = noted(Outcome::Unknown, reason(triple, error, search));
    if let ProofError::Unproved(.., Validity::Broken(state, _)) = error {
        let valuation = Valuation { is_total: false, ..Valuation::total(state, search.budget) };
        let mut omitted = unchanged_facts(triple);
        omitted.retain(|fact| matches!(valuation.truth(fact), Ok(false)));
        report.notes.extend(ask_to_repeat(omitted, triple));
    }
    if record.has_guessed {
        report.note(tr!("A loop has no invariant written, and none was found among the precondition, the postcondition and `true`. Write `invariant ...` before its `do`."));
    }
    if let n @ 1.. = search.runs.get() {
        report.note(tr!("This does not refute the triple: of {n} run tried, none faults or breaks the postcondition."
            | "This does not refute the triple: of {n} runs tried, none faults or breaks the postcondition."));
    }
    report
}

fn reason(triple: &Triple, error: &ProofError, Search { system, budget, .. }: &Search) -> Line {
    let (goal, subject, case, validity) = match error {
        ProofError::Unproved(goal, subject, case, validity) => (goal, subject, case, validity),
        ProofError::Refused(Refusal::Unsupported(part)) => {
            let part = shown(part);
            return tr_line!(
                "The prover does not take {part}: cells may stand only under `*`, `and`, `or` and `exists`."
            );
        }
        ProofError::Refused(_) => {
            return tr_line!(
                "The proof needs more than {MOST_CASES} cases or {MOST_CELLS} cells, which is the limit. An assertion between two commands merges cases."
            );
        }
    };
    let (term, command) = (shown(subject), code(system, subject));
    let known = case.heap.tidy(&budget.renewed()).map_or(sign("…"), |heap| shown(&heap.assertion()));
    let sentence = match goal {
        Goal::Post if has_loop(&triple.program) => {
            tr_line!("From {known}, the postcondition {term} is not proved, so an invariant may be too weak.")
        }
        Goal::Post => tr_line!("From {known}, the postcondition {term} is not proved."),
        Goal::Assertion => tr_line!("From {known}, the assertion {term} is not proved."),
        Goal::Entry => tr_line!("From {known}, the invariant {term} is not proved when the loop is reached."),
        Goal::Kept => tr_line!("From {known}, the invariant {term} is not proved to be kept by the body."),
        Goal::Allocated => {
            tr_line!("From {known}, the cell that {command} uses is not known to be allocated.")
        }
        Goal::Size => tr_line!("From {known}, the size in {command} is not known to be one positive number."),
        Goal::Divisors => tr_line!("From {known}, a divisor in {command} may be zero."),
        Goal::Bounded => tr_line!("From {known}, the variant {term} may be negative."),
        Goal::Decreases => tr_line!("From {known}, the variant {term} is not shown to decrease."),
    };
    sentence.followed_by(match validity {
        Validity::Open(reason) => Some(reason.sentence(&budget.limits)),
        Validity::Broken(state, _) if !state.is_empty() => {
            Some(tr_line!("See {state}.", state = written(system, state)))
        }
        _ => None,
    })
}
