//! Tests of the reader, through its public functions.

mod added;
mod expressions;
mod heap;
mod imp;
mod indented;
mod limits;
mod meaning;
mod mistakes;
mod random;
mod texts;

use proptest::test_runner::{Config, RngSeed};

use super::item::{AddedForm, Dialect, Item, Kind};
use super::parse;
use report::Diagnostic;

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A tree with brackets around every form that has operands.
fn bracketed(tree: &[Item]) -> String {
    let mut stack: Vec<String> = Vec::new();
    for item in tree {
        let text = match &item.kind {
            Kind::Int(value) => value.to_string(),
            Kind::Name(name) => name.clone(),
            Kind::Form(shape) if !shape.contains('_') => format!("{shape}!"),
            Kind::Form(shape) => {
                let first = stack.len() - shape.matches('_').count();
                let mut operands = stack.drain(first..);
                let fill = |word: &str| match word {
                    "_" => operands.next().unwrap(),
                    _ => word.to_owned(),
                };
                format!("[{}]", shape.split(' ').map(fill).collect::<Vec<_>>().join(" "))
            }
        };
        stack.push(text);
    }
    assert_eq!(stack.len(), 1, "{tree:?}");
    stack.remove(0)
}

/// The phrases of a text, bracketed.
fn reading_with(text: &str, dialect: Dialect, added: &[AddedForm]) -> Result<String, Diagnostic> {
    let phrases = parse(text, dialect, added)?.phrases.into_iter();
    let shown = phrases.map(|phrase| match phrase.defines {
        Some(name) => format!("{name} is {}", bracketed(&phrase.tree)),
        None => bracketed(&phrase.tree),
    });
    Ok(shown.collect::<Vec<_>>().join(" ;; "))
}

/// The phrases of a text that must be read, bracketed.
fn reading(text: &str, dialect: Dialect) -> String {
    reading_with(text, dialect, &[]).unwrap_or_else(|diagnostic| panic!("{text:?}: {diagnostic:?}"))
}

/// Asserts that each text is read as the bracketed tree beside it.
fn assert_readings(dialect: Dialect, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(reading(text, dialect), *expected, "{text:?}");
    }
}

/// Asserts that each spelling is read as the plain one.
fn assert_same(dialect: Dialect, plain: &str, spellings: &[&str]) {
    for text in spellings {
        assert_eq!(reading(text, dialect), reading(plain, dialect), "{text:?}");
    }
}
