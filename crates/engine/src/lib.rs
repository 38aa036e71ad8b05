//! The one engine: it loads rules files, compiles them, runs them and explains them.
//!
//! From the bottom up: `term`, `syntax` (sorts and notation), `rule`, `compile`, `system`, then `load`,
//! `print` and `run`.

#[macro_use]
extern crate prose;

mod compile;
mod ids;
pub mod load;
pub mod print;
pub mod rule;
pub mod run;
pub mod syntax;
mod system;
pub mod term;
#[cfg(test)]
mod tests;

pub use compile::apart::binders_in;
pub use ids::{InstanceId, RelationId};
pub use syntax::SortId;
pub use system::{Method, System};
pub use term::budget::{Budget, Limits, Stop};
pub use term::{Form, Map, Name, Term, deeply};

/// `found`, then everything that `next` leads to from it, breadth first and each once.
fn reachable<T: Copy + PartialEq, I: Iterator<Item = T>>(mut found: Vec<T>, next: impl Fn(T) -> I) -> Vec<T> {
    let mut visited = 0;
    while let Some(item) = found.get(visited) {
        for other in next(*item) {
            if !found.contains(&other) {
                found.push(other);
            }
        }
        visited += 1;
    }
    found
}
