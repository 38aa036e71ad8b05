//! The acceptance cases of `tests/cases`, with terms compared as syntax trees.
//! `tests/cases.rs` checks their exit statuses and encodings, through the command.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{column, entries, syntax_tree, text};
use crate::languages::Language;
use crate::session::Session;

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

fn is_same_term(answer: &Value, wanted: &str, found: &str) -> bool {
    // FUN reads all that EA and LEA do, and `bot` as a name.
    let language = if answer["language"] == "imp" { Language::Imp } else { Language::Fun };
    let tree = |term: &str| syntax_tree(language, &term.replace("[]", "hole"));
    wanted == found || tree(wanted).is_some_and(|wanted| Some(wanted) == tree(found))
}

fn ending(result: &Value) -> String {
    let state = result["state"].as_object().into_iter().flatten();
    let bindings: Vec<_> = state.map(|(name, value)| format!("{name}={}", value.as_str().unwrap())).collect();
    if bindings.is_empty() { text(result, "result").into() } else { bindings.join(",") }
}

/// What came in place of what one key of a case wants, if they differ.
fn mismatch(key: &str, wanted: &Value, answer: &Value) -> Option<Value> {
    let unless = |is_right: bool, found: Value| (!is_right).then_some(found);
    let unless_equal = |found: Value| unless(found == *wanted, found);
    match key {
        "name" | "text" | "parts" | "encoding" | "exit" | "files" => None,
        "outcome" if wanted.is_array() => {
            unless(strings(wanted).contains(&text(answer, key)), answer[key].clone())
        }
        "outcome" | "count" | "line" | "column" | "ok" => unless_equal(answer[key].clone()),
        "result" => {
            unless(is_same_term(answer, wanted.as_str().unwrap(), text(answer, key)), answer[key].clone())
        }
        "type" => unless(
            text(answer, "result").replace(' ', "") == wanted.as_str().unwrap().replace(' ', ""),
            answer["result"].clone(),
        ),
        "pairs" => {
            let sorted = |pairs: &Value| {
                pairs
                    .as_array()
                    .into_iter()
                    .flatten()
                    .map(|pair| strings(pair).into_iter().map(String::from).collect())
                    .collect::<BTreeSet<BTreeSet<_>>>()
            };
            unless(sorted(wanted) == sorted(&answer[key]), answer[key].clone())
        }
        "state" | "heap" => {
            let is_held =
                |(name, value): (&String, &Value)| answer[key][name] == value.to_string().trim_matches('"');
            unless(wanted.as_object().unwrap().iter().all(is_held), answer[key].clone())
        }
        "terms" | "context" | "redex" => {
            let (wanted, mut found) = (strings(wanted), column(answer, "steps", key.trim_end_matches('s')));
            found.truncate(wanted.len());
            let are_same =
                wanted.iter().zip(&found).all(|(wanted, found)| is_same_term(answer, wanted, found));
            unless(found.len() == wanted.len() && are_same, json!(found))
        }
        "rules" => {
            let steps = entries(answer, "steps").iter().take(strings(wanted).len());
            unless_equal(steps.map(|step| strings(&step["rules"]).join(" ")).collect())
        }
        "nodes" => unless_equal(column(answer, "nodes", "rule").join(" ").into()),
        "depths" => unless_equal(entries(answer, "nodes").iter().map(|node| node["depth"].clone()).collect()),
        "results" => {
            let mut found: Vec<_> = entries(answer, key).iter().map(ending).collect();
            found.sort();
            unless_equal(json!(found))
        }
        "mentions" => {
            let message = text(answer, "message").to_lowercase();
            unless(strings(wanted).iter().all(|word| message.contains(&word.to_lowercase())), message.into())
        }
        "never" => {
            let message = text(answer, "message");
            unless(strings(wanted).iter().all(|words| !message.contains(words)), message.into())
        }
        _ => panic!("a case has the unknown key `{key}`"),
    }
}

fn cells(case: &Value) -> String {
    let repeated = |part: &Value| part[0].as_str().unwrap().repeat(part[1].as_u64().unwrap() as usize);
    entries(case, "parts").iter().map(repeated).collect::<String>() + text(case, "text")
}

/// Runs a case in a folder that holds its files.
fn answer_to(case: &Value) -> Value {
    let (folder, mut session) = (tempfile::tempdir().unwrap(), Session::for_data());
    for (name, text) in case["files"].as_object().into_iter().flatten() {
        std::fs::write(folder.path().join(name), text.as_str().unwrap()).unwrap();
    }
    session.enter(folder.path().join("cells.txt"));
    session.json(&cells(case))
}

pub fn check(file: &str) {
    let mut file: Value = toml::from_str(file).unwrap();
    let cases = file["case"].as_array_mut().unwrap();
    assert!(!cases.is_empty());
    let mut faults = Vec::new();
    for case in cases {
        let answer = answer_to(case);
        case.as_object_mut().unwrap().entry("outcome").or_insert("value".into());
        for (key, wanted) in case.as_object().unwrap() {
            let found = mismatch(key, wanted, &answer);
            faults
                .extend(found.map(|found| format!("{}: {key}: wanted {wanted}, got {found}", case["name"])));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn core() {
    check(include_str!("../../../../../tests/cases/core.toml"));
}

#[test]
fn views() {
    check(include_str!("../../../../../tests/cases/views.toml"));
}

#[test]
fn rules() {
    check(include_str!("../../../../../tests/cases/rules.toml"));
}

#[test]
fn types() {
    check(include_str!("../../../../../tests/cases/types.toml"));
}

#[test]
fn input() {
    check(include_str!("../../../../../tests/cases/input.toml"));
}

#[test]
fn faults() {
    check(include_str!("../../../../../tests/cases/faults.toml"));
}

#[test]
fn brackets_count_only_where_they_change_the_tree() {
    let answer = json!({ "language": "lea", "result": "1 + 2 + 3" });
    assert!(mismatch("result", &json!("(1 + 2) + 3"), &answer).is_none());
    assert!(mismatch("result", &json!("1 + (2 + 3)"), &answer).is_some());
}
