//! The course: its languages, its topics, and the session that runs a cell. It does no I/O.
//!
//! The modules are listed from the bottom up, and each imports only those before it.

#[macro_use]
extern crate prose;

mod languages;

mod figures;

mod notation;

mod runs;

mod cell;

mod topics;

mod session;

#[cfg(test)]
mod testing;

pub use cell::Detail;
pub use languages::source::block_length;
pub use session::{Part, Readiness, Session};
