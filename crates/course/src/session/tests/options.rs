//! `--expect`, and what the options leave out of an output.

use serde_json::json;

use crate::session::Session;
use crate::testing::{FACTORIAL, entries, run};
use report::render::{self, CELL_BYTES};

#[test]
fn an_expectation_is_a_result_a_state_or_an_outcome() {
    let mut session = Session::for_data();
    for (header, program, met, missed) in [
        (
            "lea",
            "2 * 3",
            &["6", "006", "'6'", "value", "6 --brief", "6 // six"][..],
            &["7", "stuck", "2 * 3", "x=6", "7;; 6"][..],
        ),
        ("fun", "(1 - 2, fun x -> x)", &["(-1, λy. y)"], &["(-1, fun y -> x)", "-1"]),
        (
            "imp x=3",
            FACTORIAL,
            &["y=6", "y = 6, x = 0", "[y ↦ 6]", "z=0"],
            &["y=7", "y=6 x=1", "6", "y=6..7"],
        ),
        ("imp --style hirschkoff", "y := 1", &["y=1"], &["z=0"]),
        ("fun small-step", "3 4", &["stuck", "Stuck"], &["3 4", "value"]),
        ("imp small-step --steps 1", "x := 1; x := 2", &["limit"], &["x=1", "x=2"]),
        ("imp small-step", "x := 1; while true do skip", &["diverges"], &["x=1"]),
        ("ea --with errors", "1 + 0", &["bot", "⊥"], &["1"]),
        ("lea free", "x + y", &["{y, x}"], &["{x}"]),
        ("fun", "let six = 6", &["6", "done"], &["7"]),
    ] {
        let outcome = session.json(&format!("%%{header}\n{program}"))["outcome"].clone();
        for expected in met.iter().chain(missed) {
            let answer = session.json(&format!("%%{header} --expect {expected}\n{program}"));
            assert_eq!(answer["ok"], met.contains(expected), "{expected} of {program}: {answer}");
            assert_eq!(answer["outcome"], outcome, "{expected} of {program}");
        }
    }
}

#[test]
fn brief_records_nothing() {
    let cell = format!("%%imp small-step x=3 --brief\n{FACTORIAL}");
    let answer = run(&cell);
    assert_eq!(answer["state"]["y"], "6");
    assert!(entries(&answer, "steps").is_empty());
    assert!(Session::default().report(&cell).blocks.is_empty());
}

#[test]
fn output_leaves_the_richer_formats_out() {
    for (code, has_html, has_latex) in [
        ("%%lea\n1", true, true),
        ("%%lea --output latex\n1", false, true),
        ("%%lea --output text\n1", false, false),
        ("%default --output text\n%%lea\n1", false, false),
        ("%default --output text\n%rules lea", false, false),
        ("%default --output text\n%%lea --output html\n1", true, true),
        ("%default --output text\n%rules lea --output html", true, true),
    ] {
        let bundle = render::bundle(&Session::default().report(code), CELL_BYTES);
        assert_eq!((bundle.html.is_some(), bundle.latex.is_some()), (has_html, has_latex), "{code}");
    }
}

#[test]
fn graders_find_the_answer_in_the_metadata() {
    let report = Session::default().report("%%imp small-step\nx := 2; x := x * x");
    let wanted = json!({ "outcome": "value", "state": { "x": "4" }, "count": 2 });
    assert_eq!(render::json::metadata(&report)["petitpas"], wanted);
}
