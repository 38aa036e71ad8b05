//! Separation logic: random verdicts checked by an independent interpreter.

use crate::session::Session;
use crate::testing::logic::ask;
use crate::testing::logic::generate::{Dice, world_of};
use crate::testing::logic::model::{Assertion, Command, Halt, Number, World};
use crate::testing::text;

fn address(dice: &mut Dice) -> Number {
    let name = Number::Variable(dice.pick(&["x", "y"]));
    if dice.below(6) == 0 { Number::Binary(name.into(), "+", Number::Int(1).into()) } else { name }
}

/// With `is_wild`, it may be no symbolic heap.
fn spatial(dice: &mut Dice, depth: usize, is_wild: bool) -> Assertion {
    let inner = |dice: &mut Dice| Box::new(spatial(dice, depth - 1, is_wild));
    match dice.below(if depth == 0 { 6 } else { 16 }) {
        0 => dice.assertion(0, false),
        1 => {
            if dice.below(2) == 0 {
                Assertion::Emp
            } else {
                Assertion::Truth(true)
            }
        }
        2..=5 => Assertion::PointsTo(address(dice), (dice.below(2) == 0).then(|| dice.number(0, false))),
        6 => Assertion::Quantified(!is_wild || dice.below(2) == 0, "y", inner(dice)),
        7 | 8 if is_wild => Assertion::Not(inner(dice)),
        _ => Assertion::Binary(inner(dice), dice.pick(&["*", "*", "*", "*", "and", "or"]), inner(dice)),
    }
}

/// Every state and heap in a small range.
fn worlds() -> Vec<World> {
    let heap = |code: usize| {
        (0..3).filter_map(move |cell| {
            [None, Some(0), Some(1)][code / 3_usize.pow(cell) % 3].map(|value| (i64::from(cell) + 1, value))
        })
    };
    let states = (0..=3).flat_map(|x| (0..=3).map(move |y| World::default().with("x", x).with("y", y)));
    states
        .flat_map(|world| (0..27).map(move |code| World { heap: heap(code).collect(), ..world.clone() }))
        .collect()
}

#[test]
fn satisfaction_agrees_with_trying_every_split() {
    let (mut session, mut dice, worlds) = (Session::for_data(), Dice::new(), worlds());
    for round in 0..200 {
        let assertion = spatial(&mut dice, 2, true);
        let fitting: Vec<_> =
            worlds.iter().filter(|world| world.satisfies(&assertion) == Ok(round % 2 == 0)).collect();
        let Some(world) = (!fitting.is_empty()).then(|| dice.pick(&fitting)) else { continue };
        let cells: String =
            world.heap.iter().map(|(address, value)| format!(" [{address}]={value}")).collect();
        let cell =
            format!("%%heap satisfies x={} y={}{cells}\n{assertion}", world.state["x"], world.state["y"]);
        assert_eq!(ask(&mut session, &mut dice, &cell)["outcome"], ["holds", "fails"][round % 2], "{cell}");
    }
    dice.assert_met(&[("holds", 60), ("fails", 60)]);
}

#[test]
fn a_proved_triple_never_faults_and_a_witness_breaks_it() {
    let (mut session, mut dice, worlds) = (Session::for_data(), Dice::new(), worlds());
    let simple = |dice: &mut Dice| {
        Box::new(match dice.below(7) {
            0 | 1 => Command::Load(dice.pick(&["x", "y"]), address(dice)),
            2 | 3 => Command::Store(address(dice), dice.number(0, true)),
            4 => Command::Alloc(dice.pick(&["x", "y"]), dice.pick(&[1, 2])),
            5 => Command::Free(address(dice)),
            _ => Command::Assign("y", address(dice)),
        })
    };
    for round in 0..110 {
        let command = match round % 4 {
            0 => Command::Sequence(simple(&mut dice), simple(&mut dice)),
            1 => Command::If(dice.assertion(0, true), simple(&mut dice), simple(&mut dice)),
            _ => *simple(&mut dice),
        };
        let owned = Assertion::Binary(
            Assertion::PointsTo(Number::Variable("x"), None).into(),
            "*",
            spatial(&mut dice, 1, false).into(),
        );
        let pre = if round % 3 == 0 { spatial(&mut dice, 2, false) } else { owned };
        let breaks = |world: &World, post: &Assertion| {
            let is_bad = |end: &Result<World, Halt>| {
                end.as_ref()
                    .map_or_else(|halt| *halt == Halt::MemoryFault, |last| last.satisfies(post) == Ok(false))
            };
            world.satisfies(&pre) == Ok(true) && world.runs(&command).iter().any(is_bad)
        };
        // A postcondition that a few runs leave standing is the likeliest to be proved by mistake.
        let posts: Vec<_> = (0..12).map(|_| spatial(&mut dice, 2, false)).collect();
        let post = posts
            .iter()
            .find(|post| !worlds.iter().step_by(7).any(|world| breaks(world, post)))
            .unwrap_or(&posts[0]);
        let cell = format!("%%heap hoare --brief\n{{ {pre} }} {command} {{ {post} }}");
        let answer = ask(&mut session, &mut dice, &cell);
        match text(&answer, "outcome") {
            "holds" => assert!(!worlds.iter().any(|world| breaks(world, post)), "{cell}"),
            "fails" => assert!(breaks(&world_of(&answer), post), "{cell}\n{answer}"),
            _ => assert!(
                cell.contains("alloc") || !worlds.iter().any(|world| breaks(world, post)),
                "{cell}\n{answer}"
            ),
        }
        dice.meet(if answer["outcome"] == "holds" && !text(&answer, "message").contains("No state") {
            "proved"
        } else {
            ""
        });
    }
    dice.assert_met(&[("proved", 15), ("fails", 40)]);
}
