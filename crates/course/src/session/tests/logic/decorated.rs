//! Decorated programs and proof trees, as books and figures write them.

use super::generate::{Dice, Menu};
use super::{answer, assert_all, page};
use crate::session::tests::{assert_says, text};

#[test]
fn labels_remarks_and_arrows_are_no_part_of_the_program() {
    for program in [
        "(1) { k > 2 }\n      k := k - 1\n(2) { k > 1 }",
        "1. { k > 2 }   Precondition\n2. { k - 1 > 1 }   Implied\n3. k := k - 1;   [ass]\n4. { k > 1 }   by assignment",
        "(a) {{ k > 2 }} ->>   (b - OK)\n    k := k - 1 ->>\n(c) {{ k > 1 }}   (since k = k)",
        "L1: { k > 2 }  -- given\nL2: k := k - 1   (by ass, k := k - 1)\n  ⇒ { k > 1 }   (1) ✓, (2) ✓",
        "{ k > 2 }\nif k > 0 then {\n  { k > 2 }   If-Statement\n  k := k - 1\n} else { skip }\n{ k > 1 }   Invariant Hyp.",
        "{ k > 2 }\nwhile k > 3 invariant k > 2 do\n(1)  { k > 3 }\n     k := k - 1\n(2)  { k > 2 }\n(3) { k > 1 }",
        "{ k > 2 } k := k -\n  (1)\n{ k > 1 and\n  0 < k }",
    ] {
        assert_all("imp hoare", "holds", &[program]);
        assert_all("imp hoare", "fails", &[&program.replace("{ k > 1", "{ k > 3")]);
    }
    assert_all(
        "imp hoare",
        "error",
        &["{ true }   W\n{ true }", "{ true }  skip   (x, y := 1, 2)\n{ true }"],
    );
    assert_eq!(
        answer("%%imp define seq\nx := 1\n%%imp hoare\n{ x = 0 }   seq\nskip { x = 0 }")["outcome"],
        "fails"
    );
}

#[test]
fn a_clause_may_end_in_a_semicolon() {
    for program in [
        "while x > 0 invariant x >= 0; decreases x; do x := x - 1",
        "while (x > 0)\n  invariant x >= 0;\n  decreases x;\n{ x = x - 1; }",
        "invariant x >= 0; decreases x;\nwhile x > 0 do x := x - 1",
        "while x > 0 do (invariant x >= 0; decreases x; x := x - 1)",
    ] {
        let triple = format!("%%imp hoare\n{{ x > 5 }}\n{program}\n{{ x = 0 }}");
        assert_says(&answer(&triple), "holds", "total correctness");
        assert_says(&answer(&triple.replace("decreases x", "decreases 0 - x")), "unknown", "variant");
    }
}

#[test]
fn a_substitution_is_carried_out() {
    for (assertion, result) in [
        ("(k > 9)[k |-> 2 * j]", "2 * j > 9"),
        ("(k > 9)[j + i/k]", "j + i > 9"),
        ("(k > j) [k := i][n/i]", "n > j"),
        ("k > (j)[i / 2/j]", "k > i / 2"),
        ("(exists j. k = 2 * j)[j/k]", "exists i. j = 2 * i"),
    ] {
        assert_all("imp hoare --check", "holds", &[&format!("{{ {assertion} }} skip {{ {result} }}")]);
    }
    assert_eq!(
        answer("%%imp define P\nx > 0\n%%imp hoare\n{ P[x + 1/x] } x := x + 1 { P }")["outcome"],
        "holds"
    );
    for (assertion, words) in [
        ("k > j [k |-> 1]", "Put brackets"),
        ("a[i] > 0", "no arrays"),
        ("(k > j)[k/1]", "no substitution"),
        ("(k > j)[1/k, 2/j]", "one variable"),
        ("P[1/k]", "after an assertion"),
    ] {
        assert_says(&answer(&format!("%%imp hoare\n{{ {assertion} }} skip {{ true }}")), "error", words);
    }
}

#[test]
fn a_decorated_program_copied_from_its_figure_is_proved() {
    let mut dice = Dice::new();
    for round in 0..25 {
        let command =
            dice.command(2, Menu { loops: false, invariants: false, choice: round % 2 == 0, local: false });
        let pre = dice.assertion(1, false);
        let first =
            page(&format!("%%imp hoare\n{{ {pre} }} {command} {{ {pre} or {} }}", dice.assertion(1, false)));
        let figure =
            first.split_once("Decorated program\n\n").and_then(|(_, rest)| rest.split("\n\n").next());
        if let Some(figure) = figure.filter(|figure| !figure.contains('…')) {
            assert_all("imp hoare", "holds", &[figure]);
            dice.meet("copied");
        }
    }
    dice.assert_met(&[("copied", 6)]);
}

#[test]
fn premises_come_in_any_order() {
    let steps = [
        "  { x = 0 } x := x + 1 { 1 = x }",
        "  { x = 1 } x := x + 1 { x = 2 }",
        "  { 2 = x } y := x { y = 2 }",
    ];
    for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
        let tree = format!(
            "{{ x = 0 }} x := x + 1; x := x + 1; y := x {{ y = 2 }}\n{}",
            order.map(|at| steps[at]).join("\n")
        );
        assert_all("imp hoare --check", "holds", &[&tree]);
        assert_all("imp hoare --check", "fails", &[&tree.replacen("x = 0", "x = 5", 1)]);
    }
    let branches = "{ y = 1 } if x > 0 then skip else skip { y = 1 }
  { x <= 0 and y = 1 } skip { y = 1 }   cons
    { y = 1 } skip { y = 1 }
  { y = 1 and 0 < x } skip { y = 1 }   cons
    { y = 1 } skip { y = 1 }";
    let total = "{ x >= 0 } while x > 0 do x := x - 1 { x = 0 }   by while-total
  { v = x and x > 0 } x := x - 1 { 0 <= x <= v - 1 }   by cons
    { 0 < x <= v } x := x - 1 { 0 <= x <= v - 1 }";
    assert_all("imp hoare --check", "holds", &[branches, total]);
    assert_all(
        "imp hoare --check",
        "fails",
        &[&branches.replace("x <= 0", "x > 0"), &total.replace("v - 1", "v")],
    );
}

#[test]
fn a_tree_may_have_row_numbers_and_bare_rule_names() {
    let tree = "\
1  { x > 1 } y := x; y := y + 1 { Q }      comp
2    { y > 1 } y := y + 1 { Q }            cons  (1) ✓
3      { Q[(y + 1)/y] } y := y + 1 { Q }   [ass]
4    { x > 1 } y := x { y > 1 }            by the assignment axiom
Q : y > 1";
    assert_all("imp hoare --check", "holds", &[tree, &tree.replace("(1) ✓", "if y > 1 ⇒ y > 0, Q ⇒ Q")]);
    let check = |tree: String| answer(&format!("%%imp hoare --check\n{tree}"));
    assert_says(&check(tree.replace("[ass]", "[skip]")), "fails", "Line 4: the rule `skip`");
    assert_says(&check(tree.replace("(1) ✓", "if 4 = 2 * 2")), "fails", "not a side condition");
}

#[test]
fn an_open_rule_gives_nothing_away() {
    for (pre, words) in [("x > 1", "still to be filled"), ("x > 2", "no rule gives")] {
        let cell = format!("%%imp hoare --check\n{{ {pre} }} y := x {{ y > 1 }}   by ?");
        assert_says(&answer(&cell), "fails", words);
        assert!(!page(&cell).contains("ass") && !text(&answer(&cell), "message").contains("ass"), "{cell}");
    }
}

#[test]
fn a_command_that_the_language_lacks_is_no_remark() {
    for program in ["{ x = 0 }   read x\ny := 1\n{ x = 0 }", "{ x = 0 }\ny := f  (x)\n{ x = 0 }"] {
        assert_eq!(answer(&format!("%%imp hoare\n{program}"))["outcome"], "error", "{program}");
    }
}
