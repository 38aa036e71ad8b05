//! Forms that a layer adds.

use super::reading_with;
use crate::languages::source::item::Category::{Command, Expression, Name};
use crate::languages::source::item::Dialect::{Ea, Fun, Imp};
use crate::languages::source::item::{AddedForm, Category, Dialect, Level};

fn form(shape: &str, operands: &[Category], category: Category) -> AddedForm {
    AddedForm {
        shape: shape.to_owned(),
        operands: operands.to_vec(),
        category,
        level: Level::BINDING,
        groups_right: true,
    }
}

/// Commands and expressions of the kinds that courses add to IMP.
pub fn imp_forms() -> Vec<AddedForm> {
    let counted = [Name, Expression, Expression, Command];
    vec![
        form("repeat _ until _", &[Command, Expression], Command),
        form("for _ := _ to _ do _", &counted, Command),
        form("for _ := _ downto _ do _", &counted, Command),
        form("abort", &[], Command),
        form("assert _", &[Expression], Command),
        form("do _ while _", &[Command, Expression], Command),
        form("try _ with _", &[Command, Command], Command),
        form("loop _ end", &[Command], Command),
        form("either _ or _", &[Command, Command], Command),
        form("atomic { _ }", &[Command], Command),
        form("min ( _ , _ )", &[Expression, Expression], Expression),
    ]
}

/// Expressions of the kinds that courses add to FUN.
pub fn fun_forms() -> Vec<AddedForm> {
    vec![
        form("try _ with _", &[Expression; 2], Expression),
        form("raise _", &[Expression], Expression),
        form("ifz _ then _ else _", &[Expression; 3], Expression),
        form("min ( _ , _ )", &[Expression; 2], Expression),
        form("bot", &[], Expression),
    ]
}

fn assert_readings(dialect: Dialect, added: &[AddedForm], cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(reading_with(text, dialect, added).as_deref(), Ok(*expected), "{text:?}");
    }
}

#[test]
fn added_commands_are_read() {
    assert_readings(
        Imp,
        &imp_forms(),
        &[
            ("repeat a; b until x = 2; c", "[[repeat [a ; b] until [x = 2]] ; c]"),
            ("REPEAT\n  repeat a until b\n  c\nUNTIL d", "[repeat [[repeat a until b] ; c] until d]"),
            ("for i := 1 to n do a; b", "[[for i := 1 to n do a] ; b]"),
            ("for i = n downto 1 do a; b done", "[for i := n downto 1 do [a ; b]]"),
            ("for i <- 1 to n { a }", "[for i := 1 to n do a]"),
            ("if b then abort else assert x > 0", "[if b then abort! else [assert [x > 0]]]"),
            ("do a; while b do c while d; e", "[[do [a ; [while b do c]] while d] ; e]"),
            ("do { a } while (b);", "[do a while b]"),
            ("try a; b with c; d", "[[try [a ; b] with c] ; d]"),
            ("loop while b do c done; d end", "[loop [[while b do c] ; d] end]"),
            ("either a; b or c or d", "[[either [a ; b] or c] or d]"),
            ("atomic { a; b }", "[atomic { [a ; b] }]"),
            ("x := min(1, y) + 2", "[x := [[min ( 1 , y )] + 2]]"),
        ],
    );
}

#[test]
fn added_expressions_are_read() {
    assert_readings(
        Fun,
        &fun_forms(),
        &[
            ("1 + try f x with g y + 2", "[1 + [try [f x] with [[g y] + 2]]]"),
            ("ifz n then raise 1 else ⊥", "[ifz n then [raise 1] else bot!]"),
            ("f min(1, 2)", "[f [min ( 1 , 2 )]]"),
        ],
    );
    assert_readings(Ea, &[form("bot", &[], Expression)], &[("bot + ⊥", "[bot! + bot!]")]);
}

#[test]
fn added_keywords_stay_names_where_that_is_unambiguous() {
    assert_readings(
        Imp,
        &imp_forms(),
        &[(
            "repeat := min; repeat until := to until until > repeat",
            "[[repeat := min] ; [repeat [until := to] until [until > repeat]]]",
        )],
    );
    assert_readings(
        Fun,
        &fun_forms(),
        &[(
            "let try = raise in let with = 1 in try + with",
            "[let try = raise in [let with = 1 in [try + with]]]",
        )],
    );
}

#[test]
fn mistakes_in_added_forms_are_explained() {
    let diagnostic = |text| reading_with(text, Imp, &imp_forms()).unwrap_err();
    assert_eq!(diagnostic("repeat a; b").message, "This `repeat` has no `until`.");
    assert!(diagnostic("repeat a; b").unfinished);
    assert!(!diagnostic("(repeat a); b").unfinished);
    assert!(diagnostic("for i := 1 do a").hint.contains("`for ... := ... to ... do ...`"));
    assert!(diagnostic("for i := 1 to 2 do\n  a;\n  b").message.contains("indentation"));
    assert!(diagnostic("a until b").message.contains("belongs to no"));
    assert!(diagnostic("do a while b\ndo c while d").message.contains("two ways"));
    let bound = reading_with("let bot = 1 in bot", Fun, &fun_forms()).unwrap_err();
    assert!(bound.message.contains("keyword"));
    let unmarked = [form("_ _ _", &[Expression; 3], Expression)];
    assert!(reading_with("1", Fun, &unmarked).unwrap_err().message.contains("`… … …`"));
}
