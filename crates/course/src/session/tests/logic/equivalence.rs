//! The courses' equivalences, and commands that only seem equivalent.

use super::{answer, assert_all, page};
use crate::session::tests::assert_says;

const LOOP: &str = "while x > 0 do (y := y + x; x := x - 1)";

#[test]
fn laws_are_proved() {
    assert_all(
        "imp equivalent",
        "holds",
        &[
            &format!("({LOOP}; skip) ~ ({LOOP})"),
            &format!("(if true then ({LOOP}) else skip) ~ ({LOOP})"),
            &format!("{LOOP}\n~\nif x > 0 then ((y := y + x; x := x - 1); {LOOP}) else skip"),
            &format!("({LOOP}; {LOOP}) ~ ({LOOP})"),
            &format!("(({LOOP}) or z := 1) ~ (z := 1 or ({LOOP}))"),
            &format!(
                "(if z = 0 then z := 1 else z := 2; {LOOP}) ~ (if z = 0 then (z := 1; {LOOP}) else (z := 2; {LOOP}))"
            ),
            "(while b > 0 do (x := x + x; b := b - 1)) ~ (while 0 < b do (b := b - 1; x := 2 * x))",
            "(while x > 0 do x := x - 1) ~ (while x > 0 do (x := x - 1; if x > 0 then x := x - 1))",
            "(while true do skip) ~ (x := 1; while x > 0 do x := x + 1)",
            "(i := 0; while i < 3 do (i := i + 1; x := x + 2)) ~ (i := 3; x := x + 6)",
            "(x := 1 or (x := 2 or x := 3)) ~ ((x := 3 or x := 2) or x := 1)",
            "(local t := x in (x := y; y := t)) ~ (x := x + y; y := x - y; x := x - y)",
            "x + x ~ 2 * x",
        ],
    );
}

#[test]
fn a_separating_state_comes_with_both_endings() {
    for (pair, words) in [
        ("(y := x / x) ~ (y := 1)", "the first is stuck"),
        ("(while x = 1 do skip) ~ skip", "the first never ends"),
        ("(while x <> 0 do x := x - 1) ~ (x := 0)", "stays in the states where x ≤ −1"),
        ("(x := 1 or x := 2) ~ (x := 1)", "can end in [x ↦ 2]"),
        ("(y := x / 2 * 2 + 1) ~ (if x mod 2 = 0 then y := x + 1 else y := x)", "From [x ↦ −1]"),
        (
            "(while x > 0 do x := x - 1) ~ (while x > 0 do if x = 5000 then x := -1 else x := x - 1)",
            "the second ends in [x ↦ −1]",
        ),
        ("not (x < y) ~ x > y", "Two expressions"),
    ] {
        assert_says(&answer(&format!("%%imp equivalent\n{pair}")), "fails", words);
    }
}

#[test]
fn testing_proves_nothing() {
    let answer = answer("%%imp equivalent\n(while x > 0 do x := x - 1) ~ (if x > 0 then x := 0)");
    assert_says(&answer, "unknown", "proves nothing");
}

#[test]
fn figures() {
    let cells = [
        "%%imp equivalent\nwhile x > 0 do x := x - 1\n~\nif x > 0 then (x := x - 1; while x > 0 do x := x - 1) else skip",
        "%%imp equivalent --style mimram\n(while x > 0 do x := x + 1) ~ skip",
    ];
    insta::assert_snapshot!(cells.map(page).join("\n"));
}
