//! A share of a cell's budget, so that one endless search leaves time for the next.

use std::cell::Cell;

use engine::{Budget, Limits, Stop};

pub struct Effort<'a> {
    budget: &'a Budget<'a>,
    /// What the budget will have spent when this share is gone.
    until: u64,
    /// Words are not terms, so the budget does not see their bytes.
    kept_bytes: Cell<u64>,
}

/// What a stored word costs besides its letters: its allocation, and its entry in a table.
const OVERHEAD_IN_LETTERS: usize = 32;

impl<'a> Effort<'a> {
    pub fn new(budget: &'a Budget<'a>) -> Self {
        Self { budget, until: budget.limits.work(), kept_bytes: Cell::new(0) }
    }

    /// One part in `parts` of what is left.
    pub fn share(&self, parts: usize) -> Self {
        let spent = self.budget.spent();
        let until = spent + self.until.saturating_sub(spent) / parts.max(1) as u64;
        Self { budget: self.budget, until, kept_bytes: self.kept_bytes.clone() }
    }

    pub fn limits(&self) -> &Limits {
        &self.budget.limits
    }

    pub fn reached(&self, steps: u64) {
        self.budget.reached(steps);
    }

    /// A unit is about the time to read a letter and look it up.
    #[inline]
    pub fn charge(&self, units: usize) -> Result<(), Stop> {
        let left = self.until.saturating_sub(self.budget.spent());
        // A request that is refused takes no more than its share.
        self.budget.charge(left.min(units as u64))?;
        if units as u64 >= left { Err(Stop::Work) } else { Ok(()) }
    }

    /// Pays for storing this many letters.
    pub fn keep(&self, letters: usize) -> Result<(), Stop> {
        let letters = letters.saturating_add(OVERHEAD_IN_LETTERS);
        self.charge(letters)?;
        self.kept_bytes.set(self.kept_bytes.get() + 4 * letters as u64);
        if self.kept_bytes.get() > self.limits().megabytes.saturating_mul(400_000) {
            Err(Stop::Memory)
        } else {
            Ok(())
        }
    }

    /// Refuses a word that is too long.
    pub fn admit(&self, letters: usize) -> Result<(), Stop> {
        if letters as u64 > self.limits().term { Err(Stop::Term) } else { Ok(()) }
    }
}
