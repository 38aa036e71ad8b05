//! Counts the bytes that this thread's terms hold.
//!
//! Counting, rather than asking the system, makes the memory limit fall at the same step
//! on every machine.

use std::cell::Cell;

thread_local! {
    static LIVE: Cell<usize> = const { Cell::new(0) };
}

#[inline]
pub fn taken(bytes: usize) {
    LIVE.set(LIVE.get().wrapping_add(bytes));
}

#[inline]
pub fn released(bytes: usize) {
    LIVE.set(LIVE.get().wrapping_sub(bytes));
}

pub fn live() -> usize {
    LIVE.get()
}

/// Bytes held outside terms, such as a stack of frames, counted for as long as this lives.
#[derive(Default)]
pub struct Held(usize);

impl Held {
    /// Growing a stack briefly needs both copies.
    #[inline]
    pub fn set_for_stack(&mut self, bytes: usize) {
        self.set(2 * bytes);
    }

    #[inline]
    pub fn set(&mut self, bytes: usize) {
        taken(bytes.wrapping_sub(self.0));
        self.0 = bytes;
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        released(self.0);
    }
}
