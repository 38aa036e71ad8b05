//! The primitives for environments that give variables locations, and stores that give those values.

use std::sync::LazyLock;

use crate::syntax::SortId;
use crate::term::binding::free_variables;
use crate::term::budget::{Budget, Stop};
use crate::term::{Form, Map, Slot, Term};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StoreOperation {
    /// An environment with a location for each variable of a program and a state.
    Locations,
    /// The store that holds a state at an environment's locations.
    FromState,
    Compose,
    /// A location that neither an environment nor a store uses.
    Fresh,
}

pub(super) const NOTATION: [(&str, StoreOperation, SortId); 5] = [
    ("locations·(·_·, _·)", StoreOperation::Locations, SortId::ANY),
    ("store·(·_·, _·)", StoreOperation::FromState, SortId::ANY),
    ("compose·(·_·, _·)", StoreOperation::Compose, SortId::ANY),
    ("fresh·(·_·, _·)", StoreOperation::Fresh, SortId::LOCATION),
    ("fresh·(·_·)", StoreOperation::Fresh, SortId::LOCATION),
];

/// The form of a location: `@1`.
pub fn location() -> Form {
    static FORM: LazyLock<Form> = LazyLock::new(|| Form::new("@ _", &[Slot::PLAIN], 0, true));
    *FORM
}

impl StoreOperation {
    /// Gives `None` for operands of the wrong kind.
    pub(crate) fn apply(self, args: &[Term], budget: &Budget) -> Option<Result<Term, Stop>> {
        let map: Map = match (self, args) {
            (Self::Locations, [program, Term::Map(state)]) => {
                let mut names = free_variables(program);
                names.extend(state.entries().filter_map(|(name, _)| name.as_name()));
                names.into_iter().zip(1..).map(|(name, number)| (name.into(), numbered(number))).collect()
            }
            (Self::FromState, [Term::Map(environment), Term::Map(state)]) => state
                .entries()
                .filter_map(|(name, value)| Some((environment.get(name)?.clone(), value.clone())))
                .collect(),
            (Self::Compose, [Term::Map(outer), Term::Map(inner)]) => inner
                .entries()
                .filter_map(|(key, middle)| Some((key.clone(), outer.get(middle)?.clone())))
                .collect(),
            (Self::Fresh, [Term::Map(rho), Term::Map(store)]) => return Some(fresh(rho, store, budget)),
            (Self::Fresh, [Term::Map(store)]) => return Some(fresh(store, store, budget)),
            _ => return None,
        };
        Some(Ok(map.into()))
    }
}

fn numbered(number: i64) -> Term {
    Term::build(location(), [Term::Int(number)])
}

fn fresh(environment: &Map, store: &Map, budget: &Budget) -> Result<Term, Stop> {
    budget.charge(2 * (environment.len() + store.len()) as u64)?;
    let used = environment.entries().map(|(_, place)| place).chain(store.entries().map(|(place, _)| place));
    let numbers = used.filter_map(|place| match place.args() {
        [Term::Int(number)] => Some(*number),
        _ => None,
    });
    Ok(numbered(numbers.max().unwrap_or(0) + 1))
}
