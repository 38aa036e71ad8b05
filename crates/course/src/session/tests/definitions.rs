//! What lasts from one cell to the next, and what does not.

use std::cell::Cell;

use super::{SEMANTICS, assert_says, run, text};
use crate::session::{Part, Session};
use native::Native;
use report::{CellError, Report};

#[test]
fn a_defined_program_keeps_the_definitions_it_was_made_with() {
    let mut session = Session::for_data();
    session.report("%%imp define up\nx := x + 1\n%%imp define twice\nup; up\n%%imp define up\nx := 100");
    session.report("%%ea define three\n1 + 2\n%%lea define more\nthree + n");
    for view in SEMANTICS {
        assert_eq!(session.json(&format!("%%imp {view} x=1\ntwice; twice"))["state"]["x"], "5", "{view}");
        assert_eq!(session.json(&format!("%%ea {view}\nthree * three"))["result"], "9", "{view}");
        assert_eq!(session.json(&format!("%%fun {view} n=4\nmore * 2"))["result"], "14", "{view}");
    }
    assert_eq!(session.json("twice")["state"]["x"], "2");
}

#[test]
fn top_level_lets_have_static_scope_under_every_semantics() {
    for view in SEMANTICS {
        let mut session = Session::for_data();
        let phrases = "let k = 2\nlet scale n = k * n\nlet k = 10;; let rec sum n = if n < 1 then 0 else n + sum (n - 1)";
        assert_eq!(session.json(&format!("%%fun {view}\n{phrases}"))["outcome"], "done");
        for other in SEMANTICS {
            let answer = session.json(&format!("%%fun {other}\nlet n = 0 in scale (sum k)"));
            assert_eq!(answer["result"], "110", "{view} then {other}");
        }
        assert_eq!(session.json(&format!("%%fun {view} k=3\nscale k"))["result"], "6");
        assert_eq!(session.json("scale 4")["result"], "8");
    }
}

#[test]
fn a_definitions_free_variable_is_never_captured() {
    for view in SEMANTICS {
        for later in ["let u = 1 in f 2", "let u = 1;; f 2"] {
            assert_eq!(
                run(&format!("%%fun\nlet f x = x + u\n%%fun {view}\n{later}"))["outcome"],
                "stuck",
                "{view}"
            );
        }
    }
}

#[test]
fn dynamic_scope_reaches_into_top_level_functions() {
    let phrases = "let k = 2\nlet scale n = k * n\nlet k = 10;; scale 7";
    assert_eq!(run(&format!("%%fun environment --with dynamic-scope\n{phrases}"))["result"], "70");
}

#[test]
fn by_name_leaves_a_top_level_let_usable() {
    assert_eq!(run("%%fun --with by-name\nlet n = 1 + 2;; n * n")["result"], "9");
}

#[test]
fn a_definition_of_fun_is_refused_in_lea() {
    assert_says(&run("%%fun\nlet f x = x\n%%lea\nf + 1"), "error", "%%fun");
}

#[test]
fn who_lists_and_reset_forgets() {
    let mut session = Session::for_data();
    let listed = session.json("%%lea\nlet n = 1\n%%imp define p\nskip\n%default imp sos\nx := 1\n%who");
    assert_says(&listed, "done", "`n`, `p`");
    assert_says(&session.json("%reset\n%who"), "done", "0 definitions");
    assert_eq!(session.json("%step")["outcome"], "error");
    assert_eq!(session.json("%%imp --continue\nskip")["outcome"], "error");
    let bare = session.json("n");
    assert_eq!((text(&bare, "outcome"), text(&bare, "view")), ("stuck", "big-step"));
}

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
        super::assert_says(&super::as_json(&report), "error", "not in your cell: a fault of ours");
    });
}
