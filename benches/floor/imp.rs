//! IMP, in natural and in structural operational semantics.

use std::hint::black_box;
use std::rc::Rc;

use crate::Operator::{self, Add, Less, Subtract};

/// The variables are numbered.
type State = [i64; 2];
const N: usize = 0;
const S: usize = 1;

enum Expression {
    Number(i64),
    Variable(usize),
    Binary(Operator, Rc<Expression>, Rc<Expression>),
}

enum Command {
    Skip,
    Assign(usize, Rc<Expression>),
    Sequence(Rc<Command>, Rc<Command>),
    If(Rc<Expression>, Rc<Command>, Rc<Command>),
    While(Rc<Expression>, Rc<Command>),
}

use Command::{Assign, If, Sequence, Skip, While};
use Expression::{Binary, Number, Variable};

/// The sum of the integers up to `n`.
pub fn sum_by_big_steps(n: i64) -> i64 {
    let mut state = [n, 0];
    execute(&sum(), &mut state);
    state[S]
}

/// The sum of the integers up to `n`.
pub fn sum_by_small_steps(n: i64) -> i64 {
    let (mut command, mut state) = (sum(), [n, 0]);
    while let Some(next) = step(&command, &mut state) {
        command = next;
    }
    state[S]
}

/// `while 0 < n do (s := s + n; n := n - 1)`, hidden from the optimiser.
fn sum() -> Rc<Command> {
    let binary = |operator, left, right| Rc::new(Binary(operator, Rc::new(left), Rc::new(right)));
    let add = Assign(S, binary(Add, Variable(S), Variable(N)));
    let count = Assign(N, binary(Subtract, Variable(N), Number(1)));
    let body = Sequence(add.into(), count.into());
    black_box(While(binary(Less, Number(0), Variable(N)), body.into()).into())
}

/// An expression's value in a state.
fn value(expression: &Expression, state: &State) -> i64 {
    match expression {
        Number(number) => *number,
        Variable(variable) => state[*variable],
        Binary(operator, left, right) => operator.apply(value(left, state), value(right, state)),
    }
}

/// Runs a command to its end.
fn execute(command: &Command, state: &mut State) {
    match command {
        Skip => {}
        Assign(variable, expression) => state[*variable] = value(expression, state),
        Sequence(first, second) => {
            execute(first, state);
            execute(second, state);
        }
        If(test, yes, no) => execute(if value(test, state) != 0 { yes } else { no }, state),
        While(test, body) => {
            while value(test, state) != 0 {
                execute(body, state);
            }
        }
    }
}

/// Takes one step, and gives the command that is left, if any.
fn step(command: &Rc<Command>, state: &mut State) -> Option<Rc<Command>> {
    match &**command {
        Skip => None,
        Assign(variable, expression) => {
            state[*variable] = value(expression, state);
            None
        }
        Sequence(first, second) => Some(match step(first, state) {
            Some(rest) => Sequence(rest, second.clone()).into(),
            None => second.clone(),
        }),
        If(test, yes, no) => Some(if value(test, state) != 0 { yes } else { no }.clone()),
        While(test, body) => {
            let turn = Sequence(body.clone(), command.clone());
            Some(If(test.clone(), turn.into(), Skip.into()).into())
        }
    }
}
