//! A Jupyter kernel for teaching the semantics of programming languages.
//!
//! The modules are listed from the top layer down; each imports only those below it.

pub mod kernel;
pub mod languages;
pub mod term;
