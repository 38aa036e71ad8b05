//! Proves a triple forwards, taking each case of the precondition through the commands.

mod axioms;
mod loops;

use super::symbolic::{Heap, MOST_CASES, Refusal, cases, replace_in};
use crate::topics::assertions::command::{Command, sequence};
use crate::topics::assertions::decide::Validity;
use crate::topics::assertions::formula::{Fresh, all, any, divisors_are_nonzero, not};
use crate::topics::assertions::partial::with_divisors;
use crate::topics::assertions::solver::{Effort, Solver};
use crate::topics::hoare::prover::{Clauses, Triple};
pub use axioms::Use;
use engine::{Name, Stop, Term, deeply};

/// The lines of the decorated program that are kept.
const MOST_ENTRIES: usize = 170;

/// A symbolic heap on its way through the program.
#[derive(Clone, Default)]
pub struct Case {
    pub heap: Heap,
    /// What is known of the addresses of its cells, freed ones included.
    layout: Vec<Term>,
    /// The case of the precondition that it comes from, unless an invariant stands between.
    pub origin: Option<usize>,
    /// For each variable that was assigned, the name of its first value.
    pub first: Vec<(Name, Name)>,
}

pub enum Entry {
    /// With whether it follows by consequence from the one above.
    Assertion(Term, bool),
    /// With whether a `;` follows.
    Command(Term, bool),
    Head(Term),
    Between(&'static str),
    Close(bool),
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

pub enum Failure {
    /// A goal about this assertion or command was not proved of this case.
    Unproved(Goal, Term, Box<Case>, Validity),
    Refused(Refusal),
}

impl<T: Into<Refusal>> From<T> for Failure {
    fn from(refusal: T) -> Self {
        Self::Refused(refusal.into())
    }
}

pub struct Prover<'a> {
    solver: &'a Solver<'a>,
    fresh: Fresh,
    /// The invariant of a loop that has none.
    guess: &'a Term,
    /// How many loops with a variant enclose the command in hand.
    measured: usize,
    depth: usize,
    pub starts: Vec<Heap>,
    pub entries: Vec<(usize, Entry)>,
    pub is_cut: bool,
    pub is_vacuous: bool,
    pub uses: Vec<Use>,
    pub has_guessed: bool,
    /// Whether some loop has no variant, and whether some loop has one.
    pub variants: [bool; 2],
}

impl Case {
    fn of(heap: Heap, origin: Option<usize>) -> Self {
        Self { layout: heap.layout(), heap, origin, first: Vec::new() }
    }

    fn known(&self) -> Term {
        all(self.heap.conditions.iter().chain(&self.layout).cloned())
    }
}

impl<'a> Prover<'a> {
    pub fn new(triple: &Triple, guess: &'a Term, solver: &'a Solver<'a>) -> Self {
        let fresh = Fresh::avoiding([&triple.pre, &triple.annotated, &triple.post]);
        let (starts, entries, uses) = Default::default();
        Self {
            solver,
            fresh,
            guess,
            measured: 0,
            depth: 0,
            starts,
            entries,
            is_cut: false,
            is_vacuous: false,
            uses,
            has_guessed: false,
            variants: [false; 2],
        }
    }

    pub fn prove(&mut self, triple: &Triple) -> Result<(), Failure> {
        self.write(|_| Ok(Entry::Assertion(triple.pre.clone(), false)))?;
        self.starts = cases(&triple.pre, &mut self.fresh, self.solver.budget)?;
        let starts = self.starts.iter().enumerate().map(|(index, heap)| Case::of(heap.clone(), Some(index)));
        let starts = self.assuming(&starts.collect::<Vec<_>>(), &Term::truth(true))?;
        self.is_vacuous = starts.is_empty();
        let ends = self.block(&triple.annotated, starts)?;
        self.entail(&ends, &with_divisors(&triple.post), Goal::Post)
    }

    fn write(&mut self, entry: impl FnOnce(&Self) -> Result<Entry, Stop>) -> Result<(), Stop> {
        self.is_cut = self.entries.len() >= MOST_ENTRIES;
        if !self.is_cut {
            self.entries.push((self.depth, entry(self)?));
        }
        Ok(())
    }

    fn write_cases(&mut self, cases: &[Case]) -> Result<(), Stop> {
        self.write(|this| {
            let assertions = cases.iter().map(|case| Ok(case.heap.tidy(this.solver.budget)?.assertion()));
            Ok(Entry::Assertion(any(assertions.collect::<Result<Vec<_>, _>>()?), false))
        })
    }

    fn require(&self, case: &Case, claim: &Term, goal: Goal, subject: &Term) -> Result<(), Failure> {
        match self.solver.validity(&case.known(), claim)? {
            Validity::Valid => Ok(()),
            other => Err(Failure::Unproved(goal, subject.clone(), case.clone().into(), other)),
        }
    }

    fn require_divisors(&self, cases: &[Case], subject: &Term) -> Result<(), Failure> {
        let conditions = divisors_are_nonzero(subject);
        let cases = cases.iter().filter(|_| !conditions.is_empty());
        cases
            .into_iter()
            .try_for_each(|case| self.require(case, &all(conditions.clone()), Goal::Divisors, subject))
    }

    fn entail(&mut self, known: &[Case], assertion: &Term, goal: Goal) -> Result<(), Failure> {
        self.write(|_| Ok(Entry::Assertion(assertion.clone(), true)))?;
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

    fn afresh(&mut self, assertion: &Term) -> Result<Vec<Case>, Failure> {
        Ok(cases(assertion, &mut self.fresh, self.solver.budget)?
            .into_iter()
            .map(|heap| Case::of(heap, None))
            .collect())
    }

    /// Gives a variable's value a name of its own, before the variable is set.
    fn retire(&mut self, case: &mut Case, name: Name) -> Result<Term, Stop> {
        let old = self.fresh.like(name.text());
        case.heap.hidden.push(old);
        case.first.extend(case.first.iter().all(|(known, _)| *known != name).then_some((name, old)));
        case.heap.replace(name, &old.into(), self.solver.budget)?;
        replace_in(case.layout.iter_mut(), name, &old.into(), self.solver.budget).map(|()| old.into())
    }

    fn block(&mut self, term: &Term, mut cases: Vec<Case>) -> Result<Vec<Case>, Failure> {
        let (items, mut start) = (sequence(term), 0);
        let last = items.iter().rposition(|item| !Command::of(item).is_annotation());
        for (index, item) in items.iter().enumerate() {
            self.solver.budget.charge(
                cases
                    .iter()
                    .map(|case| 300 + 40 * (case.heap.conditions.len() + case.layout.len()) as u64)
                    .sum(),
            )?;
            match Command::of(item) {
                Command::Assert(assertion) => {
                    self.entail(&cases, assertion, Goal::Assertion)?;
                    // An assertion cannot speak of a variant's first value, so it must not replace what is known of that.
                    cases = if self.measured == 0 { self.afresh(assertion)? } else { cases };
                }
                command if command.is_annotation() => {}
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

    fn inner(
        &mut self,
        body: &Term,
        cases: Vec<Case>,
        end: impl FnOnce(&mut Self, &[Case]) -> Result<(), Failure>,
    ) -> Result<Vec<Case>, Failure> {
        self.depth += 1;
        self.write_cases(&cases)?;
        let cases = self.block(body, cases)?;
        end(self, &cases)?;
        self.depth -= 1;
        Ok(cases)
    }

    fn command(
        &mut self,
        term: &Term,
        clauses: &Clauses,
        goes_on: bool,
        cases: Vec<Case>,
    ) -> Result<Vec<Case>, Failure> {
        let (word, bodies, [left, right]) = match Command::of(term) {
            Command::If(guard, yes, no) => {
                self.require_divisors(&cases, guard)?;
                ("else", [yes, no], [self.assuming(&cases, guard)?, self.assuming(&cases, &not(guard))?])
            }
            Command::Choice(left, right) => ("or", [left, right], [cases.clone(), cases]),
            Command::While(guard, body) => {
                return self.repetition(term, [guard, body], clauses, goes_on, &cases);
            }
            _ => {
                self.write(|_| Ok(Entry::Command(term.clone(), goes_on)))?;
                self.require_divisors(&cases, term)?;
                let results = cases.into_iter().map(|case| self.simple(term, case));
                return Ok(results.collect::<Result<Vec<_>, _>>()?.concat());
            }
        };
        self.write(|_| Ok(Entry::Head(term.clone())))?;
        let left = self.inner(bodies[0], left, |_, _| Ok(()))?;
        self.write(|_| Ok(Entry::Between(word)))?;
        let right = self.inner(bodies[1], right, |_, _| Ok(()))?;
        self.write(|_| Ok(Entry::Close(goes_on)))?;
        Ok([left, right].concat())
    }
}
