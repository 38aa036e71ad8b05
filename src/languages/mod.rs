//! The built-in languages: their grammars, their rules files, and how programs become terms.

pub mod catalogue;
mod names;
pub mod source;
pub mod terms;

pub use names::{Language, Semantics, Style};
