//! Every semantics against an independent evaluator, on random programs.

mod functional;
mod imperative;
