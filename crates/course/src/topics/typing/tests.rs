//! The theorems of typing.

use proptest::prelude::*;

use crate::testing::random::expressions::{fun, untyped};
use crate::testing::random::for_all;
use crate::testing::{column, text};

#[test]
fn type_and_infer_agree_and_the_type_is_checked() {
    let wanted = [("value", 200), ("fails", 200), ("general", 20), ("only with polymorphism", 1)];
    for_all(200, prop_oneof![1 => fun(), 3 => untyped()], &wanted, |bench, program| {
        let source = format!("{program:?}");
        let [simple, general] = ["", "--with polymorphism"].map(|with| {
            let [typed, inferred] =
                ["type", "infer"].map(|view| bench.run(&format!("fun {view} --brief {with}"), &source));
            assert_eq!(
                (&typed["outcome"], &typed["result"]),
                (&inferred["outcome"], &inferred["result"]),
                "{with}\n{source}"
            );
            let Some(own) = typed["result"].as_str() else { return false };
            for view in ["type", "infer"] {
                let mut claim = |own: &str| {
                    bench.run(&format!("fun {view} --brief {with}"), &format!("{source} : {own}"))["outcome"]
                        .clone()
                };
                assert_eq!(claim(own), "holds", "{view} {with}\n{source} : {own}");
                assert_eq!(
                    claim(&own.replace("'a", "(int * bool)")),
                    "holds",
                    "{view} {with}\n{source} : {own}"
                );
                // The type is principal, so nothing more general is one.
                assert!(
                    !own.contains("int") || claim(&own.replacen("int", "'z", 1)) == "fails",
                    "{view} {with}\n{source} : {own}"
                );
            }
            own.contains('\'').then(|| bench.meet("general"));
            true
        });
        assert!(general || !simple, "{source}");
        (general && !simple).then(|| bench.meet("only with polymorphism"));
    });
}

#[test]
fn a_typed_term_keeps_its_type_and_is_stuck_only_on_a_zero_divisor() {
    for_all(
        160,
        prop_oneof![2 => fun(), 1 => untyped()],
        &[("typed", 60), ("stuck", 1)],
        |bench, program| {
            let source = format!("{program:?}");
            let typed = bench.run("fun type --brief --with polymorphism", &source);
            let Some(own) = typed["result"].as_str() else { return };
            bench.meet("typed");
            let trace = bench.run("fun small-step --steps 25", &source);
            assert!(
                trace["outcome"] != "stuck" || text(&trace, "message").contains("the divisor is zero"),
                "{source}\n{trace}"
            );
            for term in column(&trace, "steps", "term") {
                let again = bench.run("fun type --brief --with polymorphism", &format!("{term} : {own}"));
                assert_eq!(again["outcome"], "holds", "{source}\n{term} : {own}");
            }
            for view in ["small-step", "contextual --with by-name", "machine"] {
                let checked =
                    bench.run(&format!("fun {view} --typed --with polymorphism --brief --steps 25"), &source);
                assert!(
                    text(&checked, "message").contains("Every step keeps the type"),
                    "{view}\n{source}\n{checked}"
                );
            }
        },
    );
}
