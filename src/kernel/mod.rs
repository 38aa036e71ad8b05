//! Jupyter's sockets and messages. Knows no semantics: cells go to an [`Interpreter`].

pub mod interpreter;
