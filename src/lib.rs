//! A Jupyter kernel for teaching the semantics of programming languages.
//!
//! The product is the `petitpas` command; [`main`] is all that this library exports. The modules
//! are listed from the top layer down, and each imports only those below it.

mod cli;

mod kernel;

mod session;

mod render;

mod analysis;

mod report;

mod languages;

mod engine;

mod term;

pub use cli::main;
#[cfg(fuzzing)]
pub use {cli::fuzz_cell, kernel::fuzz_envelope};
