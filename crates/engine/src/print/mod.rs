//! The one printer: terms and patterns, as text that parses back or as styled lines.

mod brackets;
mod printer;

pub use printer::{Printer, rule_name};
