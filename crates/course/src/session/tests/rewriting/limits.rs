//! What never ends stops at a stated limit, and shows what it had.

use super::super::{assert_says, run};
use super::shown;
use crate::session::Session;
use native::Native;
use report::CellError;

#[track_caller]
fn assert_shows(cell: &str, pieces: &[&str]) {
    let text = shown(cell);
    assert!(pieces.iter().all(|piece| text.contains(piece)), "{text}");
}

#[test]
fn a_growing_word() {
    assert_shows(
        "%%rewrite steps --word ab --steps 1000\nab -> bab",
        &["limit", "--steps 10000", "⋮ 900 steps", "1,002 letters"],
    );
    assert_shows(
        "%%rewrite steps --word a --limit term=500\na -> aaa",
        &["limit of 500 letters", "499 letters"],
    );
    assert_shows(
        "%%rewrite steps --word ab --steps 1000 --from 500\nab -> bab",
        &["⋮ 500 steps", " 500 → …b"],
    );
}

#[test]
fn an_exploding_graph() {
    assert_shows(
        "%%rewrite graph --word a\na -> ab, a -> ac, a ->",
        &["limit of 10,000 words", "at least", "not shown"],
    );
    assert_says(&run("%%rewrite graph --word a\na -> aa"), "limit", "limit on work");
}

#[test]
fn an_endless_completion() {
    assert_shows("%%rewrite complete --steps 4\naba = bab", &["step limit", "The rules so far", "deduce"]);
    assert_shows("%%rewrite complete\naba = bab", &["limit on work", "The rules so far", "3 other orders"]);
}

#[test]
fn too_many_critical_pairs_prove_nothing() {
    let answer = run(&format!("%%rewrite confluence\n{} -> ε", "a".repeat(20_000)));
    assert_says(&answer, "limit", "local confluence is unknown");
}

#[test]
fn every_view_can_be_interrupted() {
    let impatient = Native { is_interrupted: &|| true, ..Native::UNATTENDED };
    for view in
        ["steps --word abc", "graph --word abc", "critical-pairs", "termination", "confluence", "complete"]
    {
        let cell =
            format!("%%rewrite {view} --steps 1000000000000000\nbc -> dc, bd -> db, ad -> abb, aca -> cac");
        let report = Session::for_data().run(&Session::parts(&cell)[0], &impatient);
        assert!(matches!(report.error, Some(CellError::Interrupted)), "{view}");
    }
}
