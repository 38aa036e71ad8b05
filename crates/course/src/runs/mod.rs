//! The ways in which the topics run the engine, and a run as data.

pub mod execution;
pub mod facts;
pub mod query;
pub mod window;
