//! What the topics that reason about IMP programs share: commands, assertions, and the solver.

mod command;
mod decide;
mod formula;
mod layout;
mod notation;
mod partial;
mod paths;
pub mod reading;
mod simplify;
mod small_states;
mod solver;
pub mod value;
mod witness;

pub use crate::languages::forms::Op;
pub use command::{
    Clauses, Command, Triple, assigned, bodies, contains, erased, has_loop, inputs, is_annotation,
    is_command, sequence, sequenced,
};
pub use decide::Validity;
pub use formula::{
    Fresh, after_divisors, all, any, before_assignment, conjuncts, divisors_are_nonzero, index_in, integer,
    is_pure, joined, mentions, not, operands, parts, replaced, variables, wildcard, without_needless,
};
pub use layout::{
    call, code, enclosed, fitted, keyword, loop_name, math, noted, refuted_from, sign, spaced, state_facts,
    state_letter, upright, written,
};
pub use notation::{braced, shown, shown_naming, typed};
pub use partial::{surely, with_divisors};
pub use paths::{Ends, Paths};
pub use simplify::{simplified_expression, simplified_faithfully};
pub use small_states::{counting, small_states};
pub use solver::{Answer, Effort, NoAnswer, Solver};
pub use value::{NoValue, State, Valuation, if_any, is_same, restricted, value_in};
pub use witness::{Halt, LONG, Run, SHORT, Search, UNFOLDINGS, found, halt_at, unfoldings};
