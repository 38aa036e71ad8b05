//! Denotations and divergence.

use super::{answer, assert_all, page};
use crate::session::tests::{assert_says, entries};

#[test]
fn the_count_is_the_first_loops() {
    let count = |program: &str| answer(&format!("%%imp denotationnelle x=2\n{program}"))["count"].clone();
    assert_eq!(count("while x > 0 do (x := x - 1; y := 5; while y > 0 do y := y - 1)"), 3);
    assert_eq!(count("if x < 0 then while true do skip; while false do skip; while x > 0 do x := x - 1"), 1);
    assert!(count("x := 1").is_null());
}

#[test]
fn undefined_has_three_causes() {
    assert_says(&answer("%%imp denotational x=1\nwhile not (x = 0) do skip"), "diverges", "comes back");
    assert_says(&answer("%%imp denotational\nwhile true or 1 / x = 0 do skip"), "stuck", "divides by zero");
    assert_says(&answer("%%imp denotational --style hirschkoff\ny := x"), "stuck", "never set");
    assert_says(
        &answer("%%imp denotational --steps 99\nwhile true do x := x + 1"),
        "limit",
        "first 50 approximants",
    );
}

#[test]
fn a_range_lists_where_the_denotation_is_defined() {
    let answer = answer("%%imp denotational x=0..6 --steps 7000\nwhile x <> 3 do x := x - 1");
    assert_says(&answer, "value", "At 3 states");
    assert_eq!(entries(&answer, "results").len(), 4);
}

#[test]
fn compare_has_a_column_for_it() {
    assert!(page("%%imp compare x=0..2\nwhile x > 0 do x := x - 1").contains("iterate 3"));
    assert_says(&answer("%%imp compare\nlocal x := 1 in y := x"), "holds", "2 semantics agree");
}

#[test]
fn a_range_past_the_limit_on_digits_is_not_cut_short() {
    assert_all("imp compare x=0..20 --limit digits=1", "limit", &["skip"]);
    assert_says(&answer("%%imp compare x=0..9 --limit digits=1\nskip"), "holds", "10 initial states");
}

#[test]
fn divergence_needs_a_proof() {
    assert_all(
        "imp divergence x=2 --steps 3000",
        "diverges",
        &[
            "while x > 1 do x := x * x",
            "while x < 5 do if x = 4 then x := 1 else x := x + 1",
            "while x < 5 do (x := x + 1; if x = 4 then while x > 0 do x := x + 1)",
            "while true do (j := 0; x := x + 1; while j < x do j := j + 1)",
            "local x := 1 in while x > 0 do x := x + 1",
            "while true do (x := x + 1 or x := x + 2)",
        ],
    );
    assert_all("imp divergence", "value", &["(while true do skip) or x := 1"]);
    for (options, program, words) in [
        ("", "while x > 0 do x := x - 1", "not kept"),
        ("", "while true do (x := x - 1; y := 1 / x)", "or is stuck"),
        ("--style hirschkoff", "while true do (x := x - 1; if x = 0 then y := z)", "every variable set"),
        ("--invariant 'x < 3'", "while x <> 3 do x := x - 1", "not seen in the set"),
        ("--invariant true", "while x <> 3 do x := x - 1", "does not imply the guard"),
    ] {
        assert_says(
            &answer(&format!("%%imp divergence x=9000 --steps 3000 {options}\n{program}")),
            "unknown",
            words,
        );
    }
}

#[test]
fn figures() {
    let cells = [
        "%%imp denotational x=3\ny := 1; while not (x = 1) do (y := y * x; x := x - 1)",
        "%%imp denotational x=2..6 --style hirschkoff --steps 5000\nwhile x <> 3 do x := x - 1",
        "%%imp divergence --style hirschkoff\nwhile true do skip",
        "%%imp divergence\ny := 2; while x < 5 do if x = 3 then x := 1 else x := x + 1",
        "%%imp divergence x=5 --invariant 'x < 2' --style mimram\nwhile x <> 2 do x := x - 2",
    ];
    insta::assert_snapshot!(cells.map(page).join("\n"));
}
