//! Texts that could be read in a way that their writer did not mean.

use super::super::item::Dialect::{self, Fun, Imp, Lea};
use super::super::{parse, parse_given, remark};
use super::assert_same;

#[track_caller]
fn assert_refused(dialect: Dialect, words: &str, texts: &[&str]) {
    for text in texts {
        let diagnostic = parse(text, dialect, &[]).expect_err(text);
        assert!(
            format!("{} {}", diagnostic.message, diagnostic.hint).contains(words),
            "{text}: {diagnostic:?}"
        );
    }
}

#[test]
fn a_lambda_may_be_a_last_argument() {
    assert_same(Fun, "f a (λx. x + 1)", &["f a λx. x + 1", r"f a \x -> x + 1", "f a\n  λx. x + 1"]);
    assert_same(Fun, "1 + f (λx. g (λy. y))", &["1 + f λx. g λy. y"]);
    assert_same(Fun, "let y = f (λx. x) in y", &["let y = f λx. x in y"]);
    assert_refused(Fun, "two ways", &["λx. x\nλy. y", "let f = λx. x\nλy. y"]);
    assert_refused(Fun, "cannot take it", &["if a then f else g fi λx. x", "-3 λx. x"]);
}

#[test]
fn letters_run_together_get_the_other_spelling() {
    for (text, spelling) in [
        ("λpq.pq", "`λp q. p q`"),
        ("λxyz.xz(yz)", "`λx y z. x z (y z)`"),
        ("(λx.xx)(λy.y)", "`(λx. x x) (λy. y)`"),
        (r"\f.\x.f(fx)", r"`\f. \x. f (f x)`"),
        ("letrec f x = f x", "`let rec`"),
    ] {
        assert!(remark(text, |_| false).is_some_and(|note| note.contains(spelling)), "{text}");
    }
    for text in
        ["λp q. p q", "λacc. λxs. λn. acc", "fun ab -> ab", "let letrec = 1 in letrec", "λi. λd. id i"]
    {
        assert_eq!(remark(text, |name| name == "id"), None, "{text}");
    }
}

#[test]
fn two_bars_are_no_choice() {
    assert_refused(
        Imp,
        "in parallel",
        &["x := 1 || y := 2", "(skip)\n|| (skip)", "while b do { x := 1 || skip }"],
    );
    assert_same(Imp, "x == 1 or y == 2", &["x = 1 || y = 2"]);
}

#[test]
fn an_inner_declaration_hides_nothing() {
    assert_refused(
        Imp,
        "also used outside",
        &[
            "int k, r; k = 7; { int k; k = 9; } r = k;",
            "{ int k = 9; } r = k;",
            "{ int k = 1; { int k = 2; } r = k; }",
            "while k < 3 do int j, k = 5; done",
            "if b then (r := k; int k = 1)",
        ],
    );
    assert_same(Imp, "x := 0; y := x", &["int x; y = x", "int x, y = x"]);
    assert!(parse_given("{ int k = 9; }", Imp, &[], &["k"]).is_err());
    assert_same(Imp, "(t := a; a := t); (t := 0; b := t)", &["{ int t = a; a = t; } { int t; b = t; }"]);
}

#[test]
fn a_message_leads_to_the_mend() {
    assert_refused(Imp, "`:=` the wrong way round", &["x =: 1", "y := 2; x=:y", "local x =: 1 in skip"]);
    assert_refused(Imp, "`<>` the wrong way round", &["if x >< 1 then skip"]);
    assert_refused(
        Fun,
        "`let rec`",
        &["letrec f x = f x in f 1", "let y = 1 in\nletrec f = fun x -> x in f"],
    );
    assert_refused(Fun, "`fun x -> ...`", &["(fn x => x) 1"]);
    assert_refused(Fun, "written `f x`", &["3 |> g", "g @@ 3", "g <| 3"]);
    assert_refused(Fun, "`%%fun k=6`", &["k = 6 |- k * 2", "[k |-> 6] |- k ==> 6"]);
    assert_refused(Lea, "`%%lea k=6 j=-2`", &["k ↦ 6, j ↦ -2 ⊢ k * j"]);
    assert_refused(Fun, "`%%fun type`", &["x : int |- x"]);
}
