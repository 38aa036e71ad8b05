//! What is said to a reader: sentences that can be translated, typeset lines, and diagnostics.

// The macros name this crate as its users do.
extern crate self as prose;

mod bug;
mod catalogue;
mod diagnostic;
mod line;
mod template;
#[cfg(test)]
mod tests;
mod typography;

pub use catalogue::{Catalogue, Message};
pub use diagnostic::{Cause, Diagnostic, Span};
pub use line::{Font, Line, Mark, Run, Script};
pub use prose_macros::{tr, tr_line};
#[doc(hidden)]
pub use template::{Argument, Template};
pub use typography::{all_of, grouped, one_of, quoted};
