//! Work that waits: the lightest first, and in turn among equals.

use std::collections::VecDeque;

pub(super) struct Agenda<T> {
    by_weight: Vec<VecDeque<T>>,
    len: usize,
}

impl<T> Default for Agenda<T> {
    fn default() -> Self {
        Self { by_weight: Vec::new(), len: 0 }
    }
}

impl<T> Agenda<T> {
    /// Weights are small: each has a queue.
    pub fn add(&mut self, weight: usize, work: T) {
        self.by_weight.resize_with(self.by_weight.len().max(weight + 1), VecDeque::new);
        self.by_weight[weight].push_back(work);
        self.len += 1;
    }

    pub fn take(&mut self) -> Option<T> {
        self.by_weight.iter_mut().find_map(VecDeque::pop_front).inspect(|_| self.len -= 1)
    }

    pub fn len(&self) -> usize {
        self.len
    }
}
