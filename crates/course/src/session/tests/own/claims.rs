//! An output says only what was shown, whatever the language.

use super::assert_each;
use crate::cell::Detail;
use crate::session::Session;
use crate::session::tests::{assert_says, run, text};
use report::render;

const COIN: &str = "%%rules coin small-step
syntax t ::= true | false | toss | spin | not t
values v ::= true | false

--- heads
toss --> true

--- tails
toss --> false

--- spin
spin --> spin
%%rules coin big-step
--- value
v ==> v

--- tails
toss ==> false
";

fn shown(cells: &str) -> String {
    render::text::render(&Session::new(Detail::Figures).report(cells))
}

#[test]
fn a_graphs_outcome_is_that_of_its_best_run() {
    assert_each(
        "%%imp graph --limit graph=30\n",
        &[
            ("x := 1 / 0 or x := 2", "value", "1 ending is stuck"),
            ("x := 1 / 0 or while true do skip", "stuck", "cycle"),
            ("while true do skip", "diverges", "No run ends"),
            ("while true do x := x + 1", "limit", "limit"),
            ("x := 1 / 0 or while true do x := x + 1", "limit", "1 ending is stuck"),
            ("x := 1 or while true do x := x + 1", "value", "limit"),
        ],
    );
}

#[test]
fn compare_follows_every_choice() {
    assert_each(
        COIN,
        &[
            ("%%coin compare\ntoss", "fails", "a result that another lacks"),
            ("\n--- heads\ntoss ==> true\n%%coin compare\ntoss", "holds", "the same 2 results"),
            ("%%coin compare\nspin", "holds", "no disagreement"),
        ],
    );
}

#[test]
fn a_step_that_drops_its_context_shows_no_reduct_in_it() {
    let rules = "%%rules jump contextual\nsyntax e ::= one | id e | exit e\ncontexts E ::= [] | id E\n
--- id\nE[id one] --> E[one]\n\n--- exit\nE[exit e] --> e\n%%jump contextual\n";
    let [dropped, kept] = ["id (exit one)", "id (id one)"].map(|program| shown(&format!("{rules}{program}")));
    assert!(dropped.contains("→ one") && !dropped.contains("in E ="), "{dropped}");
    assert!(kept.contains("in E = id [],  id one ↦ one"), "{kept}");
}

#[test]
fn notes_and_names_follow_what_the_rules_declare() {
    let ones = "%%rules ones --extends imp big-step\nunset s(x) = 1\n%%imp --with ones";
    assert_says(&run(&format!("{ones}\nx := y")), "value", "counts as 1");
    assert_eq!(run(&format!("{ones} --expect z=1\nskip"))["ok"], true);
    assert_eq!(run(&format!("{ones} --expect z=0\nskip"))["ok"], false);

    let table = "%%rules table big-step\nsyntax n ::= int\nsyntax e ::= get n\nsyntax m ::= map from n to n\n
--- get\nm |- get n ==> m(n)\n%%table\nget 3";
    assert_says(&run(table), "stuck", "no entry for 3");

    let closures =
        "%%rules clo environment\nsyntax n ::= int\nsyntax x ::= name\nsyntax e ::= n | x | fun x -> e | e e
binder fun x -> e   binds x in e\nsyntax E ::= map from x to v\nsyntax v ::= n | clo(x, e, E)
judgement E |- e ==> v\nread E |- e ==> v as term unload(v)\n
--- num\nE |- n ==> n\n\n--- fun\nE |- fun x -> e ==> clo(x, e, E)\n
E |- e1 ==> clo(x, e, E')    E |- e2 ==> v2    E'[x |-> v2] |- e ==> v\n--- app\nE |- e1 e2 ==> v
%%clo environment\n(fun x -> fun y -> x) 7";
    assert_eq!(text(&run(closures), "result"), "fun y -> 7", "{}", run(closures));

    let substituting = "%%rules clo big-step\n--- num\nn ==> n\n\n--- fun\nfun x -> e ==> fun x -> e\n
e1 ==> fun x -> e    e[e2/x] ==> e'\n--- app\ne1 e2 ==> e'\n%%clo compare\n(fun x -> fun y -> x) 7";
    let unread = closures.replace("read E |- e ==> v as term unload(v)", "");
    assert_says(&run(&format!("{unread}\n{substituting}")), "holds", "agree");

    let long = "W := 1; while W < 3 and 1 < 2 + 3 + 4 do (W := W + 1; another_variable := W * W + 1)";
    let figure = shown(&format!("%%imp small-step\n{long}"));
    assert!(figure.contains("\nS = while") && !figure.contains("\nW = "), "{figure}");
}

#[test]
fn an_underscore_may_be_syntax() {
    let rules = "%%rules w big-step\nsyntax n ::= int\nsyntax x ::= name\nsyntax p ::= x | _\nsyntax e ::= n | match e with p -> e\n
--- num\nn ==> n\n\ne2 ==> n\n--- any\nmatch e1 with _ -> e2 ==> n\n%%w\n";
    assert_each(
        rules,
        &[("match 1 with _ -> 2", "value", "2"), ("match 1 with y -> 2", "stuck", "y to be _")],
    );
}

#[test]
fn a_limit_of_one_is_in_the_singular() {
    assert_says(&run("%%lea small-step --steps 1\n1 + 2 + 3"), "limit", "of 1 step.");
    assert_says(&run("%%lea --limit digits=1\n9 + 9"), "limit", "of 1 digit.");
}

#[test]
fn rules_may_hold_the_comments_that_an_editor_writes() {
    let rules = "%%rules even\nsyntax n ::= Z  (* zero *)\n(* | One *)\n  | S(n)\n(* Two rules,\n   (* no more *). *)\n
--- zero (* first *)\neven(Z)\n\neven(n)\n(* odd(n) *)\n--- two\neven(S(S(n)))\n(*done*)\n### END SOLUTION\n%%derive even\n";
    assert_each(rules, &[("even(4)", "holds", ""), ("even(3)", "fails", "")]);
    let stars = "%%rules c\nsyntax e ::= nil | (*e) | (e *)\n\n--- (*)\nok((*e))\n%rules c";
    assert!(shown(stars).contains("─ (*)\nok((×e))"), "{}", shown(stars));
}

#[test]
fn an_unknown_binder_and_a_quantified_variable_are_not_decided_by_their_names() {
    let system_f = "%%rules f type\nsyntax x, X ::= name\nsyntax T ::= X | T -> T | forall X. T
syntax e ::= x | fun x : T. e | all X. e\nsyntax G ::= list of x : T
binder forall X. T   binds X in T\nbinder all X. e   binds X in e\nbinder fun x : T. e   binds x in e\n
--- var   if G(x) = T\nG |- x : T\n\nG, x : T1 |- e : T2\n--- abs\nG |- fun x : T1. e : T1 -> T2\n
G |- e : T\n--- all   if X notin FV(G)\nG |- all X. e : forall X. T\n%%derive f type";
    assert_each(
        system_f,
        &[
            ("\ny : A |- all A. y : forall A. A", "fails", ""),
            ("\ny : A |- all A. y : forall B. A", "holds", ""),
            ("\ny : A |- all A. y : ?T", "holds", "A'. A"),
            (" --check\ny : A |- all A. y : forall A. A\n  y : A |- y : A", "fails", ""),
            (" --check\ny : A |- all A. y : forall B. A\n  y : A |- y : A", "holds", ""),
            (
                " --check\ny : A |- all A. fun z : A. z : forall A. A -> A\n  y : A |- fun z : B. z : B -> B\n    y : A, z : B |- z : B",
                "holds",
                "",
            ),
        ],
    );
    assert_each(
        "%%derive fun big-step\n",
        &[
            ("fun ?x -> width ==> fun z -> z", "holds", "?x = width"),
            ("(fun ?x -> y) 1 ==> 1", "holds", "?x = y"),
            ("fun ?x -> y ==> fun z -> z + 1", "fails", ""),
            ("((fun ?x -> ?e), fun y -> ?x) ==> ((fun z -> z), fun y -> w)", "holds", "?x = w"),
        ],
    );
    let left = text(
        &run("%%derive fun type --with polymorphism\ny : ?t |- let i = fun x -> x in y : ?t"),
        "message",
    )
    .to_owned();
    assert!(left.contains("`gen`") && !left.contains("may be any term"), "{left}");
}

#[test]
fn a_name_is_substituted_where_only_a_name_can_stand() {
    let logic = "%%rules nd\nsyntax x, y ::= name\nsyntax A, B ::= P(x) | forall x . A\nsyntax G ::= nil | A ; G
binder forall x . A  binds x in A\n\n--- ax\nA ; G |- A\n\nG |- forall x . A\n--- all\nG |- A[y/x]\n%%derive nd";
    let goal = "(forall a . P(a)) ; nil |- P(b)";
    assert_says(&run(&format!("{logic}\n{goal}")), "holds", "");
    assert_says(
        &run(&format!("{logic} --check\n{goal}\n  (forall a . P(a)) ; nil |- forall a . P(a)")),
        "holds",
        "",
    );
}

#[test]
fn an_answer_may_choose_the_name_that_a_step_makes_up() {
    let rules =
        "%%rules new small-step\nsyntax x ::= name\nsyntax n ::= int\nsyntax e ::= n | x | new x = n in e
syntax s ::= map from x to n\nbinder new x = n in e   binds x in e\n
--- new   if x notin dom(s)\n<new x = n in e, s> --> <e, s[x |-> n]>
%%new small-step --check\n<new x = 2 in x, [x |-> 1]>\n--> ";
    assert_each(
        rules,
        &[
            ("<z, [x |-> 1, z |-> 2]>", "holds", ""),
            ("<x, [x |-> 2]>", "fails", ""),
            ("<x, [x |-> 1, z |-> 2]>", "fails", ""),
        ],
    );
}
