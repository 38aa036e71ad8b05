//! What the topics that reason about IMP programs share: commands, assertions, and the solver.

pub mod command;
pub mod decide;
pub mod formula;
pub mod layout;
pub mod notation;
pub mod partial;
pub mod paths;
pub mod reading;
pub mod runs;
pub mod search;
pub mod simplify;
pub mod solver;
pub mod value;
