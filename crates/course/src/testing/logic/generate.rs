//! Random programs and assertions, from a fixed seed.

use std::collections::BTreeMap;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use serde_json::Value;

use super::model::{Assertion, Command, Name, Number, World};

pub const NAMES: [Name; 2] = ["x", "y"];

pub struct Dice {
    runner: TestRunner,
    /// How often each outcome has come.
    met: BTreeMap<String, u32>,
}

/// What a program may hold besides assignments and conditionals.
#[derive(Clone, Copy, Default)]
pub struct Menu {
    pub loops: bool,
    pub invariants: bool,
    pub choice: bool,
    pub local: bool,
}

/// Every state in a small range.
pub fn worlds() -> impl Iterator<Item = World> {
    (-3..=3).flat_map(|x| (-3..=3).map(move |y| World::default().with("x", x).with("y", y)))
}

/// The state and the heap of an answer. A variable that it does not give is 0.
pub fn world_of(answer: &Value) -> World {
    let number = |value: &Value| value.as_str().map_or(0, |digits| digits.parse().unwrap());
    let cells = answer["heap"].as_object().into_iter().flatten();
    World {
        state: NAMES.map(|name| (name, number(&answer["state"][name]))).into(),
        heap: cells.map(|(address, value)| (address.parse().unwrap(), number(value))).collect(),
    }
}

impl Dice {
    pub fn new() -> Self {
        Self { runner: TestRunner::deterministic(), met: BTreeMap::new() }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (0..bound).new_tree(&mut self.runner).unwrap().current()
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    pub fn meet(&mut self, outcome: &str) {
        *self.met.entry(outcome.into()).or_default() += 1;
    }

    #[track_caller]
    pub fn assert_met(&self, wanted: &[(&str, u32)]) {
        for (outcome, least) in wanted {
            assert!(
                self.met.get(*outcome).is_some_and(|count| count >= least),
                "too few of {outcome}: {:?}",
                self.met
            );
        }
    }

    /// In an assertion, a divisor is a numeral other than 0.
    pub fn number(&mut self, depth: usize, is_code: bool) -> Number {
        let sign = self.pick(&["+", "+", "+", "-", "-", "-", "*", "/", "mod"]);
        match self.below(if depth == 0 { 3 } else { 6 }) {
            0 => Number::Int(self.pick(&[-2, -1, 0, 0, 1, 1, 2, 3])),
            1 | 2 => Number::Variable(self.pick(&NAMES)),
            _ if sign == "*" || sign.contains(['/', 'm']) && !(is_code && self.below(3) == 0) => {
                Number::Binary(
                    self.number(depth - 1, is_code).into(),
                    sign,
                    Number::Int(self.pick(&[-2, 2, 3])).into(),
                )
            }
            _ => Number::Binary(
                self.number(depth - 1, is_code).into(),
                sign,
                self.number(depth - 1, is_code).into(),
            ),
        }
    }

    pub fn assertion(&mut self, depth: usize, is_code: bool) -> Assertion {
        let signs: &[_] = if is_code { &["and", "or"] } else { &["and", "and", "or", "=>", "<=>"] };
        match self.below(if depth == 0 { 5 } else { 10 }) {
            0 if self.below(3) == 0 => Assertion::Truth(self.below(4) > 0),
            0..=4 => Assertion::Compare(
                self.number(1, is_code),
                self.pick(&["=", "<>", "<", "<=", ">", ">="]),
                self.number(0, is_code),
            ),
            5 => Assertion::Not(self.assertion(depth - 1, is_code).into()),
            // The bound name is one of the program's, so that a substitution could be captured.
            6 if !is_code => Assertion::Quantified(
                self.below(2) == 0,
                self.pick(&NAMES),
                self.assertion(depth - 1, false).into(),
            ),
            _ => Assertion::Binary(
                self.assertion(depth - 1, is_code).into(),
                self.pick(signs),
                self.assertion(depth - 1, is_code).into(),
            ),
        }
    }

    pub fn command(&mut self, depth: usize, menu: Menu) -> Command {
        let inner = |dice: &mut Self| Box::new(dice.command(depth - 1, menu));
        match self.below(if depth == 0 { 2 } else { 10 }) {
            0 if self.below(4) == 0 => Command::Skip,
            0 | 1 => Command::Assign(self.pick(&NAMES), self.number(2, true)),
            2 | 3 => Command::If(self.assertion(1, true), inner(self), inner(self)),
            4..=6 if menu.loops => {
                let name = self.pick(&NAMES);
                let step = Command::Assign(
                    name,
                    Number::Binary(Number::Variable(name).into(), "+", Number::Int(1).into()),
                );
                let counted =
                    Assertion::Compare(Number::Variable(name), "<", Number::Int(self.pick(&[0, 2, 3])));
                let guard = if self.below(5) == 0 { self.assertion(0, true) } else { counted };
                let notes = if menu.invariants && self.below(2) == 0 {
                    format!("invariant {}", self.assertion(0, false))
                } else {
                    String::new()
                };
                Command::While(guard, notes, Command::Sequence(inner(self), step.into()).into())
            }
            7 if menu.choice => Command::Choice(inner(self), inner(self)),
            7 if menu.local => Command::Local(self.pick(&NAMES), self.number(1, true), inner(self)),
            _ => Command::Sequence(inner(self), inner(self)),
        }
    }

    /// A command like this one: a part is rewritten by a law, or by a slip.
    pub fn variation(&mut self, command: &Command) -> Command {
        use Command::*;
        let same = || Box::new(command.clone());
        match (command, self.below(7)) {
            (Sequence(first, second), 0 | 1) => Sequence(self.variation(first).into(), second.clone()),
            (Sequence(first, second), 2 | 3) => Sequence(first.clone(), self.variation(second).into()),
            (Sequence(first, second), _) => Sequence(second.clone(), first.clone()),
            (If(guard, yes, no), 0..=2) => {
                If(Assertion::Not(guard.clone().into()), no.clone(), self.variation(yes).into())
            }
            (While(guard, _, body), 0 | 1) => {
                If(guard.clone(), Sequence(body.clone(), same()).into(), Skip.into())
            }
            (While(guard, notes, body), 2 | 3) => {
                While(guard.clone(), notes.clone(), self.variation(body).into())
            }
            (While(_, notes, body), 4) => While(self.assertion(0, true), notes.clone(), body.clone()),
            (Choice(left, right), _) => Choice(right.clone(), self.variation(left).into()),
            (Local(name, value, body), _) => Local(name, value.clone(), self.variation(body).into()),
            (_, 0 | 5) => Sequence(same(), same()),
            (_, 1 | 2) => If(self.assertion(0, true), same(), same()),
            (_, 3) => If(self.assertion(0, true), same(), Skip.into()),
            _ => Sequence(Skip.into(), same()),
        }
    }
}
