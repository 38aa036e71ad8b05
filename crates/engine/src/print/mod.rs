//! The one printer: terms and patterns, as text that parses back or as styled lines.

mod brackets;
mod line;
mod printer;

pub use line::{Ink, Line, Mark, Run, Script};
pub use printer::{Printer, rule_name};
