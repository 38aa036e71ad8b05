//! Triples and preconditions: the courses' examples, the classic programs, and the traps.

use super::{answer, assert_all, page};
use crate::session::tests::{STYLES, assert_says, column, run};

/// Each with a piece of it, and a slip that makes the triple false.
pub const CLASSICS: [(&str, &str, &str); 6] = [
    (
        "{ n >= 0 } x := n; z := 1;
         while x > 0 invariant x >= 0 and z * x! = n! variant x do (z := z * x; x := x - 1) { z = n! }",
        "z := z * x; x := x - 1",
        "x := x - 1; z := z * x",
    ),
    (
        "{ a >= 0 and b > 0 } q := 0; r := a;
         while r >= b invariant a = b * q + r and r >= 0 and q >= 0 and b > 0 variant r do (r := r - b; q := q + 1)
         { q = a / b and r = a mod b }",
        "while r >= b",
        "while r > b",
    ),
    (
        "{ n >= 0 } s := 0; i := 0;
         while i < n inv { s = i * (i + 1) / 2 and 0 <= i <= n } variant n - i do (i := i + 1; s := s + i)
         { s = n * (n + 1) / 2 }",
        "i := i + 1; s := s + i",
        "s := s + i; i := i + 1",
    ),
    (
        "{ n >= 0 } r := 0;
         while (r + 1) * (r + 1) <= n invariant r * r <= n and r >= 0 variant n - r * r do r := r + 1
         { r² ≤ n ∧ n < (r + 1)^2 }",
        "(r + 1) <= n",
        "(r + 1) < n",
    ),
    (
        "{ n >= 0 } r := 1; b := x; e := n;
         while e > 0 invariant e >= 0 and r * b ^ e = x ^ n variant e do
           if e mod 2 = 0 then (b := b * b; e := e / 2) else (r := r * b; e := e - 1)
         { r = x ^ n }",
        "b := b * b",
        "b := b * x",
    ),
    (
        "{ a >= 0 and b >= 0 } p := 0; i := 0;
         while i < a invariant p = i * b and i <= a and b >= 0 variant a - i do (
           j := 0;
           while j < b invariant p = i * b + j and j <= b and i < a and b >= 0 variant b - j do (p := p + 1; j := j + 1);
           i := i + 1)
         { p = a * b }",
        "j := 0",
        "j := i",
    ),
];

#[test]
fn the_classics_are_proved_and_a_slip_in_each_is_refuted() {
    for (index, (triple, piece, slip)) in CLASSICS.into_iter().enumerate() {
        let header = format!("imp hoare --limit solver=60 --style {}", STYLES[index % 3]);
        assert_says(&answer(&format!("%%{header}\n{triple}")), "holds", "total correctness");
        assert_all(&header.replace("60", "1"), "fails", &[&triple.replace(piece, slip)]);
    }
}

#[test]
fn the_courses_triples() {
    let factorial =
        "y := 1; while ¬(x = 0) invariant x ≥ 0 ∧ y × x! = m! do (y := y ⊗ x; x := x ⊖ 1) {y = m!}";
    assert_all(
        "imp hoare",
        "holds",
        &[
            "{x ≥ 1} y := x + 2 {x ≥ 1 ∧ y ≥ 3}",
            "{x ≥ 1} ⇒ {x ≥ 1 ∧ x+2+x+2 ≥ 6}\ny := x + 2 ;\n{x ≥ 1 ∧ y + y ≥ 6}\nz := y + y\n{x ≥ 1 ∧ z ≥ 6}",
            "{x < 0} while x ≠ 3 do x := x − 1 {true}",
            "{x < 0} while x ≠ 3 do x := x − 1 {false}",
            "{m > 0} x := m; x := 1 {x = 1}",
            "{True} while True do skip {False}",
            "{∃ i, x = 3 * i} x := x + 3 {∃ j, x = 3 * j}",
            &format!("{{m > 0 ∧ x = m}} {factorial}"),
        ],
    );
    assert_all("imp hoare", "fails", &[&format!("{{m > 0}} {factorial}")]);
}

#[test]
fn annotations_are_read_wherever_people_put_them() {
    assert_all(
        "imp hoare",
        "holds",
        &[
            "{{ True }}\nwhile X <> 0 do\n  {{ True /\\ X <> 0 }} ->>\n  {{ True }}\n  X := X - 1\n  {{ True }}\nend\n\
             {{ True /\\ ~(X <> 0) }} ->>\n{{ X = 0 }}",
            "{ x >= 0 } while (x > 0) inv x >= 0 { x = x - 1; } { x == 0 }",
            "{ true } if x > 0 then { y = 1 } else { y = 2 } { y > 0 }",
            "{ true } if (x > 0) { y = 1 } else { y = 2 } { y > 0 }",
            "{ true } { x := 1; y := x } { y = 1 }",
            "{ n >= 0 } i := 0; { i <= n } while i < n do i := i + 1 done { i = n }",
            "{ n >= 0 } i := 0; { inv: i <= n } while i < n do i := i + 1 { i = n }",
            "{ n >= 0 } i := 0; while i < n { i <= n } do i := i + 1 { i = n }",
            "{ n >= 0 } i := 0; while i < n do { inv i <= n } { variant n - i } i := i + 1 od { i = n }",
            "{ n >= 0 } i := 0\nwhile i < n\n  INVARIANT i <= n\n  invariant i >= 0\n  variant n - i\ndo\n  i += 1\n  { 0 < i <= n }\n{ i = n }",
            "{ inv >= 0 } while inv > 0 inv inv >= 0 variant inv do inv := inv - 1 { inv = 0 and min(max, min) <= max }",
            "{ x ⩾ 0b11 (* three *) && !(y != 1) } 𝑥 ← x ⊕ y // sum\n{ (x % 1 == 0 || ff) -> forall i, j: i<-1 ⇒ x > i }",
        ],
    );
    let defined = "%%imp define double\nx := 2 * x\n%%imp define big\nx > 9\n%%imp hoare\n{ x > 2 } double; double { big }";
    assert_says(&answer(defined), "holds", "Proved");
}

#[test]
fn nothing_false_is_proved() {
    assert_all(
        "imp hoare",
        "fails",
        &[
            "{ x = -7 } y := x / 2 { y = -4 }",
            "{ x = -7 } y := x mod 2 { y = 1 }",
            "{ true } x := i { forall i. i <> x }",
            "{ true } skip { -2 ^ 2 = 4 }",
            "{ n >= 0 } skip { n! < 1000 }",
            "{ x = 1 } x := x + 1 or x := x + 2 { x = 2 }",
            "{ x = 1 } local x := 2 in y := x { x = 2 }",
            "{ true } if x * 3 = 2754819 then y := 1 else y := 0 { y = 0 }",
            "{ n >= 0 } s := 0; i := 0; while i < n invariant s = i do (i := i + 1; if i <> 77 then s := s + 1) { s = n }",
        ],
    );
    for (triple, reason) in [
        ("{ true } y := x / z { true }", "stuck on a zero divisor"),
        ("{ true } while x mod y > 9 and false do skip { true }", "divisor may be zero"),
        ("{ true } skip { x / 0 = x / 0 }", "divisor may be zero"),
        ("{ y = x / 0 } skip { y = 0 }", "no value"),
        ("{ true } skip { x! >= 1 }", "(−1)!, which has no value"),
        ("{ x = 0 } skip { x! = x * (x - 1)! }", "no value"),
        ("{ x = -1 } skip { 2 ^ x = 0 }", "no value"),
        ("{ x > 0 } while x > 0 invariant x >= 0 variant x do skip { x = 0 }", "never ends"),
        ("{ true } while x <> 0 invariant true variant x do x := x - 1 { x = 0 }", "may be negative"),
        ("{ true } while x > 0 variant x do (x := x - 1; while true do skip) { true }", "has none"),
        ("{ x >= 0 } while x > 0 invariant x > 0 do x := x - 1 { x = 0 }", "when the loop is reached"),
        ("{ x = 9 } while x > 0 invariant x = 9 do x := x - 1 { true }", "not kept"),
        ("{ true } x := 1; { x = 2 } x := 3 { x = 3 }", "between two commands"),
        ("{ n > 0 } i := 0; while i < n do i := i + 1; j := n - i { j = 0 }", "no invariant written"),
    ] {
        assert_says(&answer(&format!("%%imp hoare\n{triple}")), "unknown", reason);
    }
}

#[test]
fn the_solver_never_sees_a_typed_name() {
    let triple = "{ div = 1 and assert = 2 and Int = 3 and v0 = 4 and é' = 1 } fact := div + assert; q0 := v0 { fact = Int and exists v1. q0 = v1 + é' }";
    assert_all("imp hoare", "holds", &[triple, "{ n = 5 } skip { n! = 120 and 2 ^ n = 32 and 0 ^ 0 = 1 }"]);
}

#[test]
fn no_consequence_is_trivial() {
    let rules = |triple: &str| column(&run(&format!("%%imp hoare\n{triple}")), "nodes", "rule").join(" ");
    assert_eq!(rules("{ x + 1 > 0 } x := x + 1; skip { x > 0 }"), "comp ass skip");
    assert_eq!(rules("{ true } while true do skip { false }"), "cons while cons skip");
}

#[test]
fn preconditions_are_simplified() {
    for (text, result) in [
        ("y := x + 2 { y >= 3 }", "x >= 1"),
        ("x := x + y; y := x - y; x := x - y { x = b and y = a }", "y = b and x = a"),
        ("if x < 0 then y := -x else y := x { y > 0 }", "x <> 0"),
        ("x := i { forall i. i * i >= 0 or x > 0 }", "true"),
        ("y := 10 / x { true }", "x <> 0"),
        ("while x > 0 do x := x - 1 { x = 0 }", "x >= 0"),
        ("{ x >= 0 } while x > 0 do x := x - 1 { x <= 0 }", "x >= 0"),
        ("i := 0; while i < n invariant i <= n do i := i + 1 { i = n }", "0 <= n"),
    ] {
        assert_eq!(answer(&format!("%%imp wp\n{text}"))["result"], result, "{text}");
    }
    let approximate = answer("%%imp wp\nwhile x <> 3 do (x := x - 1; y := y + 2) { y = 10 }");
    assert_says(&approximate, "value", "may be too weak");
    assert!(approximate.get("result").is_none());
    assert_says(
        &answer("%%imp wp\nwhile i < n invariant true do i := i + 1 { i = n }"),
        "unknown",
        "too weak",
    );
}

#[test]
fn an_expected_precondition_may_be_written_in_any_way() {
    let is_met = |expected: &str| {
        answer(&format!("%%imp wp --expect '{expected}'\ny := x + 2 {{ y >= 3 }}"))["ok"] == true
    };
    assert!(is_met("not (x <= 0)") && is_met("value") && !is_met("x > 1") && !is_met("x >"));
}

#[test]
fn figures() {
    let cells = [
        &format!("%%imp hoare\n{}", CLASSICS[0].0),
        "%%imp hoare\n{ x > 40 } x := x - 1 { x > 40 }",
        "%%imp wp\nwhile x <> 3 do (x := x - 1; y := y + 2) { y = 10 }",
    ];
    insta::assert_snapshot!(cells.map(page).join("\n"));
}
