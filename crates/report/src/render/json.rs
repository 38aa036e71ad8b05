//! A report as JSON: the line of `--format json`, and the metadata of a notebook's output.

use serde_json::{Map, Value, json};

use crate::{CellError, Ended, Outcome, Report, StepFact};

/// Larger results and states are left out of a notebook's metadata.
const METADATA_BYTES: usize = 250_000;

fn object<const N: usize>(fields: [(&str, Option<Value>); N]) -> Map<String, Value> {
    fields.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
}

fn field<T: Clone + Into<Value>>(value: &Option<T>) -> Option<Value> {
    value.clone().map(Into::into)
}

fn state(bindings: &Option<Vec<(String, String)>>) -> Option<Value> {
    bindings.as_ref().map(|bindings| bindings.iter().cloned().collect())
}

fn step(step: &StepFact) -> Value {
    Value::Object(object([
        ("rules", Some(json!(step.rules))),
        ("term", Some(json!(step.term))),
        ("state", state(&step.state)),
        ("heap", state(&step.heap)),
        ("context", field(&step.context)),
        ("redex", field(&step.redex)),
        ("continuation", field(&step.continuation)),
    ]))
}

fn ended(ended: &Ended) -> Value {
    Value::Object(object([("result", field(&ended.result)), ("state", state(&ended.state))]))
}

/// The outcome in words, notes included.
pub fn message(report: &Report) -> String {
    if let Some(CellError::Mistake(diagnostic)) = &report.error {
        return format!("{} {}", diagnostic.message, diagnostic.hint);
    }
    let notes: Vec<_> = report.notes.iter().map(|note| note.plain()).collect();
    match report.outcome {
        _ if !notes.is_empty() => notes.join(" "),
        Outcome::Value => tr!("The result is {answer}.", answer = report.answer.plain()),
        _ if report.answer.is_empty() => report.title(),
        _ => report.answer.plain(),
    }
}

pub fn render(report: &Report) -> String {
    let facts = &report.facts;
    let place = match &report.error {
        Some(CellError::Mistake(diagnostic)) => Some(diagnostic),
        _ => None,
    };
    let node = |node: &crate::NodeFact| {
        Value::Object(object([
            ("depth", Some(json!(node.depth))),
            ("rule", field(&node.rule)),
            ("judgement", Some(json!(node.judgement))),
        ]))
    };
    let fields = object([
        ("outcome", Some(json!(report.outcome.name()))),
        ("ok", Some(json!(report.error.is_none()))),
        ("message", Some(json!(message(report)))),
        ("language", field(&report.heading.language)),
        ("view", field(&report.heading.view)),
        ("style", field(&report.heading.style)),
        ("result", field(&facts.result)),
        ("state", state(&facts.state)),
        ("heap", state(&facts.heap)),
        ("count", field(&facts.count)),
        ("steps", facts.steps.as_ref().map(|steps| steps.iter().map(step).collect())),
        ("nodes", facts.nodes.as_ref().map(|nodes| nodes.iter().map(node).collect())),
        ("results", facts.results.as_ref().map(|results| results.iter().map(ended).collect())),
        ("pairs", facts.pairs.as_ref().map(|pairs| json!(pairs))),
        ("truncated", facts.truncated.then_some(json!(true))),
        ("line", field(&place.map(|place| place.line).or(facts.line))),
        ("column", place.map(|place| json!(place.column))),
        ("source", field(&facts.source)),
    ]);
    Value::Object(fields).to_string()
}

/// What graders read, under the key `petitpas`.
pub fn metadata(report: &Report) -> Map<String, Value> {
    let facts = &report.facts;
    let bindings = facts.state.iter().flatten().map(|(name, value)| name.len() + value.len() + 6);
    let fits = bindings.sum::<usize>() + facts.result.as_ref().map_or(0, String::len) <= METADATA_BYTES;
    let fields = object([
        ("outcome", Some(json!(report.outcome.name()))),
        ("result", field(&facts.result).filter(|_| fits)),
        ("state", state(&facts.state).filter(|_| fits)),
        ("count", field(&facts.count)),
        ("truncated", (!fits).then_some(json!(true))),
    ]);
    object([("petitpas", Some(Value::Object(fields)))])
}
