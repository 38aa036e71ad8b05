//! From rules to decision trees over numbered registers.

pub mod apart;
pub mod code;
pub mod congruence;
pub mod expand;
pub mod membership;
pub mod clause;
pub mod tree;
pub mod unpack;
