//! Integers, names, terms, maps and binding.

pub mod fault;
