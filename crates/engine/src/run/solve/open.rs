//! Terms with unknowns, outside any store.

use rustc_hash::FxHashMap;

use crate::syntax::SortId;
use crate::term::budget::{Budget, Stop};
use crate::term::{Map, Term, deeply};

/// Terms whose unknowns are numbered from 0 as they appear, so that two which differ only in
/// their unknowns' names are equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Open {
    pub terms: Vec<Term>,
    /// By unknown.
    pub sorts: Vec<SortId>,
}

/// What takes an unknown's place.
pub enum Becomes {
    This(Term),
    /// A term whose own unknowns are replaced in turn.
    Within(Term),
}

/// Replaces unknowns, visiting a shared part once.
pub struct Rewriter<'a, F> {
    budget: &'a Budget<'a>,
    change: F,
    /// By address. The old term is kept so that its address is not used again.
    done: FxHashMap<usize, (Term, Term)>,
}

pub const VISIT_WORK: u64 = 12;

impl<'a, F: FnMut(usize) -> Becomes> Rewriter<'a, F> {
    pub fn new(budget: &'a Budget<'a>, change: F) -> Self {
        Self { budget, change, done: FxHashMap::default() }
    }

    pub fn term(&mut self, term: &Term) -> Result<Term, Stop> {
        if !term.is_open() {
            self.budget.admit(term)?;
            return Ok(term.clone());
        }
        self.budget.charge(3 * VISIT_WORK)?;
        if let Some((_, done)) = term.address().and_then(|address| self.done.get(&address)) {
            return Ok(done.clone());
        }
        let new = deeply(|| match term {
            Term::Unknown(unknown) => match (self.change)(*unknown) {
                Becomes::This(term) => Ok(term),
                Becomes::Within(term) => self.term(&term),
            },
            Term::Node(node) => Ok(Term::node(
                node.form,
                node.args.iter().map(|arg| self.term(arg)).collect::<Result<_, _>>()?,
            )),
            Term::Map(map) => {
                self.budget.charge(4 * VISIT_WORK * map.len() as u64)?;
                let entries =
                    map.sorted().into_iter().map(|(key, value)| Ok((key.clone(), self.term(value)?)));
                Ok(entries.collect::<Result<Map, Stop>>()?.into())
            }
            closed => Ok(closed.clone()),
        })?;
        self.budget.admit(&new)?;
        self.done.extend(term.address().map(|address| (address, (term.clone(), new.clone()))));
        Ok(new)
    }

    pub fn all<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Result<Vec<Term>, Stop> {
        terms.into_iter().map(|term| self.term(term)).collect()
    }
}

/// The nodes that a term has when it is written out, which `Term::size` does not count for types.
pub fn unshared_size(term: &Term) -> u64 {
    fn size(term: &Term, known: &mut FxHashMap<usize, u64>) -> u64 {
        let Some(address) = term.address().filter(|_| term.form().is_some_and(|form| form.is_auxiliary()))
        else {
            return term.size().into();
        };
        if let Some(size) = known.get(&address) {
            return *size;
        }
        let total =
            deeply(|| term.args().iter().fold(1u64, |total, arg| total.saturating_add(size(arg, known))));
        *known.entry(address).or_insert(total)
    }
    size(term, &mut FxHashMap::default())
}
