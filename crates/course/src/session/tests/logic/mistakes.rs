//! Malformed assertions and triples.

use super::page;

const MISTAKES: &[&str] = &[
    "imp hoare\nx := 1 { x = 1 }",
    "imp hoare\n{ true } x := 1",
    "imp hoare\n{ true } { false }",
    "imp hoare\n{ x > } x := 1 { true }",
    "imp hoare\n{ x + 1 } x := 1 { true }",
    "imp hoare\n{ x > 0  x := 1 { true }",
    "imp hoare\n{ (x > 0 } x := 1 { true }",
    "imp hoare\n{ } skip { true }",
    "imp hoare\n{ x > 0, y > 0 } skip { true }",
    "imp hoare\n{ forall i > 0 } x := 1 { true }",
    "imp hoare\n{ z*x!=n! } skip { true }",
    "imp hoare\n{ true } x := 1 { fact(x) = 1 }",
    "imp hoare\n{ true } x := 1 { x |-> 1 }",
    "imp hoare\n{ true } x := 1 { x > 0 } + 2 { true }",
    "imp hoare\n{ true } x := n! { true }",
    "imp hoare\n{ true } { inv x > 0 } x := 1 { true }",
    "imp hoare\n{ true } while x > 0 invariant x > 0 x := x - 1 { true }",
    "imp hoare\n{ true } while x > 0 variant x > 0 do skip { true }",
    "imp hoare\n{ true } while x > 0 variant x variant y do skip { true }",
    "imp hoare\n{ true } local x := 1 in (x := 2 or x := 3) { true }",
    "imp wp\n{ true } skip { true }",
    "imp hoare --check\n{ true } skip { true }\n  { x > } skip { true }",
    "heap hoare --check\n{ emp } skip { emp }",
    "heap satisfies x=1\nx |-> 2 * x",
    "heap satisfies x=1\nx |-> y",
    "heap satisfies x=1\n0 <= 2 * x <= 5",
    "heap satisfies x=1\nx + 1",
    "imp divergence --invariant 'x <'\nwhile true do skip",
    "imp divergence\nx + 1",
    "imp denotational\nx := 1 or x := 2",
    "imp equivalent\nx := 1",
    "imp equivalent\n(x := 1) ~ c",
];

#[test]
fn mistakes_are_placed_and_explained() {
    let pages: Vec<_> = MISTAKES.iter().map(|cell| page(&format!("%%{cell}"))).collect();
    assert!(pages.iter().all(|page| page.contains("error at line")), "{pages:#?}");
    insta::assert_snapshot!(pages.join("\n"));
}
