//! Long and deep input.

use super::{answer, assert_all};
use crate::session::tests::assert_says;

#[test]
fn a_long_sequence_is_no_obstacle() {
    let program = "x := x + 1; ".repeat(3_000);
    assert_all("imp hoare", "holds", &[&format!("{{ x = 0 }} {program} {{ x = 3000 }}")]);
    assert_eq!(answer(&format!("%%imp wp\n{program} {{ x = 3000 }}"))["result"], "x = 0");
    assert_eq!(answer(&format!("%%imp denotational\n{program}"))["state"]["x"], "3000");
    assert_all("imp divergence", "diverges", &[&format!("{program} while true do skip")]);
    assert_all("imp equivalent", "holds", &[&format!("({program}) ~ (x := x + 3000)")]);
}

#[test]
fn conditionals_in_a_row_are_proved_without_their_assertions() {
    let program =
        (0..12).map(|index| format!("if y{index} > 0 then x := x + 1 else x := x + 2; ")).collect::<String>();
    assert_says(
        &answer(&format!("%%imp hoare --limit term=300\n{{ x = 0 }} {program} {{ x >= 12 }}")),
        "holds",
        "all runs at once",
    );
    assert_all("imp hoare --limit term=300", "fails", &[&format!("{{ x = 0 }} {program} {{ x > 12 }}")]);
}

#[test]
fn deep_assertions_are_read_or_refused() {
    let nested = |depth: usize| {
        format!("%%imp hoare\n{{ x = 1 }} skip {{ {}x > 0{} }}", "(".repeat(depth), ")".repeat(depth))
    };
    assert_says(&answer(&nested(900)), "holds", "Proved");
    assert_says(&answer(&nested(1_100)), "error", "nested");
    assert_says(
        &answer(&format!("%%imp hoare\n{{ true }} skip {{ {}true }}", "not ".repeat(5_000))),
        "error",
        "nested",
    );
    assert_all("imp hoare", "holds", &[&format!("{{ x = 1 }} skip {{ x{} > 0 }}", " + x".repeat(20_000))]);
}

#[test]
fn a_huge_value_in_an_assertion_is_not_computed() {
    assert_all("imp hoare --limit solver=1", "unknown", &["{ true } skip { 1000000! < 2 ^ 99999999999 }"]);
}

#[test]
fn no_time_for_the_solver_leaves_what_is_plain() {
    assert_all("imp hoare --limit solver=0", "holds", &["{ x >= 1 } y := x + 2 { y >= 3 }"]);
    assert_all("imp hoare --limit solver=0", "fails", &["{ x > 40 } x := x - 1 { x > 40 }"]);
    assert_says(
        &answer("%%imp hoare --limit solver=0\n{ x > y and y > z } skip { x > z }"),
        "unknown",
        "time limit",
    );
}
