//! Computing on terms that someone wrote out, as in `B[[x > 0]][x |-> 1] = tt`.

use super::store::{Mismatch, Store};
use crate::System;
use crate::rule::Clause;
use crate::run::attempt::filled;
use crate::syntax::{Metavariable, SortId};
use crate::term::Term;
use crate::term::budget::Budget;

/// The written terms of a computation, each behind a metavariable, since a map's sort says what its
/// unset keys hold.
#[derive(Default)]
pub struct Operands {
    clause: Clause,
    values: Vec<Option<Term>>,
}

impl Operands {
    /// The pattern that stands for a term.
    pub fn stand_in(&mut self, term: Term, sort: SortId) -> Term {
        self.clause.metavariables.push(Metavariable { text: String::new(), sort });
        self.values.push(Some(term));
        Term::Unknown(self.values.len() - 1)
    }

    /// A pattern as it was written.
    pub fn written(&self, pattern: &Term) -> Term {
        filled(pattern, &self.values)
    }

    pub fn value(&mut self, system: &System, budget: &Budget, pattern: &Term) -> Result<Term, Mismatch> {
        let mut store = Store::new(system, budget);
        let value = store.instantiate(&self.clause, pattern, &mut self.values);
        store.propagate()?;
        Ok(store.resolve(&value)?)
    }

    pub fn test(&mut self, system: &System, budget: &Budget, condition: &Term) -> Result<(), Mismatch> {
        let mut store = Store::new(system, budget);
        self.clause.conditions = vec![condition.clone()];
        store.state_conditions(&self.clause, 0, &mut self.values)?;
        store.propagate()
    }
}
