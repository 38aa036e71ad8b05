//! Fair search. Each goal is solved once, and its answers are handed to every rule that waits for it.
//!
//! Work is taken in turn, so no rule hides another, and a rule such as transitivity, which asks its
//! own question again, waits instead of looping. When the work runs out, every answer has been found.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::forest::{Answer, Forest, Way};
use super::guess::possible;
use super::open::Open;
use super::store::Store;
use crate::engine::System;
use crate::term::Term;
use crate::term::budget::{Budget, Stop};
use crate::term::memory::Held;

/// More answers than are ever listed.
const MOST_ANSWERS: usize = 10_001;
/// About what one step of the search keeps, and costs.
const STEP_BYTES: usize = 350;
const STEP_WORK: u64 = 120;

struct Table<'a> {
    goal: Open,
    answers: Vec<usize>,
    waiting: Vec<Rc<Attempt<'a>>>,
}

/// A rule that is being applied to a table's goal.
#[derive(Clone)]
struct Attempt<'a> {
    table: usize,
    instance: usize,
    store: Store<'a>,
    /// The conclusion, then the premises reached so far.
    judgements: Vec<Term>,
    values: Vec<Term>,
    answers: Vec<usize>,
}

enum Work<'a> {
    Begin(usize, usize),
    Deliver(Rc<Attempt<'a>>, usize),
    Continue(Box<Attempt<'a>>),
    Finish(Box<Attempt<'a>>),
}

struct Search<'a> {
    system: &'a System,
    budget: &'a Budget<'a>,
    keeps_every_way: bool,
    tables: Vec<Table<'a>>,
    by_goal: FxHashMap<Open, usize>,
    by_answer: FxHashMap<(usize, Open), usize>,
    agenda: VecDeque<Work<'a>>,
    forest: Forest,
    steps: u64,
}

/// Searches for a goal's first answer, or for `all` its derivations.
pub fn tabulate(system: &System, budget: &Budget, goal: &Open, all: bool) -> Forest {
    let (tables, by_goal, by_answer, agenda, forest) = Default::default();
    let mut search =
        Search { system, budget, keeps_every_way: all, tables, by_goal, by_answer, agenda, forest, steps: 0 };
    search.table(goal.clone());
    search.forest.stop = search.run(if all { MOST_ANSWERS } else { 1 }).err();
    Forest { roots: search.tables.swap_remove(0).answers, ..search.forest }
}

impl<'a> Search<'a> {
    fn run(&mut self, wanted: usize) -> Result<(), Stop> {
        let (mut held, mut end) = (Held::default(), Ok(()));
        while let Some(work) = self.agenda.pop_front() {
            if self.tables[0].answers.len() >= wanted {
                return if wanted > 1 { Err(Stop::Steps) } else { Ok(()) };
            }
            self.steps += 1;
            if self.steps + self.agenda.len() as u64 > self.budget.limits.steps.max(1_000) {
                return Err(Stop::Steps);
            }
            held.set(self.steps as usize * STEP_BYTES);
            self.budget.reached(self.steps);
            self.budget.charge(STEP_WORK)?;
            let done = match work {
                Work::Begin(table, instance) => self.begin(table, instance),
                Work::Deliver(waiting, answer) => self.deliver(Rc::unwrap_or_clone(waiting), answer),
                Work::Continue(attempt) => self.advance(*attempt),
                Work::Finish(attempt) => self.finish(*attempt),
            };
            match done {
                // A branch whose terms outgrow the limit must not hide the others.
                Err(Stop::Term) => end = done,
                _ => done?,
            }
        }
        end.or_else(|stop| if self.tables[0].answers.len() >= wanted { Ok(()) } else { Err(stop) })
    }

    fn table(&mut self, goal: Open) -> usize {
        if let Some(known) = self.by_goal.get(&goal) {
            return *known;
        }
        let (table, relation) =
            (self.tables.len(), self.system.definition.relation_of(&goal.terms[0]).unwrap_or_default());
        self.agenda.extend(self.system.instances_of(relation).map(|instance| Work::Begin(table, instance)));
        self.by_goal.insert(goal.clone(), table);
        self.tables.push(Table { goal, answers: Vec::new(), waiting: Vec::new() });
        self.steps += 1;
        table
    }

    fn begin(&mut self, table: usize, instance: usize) -> Result<(), Stop> {
        let mut store = Store::new(self.system, self.budget);
        let judgements = store.import(&self.tables[table].goal)?;
        match possible(store.conclude(instance, &judgements[0]))? {
            Some(values) => {
                self.advance(Attempt { table, instance, store, judgements, values, answers: Vec::new() })
            }
            None => Ok(()),
        }
    }

    fn deliver(&mut self, mut attempt: Attempt<'a>, answer: usize) -> Result<(), Stop> {
        let found = attempt.store.import(&self.forest.answers[answer].judgement)?;
        let premise = &attempt.judgements[attempt.judgements.len() - 1];
        if possible(attempt.store.unify(premise, &found[0]).and_then(|()| attempt.store.propagate()))?
            .is_none()
        {
            return Ok(());
        }
        attempt.answers.push(answer);
        self.advance(attempt)
    }

    fn advance(&mut self, mut attempt: Attempt<'a>) -> Result<(), Stop> {
        if let Some(stores) = attempt.store.splits()? {
            self.agenda.extend(
                stores
                    .into_iter()
                    .map(|store| Work::Continue(Box::new(Attempt { store, ..attempt.clone() }))),
            );
            return Ok(());
        }
        let premise = match possible(attempt.store.next_premise(
            attempt.instance,
            &attempt.values,
            attempt.answers.len(),
        ))? {
            None => return Ok(()),
            Some(None) => return self.finish(attempt),
            Some(Some(premise)) => premise,
        };
        let table = self.table(attempt.store.export([&premise])?);
        attempt.judgements.push(premise);
        let (waiting, table) = (Rc::new(attempt), &mut self.tables[table]);
        self.agenda.extend(table.answers.iter().map(|answer| Work::Deliver(waiting.clone(), *answer)));
        table.waiting.push(waiting);
        Ok(())
    }

    fn finish(&mut self, attempt: Attempt<'a>) -> Result<(), Stop> {
        if !attempt.store.is_settled() {
            let guesses = attempt.store.guesses()?;
            self.forest.is_undecided |= guesses.is_none();
            let guesses = guesses.into_iter().flatten();
            self.agenda
                .extend(guesses.map(|store| Work::Finish(Box::new(Attempt { store, ..attempt.clone() }))));
            return Ok(());
        }
        let judgement = attempt.store.export(&attempt.judgements[..1])?;
        let next = self.forest.answers.len();
        let answer = *self.by_answer.entry((attempt.table, judgement.clone())).or_insert(next);
        if answer == next {
            self.forest.answers.push(Answer { judgement, ways: Vec::new() });
            let table = &mut self.tables[attempt.table];
            table.answers.push(answer);
            self.agenda.extend(table.waiting.iter().map(|waiting| Work::Deliver(waiting.clone(), answer)));
        }
        if answer == next || self.keeps_every_way {
            let terms = attempt.store.export(attempt.judgements.iter().chain(&attempt.values))?;
            self.forest.answers[answer].ways.push(Way {
                instance: attempt.instance,
                terms,
                premises: attempt.answers,
            });
        }
        Ok(())
    }
}
