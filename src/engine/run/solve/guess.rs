//! Where constraints wait on an unknown, the values to try for it.

use std::collections::VecDeque;

use super::constraint::Pending;
use super::store::{Mismatch, Store};
use crate::engine::rule::RelationKind;
use crate::engine::run::machine::{Halt, Machine};
use crate::engine::syntax::{Primitive, SortId};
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
            let (whole, kind) = (self.resolve(&plug.result)?, RelationKind::Split(self.cells[context].sort));
            let relation = self.system.definition.relations.iter().position(|relation| relation.kind == kind);
            let Some(relation) = relation.filter(|_| !whole.is_open()) else { continue };
            let (mut machine, mut stores) = (Machine::new(self.system, self.budget), Vec::new());
            let mut halt = machine.prove(relation, &[whole, Term::Atom(Form::hole())], &mut ());
            while halt == Halt::Proved {
                stores.extend(self.with(&plug.args, |_| machine.outputs.to_vec())?);
                halt = machine.prove_again();
            }
            return if let Halt::Stopped(stop) = halt { Err(stop) } else { Ok(Some(stores)) };
        }
        Ok(None)
    }

    /// Stores that together cover every value of the first unknown that is waited on; `None` if its
    /// values cannot be listed. Integers and names come one at a time, with a store for all the later ones.
    pub fn guesses(&self) -> Result<Option<Vec<Self>>, Stop> {
        let waited = match self.pending.first() {
            Some(Pending::Sort(term, _)) => std::slice::from_ref(term),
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
        let name = || {
            ["x", "y", "z"].get(tried).map_or_else(|| Name::new(&format!("x{tried}")), |name| Name::new(name))
        };
        let integer = grammar.includes(sort, SortId::INT).then_some(Term::Int(integer));
        let atoms: Vec<_> =
            integer.into_iter().chain(grammar.includes(sort, SortId::NAME).then(|| name().into())).collect();
        for atom in &atoms {
            stores.extend(self.with(&place, |_| vec![atom.clone()])?);
        }
        if !atoms.is_empty() {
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
