//! Evaluates what needs no premise: tests, terms and primitives.
//!
//! The registers that an expression reads are lent to it: owned terms in a rule's frame, borrowed
//! ones in a function's, which therefore copies nothing.

use std::borrow::Borrow;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use smallvec::SmallVec;

use crate::System;
use crate::compile::code::{Expr, Step};
use crate::syntax::{Comparison, SortId};
use crate::term::budget::{Budget, Stop};
use crate::term::integer::{self, Arithmetic, ArithmeticError};
use crate::term::substitute::{Renaming, Replacement, substitute};
use crate::term::{Args, Form, Name, Term};

/// Why an expression has no value.
#[derive(Clone, Debug, PartialEq)]
pub enum EvalError {
    ZeroDivisor,
    /// A key that its map lacks.
    Unset(Term),
    /// A call that no equation matches.
    NoEquation(Term),
    /// A primitive was given something that it does not work on.
    WrongOperand,
}

pub enum Undefined {
    Error(EvalError),
    Stopped(Stop),
}

/// What a run did that its reader should be told.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    /// Variables read before they were set, where the rules allow it, and what each counted as.
    pub unset: BTreeMap<Name, Term>,
    pub renamings: Vec<Renaming>,
}

/// An evaluation that gives `None` has set `error` or `stop`.
pub struct Evaluator<'a> {
    pub system: &'a System,
    pub budget: &'a Budget<'a>,
    pub error: Cell<Option<EvalError>>,
    pub stop: Cell<Option<Stop>>,
    pub notes: RefCell<Notes>,
    /// Of the calls of functions under way.
    pub(super) depth: Cell<usize>,
    truths: [Form; 2],
    /// A word at least this large may be past the limit on digits.
    longest: u64,
}

const MOST_RENAMINGS: usize = 8;

/// The term at a place, or a constant, without a copy.
#[inline(always)]
pub fn peek<'t, R: Borrow<Term>>(expr: &'t Expr, registers: &'t [R]) -> Option<&'t Term> {
    match expr {
        Expr::Register(register) => Some(registers.get(*register)?.borrow()),
        Expr::Operand(register, index) => registers.get(*register)?.borrow().args().get(*index),
        Expr::Deep(place) => registers.get(place.register)?.borrow().at(&place.path),
        Expr::Constant(term) => Some(term),
        _ => None,
    }
}

/// The block that a switch leads to.
#[inline(always)]
pub fn dispatch<R: Borrow<Term>>(on: &Expr, table: &[u32], otherwise: u32, registers: &[R]) -> u32 {
    peek(on, registers).and_then(|term| table.get(term.head().0 as usize)).copied().unwrap_or(otherwise)
}

impl<'a> Evaluator<'a> {
    pub fn new(system: &'a System, budget: &'a Budget<'a>) -> Self {
        let (error, stop, notes, depth) = Default::default();
        let longest = u32::try_from(budget.limits.digits)
            .ok()
            .and_then(|digits| 10u64.checked_pow(digits))
            .unwrap_or(u64::MAX);
        Self { system, budget, longest, error, stop, notes, depth, truths: [false, true].map(Form::truth) }
    }

    /// Why the last evaluation gave no value: a limit, or else an error.
    pub fn reason(&self) -> Undefined {
        match self.stop.get() {
            Some(stop) => Undefined::Stopped(stop),
            None => Undefined::Error(self.error.take().unwrap_or(EvalError::WrongOperand)),
        }
    }

    /// Unwraps a result of the budget's, noting a stop.
    #[inline(always)]
    pub fn within<T>(&self, result: Result<T, Stop>) -> Option<T> {
        result.map_err(|stop| self.stop.set(Some(stop))).ok()
    }

    #[cold]
    pub fn fail<T>(&self, error: EvalError) -> Option<T> {
        self.error.set(Some(error));
        None
    }

    #[inline(always)]
    pub fn passes(&self, steps: &[Step], registers: &mut [Term]) -> bool {
        for step in steps {
            if let Step::Compute(expr, register) = step {
                let Some(value) = self.value(expr, registers) else { return false };
                registers[*register] = value;
            } else if !self.test(step, registers) {
                return false;
            }
        }
        true
    }

    /// Runs a step that writes no register.
    #[inline(always)]
    pub fn test<R: Borrow<Term>>(&self, step: &Step, registers: &[R]) -> bool {
        match step {
            Step::HasHead(place, head) => {
                matches!(peek(place, registers), Some(term) if term.head() == *head)
            }
            Step::HeadAmong(place, heads) => {
                matches!(peek(place, registers), Some(term) if heads.contains(term.head()))
            }
            Step::HasSort(place, sort) => {
                matches!(peek(place, registers), Some(term) if self.has_sort(term, *sort))
            }
            Step::Equal(place, expected) => self.is_equal(place, expected, registers),
            Step::Compute(..) => false,
        }
    }

    #[inline(never)]
    fn has_sort(&self, term: &Term, sort: SortId) -> bool {
        let mut visits = 0;
        let found = self.system.membership.holds(term, sort, &mut visits);
        (visits == 0 || self.within(self.budget.charge(3 * visits)).is_some()) && found
    }

    #[inline(never)]
    fn is_equal<R: Borrow<Term>>(&self, place: &Expr, expected: &Expr, registers: &[R]) -> bool {
        let pair = self.value(expected, registers).zip(peek(place, registers));
        pair.is_some_and(|(expected, found)| self.system.are_equal(found, &expected))
    }

    #[inline(always)]
    pub fn value<R: Borrow<Term>>(&self, expr: &Expr, registers: &[R]) -> Option<Term> {
        match expr {
            Expr::Register(_) | Expr::Operand(..) | Expr::Deep(_) | Expr::Constant(_) => {
                peek(expr, registers).cloned()
            }
            Expr::Function(relation, args) => self.function(*relation, args, registers),
            Expr::Build(form, args) => self.build(*form, args, registers),
            _ => self.compute(expr, registers),
        }
    }

    pub fn values<R: Borrow<Term>>(&self, exprs: &[Expr], registers: &[R]) -> Option<Args> {
        exprs.iter().map(|expr| self.value(expr, registers)).collect()
    }

    #[inline(never)]
    fn compute<R: Borrow<Term>>(&self, expr: &Expr, registers: &[R]) -> Option<Term> {
        match expr {
            Expr::Arithmetic(operation, args) => {
                match (self.value(&args[0], registers)?, self.value(&args[1], registers)?) {
                    (Term::Int(left), Term::Int(right)) => match operation.small(left, right) {
                        Some(small) if small.unsigned_abs() < self.longest => Some(Term::Int(small)),
                        _ => self.arithmetic(*operation, Term::Int(left), Term::Int(right)),
                    },
                    (left, right) => self.arithmetic(*operation, left, right),
                }
            }
            Expr::Compare(comparison, args) => {
                match (self.value(&args[0], registers)?, self.value(&args[1], registers)?) {
                    (Term::Int(left), Term::Int(right)) => {
                        Some(self.truth(comparison.accepts(left.cmp(&right))))
                    }
                    (left, right) => self.compare(*comparison, left, right),
                }
            }
            Expr::Lookup(args, unset) => {
                let places = peek(&args[0], registers).zip(peek(&args[1], registers));
                match places.and_then(|(map, key)| map.as_map()?.get(key)) {
                    Some(value) => Some(value.clone()),
                    None => self.lookup(args, unset.as_ref(), registers),
                }
            }
            Expr::Update(args) => self.update(args, registers),
            Expr::Substitute(args) => self.substitution(args, registers),
            Expr::Native(primitive, args) => self.native(*primitive, &self.values(args, registers)?),
            _ => self.fail(EvalError::WrongOperand),
        }
    }

    #[inline(always)]
    fn truth(&self, value: bool) -> Term {
        Term::Atom(self.truths[usize::from(value)])
    }

    #[inline(never)]
    fn build<R: Borrow<Term>>(&self, form: Form, args: &[Expr], registers: &[R]) -> Option<Term> {
        let term = match args {
            [a, b] => Term::of_array(form, [self.value(a, registers)?, self.value(b, registers)?]),
            [a, b, c] => Term::of_array(
                form,
                [self.value(a, registers)?, self.value(b, registers)?, self.value(c, registers)?],
            ),
            _ => Term::node(form, self.values(args, registers)?),
        };
        self.within(self.budget.admit(&term))?;
        Some(term)
    }

    #[cold]
    fn arithmetic(&self, operation: Arithmetic, left: Term, right: Term) -> Option<Term> {
        match operation.apply(&left, &right, self.budget) {
            Ok(value) => Some(value),
            Err(ArithmeticError::Stopped(stop)) => self.within(Err(stop)),
            Err(ArithmeticError::ZeroDivisor) => self.fail(EvalError::ZeroDivisor),
            Err(ArithmeticError::NotIntegers) => self.fail(EvalError::WrongOperand),
        }
    }

    #[cold]
    fn compare(&self, comparison: Comparison, left: Term, right: Term) -> Option<Term> {
        match (integer::compare(&left, &right), comparison) {
            (Some(order), _) => Some(self.truth(comparison.accepts(order))),
            (None, Comparison::Different) => Some(self.truth(!self.system.are_equal(&left, &right))),
            (None, _) => self.fail(EvalError::WrongOperand),
        }
    }

    #[inline(never)]
    fn lookup<R: Borrow<Term>>(
        &self,
        args: &[Expr; 2],
        unset: Option<&Term>,
        registers: &[R],
    ) -> Option<Term> {
        let (map, mut key) = (self.value(&args[0], registers)?, self.value(&args[1], registers)?);
        if let Some(value) = map.as_map().and_then(|map| map.get(&key)) {
            return Some(value.clone());
        }
        // In `store(environment(x))`, the reader knows the variable, not its location.
        if let Expr::Lookup(inner, _) = &args[1] {
            key = self.value(&inner[1], registers)?;
        }
        let Some(unset) = unset else { return self.fail(EvalError::Unset(key)) };
        self.notes.borrow_mut().unset.extend(key.as_name().map(|name| (name, unset.clone())));
        Some(unset.clone())
    }

    #[inline(never)]
    fn update<R: Borrow<Term>>(&self, args: &[Expr; 3], registers: &[R]) -> Option<Term> {
        let computed;
        let map = match peek(&args[0], registers) {
            Some(map) => map,
            None => {
                computed = self.value(&args[0], registers)?;
                &computed
            }
        };
        match map.as_map() {
            Some(map) => {
                Some(map.with(self.value(&args[1], registers)?, self.value(&args[2], registers)?).into())
            }
            None => self.fail(EvalError::WrongOperand),
        }
    }

    #[inline(never)]
    fn substitution<R: Borrow<Term>>(&self, args: &[Expr], registers: &[R]) -> Option<Term> {
        let pair = |value, variable| Some((peek(variable, registers)?.as_name()?, peek(value, registers)?));
        match (peek(&args[0], registers), &args[1..]) {
            (Some(term), [value, variable]) if let Some(only) = pair(value, variable) => {
                self.substitute(term, &[only])
            }
            (Some(term), [a, x, b, y]) if let Some((first, second)) = pair(a, x).zip(pair(b, y)) => {
                self.substitute(term, &[first, second])
            }
            _ => {
                let operands = self.values(args, registers)?;
                let pairs = operands[1..].chunks_exact(2).map(|pair| Some((pair[1].as_name()?, &pair[0])));
                self.substitute(&operands[0], &pairs.collect::<Option<SmallVec<[_; 2]>>>()?)
            }
        }
    }

    fn substitute(&self, term: &Term, replacements: &[Replacement]) -> Option<Term> {
        let mut renamings = Vec::new();
        let result = substitute(term, replacements, self.budget, &mut renamings);
        for renaming in renamings {
            let noted = &mut self.notes.borrow_mut().renamings;
            if noted.len() < MOST_RENAMINGS && !noted.contains(&renaming) {
                noted.push(renaming);
            }
        }
        self.within(result)
    }
}
