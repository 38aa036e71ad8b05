//! What each option does to a run, and walking along a trace.

use serde_json::json;

use super::{FACTORIAL, assert_says, column, entries, run, text};
use crate::session::Session;
use report::render::{self, CELL_BYTES};

const SUM: &str = "1 + 2 + 3 + 4 + 5";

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
fn a_missed_expectation_gives_the_result() {
    assert_says(&run("%%lea --expect 7\n2 * 3"), "value", "the result is `6`");
    assert_says(&run("%%lea --expect 7\nlet six = 2 * 3"), "done", "the result is `6`");
}

#[test]
fn continue_starts_from_the_last_final_state() {
    let mut session = Session::for_data();
    session.report("%%imp machine\nx := 5; y := 1\n%%fun\n1\n%%imp\nx := +");
    let answer = session.json("%%imp environment --continue y=2 --style mimram\nz := x + y");
    assert_eq!(answer["state"], json!({ "x": "5", "y": "2", "z": "7" }));
    assert_says(&session.json("%%imp\nx := 1 / 0\n%%imp --continue\nskip"), "error", "did not finish");
}

#[test]
fn from_skips_the_first_steps_and_still_counts_them() {
    let answer = run(&format!("%%ea small-step --from 3\n{SUM}"));
    assert_eq!(column(&answer, "steps", "term"), ["10 + 5", "15"]);
    assert_eq!(answer["count"], 4);
    assert_says(&run(&format!("%%ea small-step --from 9\n{SUM}")), "value", "no step 9");
}

#[test]
fn step_and_back_walk_along_the_last_trace() {
    let mut session = Session::for_data();
    for (code, shown) in [
        (&*format!("%%ea small-step\n{SUM}\n%step"), &["3 + 3 + 4 + 5"][..]),
        ("%step 2", &["10 + 5"]),
        ("%%ea big-step\n1\n%back", &["6 + 4 + 5"]),
        ("%step 99999999999999999999999", &["15"]),
        ("%back", &["10 + 5"]),
        ("%back 100", &[]),
        (&format!("%%ea contextual --steps 2\n{SUM}\n%step"), &["10 + 5"]),
        ("%step", &["15"]),
    ] {
        let answer = session.json(code);
        assert_eq!(answer["outcome"], "done", "{code}");
        assert_eq!(column(&answer, "steps", "term"), shown, "{code}");
    }
    assert_says(&session.json("%%fun small-step\n3 (1 + 1)\n%step 5"), "done", "stuck");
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
fn source_and_latex_give_text_to_copy() {
    let derivation = run("%%lea --source\n1 + 2");
    let lines: Vec<_> = text(&derivation, "source").lines().collect();
    assert_eq!(lines, ["1 + 2 ==> 3    by op", "  1 ==> 1    by const", "  2 ==> 2    by const"]);
    assert_eq!(run("%%lea small-step --source\n1 + 2")["source"], "1 + 2\n--> 3    by A\n");
    assert!(text(&run("%%lea --latex\n1 + 2"), "source").contains("\\begin{prooftree}"));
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
