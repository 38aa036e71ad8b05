//! The course: its languages, its topics, and the session that runs a cell. It does no I/O.

#[macro_use]
extern crate prose;

mod analysis;
mod figures;
mod languages;
pub mod session;
