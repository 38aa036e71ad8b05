//! Why the solver gave no answer.

use engine::Limits;
use report::Line;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoAnswer {
    Missing,
    Unstartable(std::io::ErrorKind),
    /// It did all the work that it was allowed.
    OutOfWork,
    /// The clock stopped it before it had done that work.
    TimedOut,
    /// It answered `unknown`, or only with states that are not real counterexamples.
    GaveUp,
    Died,
    Garbled,
    /// The cell has made too many queries.
    NotAsked,
}

impl NoAnswer {
    pub fn sentence(self, limits: &Limits) -> Line {
        let install = tr_line!("Install it with `pip install z3-solver`, or set `PETITPAS_Z3` to its path.");
        let (n, more) = (limits.solver_seconds, limits.solver_seconds.saturating_mul(4).max(5));
        match self {
            Self::Missing => tr_line!("The solver Z3 was not found.").followed_by(install),
            Self::Unstartable(cause) => {
                tr_line!("The solver Z3 could not be started ({cause}).").followed_by(install)
            }
            Self::TimedOut => {
                tr_line!(
                    "The solver ran far past its time limit and was stopped, so the machine may be overloaded. Run the cell again, or allow more with `--limit solver={more}`."
                )
            }
            Self::OutOfWork => tr_line!(
                "The solver gave up at its time limit, which is the work of about {n} second. Raise it with `--limit solver={more}`."
                    | "The solver gave up at its time limit, which is the work of about {n} seconds. Raise it with `--limit solver={more}`."
            ),
            Self::GaveUp => {
                tr_line!(
                    "The solver gave up: no method decides every formula with products, powers, factorials or `gcd`."
                )
            }
            Self::Died => {
                tr_line!("The solver stopped before it answered: it was killed, or ran out of memory.")
            }
            Self::Garbled => tr_line!("The solver's answer could not be understood, so it may not be Z3.")
                .followed_by(install),
            Self::NotAsked => {
                tr_line!("The solver was asked no more, after too many queries in one cell. Split the proof.")
            }
        }
    }
}
