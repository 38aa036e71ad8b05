//! Random programs from a fixed seed, and an independent evaluator of them.

pub mod commands;
pub mod expressions;
pub mod interpreter;

use std::cell::RefCell;
use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use serde_json::Value;

use super::{as_json, assert_presentable, column, entries, syntax_tree, text};
use crate::cell::Detail;
use crate::languages::Language;
use crate::session::Session;

/// Sessions that keep their rules loaded from one program to the next, and what they have met.
pub struct Bench {
    pub data: Session,
    pub figures: Session,
    pub met: BTreeMap<String, u32>,
}

/// Checks a property, and that the programs met each of the `wanted` situations that many times.
pub fn for_all<S: Strategy>(
    cases: u32,
    inputs: S,
    wanted: &[(&str, u32)],
    property: impl Fn(&mut Bench, S::Value),
) {
    let config = Config { cases, failure_persistence: None, max_shrink_iters: 60, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let (data, figures) = (Session::for_data(), Session::new(Detail::Figures));
    let bench = RefCell::new(Bench { data, figures, met: BTreeMap::new() });
    let verdict = runner.run(&inputs, |input| {
        property(&mut bench.borrow_mut(), input);
        Ok(())
    });
    verdict.unwrap_or_else(|failure| panic!("{failure}"));
    let met = bench.into_inner().met;
    for (situation, least) in wanted {
        assert!(met.get(*situation).is_some_and(|count| count >= least), "too few of {situation}: {met:?}");
    }
}

impl Bench {
    pub fn meet(&mut self, situation: &str) {
        *self.met.entry(situation.into()).or_default() += 1;
    }

    /// Runs a well-formed program, and counts its outcome.
    pub fn run(&mut self, header: &str, program: &str) -> Value {
        let answer = self.data.json(&format!("%%{header}\n{program}"));
        assert_ne!(answer["outcome"], "error", "%%{header}\n{program}\n{answer}");
        self.meet(text(&answer, "outcome"));
        answer
    }

    pub fn assert_same_steps(&mut self, small_step: &str, contextual: &str, program: &str) {
        let [small, split] =
            [small_step, contextual].map(|header| self.run(&format!("{header} --steps 40"), program));
        let configurations = |answer: &Value| -> Vec<_> {
            entries(answer, "steps")
                .iter()
                .map(|step| (step["term"].clone(), step["state"].clone()))
                .collect()
        };
        assert_eq!(configurations(&small), configurations(&split), "%%{contextual}\n{program}");
        assert_eq!(small["outcome"], split["outcome"], "%%{contextual}\n{program}");
    }

    /// A graph with no fork is the trace: one more configuration than steps, and the same ending.
    pub fn assert_deterministic(&mut self, language: &str, options: &str, program: &str) {
        let graph = self.run(&format!("{language} graph {options} --limit graph=60"), program);
        assert!(!text(&graph, "message").contains("not deterministic"), "{options}\n{program}\n{graph}");
        let trace = self.run(&format!("{language} small-step {options} --brief --steps 50"), program);
        if ["value", "stuck"].contains(&text(&trace, "outcome")) {
            assert_eq!(graph["count"], trace["count"].as_u64().unwrap() + 1, "{options}\n{program}");
            assert_eq!(entries(&graph, "results").len(), 1, "{options}\n{program}");
            assert_eq!(graph["results"][0]["state"], trace["state"], "{options}\n{program}");
        }
    }

    /// The program is printed as a text with the same tree; and each term of its trace, when it is
    /// run from the state of its step, steps to the next term.
    pub fn assert_parses_back(&mut self, language: Language, options: &str, program: &str) {
        let header = format!("{} small-step {options}", language.name());
        let printed = self.run(&format!("{} tree", language.name()), program);
        let tree = syntax_tree(language, program).unwrap();
        assert_eq!(syntax_tree(language, text(&printed, "result")), Some(tree), "{program}\n{printed}");
        let trace = self.run(&format!("{header} --steps 12"), program);
        for pair in entries(&trace, "steps").windows(2) {
            let state = pair[0]["state"].as_object().into_iter().flatten();
            let given: Vec<_> = state.map(|(name, value)| format!("{name}={value}")).collect();
            let again = self.run(&format!("{header} --steps 1 {}", given.join(" ")), text(&pair[0], "term"));
            assert_eq!(again["steps"][0], pair[1], "%%{header}\n{}", pair[0]["term"]);
        }
        for term in column(&trace, "steps", "term").into_iter().filter(|term| !term.is_empty()) {
            assert_eq!(self.run(&format!("{} tree", language.name()), term)["result"], term);
        }
    }

    pub fn assert_recording_changes_nothing(&mut self, header: &str, program: &str) {
        let header = format!("{header} --steps 30");
        let cell = format!("%%{header}\n{program}");
        let figure = self.figures.report(&cell);
        assert_presentable(&figure, &cell);
        let (data, brief) = (self.run(&header, program), self.run(&format!("{header} --brief"), program));
        let figure = as_json(&figure);
        for field in ["outcome", "result", "state", "count"] {
            assert_eq!((&data[field], &figure[field]), (&brief[field], &brief[field]), "{field} of {cell}");
        }
    }
}
