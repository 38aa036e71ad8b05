//! The built-in languages, and how their programs are read.

pub mod source;
