//! New names for bound variables.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::binding::{bound_in, is_free};
use super::budget::{Budget, Stop};
use super::{Map, Name, Slot, Term, deeply};

/// `x'`, `x''`, then `x1`, `x2` and so on: the first that is not taken.
pub fn fresh(old: Name, mut is_taken: impl FnMut(Name) -> bool) -> Name {
    let stem = old.text().trim_end_matches('\'');
    let mut attempt = 0;
    loop {
        attempt += 1;
        let name = Name::new(&match attempt {
            1 | 2 => format!("{stem}{}", "'".repeat(attempt)),
            _ => format!("{stem}{}", attempt - 2),
        });
        if !is_taken(name) {
            return name;
        }
    }
}

/// Whether a name is free in any of these terms, where a map holds its keys and what its values do.
pub fn is_mentioned<'t>(
    name: Name,
    terms: impl IntoIterator<Item = &'t Term>,
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut search = Search { name, visits: 0, seen: FxHashSet::default() };
    let found = terms.into_iter().any(|term| search.finds(term));
    budget.charge(search.visits).map(|()| found)
}

struct Search {
    name: Name,
    visits: u64,
    /// By address: types share their parts, and closures their environments.
    seen: FxHashSet<Option<usize>>,
}

impl Search {
    fn finds(&mut self, term: &Term) -> bool {
        self.visits += 1;
        match term {
            Term::Map(map) => {
                self.seen.insert(term.address())
                    && map.entries().any(|(key, value)| self.finds(key) || deeply(|| self.finds(value)))
            }
            Term::Node(node) if node.form.is_auxiliary() => {
                self.seen.insert(term.address())
                    && term.operands().any(|(slot, operand)| {
                        slot != Slot::Binder
                            && bound_in(node, slot).all(|bound| bound != self.name)
                            && deeply(|| self.finds(operand))
                    })
            }
            program => is_free(self.name, program, &mut self.visits),
        }
    }
}

/// A name like `old` that none of these terms mentions.
pub fn unmentioned<'t>(
    old: Name,
    terms: impl IntoIterator<Item = &'t Term> + Clone,
    budget: &Budget,
) -> Result<Name, Stop> {
    let mut stop = None;
    let new = fresh(old, |name| {
        is_mentioned(name, terms.clone(), budget).unwrap_or_else(|met| {
            stop = Some(met);
            false
        })
    });
    stop.map_or(Ok(new), Err)
}

/// Every name that a term holds, bound or not, those in its maps included.
pub fn all_names(term: &Term, budget: &Budget) -> Result<BTreeSet<Name>, Stop> {
    let (mut names, mut pending) = (BTreeSet::new(), vec![term]);
    while let Some(term) = pending.pop() {
        budget.charge(4)?;
        names.extend(term.as_name());
        let entries = term.as_map().into_iter().flat_map(|map| map.entries());
        pending.extend(entries.flat_map(|(key, value)| [key, value]).chain(term.args()));
    }
    Ok(names)
}

/// A term with one name written for another everywhere. The new one must be nowhere in it.
pub fn respelt(term: &Term, old: Name, new: Name) -> Term {
    term.replace(&mut |part| match part {
        Term::Name(name) if *name == old => Some(new.into()),
        Term::Map(map) => {
            let entries =
                map.entries().map(|(key, value)| (respelt(key, old, new), respelt(value, old, new)));
            Some(deeply(|| entries.collect::<Map>()).into())
        }
        _ => None,
    })
}
