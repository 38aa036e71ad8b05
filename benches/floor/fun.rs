//! FUN by substitution, in big steps and in small steps from right to left.

use std::hint::black_box;
use std::rc::Rc;

use crate::Operator::{self, Add, Less, Subtract};

type Term = Rc<Node>;

enum Node {
    Number(i64),
    Variable(char),
    Binary(Operator, Term, Term),
    If(Term, Term, Term),
    Apply(Term, Term),
    Fix(char, char, Term),
}

use Node::{Apply, Binary, Fix, If, Number, Variable};

/// The `n`th Fibonacci number.
pub fn fibonacci_by_big_steps(n: i64) -> Option<i64> {
    number(&evaluate(&fibonacci(n))?)
}

/// The `n`th Fibonacci number.
pub fn fibonacci_by_small_steps(n: i64) -> Option<i64> {
    let mut term = fibonacci(n);
    while !is_value(&term) {
        term = step(&term)?;
    }
    number(&term)
}

/// `(fix f x -> if x < 2 then x else f (x - 1) + f (x - 2)) n`, hidden from the optimiser.
fn fibonacci(n: i64) -> Term {
    let x = || Rc::new(Variable('x'));
    let on_x = |operator, constant| Rc::new(Binary(operator, x(), Number(constant).into()));
    let call = |less| Rc::new(Apply(Variable('f').into(), on_x(Subtract, less)));
    let body = If(on_x(Less, 2), x(), Binary(Add, call(1), call(2)).into());
    black_box(Apply(Fix('f', 'x', body.into()).into(), Number(n).into()).into())
}

/// The integer that a term is, if it is one.
fn number(term: &Term) -> Option<i64> {
    if let Number(number) = **term { Some(number) } else { None }
}

/// Whether a term has no more to do.
fn is_value(term: &Term) -> bool {
    matches!(**term, Number(_) | Fix(..))
}

/// A term with a closed value in the place of a variable.
fn substitute(term: &Term, name: char, value: &Term) -> Term {
    let inside = |part| substitute(part, name, value);
    Rc::new(match &**term {
        Variable(other) if *other == name => return value.clone(),
        Binary(operator, left, right) => Binary(*operator, inside(left), inside(right)),
        If(test, yes, no) => If(inside(test), inside(yes), inside(no)),
        Apply(function, argument) => Apply(inside(function), inside(argument)),
        Fix(f, x, body) if *f != name && *x != name => Fix(*f, *x, inside(body)),
        Number(_) | Variable(_) | Fix(..) => return term.clone(),
    })
}

/// The body of a function, given its argument and itself.
fn unfold(function: &Term, argument: &Term) -> Option<Term> {
    let Fix(f, x, body) = &**function else { return None };
    Some(substitute(&substitute(body, *x, argument), *f, function))
}

/// An operator's result on two values.
fn operate(operator: Operator, left: &Term, right: &Term) -> Option<Term> {
    Some(Number(operator.apply(number(left)?, number(right)?)).into())
}

/// A term's value; none if it is stuck.
fn evaluate(term: &Term) -> Option<Term> {
    match &**term {
        Number(_) | Fix(..) => Some(term.clone()),
        Variable(_) => None,
        Binary(operator, left, right) => operate(*operator, &evaluate(left)?, &evaluate(right)?),
        If(test, yes, no) => evaluate(if number(&evaluate(test)?)? != 0 { yes } else { no }),
        Apply(function, argument) => evaluate(&unfold(&evaluate(function)?, &evaluate(argument)?)?),
    }
}

/// A term after one step, sought from its root; none if it has no step.
fn step(term: &Term) -> Option<Term> {
    Some(Rc::new(match &**term {
        Number(_) | Variable(_) | Fix(..) => return None,
        Binary(op, left, right) if !is_value(right) => Binary(*op, left.clone(), step(right)?),
        Binary(op, left, right) if !is_value(left) => Binary(*op, step(left)?, right.clone()),
        Binary(op, left, right) => return operate(*op, left, right),
        If(test, yes, no) if !is_value(test) => If(step(test)?, yes.clone(), no.clone()),
        If(test, yes, no) => return Some(if number(test)? != 0 { yes } else { no }.clone()),
        Apply(left, right) if !is_value(right) => Apply(left.clone(), step(right)?),
        Apply(left, right) if !is_value(left) => Apply(step(left)?, right.clone()),
        Apply(left, right) => return unfold(left, right),
    }))
}
