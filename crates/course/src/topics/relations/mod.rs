//! Rules as inductive definitions: queries, iterates, induction principles, and the same for Rocq.

pub mod induction;
pub mod iterate;
pub mod query;
pub mod rocq;
