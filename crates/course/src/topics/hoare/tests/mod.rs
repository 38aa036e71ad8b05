//! Verdicts on triples against runs. These need Z3, and fail without it.

mod answers;
mod decorated;
mod soundness;
mod values;
