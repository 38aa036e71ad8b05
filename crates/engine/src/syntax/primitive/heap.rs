//! The primitives that allocate blocks in a heap, which is a map from integer addresses.

use std::rc::Rc;

use crate::syntax::SortId;
use crate::term::budget::{Budget, Stop};
use crate::term::{Map, Term};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HeapOperation {
    /// The lowest address from which a heap has so many free cells.
    Vacant,
    /// A heap with so many cells from an address on set to 0.
    Fill,
}

pub(super) const NOTATION: [(&str, HeapOperation, SortId); 2] = [
    ("vacant·(·_·, #·)", HeapOperation::Vacant, SortId::INT),
    ("fill·(·_·, #·, #·)", HeapOperation::Fill, SortId::ANY),
];

const CELL_WORK: u64 = 150;

impl HeapOperation {
    /// Gives `None` for operands of the wrong kind.
    pub(crate) fn apply(self, args: &[Term], budget: &Budget) -> Option<Result<Term, Stop>> {
        match (self, args) {
            (Self::Vacant, [Term::Map(heap), size]) => Some(vacant(heap, size, budget)),
            (Self::Fill, [Term::Map(heap), Term::Int(first), size]) => Some(fill(heap, *first, size, budget)),
            _ => None,
        }
    }
}

/// The size of a block, which counts against the limit on the size of a term.
fn block_size(size: &Term, budget: &Budget) -> Result<i64, Stop> {
    match size {
        Term::Int(size) if *size <= 0 || size.unsigned_abs() <= budget.limits.term => Ok(*size),
        _ => Err(Stop::Term),
    }
}

fn vacant(heap: &Map, size: &Term, budget: &Budget) -> Result<Term, Stop> {
    budget.charge(4 * heap.len() as u64)?;
    let (size, mut first) = (block_size(size, budget)?, 1);
    let addresses = heap.entries().filter_map(|(address, _)| match address {
        Term::Int(address @ 1..) => Some(*address),
        _ => None,
    });
    let mut taken: Vec<_> = addresses.collect();
    taken.sort_unstable();
    for address in taken {
        if address - first >= size {
            break;
        }
        first = address.saturating_add(1);
    }
    Ok(Term::Int(first))
}

fn fill(heap: &Rc<Map>, first: i64, size: &Term, budget: &Budget) -> Result<Term, Stop> {
    let mut heap = heap.clone();
    for address in first..first.saturating_add(block_size(size, budget)?) {
        budget.charge(CELL_WORK)?;
        heap = Rc::new(heap.with(Term::Int(address), Term::Int(0)));
    }
    Ok(Term::Map(heap))
}
