//! What each view shows, and the systems that each method settles.

use super::super::{assert_says, run};
use super::shown;

#[test]
fn each_kind_of_evidence_reads_well() {
    let cells = [
        "%%rewrite steps --word aabab\nab -> ac, ccc -> bb, aa -> a",
        "%%rewrite steps --word cab\nab -> ba, ba -> ab",
        "%%rewrite graph --word aba\naba -> abc, ab -> ba",
        "%%rewrite critical-pairs\naba -> abc, ab -> ba",
        "%%rewrite termination\nab -> ac, ccc -> bb, aa -> a",
        "%%rewrite termination\naba -> abc, ab -> ba",
        "%%rewrite termination\na -> bb, bbb -> a",
        "%%rewrite termination\nab -> ca, c -> b",
        "%%rewrite termination\naa -> aba",
        "%%rewrite termination\nab -> bbaa",
        "%%rewrite confluence\nba -> ab, aa -> ε",
        "%%rewrite confluence\nb -> a, b -> c, c -> b, c -> d",
        "%%rewrite confluence\na -> ab, a -> ba",
        "%%rewrite confluence\na -> b, b -> a, b -> c",
        "%%rewrite confluence\naa -> ε, bb -> ε, ba -> ab, ab -> abaabb",
        "%%rewrite complete\naa = ε, bbb = ε, abab = ε",
        "%%multiset\n{1, 2, 5} > {1, 2, 4, 4, 3}",
        "%%multiset\n{3, 3, 3} > {4}",
        "%%unify\nf(a, X) = f(Y, a), g(X) = g(Y)",
        "%%unify\nf(X, g(X)) = f(Y, Y)",
    ];
    insta::assert_snapshot!(cells.map(|cell| format!("{cell}\n\n{}", shown(cell))).join("\n\n\n"));
}

#[test]
fn termination_is_settled_beyond_length() {
    let terminating = [
        "aa -> bbb, bbbbb -> aaa",
        "ab -> bba",
        "ba -> abb",
        "ab -> bbba, bc -> ccb",
        "ab -> ca, c -> b, bb -> a",
        "aab -> aba, cb -> ba, bc -> ac",
        "aba -> abba",
        "0 1 -> 1 0 0, 1 -> 2 2",
    ];
    for rules in terminating {
        assert_says(&run(&format!("%%rewrite termination\n{rules}")), "holds", "Every step lowers");
    }
    let cycle: String = (0..500).map(|index| format!("x{index} -> x{},", (index + 1) % 500)).collect();
    for rules in ["abb -> bbaab", "a -> a", "ab -> bc, c -> aab", &format!("(RULES {cycle})")] {
        assert_says(&run(&format!("%%rewrite termination\n{rules}")), "fails", "loop");
    }
}

#[test]
fn a_run_that_never_ends_and_never_loops_is_unknown() {
    assert_says(&run("%%rewrite termination\nbc -> dc, bd -> db, ad -> abb"), "unknown", "weights");
}

#[test]
fn confluence_is_refuted_without_normal_forms() {
    let cells = [
        ("a -> b, a -> c, b -> b, c -> c", "rewrites only to itself"),
        ("a -> b, a -> c, b -> bb", "holds the letter b"),
        ("a -> ab, a -> ac", "ends with"),
    ];
    for (rules, reason) in cells {
        assert_says(&run(&format!("%%rewrite confluence\n{rules}")), "fails", reason);
    }
}

#[test]
fn completion_gives_the_elements_of_a_group() {
    let completed = run("%%rewrite complete\naa = ε, bbb = ε, ababababab = ε");
    let rules = completed["result"].as_str().unwrap();
    let lefts: Vec<_> = rules.split(", ").map(|rule| rule.split(' ').next().unwrap()).collect();
    let (mut layer, mut normal_forms) = (vec![String::new()], 0);
    while !layer.is_empty() {
        normal_forms += layer.len();
        let longer = layer.iter().flat_map(|word| [format!("{word}a"), format!("{word}b")]);
        layer = longer.filter(|word| !lefts.iter().any(|left| word.ends_with(left))).collect();
    }
    // The rotations of the icosahedron.
    assert_eq!(normal_forms, 60);
    assert_says(&run(&format!("%%rewrite confluence\n{rules}")), "holds", "Newman");
}

#[test]
fn expectations_name_words_normal_forms_or_rules() {
    let cells = [
        ("steps --word aa", "aa ->", "ε", "a"),
        ("graph --word aba", "aba -> abc, ab -> ba", "bac, baa", "baa"),
        ("complete", "ab = a, ba = b", "aa -> a, bb → b, ab -> a, ba -> b", "ab -> a, ba -> b"),
        ("termination", "ab -> ba", "holds", "fails"),
    ];
    for (header, rules, right, wrong) in cells {
        let is_met = |text| run(&format!("%%rewrite {header} --expect {text}\n{rules}"))["ok"] == true;
        assert!(is_met(right) && !is_met(wrong), "{header}");
    }
}
