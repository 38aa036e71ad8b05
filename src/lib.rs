//! A Jupyter kernel for teaching the semantics of programming languages.
//!
//! The product is the `petitpas` command; [`main`] is all that this library exports.

#[macro_use]
extern crate prose;

mod cli;
mod kernel;

pub use cli::main;
#[cfg(fuzzing)]
pub use {cli::fuzz_cell, kernel::fuzz_envelope};
