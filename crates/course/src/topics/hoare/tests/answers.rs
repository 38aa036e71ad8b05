//! A Hoare proof that is printed is accepted as an answer.

use crate::session::Session;
use crate::testing::logic::generate::{Dice, Menu};
use crate::testing::{answer, page, text};

/// The classic programs, with their triples.
const CLASSICS: [&str; 6] = [
    "{ n >= 0 } x := n; z := 1;
     while x > 0 invariant x >= 0 and z * x! = n! variant x do (z := z * x; x := x - 1) { z = n! }",
    "{ a >= 0 and b > 0 } q := 0; r := a;
     while r >= b invariant a = b * q + r and r >= 0 and q >= 0 and b > 0 variant r do (r := r - b; q := q + 1)
     { q = a / b and r = a mod b }",
    "{ n >= 0 } s := 0; i := 0;
     while i < n inv { s = i * (i + 1) / 2 and 0 <= i <= n } variant n - i do (i := i + 1; s := s + i)
     { s = n * (n + 1) / 2 }",
    "{ n >= 0 } r := 0;
     while (r + 1) * (r + 1) <= n invariant r * r <= n and r >= 0 variant n - r * r do r := r + 1
     { r² ≤ n ∧ n < (r + 1)^2 }",
    "{ n >= 0 } r := 1; b := x; e := n;
     while e > 0 invariant e >= 0 and r * b ^ e = x ^ n variant e do
       if e mod 2 = 0 then (b := b * b; e := e / 2) else (r := r * b; e := e - 1)
     { r = x ^ n }",
    "{ a >= 0 and b >= 0 } p := 0; i := 0;
     while i < a invariant p = i * b and i <= a and b >= 0 variant a - i do (
       j := 0;
       while j < b invariant p = i * b + j and j <= b and i < a and b >= 0 variant b - j do (p := p + 1; j := j + 1);
       i := i + 1)
     { p = a * b }",
];

#[test]
fn the_source_of_a_proof_is_accepted_just_when_it_is_complete() {
    let (mut session, mut dice) = (Session::for_data(), Dice::new());
    let random: Vec<_> = (0..30)
        .map(|round| {
            let command = dice.command(
                2,
                Menu { loops: round % 3 == 0, invariants: true, choice: round % 2 == 0, local: true },
            );
            let pre = dice.assertion(1, false);
            format!("{{ {pre} }} {command} {{ {pre} or {} }}", dice.assertion(1, false))
        })
        .collect();
    for triple in random.iter().map(String::as_str).chain([CLASSICS[0], CLASSICS[5]]) {
        let proof = session.json(&format!("%%imp hoare --source --steps 500 --limit solver=60\n{triple}"));
        let checked =
            session.json(&format!("%%imp hoare --check --limit solver=60\n{}", text(&proof, "source")));
        assert_eq!(
            checked["outcome"],
            if proof["outcome"] == "holds" { "holds" } else { "fails" },
            "{triple}\n{checked}"
        );
        dice.meet(text(&checked, "outcome"));
    }
    dice.assert_met(&[("holds", 10), ("fails", 6)]);
}

#[test]
fn a_proof_tree_copied_from_its_figure_is_accepted() {
    let mut accepted = 0;
    for triple in CLASSICS {
        let shown = page(&format!("%%imp hoare\n{triple}"));
        let Some((_, figure)) = shown.split_once("Proof tree\n") else { continue };
        let checked = answer(&format!("%%imp hoare --check\n{figure}"));
        assert_eq!(checked["outcome"], "holds", "{figure}\n{checked}");
        accepted += 1;
    }
    assert!(accepted >= 4);
}
