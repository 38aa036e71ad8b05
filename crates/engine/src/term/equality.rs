//! Equality of terms, exact or up to bound names.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Args, Map, Name, Node, Slot, Term, deeply};

/// When two terms count as the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sameness {
    #[default]
    Exact,
    UpToBoundNames,
}

impl Sameness {
    #[inline]
    pub fn holds(self, left: &Term, right: &Term) -> bool {
        left.digest() == right.digest() && Comparison::new(self).same(left, right)
    }

    #[inline]
    pub fn holds_of_all(self, left: &[Term], right: &[Term]) -> bool {
        let pairs = || left.iter().zip(right);
        left.len() == right.len()
            && pairs().all(|(left, right)| left.digest() == right.digest())
            && pairs().all(|(left, right)| self.holds(left, right))
    }
}

/// The path to the first place where two terms differ by more than bound names.
pub fn first_difference(left: &Term, right: &Term) -> Option<Vec<u8>> {
    let mut comparison = Comparison::new(Sameness::UpToBoundNames);
    comparison.trusts_hashes = false;
    (!comparison.same(left, right)).then(|| comparison.difference.into_iter().rev().collect())
}

#[derive(Default)]
struct Comparison {
    sameness: Sameness,
    trusts_hashes: bool,
    /// The binders passed on each side, innermost last.
    scope: Vec<(Name, Name)>,
    /// How many of those pairs are two different names.
    renamed: usize,
    visits: u64,
    /// Pairs already found equal: without them, shared parts would take exponential time.
    equal: FxHashSet<(usize, usize)>,
    /// Operand numbers from the difference up to the root.
    difference: Vec<u8>,
}

/// Comparisons shorter than this keep no table.
const UNSHARED_VISITS: u64 = 200;
/// Visits are counted so many at a time, so that short comparisons pay nothing.
const COUNTED_TOGETHER: u64 = 64;

thread_local! {
    static COMPARED: Cell<u64> = const { Cell::new(0) };
}

/// About how many nodes this thread has compared. A hash table compares its keys with no budget at hand.
pub(super) fn compared() -> u64 {
    COMPARED.get()
}

impl Comparison {
    fn new(sameness: Sameness) -> Self {
        Self { sameness, trusts_hashes: true, ..Self::default() }
    }

    fn same(&mut self, left: &Term, right: &Term) -> bool {
        if self.trusts_hashes && left.digest() != right.digest() {
            return false;
        }
        match (left, right) {
            (Term::Name(left), Term::Name(right)) => self.same_variable(*left, *right),
            (Term::Node(left), Term::Node(right)) => self.once(left, right, Self::same_node),
            (Term::Map(left), Term::Map(right)) => self.once(left, right, Self::same_map),
            (Term::Int(left), Term::Int(right)) => left == right,
            (Term::Big(left), Term::Big(right)) => left.value == right.value,
            (Term::Atom(left), Term::Atom(right)) => left == right,
            (Term::Unknown(left), Term::Unknown(right)) => left == right,
            _ => false,
        }
    }

    fn once<T>(&mut self, left: &Rc<T>, right: &Rc<T>, same: fn(&mut Self, &T, &T) -> bool) -> bool {
        let pair = (Rc::as_ptr(left) as usize, Rc::as_ptr(right) as usize);
        let unrenamed = self.renamed == 0;
        if unrenamed && (pair.0 == pair.1 || self.equal.contains(&pair)) {
            return true;
        }
        self.visits += 1;
        if self.visits.is_multiple_of(COUNTED_TOGETHER) {
            COMPARED.set(COMPARED.get() + COUNTED_TOGETHER);
        }
        let found = deeply(|| same(self, left, right));
        if found && unrenamed && self.visits > UNSHARED_VISITS && Rc::strong_count(left) > 1 {
            self.equal.insert(pair);
        }
        found
    }

    fn same_variable(&self, left: Name, right: Name) -> bool {
        if self.renamed == 0 {
            return left == right;
        }
        match self.scope.iter().rfind(|pair| pair.0 == left || pair.1 == right) {
            Some(binders) => *binders == (left, right),
            None => left == right,
        }
    }

    fn same_node(&mut self, left: &Node, right: &Node) -> bool {
        if left.form != right.form {
            return false;
        }
        for (index, slot) in left.form.slots().iter().enumerate() {
            let (depth, renamed) = (self.scope.len(), self.renamed);
            if self.sameness == Sameness::UpToBoundNames {
                let named = left.args[index].as_name().zip(right.args[index].as_name());
                if *slot == Slot::Binder && named.is_some() {
                    continue;
                }
                let binders = slot.binders();
                for pair in binders.filter_map(|at| left.args[at].as_name().zip(right.args[at].as_name())) {
                    self.renamed += usize::from(pair.0 != pair.1);
                    self.scope.push(pair);
                }
            }
            let found = self.same(&left.args[index], &right.args[index]);
            self.scope.truncate(depth);
            self.renamed = renamed;
            if !found {
                self.difference.push(index as u8);
                return false;
            }
        }
        true
    }

    fn same_map(&mut self, left: &Map, right: &Map) -> bool {
        left.len() == right.len()
            && left.entries().all(|(key, value)| right.get(key).is_some_and(|other| self.same(value, other)))
    }
}

impl PartialEq for Term {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Name(left), Self::Name(right)) => left == right,
            (Self::Int(left), Self::Int(right)) => left == right,
            (Self::Atom(left), Self::Atom(right)) => left == right,
            _ => Sameness::Exact.holds(self, other),
        }
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.as_name().map_or_else(|| self.digest().into(), Name::digest));
    }
}

/// Terms as a key of a table, under a chosen sameness.
#[derive(Clone)]
pub struct Similar(pub Sameness, pub Args);

impl Similar {
    pub fn one(sameness: Sameness, term: &Term) -> Self {
        Self(sameness, std::slice::from_ref(term).into())
    }
}

impl PartialEq for Similar {
    fn eq(&self, other: &Self) -> bool {
        self.0.holds_of_all(&self.1, &other.1)
    }
}

impl Eq for Similar {}

impl Hash for Similar {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.1.iter().for_each(|term| state.write_u32(term.digest()));
    }
}
