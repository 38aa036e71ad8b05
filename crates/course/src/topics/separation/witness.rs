//! Looks for a state and a heap from which a run faults, or breaks a triple.

use std::collections::BTreeSet;

use super::execute::ProofError;
use super::satisfy::{Verdict, satisfies};
use super::symbolic::Heap;
use super::{Cell, as_map, cells};
use crate::runs::execution::with_heap;
use crate::topics::assertions::{
    Answer, Effort, Halt, LONG, Op, SHORT, Search, State, Triple, Validity, Valuation, all, any, halt_at,
    if_any, integer, restricted, small_states, value_in,
};
use engine::{Map, Name, Term};
use itertools::Itertools;

const MOST_SMALL_RUNS: u64 = 150;

pub struct Witness {
    pub state: State,
    pub heap: Vec<Cell>,
    /// The final state and heap, and why they break the postcondition; `None` for a memory fault.
    pub end: Option<(State, Vec<Cell>, Verdict)>,
}

type Searched = Result<(), Halt<Witness>>;

pub fn configuration(state: &State, heap: &[Cell]) -> Term {
    with_heap(Term::Map(state.clone()), Term::Map(as_map(heap)))
}

/// `starts` are the cases of the precondition.
pub fn find(triple: &Triple, starts: &[Heap], error: &ProofError, search: &Search) -> Searched {
    // The state in which the proof fails, taken back to the first values of its variables.
    if let ProofError::Unproved(_, _, case, Validity::Broken(model, _)) = error
        && let Some(origin) = case.origin
    {
        let first =
            |state: State, (&name, &old)| State::new(state.with(Term::Name(name), value_in(model, old)));
        attempt(triple, &starts[origin], &case.first.iter().fold(model.clone(), first), LONG, search)?;
    }
    // A precondition that is no symbolic heap is tried on any heap of a few cells.
    let generic = (0..=3).filter(|_| starts.is_empty()).map(|count| {
        let hidden = (0..2 * count).map(|index| Name::new(&format!("#{index}"))).collect_vec();
        Heap { cells: hidden.iter().copied().map(Term::Name).tuples().collect(), hidden, ..Heap::default() }
    });
    for start in starts.iter().take(8).cloned().chain(generic) {
        let names: BTreeSet<_> = search.inputs.iter().chain(&start.hidden).copied().collect();
        let fits = all(start.conditions.iter().cloned().chain(start.layout()));
        let enough = search.runs.get() + MOST_SMALL_RUNS;
        for values in small_states(&names, &triple.terms()).take_while(|_| search.runs.get() < enough) {
            if if_any(Valuation::total(&values, search.budget).truth(&fits))? != Some(false) {
                attempt(triple, &start, &values, SHORT, search)?;
            }
        }
        let names: BTreeSet<_> = names.into_iter().take(24).collect();
        let terms = names.iter().copied().map(Term::Name).collect_vec();
        let pairs = terms
            .iter()
            .enumerate()
            .flat_map(|(index, one)| terms[..index].iter().map(move |other| Op::Unequal.on([one, other])));
        let at_least = |value| terms.iter().map(move |name| Op::AtLeast.on([name, &Term::Int(value)]));
        let wishes = [Term::truth(true), all(pairs), all(at_least(2)), any(at_least(30))];
        for wish in wishes.into_iter().chain(at_least(2)).chain(at_least(5)) {
            let answer = search.solver.satisfy_small(&[fits.clone(), wish], &names, Effort::Glance)?;
            if let Answer::Model(values, _) = answer {
                attempt(triple, &start, &values, LONG, search)?;
            }
        }
    }
    Ok(())
}

/// Tries the heap that these values give; if it may have more cells, with one more as well.
fn attempt(triple: &Triple, start: &Heap, values: &State, nodes: u64, search: &Search) -> Searched {
    let valuation = Valuation::total(values, search.budget);
    let cell = |(address, value): &Cell| Ok((valuation.number(address)?, valuation.number(value)?));
    let Some(heap): Option<Map> = if_any(start.cells.iter().map(cell).collect())? else { return Ok(()) };
    let state = restricted(values, &search.inputs);
    run(triple, state.clone(), cells(&heap), nodes, search)?;
    match (1..).map(Term::Int).find(|address| heap.get(address).is_none()) {
        Some(vacant) if start.is_open => {
            run(triple, state, cells(&heap.with(vacant, Term::Int(0))), nodes, search)
        }
        _ => Ok(()),
    }
}

fn run(triple: &Triple, state: State, heap: Vec<Cell>, nodes: u64, search: &Search) -> Searched {
    let judge = |state: &State, heap: &[Cell], assertion| {
        satisfies(state, heap, assertion, &search.solver, Effort::Glance)
    };
    let is_addressable = heap.iter().all(|cell| integer(&cell.0).is_some_and(|address| address > 0.into()));
    if search.is_exhausted(nodes) || !is_addressable || judge(&state, &heap, &triple.pre)?.truth != Some(true)
    {
        return Ok(());
    }
    let start = configuration(&state, &heap);
    let run = search.run(&triple.program, &start, nodes)?;
    for (last, observed) in run.states().zip(&run.finals) {
        let cells = observed.heap.as_ref().and_then(Term::as_map).map(|heap| cells(heap)).unwrap_or_default();
        let verdict = judge(last, &cells, &triple.post)?;
        if verdict.truth == Some(false) {
            return halt_at(Witness { state, heap, end: Some((last.clone(), cells, verdict)) });
        }
    }
    if run.gets_stuck && !search.may_divide_by_zero(&triple.program, &start) {
        return halt_at(Witness { state, heap, end: None });
    }
    Ok(())
}
