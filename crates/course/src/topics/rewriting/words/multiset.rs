//! The multiset extension of a total order.

use std::cmp::Ordering;

/// Two multisets, as what each has alone. Each list is in ascending order.
pub struct Difference<T> {
    /// X, which is taken out of the first.
    pub removed: Vec<T>,
    /// Y, which is put in to give the second.
    pub added: Vec<T>,
}

impl<T: Ord> Difference<T> {
    pub fn between(mut first: Vec<T>, mut second: Vec<T>) -> Self {
        first.sort();
        second.sort();
        let mut second = second.into_iter().peekable();
        let (mut removed, mut added) = (Vec::new(), Vec::new());
        for element in first {
            added.extend(std::iter::from_fn(|| second.next_if(|other| *other < element)));
            if second.next_if_eq(&element).is_none() {
                removed.push(element);
            }
        }
        added.extend(second);
        Self { removed, added }
    }

    /// How the first compares with the second: the largest element that they do not share decides.
    pub fn ordering(&self) -> Ordering {
        self.removed.last().cmp(&self.added.last())
    }
}
