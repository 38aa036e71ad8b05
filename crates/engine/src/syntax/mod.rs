//! What a rules file declares about terms: sorts, forms, precedence and how they are shown.

mod display;
mod grammar;
mod precedence;
mod primitive;
mod sample;
mod signature;
mod sort;

pub use display::Display;
pub use grammar::Grammar;
pub(super) use grammar::is_frame;
pub use precedence::{Associativity, Level};
pub use primitive::{Comparison, HeapOperation, Primitive, StoreOperation, context_link, location};
pub use signature::{Piece, Role, Signature, shape_of, spelt};
pub use sort::{Alternative, Heads, Kind, Metavariable, Pattern, Sort, SortId};
