//! Work that waits: the lightest first, and in turn among equals.

use std::collections::VecDeque;

pub(super) struct Agenda<T> {
    by_weight: Vec<VecDeque<T>>,
}

impl<T> Default for Agenda<T> {
    fn default() -> Self {
        Self { by_weight: Vec::new() }
    }
}

impl<T> Agenda<T> {
    /// Weights are small: each has a queue.
    pub fn add(&mut self, weight: usize, work: T) {
        self.by_weight.resize_with(self.by_weight.len().max(weight + 1), VecDeque::new);
        self.by_weight[weight].push_back(work);
    }

    pub fn take(&mut self) -> Option<T> {
        self.by_weight.iter_mut().find_map(VecDeque::pop_front)
    }

    pub fn len(&self) -> usize {
        self.by_weight.iter().map(VecDeque::len).sum()
    }
}
