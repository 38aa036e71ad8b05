//! The other verdicts on random small systems, against brute force on short words.

use std::collections::BTreeSet;

use proptest::collection::vec;
use serde_json::json;

use super::oracle::{LETTERS, assert_replays, body, normal_forms, reducts, successors, systems, text, words};
use crate::testing::property::for_all;
use crate::testing::{column, run};
use crate::topics::rewriting::words::completion::complete;
use crate::topics::rewriting::words::confluence::{self, Joining, Verdict};
use crate::topics::rewriting::words::critical::overlaps;
use crate::topics::rewriting::words::{Effort, Letter, Rule, Rules, Word};
use engine::{Budget, Limits};

/// With a thousandth of a cell's work, so that hard systems end soon.
pub fn briefly<T>(rules: &[Rule], analysis: impl Fn(&Rules, &Effort) -> T) -> (T, Vec<Letter>) {
    let (budget, rules): (_, Rules) = (Budget::new(Limits::DEFAULT, &()), rules.iter().cloned().collect());
    (analysis(&rules, &Effort::new(&budget).share(1_000)), rules.letters())
}

#[track_caller]
fn assert_apart(rules: &[Rule], one: &[Letter], other: &[Letter]) {
    assert!(
        reducts(rules, one, 60).0.is_disjoint(&reducts(rules, other, 60).0),
        "{one:?} and {other:?} join"
    );
}

#[test]
fn a_confluent_system_gives_no_word_two_normal_forms() {
    let wanted = [("no pair", 30), ("Newman", 30), ("Huet", 20), ("finite", 5), ("core", 3), ("fails", 100)];
    for_all(600, systems(), &wanted, |rules| {
        let (found, letters) = briefly(&rules, confluence::decide);
        let indexed: Rules = rules.iter().cloned().collect();
        for pair in &found.pairs {
            let [one, other] = pair.overlap.pair(&indexed);
            match &pair.joining {
                Joining::Joins([left, right]) => {
                    assert!(left.start == one && right.start == other && left.end == right.end);
                    [left, right].into_iter().for_each(|path| assert_replays(&rules, path));
                }
                Joining::Apart(_) => assert_apart(&rules, &one, &other),
                Joining::Unknown => {}
            }
        }
        let situation = match found.verdict {
            Verdict::Unknown(_) => return "unknown",
            Verdict::Fails(fork) => {
                fork.paths.iter().for_each(|path| assert_replays(&rules, path));
                assert_eq!(fork.paths[0].start, fork.paths[1].start);
                assert_apart(&rules, &fork.paths[0].end, &fork.paths[1].end);
                return "fails";
            }
            Verdict::NoCriticalPair => "no pair",
            Verdict::Newman(_) => "Newman",
            Verdict::StronglyClosed(_) => "Huet",
            Verdict::Finite(_) => "finite",
            Verdict::Core(_) => "core",
        };
        for word in words(&letters, 6 - letters.len().max(2)) {
            assert!(normal_forms(&rules, &word, 30).len() <= 1, "{word:?} has two normal forms");
            // Where all the reducts are known, one of them is a reduct of each.
            if let (all, true) = reducts(&rules, &word, 12) {
                let common = all
                    .iter()
                    .map(|word| reducts(&rules, word, usize::MAX).0)
                    .reduce(|one, other| &one & &other);
                assert!(!common.unwrap().is_empty(), "{word:?} has reducts that do not join");
            }
        }
        situation
    });
}

#[test]
fn the_critical_pairs_are_those_of_the_definition() {
    for_all(300, systems(), &[("some", 150)], |rules| {
        let pairs = |rules: &Rules, effort: &Effort| {
            overlaps(rules, effort)
                .0
                .iter()
                .map(|overlap| BTreeSet::from(overlap.pair(rules)))
                .collect::<Vec<_>>()
        };
        let ((mut found, letters), mut wanted) = (briefly(&rules, pairs), Vec::new());
        for word in words(&letters, if letters.len() > 3 { 1 } else { 5 }) {
            let redex = |(at, Rule { left, right }): (usize, &Rule)| {
                Some((
                    at..at + left.len(),
                    [&word[..at], right, word[at..].strip_prefix(&left[..])?].concat(),
                ))
            };
            let redexes: Vec<_> = (0..word.len())
                .flat_map(|at| rules.iter().map(move |rule| (at, rule)))
                .filter_map(redex)
                .collect();
            for (index, (first, one)) in redexes.iter().enumerate() {
                for (second, other) in &redexes[index + 1..] {
                    if first.start == 0 && second.start < first.end && first.end.max(second.end) == word.len()
                    {
                        wanted.push(BTreeSet::from([one.clone(), other.clone()]));
                    }
                }
            }
        }
        found.sort();
        wanted.sort();
        assert_eq!(found, wanted);
        if found.is_empty() { "none" } else { "some" }
    });
}

#[test]
fn a_completed_system_is_confluent_and_proves_the_equations_and_no_more() {
    for_all(250, systems(), &[("new rules", 30), ("endless", 2)], |given| {
        let (completion, letters) = briefly(&given, |_, effort| complete(&given, effort));
        if completion.stop.is_some() {
            return "endless";
        }
        let rules: Vec<_> = completion.rules.live().map(|(_, rule)| rule.clone()).collect();
        assert!(rules.iter().all(|rule| completion.order.shortlex(&rule.left, &rule.right).is_gt()));
        let forms = |word: &[Letter]| normal_forms(&rules, word, usize::MAX);
        assert!(words(&letters, 7 - letters.len().max(2)).iter().all(|word| forms(word).len() == 1));
        assert!(given.iter().all(|rule| forms(&rule.left) == forms(&rule.right)));
        // Every way to read the letters as maps of {0, 1} that meets the equations meets the rules.
        for model in 0..1_usize << (2 * (letters[letters.len() - 1] + 1)) {
            let image = |word: &Word| {
                [0, 1].map(|start| {
                    word.iter().fold(start, |point, letter| model >> (2 * *letter as usize + point) & 1)
                })
            };
            let meets = |rules: &[Rule]| rules.iter().all(|rule| image(&rule.left) == image(&rule.right));
            assert_eq!(meets(&given), meets(&rules));
        }
        if rules.len() > given.len() { "new rules" } else { "no more rules" }
    });
}

#[test]
fn steps_and_graphs_are_those_of_brute_force() {
    let wanted = [("value", 50), ("diverges", 10), ("limit", 10)];
    for_all(300, (systems(), vec(0..LETTERS, 1..7)), &wanted, |(rules, word)| {
        let cell = |view: &str| run(&format!("%%rewrite {view} --word {}\n{}", text(&word), body(&rules)));
        if let (all, true) = reducts(&rules, &word, 40) {
            let (graph, forms) = (cell("graph"), normal_forms(&rules, &word, 40));
            assert_eq!(graph["count"], all.len());
            assert_eq!(
                BTreeSet::from_iter(column(&graph, "results", "result").into_iter().map(String::from)),
                forms.iter().map(|form| text(form)).collect()
            );
        }
        let mut trace = vec![word.clone()];
        let outcome = loop {
            let (last, before) = trace.split_last().unwrap();
            match successors(&rules, last).into_iter().next() {
                None => break "value",
                Some(_) if before.contains(last) => break "diverges",
                Some(_) if before.len() == 60 => break "limit",
                Some(next) => trace.push(next),
            }
        };
        let answer = cell("steps --steps 60");
        assert_eq!(answer["outcome"], outcome);
        assert_eq!(
            column(&answer, "steps", "term"),
            trace[1..].iter().map(|word| text(word)).collect::<Vec<_>>()
        );
        outcome
    });
}

#[test]
fn the_multiset_order_agrees_with_its_definition() {
    let multisets = || vec(0..4_u32, 0..5);
    for_all(400, (multisets(), multisets()), &[("holds", 100), ("fails", 100)], |(first, second)| {
        let without = |all: &[u32], some: &[u32]| {
            some.iter().try_fold(all.to_vec(), |mut rest, element| {
                rest.remove(rest.iter().position(|other| other == element)?);
                Some(rest)
            })
        };
        let witness = |x: &[u32]| {
            let y = without(&second, &without(&first, x)?)?;
            (!x.is_empty() && y.iter().all(|y| x.iter().any(|x| x > y))).then_some(y)
        };
        let chosen = |bits: usize| {
            (0..first.len()).filter(|at| bits >> at & 1 == 1).map(|at| first[at]).collect::<Vec<_>>()
        };
        let outcome = if (0..1 << first.len()).any(|bits| witness(&chosen(bits)).is_some()) {
            "holds"
        } else {
            "fails"
        };
        let braces = |elements: &[u32]| format!("{elements:?}").replace('[', "{").replace(']', "}");
        let answer = run(&format!("%%multiset\n{} > {}", braces(&first), braces(&second)));
        assert_eq!(answer["outcome"], outcome);
        assert_eq!(run(&format!("%%multiset\n{} < {}", braces(&second), braces(&first)))["outcome"], outcome);
        if outcome == "holds" {
            let x: Vec<_> = answer["state"]["X"]
                .as_str()
                .unwrap()
                .chars()
                .filter_map(|digit| digit.to_digit(10))
                .collect();
            let mut y = witness(&x).unwrap();
            y.sort();
            assert_eq!(answer["state"]["Y"], json!(braces(&y)));
        }
        outcome
    });
}
