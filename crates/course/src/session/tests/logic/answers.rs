//! A student's Hoare tree.

use super::generate::{Dice, Menu};
use super::hoare::CLASSICS;
use super::{answer, page};
use crate::session::Session;
use crate::session::tests::{assert_says, text};

const TREE: &str = "\
{ x >= 0 } while x > 0 do x := x - 1 { x = 0 }    by cons
  { x >= 0 } while x > 0 do x := x - 1 { not (x > 0) and x >= 0 }    by while
    { x > 0 and x >= 0 } x := x - 1 { x >= 0 }
      x > 0 and x >= 0 => x - 1 >= 0
      ⊢ { x - 1 >= 0 } x := x - 1 { x >= 0 }    by [ass_H]";

#[test]
fn each_slip_is_blamed_once() {
    assert_eq!(answer(&format!("%%imp hoare --check\n{TREE}"))["outcome"], "holds");
    for (piece, slip, line, words) in [
        ("{ x = 0 }", "{ x = 1 }", 2, "does not hold at [x ↦ 0]"),
        ("by while", "by if", 3, "would apply is `while`"),
        ("by while", "by loop", 3, "no rule of this name"),
        ("not (x > 0) and x >= 0 }", "x < 0 }", 3, "the postcondition should be"),
        ("=> x - 1 >= 0", "=> x - 2 >= 0", 5, "does not hold at [x ↦ 1]"),
        ("{ x - 1 >= 0 }", "{ x + 1 >= 0 }", 6, "should be x − 1 ≥ 0"),
        ("⊢ { x - 1 >= 0 } x := x - 1 { x >= 0 }    by [ass_H]", "?", 6, "still to be filled"),
    ] {
        let answer = answer(&format!("%%imp hoare --check\n{}", TREE.replace(piece, slip)));
        assert_says(&answer, "fails", words);
        assert!(
            answer["line"] == line
                && answer["ok"] == false
                && text(&answer, "message").matches("Line ").count() <= 1,
            "{answer}"
        );
    }
    for (tree, words) in [
        ("{ true } y := 1 / x { true }", "x ≠ 0"),
        (
            "{ true } skip; y := 2 { true }\n  { true } skip { true }\n  { true } y := 3 { true }",
            "Line 4: this command",
        ),
        ("{ true } skip; skip { true }\n  { true } skip { true }", "each part of the sequence"),
        ("{ true } while true do skip { false } by while-total\n  { true } skip { true }", "a fresh `v`"),
        (
            "{ x = 0 } x := 1; skip { x = 2 }\n  { x = 0 } x := 1 { x = 1 } by cons\n    { true } x := 1 { x = 1 }\n  { x = 2 } skip { x = 2 }",
            "precondition of line 5",
        ),
    ] {
        assert_says(&answer(&format!("%%imp hoare --check\n{tree}")), "fails", words);
    }
}

#[test]
fn an_answer_may_name_its_parts() {
    let tree =
        TREE.replace("while x > 0 do x := x - 1", "W").replace("x := x - 1", "S").replace("x >= 0", "I");
    let checked =
        |names: &str| answer(&format!("%%imp hoare --check\nW = while x > 0 do S\n{tree}\n{names}"));
    assert_eq!(checked("S = x := x - 1\nI : x >= 0")["outcome"], "holds");
    assert_eq!(checked("S = x := x - 1\nI = x >= 1")["outcome"], "fails");
    assert_says(&checked("S = S; S\nI = true"), "error", "written out");
}

#[test]
fn an_answer_is_graded_against_the_question() {
    let graded = |question: &str| {
        let cells = format!(
            "%%imp hoare --exercise q\n{{ true }} skip {{ true }}\n%%answer q\n{TREE}\n%%imp hoare --grade q\n{question}"
        );
        answer(&cells)
    };
    assert_eq!(graded("{ x >= 0 } while x > 0 do x := x - 1 { x = 0 }")["outcome"], "holds");
    assert_says(&graded("{ true } while x > 0 do x := x - 1 { x = 0 }"), "fails", "another question");
    assert_says(&graded("{ x >= 0 } while x > 0 variant x do x := x - 1 { x = 0 }"), "fails", "while-total");
}

#[test]
fn the_source_of_a_proof_is_accepted_just_when_it_is_complete() {
    let (mut session, mut dice) = (Session::for_data(), Dice::new());
    let random: Vec<_> = (0..30)
        .map(|round| {
            let command = dice.command(
                2,
                Menu { loops: round % 3 == 0, invariants: true, choice: round % 2 == 0, local: true },
            );
            let pre = dice.assertion(1, false);
            format!("{{ {pre} }} {command} {{ {pre} or {} }}", dice.assertion(1, false))
        })
        .collect();
    for triple in random.iter().map(String::as_str).chain([CLASSICS[0].0, CLASSICS[5].0]) {
        let proof = session.json(&format!("%%imp hoare --source --steps 500 --limit solver=60\n{triple}"));
        let checked =
            session.json(&format!("%%imp hoare --check --limit solver=60\n{}", text(&proof, "source")));
        assert_eq!(
            checked["outcome"],
            if proof["outcome"] == "holds" { "holds" } else { "fails" },
            "{triple}\n{checked}"
        );
        dice.meet(text(&checked, "outcome"));
    }
    dice.assert_met(&[("holds", 10), ("fails", 6)]);
}

#[test]
fn figures() {
    let cells = [
        "%rules imp hoare",
        &format!("%%imp hoare --check\n{}", TREE.replace("{ x - 1 >= 0 }", "{ x + 1 >= 0 }")),
    ];
    insta::assert_snapshot!(cells.map(page).join("\n"));
}

#[test]
fn a_proof_tree_copied_from_its_figure_is_accepted() {
    let mut accepted = 0;
    for (triple, ..) in CLASSICS {
        let shown = page(&format!("%%imp hoare\n{triple}"));
        let Some((_, figure)) = shown.split_once("Proof tree\n") else { continue };
        let checked = answer(&format!("%%imp hoare --check\n{figure}"));
        assert_eq!(checked["outcome"], "holds", "{figure}\n{checked}");
        accepted += 1;
    }
    assert!(accepted >= 4);
}
