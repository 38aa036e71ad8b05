//! A text is read as its writer meant it, or refused.

use super::super::{assert_says, run, text};
use super::shown;

#[test]
fn rules_on_terms_are_refused_unless_they_are_letters() {
    for rule in [
        "x * y -> y * x",
        "x*y -> y*x",
        "x + 0 -> x",
        "p and q -> q and p",
        "h(h(x)) -> k(x)",
        "f (g x) -> g (f x)",
        "(ab)c -> a(bc)",
        "f(g(x) -> x",
        "(RULES f(a) -> b)",
    ] {
        assert_says(&run(&format!("%%rewrite termination\n{rule}")), "error", "rule on terms");
        if !rule.starts_with("(RULES") {
            assert_ne!(
                run(&format!("%%rewrite termination --letters\n{rule}"))["outcome"],
                "error",
                "{rule}"
            );
        }
    }
    for rules in ["min(zero, n) -> zero", "f(x, y) -> y", "e * x = x, i(x) * x = e"] {
        assert_says(&run(&format!("%%rewrite complete\n{rules}")), "error", "rule on terms");
    }
    for rules in ["() -> ε", "a( -> (a, a) -> )a", "1+1 -> 11+", "(1) ab -> ba", "(RULES a * b -> b)"] {
        assert_eq!(run(&format!("%%rewrite termination\n{rules}"))["outcome"], "holds", "{rules}");
    }
    assert_says(&run("%%rewrite termination\na*b -> b*a"), "holds", "* is a letter");
    assert_says(&run("%%rewrite termination\nnot not x -> x"), "holds", "x is a letter, and no variable");
}

#[test]
fn powers_are_written_out() {
    for (word, rule, result) in [
        ("a³", "b -> a", "aaa"),
        ("ab¹²", "b¹⁰ -> c", "acbb"),
        ("(ab)^2a^{2}", "c -> a", "ababaa"),
        ("((ab)²c)²", "ab -> ε", "cc"),
        ("a⁰b", "c -> a", "b"),
        ("aa⁻¹a", "aa⁻¹ -> ε", "a"),
        ("s₁s₂s'", "s₁s₂ -> s₂, s -> t", "s₂s'"),
        ("up² down", "up down -> ε", "up"),
        ("^aa", "^a -> a^", "aa^"),
        ("a³ --letters", "³ -> b", "ab"),
    ] {
        assert_eq!(run(&format!("%%rewrite steps --word {word}\n{rule}"))["result"], result, "{word}");
    }
    assert_eq!(run("%%rewrite termination\nr² -> r³")["outcome"], "fails");
    assert_eq!(run("%%rewrite steps --word a²b --expect ba²\nab -> ba")["ok"], true);
    for (rule, words) in [
        ("aⁿ -> a", "not a natural number"),
        ("a⁻² -> a", "not a natural number"),
        ("² -> a", "follows no letter"),
        ("a⁰ -> b", "is empty"),
        ("(a¹⁰⁰⁰)⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹ -> a", "past the limit"),
    ] {
        assert_says(&run(&format!("%%rewrite termination\n{rule}")), "error", words);
    }
}

#[test]
fn the_forms_of_the_competitions() {
    let ari = |rest: &str| {
        run(&format!("%%rewrite steps --word p q q\n; a remark\n(format TRS)\n(fun p 1) (fun |q| 1)\n{rest}"))
    };
    assert_eq!(ari("(rule (p (q (q x))) (q (p x)))")["result"], "q p");
    assert_eq!(ari("(fun * 1)\n(rule (q (q y)) (* y)) (rule (p x) x)")["result"], "*");
    for (rest, words) in [
        ("(fun f 2)", "rules on terms"),
        ("(fun zero 0)", "rules on terms"),
        ("(rule (p x) (q y))", "variable of the left side"),
        ("(rule (p x) (r x))", "declares"),
        ("(rule x (p x))", "is a variable"),
        ("(rule (p x) x :cost 0)", "Costs"),
        ("(rule (p x) (q x)", "`)` should come"),
        ("", "no rule"),
    ] {
        assert_says(&ari(rest), "error", words);
    }
    assert_says(&run("%%rewrite termination\n<?xml version=\"1.0\"?>\n<problem/>"), "error", "XML");
}

#[test]
fn a_doubtful_name_in_an_equation_is_pointed_out() {
    assert_says(&run("%%unify\nBool -> T = Int -> Int"), "value", "`--vars T`");
    assert_says(&run("%%unify\nf(x, Y) = f(a, b)"), "fails", "`--vars Y,x`");
    assert_says(&run("%%unify\nf(_, X) = f(a, b)"), "fails", "`_` is a constant");
    assert_says(&run("%%unify --vars _\nf(_, _) = f(a, b)"), "fails", "the same variable");
    for cell in ["%%unify\nf(a, Xs) = f(T1, b)", "%%unify --vars T\nBool -> T = Bool -> x"] {
        assert!(!text(&run(cell), "message").contains("--vars"), "{cell}");
    }
}

#[test]
fn a_multiset_is_shown_as_it_was_written() {
    let page = shown("%%multiset\n{1, 3, 4} > {2, 3, 3, 4}");
    assert!(page.contains("{1, 3, 4} >_mul {2, 3, 3, 4}") && page.contains("X = {2, 3}"), "{page}");
}
