//! Evaluates what needs no premise: tests, terms, primitives and functions.

use std::collections::BTreeSet;

use smallvec::SmallVec;

use crate::engine::System;
use crate::engine::compile::code::{Exit, Expr, Step};
use crate::engine::syntax::Comparison;
use crate::term::budget::{Budget, Stop};
use crate::term::integer::{self, Arithmetic, Undefined};
use crate::term::memory::{self, Held};
use crate::term::substitute::{Renaming, substitute};
use crate::term::{Args, Form, Name, Term, deeply};

/// Why an expression has no value.
#[derive(Clone, Debug, PartialEq)]
pub enum Trouble {
    ZeroDivisor,
    /// A key that its map lacks.
    Unset(Term),
    /// A call that no equation matches.
    NoEquation(Term),
    /// A primitive was given something that it does not work on.
    WrongOperand,
}

/// What a run did that its reader should be told.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    /// Variables read before they were set, in a style that allows it.
    pub unset: BTreeSet<Name>,
    pub renamings: Vec<Renaming>,
}

pub struct Evaluator<'a> {
    pub system: &'a System,
    pub budget: &'a Budget<'a>,
    /// Those from `top` on are spare, and keep stale terms until they are written again.
    pub registers: Vec<Term>,
    pub top: usize,
    pub trouble: Option<Trouble>,
    /// Once set, every evaluation fails.
    pub stop: Option<Stop>,
    pub notes: Notes,
    depth: usize,
    held: Held,
}

const CALL_WORK: u64 = 2;
const CALLS_BETWEEN_STACK_CHECKS: usize = 16;
const CALL_STACK_BYTES: usize = 700;
const MOST_RENAMINGS: usize = 8;

impl<'a> Evaluator<'a> {
    pub fn new(system: &'a System, budget: &'a Budget<'a>) -> Self {
        let (registers, notes, held) = Default::default();
        Self { system, budget, registers, top: 0, trouble: None, stop: None, notes, depth: 0, held }
    }

    /// Takes `count` more registers, and gives the first one's number.
    #[inline]
    pub fn reserve(&mut self, count: usize) -> usize {
        let base = self.top;
        self.top += count;
        if self.top > self.registers.len() {
            self.grow();
        }
        base
    }

    #[cold]
    fn grow(&mut self) {
        self.registers.resize(self.top + 256, Term::FILLER);
        self.held.set(self.registers.capacity() * size_of::<Term>());
    }

    /// Unwraps a result of the budget's, noting a stop.
    #[inline]
    pub fn within<T>(&mut self, result: Result<T, Stop>) -> Option<T> {
        result.map_err(|stop| self.stop = Some(stop)).ok()
    }

    #[cold]
    pub fn fail<T>(&mut self, trouble: Trouble) -> Option<T> {
        self.trouble = Some(trouble);
        None
    }

    /// The term at a place, or a constant, without a copy.
    #[inline(always)]
    pub fn peek<'s>(&'s self, expr: &'s Expr, base: usize) -> Option<&'s Term> {
        match expr {
            Expr::Register(register) => self.registers.get(base + register),
            Expr::Operand(register, index) => self.registers.get(base + register)?.args().get(*index),
            Expr::Deep(place) => self.registers.get(base + place.register)?.at(&place.path),
            Expr::Constant(term) => Some(term),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn passes(&mut self, steps: &[Step], base: usize) -> bool {
        steps.iter().all(|step| self.step(step, base))
    }

    #[inline(always)]
    pub fn step(&mut self, step: &Step, base: usize) -> bool {
        match step {
            Step::HasHead(place, head) => self.peek(place, base).is_some_and(|term| term.head() == *head),
            Step::HeadAmong(place, heads) => {
                self.peek(place, base).is_some_and(|term| heads.contains(term.head()))
            }
            Step::HasSort(place, sort) => {
                let mut visits = 0;
                let found = self
                    .peek(place, base)
                    .is_some_and(|term| self.system.membership.holds(term, *sort, &mut visits));
                (visits == 0 || self.within(self.budget.charge(3 * visits)).is_some()) && found
            }
            Step::Equal(place, expected) => match self.peek(expected, base) {
                Some(expected) => self.peek(place, base) == Some(expected),
                None => self
                    .compute(expected, base)
                    .is_some_and(|expected| self.peek(place, base) == Some(&expected)),
            },
            Step::Compute(expr, register) => self.store(expr, base, base + register),
        }
    }

    /// Evaluates into a register, counted from the very first.
    #[inline(always)]
    pub fn store(&mut self, expr: &Expr, base: usize, register: usize) -> bool {
        self.value(expr, base).map(|value| self.registers[register] = value).is_some()
    }

    #[inline(always)]
    pub fn value(&mut self, expr: &Expr, base: usize) -> Option<Term> {
        match self.peek(expr, base) {
            Some(term) => Some(term.clone()),
            None => self.compute(expr, base),
        }
    }

    pub fn values(&mut self, exprs: &[Expr], base: usize) -> Option<Args> {
        exprs.iter().map(|expr| self.value(expr, base)).collect()
    }

    fn compute(&mut self, expr: &Expr, base: usize) -> Option<Term> {
        match expr {
            Expr::Build(form, args) => self.build(*form, args, base),
            Expr::Function(relation, args) => self.function(*relation, args, base),
            Expr::Arithmetic(operation, args) => {
                let (left, right) = (self.value(&args[0], base)?, self.value(&args[1], base)?);
                match (&left, &right) {
                    (Term::Int(a), Term::Int(b)) if let Some(small) = operation.small(*a, *b) => {
                        Some(Term::Int(small))
                    }
                    _ => self.arithmetic(*operation, &left, &right),
                }
            }
            Expr::Compare(comparison, args) => {
                let (left, right) = (self.value(&args[0], base)?, self.value(&args[1], base)?);
                match (integer::compare(&left, &right), comparison) {
                    (Some(order), _) => Some(Term::truth(comparison.accepts(order))),
                    (None, Comparison::Different) => Some(Term::truth(left != right)),
                    (None, _) => self.fail(Trouble::WrongOperand),
                }
            }
            Expr::Lookup(args, unset) => {
                let places = self.peek(&args[0], base).zip(self.peek(&args[1], base));
                match places.and_then(|(map, key)| map.as_map()?.get(key)) {
                    Some(value) => Some(value.clone()),
                    None => self.lookup(args, unset.as_ref(), base),
                }
            }
            Expr::Update(args) => self.update(args, base),
            Expr::Substitute(args) => self.substitute(args, base),
            Expr::Native(primitive, args) => {
                let args = self.values(args, base)?;
                self.native(*primitive, &args)
            }
            _ => self.fail(Trouble::WrongOperand),
        }
    }

    #[inline(never)]
    fn build(&mut self, form: Form, args: &[Expr], base: usize) -> Option<Term> {
        let args = match args {
            [a, b] => Args::from_buf_and_len([self.value(a, base)?, self.value(b, base)?, Term::FILLER], 2),
            [a, b, c] => Args::from_buf([self.value(a, base)?, self.value(b, base)?, self.value(c, base)?]),
            _ => self.values(args, base)?,
        };
        let term = Term::node(form, args);
        self.within(self.budget.admit(&term))?;
        Some(term)
    }

    #[cold]
    fn arithmetic(&mut self, operation: Arithmetic, left: &Term, right: &Term) -> Option<Term> {
        match operation.apply(left, right, self.budget) {
            Ok(value) => Some(value),
            Err(Undefined::Stopped(stop)) => self.within(Err(stop)),
            Err(Undefined::ZeroDivisor) => self.fail(Trouble::ZeroDivisor),
            Err(Undefined::NotIntegers) => self.fail(Trouble::WrongOperand),
        }
    }

    #[inline(never)]
    fn lookup(&mut self, args: &[Expr; 2], unset: Option<&Term>, base: usize) -> Option<Term> {
        let (map, mut key) = (self.value(&args[0], base)?, self.value(&args[1], base)?);
        if let Some(value) = map.as_map().and_then(|map| map.get(&key)) {
            return Some(value.clone());
        }
        // In `store(environment(x))`, the reader knows the variable, not its location.
        if let Expr::Lookup(inner, _) = &args[1] {
            key = self.value(&inner[1], base)?;
        }
        let Some(unset) = unset else { return self.fail(Trouble::Unset(key)) };
        self.notes.unset.extend(key.as_name());
        Some(unset.clone())
    }

    #[inline(never)]
    fn update(&mut self, args: &[Expr; 3], base: usize) -> Option<Term> {
        let (map, key, value) =
            (self.value(&args[0], base)?, self.value(&args[1], base)?, self.value(&args[2], base)?);
        match map.as_map() {
            Some(map) => Some(map.with(key, value).into()),
            None => self.fail(Trouble::WrongOperand),
        }
    }

    #[inline(never)]
    fn substitute(&mut self, args: &[Expr], base: usize) -> Option<Term> {
        let spare = self.reserve(args.len());
        let computed =
            args.iter().zip(spare..).all(|(arg, register)| arg.is_place() || self.store(arg, base, register));
        self.top = spare;
        computed.then_some(())?;
        let operand = |index: usize| self.peek(&args[index], base).unwrap_or(&self.registers[spare + index]);
        let mut replacements = SmallVec::<[_; 2]>::new();
        for index in (1..args.len()).step_by(2) {
            replacements.push((operand(index + 1).as_name()?, operand(index)));
        }
        let mut renamings = Vec::new();
        let result = substitute(operand(0), &replacements, self.budget, &mut renamings);
        drop(replacements);
        for renaming in renamings {
            if self.notes.renamings.len() < MOST_RENAMINGS && !self.notes.renamings.contains(&renaming) {
                self.notes.renamings.push(renaming);
            }
        }
        self.within(result)
    }

    #[inline(never)]
    fn function(&mut self, relation: usize, args: &[Expr], base: usize) -> Option<Term> {
        let own = self.reserve(self.system.entries[relation].registers);
        let given = args.iter().zip(own..).all(|(arg, register)| self.store(arg, base, register));
        let value = if given { self.apply(relation, own) } else { None };
        self.top = own;
        value
    }

    /// The value of a function on the arguments in the registers from `base` on.
    #[inline(always)]
    pub fn apply(&mut self, relation: usize, base: usize) -> Option<Term> {
        self.within(self.budget.charge(CALL_WORK))?;
        let block = self.system.entries[relation].block;
        self.depth += 1;
        let value = match self.depth % CALLS_BETWEEN_STACK_CHECKS {
            0 => self.deep_equation(block, base),
            _ => self.equation(block, base).map(|value| self.value(value, base)),
        };
        self.depth -= 1;
        value.unwrap_or_else(|| self.no_equation(relation, base))
    }

    #[cold]
    fn deep_equation(&mut self, block: u32, base: usize) -> Option<Option<Term>> {
        memory::taken(CALLS_BETWEEN_STACK_CHECKS * CALL_STACK_BYTES);
        let value = deeply(|| self.equation(block, base).map(|value| self.value(value, base)));
        memory::released(CALLS_BETWEEN_STACK_CHECKS * CALL_STACK_BYTES);
        value
    }

    #[cold]
    fn no_equation(&mut self, relation: usize, base: usize) -> Option<Term> {
        let relation = self.system.relation(relation);
        let call = relation.judgement(&self.registers[base..base + relation.inputs.len()], None);
        self.fail(Trouble::NoEquation(call))
    }

    /// The right side of the first equation that matches.
    #[inline(always)]
    fn equation(&mut self, mut block: u32, base: usize) -> Option<&'a Expr> {
        loop {
            let current = &self.system.blocks[block as usize];
            self.passes(&current.steps, base).then_some(())?;
            match &current.exit {
                Exit::Switch { on, table, otherwise } => block = self.dispatch(on, table, *otherwise, base),
                Exit::Return { outputs, .. } => return outputs.first(),
                Exit::Branch(alternatives) => {
                    return alternatives.iter().find_map(|next| self.later_equation(next.block, base));
                }
                Exit::Fail | Exit::Call { .. } | Exit::TailCall { .. } => return None,
            }
        }
    }

    #[inline(never)]
    fn later_equation(&mut self, block: u32, base: usize) -> Option<&'a Expr> {
        if self.stop.is_some() { None } else { self.equation(block, base) }
    }

    #[inline(always)]
    pub fn dispatch(&self, on: &Expr, table: &[u32], otherwise: u32, base: usize) -> u32 {
        self.peek(on, base).and_then(|term| table.get(term.head().0 as usize)).copied().unwrap_or(otherwise)
    }
}
