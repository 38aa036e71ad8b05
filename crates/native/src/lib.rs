//! The host on an operating system: real files, the system's clock, and Z3 as a child process.

#[macro_use]
extern crate prose;

pub mod files;
mod z3;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use host::{Host, NoSolver, SolverPipe};

pub struct Native<'a> {
    pub is_interrupted: &'a dyn Fn() -> bool,
    pub show_progress: &'a dyn Fn(String),
}

impl Native<'_> {
    /// For a run that nobody watches or interrupts.
    pub const UNATTENDED: Self = Self { is_interrupted: &|| false, show_progress: &drop };
}

impl Host for Native<'_> {
    fn is_interrupted(&self) -> bool {
        (self.is_interrupted)()
    }

    fn now(&self) -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }

    fn show_progress(&self, sentence: String) {
        (self.show_progress)(sentence)
    }

    fn read(&self, path: &Path) -> Result<String, String> {
        files::read_text(path)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.into())
    }

    fn start_solver(&self, megabytes: u64) -> Result<Box<dyn SolverPipe>, NoSolver> {
        Ok(Box::new(z3::Process::start(megabytes)?))
    }
}
