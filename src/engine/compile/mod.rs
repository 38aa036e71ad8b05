//! From rules to decision trees over numbered registers.

pub mod code;
pub mod congruence;
pub mod expand;
pub mod membership;
pub mod straight;
pub mod tree;
