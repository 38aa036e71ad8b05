//! One `> key verb: value`: what it looks at, and how it compares.

use std::ops::Range;

use serde_json::Value;

const TEXT_FIELDS: [&str; 7] = ["outcome", "message", "language", "view", "style", "result", "source"];
/// These are shown as JSON, so that a number does not pass for a string.
const PLAIN_FIELDS: [&str; 5] = ["ok", "count", "truncated", "line", "column"];
const NESTED_FIELDS: [&str; 6] = ["state", "heap", "steps", "nodes", "results", "pairs"];

const ABSENT: &str = "(absent)";
const EMPTY: &str = "(empty)";

#[derive(Clone)]
pub struct Expectation {
    /// The words before the colon.
    pub key: String,
    pub subject: Subject,
    verb: Verb,
    pub wanted: String,
    /// The lines of its file that it takes, counted from 1.
    pub lines: Range<usize>,
}

#[derive(Clone, PartialEq)]
pub enum Subject {
    /// A path into the JSON of the cell's last part.
    Field(String),
    /// The numbers of the lines that the message blames.
    Blamed,
    Exit,
    /// All that the cell prints as text.
    Figure,
    /// The figure's first line.
    Headline,
    /// The figure without its headline: an error, with its place and its hint.
    Diagnostic,
}

#[derive(Clone, Copy, PartialEq)]
enum Verb {
    Is,
    IsOneOf,
    IsNot,
    Has,
    Mentions,
    Lacks,
    NeverRepeats,
    Begins,
    InAnyOrder,
    InARow,
    Length,
}

impl Expectation {
    pub fn new(key: &str, wanted: String, lines: Range<usize>) -> Result<Self, String> {
        let (subject, verb) = key.split_once(' ').unwrap_or((key, ""));
        let is_nested = subject.split('.').next().is_some_and(|field| NESTED_FIELDS.contains(&field));
        let subject = match subject {
            "blamed" => Subject::Blamed,
            "exit" => Subject::Exit,
            "figure" => Subject::Figure,
            "headline" => Subject::Headline,
            "diagnostic" => Subject::Diagnostic,
            path if is_nested || TEXT_FIELDS.contains(&path) || PLAIN_FIELDS.contains(&path) => {
                Subject::Field(path.into())
            }
            _ => return Err(format!("There is no key `{subject}`.")),
        };
        let verb = match verb {
            "" => Verb::Is,
            "is one of" => Verb::IsOneOf,
            "is not" => Verb::IsNot,
            "has" => Verb::Has,
            "mentions" => Verb::Mentions,
            "lacks" => Verb::Lacks,
            "never repeats" => Verb::NeverRepeats,
            "begins" => Verb::Begins,
            "in any order" => Verb::InAnyOrder,
            "in a row" => Verb::InARow,
            "length" => Verb::Length,
            _ => return Err(format!("There is no comparison `{verb}`.")),
        };
        Ok(Self { key: key.into(), subject, verb, wanted, lines })
    }

    pub fn needs_figure(&self) -> bool {
        matches!(self.subject, Subject::Figure | Subject::Headline | Subject::Diagnostic)
    }

    /// Whether it gives a whole text, so that a difference can be shown line by line.
    pub fn is_exact(&self) -> bool {
        matches!(self.verb, Verb::Is | Verb::Begins | Verb::InARow)
    }

    /// Only wording and drawing are rewritten. A result that changes needs a person.
    pub fn can_be_blessed(&self) -> bool {
        self.verb == Verb::Is && (self.needs_figure() || self.key == "message")
    }

    /// What was found, if it does not meet the expectation.
    pub fn mismatch(&self, value: &Value) -> Option<String> {
        let wanted = self.wanted.as_str();
        let found = match (self.verb, value) {
            (Verb::Length, Value::Array(items)) => items.len().to_string(),
            (Verb::InARow, _) => on_one_line(value),
            (Verb::Begins, _) => {
                on_lines(value).lines().take(wanted.lines().count()).collect::<Vec<_>>().join("\n")
            }
            _ if PLAIN_FIELDS.contains(&self.key.as_str()) && !value.is_null() => value.to_string(),
            _ => on_lines(value),
        };
        let is_met = match self.verb {
            Verb::Is | Verb::Begins | Verb::InARow => found == wanted,
            Verb::Length => value.is_array() && found == wanted,
            Verb::IsOneOf => wanted.split(", ").any(|choice| choice == found),
            Verb::IsNot => found != wanted,
            Verb::Has => found.contains(wanted),
            Verb::Mentions => found.to_lowercase().contains(&wanted.to_lowercase()),
            Verb::Lacks => !found.contains(wanted),
            Verb::NeverRepeats => found.matches(wanted).count() <= 1,
            Verb::InAnyOrder => sorted(&found, value[0].is_array()) == sorted(wanted, value[0].is_array()),
        };
        if is_met { None } else { Some(found) }
    }
}

/// Follows a path such as `steps.0.state.x`. A `*` takes every entry of a list.
pub fn select(value: &Value, path: &[&str]) -> Value {
    match (path, value) {
        ([], _) => value.clone(),
        (["*", rest @ ..], Value::Array(items)) => items.iter().map(|item| select(item, rest)).collect(),
        ([index, rest @ ..], Value::Array(_)) => {
            index.parse::<usize>().map_or(Value::Null, |index| select(&value[index], rest))
        }
        ([name, rest @ ..], _) => select(&value[name], rest),
    }
}

/// A list has a line for each entry.
fn on_lines(value: &Value) -> String {
    match value {
        Value::Array(items) if !items.is_empty() => {
            items.iter().map(on_one_line).collect::<Vec<_>>().join("\n")
        }
        _ => on_one_line(value),
    }
}

fn on_one_line(value: &Value) -> String {
    let text = match value {
        Value::Null => ABSENT.into(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(on_one_line).collect::<Vec<_>>().join(" "),
        Value::Object(fields) => {
            let mut fields: Vec<_> = fields.iter().collect();
            fields.sort_by_key(|(name, _)| *name);
            let bindings = fields.iter().map(|(name, value)| format!("{name} = {}", on_one_line(value)));
            bindings.collect::<Vec<_>>().join(", ")
        }
        Value::Bool(_) | Value::Number(_) => value.to_string(),
    };
    if text.is_empty() { EMPTY.into() } else { text }
}

/// The words of each line. In a list of lists, the order within a line does not count either.
fn sorted(text: &str, is_nested: bool) -> Vec<Vec<&str>> {
    let mut lines: Vec<Vec<_>> = text.lines().map(|line| line.split(' ').collect()).collect();
    if is_nested {
        lines.iter_mut().for_each(|words| words.sort());
    }
    lines.sort();
    lines
}
