//! Answers that are written as figures and books write them.

use super::{CALC, assert_each};
use crate::cell::Detail;
use crate::session::Session;
use crate::session::tests::{run, text};
use report::render;

#[test]
fn a_rule_may_stand_beside_its_line_and_a_line_may_have_a_number() {
    let holds = |cell| (cell, "holds", "");
    assert_each(
        "",
        &[
            holds("%%lea --check\n1 + 2 ==> 3   op\n  1 ==> 1 (const)\n  2 ==> 2\t[const]"),
            holds("%%lea --check\n1. 1 + 2 ==> 3\n2.   1 ==> 1\n3.   2 ==> 2"),
            holds("%%lea --check\n(1) 1 + 2 ==> 3   if 3 = 1 + 2\n(2)   1 ==> 1\n(3)   2 ==> 2"),
            holds(
                "%%fun small-step --check\n(fun x -> x) (1 + 1)\n--> (fun x -> x) 2 Rad, Rpk\n--> 2 (Rbeta)",
            ),
            holds("%%lea small-step --check\n1 + 2 + 3\n1 --> 3 + 3\n2 --> 6"),
            holds("%%lea small-step --check\n1. 1 + 2 + 3\n2. --> 3 + 3\n3. --> 6"),
            holds("%%lea small-step --check\n0 + 1 + 2\n1 --> 1 + 2\n2 --> 3"),
            holds("%%lea small-step --check\n0   7"),
            holds("%%lea --check\n[op] 1 + 2 ==> 3\n  [const] 1 ==> 1\n  (const) 2 ==> 2"),
            holds("%%fun type --check\n|- fun x -> x : Tₓ -> Tₓ   Tf\n  x : Tₓ |- x : Tₓ   Tv"),
            ("%%lea small-step --check\n1 + 2 + 3\n--> 3 + 3   [Cx], [A]", "fails", "no rule `[Cx]`"),
            holds(
                "%%lea --check\n------- const  ------- const\n1 ==> 1        2 ==> 2\n---------------------- op\n1 + 2 ==> 3",
            ),
            // A variable may have the name of a rule.
            holds("%%fun small-step --check\n(fun f -> f Rbeta) (fun y -> y)\n--> (fun y -> y)  Rbeta"),
            ("%%fun small-step --check\n1 + 1\n--> 2    Rbeta", "fails", "is not used here"),
            ("%%fun small-step --check\n1 + 1\n--> 2    Rpkk", "fails", "Did you mean `Rpk`"),
            ("%%lea --check\n1 ==> 1\n--- op\n1 + 2 ==> 3\n\n4 ==> 4", "error", "one conclusion"),
            ("%%lea --check\n1 + 2 ==> 3\n  1 ==> 1,  2 ==> 2", "error", "a line of its own"),
            (
                "%%lea --check\n1 ==> 1 by const if k is a number",
                "error",
                "does not read as a side condition",
            ),
            ("%%imp --check\n<W, []> -> []", "error", "a line `W = …`"),
            ("%%imp --check\n<skip; W, []> -> []", "error", "a line `W = …`"),
            ("%%fun small-step --check\nW W\n--> W W", "fails", "a line `W = …`"),
        ],
    );
}

#[test]
fn a_substitution_may_be_left_as_its_rule_writes_it() {
    assert_each(
        CALC,
        &[
            ("%%calc --check\nlet x = 2 in x ==> 2\n  2 ==> 2\n  x[2/x] ==> 2", "holds", ""),
            (
                "%%lea small-step --check\n1 + (let x = 2 in x * x)\n--> 1 + (x * x)[2/x]\n--> 1 + 4",
                "holds",
                "",
            ),
            ("%%fun small-step --check\n(fun x -> x + 1) 2\n--> [2/x](x + 1)\n--> 3", "holds", ""),
            ("%%fun small-step --check\n(fun x -> x + 1) 2\n--> (x + 1)[x := 2]", "holds", ""),
            ("%%fun small-step --check\n(fun x -> x + 1) 2\n--> (x + y)[2/x][1/y]", "holds", ""),
            ("%%fun small-step --check\n(fun x -> x + 1) 2\n--> (x + 1)[3/x]", "fails", "found 3 + 1"),
            ("%%fun small-step --check\n(fun x -> x + 1) 2\n--> x + 1 [2/x]", "error", "brackets round"),
        ],
    );
}

#[test]
fn a_rule_that_is_left_open_is_a_hole_and_is_not_shown() {
    for (answer, rule) in [
        ("small-step --check\n(1 + 2) + 4\n--> 3 + 4 by ?", "𝒞"),
        ("small-step --check\n(1 + 2) + 4\n--> 3 + 5 by ?", "𝒞"),
        ("--check\nlet x = 1 in x ==> 1 by ?\n  1 ==> 1\n  1 ==> 1", "─ let"),
        ("--check\n1 + 2 ==> 4 by ?\n  1 ==> 1\n  2 ==> 2", " op"),
    ] {
        let report = Session::new(Detail::Figures).report(&format!("%%lea {answer}"));
        let shown = render::text::render(&report);
        assert!(shown.contains("1 hole") && !shown.contains(rule), "{shown}");
    }
}

#[test]
fn each_line_that_a_message_names_is_labelled_in_the_figure() {
    for answer in [
        "--check\n(1 + 2) + 4 ==> 7\n  4 ==> 4\n  1 + 3 ==> 4\n    1 ==> 1\n    3 ==> 3",
        "--check\n1 + 2 ==> 3\n  1 ==> 1\n  ?",
        "--check\n1 + 2 ==> 3\n  1 ==> 1\n  2 ==> 2\n  4 = 2 * 2",
        "small-step --check\n1 + 2 + 3\n\n--> ?\n--> 6",
    ] {
        let report = Session::new(Detail::Figures).report(&format!("%%lea {answer}"));
        let (shown, line) = (render::text::render(&report), report.facts.line.unwrap());
        let (said, figure) = shown.split_once("\n\n").unwrap();
        assert_eq!(said.to_lowercase().matches("line ").count(), 1, "{shown}");
        assert!(line > 3 && figure.contains(&format!("line {line}")), "{shown}");
    }
}

#[test]
fn a_written_side_condition_is_the_rules_own_and_gives_its_witness() {
    let squares = "%%rules squares\nsyntax n, k, m ::= int\n\n--- sum   if n = k * k + m * m, k > m\nsos(n)\n%%derive squares --check\n";
    assert_each(
        squares,
        &[
            ("sos(5200) by sum if 5200 = 60 * 60 + 40 * 40", "holds", ""),
            ("sos(5200)\n  40 * 40 + 60 * 60 = 5200\n  40 < 60", "holds", ""),
            ("sos(5200) by sum if 5200 = 60 * 60 + 40 * 41", "fails", "is false"),
            ("sos(25) by sum if 25 = 5 * 5 + 0 * 0, 4 > 3", "fails", "no side condition"),
            ("sos(50) by sum if 50 = 5 * 5 + 5 * 5", "fails", "needs 5 > 5, which is false"),
            ("sos(25) by sum if 25 = 25", "fails", "no side condition"),
        ],
    );
    assert_each(
        "",
        &[
            (
                "%%imp --check\n<if x > 0 then skip else skip, s> -> s by if-tt if 1 > 0\n  <skip, s> -> s\ns = [x |-> 1]",
                "holds",
                "",
            ),
            ("%%imp --check\n<while x > 0 do skip, []> -> [] by while-ff if 0 <= 0", "holds", ""),
            (
                "%%imp --check\n<while x > 0 do skip, []> -> [] by while-ff if 0 <= 1",
                "fails",
                "Write ℬ⟦x > 0⟧∅ = ff",
            ),
            (
                "%%imp --check\n<while x > 0 do skip, []> -> [] by while-ff if B[[x > 0]]s = ff",
                "error",
                "named `s`",
            ),
            ("%%imp --check\n<y := x + 2 * 3, []> -> [y |-> 6] by ass if 6 = 0 + 2 * 3", "holds", ""),
            ("%%fun --check\n6 / 2 ==> 3 by op if 2 <> 0\n  6 ==> 6\n  2 ==> 2", "holds", ""),
            (
                "%%imp --check --style hirschkoff\n[x ↦ 1](x) = 1\n────────────── ℰ_var\nx, [x ↦ 1] ⇓ 1",
                "holds",
                "",
            ),
            ("%%imp small-step --check\n<W, []>\n=> []", "error", "named `W`"),
        ],
    );
    let assignment = |condition| run(&format!("%%imp --check\n<x := 1 + 2, []> -> [x |-> 3]\n  {condition}"));
    assert_eq!(assignment("A[[1 + 2]][] = 3")["outcome"], "holds");
    assert!(text(&assignment("A[[2 + 2]][] = 4"), "message").contains("Line 3"));
}

#[test]
fn a_type_that_doubles_with_each_name_is_never_written_out() {
    let names: String = (1..60).map(|level| format!("T{level} = T{0} * T{0}\n", level - 1)).collect();
    let answer =
        format!("%%fun type --check\n|- fun x -> 1 : T59 -> bool\n  x : T59 |- 1 : T59\nT0 = int\n{names}");
    assert_eq!(run(&answer)["outcome"], "fails");
}
