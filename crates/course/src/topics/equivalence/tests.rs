//! Verdicts of equivalence, divergence and denotations against runs.

use std::collections::BTreeSet;

use crate::testing::logic::{ask, menu};

use crate::session::Session;
use crate::testing::logic::generate::{Dice, Menu, world_of, worlds};
use crate::testing::logic::model::{Command, Halt, World};
use crate::testing::{STYLES, text};

/// The final states, and whether they are all of them.
fn finals(world: &World, command: &Command) -> (BTreeSet<World>, bool) {
    let ends = world.runs(command);
    (ends.iter().flatten().cloned().collect(), !ends.contains(&Err(Halt::Beyond)))
}

#[test]
fn equivalent_commands_agree_and_a_witness_separates_them() {
    let (mut session, mut dice) = (Session::for_data(), Dice::new());
    for round in 0..90 {
        let left = dice.command(2, Menu { choice: round % 6 == 3, ..menu(round) });
        let right = dice.variation(&left);
        let cell = format!("%%imp equivalent --steps 1000\n({left}) ~ ({right})");
        let answer = ask(&mut session, &mut dice, &cell);
        let differ = |world: &World| finals(world, &left).0 != finals(world, &right).0;
        match text(&answer, "outcome") {
            "holds" => assert!(!worlds().any(|world| differ(&world)), "{cell}"),
            "fails" => assert!(differ(&world_of(&answer)), "{cell}\n{answer}"),
            _ => assert!(cell.contains("while"), "{cell}\n{answer}"),
        }
        dice.meet(if cell.contains("while") && answer["outcome"] == "holds" { "loop proved" } else { "" });
    }
    dice.assert_met(&[("holds", 30), ("fails", 15), ("loop proved", 8)]);
}

#[test]
fn denotations_agree_with_big_steps_and_what_diverges_never_ends() {
    let (mut session, mut dice) = (Session::for_data(), Dice::new());
    for round in 0..240 {
        let command = dice.command(3, Menu { loops: true, local: round % 4 == 0, ..Menu::default() });
        let world = World::default().with("x", dice.pick(&[-2, 0, 1, 3]));
        let options =
            format!("x={} --brief --style {} --steps 600\n{command}", world.state["x"], STYLES[round % 3]);
        let rules = if options.contains("local") { "environment" } else { "big-step" };
        let [denoted, derived, examined] = ["denotational", rules, "divergence"]
            .map(|view| session.json(&format!("%%imp {view} {options}")));
        dice.meet(text(&denoted, "outcome"));
        if ["value", "stuck"].contains(&text(&derived, "outcome")) {
            assert_eq!(
                (&denoted["outcome"], &denoted["state"]),
                (&derived["outcome"], &derived["state"]),
                "{options}"
            );
            assert_eq!(
                (&examined["outcome"], &examined["state"]),
                (&derived["outcome"], &derived["state"]),
                "{options}"
            );
        }
        if denoted["outcome"] == "diverges" || examined["outcome"] == "diverges" {
            assert_eq!(world.runs(&command), [Err(Halt::Beyond)], "{options}");
            dice.meet(if text(&examined, "message").contains("coinduction") { "kept set" } else { "cycle" });
        }
    }
    dice.assert_met(&[("value", 80), ("stuck", 20), ("cycle", 6), ("kept set", 4)]);
}
