//! The theorems of EA, LEA and FUN.

use std::rc::Rc;

use serde_json::Value;

use crate::languages::source::parse;
use crate::languages::{Language, terms};
use crate::testing::random::expressions::{Expression, Expressions, ea, fun, lea};
use crate::testing::random::interpreter::{Discipline, Failure, interpret};
use crate::testing::random::{Bench, for_all};
use crate::testing::{SEMANTICS, column, text};
use engine::term::Sameness;

/// No semantics needs 1,000 steps for a program that the interpreter finishes in this many.
const SHORT: u32 = 150;

fn languages() -> [(Language, Expressions); 3] {
    [(Language::Ea, ea()), (Language::Lea, lea()), (Language::Fun, fun())]
}

impl Bench {
    fn are_alike(&mut self, left: &str, right: &str) -> bool {
        let system = engine::load::load(crate::languages::catalogue::notation(Language::Fun)).unwrap();
        let term = |text: &str| {
            let program = parse(text, Language::Fun.dialect(), &[]).unwrap();
            terms::build(&system, &program.phrases[0].tree, &|_| None).unwrap().term
        };
        Sameness::UpToBoundNames.holds(&term(left), &term(right))
    }

    fn assert_as_interpreted(
        &mut self,
        header: &str,
        program: &Rc<Expression>,
        discipline: Discipline,
    ) -> Value {
        let answer = self.run(&format!("{header} --brief --steps 1000"), &format!("{program:?}"));
        let (outcome, context) = (text(&answer, "outcome"), format!("%%{header}\n{program:?}\n{answer}"));
        match interpret(program, discipline) {
            (Ok(_), spent) if outcome == "limit" => assert!(spent > SHORT, "{context}"),
            (Ok(value), _) => {
                assert_eq!(outcome, "value", "{context}");
                assert!(
                    self.are_alike(text(&answer, "result"), &value.written()),
                    "{context}\n{}",
                    value.written()
                );
            }
            // Which of the two comes first depends on the order of evaluation.
            (Err(Failure::Stuck | Failure::OutOfFuel), _) => assert_ne!(outcome, "value", "{context}"),
            (Err(Failure::Overflow), _) => self.meet("overflow"),
        }
        answer
    }

    fn assert_all_agree(&mut self, language: &str, options: &str, program: &Rc<Expression>) {
        let answers = SEMANTICS.map(|view| {
            self.assert_as_interpreted(&format!("{language} {view} {options}"), program, Discipline::ByValue)
        });
        let is_cut_short = answers.iter().any(|answer| answer["outcome"] == "limit");
        let compared =
            self.run(&format!("{language} compare {options} --steps 1000"), &format!("{program:?}"));
        assert_eq!(compared["outcome"], if is_cut_short { "unknown" } else { "holds" }, "{program:?}");
    }
}

#[test]
fn the_semantics_of_ea_agree_with_the_interpreter() {
    for_all(100, ea(), &[("value", 450)], |bench, program| bench.assert_all_agree("ea", "", &program));
}

#[test]
fn the_semantics_of_lea_agree_with_the_interpreter() {
    let wanted = [("value", 500), ("stuck", 50)];
    for_all(200, lea(), &wanted, |bench, program| bench.assert_all_agree("lea", "", &program));
}

#[test]
fn the_semantics_of_fun_agree_with_the_interpreter() {
    let wanted = [("value", 1000), ("stuck", 100), ("diverges", 50), ("limit", 10), ("function", 30)];
    for_all(500, fun(), &wanted, |bench, program| {
        bench.assert_all_agree("fun", "", &program);
        if interpret(&program, Discipline::ByValue).0.is_ok_and(|value| value.written().contains("->")) {
            bench.meet("function");
        }
    });
}

#[test]
fn left_to_right_changes_no_value() {
    for (language, programs) in languages() {
        for_all(120, programs, &[("value", 250)], |bench, program| {
            bench.assert_all_agree(language.name(), "--with left-to-right", &program);
        });
    }
}

#[test]
fn by_name_and_dynamic_scope_agree_with_the_interpreter() {
    for_all(400, fun(), &[("by-name differs", 10), ("dynamic-scope differs", 5)], |bench, program| {
        let usual = bench.run("fun --brief --steps 1000", &format!("{program:?}"));
        for (variant, discipline, views) in [
            ("by-name", Discipline::ByName, &SEMANTICS[..3]),
            ("dynamic-scope", Discipline::DynamicScope, &["environment"][..]),
        ] {
            for view in views {
                let answer = bench.assert_as_interpreted(
                    &format!("fun {view} --with {variant}"),
                    &program,
                    discipline,
                );
                if answer["outcome"] == "value" && answer["result"] != usual["result"] {
                    bench.meet(&format!("{variant} differs"));
                }
            }
        }
    });
}

#[test]
fn small_steps_are_deterministic() {
    for (language, programs) in languages() {
        for_all(80, programs, &[("value", 80)], |bench, program| {
            bench.assert_deterministic(language.name(), "", &format!("{program:?}"));
        });
    }
}

#[test]
fn contextual_steps_are_the_small_steps() {
    for (language, programs) in languages() {
        let variants = ["", "--with left-to-right", "--with by-name", "--with by-name --with left-to-right"];
        for_all(100, programs, &[("value", 150)], |bench, program| {
            for variant in &variants[..if language == Language::Fun { 4 } else { 2 }] {
                let [small, split] =
                    ["small-step", "contextual"].map(|view| format!("{} {view} {variant}", language.name()));
                bench.assert_same_steps(&small, &split, &format!("{program:?}"));
            }
        });
    }
}

#[test]
fn any_order_and_parallel_steps_are_confluent() {
    let variants = [
        ("ea", "parallel", ea()),
        ("ea", "any-order", ea()),
        ("lea", "any-order", lea()),
        ("fun", "any-order", fun()),
    ];
    for (language, variant, programs) in variants {
        for_all(120, programs, &[("fork", 5)], |bench, program| {
            let header = format!("{language} graph --with {variant} --limit graph=200");
            let graph = bench.run(&header, &format!("{program:?}"));
            if let (Ok(value), "value") =
                (interpret(&program, Discipline::ByValue).0, text(&graph, "outcome"))
            {
                let endings = column(&graph, "results", "result");
                assert!(
                    endings.len() == 1 && bench.are_alike(endings[0], &value.written()),
                    "{program:?}\n{graph}"
                );
                if text(&graph, "message").contains("not deterministic") {
                    bench.meet("fork");
                }
            }
        });
    }
}

#[test]
fn errors_are_the_same_in_big_and_small_steps() {
    fn adds_zero(program: &Expression) -> bool {
        let Expression::Binary(left, sign, right) = program else { return false };
        let is_zero = interpret(right, Discipline::ByValue).0.is_ok_and(|value| value.written() == "(0)");
        *sign == "+" && is_zero || adds_zero(left) || adds_zero(right)
    }
    for_all(200, ea(), &[("bot", 10), ("integer", 50)], |bench, program| {
        let source = format!("{program:?}");
        let wanted =
            if adds_zero(&program) { "bot".into() } else { bench.run("ea", &source)["result"].clone() };
        bench.meet(if wanted == "bot" { "bot" } else { "integer" });
        for view in
            ["big-step", "small-step", "small-step --with left-to-right", "small-step --with any-order"]
        {
            assert_eq!(
                bench.run(&format!("ea {view} --with errors"), &source)["result"],
                wanted,
                "{view}\n{source}"
            );
        }
    });
}

#[test]
fn printed_terms_parse_back() {
    for (language, programs) in languages() {
        for_all(80, programs, &[("value", 80)], |bench, program| {
            bench.assert_parses_back(language, "", &format!("{program:?}"));
        });
    }
}

#[test]
fn recording_changes_no_outcome() {
    for_all(60, fun(), &[("value", 100), ("stuck", 10), ("diverges", 5), ("limit", 1)], |bench, program| {
        for view in SEMANTICS {
            bench.assert_recording_changes_nothing(&format!("fun {view}"), &format!("{program:?}"));
        }
    });
}
