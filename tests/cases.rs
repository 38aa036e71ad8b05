//! The acceptance cases that concern the command itself: exit statuses and files' encodings.
//! The library's own tests run every case, and compare its terms as syntax trees.

use std::fs;
use std::process::Command;

use serde_json::Value;

const FILES: [&str; 8] = [
    include_str!("cases/core.toml"),
    include_str!("cases/views.toml"),
    include_str!("cases/input.toml"),
    include_str!("cases/rules.toml"),
    include_str!("cases/types.toml"),
    include_str!("cases/logic.toml"),
    include_str!("cases/rewriting.toml"),
    include_str!("cases/faults.toml"),
];

fn encoded(text: &str, encoding: Option<&str>) -> Vec<u8> {
    match encoding {
        None => text.into(),
        Some("utf-8-sig") => format!("\u{feff}{text}").into(),
        Some("utf-16") => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Some("latin-1") => text.chars().map(|sign| u8::try_from(sign).unwrap()).collect(),
        Some(other) => panic!("a case has the unknown encoding `{other}`"),
    }
}

/// The last part's answer, and the exit status.
fn run(bytes: &[u8]) -> (Value, Option<i32>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cells.txt");
    fs::write(&path, bytes).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_petitpas"));
    let output = command.arg("run").arg(path).args(["--format", "json", "--keep-going"]).output().unwrap();
    let lines = String::from_utf8(output.stdout).unwrap();
    (serde_json::from_str(lines.lines().last().unwrap()).unwrap(), output.status.code())
}

fn cases_with(key: &str) -> Vec<Value> {
    let all = FILES
        .iter()
        .flat_map(|file| toml::from_str::<Value>(file).unwrap()["case"].as_array().unwrap().clone());
    let cases: Vec<_> = all.filter(|case| case.get(key).is_some()).collect();
    assert!(!cases.is_empty());
    cases
}

#[test]
fn exit_statuses() {
    for case in cases_with("exit") {
        let (answer, status) = run(case["text"].as_str().unwrap().as_bytes());
        assert_eq!(status.map(i64::from), case["exit"].as_i64(), "{}", case["name"]);
        assert_eq!(answer["outcome"], case["outcome"].as_str().unwrap_or("value"), "{}", case["name"]);
    }
}

#[test]
fn an_encoded_file_gives_what_its_text_does() {
    for case in cases_with("encoding") {
        let text = case["text"].as_str().unwrap();
        let plain = run(&encoded(text, None));
        assert_eq!(plain.0["outcome"], "value", "{}", case["name"]);
        assert_eq!(run(&encoded(text, case["encoding"].as_str())), plain, "{}", case["name"]);
    }
}
