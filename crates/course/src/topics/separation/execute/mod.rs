//! Proves a triple forwards, taking each case of the precondition through the commands.

mod axioms;
mod loops;

use std::collections::BTreeMap;

use itertools::Itertools;

use super::symbolic::{Heap, MOST_CASES, Refusal, cases};
use crate::topics::assertions::{
    Clauses, Command, Effort, Fresh, Op, Solver, Triple, Validity, all, any, divisors_are_nonzero,
    is_annotation, not, sequence, with_divisors,
};
use crate::topics::hoare::listing::Entry;
pub use axioms::Use;
use engine::{Name, Stop, Term, deeply};

/// The lines of the decorated program that are kept.
const MOST_ENTRIES: usize = 170;

/// A symbolic heap on its way through the program.
#[derive(Clone)]
pub struct Case {
    pub heap: Heap,
    /// What is known of the addresses of its cells, freed ones included.
    layout: Vec<Term>,
    /// The case of the precondition that it comes from, unless an invariant stands between.
    pub origin: Option<usize>,
    /// For each variable that was assigned, the name of its first value.
    pub first: BTreeMap<Name, Name>,
}

#[derive(Clone, Copy)]
pub enum Goal {
    Post,
    Assertion,
    Entry,
    Kept,
    Allocated,
    Size,
    Divisors,
    Bounded,
    Decreases,
}

pub enum ProofError {
    /// A goal about this assertion or command was not proved of this case.
    Unproved(Goal, Term, Box<Case>, Validity),
    Refused(Refusal),
}

impl<T: Into<Refusal>> From<T> for ProofError {
    fn from(refusal: T) -> Self {
        Self::Refused(refusal.into())
    }
}

/// What a proof leaves for its report, as far as it went.
#[derive(Default)]
pub struct Record {
    /// The cases of the precondition.
    pub starts: Vec<Heap>,
    /// The decorated program, with the depth of each line.
    pub entries: Vec<(usize, Entry)>,
    pub is_cut: bool,
    pub is_vacuous: bool,
    pub uses: Vec<Use>,
    pub has_guessed: bool,
    /// Whether some loop has a variant, and whether some loop has none.
    pub has_variant: bool,
    pub lacks_variant: bool,
}

struct Prover<'a> {
    solver: &'a Solver<'a>,
    fresh: Fresh,
    guess: &'a Term,
    /// How many loops with a variant enclose the current command.
    measured: usize,
    depth: usize,
    record: Record,
}

/// Proves a triple, with `guess` as the invariant of each loop that has none.
pub fn prove(triple: &Triple, guess: &Term, solver: &Solver) -> (Record, Result<(), ProofError>) {
    let fresh = Fresh::avoiding([&triple.pre, &triple.annotated, &triple.post]);
    let mut prover = Prover { solver, fresh, guess, measured: 0, depth: 0, record: Record::default() };
    let result = prover.triple(triple);
    (prover.record, result)
}

impl Case {
    fn of(heap: Heap, origin: Option<usize>) -> Self {
        Self { layout: heap.layout(), heap, origin, first: BTreeMap::new() }
    }

    fn known(&self) -> Term {
        all(self.heap.conditions.iter().chain(&self.layout).cloned())
    }
}

impl Prover<'_> {
    fn triple(&mut self, triple: &Triple) -> Result<(), ProofError> {
        self.write(Entry::Assertion(triple.pre.clone()));
        self.record.starts = cases(&triple.pre, &mut self.fresh, self.solver.budget)?;
        let starts =
            self.record.starts.iter().cloned().zip(0..).map(|(heap, index)| Case::of(heap, Some(index)));
        let starts = self.assuming(&starts.collect_vec(), &Term::truth(true))?;
        self.record.is_vacuous = starts.is_empty();
        let ends = self.block(&triple.annotated, starts)?;
        self.entail(&ends, &with_divisors(&triple.post), Goal::Post)
    }

    fn write(&mut self, entry: Entry) {
        self.record.is_cut = self.record.entries.len() >= MOST_ENTRIES;
        if !self.record.is_cut {
            self.record.entries.push((self.depth, entry));
        }
    }

    fn write_cases(&mut self, cases: &[Case]) -> Result<(), Stop> {
        let shown = if self.record.entries.len() < MOST_ENTRIES { cases } else { &[] };
        let heaps: Vec<_> = shown.iter().map(|case| case.heap.tidy(self.solver.budget)).try_collect()?;
        self.write(Entry::Assertion(any(heaps.iter().map(Heap::assertion))));
        Ok(())
    }

    fn require(&self, case: &Case, claim: &Term, goal: Goal, subject: &Term) -> Result<(), ProofError> {
        match self.solver.validity(&case.known(), claim)? {
            Validity::Valid => Ok(()),
            other => Err(ProofError::Unproved(goal, subject.clone(), case.clone().into(), other)),
        }
    }

    fn require_divisors(&self, cases: &[Case], subject: &Term) -> Result<(), ProofError> {
        let conditions = all(divisors_are_nonzero(subject));
        if Op::of(&conditions) == Op::True {
            return Ok(());
        }
        cases.iter().try_for_each(|case| self.require(case, &conditions, Goal::Divisors, subject))
    }

    fn entail(&mut self, known: &[Case], assertion: &Term, goal: Goal) -> Result<(), ProofError> {
        self.write(Entry::Consequence(assertion.clone()));
        let wanted = cases(assertion, &mut self.fresh, self.solver.budget)?;
        known.iter().try_for_each(|case| {
            let ways = wanted.iter().map(|heap| heap.clone().met_by(&case.heap, self.solver.budget));
            self.require(case, &any(ways.collect::<Result<Vec<_>, _>>()?), goal, assertion)
        })
    }

    /// The cases with one more condition, without those that no state can meet.
    fn assuming(&self, cases: &[Case], condition: &Term) -> Result<Vec<Case>, Stop> {
        let mut kept = Vec::new();
        for mut case in cases.iter().cloned() {
            case.heap.conditions.push(condition.clone());
            if !self.solver.proves(&case.known(), &Term::truth(false), Effort::Glance)? {
                kept.push(case);
            }
        }
        Ok(kept)
    }

    fn afresh(&mut self, assertion: &Term) -> Result<Vec<Case>, ProofError> {
        let heaps = cases(assertion, &mut self.fresh, self.solver.budget)?;
        Ok(heaps.into_iter().map(|heap| Case::of(heap, None)).collect())
    }

    /// Gives a variable's value a fresh name, before the variable is set.
    fn retire(&mut self, case: &mut Case, name: Name) -> Result<Term, Stop> {
        let old = self.fresh.like(name.text());
        case.heap.hidden.push(old);
        case.first.entry(name).or_insert(old);
        case.heap.replace(name, &old.into(), &mut case.layout, self.solver.budget)?;
        Ok(old.into())
    }

    fn block(&mut self, term: &Term, mut cases: Vec<Case>) -> Result<Vec<Case>, ProofError> {
        let (items, mut start) = (sequence(term), 0);
        let last = items.iter().rposition(|item| !is_annotation(item));
        for (index, item) in items.iter().enumerate() {
            let cost = |case: &Case| 300 + 40 * (case.heap.conditions.len() + case.layout.len()) as u64;
            self.solver.budget.charge(cases.iter().map(cost).sum())?;
            match Command::of(item) {
                Command::Assert(assertion) => {
                    self.entail(&cases, assertion, Goal::Assertion)?;
                    // An assertion cannot speak of a variant's first value, so it must not replace what is known of that.
                    cases = if self.measured == 0 { self.afresh(assertion)? } else { cases };
                }
                _ if is_annotation(item) => {}
                _ => {
                    let clauses = Clauses::of(&items[std::mem::replace(&mut start, index + 1)..index]);
                    cases = deeply(|| self.command(item, &clauses, Some(index) != last, cases))?;
                    if cases.len() > MOST_CASES {
                        return Err(Refusal::TooLarge.into());
                    }
                    self.write_cases(&cases)?;
                }
            }
        }
        Ok(cases)
    }

    /// The body of a compound command.
    fn body(&mut self, body: &Term, cases: Vec<Case>) -> Result<Vec<Case>, ProofError> {
        self.write_cases(&cases)?;
        self.block(body, cases)
    }

    fn command(
        &mut self,
        term: &Term,
        clauses: &Clauses,
        goes_on: bool,
        cases: Vec<Case>,
    ) -> Result<Vec<Case>, ProofError> {
        let branches = match Command::of(term) {
            Command::If(guard, yes, no) => {
                self.require_divisors(&cases, guard)?;
                [(yes, self.assuming(&cases, guard)?), (no, self.assuming(&cases, &not(guard))?)]
            }
            Command::Choice(left, right) => [(left, cases.clone()), (right, cases)],
            Command::While(..) => return self.repetition(term, clauses, goes_on, &cases),
            _ => {
                self.write(Entry::Command(term.clone(), goes_on));
                self.require_divisors(&cases, term)?;
                return cases.into_iter().map(|case| self.simple(term, case)).flatten_ok().collect();
            }
        };
        let mut ends = Vec::new();
        for (entry, (body, cases)) in
            [Entry::Head(term.clone()), Entry::Between(Op::of(term))].into_iter().zip(branches)
        {
            self.write(entry);
            self.depth += 1;
            ends.extend(self.body(body, cases)?);
            self.depth -= 1;
        }
        self.write(Entry::Close(goes_on));
        Ok(ends)
    }
}
