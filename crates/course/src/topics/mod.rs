//! What is asked of programs beyond one run of their rules.

pub mod answer;
pub mod binding;
pub mod compare;
pub mod execution;
pub mod logic;
pub mod relations;
pub mod rewriting;
pub mod substitution;
pub mod typing;
pub mod unification;
