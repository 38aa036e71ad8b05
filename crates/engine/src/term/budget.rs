//! The one budget of a run: its limits, its interrupt and its progress.

use std::cell::Cell;

use super::{Term, equality, memory};

/// What a cell may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Steps of a trace, or nodes of a derivation.
    pub steps: u64,
    pub digits: u64,
    /// Nodes of one term.
    pub term: u64,
    /// Configurations of a graph.
    pub graph: u64,
    pub megabytes: u64,
    pub solver_seconds: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl Limits {
    pub const DEFAULT: Self = Self {
        steps: 1_000_000,
        digits: 100_000,
        term: 1_000_000,
        graph: 10_000,
        megabytes: 1_000,
        solver_seconds: 5,
    };

    /// Rule applications of a trace: lowering `steps` does not lower this.
    pub fn applications(&self) -> u64 {
        self.steps.max(Self::DEFAULT.steps).saturating_mul(10)
    }

    /// Units of arithmetic and substitution. One takes about as long as visiting a node.
    pub fn work(&self) -> u64 {
        self.steps.max(Self::DEFAULT.steps).saturating_mul(200)
    }

    /// What terms and stacks may hold; the rest is the allocator's slack and the output.
    fn bytes(&self) -> u64 {
        self.megabytes.saturating_mul(600_000)
    }
}

/// Why a run was stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Steps,
    Applications,
    Work,
    Digits,
    Term,
    Graph,
    Memory,
    Interrupt,
}

/// The world outside a run.
pub trait Watcher {
    fn interrupted(&self) -> bool;

    /// Called often while a run goes on, with the steps or nodes that it has made.
    fn progress(&self, steps: u64);

    /// Called often while a run waits for the solver.
    fn solving(&self) {
        self.progress(0);
    }
}

/// A run that cannot be interrupted, and reports no progress.
impl Watcher for () {
    fn interrupted(&self) -> bool {
        false
    }

    fn progress(&self, _: u64) {}
}

pub struct Budget<'w> {
    pub limits: Limits,
    watcher: &'w dyn Watcher,
    work: Cell<u64>,
    next_poll: Cell<u64>,
    steps: Cell<u64>,
    /// Memory that earlier cells hold does not count against this run.
    memory_before: usize,
    compared_before: u64,
}

const POLL_PERIOD: u64 = 1 << 13;
/// The units of work in comparing one node.
const COMPARISON_WORK: u64 = 4;

impl<'w> Budget<'w> {
    pub fn new(limits: Limits, watcher: &'w dyn Watcher) -> Self {
        Self {
            limits,
            watcher,
            work: Cell::new(0),
            next_poll: Cell::new(0),
            steps: Cell::new(0),
            memory_before: memory::live(),
            compared_before: equality::compared(),
        }
    }

    /// The same limits with no work spent, to go over a run again.
    pub fn renewed(&self) -> Self {
        Self::new(self.limits, self.watcher)
    }

    /// The same limits, with only the work allowed for describing a run that is over.
    pub fn for_describing(&self) -> Self {
        self.with_work(Limits::DEFAULT.work() / 5)
    }

    /// The same limits, with at most so many units of work left.
    pub fn with_work(&self, units: u64) -> Self {
        let budget = self.renewed();
        budget.work.set(self.limits.work().saturating_sub(units));
        budget
    }

    /// Other limits under the same watcher.
    pub fn with_limits(&self, limits: Limits) -> Self {
        Self::new(limits, self.watcher)
    }

    #[inline]
    pub fn charge(&self, units: u64) -> Result<(), Stop> {
        let work = self.work.get().wrapping_add(units);
        self.work.set(work);
        if work < self.next_poll.get() { Ok(()) } else { self.poll() }
    }

    /// Says that the solver is at work, and looks at the interrupt.
    pub fn await_solver(&self) -> Result<(), Stop> {
        self.watcher.solving();
        if self.watcher.interrupted() { Err(Stop::Interrupt) } else { Ok(()) }
    }

    pub fn spent(&self) -> u64 {
        self.work.get()
    }

    /// Tells how far the run has got, for the next report of progress.
    #[inline]
    pub fn reached(&self, steps: u64) {
        self.steps.set(steps);
    }

    /// Refuses a term that is too large.
    #[inline]
    pub fn admit(&self, term: &Term) -> Result<(), Stop> {
        if u64::from(term.size()) > self.limits.term { Err(Stop::Term) } else { Ok(()) }
    }

    /// The bytes taken since this budget began.
    pub fn memory(&self) -> u64 {
        memory::live().saturating_sub(self.memory_before) as u64
    }

    #[cold]
    fn poll(&self) -> Result<(), Stop> {
        if self.watcher.interrupted() {
            return Err(Stop::Interrupt);
        }
        if self.memory() > self.limits.bytes() {
            return Err(Stop::Memory);
        }
        let compared = equality::compared() - self.compared_before;
        if self.work.get().max(compared * COMPARISON_WORK) > self.limits.work() {
            return Err(Stop::Work);
        }
        self.watcher.progress(self.steps.get());
        self.next_poll.set(self.work.get() + POLL_PERIOD);
        Ok(())
    }
}
