//! Systems typed as their books print them.

use super::wording::shown;
use super::{assert_each, run};
use crate::session::tests::text;

const REDEX: &str = "%%rules arith contextual
syntax n ::= int
syntax e ::= n | e + e
contexts E ::= [] | E + e | n + E

--- (Add Numbers)   where n = n1 + n2
E[n1 + n2] --> E[n]
";

const LAMBDA: &str = "%%rules pure small-step
syntax x ::= name
syntax M, N ::= x | λx. M | M N

--- beta
(λx. M) N --> M[N/x]

M --> M'
--- left
M N --> M' N

N --> N'
--- right
M N --> M N'

M --> M'
--- xi
λx. M --> λx. M'
";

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

const STORE: &str = "%%rules cells
syntax k ::= int
syntax x, y ::= name
syntax l ::= location
syntax s ::= map from x to k
syntax mu ::= map from l to k

--- swap   if x ∈ dom(s), y in dom(s)
swap(x, y, s, s[x |-> s(y), y |-> s(x)])

--- new   if x ∉ dom(s)
declare(x, s, s[x |-> 0])

--- alloc   if l = fresh(mu)
alloc(k, mu, l, mu[l |-> k])
";

#[test]
fn what_fills_a_context_is_syntax() {
    assert_eq!(run(&format!("{REDEX}%%arith contextual\n(1 + 2) + (3 + 4)"))["result"], "10");
    let steps = [("3 + 4  by Add Numbers\n--> 7", "holds", ""), ("7", "fails", "")];
    assert_each(&format!("{REDEX}%%arith contextual --check\n(1 + 2) + 4\n--> "), &steps);
}

#[test]
fn a_sum_that_is_given_back_is_pointed_out() {
    let idle = REDEX.replace("   where n = n1 + n2", "").replace("E[n]", "E[n1 + n2]");
    assert!(shown(&idle).contains("back as syntax"));
    assert!(!shown(REDEX).contains("back as syntax"));
}

#[test]
fn normal_forms_are_the_results_of_a_pure_calculus() {
    for (term, normal) in [("(λx. λy. x y) y", "λy'. y y'"), ("λf. (λx. x) f f", "λf. f f"), ("x y", "x y")]
    {
        let answer = run(&format!("{LAMBDA}%%pure small-step\n{term}"));
        assert_eq!([&answer["outcome"], &answer["result"]], ["value", normal], "{answer}");
    }
    let applied = LAMBDA.replace("syntax M, N ::= x", "syntax n ::= int\nsyntax M, N ::= n | x");
    assert_each(
        &format!("{applied}%%pure small-step\n"),
        &[("(λx. x) (λy. y)", "value", ""), ("1 2", "stuck", "")],
    );
}

#[test]
fn natural_deduction_finds_its_cuts() {
    let goal = format!("{DEDUCTION}%%derive nd\nNil |- ");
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
    assert_each(&goal, &theorems.map(|theorem| (theorem, "holds", "")));
    for theorem in theorems {
        let found = run(&format!("{DEDUCTION}%%derive nd --source\nNil |- {theorem}"));
        let proof = text(&found, "source");
        assert_eq!(run(&format!("{DEDUCTION}%%derive nd --check\n{proof}"))["outcome"], "holds", "{proof}");
    }
}

#[test]
fn classical_proofs_cut_on_what_the_rules_assume() {
    let rules =
        DEDUCTION.replace("::= p |", "::= p | bot |") + "\nCons(A -> bot, G) |- bot\n--- raa\nG |- A\n";
    let theorems = ["p or (p -> bot)", "((q -> bot) -> p -> bot) -> p -> q", "(p -> q) -> (p -> bot) or q"];
    assert_each(&format!("{rules}%%derive nd\nNil |- "), &theorems.map(|theorem| (theorem, "holds", "")));
}

#[test]
fn a_hilbert_proof_cuts_on_terms_that_are_no_part_of_the_goal() {
    let rules = "%%rules hilbert
syntax p ::= name
syntax A, B, C ::= p | A -> A

--- K
thm(A -> B -> A)

--- S
thm((A -> B -> C) -> (A -> B) -> A -> C)

thm(A -> B)    thm(A)
--- mp
thm(B)
%%derive hilbert
";
    assert_each(rules, &[("thm(p -> p)", "holds", ""), ("thm((p -> q) -> (q -> r) -> p -> r)", "holds", "")]);
}

#[test]
fn a_search_among_the_parts_of_a_goal_refutes_nothing() {
    let answer = run(&format!("{DEDUCTION}%%derive nd --steps 20000\nNil |- ((p -> q) -> p) -> p"));
    assert_eq!(answer["outcome"], "limit", "{answer}");
}

#[test]
fn maps_have_domains_and_take_several_updates() {
    assert_each(
        &format!("{STORE}%%derive cells\n"),
        &[
            ("swap(a, b, [a |-> 1, b |-> 2], [a |-> 2, b |-> 1])", "holds", ""),
            ("swap(a, c, [a |-> 1, b |-> 2], ?s)", "fails", ""),
            ("declare(a, [b |-> 2], [a |-> 0, b |-> 2])", "holds", ""),
            ("declare(b, [b |-> 2], ?s)", "fails", ""),
            ("alloc(7, [@1 |-> 5], @2, [@1 |-> 5, @2 |-> 7])", "holds", ""),
        ],
    );
}

#[test]
fn operands_group_as_their_sorts_allow() {
    let rules = "%%rules forms
syntax k ::= int
syntax c ::= a | b
syntax w ::= eps | c w
syntax P ::= stop | c.P | P + P | P \\| P
syntax t ::= C k | Pair t t

--- w
word(w, w)

--- p
process(P, P)

--- t
term(t, t)
%%derive forms\n";
    for (relation, text) in [
        ("word", "a b a eps"),
        ("process", "a.b.stop + b.stop | a.stop"),
        ("term", "Pair (C 0) (Pair (C (-1)) (C 3))"),
    ] {
        let answer = run(&format!("{rules}{relation}({text}, ?x)"));
        assert_eq!(answer["state"]["x"], text, "{answer}");
    }
    assert_each(rules, &[("process(a.stop + stop | stop, ((a.stop) + stop) | stop)", "holds", "")]);
}

#[test]
fn choices_that_all_fail_late_end_in_a_limit() {
    let answer = run("%%rules amb --extends fun big-step
syntax e ::= amb(e, e)

e1 ==> v
--- first
amb(e1, e2) ==> v

e2 ==> v
--- second
amb(e1, e2) ==> v
%%fun --with amb --steps 100000
let rec f n = amb(0, 1 + f (n + 1)) in f 0 / 0");
    assert_eq!(answer["outcome"], "limit", "{answer}");
}

#[test]
fn goals_that_grow_by_two_routes_end_in_a_limit() {
    let answer = run("%%rules climb
syntax n ::= Z | S(n)

p(S(n))
--- one
p(n)

p(S(S(n)))
--- two
p(n)
%%derive climb
p(Z)");
    assert_eq!(answer["outcome"], "limit", "{answer}");
    assert!(answer["message"].as_str().is_some_and(|message| message.contains("limit on work")), "{answer}");
}
