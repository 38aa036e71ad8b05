//! The commands of the heap.

use super::{assert_readings, assert_same};
use crate::languages::source::item::Dialect;
use crate::languages::source::{parse, recognise, uses_heap};

#[test]
fn the_four_commands_are_read() {
    assert_readings(
        Dialect::Imp,
        &[
            ("x := [p + 1]", "[x := [ [p + 1] ]]"),
            ("[p] := x + 1", "[[ p ] := [x + 1]]"),
            ("p := alloc(2 * n)", "[p := alloc ( [2 * n] )]"),
            ("free(p)", "[free ( p )]"),
            ("free := alloc; alloc := free", "[[free := alloc] ; [alloc := free]]"),
        ],
    );
    assert_same(
        Dialect::Imp,
        "p := alloc(1); x := p; [p] := 1; x := [p]; free(p)",
        &["p <- ALLOC (1)\nx = p\n[p] ← 1\nx = [ p ]\nFree (p);"],
    );
}

#[test]
fn a_text_that_uses_a_heap_is_recognised() {
    for text in ["free(1)", "[1] := 2", "x := [1]", "p := alloc(1)", "p := alloc(1); x := [p] + 1"] {
        assert!(recognise(text) == Dialect::Imp && uses_heap(text), "{text}");
    }
    assert!(!uses_heap("free := 1; alloc := free") && !uses_heap("x := t[1]"));
}

#[test]
fn a_cell_is_no_expression() {
    for (text, column, words) in [
        ("x := [p] + 1", 9, "cell of the heap"),
        ("[q] := [p]", 7, "cell of the heap"),
        ("if [p] = 0 then skip", 3, "cell of the heap"),
        ("x := [p", 5, "cell of the heap"),
        ("[p] := alloc(1)", 12, "`alloc` cannot"),
        ("p := alloc(1) + 1", 14, "`alloc` cannot"),
    ] {
        let diagnostic = parse(text, Dialect::Imp, &[]).unwrap_err();
        assert!(
            diagnostic.span.start == column && diagnostic.message.contains(words),
            "{text}: {diagnostic:?}"
        );
    }
}
