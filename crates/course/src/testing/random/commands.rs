//! Random IMP programs, and an interpreter that follows all of their runs.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::rc::Rc;

use proptest::prelude::*;
use proptest::sample::select;

use super::expressions::{COMPARISONS, Expression, Name, RING, atom, binary, truth, unary};
use super::interpreter::{Failure, Value, operate};

pub enum Command {
    Skip,
    Assign(Name, Rc<Expression>),
    Sequence(Rc<Self>, Rc<Self>),
    If(Rc<Expression>, Rc<Self>, Rc<Self>),
    While(Rc<Expression>, Rc<Self>),
    Choice(Rc<Self>, Rc<Self>),
}

use Command::*;

impl fmt::Debug for Command {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Skip => write!(formatter, "skip"),
            Assign(name, value) => write!(formatter, "{name} := {value:?}"),
            Sequence(first, second) => write!(formatter, "({first:?}); ({second:?})"),
            If(test, yes, no) => write!(formatter, "if {test:?} then ({yes:?}) else ({no:?})"),
            While(test, body) => write!(formatter, "while {test:?} do ({body:?})"),
            Choice(left, right) => write!(formatter, "({left:?}) or ({right:?})"),
        }
    }
}

/// `while x < bound do (body; x := x + 1)`, which ends unless its body interferes.
fn counting(name: Name, bound: i128, body: Rc<Command>) -> Command {
    let with = |sign, value| {
        Rc::new(Expression::Binary(
            Expression::Variable(name).into(),
            sign,
            Expression::Integer(value).into(),
        ))
    };
    While(with("<", bound), Sequence(body, Assign(name, with("+", 1)).into()).into())
}

/// Programs that first set `x` and `y`, and may read `z` unset.
pub fn commands(with_choice: bool) -> impl Strategy<Value = Rc<Command>> {
    let numbers = atom()
        .prop_recursive(2, 4, 2, |inner| {
            prop_oneof![6 => binary(&inner, RING, &inner), 1 => binary(&inner, &["/", "mod"], &inner)]
        })
        .boxed();
    let tests = prop_oneof![1 => truth(), 5 => binary(&numbers, COMPARISONS, &numbers)]
        .prop_recursive(2, 3, 2, |inner| {
            prop_oneof![binary(&inner, &["and", "or"], &inner), unary(&["not"], &inner)]
        })
        .boxed();
    let names = || select(&["x", "y", "z"][..]);
    let simple = prop_oneof![
        1 => Just(Rc::new(Skip)),
        6 => (names(), numbers).prop_map(|(name, value)| Rc::new(Assign(name, value))),
    ];
    let body = simple.prop_recursive(4, 16, 2, move |inner| {
        let two = (inner.clone(), inner.clone());
        let fork = if with_choice { Choice } else { Sequence };
        prop_oneof![
            3 => two.clone().prop_map(|(first, second)| Sequence(first, second)),
            4 => two.clone().prop_map(move |(left, right)| fork(left, right)),
            3 => (tests.clone(), two).prop_map(|(test, (yes, no))| If(test, yes, no)),
            2 => (names(), 0..5_i128, inner.clone()).prop_map(|(name, bound, body)| counting(name, bound, body)),
            1 => (tests.clone(), inner).prop_map(|(test, body)| While(test, body)),
        ]
        .prop_map(Rc::new)
    });
    let set = |name, value| Rc::new(Assign(name, Expression::Integer(value).into()));
    (-1..4_i128, -1..4_i128, body)
        .prop_map(move |(x, y, body)| Rc::new(Sequence(set("x", x), Sequence(set("y", y), body).into())))
}

pub type State = BTreeMap<Name, i128>;

/// What all the runs of a program come to.
#[derive(Debug, Default)]
pub struct Runs {
    pub finals: BTreeSet<State>,
    pub is_stuck: bool,
    /// Whether some run was not followed to its end, or to a repetition.
    pub is_partial: bool,
}

const MOST_CONFIGURATIONS: usize = 150;

fn evaluate(code: &Expression, state: &State, unset: Option<i128>) -> Result<Value, Failure> {
    let part = |part| evaluate(part, state, unset);
    match code {
        Expression::Integer(value) => Ok(Value::Integer(*value)),
        Expression::Truth(value) => Ok(Value::Truth(*value)),
        Expression::Variable(name) => {
            state.get(name).copied().or(unset).map(Value::Integer).ok_or(Failure::Stuck)
        }
        Expression::Unary(_, operand) => Ok(Value::Truth(!part(operand)?.truth()?)),
        Expression::Binary(left, "and", right) => {
            Ok(Value::Truth(part(left)?.truth()? & part(right)?.truth()?))
        }
        Expression::Binary(left, "or", right) => {
            Ok(Value::Truth(part(left)?.truth()? | part(right)?.truth()?))
        }
        Expression::Binary(left, sign, right) => operate(part(left)?, sign, part(right)?),
        _ => panic!("{code:?} is not IMP"),
    }
}

/// For each way to go on, the commands that take this one's place.
fn unfold<'c>(
    command: &'c Command,
    state: &mut State,
    unset: Option<i128>,
) -> Result<Vec<Vec<&'c Command>>, Failure> {
    Ok(match command {
        Skip => vec![vec![]],
        Assign(name, value) => {
            let Value::Integer(value) = evaluate(value, state, unset)? else { return Err(Failure::Stuck) };
            state.insert(name, value);
            vec![vec![]]
        }
        Sequence(first, second) => vec![vec![first, second]],
        If(test, yes, no) => vec![vec![if evaluate(test, state, unset)?.truth()? { yes } else { no }]],
        While(test, body) if evaluate(test, state, unset)?.truth()? => vec![vec![body, command]],
        While(..) => vec![vec![]],
        Choice(left, right) => vec![vec![left], vec![right]],
    })
}

/// `unset` is what a variable holds before it is assigned, if anything.
pub fn runs(program: &Command, unset: Option<i128>) -> Runs {
    let (mut runs, mut seen) = (Runs::default(), BTreeSet::new());
    let mut pending = vec![(vec![program], State::new())];
    while let Some((commands, mut state)) = pending.pop() {
        let Some((command, rest)) = commands.split_first() else {
            runs.finals.insert(state);
            continue;
        };
        if seen.len() == MOST_CONFIGURATIONS {
            return Runs { is_partial: true, ..runs };
        }
        let addresses: Vec<_> = commands.iter().map(|command| std::ptr::from_ref(*command)).collect();
        if !seen.insert((addresses, state.clone())) {
            continue;
        }
        match unfold(command, &mut state, unset) {
            Ok(ways) => pending.extend(ways.iter().map(|way| ([way, rest].concat(), state.clone()))),
            Err(Failure::Stuck) => runs.is_stuck = true,
            Err(_) => runs.is_partial = true,
        }
    }
    runs
}
