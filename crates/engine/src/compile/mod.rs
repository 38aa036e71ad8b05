//! From rules to decision trees over numbered registers.

pub mod apart;
pub mod clause;
pub mod code;
pub mod congruence;
pub mod expand;
pub mod membership;
pub mod tree;
pub mod unpack;

/// Why a line that was read cannot run.
pub enum CompileError {
    /// Nothing gives this metavariable a value.
    Undetermined(String),
    /// The rule stands for one with this operator, which does not exist.
    NoSuchOperator(String),
    TooManyChoices,
    TooManyRules,
}

/// The most rules that one with operators may stand for, and the most in a system.
pub const MOST_CHOICES: usize = 200;
pub const MOST_INSTANCES: usize = 1_000;
