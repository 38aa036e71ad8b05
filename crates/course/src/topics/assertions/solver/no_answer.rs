//! Why the solver gave no answer.

use engine::Limits;
use report::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    Missing,
    Unstartable(std::io::ErrorKind),
    /// It did all the work that it was allowed.
    Spent,
    /// It was stopped by the clock, before it had.
    Slow,
    /// It answered `unknown`, or only with states that are not real counterexamples.
    GaveUp,
    Died,
    Garbled,
    /// It was not asked, after so many queries or failures in one cell.
    Spared,
}

impl Doubt {
    pub fn sentence(self, limits: &Limits) -> String {
        let install = "Install it with `pip install z3-solver`, or set `PETITPAS_Z3` to its path.";
        match self {
            Self::Missing => format!("The solver Z3 was not found. {install}"),
            Self::Unstartable(why) => format!("The solver Z3 could not be started ({why}). {install}"),
            Self::Slow => format!(
                "The solver ran far past its time limit and was stopped, so the machine may be overloaded. Run the cell again, or allow more with `--limit solver={}`.",
                limits.solver_seconds.saturating_mul(4).max(5)
            ),
            Self::Spent => format!(
                "The solver gave up at its time limit, which is the work of about {}. Raise it with `--limit solver={}`.",
                counted(limits.solver_seconds, "second", "seconds"),
                limits.solver_seconds.saturating_mul(4).max(5)
            ),
            Self::GaveUp => {
                tr!(
                    "The solver gave up: no method decides every formula with products, powers, factorials or `gcd`."
                )
            }
            Self::Died => {
                tr!("The solver stopped before it answered: it was killed, or ran out of memory.")
            }
            Self::Garbled => {
                format!("The solver's answer could not be understood, so it may not be Z3. {install}")
            }
            Self::Spared => {
                tr!("The solver was asked no more, after too many queries in one cell. Split the proof.")
            }
        }
    }
}
