//! Verdicts on random programs, checked by running them on an independent interpreter.

use std::collections::BTreeSet;

use serde_json::Value;

use super::generate::{Dice, Menu, world_of, worlds};
use super::model::{Command, Halt, World};
use crate::session::Session;
use crate::session::tests::{STYLES, text};

/// Runs a well-formed cell, and counts its outcome.
pub fn ask(session: &mut Session, dice: &mut Dice, cell: &str) -> Value {
    let answer = session.json(cell);
    assert_ne!(answer["outcome"], "error", "{cell}\n{answer}");
    dice.meet(text(&answer, "outcome"));
    answer
}

fn menu(round: usize) -> Menu {
    Menu {
        loops: round.is_multiple_of(2),
        invariants: false,
        choice: round.is_multiple_of(3),
        local: round % 3 == 1,
    }
}

#[test]
fn a_proved_triple_is_never_broken_and_a_witness_breaks_it() {
    let (mut session, mut dice) = (Session::for_data(), Dice::new());
    for round in 0..140 {
        let command = dice.command(2, Menu { invariants: true, ..menu(round) });
        let pre = dice.assertion(2, false);
        let post = if round % 4 < 2 { pre.clone() } else { dice.assertion(1, false) };
        let cell = format!(
            "%%imp hoare --steps 2000 --style {}\n{{ {pre} }} {command} {{ {post} }}",
            STYLES[round / 6 % 3]
        );
        let answer = ask(&mut session, &mut dice, &cell);
        let breaks = |world: &World| {
            let is_bad =
                |end: &Result<World, Halt>| end.as_ref().is_ok_and(|last| last.satisfies(&post) == Ok(false));
            world.satisfies(&pre) == Ok(true) && world.runs(&command).iter().any(is_bad)
        };
        match text(&answer, "outcome") {
            "holds" => {
                for world in worlds().filter(|world| world.satisfies(&pre) == Ok(true)) {
                    assert!(
                        !breaks(&world) && !world.runs(&command).contains(&Err(Halt::ZeroDivisor)),
                        "{cell}\n{world:?}"
                    );
                }
                dice.meet(if cell.contains("while") { "loop proved" } else { "" });
            }
            "fails" => assert!(breaks(&world_of(&answer)), "{cell}\n{answer}"),
            _ => assert!(cell.contains("while") || !worlds().any(|world| breaks(&world)), "{cell}\n{answer}"),
        }
    }
    dice.assert_met(&[("holds", 25), ("fails", 40), ("loop proved", 5), ("unknown", 3)]);
}

#[test]
fn a_precondition_holds_exactly_where_every_run_ends_well() {
    let (mut session, mut dice) = (Session::for_data(), Dice::new());
    for round in 0..50 {
        let (command, post) =
            (dice.command(2, Menu { loops: false, ..menu(round) }), dice.assertion(2, false));
        let cell = format!("%%imp wp\n{command} {{ {post} }}");
        let answer = ask(&mut session, &mut dice, &cell);
        let ends_well = |world: &World| {
            world
                .runs(&command)
                .iter()
                .all(|end| end.as_ref().is_ok_and(|last| last.satisfies(&post) == Ok(true)))
        };
        let (good, bad): (Vec<_>, Vec<_>) = worlds().partition(ends_well);
        let any = |worlds: &[World]| {
            worlds
                .iter()
                .map(|world| format!(" or x = {} and y = {}", world.state["x"], world.state["y"]))
                .collect::<String>()
        };
        let result = text(&answer, "result");
        for claim in [
            format!("{{ false{} }} skip {{ {result} }}", any(&good)),
            format!("{{ ({result}) and (false{}) }} skip {{ false }}", any(&bad)),
        ] {
            assert_eq!(
                session.json(&format!("%%imp hoare --brief\n{claim}"))["outcome"],
                "holds",
                "{cell}\n{claim}"
            );
        }
        dice.meet(if good.is_empty() || bad.is_empty() { "constant" } else { "mixed" });
    }
    dice.assert_met(&[("value", 50), ("mixed", 25)]);
}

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
