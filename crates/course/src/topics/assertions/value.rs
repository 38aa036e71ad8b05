//! The value of an expression, and the truth of an assertion, in a state.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::formula::parts;
use crate::languages::forms::Op;
use engine::term::integer::{Arithmetic, ArithmeticError, compare};
use engine::{Budget, Map, Name, Stop, Term, deeply};

/// The values at which a quantifier is tried, for an example or a counterexample.
const SAMPLES: [i64; 7] = [0, 1, -1, 2, -2, 3, -3];
const DEEPEST_SAMPLING: usize = 2;

pub type State = std::rc::Rc<Map>;

pub fn is_same(one: &State, other: &State) -> bool {
    Term::Map(one.clone()) == Term::Map(other.clone())
}

/// A variable's value in a total state, where one that was never set is 0.
pub fn value_in(state: &State, name: Name) -> Term {
    state.get(&name.into()).cloned().unwrap_or(Term::Int(0))
}

/// The part of a total state that is about these variables.
pub fn restricted(state: &State, names: &BTreeSet<Name>) -> State {
    State::new(names.iter().map(|&name| (name.into(), value_in(state, name))).collect())
}

/// Why a term has no value.
#[derive(Clone, Debug)]
pub enum NoValue {
    Unset(Name),
    /// This division is by zero, or this factorial or exponent is negative.
    Undefined(Term),
    /// It takes more than arithmetic to tell.
    Undecided,
    Stopped(Stop),
}

impl NoValue {
    pub fn operation(self) -> Option<Term> {
        if let Self::Undefined(operation) = self { Some(operation) } else { None }
    }
}

impl From<Stop> for NoValue {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

#[derive(Clone, Copy)]
pub struct Valuation<'a> {
    pub state: &'a Map,
    /// Whether a variable that was never set is 0.
    pub is_total: bool,
    pub budget: &'a Budget<'a>,
}

impl<'a> Valuation<'a> {
    pub fn total(state: &'a Map, budget: &'a Budget<'a>) -> Self {
        Self { state, is_total: true, budget }
    }

    pub fn number(self, term: &Term) -> Result<Term, NoValue> {
        match term {
            Term::Int(_) | Term::Big(_) => Ok(term.clone()),
            Term::Name(_) if let Some(value) = self.state.get(term) => Ok(value.clone()),
            Term::Name(_) if self.is_total => Ok(Term::Int(0)),
            Term::Name(name) => Err(NoValue::Unset(*name)),
            _ => deeply(|| self.operation(term)),
        }
    }

    /// The operation that leaves an expression with no value, with the values of its operands.
    pub fn undefined(self, term: &Term) -> Option<Term> {
        self.number(term).err()?.operation()
    }

    fn operation(self, term: &Term) -> Result<Term, NoValue> {
        self.budget.charge(4)?;
        let (op, operands) = parts(term);
        let (left, right) = match operands {
            [test, yes, no] => return self.number(if self.truth(test)? { yes } else { no }),
            [left, right] => (self.number(left)?, self.number(right)?),
            [only] => (self.number(only)?, Term::Int(0)),
            _ => return Err(NoValue::Undecided),
        };
        let apply = |operator: Arithmetic, left: &Term, right: &Term| {
            if let (Term::Int(left), Term::Int(right)) = (left, right)
                && let Some(value) = operator.small(*left, *right)
                && self.budget.limits.digits > 19
            {
                return Ok(Term::Int(value));
            }
            operator.apply(left, right, self.budget).map_err(|error| match error {
                ArithmeticError::Stopped(stop) => NoValue::Stopped(stop),
                _ => NoValue::Undefined(op.on([left, right])),
            })
        };
        let multiply = |left: &Term, right: &Term| apply(Arithmetic::Multiply, left, right);
        let is_less = |left: &Term, right: &Term| compare(left, right) == Some(Ordering::Less);
        match op {
            Op::Add => apply(Arithmetic::Add, &left, &right),
            Op::Subtract => apply(Arithmetic::Subtract, &left, &right),
            Op::Multiply => multiply(&left, &right),
            Op::Divide => apply(Arithmetic::Divide, &left, &right),
            Op::Remainder => apply(Arithmetic::Remainder, &left, &right),
            Op::Abs if is_less(&left, &right) => apply(Arithmetic::Subtract, &right, &left),
            Op::Abs => Ok(left),
            Op::Min | Op::Max => Ok(if is_less(&left, &right) == (op == Op::Min) { left } else { right }),
            Op::Gcd => {
                let (mut kept, mut rest) = (left, right);
                while rest != Term::Int(0) {
                    self.budget.charge(4)?;
                    (rest, kept) = (apply(Arithmetic::Remainder, &kept, &rest)?, rest);
                }
                if is_less(&kept, &rest) { apply(Arithmetic::Subtract, &rest, &kept) } else { Ok(kept) }
            }
            Op::Factorial => match left {
                _ if is_less(&left, &right) => Err(NoValue::Undefined(op.on([&left]))),
                Term::Int(last) => {
                    (2..=last).try_fold(Term::Int(1), |product, next| multiply(&product, &Term::Int(next)))
                }
                _ => Err(Stop::Digits.into()),
            },
            Op::Power => match right {
                _ if is_less(&right, &Term::Int(0)) => Err(NoValue::Undefined(op.on([&left, &right]))),
                Term::Int(exponent) => {
                    (0..i64::BITS - exponent.leading_zeros()).rev().try_fold(Term::Int(1), |power, bit| {
                        let square = multiply(&power, &power)?;
                        if exponent >> bit & 1 == 1 { multiply(&square, &left) } else { Ok(square) }
                    })
                }
                _ => Err(Stop::Digits.into()),
            },
            _ => Err(NoValue::Undecided),
        }
    }

    /// A program's condition, whose connectives evaluate both sides.
    pub fn guard(self, term: &Term) -> Result<bool, NoValue> {
        deeply(|| match parts(term) {
            (Op::And, [left, right]) => Ok(self.guard(left)? & self.guard(right)?),
            (Op::Or, [left, right]) => Ok(self.guard(left)? | self.guard(right)?),
            (Op::Not, [inner]) => Ok(!self.guard(inner)?),
            _ => self.truth(term),
        })
    }

    /// An assertion, if its truth does not depend on a part that has no value.
    pub fn truth(self, term: &Term) -> Result<bool, NoValue> {
        self.sampled(term, 0)
    }

    fn sampled(self, term: &Term, depth: usize) -> Result<bool, NoValue> {
        self.budget.charge(4)?;
        let truth = |term| deeply(|| self.sampled(term, depth));
        // One side may settle it, though the other has no value.
        let settled = |by: bool, left: Result<bool, NoValue>, right| match left {
            Ok(value) if value == by => Ok(by),
            Ok(_) => truth(right),
            Err(NoValue::Stopped(stop)) => Err(stop.into()),
            Err(reason) => truth(right).and_then(|value| if value == by { Ok(by) } else { Err(reason) }),
        };
        match parts(term) {
            (Op::True, _) => Ok(true),
            (Op::False, _) => Ok(false),
            (Op::Not, [inner]) => Ok(!truth(inner)?),
            (Op::And, [left, right]) => settled(false, truth(left), right),
            (Op::Or, [left, right]) => settled(true, truth(left), right),
            (Op::Implies, [left, right]) => settled(true, truth(left).map(|value| !value), right),
            (Op::Iff, [left, right]) => Ok(truth(left)? == truth(right)?),
            (op @ (Op::Forall | Op::Exists), [name, body]) if depth < DEEPEST_SAMPLING => {
                for sample in SAMPLES {
                    let state = self.state.with(name.clone(), Term::Int(sample));
                    match (Valuation { state: &state, ..self }).sampled(body, depth + 1) {
                        Ok(value) if value == (op == Op::Exists) => return Ok(value),
                        Err(NoValue::Stopped(stop)) => return Err(stop.into()),
                        _ => {}
                    }
                }
                Err(NoValue::Undecided)
            }
            (op, [left, right]) if op.compares() => {
                let order = compare(&self.number(left)?, &self.number(right)?).ok_or(NoValue::Undecided)?;
                Ok(match op {
                    Op::Equal => order.is_eq(),
                    Op::Unequal => order.is_ne(),
                    Op::Less => order.is_lt(),
                    Op::AtMost => order.is_le(),
                    Op::Greater => order.is_gt(),
                    _ => order.is_ge(),
                })
            }
            _ => Err(NoValue::Undecided),
        }
    }
}

/// A result that may be absent. An integer past the limit on digits counts as absent, and stops nothing.
pub fn if_any<T>(result: Result<T, NoValue>) -> Result<Option<T>, Stop> {
    match result {
        Err(NoValue::Stopped(stop)) if stop != Stop::Digits => Err(stop),
        other => Ok(other.ok()),
    }
}
