//! Under a catalogue that turns every message into gibberish, cells end as they do in English, and no English is left.

use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use serde_json::Value;

use crate::session::{REGISTRY, Session, help};
use crate::testing::{as_json, entries};
use report::{Catalogue, Outcome, Report};

fn in_cyrillic(english: &str) -> String {
    let (mut in_code, mut in_braces) = (false, false);
    let disguised = english.chars().map(|sign| {
        in_code ^= sign == '`';
        in_braces = !in_code && (sign == '{' || in_braces && sign != '}');
        if in_code || in_braces || !sign.is_ascii_alphabetic() {
            return sign;
        }
        char::from_u32('а' as u32 + sign.to_ascii_lowercase() as u32 - 'a' as u32).unwrap()
    });
    disguised.collect()
}

/// The lessons, the manual's examples, the help, and the suite's mistakes.
fn scripts() -> Vec<Vec<String>> {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests");
    let read = |path| std::fs::read_to_string(path).unwrap();
    let released: Vec<Value> = serde_json::from_str(&read(tests.join("released/version-1.json"))).unwrap();
    let cells = |script| {
        entries(script, "cells").iter().map(|cell| cell.as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    let mut scripts: Vec<_> = released.iter().map(cells).collect();
    scripts.extend(help::topics(&REGISTRY).iter().map(|topic| vec![format!("%help {topic}")]));
    for topic in tests.join("suite").read_dir().unwrap().flatten() {
        for file in topic.path().read_dir().into_iter().flatten().flatten() {
            if ["mistakes.cells", "hints.cells"].iter().any(|name| file.file_name() == *name) {
                let text = read(file.path());
                let cases = text.split("\n===").skip(1).map(|case| {
                    case.lines()
                        .skip(1)
                        .filter(|line| !line.starts_with(['>', '@']))
                        .collect::<Vec<_>>()
                        .join("\n")
                });
                scripts.extend(cases.map(|case| vec![case]));
            }
        }
    }
    scripts
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|sign: char| !sign.is_ascii_alphabetic()).filter(|word| word.len() > 2)
}

/// The words of a report that are set as prose: in a line, a title or an error.
fn prose(report: &Report) -> BTreeSet<String> {
    let debug = format!("{report:?}").replace("\\\"", "").replace("\\n", " ");
    let pieces: Vec<_> = debug.split('"').collect();
    let is_prose = |around: &&[&str]| {
        around[2].starts_with(", font: Words")
            || ["Title(", "size: Some(", "message: ", "hint: "].iter().any(|field| around[0].ends_with(field))
    };
    let texts =
        pieces.windows(3).step_by(2).filter(is_prose).flat_map(|around| around[1].split('`').step_by(2));
    texts.flat_map(words).map(String::from).collect()
}

#[test]
fn no_code_depends_on_a_messages_english_and_none_is_left() {
    let names = [help::topics(&REGISTRY), Outcome::ALL.map(Outcome::name).into()].concat().join(" ");
    let (scripts, mut english) = (scripts(), BTreeSet::new());
    assert!(scripts.len() > 200, "{} scripts", scripts.len());
    let catalogue = Catalogue(Rc::new(|english, plural| {
        Some(in_cyrillic(plural.filter(|(_, number)| *number != 1).map_or(english, |(plural, _)| plural)))
    }));
    for cells in &scripts {
        let (script, run) = (cells.join("\n"), || {
            let mut session = Session::default();
            cells.iter().flat_map(|cell| session.reports(cell)).collect::<Vec<_>>()
        });
        let (usual, translated) = (run(), catalogue.apply(run));
        let known = format!("{script} {names}").to_lowercase();
        for (usual, translated) in usual.iter().zip(&translated) {
            let [mut before, mut after] = [usual, translated].map(as_json);
            let messages = [&mut before, &mut after].map(|json| json["message"].take());
            if script.contains("--latex") && before["source"].is_string() {
                // A handout has words too.
                after["source"] = before["source"].clone();
            }
            assert_eq!(before, after, "{script}");
            // The same messages were chosen, if their numbers of words agree.
            let [before, after] =
                messages.map(|message| message.as_str().map(|text| text.split(' ').count()));
            if before != after {
                english.insert(format!("other messages: {script}"));
            }
            let left = prose(translated).into_iter().filter(|word| !known.contains(&word.to_lowercase()));
            english.extend(left.map(|word| format!("{word}: {}", script.lines().next().unwrap())));
        }
    }
    assert!(english.is_empty(), "{english:#?}");
}
