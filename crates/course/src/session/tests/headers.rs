//! A cell's first line in all its spellings, and how a cell is cut into parts.

use serde_json::json;

use crate::session::Session;
use crate::testing::{as_json, text};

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
