//! `--check` on answers as students write them.

use crate::cell::Detail;
use crate::session::Session;
use crate::session::tests::{assert_presentable, assert_says, run, text};
use report::render;

#[test]
fn a_right_answer_is_accepted_in_any_spelling() {
    let answers = [
        "lea\n1 ⊕ 2 ⇓ 3  by op\n\t2 ⇓ 2\n\t1 ⇓ 1  by const  # either order",
        "lea\n(* one *)\nlet x = 1 in x ==> 1 by let\n\n    (1) ==> 1\n    1 ==> 1",
        "lea environment\nby, [by |-> 2] ==> 2",
        "lea environment\nlet x = 1 in x, ∅ ⇓ 1\n  1, [] ⇓ 1\n  y, ℰ₁ ⇓ 1 by var\nwhere ℰ₁ = {y ↦ 1}",
        "fun\n(λx. x) (fun y -> y) ==> fun z -> z\n  fun a -> a ⇓ fun b → b\n  F ==> F\n  fun y -> y ==> F\nF = fun y -> y",
        "fun environment\nfun x -> x, E ==> (fun y -> y)[E]\nE = [z ↦ (1, true)]",
        "imp\ns0 = [x ↦ 1]\ns_1 = s0[x ↦ 0]\nW = while x > 0 do x -= 1 done\n⟨W, s₀⟩ → s₁   by [while_ns^tt]\n  <x := x - 1, s0> --> s1 by ASS\n  <W, s1> ==> []  by while-ff",
        "imp\n<x = 3, [y=0]> -> {x := 3}",
        "imp --style mimram\n⟨x := 1 | σ⟩ ⟶ σ'  by (set)\nσ = []\nsigma' = σ[x ↦ 1]",
        "imp --style hirschkoff\nx = 1, σ ⇓ true by ℰ_cmp\n  (x, σ) ⇓ 1\n  <1, σ> ⇓ 1\nσ = [x ↦ 1]",
        "imp environment\nρ ⊢ ⟨x := 2, [ℓ₁ ↦ 0]⟩ → [@1 |-> 2]\nρ = [x ↦ ℓ₁]",
        "heap\nfree(1), [], [1 ↦ 5] ⇓ [], [] by Efree\n  1, [] ⇓ 1",
        "lea small-step\n(1 + 2) + (3 + 4) → (1 + 2) + 7 by 𝒞_d 𝒜\n  → 3 + 7 -->\n10",
        "lea small-step\nlet x = 1 + 2 in x\n--> let y = 3 in y  by A\n→* 3",
        "lea small-step\n1 + (2 + 3) --> 1 + 5  by Cd\n  2 + 3 --> 5  by A",
        "lea contextual\n1 + (2 + 3) ↦ 1 + 5  by context\n  2 + 3 ↦_a 5",
        "ea small-step --with any-order\n(1 + 2) + (3 + 4)\n--> 3 + (3 + 4)\n-->* 10",
        "ea small-step --with errors\n1 + 0\n--> ⊥",
        "fun small-step\nM = 1 + 2\n(fun x → x) M\n→ (fun x → x) 3 by ℛ_ad\n-> 3 by Rβ",
        "fun machine\n1 + 2\n--> <2, [], (1 + [], []) :: stop>\n-->* ⟨3, stop⟩",
        "imp small-step x=1\ny := x; skip\n⇒ ⟨skip, [x ↦ 1, y ↦ 1]⟩ by comp2\n--> [x ↦ 1, y ↦ 1]",
        "imp small-step\n<while true do skip, []>\n=>* <skip; while true do skip, []>",
        "fun type\n⊢ fun g -> g 7 : (int → int) → int  by 𝒯_f\n  Γ ⊢ g 7 : int\n    Γ ⊢ g : int -> int\n    g : int -> int |- 7 : int\nΓ = g : int -> int",
        "fun type\nx : bool ⊢ fun x -> x : 'a -> 'a\n  x : bool, y : 'a ⊢ y : 'a",
        "fun type --with polymorphism\n∅ ⊢ let i = fun x -> x in i : int -> int\n  ∅ ⊢ fun x -> x : 'a -> 'a\n    x : 'a ⊢ x : 'a\n  i : ∀'b. 'b -> 'b ⊢ i : int -> int",
    ];
    for answer in answers {
        let checked = run(&format!("%%{}", answer.replacen('\n', " --check\n", 1)));
        assert_eq!(checked["outcome"], "holds", "{answer}\n{checked}");
    }
    let named = run("%%imp define inc\nx := x + 1\n%%imp --check\n<inc, []> -> [x |-> 1]");
    assert_eq!(named["outcome"], "holds", "{named}");
}

#[test]
fn a_wrong_answer_is_refused_at_its_slips_and_nowhere_else() {
    let answers: [(&str, &[usize], &str); 21] = [
        ("lea\n1 + 2 ==> 6\n  1 ==> 1\n  2 ==> 5", &[4], "expected 2 ⇓ 2"),
        ("lea\n1 + 2 ==> 3\n  1 ==> 1\n  2 ==> 5", &[4], "found 2 ⇓ 5"),
        ("lea\n1 + 2 ==> 3\n  1 ==> 1\n  7 ==> 2", &[4], ""),
        ("lea\n1 + 2 ==> 9\n  1 ==> 1\n  2 ==> 5", &[2, 4], ""),
        ("lea\n1 + 2 ==> 6\n  1 ==> 1\n  5 ==> 5", &[4], "needs the premise 2 ⇓ ?"),
        ("lea\n(1 + 2) + 3 ==> 6\n  1 + 2 ==> 4\n  3 ==> 3", &[3], "missing"),
        ("lea\n1 ==> 1\n  1 ==> 1", &[3], "no such premise"),
        ("lea\n1 ==> 1 by op", &[2], "follows by the rule const"),
        ("lea\n1 ==> 1 by cosnt", &[2], "Did you mean `const`?"),
        ("lea\nx ==> 1", &[2], "no rule concludes"),
        (
            "imp\n<while x > 0 do skip, [x |-> 1]> -> [x |-> 1] by while-ff",
            &[2],
            "would apply is [while_ns^tt]",
        ),
        ("imp\n<x := 1 / 0, []> -> []", &[2], "divisor is zero"),
        ("imp --style hirschkoff\nskip, [] ==> [x |-> 0]", &[2], "expected"),
        (
            "fun environment --with dynamic-scope\nlet x = 1 in 2, [] ==> 2\n  1, [] ==> 1\n  2, [y |-> 1] ==> 2",
            &[4],
            "",
        ),
        ("fun type\n|- fun x -> y : int -> int\n  y : int |- y : int", &[3], ""),
        (
            "fun type --with polymorphism\nx : 'a |- let y = x in y : int\n  x : 'a |- x : 'a\n  x : 'a, y : forall 'a. 'a |- y : int",
            &[4],
            "",
        ),
        (
            "lea small-step\n(1 + 2) + (3 + 4)\n--> (1 + 2) + 8\n--> 3 + 8\n--> 11",
            &[3],
            "expected (1 ⊕ 2) ⊕ 7",
        ),
        ("lea small-step\n(1 + 2) + (3 + 4)\n--> (1 + 2) + 8\n--> 3 + 7\n--> 10", &[3], ""),
        ("lea small-step\n1 + 2\n--> 3 by Cd\n--> 3", &[3, 4], "has finished"),
        ("lea small-step\n1 + 2\n-->* 4", &[3], "no number of steps"),
        ("imp small-step\n<while true do skip, []>\n=>* []", &[3], "no number of steps"),
    ];
    for (answer, lines, words) in answers {
        let checked = run(&format!("%%{}", answer.replacen('\n', " --check\n", 1)));
        let blamed = text(&checked, "message")
            .split("Line ")
            .skip(1)
            .map(|rest| rest.split(':').next().unwrap().parse::<usize>().unwrap());
        assert_eq!(
            (blamed.collect::<Vec<_>>(), &checked["ok"]),
            (lines.into(), &false.into()),
            "{answer}\n{checked}"
        );
        assert_says(&checked, "fails", words);
        assert_eq!(checked["line"], lines[0], "{answer}");
    }
}

#[test]
fn holes_are_counted_and_hide_no_slip() {
    assert_says(
        &run("%%lea --check\n1 + 2 ==> ?\n  ?\n  2 ==> ?"),
        "fails",
        "3 holes are still to be filled",
    );
    assert_says(&run("%%lea --check\n1 + 2 ==> ?\n  1 ==> 5\n  ?"), "fails", "Line 3");
    assert_eq!(
        text(
            &run(&format!("{}%%derive order --check\nle(1, 3)\n  le(?, 2)\n    ?", super::ORDER)),
            "message"
        ),
        "2 holes are still to be filled, from line 3 on."
    );
    assert_says(&run("%%lea --check\n?"), "fails", "1 hole");
    let trace = run("%%lea small-step --check\n(1 + 2) + (3 + 4)\n--> ?\n--> 3 + 7\n?\n-->* 10");
    assert_eq!(text(&trace, "message"), "2 holes are still to be filled, from line 3 on.");
    assert_says(&run("%%lea small-step --check\n1 + (3 + 4)\n--> ?\n--> 9"), "fails", "Line 4");
}

#[test]
fn what_cannot_be_read_or_decided_is_not_called_wrong() {
    for (answer, line, words) in [
        ("lea\n1 + ==> 3", 2, ""),
        ("lea\n1 ==> 1\n2 ==> 2", 3, "one conclusion"),
        ("lea\n1 --> 1", 2, "a ==> k"),
        ("lea\n", 1, "no answer"),
        ("imp\n<skip, s> -> s", 2, "Nothing here is named `s`"),
        ("imp\n<skip, s> -> s\ns = s", 2, ""),
        ("imp\n<skip, [x |-> 1, x |-> 2]> -> []", 2, "key of its own"),
        ("lea small-step\n1 + 2\n3", 3, "no arrow"),
        ("lea small-step\n1 + 2\n-->", 3, "Nothing follows"),
    ] {
        let checked = run(&format!("%%{}", answer.replacen('\n', " --check\n", 1)));
        assert_says(&checked, "error", words);
        assert_eq!(checked["line"], line, "{answer}\n{checked}");
    }
    assert_says(
        &run("%%imp small-step --check --steps 50\n<while true do x := x + 1, []>\n=>* []"),
        "limit",
        "--steps",
    );
    assert_eq!(run("%%lea --check --expect fails\n1 ==> 2")["ok"], true);
}

#[test]
fn the_students_own_answer_is_drawn() {
    let cells = "%%imp --check\n<x := 1; y := x + 1, s0> -> s2  by comp\n  <x := 1, s0> -> s1\n  <y := x + 1, s1> -> s2\ns0 = []\ns1 = [x |-> 1]\ns2 = s1[y |-> 3]\n\
        %%lea --check\n1 + 2 ==> ?\n  1 ==> 1\n  ?\n%%lea small-step --check\n(1 + 2) + (3 + 4)\n--> 3 + (3 + 4) by Cg\n-->* 10";
    let reports = Session::new(Detail::Figures).reports(cells);
    insta::assert_snapshot!(reports.iter().map(render::text::render).collect::<Vec<_>>().join("\n"));
    let source = run("%%imp x=150 --source\nwhile x > 0 do x := x - 1");
    let large = Session::new(Detail::Figures).report(&format!(
        "%%imp --check\n{}",
        text(&source, "source").replace("[x |-> 3]    by ass", "[x |-> 4]")
    ));
    assert!(assert_presentable(&large, "a large answer").text.contains('✗'));
}

#[test]
fn a_bracket_that_is_never_closed_is_an_error() {
    for answer in ["1, ( ==> 1", "1, [ ==> 1", "1, [x |-> (] ==> 1", "(, [] ==> 1", "1, [] ==> ("] {
        assert_eq!(run(&format!("%%fun environment --check\n{answer}"))["outcome"], "error", "{answer}");
    }
}

#[test]
fn side_conditions_may_be_written_and_must_be_true() {
    let sum = "lea\n1 + 2 ==> 3\n  1 ==> 1\n  2 ==> 2\n  ";
    let exit = "imp\n<while x > 0 do skip, s> -> s\ns = [y |-> 4]\n  ";
    let typed = "fun type\nG |- x : int\nG = x : int\n  ";
    // Each is true, and those of the rule are accepted.
    let conditions = [
        (sum, "3 = 1 + 2", true, "4 = 1 + 2"),
        (sum, "(1 + 2 = 3)", true, "(1 - 2 = 3)"),
        (sum, "3 = 2 * 3 / 2, 2 ≠ 0", false, "3 = 2 * 3 / 2, 2 <> 2"),
        (sum, "1 - 2 - 3 = -4 and 1 < 2", false, "1 - (2 - 3) = -4"),
        (sum, "6 / 2 = 3", false, "6 / 0 = 3"),
        (exit, "B[[x > 0]]s = ff", true, "B[[x > 0]]s = tt"),
        (exit, "ℬ⟦x = 0⟧s = tt", false, "ℬ⟦y = 0⟧s = tt"),
        (exit, "s(x) + A[[y]]s = 4", false, "s(y) = 0"),
        (exit, "s[x |-> s(y) + 1](x) = 5", false, "s[x |-> s(y) + 1](x) = 4"),
        (typed, "G(x) = int", true, "G(x) = bool"),
    ];
    for (answer, right, is_the_rules, wrong) in conditions {
        let answer = format!("%%{}", answer.replacen('\n', " --check\n", 1));
        let [right, wrong] = [right, wrong].map(|condition| run(&format!("{answer}{condition}")));
        match is_the_rules {
            true => assert_says(&right, "holds", ""),
            false => assert_says(&right, "fails", "is true, but it is no side condition"),
        }
        assert_says(&wrong, "fails", "the side condition");
        assert_eq!(wrong["line"], answer.lines().count(), "{wrong}");
    }
    let by_rule =
        |condition| run(&format!("%%lea --check\n1 + 2 ==> 3  by op {condition}\n  1 ==> 1\n  2 ==> 2"));
    assert_says(&by_rule("if 3 = 1 + 2"), "holds", "");
    assert_says(&by_rule("(3 = 1 + 2)"), "holds", "");
    assert_says(&by_rule("if 4 = 1 + 2"), "fails", "Line 2: the side condition 4 = 1 + 2 is false");
    // A true condition stands in for no premise, and a false one is not blamed beside its conclusion.
    assert_says(&run("%%lea --check\n1 + 2 ==> 3\n  3 = 1 + 2"), "fails", "missing");
    let once = run("%%lea --check\n1 + 2 ==> 4\n  1 ==> 1\n  2 ==> 2\n  4 = 1 + 2");
    assert!(once["line"] == 2 && !text(&once, "message").contains("Line 5"), "{once}");
}

#[test]
fn a_closure_needs_only_one_pair_of_brackets() {
    for (environment, outcome) in [("[y |-> 1]", "holds"), ("[[y |-> 1]]", "holds"), ("[y |-> 2]", "fails")] {
        let answer =
            format!("%%fun environment --check\nfun x -> y, [y |-> 1] ==> (fun x -> y){environment}");
        assert_says(&run(&answer), outcome, "");
    }
}
