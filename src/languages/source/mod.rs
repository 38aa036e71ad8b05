//! Programs as people type them, read into a plain list of syntax items.

pub mod item;
