//! Watches a run for the host: passes on its interrupt, and now and then says how far the run has got.

use std::cell::Cell;
use std::time::Duration;

use engine::term::budget::Watcher;
use host::Host;

const BETWEEN_REPORTS: Duration = Duration::from_millis(500);

pub struct Monitor<'a> {
    pub host: &'a dyn Host,
    /// By the host's clock.
    pub next_report: &'a Cell<Duration>,
}

impl Monitor<'_> {
    fn report(&self, sentence: impl FnOnce() -> String) {
        let now = self.host.now();
        if now >= self.next_report.get() {
            self.next_report.set(now + BETWEEN_REPORTS);
            self.host.show_progress(sentence());
        }
    }
}

impl Watcher for Monitor<'_> {
    fn interrupted(&self) -> bool {
        self.host.is_interrupted()
    }

    fn progress(&self, steps: u64) {
        self.report(|| tr!("Running: {n} step so far." | "Running: {n} steps so far.", n = steps));
    }

    fn solving(&self) {
        self.report(|| tr!("Running: the solver Z3 is at work."));
    }
}
