//! String rewriting: runs, graphs, termination, confluence and completion, each with its evidence.

pub mod completion;
pub mod confluence;
pub mod critical;
mod effort;
pub mod leftmost;
pub mod multiset;
pub mod reach;
mod rules;
pub mod termination;

pub use effort::Effort;
pub use rules::{Letter, Path, Rule, Rules, Step, Word};
