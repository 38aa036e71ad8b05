//! Separation logic: satisfaction in a given heap, and triples over symbolic heaps.

mod encode;
pub mod execute;
pub mod figure;
pub mod satisfy;
pub mod symbolic;
pub mod witness;

use super::formula::Op;
use engine::Term;

/// An address and its content.
pub type Cell = (Term, Term);

/// Whether an assertion says nothing of the heap, and so holds in any or in none.
pub fn is_pure(assertion: &Term) -> bool {
    let is_spatial =
        |part| matches!(Op::of(part), Op::Emp | Op::PointsTo | Op::Within | Op::Star | Op::Exactly);
    !assertion.subterms().any(is_spatial)
}
