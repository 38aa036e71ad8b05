//! Reasoning about IMP programs: denotations, divergence, equivalence, Hoare logic and separation logic.

pub mod command;
pub mod decide;
pub mod denotation;
pub mod divergence;
pub mod equivalence;
pub mod formula;
pub mod hoare;
pub mod layout;
pub mod notation;
pub mod partial;
mod paths;
pub mod runs;
mod search;
pub mod separation;
pub mod simplify;
pub mod solver;
pub mod value;
pub mod wp;
