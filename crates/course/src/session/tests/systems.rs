//! The rules that are shown are the rules that run, and the help is true.

use crate::cell::systems::Stack;
use crate::languages::catalogue::{Selection, VARIANTS};
use crate::languages::{Language, Semantics, Style};
use crate::session::{REGISTRY, Session, help};
use crate::testing::{SEMANTICS, STYLES, assert_presentable, assert_says, text};
use engine::load::load;
use report::{Block, Outcome, render};

/// A session in which a language's big steps come from changed files.
fn with_big_steps(language: Language, change: impl FnOnce(&mut Vec<String>)) -> Session {
    let selection =
        Selection { language, semantics: Semantics::BigStep, style: Style::Nielson, variants: Vec::new() };
    let files = selection.base().unwrap();
    let mut copies = files.iter().map(|file| file.to_string()).collect();
    change(&mut copies);
    let mut session = Session::for_data();
    session
        .context
        .systems
        .keep(&Stack::of(&files), load(&copies.iter().map(String::as_str).collect::<Vec<_>>()).unwrap());
    session
}

#[test]
fn changing_a_rule_changes_the_run_and_the_sheet() {
    let mut usual = Session::for_data();
    let mut changed = with_big_steps(Language::Ea, |files| {
        let rules = files.last_mut().unwrap();
        *rules = rules.replace("k = k1 op k2", "k = k2 op k1");
    });
    assert_eq!(usual.json("%%ea\n5 - 3")["result"], "2");
    assert_eq!(changed.json("%%ea\n5 - 3")["result"], "-2");
    let [usual, changed] =
        [usual, changed].map(|mut session| render::text::render(&session.report("%rules ea big-step")));
    let differing: Vec<_> = usual.lines().zip(changed.lines()).filter(|(old, new)| old != new).collect();
    let [(old, new)] = differing[..] else { panic!("{usual}\n{changed}") };
    assert!(old.rfind('₁') < old.rfind('₂') && new.rfind('₂') < new.rfind('₁'), "{old}\n{new}");
}

fn applies(variant: &str, language: &str, view: &str, style: &str) -> bool {
    match (variant, language, view) {
        ("left-to-right", ..) => language != "imp",
        ("any-order", "imp", "small-step") => style == "mimram",
        ("any-order", _, "small-step" | "contextual")
        | ("parallel", "ea", "small-step")
        | ("errors", "ea", "big-step" | "small-step")
        | ("by-name", "fun", "big-step" | "small-step" | "contextual")
        | ("dynamic-scope", "fun", "environment") => true,
        _ => false,
    }
}

#[test]
fn every_system_runs_or_is_refused_naming_where_its_variant_applies() {
    let mut session = Session::for_data();
    let systems =
        [("ea", ""), ("lea", ""), ("fun", "")].into_iter().chain(STYLES.map(|style| ("imp", style)));
    for ((language, style), view) in systems.flat_map(|system| SEMANTICS.map(|view| (system, view))) {
        let (styled, program, expected) = match language {
            "imp" => (format!("--style {style}"), "x := 1 + 2", "x=3"),
            _ => (String::new(), "1 + 2", "3"),
        };
        for variant in VARIANTS.iter().map(Some).chain([None]) {
            let with = variant.map(|variant| format!("--with {}", variant.name)).unwrap_or_default();
            let header = format!("{language} {view} {styled} {with}");
            let answer = session.json(&format!("%%{header} --expect {expected}\n{program}"));
            let sheet = session.report(&format!("%rules {header}"));
            match variant.filter(|variant| !applies(variant.name, language, view, style)) {
                Some(variant) => {
                    assert_says(&answer, "error", variant.scope.0);
                    assert_eq!(sheet.outcome, Outcome::Error, "{header}");
                }
                None => {
                    assert_eq!(answer["ok"], true, "{header}: {answer}");
                    assert!(sheet.blocks.iter().any(|block| matches!(block, Block::Rules(_))), "{header}");
                    assert_presentable(&sheet, &header);
                }
            }
        }
    }
}

#[test]
fn a_sheets_source_loads() {
    let mut session = Session::for_data();
    for header in ["lea machine", "fun contextual --with by-name", "imp small-step --style mimram"] {
        let answer = session.json(&format!("%rules {header} --source"));
        let system =
            load(&[text(&answer, "source")]).unwrap_or_else(|refusal| panic!("{header}: {refusal:?}"));
        assert!(!system.definition.rules.is_empty());
    }
}

#[test]
fn every_help_topic_answers_and_its_examples_run() {
    let (mut session, mut examples) = (Session::for_data(), 0);
    for topic in help::topics(&REGISTRY).into_iter().chain(["", "--steps", "%step", "Petits_Pas"]) {
        let page = session.report(&format!("%help {topic}"));
        assert!(page.outcome == Outcome::Done && !page.notes.is_empty(), "{topic}");
        assert_presentable(&page, topic);
        for block in &page.blocks {
            if let Block::Source(example) = block {
                let outcome = session.report(example).outcome;
                assert!([Outcome::Value, Outcome::Holds, Outcome::Done].contains(&outcome), "{example}");
                examples += 1;
            }
        }
    }
    assert!(examples >= 20);
}
