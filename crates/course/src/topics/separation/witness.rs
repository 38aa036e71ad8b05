//! Looks for a state and a heap from which a run faults, or breaks a triple.

use std::collections::BTreeSet;

use super::Cell;
use super::execute::Failure;
use super::satisfy::{Judge, Verdict};
use super::symbolic::Heap;
use crate::topics::assertions::command::inputs;
use crate::topics::assertions::decide::Validity;
use crate::topics::assertions::formula::{Op, all, any, variables};
use crate::topics::assertions::runs::{LONG, Runner, SHORT, restricted};
use crate::topics::assertions::search::small_states;
use crate::topics::assertions::solver::{Answer, Effort, Solver};
use crate::topics::assertions::value::{State, Valuation, if_any};
use crate::topics::hoare::prover::Triple;
use engine::run::with_heap;
use engine::term::integer::compare;
use engine::{Map, Name, Stop, Term};

const MOST_SMALL_RUNS: u64 = 150;

pub struct Witness {
    pub state: State,
    pub heap: Vec<Cell>,
    /// The final state and heap, and why they break the postcondition; `None` for a memory fault.
    pub end: Option<(State, Vec<Cell>, Verdict)>,
}

struct Search<'a> {
    triple: &'a Triple,
    solver: &'a Solver<'a>,
    runner: &'a Runner<'a>,
    inputs: BTreeSet<Name>,
    runs: u64,
    found: Option<Witness>,
}

pub fn cells(heap: &Map) -> Vec<Cell> {
    heap.sorted().into_iter().map(|(address, value)| (address.clone(), value.clone())).collect()
}

pub fn configuration(state: &State, heap: &[Cell]) -> Term {
    with_heap(Term::Map(state.clone()), heap.iter().cloned().collect::<Map>().into())
}

/// The witness, if one is found, and how many runs were made. `starts` are the cases of the precondition.
pub fn search(
    triple: &Triple,
    starts: &[Heap],
    failure: &Failure,
    solver: &Solver,
    runner: &Runner,
) -> Result<(Option<Witness>, u64), Stop> {
    let inputs =
        &inputs(&triple.program, variables([&triple.post]), solver.budget)? | &variables([&triple.pre]);
    let mut search = Search { triple, solver, runner, inputs, runs: 0, found: None };
    match search.everywhere(starts, failure) {
        Err(Stop::Interrupt) => Err(Stop::Interrupt),
        // Any other limit ends only the search.
        _ => Ok((search.found, search.runs)),
    }
}

impl Search<'_> {
    fn everywhere(&mut self, starts: &[Heap], failure: &Failure) -> Result<bool, Stop> {
        // The state in which the proof fails, taken back to the first values of its variables.
        if let Failure::Unproved(_, _, case, Validity::Broken(model, _)) = failure
            && let Some(start) = case.origin.and_then(|origin| starts.get(origin))
        {
            let first = |state: State, (name, old): &(Name, Name)| {
                State::new(
                    state.with((*name).into(), model.get(&(*old).into()).cloned().unwrap_or(Term::Int(0))),
                )
            };
            if self.attempt(start, &case.first.iter().fold(model.clone(), first), LONG)? {
                return Ok(true);
            }
        }
        // A precondition that is no symbolic heap is tried on any heap of a few cells.
        let generic = (0..=3).filter(|_| starts.is_empty()).map(|count| {
            let hidden: Vec<_> = (0..2 * count).map(|index| Name::new(&format!("#{index}"))).collect();
            Heap {
                cells: hidden.chunks(2).map(|pair| (pair[0].into(), pair[1].into())).collect(),
                hidden,
                ..Heap::default()
            }
        });
        for start in &starts.iter().take(8).cloned().chain(generic).collect::<Vec<_>>() {
            let names: BTreeSet<_> = self.inputs.iter().chain(&start.hidden).copied().collect();
            let (fits, enough) =
                (all(start.conditions.iter().cloned().chain(start.layout())), self.runs + MOST_SMALL_RUNS);
            for values in small_states(&names, &[&self.triple.pre, &self.triple.program, &self.triple.post]) {
                let is_possible = self.runs < enough
                    && if_any(Valuation::total(&values, self.solver.budget).truth(&fits))? != Some(false);
                if is_possible && self.attempt(start, &values, SHORT)? {
                    return Ok(true);
                }
            }
            let shown: Vec<Term> = names.iter().take(24).map(|name| (*name).into()).collect();
            let pairs = shown.iter().enumerate().flat_map(|(index, one)| {
                shown[..index].iter().map(move |other| Op::Unequal.on([one, other]))
            });
            let at_least = |value| shown.iter().map(move |name| Op::AtLeast.on([name, &Term::Int(value)]));
            let each = at_least(2).chain(at_least(5));
            for wish in
                [Term::truth(true), all(pairs), all(at_least(2)), any(at_least(30))].into_iter().chain(each)
            {
                if let Answer::Model(values, _) =
                    self.solver.satisfy_small(&[fits.clone(), wish], &shown, Effort::Glance)?
                    && self.attempt(start, &values, LONG)?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Tries the heap that these values give; if it may have more cells, with one more as well.
    fn attempt(&mut self, start: &Heap, values: &State, nodes: u64) -> Result<bool, Stop> {
        let valuation = Valuation::total(values, self.solver.budget);
        let heap = start
            .cells
            .iter()
            .map(|(address, value)| Ok((valuation.number(address)?, valuation.number(value)?)));
        let Some(heap) = if_any(heap.collect::<Result<Map, _>>())? else { return Ok(false) };
        let state = restricted(values, &self.inputs);
        let vacant =
            (1..).map(Term::Int).find(|address| heap.get(address).is_none()).filter(|_| start.is_open);
        let larger = vacant.map(|address| cells(&heap.with(address, Term::Int(0))));
        Ok(self.run(&state, cells(&heap), nodes)?
            || larger.map_or(Ok(false), |heap| self.run(&state, heap, nodes))?)
    }

    fn run(&mut self, state: &State, heap: Vec<Cell>, nodes: u64) -> Result<bool, Stop> {
        let judge = |heap: &[Cell], assertion, state| {
            Judge { heap, solver: self.solver, effort: Effort::Glance }.whole(assertion, state)
        };
        let is_addressable = heap
            .iter()
            .all(|(address, _)| compare(address, &Term::Int(0)).is_some_and(|order| order.is_gt()));
        if self.runner.is_tired(nodes)
            || !is_addressable
            || judge(&heap, &self.triple.pre, state)?.truth != Some(true)
        {
            return Ok(false);
        }
        let start = configuration(state, &heap);
        let run = self.runner.run(&self.triple.program, &start, nodes)?;
        self.runs += 1;
        for (last, observed) in run.states().zip(&run.finals) {
            let cells =
                observed.heap.as_ref().and_then(Term::as_map).map(|heap| cells(heap)).unwrap_or_default();
            let verdict = judge(&cells, &self.triple.post, last)?;
            if verdict.truth == Some(false) {
                self.found =
                    Some(Witness { state: state.clone(), heap, end: Some((last.clone(), cells, verdict)) });
                return Ok(true);
            }
        }
        if run.gets_stuck && !self.runner.may_divide_by_zero(&self.triple.program, &start) {
            self.found = Some(Witness { state: state.clone(), heap, end: None });
        }
        Ok(self.found.is_some())
    }
}
