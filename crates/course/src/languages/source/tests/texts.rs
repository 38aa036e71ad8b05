//! Pasted text, comments, places, and the readers built on `parse`.

use super::{assert_same, bracketed, reading};
use crate::languages::source::item::Dialect::{Ea, Fun, Imp, Lea};
use crate::languages::source::{
    is_blank, is_name, keywords, normalise, open_comment, parse, parse_given, parse_pair, parse_substitution,
    recognise,
};

#[test]
fn pasted_text_is_made_plain_and_keeps_its_places() {
    let pasted = "\u{feff}𝑥′\u{a0}− e\u{301}\u{200b}te\u{301}₁\r\nℎ″ \u{338}= ﬁn";
    let plain = normalise(pasted);
    assert_eq!(plain.text, "x' - été₁\nh'' ≠ fin");
    for (normal, typed) in [("x", "𝑥"), ("-", "−"), ("t", "t"), ("₁", "₁"), ("h", "ℎ"), ("n", "n")]
    {
        assert_eq!(plain.original(plain.text.find(normal).unwrap()), pasted.find(typed).unwrap());
    }
    assert_eq!(plain.original(plain.text.len()), pasted.len());
}

#[test]
fn spans_cover_what_was_typed() {
    let text = "𝑥\u{a0}:= (2 ⊗ 𝑦) + true (* sic *) ; while b do c done ";
    let tree = &parse(text, Imp, &[]).unwrap().phrases[0].tree;
    let typed: Vec<&str> = tree.iter().map(|item| &text[item.span.clone()]).collect();
    assert_eq!(
        typed,
        [
            "𝑥",
            "2",
            "𝑦",
            "2 ⊗ 𝑦",
            "true",
            "(2 ⊗ 𝑦) + true",
            "𝑥\u{a0}:= (2 ⊗ 𝑦) + true",
            "b",
            "c",
            "while b do c done",
            text.trim_end(),
        ]
    );
}

#[test]
fn comments_are_skipped() {
    for dialect in [Ea, Lea, Fun, Imp] {
        assert_same(
            dialect,
            "1 + 2",
            &[
                "1 (* a (* é *) // *) + /* (* */ 2",
                "# (*\n  # b\n1 + 2 // the sum (*",
                "1 + // 3\n2",
                "1 + 2\n// 3",
                "1 + 2 // 2 is even",
                "1 + 2 //",
            ],
        );
    }
    assert!(is_blank(" (* a *)\u{a0}// b\n# c") && !is_blank("(* a") && !is_blank("(* a *) 1"));
    assert!(open_comment("1 (* (* *)") && open_comment("/*/") && !open_comment("// (*"));
}

#[test]
fn a_name_given_outside_the_cell_makes_a_comment_a_division() {
    let text = "x := n // size";
    assert_eq!(reading(text, Imp), "[x := n]");
    assert_eq!(parse_given(text, Imp, &[], &["size"]).unwrap_err().span, 7..9);
}

#[test]
fn names_are_told_from_keywords() {
    for name in ["x", "été", "α₁'", "_tmp", "iffy", "local", "min", "𝑥", "xλ"] {
        assert!(is_name(name, Imp) && is_name(name, Fun) && is_name(name, Lea), "{name}");
    }
    for text in ["", "_", "1x", "λx", "x y", " x", "x·y", "x²", "IF", "true"] {
        assert!(!is_name(text, Imp) && !is_name(text, Fun), "{text}");
    }
    for dialect in [Ea, Lea, Fun, Imp] {
        for word in keywords(dialect) {
            let is_soft = ["fix", "lambda", "int", "local"].contains(word);
            assert_eq!(is_name(word, dialect), is_soft, "{word}");
        }
    }
}

#[test]
fn the_language_is_recognised() {
    let commands = [
        "x = 3",
        "x<-1",
        "skip",
        "fact; fact",
        "if b then c",
        "x := (1",
        "while x",
        "x := 1; let y = 2 in y",
        "if x > 0 x = 1;",
        "x = 1\ny = (2",
    ];
    let sums = ["1 + 2", "x", "let x = 1", "let x = 3 in x + x", "let x = 1 in", "(1 + 2"];
    let functions =
        ["f x", "f\nx", "1 < 2", "x / 2", "if a then b else c", "fun x ->", "let f x = (x", "a or b"];
    for (dialect, texts) in [(Imp, &commands[..]), (Lea, &sums), (Fun, &functions)] {
        for text in texts {
            assert_eq!(recognise(text), dialect, "{text}");
        }
    }
}

#[test]
fn a_tilde_after_a_whole_phrase_separates() {
    for (dialect, text, left, right) in [
        (Fun, "fun x -> x + z ~ fun t -> t", "fun x -> x + z", "fun t -> t"),
        (Fun, "~a && ~(~b) ~ ~c ~= d", "not a && not (not b)", "not c <> d"),
        (Imp, "while ~b do c done;\n~\nif ~b then c", "while not b do c", "if not b then c"),
    ] {
        let (first, second) = parse_pair(text, dialect, &[]).unwrap();
        assert_eq!(bracketed(&first), reading(left, dialect));
        assert_eq!(bracketed(&second), reading(right, dialect));
        assert_eq!(second.last().unwrap().span.end, text.len());
    }
    assert!(parse_pair("x", Lea, &[]).unwrap_err().unfinished);
    assert!(!parse_pair("(x + ~ y", Lea, &[]).unwrap_err().unfinished);
    assert!(parse_pair("let x = 1 ~ y", Lea, &[]).unwrap_err().message.contains("One term"));
}

#[test]
fn a_substitution_has_three_spellings() {
    for text in ["(y := x)[a / 2/x]", "y := x [x := a / 2]", "(y := x)[𝑥 ↦ a / 2] (* ] *)"] {
        let (term, replacement, name) = parse_substitution(text, Imp, &[]).unwrap();
        assert_eq!([bracketed(&term), bracketed(&replacement), name], ["[y := x]", "[a / 2]", "x"]);
    }
    for (text, place) in
        [("x", 1), ("x[1/x", 1), ("x[1]", 1), ("x[1/2]", 4), ("x[1/x][2/y]", 6), ("x[/x]", 2)]
    {
        assert_eq!(parse_substitution(text, Lea, &[]).unwrap_err().span.start, place, "{text}");
    }
}

#[test]
fn unfinished_means_that_more_lines_could_help() {
    for (dialect, text, is_unfinished) in [
        (Imp, "while b do", true),
        (Imp, "if b then (x := 1;", true),
        (Imp, "x :=", true),
        (Imp, "a or", true),
        (Imp, "begin a", true),
        (Imp, "(1 +", true),
        (Imp, "x := 1 (* a", true),
        (Imp, "x := (1 + 2;\ny := 3", false),
        (Imp, "(while b do); a", false),
        (Imp, "a done", false),
        (Fun, "let f x =", true),
        (Fun, "if a then b", true),
        (Fun, "let x = 1 in", true),
        (Fun, "1 + * 2", false),
        (Lea, "1 +", true),
        (Lea, "1 )", false),
    ] {
        assert_eq!(parse(text, dialect, &[]).unwrap_err().unfinished, is_unfinished, "{text}");
    }
}
