//! `%%derive`, and what `%rules` says of an inductive definition.

use serde_json::json;

use super::{ORDER, assert_each};
use crate::cell::Detail;
use crate::session::Session;
use crate::session::tests::{column, entries, run, text};
use report::render;

const INTEGERS: &str = "%%rules ints
syntax i, j, k ::= int
syntax l ::= Nil | Cons(i, l)

--- f0
fact(0, 1)

fact(j, k)
--- fs   if i > 0, j = i - 1
fact(i, i * k)

--- above   if i > j
i >> j

--- half   if i = 2 * j
pair(i)

--- square   if i = j * j
square(i)

--- M1
mem(i, Cons(i, l))

mem(i, l)
--- M2
mem(i, Cons(j, l))
";

/// A transitive relation with these edges.
fn paths(edges: impl IntoIterator<Item = (usize, usize)>) -> String {
    let edges = edges.into_iter().map(|(from, to)| format!("--- e{from}-{to}\npath({from}, {to})\n\n"));
    format!(
        "%%rules g\nsyntax p, q, r ::= int\n\npath(p, q)    path(q, r)\n--- trans\npath(p, r)\n\n{}",
        edges.collect::<String>()
    )
}

#[test]
fn transitivity_neither_hides_a_proof_nor_keeps_a_false_goal_open() {
    let chain = paths((0..25).map(|from| (from, from + 1)));
    assert_eq!(run(&format!("{chain}%%derive g\npath(0, 25)"))["count"], 49);
    assert_each(&chain, &[("%%derive g\npath(25, 0)", "fails", "no derivation")]);
    // The ways to bracket five edges.
    assert_eq!(entries(&run(&format!("{chain}%%derive g --all\npath(0, 5)")), "results").len(), 14);
    assert_each(
        &paths([(0, 1), (1, 0)]),
        &[
            ("%%derive g --all\npath(0, ?x)", "holds", "no end of other derivations"),
            ("%%derive g\npath(0, 2)", "fails", ""),
        ],
    );
}

#[test]
fn side_conditions_run_in_any_direction() {
    for (goal, state) in [
        ("fact(20, ?r)", json!({"r": "2432902008176640000"})),
        ("fact(?n, 120)", json!({"n": "5"})),
        ("?a >> 3", json!({"a": "4"})),
    ] {
        assert_eq!(run(&format!("{INTEGERS}%%derive ints\n{goal}"))["state"], state);
    }
    assert_each(
        INTEGERS,
        &[
            ("%%derive ints\npair(8)", "holds", ""),
            ("%%derive ints\npair(7)", "fails", "side condition"),
            ("%%derive ints\nsquare(49)", "holds", ""),
            ("%%derive ints --steps 3000\nsquare(50)", "limit", "has not ruled one out"),
            ("%%derive ints\nfact(3, 7)", "fails", ""),
            ("%%derive ints --check\nsquare(49) by square", "holds", ""),
            ("%%derive ints --check\nsquare(50) by square", "unknown", "ruled out"),
            ("%%derive ints --check\npair(7)", "fails", "7 = 2 × j, which cannot hold"),
        ],
    );
}

#[test]
fn every_derivation_is_listed() {
    let twice = run(&format!("{INTEGERS}%%derive ints --all\nmem(0, Cons(0, Cons(1, Cons(0, Nil))))"));
    assert_eq!(entries(&twice, "results").len(), 2);
    let endless = run(&format!("{ORDER}%%derive order --all --steps 2000\nle(Z, ?k)"));
    assert_eq!(
        (text(&endless, "outcome"), &endless["truncated"], &endless["results"][2]["state"]["k"]),
        ("holds", &json!(true), &json!("S(S(Z))"))
    );
}

#[test]
fn unknowns_are_solved_with_the_occurs_check_and_with_sorts() {
    assert_eq!(
        run(&format!("{ORDER}%%derive order\nle(?a, S(?b))"))["state"],
        json!({"a": "S(?b)", "b": "?b"})
    );
    assert_each(
        ORDER,
        &[
            ("%%derive order --steps 3000\nle(S(?n), ?n)", "limit", ""),
            ("%%derive order --expect k=S(Z)\nle(1, ?k)", "holds", "As expected"),
            ("%%derive order\nle(S(Z), Z)", "fails", "The rule L2 needs Z to be S(k)"),
            ("%%derive order\nle(Z, T)", "error", "`T` is no word"),
            ("%%derive order\nle(Z)", "error", "le(n, n)"),
            ("%%derive order\nel(Z, Z)", "error", "le(n, n)"),
            ("%%derive order", "error", "no goal"),
            ("%%derive ordre\nle(Z, Z)", "error", "Did you mean `order`?"),
            ("%%order\nZ", "error", "%%derive order"),
            ("%%derive order --steps 3\nle(0, 9)", "limit", "--steps"),
        ],
    );
    let other =
        "%%rules other\nsyntax i ::= int\nsyntax l ::= Nil | Cons(i, l)\n\n--- some   if l <> Nil\nfull(l)\n";
    assert_each(other, &[("%%derive other\nfull(Cons(?i, ?l))", "holds", "")]);
    let empty = "%%rules none\nsyntax n ::= S(n)\n\n--- refl\nsame(n, n)\n";
    assert_each(empty, &[("%%derive none\nsame(?a, ?b)", "fails", "")]);
    assert_eq!(run(&format!("{ORDER}%%derive order --brief\nle(0, 10000)"))["count"], 10_001);
}

#[test]
fn a_built_in_system_answers_queries() {
    assert_eq!(
        run("%%derive imp big-step\n<x := 2; y := x * x, []> -> ?s")["state"]["s"],
        "[x |-> 2, y |-> 4]"
    );
    assert_eq!(
        column(&run("%%derive lea contextual\n1 + (2 + 3) |-> ?a"), "nodes", "rule"),
        ["context", "A"]
    );
    assert_eq!(run("%%derive ea big-step\n?a + 1 ==> 3")["state"]["a"], "2");
}

#[test]
fn a_cyclic_derivation_is_accepted_only_when_asked() {
    let rules = "%%rules run\nsyntax p, q ::= A | B | C | D\n\n--- ab\nstep(A, B)\n\n--- bc\nstep(B, C)\n\n--- cb\nstep(C, B)\n\nstep(p, q)    endless(q)\n--- on\nendless(p)\n";
    assert_each(
        rules,
        &[
            ("%%derive run\nendless(A)", "fails", ""),
            ("%%derive run --coinductive\nendless(A)", "holds", "cyclic"),
            ("%%derive run --coinductive\nendless(D)", "fails", ""),
        ],
    );
    let greatest = run(&format!("{rules}%%derive run --coinductive --iterate 4\nendless(?p)"));
    assert_eq!(column(&greatest, "results", "result"), ["endless(A)", "endless(B)", "endless(C)"]);
}

#[test]
fn an_iterate_holds_what_has_a_derivation_that_high() {
    let second = run(&format!("{ORDER}%%derive order --iterate 2\nle(Z, ?k)"));
    assert_eq!(column(&second, "results", "result"), ["le(Z, Z)", "le(Z, S(Z))"]);
    assert_eq!(
        column(&run(&format!("{ORDER}%%derive order --iterate 3\nn")), "results", "result"),
        ["Z", "S(Z)", "S(S(Z))"]
    );
    // The premise is larger than any term of the table.
    let far = "%%rules far\nsyntax i ::= int\n\n--- base\nok(100)\n\nok(100)\n--- back\nok(0)\n";
    assert_eq!(column(&run(&format!("{far}%%derive far --iterate 2")), "results", "result"), ["ok(0)"]);
    assert_eq!(run(&format!("{far}%%derive far --iterate 1"))["count"], 0);
}

#[test]
fn principles_iterates_and_proofs_read_well() {
    let mutual = "%%rules parity --extends order\n--- E0\neven(Z)\n\nodd(n)\n--- E1\neven(S(n))\n\neven(n)    le(Z, n)\n--- O1   if n <> S(Z)\nodd(S(n))\n";
    let cells = "%rules parity --induction\n%%derive parity --iterate 3\neven(?n)\n%%derive parity --rocq\nodd(1)\n%%derive parity\nodd(2)";
    let reports = Session::new(Detail::Figures).reports(&format!("{ORDER}{mutual}{cells}"));
    insta::assert_snapshot!(reports[1..].iter().map(render::text::render).collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_goal_that_doubles_stops_at_the_size_limit_and_hides_no_other() {
    let rules = "%%rules t\nsyntax t ::= L | N(t, t)\nsyntax n ::= Z | S(n)\n\ngrow(N(t, t))\n--- G\ngrow(t)\n\n\
        --- Z\nnat(Z)\n\nnat(n)\n--- S\nnat(S(n))\n\ngrow(L)\n--- A\np(n)\n\nnat(n)\n--- B\np(n)\n";
    for option in ["", "--coinductive"] {
        let grown = run(&format!("{rules}%%derive t {option}\ngrow(L)"));
        assert_eq!(grown["outcome"], "limit");
        assert!(grown["message"].as_str().unwrap().contains("size limit"), "{grown}");
    }
    assert_eq!(run(&format!("{rules}%%derive t\np(60)"))["outcome"], "holds");
}

#[test]
fn a_function_is_computed_by_its_equations() {
    let rules = "%%rules lists\nsyntax i ::= int\nsyntax l ::= Nil | Cons(i, l)
function sum(l) = i\nfunction tail(l) = l
sum(Nil) = 0\nsum(Cons(i, l)) = i + sum(l)\ntail(Cons(i, l)) = l\n%%derive lists";
    let ask = |goal: &str| run(&format!("{rules}\n{goal}"));
    assert_eq!(ask("sum(Cons(4, Cons(7, Nil))) = ?n")["state"]["n"], "11");
    assert_eq!(ask("tail(Cons(4, Cons(7, Nil))) = Cons(?i, Nil)")["state"]["i"], "7");
    assert_eq!(ask("sum(tail(Cons(4, Cons(7, Nil))))")["result"], "7");
    assert_eq!(run("%%derive imp\nB[[x = 1]][x |-> 1] = ?t")["state"]["t"], "true");
    assert_each(
        rules,
        &[
            ("\nsum(Nil) = 0", "holds", ""),
            ("\nsum(Nil) = 1", "fails", ""),
            ("\ntail(Nil) = ?l", "fails", "no value"),
            ("\ntail(Nil)", "stuck", "no value"),
            ("\nsum(tail(Nil))", "error", "operand"),
            ("\nsum(?l) = 3", "error", ""),
            (" --all\nsum(Nil) = ?n", "error", "equations"),
            (" --expect n=0\nsum(Nil) = ?n", "holds", ""),
        ],
    );
}
