use proptest::prelude::*;

use super::{LAMBDA, budget, completed, goal, lambda, program, seeded, terms, text};
use crate::Method;
use crate::load::{Purpose, assumptions, load};
use crate::run::{derive, unload};

const BIG_STEP: Purpose = Purpose::View(Method::Derive);

/// Closures of the parts of a function, in a cell that declares as little as it may.
const CLOSURES: &str = "
syntax n ::= int
syntax x ::= name
syntax e ::= n | x | fun x -> e | e e
syntax v ::= n | clo(x, e, E)
syntax E ::= map from x to v
binder fun x -> e   binds x in e
judgement e, E ==> v

--- num
n, E ==> n

--- fun
fun x -> e, E ==> clo(x, e, E)

e1, E ==> clo(x, e, E')    e2, E ==> v2    e, E'[x |-> v2] ==> v
--- app
e1 e2, E ==> v
";

#[test]
fn a_mistake_is_placed_in_its_file_at_its_token() {
    for (rules, token, words) in [
        ("judgement e ==> v\n\n--- r\ne ==> w", "w", "neither a metavariable"),
        (
            "judgement e ==> v\nstart e: derive e ==> v\n\n--- r\ne1 + e2 ==> n",
            "n",
            "Nothing here determines `n`",
        ),
        ("judgement e ==> v\n\n--- r\ne ==> e", "e ==> e", "Operand 2 has the wrong sort"),
        ("remove add", "add", "no rule `add`"),
        ("syntax n ::= skip", "n", "already ranges over"),
        ("function twice(n) = n\ntwice(n, n) = n", "twice(n, n)", "takes 1 argument, and here has 2"),
        ("closure fun x -> e stands for e", "fun x -> e", "exactly one environment"),
        (
            "syntax E ::= map from x to v\nsyntax w ::= (e)[E]\nclosure (e)[E] stands for e2",
            "e2",
            "not in the form",
        ),
        ("show while e do e by name", "while e do e", "No `syntax` line"),
        ("describe unset q as nothing", "q", "neither a metavariable"),
    ] {
        let error = load(&[LAMBDA, rules]).unwrap_err();
        assert_eq!((error.file, &rules[error.diagnostic.span]), (1, token), "{rules}");
        assert!(error.diagnostic.message.contains(words), "{}", error.diagnostic.message);
    }
}

#[test]
fn a_layer_replaces_and_removes_rules_by_name() {
    let base = "judgement e ==> v\n\n--- a\nn ==> 1\n\n--- b\nn ==> 2\n\n--- c\nn ==> 3";
    let system = load(&[LAMBDA, base, "remove b\n\n--- d\nn ==> 4\n\n--- a\nn ==> 5"]).unwrap();
    let rules = system
        .definition
        .rules
        .iter()
        .map(|rule| rule.name.clone() + &text(&system, &rule.clause.outputs[0]));
    assert_eq!(rules.collect::<Vec<_>>(), ["a5", "c3", "d4"]);
}

#[test]
fn the_words_of_declarations_can_still_lead_premises_and_equations() {
    let system = lambda(
        "judgement closure e\njudgement scope e\nfunction closure e e' = n\nclosure n e = n\n\n\
         closure e\nscope e\n--- r\nscope (e + e)",
    );
    assert_eq!(system.definition.rules.last().unwrap().clause.premises.len(), 2);
}

#[test]
fn a_closure_is_unloaded_as_it_is_declared_or_assumed() {
    let (assuming, lines) = completed(CLOSURES, BIG_STEP);
    assert!(lines.contains("closure clo(x, e, E) stands for fun x -> e"));
    let (declaring, lines) = completed(&format!("{CLOSURES}\nclosure clo(x, e, E)  stands for e"), BIG_STEP);
    assert!(!lines.contains("closure"));
    for (system, expected) in [(assuming, "fun y -> 1"), (declaring, "1")] {
        let found = derive(&system, &goal(&system, "(fun x -> fun y -> x) 1").1, &budget(), 0);
        assert_eq!(text(&system, &unload(&system, &budget(), &found.answers[0][0]).unwrap()), expected);
    }
}

#[test]
fn scope_is_dynamic_where_environments_hold_bare_functions_unless_a_line_says() {
    let bare = CLOSURES
        .replace("clo(x, e, E)", "fun x -> e")
        .replace("clo(x, e, E')", "fun x -> e")
        .replace("E'", "E");
    let is_static = |body: &str| completed(body, BIG_STEP).0.has_static_scope();
    assert!(is_static(CLOSURES) && !is_static(&format!("{CLOSURES}\nscope dynamic")));
    let stated = format!("{bare}\nscope static\nprograms e");
    assert!(!is_static(&bare) && is_static(&stated));
    assert!(!assumptions(&[&stated], "syntax e ::= stop", Purpose::Layer).unwrap().text.contains("scope"));
}

#[test]
fn a_completed_cell_needs_nothing_more() {
    let (_, lines) = completed(CLOSURES, BIG_STEP);
    assert!(lines.contains("show fun x -> e by name"));
    assert_eq!(assumptions(&[], &format!("{CLOSURES}\n{lines}"), BIG_STEP).unwrap().text, "");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_printed_term_reads_back(term in terms::term()) {
        let system = lambda("");
        prop_assert_eq!(program(&system, &text(&system, &term)), term);
    }
}
