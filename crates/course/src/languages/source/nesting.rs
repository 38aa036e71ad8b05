//! The limit on nesting, and the stack that it takes to reach it.

use report::{Diagnostic, Span};

/// How deep brackets may nest, and, counted apart, how deep constructs may.
pub const MAX_NESTING: usize = 1000;

const MEGABYTE: usize = 1 << 20;

/// The diagnostic of a program that passes the limit at this place.
pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(
        span,
        tr!("This program is nested more than 1,000 deep, which is the limit on nesting."),
        tr!("Give the inner parts names, with `let`, a variable or `define`, and use those."),
    )
}

/// Runs a grammar, which cannot grow its stack as it goes, on one that holds the deepest program.
pub fn with_room_to_parse<T>(parse: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(48 * MEGABYTE, 64 * MEGABYTE, parse)
}
