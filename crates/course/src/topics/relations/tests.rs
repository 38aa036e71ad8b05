//! A derivation that the search finds reads back.

use crate::testing::{run, text};

const DEDUCTION: &str = "%%rules nd
syntax p ::= name
syntax A, B, C ::= p | A and A | A or A | A -> A
syntax G ::= Nil | Cons(A, G)

--- here
mem(A, Cons(A, G))

mem(A, G)
--- there
mem(A, Cons(B, G))

mem(A, G)
--- ax
G |- A

G |- A    G |- B
--- andI
G |- A and B

G |- A and B
--- andE1
G |- A

G |- A and B
--- andE2
G |- B

Cons(A, G) |- B
--- impI
G |- A -> B

G |- A -> B    G |- A
--- impE
G |- B

G |- A
--- orI1
G |- A or B

G |- B
--- orI2
G |- A or B

G |- A or B    Cons(A, G) |- C    Cons(B, G) |- C
--- orE
G |- C
";

#[test]
fn a_proof_in_natural_deduction_is_accepted_as_an_answer() {
    let theorems = [
        "p and q -> q and p",
        "p or q -> q or p",
        "p -> (p -> q) -> q",
        "(p -> q) -> (q -> r) -> p -> r",
        "(p and q -> r) -> p -> q -> r",
        "(p -> q -> r) -> p and q -> r",
        "(p -> q -> r) -> (p -> q) -> p -> r",
        "(p -> r) -> (q -> r) -> p or q -> r",
        "p and (q or r) -> p and q or p and r",
        "(p or q) or r -> p or (q or r)",
        "((p or (p -> f)) -> f) -> f",
    ];
    for theorem in theorems {
        let found = run(&format!("{DEDUCTION}%%derive nd --source\nNil |- {theorem}"));
        let proof = text(&found, "source");
        assert_eq!(run(&format!("{DEDUCTION}%%derive nd --check\n{proof}"))["outcome"], "holds", "{proof}");
    }
}
