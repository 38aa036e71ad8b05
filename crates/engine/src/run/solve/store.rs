//! What is known of each unknown, and unification with sorts and the occurs check.

use rustc_hash::{FxHashMap, FxHashSet};

use super::constraint::Pending;
use super::open::{Becomes, Open, Rewriter, VISIT_WORK};
use crate::System;
use crate::run::EvalError;
use crate::syntax::{Kind, SortId};
use crate::term::budget::{Budget, Stop};
use crate::term::{Form, Map, Term};

/// The values of a rule's metavariables, as far as they have any.
pub type Frame = Vec<Option<Term>>;

#[derive(Clone)]
pub struct Store<'a> {
    pub(super) system: &'a System,
    pub(super) budget: &'a Budget<'a>,
    pub(super) cells: Vec<Cell>,
    trail: Vec<usize>,
    pub(super) pending: Vec<Pending>,
    /// The number of the next type variable that generalising makes.
    pub next_variable: usize,
    /// Which of its rule's side conditions the last mismatch came from.
    pub blamed: Option<usize>,
    /// Whether two closed terms may be the same though their hashes differ.
    has_maps: bool,
}

#[derive(Clone)]
pub(super) struct Cell {
    value: Option<Term>,
    pub sort: SortId,
    /// How many values have been guessed for it.
    pub tried: usize,
}

pub struct Mark(usize, usize, Vec<Pending>);

/// Why two terms cannot be made equal. Its terms are the store's, and may hold solved unknowns.
#[derive(Clone, Debug)]
pub enum Mismatch {
    Clash(Term, Term),
    /// An unknown, and a larger term that holds it.
    Occurs(Term, Term),
    /// A term of the wrong sort.
    Sort(Term),
    Undefined(EvalError),
    Stopped(Stop),
}

impl From<Stop> for Mismatch {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl<'a> Store<'a> {
    pub fn new(system: &'a System, budget: &'a Budget<'a>) -> Self {
        let has_maps = system.grammar().declared_sorts().any(|sort| system.grammar().is_map(sort));
        let (cells, trail, pending) = Default::default();
        Self { system, budget, cells, trail, pending, next_variable: 0, blamed: None, has_maps }
    }

    pub fn fresh(&mut self, sort: SortId) -> Term {
        self.cells.push(Cell { value: None, sort, tried: 0 });
        Term::Unknown(self.cells.len() - 1)
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.cells.len(), self.trail.len(), self.pending.clone())
    }

    pub(super) fn undo(&mut self, Mark(cells, trail, pending): &Mark) {
        self.trail.drain(*trail..).for_each(|unknown| self.cells[unknown].value = None);
        self.cells.truncate(*cells);
        self.pending.clone_from(pending);
    }

    /// The term itself, or what it is known to be if it is an unknown.
    pub fn walk(&self, term: &Term) -> Term {
        let mut term = term;
        while let Term::Unknown(unknown) = term
            && let Some(value) = &self.cells[*unknown].value
        {
            term = value;
            // A failure shows at the next charge.
            let _ = self.budget.charge(1);
        }
        term.clone()
    }

    /// Replaces solved unknowns by their values, and the others by what `unsolved` gives.
    pub fn rewriter(
        &self,
        mut unsolved: impl FnMut(usize, SortId) -> Term,
    ) -> Rewriter<'a, impl FnMut(usize) -> Becomes> {
        Rewriter::new(self.budget, move |unknown| match &self.cells[unknown] {
            Cell { value: Some(value), .. } => Becomes::Within(value.clone()),
            Cell { sort, .. } => Becomes::This(unsolved(unknown, *sort)),
        })
    }

    pub fn resolve(&self, term: &Term) -> Result<Term, Stop> {
        self.rewriter(|unknown, _| Term::Unknown(unknown)).term(term)
    }

    /// The unsolved unknowns of a term, in order.
    pub fn unknowns(&self, term: &Term) -> Result<Vec<usize>, Stop> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let note = |unknown, _| {
            if seen.insert(unknown) {
                found.push(unknown);
            }
            Term::Unknown(unknown)
        };
        self.rewriter(note).term(term)?;
        Ok(found)
    }

    pub fn export<'t>(&self, terms: impl IntoIterator<Item = &'t Term>) -> Result<Open, Stop> {
        let (mut numbers, mut sorts) = (FxHashMap::default(), Vec::new());
        let number = |unknown, sort| {
            Term::Unknown(*numbers.entry(unknown).or_insert_with(|| {
                sorts.push(sort);
                sorts.len() - 1
            }))
        };
        let terms = self.rewriter(number).all(terms)?;
        Ok(Open { terms, sorts })
    }

    /// The terms, with new unknowns of this store.
    pub fn import(&mut self, open: &Open) -> Result<Vec<Term>, Stop> {
        let first = self.cells.len();
        open.sorts.iter().for_each(|sort| drop(self.fresh(*sort)));
        Rewriter::new(self.budget, |unknown| Becomes::This(Term::Unknown(first + unknown))).all(&open.terms)
    }

    /// Terms from elsewhere, with a new unknown of any sort for each of theirs.
    pub fn adopt<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Result<Vec<Term>, Stop> {
        let (budget, mut known) = (self.budget, FxHashMap::default());
        let adopted =
            |unknown| Becomes::This(known.entry(unknown).or_insert_with(|| self.fresh(SortId::ANY)).clone());
        Rewriter::new(budget, adopted).all(terms)
    }

    /// Makes two terms equal, up to bound names. After a mismatch, what was solved before it stays.
    pub fn unify(&mut self, left: &Term, right: &Term) -> Result<(), Mismatch> {
        let mut pending = vec![(left.clone(), right.clone())];
        let (mut visits, mut seen) = (0, FxHashSet::default());
        while let Some((left, right)) = pending.pop() {
            self.budget.charge(VISIT_WORK)?;
            let (left, right) = (self.walk(&left), self.walk(&right));
            let are_closed = !left.is_open() && !right.is_open();
            visits += 1;
            let is_done = match left.address().zip(right.address()) {
                Some(pair) => {
                    pair.0 == pair.1 || visits > 100 && !seen.insert(pair) || are_closed && left == right
                }
                None => left == right,
            };
            match (&left, &right) {
                _ if is_done => {}
                (Term::Unknown(first), Term::Unknown(second)) => self.join(*first, *second)?,
                (Term::Unknown(unknown), term) | (term, Term::Unknown(unknown)) => {
                    self.bind(*unknown, term)?
                }
                _ if are_closed && !self.has_maps && left.digest() != right.digest() => {
                    return Err(Mismatch::Clash(left, right));
                }
                (Term::Node(one), Term::Node(other)) if look_alike(one.form, other.form) => {
                    if let Some([one, other]) = self.aligned(&left, &right)? {
                        pending.extend(one.args().iter().cloned().zip(other.args().iter().cloned()).rev());
                    }
                }
                (Term::Map(one), Term::Map(other)) => {
                    self.budget.charge(VISIT_WORK * (one.len() + other.len()) as u64)?;
                    for (map, against) in [(one, other), (other, one)] {
                        for (key, value) in map.sorted() {
                            let theirs =
                                against.get(key).cloned().or_else(|| self.unset(against, key, value));
                            let clash = || Mismatch::Clash(left.clone(), right.clone());
                            pending.push((value.clone(), theirs.ok_or_else(clash)?));
                        }
                    }
                }
                _ => return Err(Mismatch::Clash(left, right)),
            }
        }
        Ok(())
    }

    /// What a total map holds at a key that was never set.
    fn unset(&self, map: &Map, key: &Term, like: &Term) -> Option<Term> {
        let (system, like) = (self.system, self.walk(like));
        let is_like = |term: &Term, sort| matches!(term, Term::Unknown(_)) || system.has_sort(term, sort);
        system.grammar().sorts.iter().find_map(|sort| match &sort.kind {
            Kind::Map { key: keys, value, unset, .. }
                if system.has_sort(key, *keys) && is_like(&like, *value) =>
            {
                unset.clone().filter(|_| map.entries().take(1).all(|(_, other)| is_like(other, *value)))
            }
            _ => None,
        })
    }

    fn set(&mut self, unknown: usize, value: Term) {
        self.cells[unknown].value = Some(value);
        self.trail.push(unknown);
    }

    /// Makes two unknowns one. The one of the narrower sort stays, or else the older.
    fn join(&mut self, first: usize, second: usize) -> Result<(), Mismatch> {
        let (old, new) = (first.min(second), first.max(second));
        let [old_sort, new_sort] = [old, new].map(|unknown| self.cells[unknown].sort);
        if !self.system.is_subsort(old_sort, new_sort) && self.system.is_subsort(new_sort, old_sort) {
            self.set(old, Term::Unknown(new));
            return Ok(());
        }
        self.set(new, Term::Unknown(old));
        self.restrict(&Term::Unknown(old), new_sort)
    }

    fn bind(&mut self, unknown: usize, term: &Term) -> Result<(), Mismatch> {
        let (mut pending, mut seen) = (vec![term.clone()], FxHashSet::default());
        while let Some(part) = pending.pop() {
            self.budget.charge(VISIT_WORK)?;
            match self.walk(&part) {
                Term::Unknown(other) if other == unknown => {
                    return Err(Mismatch::Occurs(Term::Unknown(unknown), term.clone()));
                }
                part if !part.is_open() || part.address().is_some_and(|address| !seen.insert(address)) => {}
                Term::Map(map) => pending.extend(map.entries().map(|(_, value)| value.clone())),
                part => pending.extend(part.args().iter().cloned()),
            }
        }
        self.set(unknown, term.clone());
        self.restrict(term, self.cells[unknown].sort)
    }

    /// Requires a term to have a sort, now or as soon as enough of it is known.
    pub(super) fn restrict(&mut self, term: &Term, sort: SortId) -> Result<(), Mismatch> {
        let (system, term) = (self.system, self.walk(term));
        let heads = system.membership.heads(sort);
        let is_possible = match &term {
            _ if sort == SortId::ANY || system.grammar().sort(sort).kind == Kind::Contexts => return Ok(()),
            Term::Unknown(unknown) if system.is_subsort(self.cells[*unknown].sort, sort) => return Ok(()),
            Term::Unknown(unknown) if system.is_subsort(sort, self.cells[*unknown].sort) => {
                let narrower = self.fresh(sort);
                self.set(*unknown, narrower);
                return Ok(());
            }
            Term::Unknown(unknown) => heads.meets(system.membership.heads(self.cells[*unknown].sort)),
            // A type variable is a type, whether or not the rules declare any.
            Term::Name(name) if name.is_type_variable() => return Ok(()),
            _ if !heads.contains(term.head()) => false,
            _ if system.membership.is_shallow(sort) => return Ok(()),
            _ => match self.resolve(&term)? {
                closed if !closed.is_open() && system.has_sort(&closed, sort) => return Ok(()),
                term => term.is_open(),
            },
        };
        if !is_possible {
            return Err(Mismatch::Sort(term));
        }
        self.pending.push(Pending::Sort(term, sort));
        Ok(())
    }
}

/// A pair of values and a pair in a program are written alike, so a reader cannot tell them apart.
fn look_alike(one: Form, other: Form) -> bool {
    one == other || one.is_auxiliary() != other.is_auxiliary() && one.shape() == other.shape()
}
