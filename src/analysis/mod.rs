//! What is asked of programs beyond one run of their rules.

pub mod binding;
pub mod compare;
pub mod execution;
pub mod graph;
pub mod substitution;
pub mod syntax_tree;
