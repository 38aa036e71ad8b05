//! The one way in which the core reaches the outside: files, the clock, the solver and the interrupt.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub trait Host {
    /// Asked often during a run, so it must be cheap.
    fn is_interrupted(&self) -> bool;

    /// The time since some fixed moment. It only paces progress and gives up on a silent solver.
    fn now(&self) -> Duration;

    /// Tells the reader how far a long run has got.
    fn show_progress(&self, sentence: String);

    /// The text of a file, with LF line endings, or a sentence that says why there is none.
    fn read(&self, path: &Path) -> Result<String, String>;

    /// A path that is the same for all the names of one file.
    fn canonical(&self, path: &Path) -> PathBuf;

    fn start_solver(&self, megabytes: u64) -> Result<Box<dyn SolverPipe>, NoSolver>;
}

/// A running solver that speaks SMT-LIB. Dropping it stops the solver.
pub trait SolverPipe {
    /// Does not wait for the solver to read.
    fn send(&self, commands: String);

    fn receive(&self, wait: Duration) -> Reply;
}

pub enum Reply {
    Line(String),
    NotYet,
    Closed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoSolver {
    Missing,
    Unstartable(ErrorKind),
}
