//! An error, an interrupt or a panic leaves the session as it was.

use std::cell::Cell;

use crate::session::{Part, Session};
use crate::testing::{SEMANTICS, assert_says};
use native::Native;
use report::{CellError, Report};

/// Runs a part, and interrupts it once it has looked for an interrupt a few times.
fn interrupt(session: &mut Session, part: &Part) -> Report {
    let polls = Cell::new(0);
    session
        .run(part, &Native { is_interrupted: &|| polls.replace(polls.get() + 1) > 5, ..Native::UNATTENDED })
}

fn assert_changes_nothing(disturb: impl FnOnce(&mut Session)) {
    let mut session = Session::for_data();
    session.report("%%fun\nlet n = 1\n%%imp small-step\nx := 7; y := 8");
    disturb(&mut session);
    assert_says(&session.json("%who"), "done", "Defined: `n`.");
    assert_eq!(session.json("%step")["steps"][0]["state"]["x"], "7");
    assert_eq!(session.json("%%fun\nn")["result"], "1");
    assert_eq!(session.json("%%imp --continue\nskip")["state"]["y"], "8");
}

#[test]
fn an_error_changes_nothing() {
    for cell in [
        "%%fun\nlet n = 2\nlet m = 3;; n +",
        "%%imp define p\nx := true",
        "%%imp machine\nlocal x := 1 in skip",
    ] {
        assert_changes_nothing(|session| assert_eq!(session.json(cell)["outcome"], "error", "{cell}"));
    }
}

#[test]
fn an_interrupt_changes_nothing() {
    for view in SEMANTICS.into_iter().chain(["compare", "graph"]) {
        for program in ["fun\nlet n = 2\nlet rec f n = f (n + 1);; f 0", "imp\nwhile true do x := x + 1"] {
            let cell = format!("%%{}", program.replacen('\n', &format!(" {view}\n"), 1));
            assert_changes_nothing(|session| {
                let report = interrupt(session, &Session::parts(&cell)[0]);
                assert!(matches!(report.error, Some(CellError::Interrupted)), "{cell}");
            });
        }
    }
}

#[test]
fn an_interrupt_says_once_how_far_the_run_got() {
    let (mut session, parts) =
        (Session::for_data(), Session::parts("%%lea\nlet n = 2\n%%imp small-step\nwhile true do x := x + 1"));
    session.run(&parts[0], &Native::UNATTENDED);
    let report = interrupt(&mut session, &parts[1]);
    let shown = report::render::text::render(&report);
    assert!(
        report.facts.count > Some(0) && shown.contains(" steps") && shown.matches("interrupted").count() == 1,
        "{shown}"
    );
    assert_eq!(session.json("%%lea\nn")["result"], "2");
}

#[test]
fn a_panic_costs_one_part() {
    let has_failed = Cell::new(false);
    let is_interrupted = || {
        assert!(has_failed.replace(true), "a fault of ours");
        false
    };
    let faulty = Native { is_interrupted: &is_interrupted, ..Native::UNATTENDED };
    assert_changes_nothing(|session| {
        let report = session.run(&Session::parts("%%lea\nlet n = 2;; n")[0], &faulty);
        crate::testing::assert_says(
            &crate::testing::as_json(&report),
            "error",
            "not in your cell: a fault of ours",
        );
    });
}
