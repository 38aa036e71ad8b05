//! Separation logic: examples, and random verdicts checked by an independent interpreter.

use super::generate::{Dice, world_of};
use super::model::{Assertion, Command, Halt, Number, World};
use super::soundness::ask;
use super::{answer, assert_all, page};
use crate::session::Session;
use crate::session::tests::{assert_says, text};

const SWAP: &str = "{ x |-> m * y |-> n } t := [x]; u := [y]; [x] := u; [y] := t { x |-> n * y |-> m }";

#[test]
fn satisfaction() {
    let header = "heap satisfies x=1 y=3 [1]=3 [2]=6 [3]=0";
    assert_all(
        header,
        "holds",
        &[
            "x ↦ (y, 2 * y) ∗ y ↦ 0",
            "x ~> y ** y ↪ _",
            "x |-> 3 * y > 0",
            "{ [x < y] * x |-> (_, 6, _) * emp }",
            "exists p, q. x |-> (p, _) * p |-> q and q = 0",
            "not (x |-> _) and (not emp * not emp * not emp)",
            "forall a. a ~> _ => 1 <= a <= 3",
            "exists i. (i + 1) ~> (3 * i + 3)",
        ],
    );
    for (assertion, words) in [
        ("x |-> (3, 6)", "the cell at 3 is left over"),
        ("x ~> 3 * y - 2 ~> 3", "another part has taken"),
        ("x ~> 4", "which holds 3"),
        ("y + 1 ~> _", "there is none"),
        ("[x = 1]", "left over"),
        ("not emp * not emp * not emp * not emp", "It is false"),
    ] {
        assert_says(&answer(&format!("%%{header}\n{assertion}")), "fails", words);
    }
    assert_says(&answer(&format!("%%{header}\nx ~> 1 / (x - 1)")), "unknown", "no value");
}

#[test]
fn triples_are_proved() {
    assert_all(
        "heap hoare",
        "holds",
        &[
            SWAP,
            "{ emp } x := alloc(3) { x |-> (0, 0, 0) }",
            "{ a |-> _ } free(a) { emp }",
"{ x |-> 0 * y |-> 9 } i := 0; while i < 5 invariant x |-> i and i <= 5, variant 5 - i do (i := i + 1; [x] := i) { x |-> 5 * y |-> 9 }",
            "{ a |-> _ } [a] := b { a |-> b }",
            "{ [x = x0] * (x + 1 |-> x1) } x := [x + 1] { [x = x1] * (x0 + 1 |-> x1) }",
            "{ [n = 2] } x := alloc(n); free(x + 1); free(x) { emp }",
            "{ x |-> 1 and x = y } [y] := 2 { x |-> 2 }",
            "{ x |-> 0 * y |-> 0 and (p = x or p = y) } [p] := 1 { x |-> 1 * y |-> 0 or x |-> 0 * y |-> 1 }",
            "{ x ~> 1 and y ~> 1 } t := [x]; u := [y] { t = u }",
            "{ x |-> _ * y |-> _ } free(x) { x <> y and y |-> _ }",
            "{ emp } x := alloc(2) { x |-> 0 * true }",
            "{ exists p. x |-> p * p |-> 7 } y := [x]; v := [y]; free(y) { x |-> _ and v = 7 }",
            "{ x |-> m } t := [x]; if t < 0 then [x] := -t { x |-> abs(m) }",
            "{ x |-> 0 and n >= 0 } i := 0;
             while i < n invariant x |-> (2 * i) and i <= n variant n - i do (t := [x]; [x] := t + 2; i := i + 1)
             { x |-> (2 * n) }",
        ],
    );
}

#[test]
fn faults_leaks_and_aliases_are_refuted() {
    for (triple, words) in [
        (&SWAP.replace("[y] := t", "[y] := u")[..], "does not agree"),
        ("{ x ~> m and y ~> n } [x] := 0; [y] := 1 { x ~> 0 }", "does not agree"),
        ("{ emp } x := alloc(2); free(x) { emp }", "a leak"),
        ("{ true } skip { emp }", "a leak"),
        ("{ not emp } skip { emp }", "a leak"),
        (
            "{ x |-> 0 * y |-> 9 } while i < 5 invariant x |-> _ do (i := i + 1; [y] := i) { x |-> _ * y |-> 9 }",
            "does not agree",
        ),
        ("{ x |-> _ } free(x); free(x) { true }", "memory fault"),
        ("{ true } y := [x] { true }", "memory fault"),
        ("{ x |-> _ } if k = 918273 then free(x + 1) { true }", "memory fault"),
        ("{ x |-> _ } y := 6 / x; y := [x + 1] { true }", "memory fault"),
    ] {
        assert_says(&answer(&format!("%%heap hoare\n{triple}")), "fails", words);
    }
    for (triple, words) in [
        ("{ emp } x := alloc(1) { x = 1 and x |-> 0 }", "postcondition"),
        ("{ x |-> _ } [x] := 1 / y { true }", "may be zero"),
        ("{ n > 0 } x := alloc(n) { true }", "one positive number"),
        ("{ not emp } skip { not emp }", "does not take"),
        ("{ x |-> 0 } while i < 3 invariant x |-> _ do i := i + 1 { x |-> 0 }", "too weak"),
    ] {
        assert_says(&answer(&format!("%%heap hoare\n{triple}")), "unknown", words);
    }
}

#[test]
fn figures() {
    let cells = [
        "%%heap satisfies x=1 y=3 [1]=5 [2]=6 [3]=7\nx |-> (5, _) * y > 0",
        &format!("%%heap hoare\n{SWAP}"),
        "%%heap hoare\n{ emp } x := alloc(2); free(x) { emp }",
        "%rules heap hoare",
    ];
    insta::assert_snapshot!(cells.map(page).join("\n"));
}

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
