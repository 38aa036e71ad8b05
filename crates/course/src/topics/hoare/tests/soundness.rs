//! Verdicts on random programs, checked by running them on an independent interpreter.

use crate::session::Session;
use crate::testing::logic::generate::{Dice, Menu, world_of, worlds};
use crate::testing::logic::model::{Halt, World};
use crate::testing::logic::{ask, menu};
use crate::testing::{STYLES, text};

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
