//! Any sign can be a letter, and no text crashes a reader.

use crate::cell::Detail;
use crate::session::Session;
use crate::testing::{assert_presentable, page};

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
    crate::testing::property::for_all(2_500, texts, &[("read", 20), ("refused", 20)], |pieces| {
        let cell = |header| format!("%%{header}\n{}", pieces.concat());
        let outputs =
            ["rewrite steps --word aé --steps 5", "multiset", "unify"].map(|header| page(&cell(header)));
        if outputs.iter().all(|output| output.starts_with("error")) { "refused" } else { "read" }
    });
}
