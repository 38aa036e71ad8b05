//! Numbers and lists, as they are written in a sentence.

use std::fmt::Display;

use crate::tr;

/// A number with its digits in groups of three.
pub fn grouped(number: u64) -> String {
    if number < 1000 {
        return number.to_string();
    }
    tr!("{thousands},{units}", thousands = grouped(number / 1000), units = format!("{:03}", number % 1000))
}

/// "a, b and c".
pub fn all_of(items: impl IntoIterator<Item = impl Display>) -> String {
    listed(items, |others, last| tr!("{others} and {last}"))
}

/// "a, b or c".
pub fn one_of(items: impl IntoIterator<Item = impl Display>) -> String {
    listed(items, |others, last| tr!("{others} or {last}"))
}

/// Each item between backquotes, as code.
pub fn quoted(items: impl IntoIterator<Item = impl Display>) -> impl Iterator<Item = String> {
    items.into_iter().map(|item| format!("`{item}`"))
}

fn listed(items: impl IntoIterator<Item = impl Display>, join: fn(&str, &str) -> String) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => join(&others.join(", "), last),
        _ => items.concat(),
    }
}
