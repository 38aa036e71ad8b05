//! Measures and loops of random small systems, against brute force on short words.

use proptest::collection::vec;

use super::oracle::{LETTERS, assert_replays, successors, systems, words};
use super::verdicts::briefly;
use crate::testing::property::for_all;
use crate::topics::rewriting::words::termination::{self, Measure, Termination, Value};
use crate::topics::rewriting::words::{Letter, Rule, Word};

/// The tuple that the output says every step lowers.
fn measured(measures: &[Measure], word: &[Letter]) -> Vec<Vec<u128>> {
    let component = |measure: &Measure| match (measure, measure.of(word)) {
        (Measure::Dictionary(order), _) => {
            let rank = |letter| {
                order.ascending.iter().position(|other| other == letter).map_or(0, |rank| rank as u128 + 1)
            };
            if order.from_right {
                word.iter().rev().map(rank).collect()
            } else {
                word.iter().map(rank).collect()
            }
        }
        (_, Value::Number(number)) => vec![number],
        (_, Value::Matrix(matrix)) => vec![matrix.corner().into()],
        (_, Value::Word) => unreachable!(),
    };
    measures.iter().map(component).collect()
}

#[test]
fn every_step_lowers_the_measure_and_a_loop_replays() {
    let wanted = [
        ("loop", 100),
        ("long loop", 10),
        ("counts", 100),
        ("weights", 10),
        ("dictionary", 5),
        ("matrices", 3),
    ];
    for_all(1_000, systems(), &wanted, |rules| match briefly(&rules, termination::decide) {
        (Termination::Holds(measures), letters) => {
            for word in words(&letters, if letters.len() > 3 { 2 } else { 5 }) {
                for next in successors(&rules, &word) {
                    assert!(
                        measured(&measures, &word) > measured(&measures, &next),
                        "{measures:?} on {word:?}"
                    );
                }
            }
            let kind = |measure: &Measure| match measure {
                Measure::Matrices(_) => Some("matrices"),
                Measure::Dictionary(_) => Some("dictionary"),
                Measure::Weights(_) => Some("weights"),
                _ => None,
            };
            measures.iter().rev().find_map(kind).unwrap_or("counts")
        }
        (Termination::Fails(found), _) => {
            assert_replays(&rules, &found.path);
            assert!(
                !found.path.steps.is_empty() && found.path.end[found.at..].starts_with(&found.path.start)
            );
            if found.path.steps.len() > 1 { "long loop" } else { "loop" }
        }
        (Termination::Unknown { .. }, letters) => {
            assert!(letters.len() <= LETTERS as usize, "a finite relation is always decided");
            "unknown"
        }
    });
}

#[test]
fn weights_are_found_whenever_there_are_some() {
    let sides = vec((vec(0..5_u32, 1..7), vec(0..5_u32, 1..7)), 3..9);
    for_all(150, (vec(1..9_u32, 5), sides), &[("weights", 20)], |(weights, sides)| {
        let weight = |word: &Word| word.iter().map(|letter| weights[*letter as usize]).sum::<u32>();
        let oriented = |(one, other): (Word, Word)| match weight(&one).cmp(&weight(&other)) {
            std::cmp::Ordering::Greater => Some(Rule { left: one, right: other }),
            std::cmp::Ordering::Less => Some(Rule { left: other, right: one }),
            std::cmp::Ordering::Equal => None,
        };
        let rules: Vec<_> = sides.into_iter().filter_map(oriented).collect();
        let (Termination::Holds(measures), _) = briefly(&rules, termination::decide) else {
            panic!("no proof")
        };
        if matches!(measures[..], [Measure::Weights(_)]) { "weights" } else { "simpler" }
    });
}
