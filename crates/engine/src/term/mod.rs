//! Integers, names, terms, maps and binding.

pub mod binding;
pub mod budget;
mod equality;
mod form;
pub mod fresh;
pub mod integer;
mod map;
pub mod memory;
mod name;
mod node;
pub mod substitute;

pub use equality::{Sameness, Similar, first_difference};
pub use form::{Form, Head, Slot};
pub use map::Map;
pub use name::Name;
pub use node::{Args, Node, Term};

/// Runs `work`, moving to a stack on the heap when the thread's own is nearly used up.
///
/// A run builds terms deeper than any stack, so every walk over a term goes through here.
#[inline]
pub fn deeply<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 << 10, 8 << 20, work)
}
