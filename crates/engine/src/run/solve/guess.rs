//! Where constraints wait on an unknown, the values to try for it.

use std::collections::VecDeque;

use super::constraint::Pending;
use super::store::{Mismatch, Store};
use crate::run::machine::{Halt, Machine};
use crate::syntax::{Primitive, SortId};
use crate::term::budget::Stop;
use crate::term::{Form, Name, Term};

/// How many guesses `settle` makes before it gives up.
const MOST_GUESSES: usize = 5_000;

pub enum Settled<'a> {
    Met(Store<'a>),
    Impossible,
    Undecided,
}

/// Keeps a stop, and drops any other mismatch.
pub fn possible<T>(result: Result<T, Mismatch>) -> Result<Option<T>, Stop> {
    match result {
        Err(Mismatch::Stopped(stop)) => Err(stop),
        other => Ok(other.ok()),
    }
}

impl<'a> Store<'a> {
    pub fn is_settled(&self) -> bool {
        self.pending.is_empty()
    }

    pub(super) fn with(
        &self,
        unknowns: &[Term],
        values: impl FnOnce(&mut Self) -> Vec<Term>,
    ) -> Result<Option<Self>, Stop> {
        self.budget.charge(100 + 4 * self.cells.len() as u64)?;
        let mut store = self.clone();
        let values = values(&mut store);
        let solved =
            unknowns.iter().zip(&values).try_for_each(|(unknown, value)| store.unify(unknown, value));
        Ok(possible(solved.and_then(|()| store.propagate()))?.map(|()| store))
    }

    /// If a pattern `E[p]` must match a known term: a store for each way to split it.
    pub fn splits(&self) -> Result<Option<Vec<Self>>, Stop> {
        for waiting in &self.pending {
            let Pending::Compute(plug) = waiting else { continue };
            let (Some(Primitive::Plug), Term::Unknown(context)) = (plug.primitive, self.walk(&plug.args[0]))
            else {
                continue;
            };
            let whole = self.resolve(&plug.result)?;
            let relation = self.system.definition.split_by(self.cells[context].sort);
            let Some(relation) = relation.filter(|_| !whole.is_open()) else { continue };
            let (mut machine, mut stores) = (Machine::new(self.system, self.budget), Vec::new());
            let mut halt = machine.prove(relation, &[whole.clone(), Term::Atom(Form::hole())], &mut ());
            while halt == Halt::Proved {
                match self.with(&plug.args, |_| machine.outputs.to_vec())? {
                    None => stores.extend(self.split_renamed(&plug.args, &machine.outputs, &whole)?),
                    found => stores.extend(found),
                }
                halt = machine.prove_again();
            }
            return if let Halt::Stopped(stop) = halt { Err(stop) } else { Ok(Some(stores)) };
        }
        Ok(None)
    }

    /// A split that failed as it was written, with new names for the binders that the rule takes apart.
    fn split_renamed(&self, patterns: &[Term], parts: &[Term], whole: &Term) -> Result<Option<Self>, Stop> {
        let (unknowns, names): (Vec<_>, Vec<_>) =
            self.new_names(&patterns[1], &parts[1], whole)?.into_iter().unzip();
        if names.is_empty() || !self.system.has_static_scope() {
            return Ok(None);
        }
        self.with(&[&unknowns, patterns].concat(), |_| [&names, parts].concat())
    }

    /// The names that the waiting constraints hold, in order. Any other name does what every other does.
    fn names_waiting(&self) -> Result<Vec<Name>, Stop> {
        let mut names = Vec::new();
        for waiting in &self.pending {
            let terms = match waiting {
                Pending::Sort(term, _) => std::slice::from_ref(term),
                Pending::Compute(computation) => {
                    &[&computation.args[..], std::slice::from_ref(&computation.result)].concat()
                }
                Pending::Binder(_, forms) => forms,
            };
            let mut pending = self.rewriter(|unknown, _| Term::Unknown(unknown)).all(terms)?;
            pending.reverse();
            while let Some(term) = pending.pop() {
                self.budget.charge(1 + names.len() as u64)?;
                names.extend(term.as_name().filter(|name| !names.contains(name)));
                let entries = term.as_map().into_iter().flat_map(|map| map.sorted());
                pending.extend(
                    entries.flat_map(|(key, value)| [key, value]).chain(term.args().iter().rev()).cloned(),
                );
            }
        }
        Ok(names)
    }

    /// Stores that together cover every value of the first unknown that is waited on; `None` if its
    /// values cannot be listed. Integers and names come one at a time, with a store for all the later ones.
    pub fn guesses(&self) -> Result<Option<Vec<Self>>, Stop> {
        let waited = match self.pending.first() {
            Some(Pending::Sort(term, _) | Pending::Binder(term, _)) => std::slice::from_ref(term),
            Some(Pending::Compute(computation)) => &computation.args[..],
            None => &[],
        };
        let mut unknowns = Vec::new();
        for term in waited {
            unknowns.extend(self.unknowns(term)?);
        }
        let Some(unknown) = unknowns.first().copied() else { return Ok(None) };
        let (grammar, sort, tried) =
            (self.system.grammar(), self.cells[unknown].sort, self.cells[unknown].tried);
        if grammar.included(sort).into_iter().any(|part| {
            [SortId::ANY, SortId::FRAME].contains(&part) || grammar.sort(part).kind != Default::default()
        }) {
            return Ok(None);
        }
        let (place, mut stores) = ([Term::Unknown(unknown)], Vec::new());
        for (form, holes) in grammar.forms(sort).into_iter().filter(|_| tried == 0) {
            if holes.iter().all(|hole| self.system.sample(*hole).is_some()) {
                stores.extend(self.with(&place, |store| {
                    vec![Term::build(form, holes.iter().map(|hole| store.fresh(*hole)))]
                })?);
            }
        }
        let integer = if tried % 2 == 1 { tried.div_ceil(2) as i64 } else { -(tried as i64 / 2) };
        let mut has_more = grammar.includes(sort, SortId::INT);
        if has_more {
            stores.extend(self.with(&place, |_| vec![Term::Int(integer)])?);
        }
        if grammar.includes(sort, SortId::NAME) {
            let known = self.names_waiting()?;
            let numbered = (3..).map(|number| Name::new(&format!("x{number}")));
            let usual = ["x", "y", "z"].map(Name::new).into_iter().chain(numbered);
            let name = known.iter().copied().chain(usual.filter(|name| !known.contains(name))).nth(tried);
            let store = self.with(&place, |_| name.into_iter().map(Term::from).collect())?;
            has_more |= tried < known.len() || store.is_some();
            stores.extend(store);
        }
        if has_more {
            let mut later = self.clone();
            later.cells[unknown].tried += 1;
            stores.push(later);
        }
        Ok(Some(stores))
    }

    /// Looks for values that meet every waiting constraint.
    pub fn settle(&self) -> Result<Settled<'a>, Stop> {
        let (mut stores, mut is_exhaustive) = (VecDeque::from([self.clone()]), true);
        for _ in 0..MOST_GUESSES {
            match stores.pop_front() {
                None if is_exhaustive => return Ok(Settled::Impossible),
                None => break,
                Some(store) if store.is_settled() => return Ok(Settled::Met(store)),
                Some(store) => match store.guesses()? {
                    Some(more) => stores.extend(more),
                    None => is_exhaustive = false,
                },
            }
        }
        Ok(Settled::Undecided)
    }
}
