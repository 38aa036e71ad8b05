//! Fair search. Each goal is solved once, and its answers are handed to every rule that waits for it.
//!
//! Work is taken in turn, so no rule hides another, and a rule such as transitivity, which asks its
//! own question again, waits instead of looping. When the work runs out, every answer has been found.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::agenda::Agenda;
use super::forest::{Answer, Forest, Way};
use super::guess::possible;
use super::open::Open;
use super::parts::Parts;
use super::store::Store;
use crate::term::Term;
use crate::term::budget::{Budget, Stop};
use crate::term::memory::Held;
use crate::{InstanceId, System};

/// More answers than are ever listed.
const MOST_ANSWERS: usize = 10_001;
/// About what one step of the search keeps, and costs.
const STEP_BYTES: usize = 350;
const STEP_WORK: u64 = 120;

struct Table<'a> {
    goal: Open,
    novelty: usize,
    answers: Vec<usize>,
    waiting: Vec<Rc<Attempt<'a>>>,
}

/// A rule that is being applied to a table's goal.
#[derive(Clone)]
struct Attempt<'a> {
    table: usize,
    instance: InstanceId,
    store: Store<'a>,
    /// The conclusion, then the premises reached so far.
    judgements: Vec<Term>,
    values: Vec<Term>,
    answers: Vec<usize>,
}

enum Work<'a> {
    Begin(usize, InstanceId),
    Deliver(Rc<Attempt<'a>>, usize),
    Continue(Box<Attempt<'a>>),
    /// Its last premise is still to be asked.
    Ask(Box<Attempt<'a>>),
    Finish(Box<Attempt<'a>>),
}

struct Search<'a> {
    system: &'a System,
    budget: &'a Budget<'a>,
    keeps_every_way: bool,
    /// If given, the only terms that a premise's unknown operands may be.
    parts: Option<Parts>,
    tables: Vec<Table<'a>>,
    by_goal: FxHashMap<Open, usize>,
    by_answer: FxHashMap<(usize, Open), usize>,
    agenda: Agenda<Work<'a>>,
    forest: Forest,
    steps: u64,
}

/// Searches for a goal's first answer, or for `all` its derivations.
pub fn tabulate(system: &System, budget: &Budget, goal: &Open, all: bool) -> Forest {
    search(system, budget, goal, all, None)
}

/// Searches for an answer whose guessed terms are parts of the goal, nearest to the goal first.
/// Finding none refutes nothing.
pub fn tabulate_within_parts(system: &System, budget: &Budget, goal: &Open) -> Forest {
    search(system, budget, goal, false, Some(Parts::of(&goal.terms[0])))
}

fn search(system: &System, budget: &Budget, goal: &Open, all: bool, parts: Option<Parts>) -> Forest {
    let (tables, by_goal, by_answer, agenda, forest) = Default::default();
    let mut search = Search {
        system,
        budget,
        keeps_every_way: all,
        parts,
        tables,
        by_goal,
        by_answer,
        agenda,
        forest,
        steps: 0,
    };
    search.table(goal.clone());
    search.forest.stop = search.run(if all { MOST_ANSWERS } else { 1 }).err();
    Forest { roots: search.tables.swap_remove(0).answers, ..search.forest }
}

impl<'a> Search<'a> {
    fn run(&mut self, wanted: usize) -> Result<(), Stop> {
        let (mut held, mut end) = (Held::default(), Ok(()));
        while let Some(work) = self.agenda.take() {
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
                Work::Ask(attempt) => self.ask(*attempt),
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

    fn novelty(&self, judgement: &Open) -> usize {
        self.parts.as_ref().map_or(0, |parts| parts.novelty(&judgement.terms[0]))
    }

    fn plan(&mut self, work: Work<'a>) {
        let table = match &work {
            Work::Begin(table, _) => *table,
            Work::Deliver(attempt, _) => attempt.table,
            Work::Continue(attempt) | Work::Ask(attempt) | Work::Finish(attempt) => attempt.table,
        };
        self.agenda.add(self.tables[table].novelty, work);
    }

    /// Plans to go on with an attempt in each of several stores.
    fn branch(
        &mut self,
        attempt: &Attempt<'a>,
        stores: Vec<Store<'a>>,
        next: fn(Box<Attempt<'a>>) -> Work<'a>,
    ) {
        for store in stores {
            self.plan(next(Box::new(Attempt { store, ..attempt.clone() })));
        }
    }

    fn table(&mut self, goal: Open) -> usize {
        if let Some(known) = self.by_goal.get(&goal) {
            return *known;
        }
        let table = self.tables.len();
        let relation = self.system.definition.relation_of(&goal.terms[0]).expect("a goal is a judgement");
        self.by_goal.insert(goal.clone(), table);
        let novelty = self.novelty(&goal);
        self.tables.push(Table { novelty, goal, answers: Vec::new(), waiting: Vec::new() });
        self.system.instances_of(relation).for_each(|instance| self.plan(Work::Begin(table, instance)));
        self.steps += 1;
        table
    }

    fn begin(&mut self, table: usize, instance: InstanceId) -> Result<(), Stop> {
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
            self.branch(&attempt, stores, Work::Continue);
            return Ok(());
        }
        let next = attempt.store.next_premise(attempt.instance, &attempt.values, attempt.answers.len());
        let premise = match possible(next)? {
            None => return Ok(()),
            Some(None) => return self.finish(attempt),
            Some(Some(premise)) => premise,
        };
        attempt.judgements.push(premise);
        self.ask(attempt)
    }

    fn ask(&mut self, attempt: Attempt<'a>) -> Result<(), Stop> {
        let premise = &attempt.judgements[attempt.judgements.len() - 1];
        if let Some(parts) = &self.parts
            && let Some(operand) =
                attempt.store.resolve(premise)?.args().iter().find(|operand| operand.is_open())
        {
            let mut stores = Vec::new();
            for part in parts.like(operand, &self.tables[attempt.table].goal.terms[0]) {
                self.steps += 1;
                stores.extend(attempt.store.with(std::slice::from_ref(operand), |_| vec![part])?);
            }
            self.branch(&attempt, stores, Work::Ask);
            return Ok(());
        }
        let table = self.table(attempt.store.export([premise])?);
        let waiting = Rc::new(attempt);
        for index in 0..self.tables[table].answers.len() {
            self.plan(Work::Deliver(waiting.clone(), self.tables[table].answers[index]));
        }
        self.tables[table].waiting.push(waiting);
        Ok(())
    }

    fn finish(&mut self, attempt: Attempt<'a>) -> Result<(), Stop> {
        if !attempt.store.is_settled() {
            let guesses = attempt.store.guesses()?;
            self.forest.is_undecided |= guesses.is_none();
            self.branch(&attempt, guesses.unwrap_or_default(), Work::Finish);
            return Ok(());
        }
        let judgement = attempt.store.export(&attempt.judgements[..1])?;
        let next = self.forest.answers.len();
        let answer = *self.by_answer.entry((attempt.table, judgement.clone())).or_insert(next);
        if answer == next {
            self.forest.answers.push(Answer { judgement, ways: Vec::new() });
            self.tables[attempt.table].answers.push(answer);
            for index in 0..self.tables[attempt.table].waiting.len() {
                self.plan(Work::Deliver(self.tables[attempt.table].waiting[index].clone(), answer));
            }
        }
        if answer == next || self.keeps_every_way {
            let terms = attempt.store.export(attempt.judgements.iter().chain(&attempt.values))?;
            let way = Way { instance: attempt.instance, terms, premises: attempt.answers };
            self.forest.answers[answer].ways.push(way);
        }
        Ok(())
    }
}
