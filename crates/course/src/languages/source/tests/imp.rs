//! IMP: precedence, blocks, closers and layout.

use super::{assert_readings, assert_same};
use crate::languages::source::item::Dialect::Imp;
use crate::languages::source::parse;

#[test]
fn sequence_binds_loosest_and_then_choice() {
    assert_readings(
        Imp,
        &[
            ("a; b; c", "[a ; [b ; c]]"),
            ("(a; b); c", "[[a ; b] ; c]"),
            ("a or b or c; d", "[[a or [b or c]] ; d]"),
            ("x := 1 or x := 2", "[[x := 1] or [x := 2]]"),
            ("while b do c or d; e", "[[[while b do c] or d] ; e]"),
            ("if b then c; d else e; f", "[[if b then [c ; d] else e] ; f]"),
            ("if a then if b then c else d", "[if a then [if b then c else d] else skip!]"),
            ("local x := 1 in c; d", "[[local x := 1 in c] ; d]"),
            ("x := 2 + true", "[x := [2 + true!]]"),
        ],
    );
}

#[test]
fn a_cell_may_be_an_expression() {
    assert_readings(
        Imp,
        &[
            ("(3 + 1) * (x + 5)", "[[3 + 1] * [x + 5]]"),
            ("not x < 1 and tt or y >= 2 or z<-1", "[[[not [x < 1]] and true!] or [[y >= 2] or [z < -1]]]"),
            ("x = 3", "[x := 3]"),
            ("x == 3", "[x = 3]"),
            ("x = 3 and y = 4", "[[x = 3] and [y = 4]]"),
            ("(x = 3) or y < 4", "[[x = 3] or [y < 4]]"),
        ],
    );
}

#[test]
fn loops_have_many_spellings() {
    assert_same(
        Imp,
        "while k > 0 do (p := p * 2; k := k - 1); r := p",
        &[
            "while k > 0 do p := p * 2; k := k - 1 done; r := p",
            "WHILE k > 0 DO p ::= p * 2;; k <- k - 1; OD; r ← p;",
            "while k > 0 do p := p * 2; k := k - 1 endwhile; r := p",
            "while (k > 0) { p *= 2; k -= 1; } r = p;",
            "while k > 0 do begin p := p * 2; k := k - 1 end; r := p",
            "while k > 0 do\n  p := p *\n    2\n  k := k\n    - 1\nend\nr := p",
            "while k > 0 do\n\tp := p * 2\r\n\tk := k - 1\rend while\nr := p",
            "while k > 0\ndo {\n  p := p * 2; k := k - 1\n} done\n\n# last\nr := p // the result",
            "while k > 0 do begin begin p := p * 2 end; k := k - 1 end end; r := p",
        ],
    );
}

#[test]
fn conditionals_have_many_spellings() {
    assert_same(
        Imp,
        "if b then (c; d) else (e; f); g",
        &[
            "if b then c; d else e; f fi; g",
            "if b then c; d; else e; f; endif; g",
            "if (b) { c; d } else { e; f } g",
            "if b then\n  c\n  d\nelse\n  e\n  f\nend\ng",
        ],
    );
    assert_same(
        Imp,
        "if b then skip else skip",
        &["if b then {}", "if b then else fi", "if b then () else begin end", "if (b) { ; }"],
    );
    assert_same(
        Imp,
        "if a then c else (if b then d else (e; f)); g",
        &[
            "if a then c else if b then d else e; f fi; g",
            "if a then\n  c\nelse if b then\n  d\nelse\n  e\n  f\nend\ng",
            "if (a) { c } else if (b) { d } else { e; f }\ng",
        ],
    );
}

#[test]
fn a_closer_goes_to_the_innermost_head_that_can_take_it() {
    assert_same(
        Imp,
        "while a do (if b then c else d; e)",
        &[
            "while a do if b then c else d; e done",
            "while a do if b then c else d end; e end",
            "while a do begin if b then c else d; e end",
            "begin while a do if b then c else d end; e end end",
            "while a do if (b) { c } else { d }; e end",
            "while a do\n  if b then (c) else (d)\n  e\nend",
        ],
    );
    assert_same(
        Imp,
        "while a do (while b do c; d)",
        &["while a do while b do c done; d done", "while a do\n  while b do c;\n  d\ndone"],
    );
    assert_same(Imp, "while a do while b do (c; d)", &["while a do while b do c; d done"]);
    assert_same(Imp, "if a then ((if b then c); d) else e", &["if a then if (b) { c } d else e"]);
}

#[test]
fn declarations_and_updates_are_assignments() {
    assert_same(Imp, "x := 0; y := 2; x := x * (y + 1)", &["int x, y = 2; x *= y + 1"]);
    assert_readings(
        Imp,
        &[(
            "int := 1; local := int; iffy := done_ + let",
            "[[int := 1] ; [[local := int] ; [iffy := [done_ + let]]]]",
        )],
    );
}

#[test]
fn a_doubtful_loop_body_is_noted() {
    let note = |text| parse(text, Imp, &[]).unwrap().if_endless;
    let doubtful = note("while k > 0 do p := 2; k := k - 1").unwrap();
    assert!(doubtful.contains("`while k > 0 do (p := 2; k := k - 1)`"), "{doubtful}");
    assert!(note("while k > 0 do\np := 2;\nk := k - 1").is_some());
    assert!(note("while k > 0 do if b then c else d; k := k - 1").is_some());
    assert_eq!(note("while k > 0 do\n  p := 2;\nk := k - 1"), None);
    assert_eq!(note("while k > 0 do (p := 2); k := k - 1"), None);
    assert_eq!(note("while k > 0 do p := 2 done; k := k - 1"), None);
}
