//! `%%rules`: layers, new languages, and faulty rules.

use super::{CALC, ORDER, REPEAT, assert_each};
use crate::cell::Detail;
use crate::session::Session;
use crate::session::tests::{assert_presentable, assert_says, column, run};
use report::CellError;

const REPEAT_IN_SMALL_STEPS: &str = "%%rules repeat --extends imp small-step --style mimram
syntax c ::= repeat c until b

--- repeat
<repeat c until b | sigma> --> <c; if b then skip else repeat c until b | sigma>
";

#[test]
fn a_layer_is_kept_under_its_view_and_style() {
    let both = format!("{REPEAT}{REPEAT_IN_SMALL_STEPS}");
    let program = "\nrepeat x := x + 1 until x = 2";
    for header in ["imp", "imp small-step --style mimram"] {
        assert_eq!(run(&format!("{both}%%{header} --with repeat{program}"))["state"]["x"], "2");
    }
    assert_each(
        &both,
        &[
            ("%%imp graph --style mimram --with repeat\nrepeat skip until true", "value", ""),
            ("%%imp tree --with repeat\nrepeat skip until true", "value", ""),
            ("%%imp define r --with repeat\nrepeat skip until true\n%%imp --with repeat\nr; r", "value", ""),
            (
                "%%imp small-step --with repeat\nskip",
                "error",
                "`%%imp small-step --style mimram --with repeat`",
            ),
            ("%%imp\nrepeat skip until true", "error", ""),
            ("%%imp --with repaet\nskip", "error", "Did you mean `repeat`?"),
            ("%%imp --with repeat\nrepeat skip until false", "diverges", ""),
            ("%rules repeat small-step", "done", "mimram"),
            ("%who", "done", "`repeat`"),
            ("%reset\n%%imp --with repeat\nskip", "error", "no variant"),
        ],
    );
}

#[test]
fn a_layer_adds_replaces_and_removes() {
    let layer = |body: &str, cell: &str| run(&format!("%%rules mine --extends {body}\n%%{cell}"));
    let stuck = layer("imp big-step\nsyntax S ::= abort", "imp --with mine\nx := 1; abort");
    assert_says(&stuck, "stuck", "No rule applies to abort");
    assert_says(&layer("imp big-step\nremove skip", "imp --with mine\nskip"), "stuck", "skip");
    let doubled =
        layer("imp big-step\n--- ass\n<x := a, s> -> s[x |-> 2 * A[[a]]s]", "imp --with mine\nx := 4");
    assert_eq!(doubled["state"]["x"], "8");
    let function = layer(
        "imp big-step\nsyntax a ::= twice(a)\nA[[twice(a)]]s = 2 * A[[a]]s\nA[[n]]s = n + 1",
        "imp --with mine\nx := twice(3)",
    );
    assert_eq!(function["state"]["x"], "8");
    let infix = "imp big-step\nsyntax a ::= a ^ a\nA[[a1 ^ a2]]s = 1   if A[[a2]]s = 0\nA[[a1 ^ a2]]s = A[[a1]]s * A[[a1 ^ n]]s   if n = A[[a2]]s - 1";
    assert_eq!(layer(infix, "imp --with mine\nx := 1 + 2 ^ 10")["state"]["x"], "1025");
    let binding = "fun big-step\nsyntax e ::= with x as e do e\nbinder with x as e1 do e2   binds x in e2\n\ne1 ==> v1    e2[v1/x] ==> v\n--- with\nwith x as e1 do e2 ==> v";
    assert_eq!(layer(binding, "fun --with mine\nlet x = 1 in with x as x + 1 do x * 10")["result"], "20");
    let hiding = run("%%rules by-name --extends fun big-step\nremove val\n%%fun --with by-name\n1");
    assert_eq!(hiding["outcome"], "stuck");
}

#[test]
fn a_layer_brings_the_one_that_it_was_written_over() {
    let more = "%%rules twice --extends imp big-step --with repeat\nsyntax S ::= once S\n\n<repeat S until true, s> -> s'\n--- once\n<once S, s> -> s'\n";
    let answer = run(&format!("{REPEAT}{more}%%imp --with twice\nonce x := 7"));
    assert_eq!(column(&answer, "nodes", "rule"), ["once", "repeat-tt", "ass"]);
}

#[test]
fn a_new_language_has_the_usual_precedence_and_every_general_view() {
    let steps = "%%rules calc small-step\n--- sub   if n = n1 - n2\nn1 - n2 --> n\n\ne1 --> e1'\n--- left\ne1 - e2 --> e1' - e2\n";
    assert_each(
        &format!("{CALC}{steps}"),
        &[
            ("%%calc --expect 1\n10 - 3 - 2 * 3", "value", "As expected"),
            ("%%calc y=4 --expect 12\nlet x = y in (* so *) x * 3", "value", "As expected"),
            ("%%calc\nx", "stuck", "free variable"),
            ("%%calc small-step --expect 5\n10 - 3 - 2\n%step", "done", ""),
            ("%%calc compare\n10 - 3 - 2", "holds", "agree"),
            ("%%calc graph\n10 - 3 - 2", "value", "deterministic"),
            ("%%calc free --expect {y}\nlet x = y in x", "value", "As expected"),
            ("%%calc alpha\nlet x = 1 in x ~ let y = 1 in y", "holds", ""),
            ("%%calc subst\n(let y = 1 in x)[y/x]", "value", "renamed"),
            ("%%calc define six\n2 * 3\n%%calc --expect 0\nsix - six", "value", "As expected"),
            ("%%calc --check\n1 - 2 ==> -1\n  1 ==> 1\n  2 ==> 2 by num", "holds", ""),
            ("%default calc small-step\n3 - 1", "value", "2"),
            ("%%calc machine\n1", "error", "no rules for `machine`"),
            ("%%calc\n1 +", "error", "does not read"),
            ("%%calc --style mimram\n1", "error", "IMP's"),
        ],
    );
}

#[test]
fn a_new_language_may_have_states_contexts_or_types() {
    let stateful = "%%rules w small-step\nsyntax n ::= int\nsyntax x ::= name\nsyntax s ::= map from x to n\nsyntax c ::= skip | x := n | c; c\n\n\
        --- set\n<x := n, s> --> <skip, s[x |-> n]>\n\n--- done\n<skip; c, s> --> <c, s>\n\n<c1, s> --> <c1', s'>\n--- seq\n<c1; c2, s> --> <c1'; c2, s'>\n";
    assert_each(
        stateful,
        &[(
            "%%w small-step y=3\nx := 1\n%%w small-step --continue --expect x=1, y=3, z=2\nz := 2; skip",
            "value",
            "As expected",
        )],
    );
    let lambda = "%%rules lam contextual\nsyntax x ::= name\nvalues v ::= λx. e\nsyntax e ::= x | λx. e | e e\nbinder λx. e   binds x in e\n\
        contexts E ::= [] | E e | v E\n\n--- beta\nE[(λx. e) v] --> E[e[v/x]]\n";
    let types = "%%rules lam type\nsyntax t ::= int | t -> t\nsyntax G ::= list of x : t\n\n--- var   if G(x) = t\nG |- x : t\n\n\
        G, x : t1 |- e : t2\n--- abs\nG |- λx. e : t1 -> t2\n\nG |- e1 : t1 -> t2    G |- e2 : t1\n--- app\nG |- e1 e2 : t2\n";
    assert_each(
        &format!("{lambda}{types}"),
        &[
            ("%%lam contextual --expect λz. z\n(λx. x x) (λy. y)", "value", "As expected"),
            ("%%lam contextual\n(λx. x x) (λx. x x)", "diverges", ""),
            ("%%lam type\nλf. λx. f (f x)", "value", "('a → 'a) → 'a → 'a"),
            ("%%lam infer\nλx. x x", "fails", "occurs"),
            ("%%lam contextual --typed\n(λx. x) (λy. y)", "value", "keeps the type"),
        ],
    );
}

const NATURALS: &str = "%%rules bad\nsyntax n ::= Z | S(n)\nsyntax l ::= Nil\n\n--- a\nle(n, n)\n\n";
const LAYER: &str = "%%rules bad --extends imp big-step\n";

#[test]
fn faulty_rules_are_placed_and_explained() {
    let faults = [
        (NATURALS, "le(n)\n--- b\nle(n, S(n))"),
        (NATURALS, "--- b\nle(Nil, S(n))"),
        (NATURALS, "--- b\nle(n, T(n))"),
        (NATURALS, "--- b\nle(n, S(n, n))"),
        (NATURALS, "le(n, m)\n--- b\nle(n, S(n))"),
        (NATURALS, "not le(n, Z)\n--- b\nle(n, S(n))"),
        (NATURALS, "--- b   if le(n, Z)\nle(n, S(n))"),
        (NATURALS, "lee(n, n)\n--- b\nle(n, S(n))"),
        (NATURALS, "---\nle(n, S(n))"),
        (NATURALS, "le(n, S(n))"),
        (NATURALS, "le(n, n)\n--- b"),
        (NATURALS, "k ::= A | B"),
        (NATURALS, "syntax k = A | B"),
        (NATURALS, "syntax k ::= Cons(i, k)"),
        (NATURALS, "syntax n, l ::= A"),
        (LAYER, "syntax S ::= havoc x\n\n--- havoc\n<havoc x, s> -> s[x |-> n]"),
        (LAYER, "<S, s'> -> s''\n--- skip\n<skip, s> -> s''"),
        (LAYER, "--- skip\n<skip, s> => s"),
        (LAYER, "--- skip\n<skip, b> -> s"),
        (LAYER, "syntax a ::= skip"),
        (LAYER, "syntax n ::= Z | S(n)"),
        (LAYER, "syntax s ::= error"),
        (LAYER, "syntax while ::= A"),
        (LAYER, "syntax S ::= S ;; S\nbinder S1 ;; S2   binds S1 in S2"),
        (LAYER, "syntax S ::= with x do S\nbinder with x do S   binds x in S2"),
        (LAYER, "remove while-f"),
        (LAYER, ""),
        ("%%rules imp\n", "syntax n ::= Z"),
        ("%%rules\n", "syntax n ::= Z"),
        ("%%rules bad --extends imp graph\n", "remove skip"),
        ("%%rules bad --extends pascal\n", "remove skip"),
        ("%%rules bad big-step\n", "syntax n ::= Z"),
    ];
    let explained = faults.map(|(before, fault)| {
        let report = Session::for_data().report(&format!("{before}{fault}"));
        let Some(CellError::Mistake(mistake)) = report.error else { panic!("accepted: {before}{fault}") };
        mistake.lines().join("\n")
    });
    insta::assert_snapshot!(explained.join("\n\n"));
}

#[test]
fn a_faulty_cell_leaves_the_earlier_rules_and_a_sound_one_replaces_them() {
    let goal = "%%derive order\nle(Z, S(Z))";
    assert_eq!(
        run(&format!("{ORDER}%%rules order\nsyntax n ::= Z\n\n--- L1\nle(n, m)\n{goal}"))["outcome"],
        "holds"
    );
    assert_eq!(
        run(&format!("{ORDER}%%rules order\nsyntax n ::= Z | S(n)\n\n--- L1\nle(n, n)\n{goal}"))["outcome"],
        "fails"
    );
}

#[test]
fn rules_that_loop_meet_a_limit() {
    let growing = "%%rules g big-step\nsyntax n ::= int\nsyntax e ::= n | e + e\n\nn + 1 ==> n'\n--- up\nn ==> n'\n\ne1 + e2 + 1 ==> n\n--- more\ne1 + e2 ==> n\n";
    assert_each(growing, &[("%%g --steps 2000\n1", "limit", "--steps")]);
    let calling = "%%rules f --extends imp big-step\nsyntax a ::= spin\nA[[spin]]s = A[[spin]]s + 1\n";
    assert_each(calling, &[("%%imp --with f --limit memory=20\nx := spin", "limit", "")]);
}

#[test]
fn pasted_rules_are_read_and_every_figure_is_presentable() {
    let pasted = "%%rules n --extends imp\u{a0}big-step\r\nsyntax S ::= twice S\r\n\r\n⟨S₁, s⟩ → s′\u{a0}\u{a0} ⟨S₁, s′⟩ → s″\r\n──────── twice   if 𝒜⟦1⟧s ≠ 0\r\n⟨twice S₁, s⟩ → s″\r\n";
    assert_eq!(run(&format!("{pasted}%%imp --with n\ntwice x := x + 1"))["state"]["x"], "2");
    let cells = format!(
        "{ORDER}{REPEAT}{CALC}%rules order --induction\n%rules imp --with repeat --induction\n%rules calc --latex\n%%calc --latex\n1 - 2"
    );
    for report in Session::new(Detail::Figures).reports(&cells) {
        assert!(report.error.is_none() && !report.blocks.is_empty(), "{}", report.title());
        assert_presentable(&report, &report.title());
    }
}

#[test]
fn rules_may_be_spelt_as_their_textbook_does() {
    let language = |lambda: &str, substitution: &str| {
        format!(
            "%%rules lam small-step\nsyntax x ::= name\nsyntax t ::= x | t_nil | {lambda}x. t | t t
values v ::= t_nil | {lambda}x. t\nbinder {lambda}x. t_body binds x in t_body\n
--- beta\n({lambda}x. t_12) v_arg --> {substitution}\n
t_1 --> t_1'\n--- left\nt1 t_2 --> t_1' t_2\n%%lam small-step\n"
        )
    };
    let substitutions = [
        "t_12[v_arg/x]",
        "t12[x := v_arg]",
        "t_12{v_arg/x}",
        "[v_arg/x]t_12",
        "[x ↦ v_arg]t₁₂",
        "[x := v_arg] t_12",
    ];
    for (lambda, substitution) in
        ["λ", "\\"].into_iter().flat_map(|lambda| substitutions.map(|other| (lambda, other)))
    {
        let answer = run(&format!("{}(\\x. λy. x) t_nil (λz. z)", language(lambda, substitution)));
        assert_eq!(
            (&answer["result"], &answer["count"]),
            (&"t_nil".into(), &2.into()),
            "{substitution}: {answer}"
        );
    }
    let updated = "%%rules twice --extends imp big-step\n--- ass\n<x := a, s> -> s[x := 2 * A[[a]]s]\n%%imp --with twice\nx := 4";
    assert_eq!(run(updated)["state"]["x"], "8");
    assert_eq!(
        run(&updated.replace("s[x := 2 * A[[a]]s]\n%%imp --with twice\nx := 4", "s[a/x]"))["outcome"],
        "error"
    );
    assert_eq!(run("%%rules bits\nsyntax w ::= O | I | w O | w I")["outcome"], "done");
}
