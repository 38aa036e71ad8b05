//! Long and deep programs. Tests run on a 2 MB stack, and a blow-up in time would never end.

use super::added::{fun_forms, imp_forms};
use crate::languages::source::item::Dialect::{self, Fun, Imp, Lea};
use crate::languages::source::item::{AddedForm, Kind};
use crate::languages::source::{parse, recognise};

/// What opens a level, what lies at the bottom, and what closes a level.
const NESTINGS: &[(Dialect, &str, &str, &str)] = &[
    (Lea, "(", "1", ")"),
    (Lea, "let x = ", "1", " in x"),
    (Lea, "- ", "x", ""),
    (Fun, "f (1 + ", "1", ")"),
    (Fun, "if ", "b", " then 1 else 2"),
    (Fun, "if b then ", "1", " else 2"),
    (Fun, "(fun x -> ", "x", ")"),
    (Imp, "(", "x + 1", ")"),
    (Imp, "begin ", "x := 1", " end"),
    (Imp, "while b do ", "x := 1", ""),
    (Imp, "while b do (a; ", "x := 1", ")"),
    (Imp, "while b do a; ", "x := 1", " done"),
    (Imp, "if b then ", "x := 1", " else skip"),
    (Imp, "if (b) { ", "x := 1", " }"),
    (Imp, "not ", "b", ""),
];

fn nest(open: &str, bottom: &str, close: &str, depth: usize) -> String {
    format!("{}{bottom}{}", open.repeat(depth), close.repeat(depth))
}

fn assert_limit(dialect: Dialect, added: &[AddedForm], open: &str, bottom: &str, close: &str) {
    let diagnostic = |bottom, depth| parse(&nest(open, bottom, close, depth), dialect, added).err();
    assert_eq!(diagnostic(bottom, 1000), None, "{open}");
    assert!(diagnostic("?", 1000).unwrap().message.contains('?'), "{open}");
    for depth in [1001, 30_000] {
        assert!(diagnostic(bottom, depth).unwrap().message.contains("nest"), "{open}");
    }
}

#[test]
fn nesting_stops_at_a_thousand() {
    for (dialect, open, bottom, close) in NESTINGS {
        assert_limit(*dialect, &[], open, bottom, close);
    }
}

#[test]
fn added_forms_nest_as_deep() {
    assert_limit(Imp, &imp_forms(), "repeat (", "a", ") until b");
    assert_limit(Imp, &imp_forms(), "do ", "a", " while b");
    assert_limit(Fun, &fun_forms(), "try (", "a", ") with b");
}

#[test]
fn chains_are_not_nesting() {
    for (dialect, link, last, items_in_link) in [
        (Imp, "x := x + 1;\n", "skip", 6),
        (Imp, "while b do a; ", "skip", 4),
        (Imp, "a or ", "skip", 2),
        (Imp, "if b then a else ", "skip", 3),
        (Imp, "local x := 1 in ", "skip", 3),
        (Imp, "b and ", "true", 2),
        (Lea, "1 + ", "1", 2),
        (Lea, "let x = x + 1 in\n", "x", 5),
        (Fun, "if b then 1 else ", "0", 3),
        (Fun, "b || ", "b", 2),
        (Fun, "f ", "x", 2),
    ] {
        let program = parse(&nest(link, last, "", 20_000), dialect, &[]).unwrap();
        assert_eq!(program.phrases[0].tree.len(), 20_000 * items_in_link + 1, "{link}");
    }
    let definitions = "let x = 1\n".repeat(20_000);
    assert_eq!(parse(&definitions, Fun, &[]).unwrap().phrases.len(), 20_000);
    assert_eq!(recognise(&definitions), Lea);
}

#[test]
fn a_long_numeral_is_read() {
    let program = parse(&format!("1{}", "0".repeat(120_000)), Lea, &[]).unwrap();
    assert_eq!(program.phrases[0].tree[0].kind, Kind::Int(dashu_int::IBig::from(10).pow(120_000)));
}
