//! In every built-in system: what `--source` or a figure writes, `--check` accepts; a slip is blamed where it is;
//! and the sheet's source, loaded as a teacher's, gives the same runs.

use proptest::prelude::*;
use serde_json::Value;

use crate::languages::catalogue::VARIANTS;
use crate::session::Session;
use crate::testing::random::commands::commands;
use crate::testing::random::expressions::{ea, fun, lea};
use crate::testing::random::{Bench, for_all};
use crate::testing::{SEMANTICS, STYLES, entries, text};
use report::render;

/// The header of each system of a language.
fn systems(language: &str) -> Vec<String> {
    let styles: Vec<_> = if language == "imp" {
        STYLES.map(|style| format!(" --style {style}")).into()
    } else {
        vec![String::new()]
    };
    let variants =
        || VARIANTS.iter().map(|variant| format!(" --with {}", variant.name)).chain([String::new()]);
    let views = SEMANTICS.into_iter().chain(["type"]);
    let headers = views.flat_map(|view| {
        styles
            .iter()
            .flat_map(move |style| variants().map(move |with| format!("{language} {view}{style}{with}")))
    });
    let mut session = Session::for_data();
    headers.filter(|header| session.json(&format!("%rules {header} --source"))["outcome"] == "done").collect()
}

fn programs(language: &str) -> BoxedStrategy<String> {
    let written = |program: &dyn std::fmt::Debug| format!("{program:?}");
    match language {
        "ea" => ea().prop_map(move |program| written(&program)).boxed(),
        "lea" => lea().prop_map(move |program| written(&program)).boxed(),
        "fun" => fun().prop_map(move |program| written(&program)).boxed(),
        "imp" => commands(false).prop_map(move |program| written(&program)).boxed(),
        _ => commands(true)
            .prop_map(|program| format!("p := alloc(2); [p + 1] := 5; ({program:?}); z := [p + 1]; free(p)"))
            .boxed(),
    }
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// A line with the last number of its result changed, or its type.
fn with_other_value(claim: &str, is_tree: bool) -> Option<String> {
    if claim.contains("|- ") && !claim.contains("==>") {
        return Some(if claim.ends_with(": int") {
            format!("{claim} * int")
        } else {
            format!("{} : int", claim.rsplit_once(" : ")?.0)
        });
    }
    let result =
        if is_tree { ["==>", "-->", "> ->"].into_iter().find_map(|arrow| claim.rfind(arrow))? } else { 0 };
    let is_numeral = |at: &usize| {
        !claim[..*at]
            .trim_end_matches(|sign: char| sign.is_ascii_digit())
            .ends_with(|sign: char| sign.is_alphabetic() || sign == '@')
    };
    let last = claim
        .rmatch_indices(|sign: char| sign.is_ascii_digit())
        .map(|(at, _)| at)
        .find(is_numeral)
        .filter(|at| *at > result)?;
    let digit = (claim.as_bytes()[last] - b'0' + 1) % 10;
    Some(format!("{}{digit}77{}", &claim[..last], &claim[last + 1..]))
}

impl Bench {
    fn check(&mut self, header: &str, lines: &[String]) -> Value {
        self.data.json(&format!("%%{header} --check\n{}", lines.join("\n")))
    }

    /// The lines are refused at this one, counted from 0, and at no other.
    fn assert_blames(&mut self, header: &str, lines: &[String], wrong: usize, slip: &str) {
        let answer = self.check(header, lines);
        let context = format!("{slip}\n%%{header} --check\n{}\n{answer}", lines.join("\n"));
        assert_eq!(
            (text(&answer, "outcome"), answer["line"].as_u64()),
            ("fails", Some(wrong as u64 + 2)),
            "{context}"
        );
        assert_eq!(text(&answer, "message").matches("Line ").count(), 1, "{context}");
        self.meet(slip);
    }

    /// The whole text output is an answer, unless it leaves something out.
    fn assert_figure_accepted(&mut self, header: &str, program: &str) {
        let figure = render::text::render(&self.figures.report(&format!("%%{header} --steps 40\n{program}")));
        let ends = ["\n\nThe heap", "\n\nFinal states"].into_iter().filter_map(|title| figure.find(title));
        let figure = &figure[..ends.min().unwrap_or(figure.len())];
        let drawing = figure.split_once("\n\n").unwrap().1;
        if drawing.contains(['⋮', '…']) {
            return;
        }
        for copied in [figure, drawing] {
            let answer = self.data.json(&format!("%%{header} --check\n{copied}"));
            assert_eq!(answer["outcome"], "holds", "%%{header} --check\n{copied}\n{answer}");
        }
        self.meet("figure");
    }

    fn assert_checks(&mut self, header: &str, program: &str, seed: usize) {
        let run = self.run(&format!("{header} --source --steps 40"), program);
        let is_tree = run["steps"].is_null();
        let lines: Vec<_> = text(&run, "source").lines().map(String::from).collect();
        if is_tree && run["outcome"] != "value" || lines.len() < 2 {
            return;
        }
        let answer = self.check(header, &lines);
        assert_eq!(answer["outcome"], "holds", "%%{header} --check\n{}\n{answer}", lines.join("\n"));
        self.meet(header);
        self.assert_figure_accepted(header, program);

        let chosen = if is_tree { seed % lines.len() } else { 1 + seed % (lines.len() - 1) };
        let (claim, rule) = lines[chosen].rsplit_once("    by ").unwrap();
        let with_line = |line: String| [&lines[..chosen], &[line], &lines[chosen + 1..]].concat();
        if let Some(changed) = with_other_value(claim, is_tree) {
            self.assert_blames(header, &with_line(format!("{changed}    by {rule}")), chosen, "value");
        }
        // A step may name any rule of its derivation.
        let is_used = |other: &str| {
            other == rule
                || !is_tree && entries(&run["steps"][chosen - 1], "rules").iter().any(|used| used == other)
        };
        let other = lines
            .iter()
            .filter_map(|line| Some(line.rsplit_once("    by ")?.1))
            .find(|other| !is_used(other));
        self.assert_blames(
            header,
            &with_line(format!("{claim}    by {}", other.unwrap_or("nonesuch"))),
            chosen,
            "rule",
        );
        if is_tree && chosen > 0 {
            let own = indentation(&lines[chosen]);
            let end = (chosen + 1..lines.len())
                .find(|index| indentation(&lines[*index]) <= own)
                .unwrap_or(lines.len());
            let parent = (0..chosen).rfind(|index| indentation(&lines[*index]) < own).unwrap();
            self.assert_blames(header, &[&lines[..chosen], &lines[end..]].concat(), parent, "premise");
        }
    }
}

fn check_language(language: &str, cases: u32) {
    let systems = systems(language);
    let slips = [("value", cases / 2), ("rule", cases / 2), ("premise", cases / 8), ("figure", cases)];
    let wanted: Vec<_> = systems.iter().map(|header| (header.as_str(), 2)).chain(slips).collect();
    for_all(cases, (programs(language), any::<u16>()), &wanted, |bench, (program, seed)| {
        systems.iter().for_each(|header| bench.assert_checks(header, &program, seed.into()));
    });
}

#[test]
fn answers_in_ea() {
    check_language("ea", 16);
}

#[test]
fn answers_in_lea() {
    check_language("lea", 16);
}

#[test]
fn answers_in_fun() {
    check_language("fun", 24);
}

#[test]
fn answers_in_imp() {
    check_language("imp", 20);
}

#[test]
fn answers_with_a_heap() {
    check_language("heap", 24);
}

#[test]
fn a_sheets_source_gives_the_same_runs_as_a_layer_and_as_a_language() {
    for language in ["ea", "lea", "fun", "imp", "heap"] {
        let systems = systems(language);
        for_all(3, programs(language), &[], |bench, program| {
            // A language of one's own has the syntax that its rules declare, and no other spelling.
            let program = text(&bench.run(&format!("{language} tree"), &program), "result").to_owned();
            for (number, header) in systems.iter().enumerate() {
                let (base, view) =
                    (header.split(" --with").next().unwrap(), header.split(' ').nth(1).unwrap());
                if !bench.met.contains_key(header) {
                    let source =
                        text(&bench.data.json(&format!("%rules {header} --source")), "source").to_owned();
                    bench.run(&format!("rules layer{number} --extends {base}"), &source);
                    bench.run(&format!("rules own{number} {view}"), &source);
                    bench.meet(header);
                }
                let copies =
                    [header.clone(), format!("{base} --with layer{number}"), format!("own{number} {view}")];
                let [built_in, layer, own] =
                    copies.map(|header| bench.run(&format!("{header} --steps 60"), &program));
                for field in ["outcome", "result", "count", "nodes", "steps", "heap"] {
                    assert_eq!(layer[field], built_in[field], "{field} of a layer over {header}\n{program}");
                    assert_eq!(own[field], built_in[field], "{field} of a copy of {header}\n{program}");
                }
                assert_eq!(layer["state"], built_in["state"], "{header}\n{program}");
            }
        });
    }
}
