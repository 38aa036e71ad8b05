//! The built-in languages: their grammars, their rules files, and how programs become terms.

pub mod catalogue;
pub mod declared;
pub mod forms;
pub mod layers;
mod names;
pub mod source;
pub mod terms;
#[cfg(test)]
mod tests;

pub use names::{Language, Semantics, Style};
