//! The chapters of a course, each with its views, options and magics.
//!
//! A topic may import those that it builds on, but there is no circle, and none imports the session.

mod assertions;
mod binding;
mod denotation;
mod equivalence;
pub mod exercises;
mod hoare;
mod operational;
mod relations;
mod rewriting;
mod rules;
mod separation;
pub mod typing;
mod unification;

/// In the order of `%help`.
pub static ALL: &[&crate::cell::Topic] = &[
    &operational::TOPIC,
    &typing::TOPIC,
    &binding::TOPIC,
    &denotation::TOPIC,
    &equivalence::TOPIC,
    &hoare::TOPIC,
    &separation::TOPIC,
    &rules::TOPIC,
    &relations::TOPIC,
    &exercises::TOPIC,
    &rewriting::TOPIC,
    &unification::TOPIC,
];
