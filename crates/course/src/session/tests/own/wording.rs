//! What is said and shown where a plainer answer would mislead.

use super::{ORDER, assert_each, run};
use crate::cell::Detail;
use crate::session::Session;
use report::render;

pub(super) fn shown(code: &str) -> String {
    render::text::render(&Session::new(Detail::Figures).report(code))
}

#[track_caller]
fn assert_shows(code: &str, words: &str) {
    let text = shown(code);
    assert!(text.contains(words), "{text}");
}

#[test]
fn an_expected_numeral_stands_for_its_term() {
    let plus = "%%rules nat\nsyntax n, k, m ::= Z | S(n)\n\n--- P0\nplus(Z, n, n)\n\nplus(n, k, m)\n--- P1\nplus(S(n), k, S(m))\n";
    assert_each(
        plus,
        &[
            ("%%derive nat --expect k=3\nplus(2, ?k, 5)", "holds", "As expected: `k=3`"),
            ("%%derive nat --expect \"k=S(2)\"\nplus(2, ?k, 5)", "holds", "As expected"),
            ("%%derive nat --expect k=2\nplus(2, ?k, 5)", "holds", "Expected `k=2`"),
        ],
    );
}

#[test]
fn a_slip_invents_no_value() {
    assert_each(
        "%%rules g\nsyntax i, j, k ::= int\n\n--- D if j = i * k\ndivides(i, j)\n",
        &[
            ("%%derive g --check\ndivides(5, 12)", "fails", "12 = 5 × k, which cannot hold"),
            ("%%derive g --check\ndivides(5, 10)", "holds", ""),
        ],
    );
}

#[test]
fn a_question_without_an_answer_says_so() {
    assert_each(
        "",
        &[
            ("%%fun type --exercise u\nfun x -> x x", "done", "has no derivation"),
            ("%%fun big-step --exercise u\n1 + true", "done", "has no derivation"),
            ("%%imp big-step --exercise u\nwhile true do skip", "done", "no derivation"),
            ("%%imp big-step --exercise u\nwhile true do x := x + 1", "done", "found no derivation"),
        ],
    );
    for cell in [
        "%%fun type --exercise u\nfun f -> fun x -> f x",
        "%%fun type --with polymorphism --exercise u\nlet i = fun x -> x in i i",
        "%%fun big-step --exercise u\nlet rec f n = if n = 0 then 1 else n * f (n - 1) in f 3",
        "%%fun environment --exercise u\n(fun x -> x) 1",
        "%%heap big-step --exercise u\nx := alloc(1); y := [x]",
        "%%imp big-step --exercise u\nx := 2; while x > 0 do x := x - 1",
    ] {
        assert_eq!(run(cell)["outcome"], "done", "{cell}");
        assert!(!shown(cell).contains("no derivation"), "{cell}");
    }
}

#[test]
fn a_layer_shows_the_contexts_that_it_changes() {
    assert_shows("%%rules loose --extends ea contextual\ncontexts E ::= E op a", "E op a");
}

#[test]
fn a_keyword_keeps_the_brackets_of_another() {
    let rules = "%%rules arith\nsyntax t ::= 0 | succ t | pred t | iszero t\n\n--- any\nok(t)\n";
    assert_shows(&format!("{rules}%%derive arith\nok(iszero (pred (succ 0)))"), "iszero (pred (succ 0))");
    assert!(!shown("%%imp big-step\nif not not true then skip else skip").contains("(not"));
}

#[test]
fn hints_fit_the_mistake() {
    assert_each(
        ORDER,
        &[
            ("%%fun type\nλx:Bool. x", "error", "Did you mean `bool`?"),
            ("%%derive binary\nle(Z, Z)", "error", "no rules named `binary`"),
            ("%rules imp divergence", "error", "`hoare`"),
            ("%%lea big-step --check\n1 + 2 ==> 3\n  k + 0 = 1 + 2 +", "error", "as in `3 = 1 + 2`"),
            ("%%derive order\nle(1, 10001)", "error", "only up to 10000"),
            ("%%rules words\nsyntax w ::= Nil | w O", "error", "`syntax b ::= O`"),
            ("%%lea big-step --exercise u\n1\n%%answer e\n1 ==> 1", "error", "Write `u`."),
        ],
    );
}

#[test]
fn a_rule_that_does_not_apply_is_quoted_in_its_own_letters() {
    let rules =
        "%%rules trees\nsyntax t, u ::= Leaf | Fork(t, t)\n\n--- swap\nswaps(Fork(t1, u'), Fork(u', t1))\n";
    assert_shows(&format!("{rules}%%derive trees\nswaps(Leaf, Leaf)"), "needs Leaf to be Fork(t₁, u′)");
}

#[test]
fn an_assumed_line_has_the_letters_of_the_sheet() {
    let layer = |style| format!("%%rules more --extends imp big-step --style {style}\nsyntax S ::= twice S");
    assert_shows(&layer("nielson"), "precedence right twice S");
    assert_shows(&layer("hirschkoff"), "precedence right twice c");
}
