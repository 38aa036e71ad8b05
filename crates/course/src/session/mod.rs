//! From a cell's text to its reports: dispatch, help and completion.

mod bare;
mod dispatch;
mod editing;
mod grading;
mod help;
mod include;
mod magics;
mod parts;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use crate::cell::{Context, Detail, Monitor, Registry};
use crate::topics;
pub use editing::Readiness;
use host::Host;
pub use parts::Part;
use report::Report;

static REGISTRY: LazyLock<Registry> =
    LazyLock::new(|| Registry::new(&[topics::ALL, &[&magics::TOPIC]].concat()));

/// The largest part that is read.
const MOST_BYTES: usize = 1 << 20;
/// A cell that ends sooner shows no progress.
const FIRST_PROGRESS: Duration = Duration::from_secs(1);

pub struct Session {
    context: Context,
    next_progress: Cell<Duration>,
}

impl Default for Session {
    fn default() -> Self {
        Self::new(Detail::Figures)
    }
}

impl Session {
    pub fn new(detail: Detail) -> Self {
        Self { context: Context::new(&REGISTRY, detail), next_progress: Cell::default() }
    }

    /// Says that the next parts come from this file, whose extension may name their language.
    pub fn enter(&mut self, file: PathBuf) {
        self.context.files.push(file);
    }

    pub fn parts(code: &str) -> Vec<Part> {
        parts::split(code, &REGISTRY)
    }

    /// Runs one part. If it ends in an error or an interrupt, nothing lasts of it.
    pub fn run(&mut self, part: &Part, host: &dyn Host) -> Report {
        if part.is_first {
            self.next_progress.set(host.now() + FIRST_PROGRESS);
        }
        self.context.included_parts = 0;
        dispatch::run(&mut self.context, part, &Monitor { host, next_report: &self.next_progress })
    }
}
