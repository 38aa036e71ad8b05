//! Rules as people write them, and their mistakes.

use super::super::{assert_presentable, assert_says, run};
use super::shown;
use crate::cell::Detail;
use crate::session::Session;

#[test]
fn every_spelling_gives_the_same_run() {
    let bodies = [
        "ab -> ba\naa -> ε",
        "ab→ba, aa→,",
        "(1) ab --> ba\n(2) aa --> ϵ",
        "{ab -> ba, aa -> ε}",
        "# sorts\nab -> ba // swap\n(* a (* nested *) remark *) aa ->",
        "𝑎𝑏\u{a0}−> 𝑏𝑎\r\n𝑎𝑎 -> 𝜀",
        "a b -> b a, a a -> ε",
        "(RULES a b -> b a , a a -> )",
        "(COMMENT by (some) one)\n(RULES\n a b ->\n b a,\n a a ->\n)\n(STRATEGY FULL)",
        "(RULES\n a b -> b a\n a a ->\n)",
    ];
    for body in bodies {
        for word in ["abaab", "a b a a b"] {
            let answer = run(&format!("%%rewrite steps --word {word}\n{body}"));
            assert_eq!(
                answer["result"].as_str().map(|word| word.replace(' ', "")).as_deref(),
                Some("bba"),
                "{body}: {answer}"
            );
        }
    }
    assert_eq!(run("%%rewrite steps --word up up down\n(RULES up down -> )")["result"], "up");
}

#[test]
fn a_doubtful_reading_is_pointed_out() {
    assert_says(&run("%%rewrite termination\nab -> b a"), "holds", "ab is one letter");
    assert_says(&run("%%rewrite termination\n# a -> a #\nb -> c"), "holds", "line 2 is in a comment");
    assert_says(&run("%%rewrite complete\naa = 1"), "value", "1 is not read as the empty word");
    assert_says(&run("%%rewrite termination\naa -> a;"), "holds", "is read as a letter");
    assert_says(&run("%%rewrite steps --word abx\nab -> b"), "value", "x is in no rule");
    assert_eq!(run("%%rewrite steps --word '#aa'\n#a -> a#")["result"], "aa#");
    assert_eq!(run("%%rewrite steps --word <->\n<-> -> >-")["result"], ">-");
}

#[test]
fn mistakes_are_placed_and_explained() {
    let cells = [
        "%%rewrite\na -> b",
        "%%rewrite terminaison\na -> b",
        "%%rewrite steps\na -> b",
        "%%rewrite steps abab\na -> b",
        "%%rewrite confluence --word ab\na -> b",
        "%%rewrite termination\n",
        "%%rewrite termination\na -> b\n -> c",
        "%%rewrite termination\na -> b, ε -> c",
        "%%rewrite termination\na -> b\nab ba",
        "%%rewrite termination\nab -> ba; aa -> a",
        "%%rewrite termination\nab = ba",
        "%%rewrite termination\nab => ba",
        "%%rewrite termination\n(RULES a -> b",
        "%%rewrite termination\n(RULES a ->= b)",
        "%%rewrite termination\n(VAR x) (RULES f(x) -> x)",
        "%%multiset\n",
        "%%multiset\n{1, -2} > {}",
        "%%multiset\n{1, 2 > {3}",
        "%%multiset\n{1} {2}",
        "%%multiset\n{3} > {2} > {1}",
        "%%unify\n",
        "%%unify steps\nX = a",
        "%%unify\nf(X, a = Y",
        "%%unify\nf(X) g(Y)",
        "%%unify\nF(a) = X",
        "%%unify\n{X = a",
    ];
    let refusal = |cell| {
        let Some(report::CellError::Mistake(mistake)) = Session::for_data().report(cell).error else {
            panic!("{cell} is accepted")
        };
        mistake.lines().join("\n")
    };
    insta::assert_snapshot!(cells.map(refusal).join("\n\n"));
}

#[test]
fn signs_stay_text_in_every_format() {
    for view in [
        "steps --word <b>&$\\",
        "graph --word <b>&$\\",
        "critical-pairs",
        "termination",
        "confluence",
        "complete",
    ] {
        let cell = format!("%%rewrite {view}\n<b>& -> $\\, &$ -> `");
        let bundle = assert_presentable(&Session::new(Detail::Figures).report(&cell), view);
        let (html, latex) = (bundle.html.unwrap(), bundle.latex.unwrap());
        assert!(html.contains("&lt;b&gt;&amp;") && !html.contains("<b>&"), "{view}");
        assert!(latex.contains(r"<b>\&") && latex.contains(r"\$\backslash"), "{view}");
        assert!(bundle.text.contains("<b>& → $\\"), "{view}");
    }
}

#[test]
fn no_text_crashes_a_reader() {
    let pieces = [
        "a",
        "X",
        "é",
        " ",
        "\n",
        ",",
        "->",
        "→",
        "=",
        "(",
        ")",
        "{",
        "}",
        "(RULES ",
        "(*",
        "*)",
        "#",
        "ε",
        "1",
        ">",
        "∅",
        "mul",
        "²",
        "⁻¹",
        "^",
        "'",
        "(format TRS)",
        "(fun a 1)",
        "(rule ",
        "|",
    ];
    let texts = proptest::collection::vec(proptest::sample::select(pieces.to_vec()), 0..9);
    super::for_all(2_500, texts, &[("read", 20), ("refused", 20)], |pieces| {
        let cell = |header| format!("%%{header}\n{}", pieces.concat());
        let outputs =
            ["rewrite steps --word aé --steps 5", "multiset", "unify"].map(|header| shown(&cell(header)));
        if outputs.iter().all(|output| output.starts_with("error")) { "refused" } else { "read" }
    });
}
