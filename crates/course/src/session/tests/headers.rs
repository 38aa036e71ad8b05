//! A cell's first line in all its spellings, its mistakes, and how a cell is cut into parts.

use serde_json::json;

use super::{as_json, assert_says, run, text};
use crate::session::Session;
use report::CellError;

#[test]
fn views_have_aliases_in_any_case_and_accent() {
    let mut session = Session::for_data();
    for (view, spellings) in [
        ("big-step", &["", "natural", "grands-pas", "Big_Step", "GRANDS_PAS"][..]),
        ("small-step", &["sos", "SOS", "petits-pas", "Petits_Pas", "small_step", "small–step"]),
        ("contextual", &["contextuelle", "Contextuélle", "contextue\u{301}lle"]),
        ("environment", &["env", "environnement", "ENV"]),
    ] {
        let plain = session.json(&format!("%%lea {view}\n1 + 2"));
        assert_eq!(plain["view"], view);
        for spelling in spellings {
            assert_eq!(session.json(&format!("%%LEA {spelling}\n1 + 2")), plain, "{spelling}");
        }
    }
}

#[test]
fn every_spelling_of_a_header_gives_the_same_run() {
    let mut session = Session::for_data();
    let plain = session.json("%%imp small-step x=3 y=-4 --style mimram --steps 1000\nz := x * y");
    assert_eq!(plain["state"], json!({ "x": "3", "y": "-4", "z": "-12" }));
    for header in [
        "%%imp small-step x = 3, y = -4 --style mimram\n",
        "%%imp small-step [x ↦ 3, y ↦ −4] --style=mimram\n",
        "%%imp small-step {x |-> 0b11; y := (-4)} --STYLE Mimram\n",
        "%%imp --style mimram x=003 small-step y=-4 --steps 1_000\n",
        "%%imp small-step x=3 y=-4 --style mimram --steps 1,000\n",
        "%%imp\u{a0}small-step\t𝑥\u{202f}=\u{202f}3 y=-4 –style mimram\r\n",
        "\n\n(* above *)\n// the header\n  %% imp small-step x=3 y=-4 --style mimram\r",
        "\u{feff}%%imp small-step x=3 y=-4 --style mimram : ",
        "%%imp small-step --style mimram x=3 y=-4: ",
        "%%imp small-step x=3 y=-4 --style mimram (* a product *)\n",
        "%%imp small-step x=3 y=-4 --style mimram // a product: x=5\n",
        "%%imp small-step x=3 y=-4 --style mimram # a product\n",
        "%%imp (* first *) small-step x=3 /* then */ y=-4 --style mimram\n",
        "%%imp small-step x=3 y=-4 --style mimram (* over\ntwo lines *)\n",
    ] {
        assert_eq!(session.json(&format!("{header}z := x * y")), plain, "{header}");
    }
}

#[test]
fn a_cell_with_no_header_names_the_language_it_was_taken_for() {
    for (program, language) in
        [("x := 1", "imp"), ("skip", "imp"), ("let x = 1 in x", "lea"), ("1 < 2", "fun")]
    {
        let answer = run(program);
        assert_eq!((text(&answer, "outcome"), text(&answer, "language")), ("value", language), "{program}");
    }
}

#[test]
fn parts_run_in_order_and_a_magic_ends_with_its_line() {
    let reports =
        Session::for_data().reports("%%fun\n7\n  % 4\n%default lea sos\n1 + 2\n%%imp\nx := +\n%who");
    let answers: Vec<_> = reports.iter().map(as_json).collect();
    let outcomes: Vec<_> = answers.iter().map(|answer| text(answer, "outcome")).collect();
    assert_eq!(outcomes, ["value", "done", "value", "error", "done"]);
    assert_eq!((text(&answers[0], "result"), text(&answers[2], "view")), ("3", "small-step"));
    assert_eq!(answers[3]["line"], 2);
    assert!(Session::parts(" \n(* nothing *)\n").is_empty());
}

#[test]
fn a_default_serves_cells_with_no_header_and_lends_its_style() {
    let mut session = Session::for_data();
    session.report("%default imp small-step x=2 --style mimram");
    let bare = session.json("y := x");
    assert_eq!((text(&bare, "view"), text(&bare["state"], "y")), ("small-step", "2"));
    let headed = session.json("%%imp\ny := x");
    assert_eq!([&headed["view"], &headed["style"], &headed["state"]["y"]], ["big-step", "mimram", "0"]);
    assert_eq!(session.json("%%imp --style nielson\nskip")["style"], "nielson");
    assert_eq!(session.json("%%fun\n1")["result"], "1");
    assert_says(&session.json("%default fun machine --with by-name"), "error", "small-step");
    assert_eq!(session.json("skip")["style"], "mimram");
    assert_eq!(session.json("%default\nskip")["style"], "nielson");
}

const MISTAKES: &str = "\
%%
%%ipm
%%small-step
%imp
%%imp smal-step
%%imp alpha
%%imp mimram
%%imp big-step small-step
%%imp --stlye mimram
%%imp --style mimran
%%imp --style
%%imp --steps many
%%imp --steps 1 000
%%imp --steps 1 --steps 2
%%imp --brief=yes
%%imp --brief --latex
%%imp --from 3
%%imp --limit digits
%%imp --limit digit=3
%%imp --output pdf
%%imp --with by-nam
%%imp --with by-name
%%imp --continue
%%imp x=1 x=2
%%imp x=true
%%imp while=1
%%imp x=0..3
%%imp compare x=3..0
%%imp tree x=1
%%imp define
%%imp define if
%%ea x=1
%%lea --style mimram
%%ea small-step --with any-order --with left-to-right
%defualt imp
%default imp : skip
%rules
%rules imp tree
%rules imp --steps 3
%step
%step twice
%who is there
%help mimran
%include";

#[test]
fn mistakes_are_placed_and_explained() {
    let explained = |line: &str| match Session::for_data().reports(&format!("{line}\n1")).remove(0).error {
        Some(CellError::Mistake(mistake)) => mistake.lines().join("\n"),
        _ => panic!("`{line}` is accepted"),
    };
    insta::assert_snapshot!(MISTAKES.lines().map(explained).collect::<Vec<_>>().join("\n\n"));
}
