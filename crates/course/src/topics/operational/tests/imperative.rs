//! The theorems of IMP, in each style.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::languages::Language;
use crate::testing::random::commands::{Command, Runs, commands, runs};
use crate::testing::random::for_all;
use crate::testing::{SEMANTICS, STYLES, entries, text};

fn runs_in(style: &str, program: &Command) -> Runs {
    runs(program, (style != "hirschkoff").then_some(0))
}

/// The interpreter's final states, as JSON writes them.
fn finals(runs: &Runs) -> BTreeSet<String> {
    let written =
        runs.finals.iter().map(|state| state.iter().map(|(name, value)| (*name, value.to_string())));
    written.map(|state| state.collect::<Value>().to_string()).collect()
}

#[test]
fn the_semantics_agree_with_the_interpreter() {
    let wanted = [("value", 1500), ("stuck", 100), ("diverges", 50), ("unknown", 5)];
    for_all(250, commands(false), &wanted, |bench, program| {
        let source = format!("{program:?}");
        for style in STYLES {
            let runs = runs_in(style, &program);
            let options = format!(
                "--style {style} --limit digits=200 --steps {}",
                if runs.is_partial { 500 } else { 20_000 }
            );
            let compared = bench.run(&format!("imp compare {options}"), &source);
            if runs.is_partial {
                assert_ne!(compared["outcome"], "fails", "{style}\n{source}");
                continue;
            }
            assert_eq!(compared["outcome"], "holds", "{style}\n{source}\n{compared}");
            for view in SEMANTICS {
                let answer = bench.run(&format!("imp {view} --brief {options}"), &source);
                let context = format!("{view} {style}\n{source}\n{answer}");
                match finals(&runs).pop_first() {
                    Some(state) => {
                        assert_eq!(
                            (text(&answer, "outcome"), answer["state"].to_string()),
                            ("value", state),
                            "{context}"
                        );
                    }
                    None => assert_eq!(
                        answer["outcome"],
                        if runs.is_stuck { "stuck" } else { "diverges" },
                        "{context}"
                    ),
                }
            }
        }
    });
}

#[test]
fn choice_lists_exactly_the_final_states() {
    for_all(250, commands(true), &[("several", 100), ("some stuck", 10)], |bench, program| {
        for style in STYLES {
            let runs = runs_in(style, &program);
            if runs.is_partial {
                bench.meet("too long");
                continue;
            }
            if runs.finals.len() > 1 {
                bench.meet(if runs.is_stuck { "some stuck" } else { "several" });
            }
            for view in ["big-step", "graph"] {
                let answer = bench.run(
                    &format!("imp {view} --style {style} --brief --steps 50000"),
                    &format!("{program:?}"),
                );
                let alone = [answer.clone()];
                let endings = if answer["results"].is_null() && answer["outcome"] == "value" {
                    &alone
                } else {
                    entries(&answer, "results")
                };
                let ended = endings.iter().filter(|ending| ending["result"].is_null());
                let found: BTreeSet<_> = ended.map(|ending| ending["state"].to_string()).collect();
                assert_eq!(found, finals(&runs), "{view} {style}\n{program:?}\n{answer}");
                assert!(
                    found.is_empty() || answer["outcome"] == "value",
                    "{view} {style}\n{program:?}\n{answer}"
                );
            }
        }
    });
}

#[test]
fn small_steps_are_deterministic() {
    for_all(60, commands(false), &[("value", 150)], |bench, program| {
        for style in STYLES {
            bench.assert_deterministic("imp", &format!("--style {style}"), &format!("{program:?}"));
        }
    });
}

#[test]
fn contextual_steps_are_mimrams_small_steps() {
    for_all(100, commands(false), &[("value", 100), ("limit", 10)], |bench, program| {
        for contextual in ["imp contextual", "imp contextual --style mimram"] {
            bench.assert_same_steps("imp small-step --style mimram", contextual, &format!("{program:?}"));
        }
    });
}

#[test]
fn any_order_is_confluent() {
    for_all(100, commands(false), &[("value", 40), ("fork", 10)], |bench, program| {
        let runs = runs_in("mimram", &program);
        if let Some(state) = finals(&runs).pop_first() {
            let graph = bench
                .run("imp graph --style mimram --with any-order --limit graph=300", &format!("{program:?}"));
            if graph["outcome"] == "limit" {
                return;
            }
            let endings: Vec<_> =
                entries(&graph, "results").iter().map(|end| end["state"].to_string()).collect();
            assert_eq!(endings, [state], "{program:?}");
            if text(&graph, "message").contains("not deterministic") {
                bench.meet("fork");
            }
        }
    });
}

#[test]
fn printed_commands_parse_back() {
    for_all(50, commands(true), &[("value", 150)], |bench, program| {
        for style in STYLES {
            bench.assert_parses_back(Language::Imp, &format!("--style {style}"), &format!("{program:?}"));
        }
    });
}

#[test]
fn recording_changes_no_outcome() {
    let inputs = (commands(false), proptest::sample::select(&STYLES[..]));
    for_all(
        70,
        inputs,
        &[("value", 100), ("stuck", 10), ("diverges", 2), ("limit", 2)],
        |bench, (program, style)| {
            for view in SEMANTICS {
                bench.assert_recording_changes_nothing(
                    &format!("imp {view} --style {style}"),
                    &format!("{program:?}"),
                );
            }
        },
    );
}
