//! A rule's patterns in a store. What they compute waits until its operands are known.

use std::rc::Rc;

use super::store::{Frame, Mismatch, Store};
use crate::compile::clause::operation;
use crate::compile::code::Expr;
use crate::rule::Clause;
use crate::run::evaluate::{Evaluator, Undefined};
use crate::syntax::{Primitive, Role, SortId};
use crate::term::integer::Arithmetic;
use crate::term::{Form, Term, deeply};

#[derive(Clone)]
pub enum Pending {
    Sort(Term, SortId),
    Compute(Rc<Computation>),
    /// Two forms that bind, to be unified once this unknown is a name.
    Binder(Term, [Term; 2]),
}

pub struct Computation {
    /// `None` for a function that equations define.
    pub primitive: Option<Primitive>,
    /// Over registers that hold `args`.
    code: Expr,
    pub args: Vec<Term>,
    pub result: Term,
    condition: Option<usize>,
}

impl Store<'_> {
    /// A frame for a rule, unless one of its metavariables ranges over nothing.
    pub fn frame(&self, clause: &Clause) -> Option<Frame> {
        let is_inhabited = clause.metavariables.iter().all(|found| self.system.sample(found.sort).is_some());
        is_inhabited.then(|| vec![None; clause.metavariables.len()])
    }

    /// The term that a pattern stands for, with a new unknown for what has no value yet.
    pub fn instantiate(&mut self, clause: &Clause, pattern: &Term, frame: &mut Frame) -> Term {
        let node = match pattern {
            Term::Unknown(index) => {
                let value =
                    frame[*index].get_or_insert_with(|| self.fresh(clause.metavariables[*index].sort));
                return self.walk(value);
            }
            Term::Node(node) => node,
            constant => return constant.clone(),
        };
        let args: Vec<_> =
            deeply(|| node.args.iter().map(|arg| self.instantiate(clause, arg, frame)).collect());
        if !self.system.grammar().is_computed(pattern) {
            return Term::build(node.form, args);
        }
        let grammar = self.system.grammar();
        let primitive = match grammar.role(pattern) {
            Some(Role::Primitive(primitive)) => Some(primitive),
            _ => None,
        };
        let sort = grammar
            .computed_sort(pattern, &clause.metavariables)
            .filter(|_| primitive != Some(Primitive::Substitute));
        let result = self.fresh(sort.unwrap_or(SortId::ANY));
        let code =
            operation(grammar, pattern, &clause.metavariables, (0..args.len()).map(Expr::Register).collect());
        let computation =
            Computation { primitive, code, args, result: result.clone(), condition: self.blamed };
        self.pending.push(Pending::Compute(Rc::new(computation)));
        result
    }

    /// Unifies a pattern with a term, without building the pattern where that is not needed.
    pub fn matches(
        &mut self,
        clause: &Clause,
        pattern: &Term,
        term: &Term,
        frame: &mut Frame,
    ) -> Result<(), Mismatch> {
        let term = self.walk(term);
        // A bound name that is already chosen may differ from the term's.
        let has_bound_name = |frame: &Frame| {
            let mut bound = pattern.form().into_iter().flat_map(Form::binders);
            bound.any(
                |operand| matches!(pattern.args()[operand], Term::Unknown(index) if frame[index].is_some()),
            )
        };
        match (pattern, &term) {
            (Term::Unknown(index), _) if frame[*index].is_none() => {
                frame[*index] = Some(term.clone());
                self.restrict(&term, clause.metavariables[*index].sort)
            }
            (Term::Node(ours), Term::Node(other)) if ours.form == other.form && !has_bound_name(frame) => {
                deeply(|| {
                    ours.args
                        .iter()
                        .zip(&other.args)
                        .try_for_each(|(ours, other)| self.matches(clause, ours, other, frame))
                })
            }
            _ => {
                let ours = self.instantiate(clause, pattern, frame);
                self.unify(&ours, &term)
            }
        }
    }

    /// A quick test of a rule's inputs by their heads. Unlike a match that fails, it makes no unknowns.
    pub fn may_match(&self, clause: &Clause, inputs: &[Term]) -> bool {
        clause.inputs.iter().zip(inputs).all(|(pattern, input)| match (pattern, self.walk(input)) {
            (_, Term::Unknown(_)) => true,
            (Term::Unknown(index), term) => {
                self.system.membership.heads(clause.metavariables[*index].sort).contains(term.head())
            }
            (_, term) => {
                self.system.grammar().role(pattern) != Some(Role::Syntax) || pattern.head() == term.head()
            }
        })
    }

    /// Requires two terms to be equal, once both are known.
    pub(super) fn postpone_equality(&mut self, left: Term, right: Term) {
        self.pending.push(Pending::Compute(Rc::new(Computation {
            primitive: Some(Primitive::Equals),
            code: Expr::Native(Primitive::Equals, Box::new([0, 1].map(Expr::Register))),
            args: vec![left, right],
            result: Term::truth(true),
            condition: self.blamed,
        })));
    }

    /// States the side conditions that come after so many premises. That is all of them at once,
    /// except that a type is generalised only after the premises that find it.
    pub fn state_conditions(
        &mut self,
        clause: &Clause,
        premises: usize,
        frame: &mut Frame,
    ) -> Result<(), Mismatch> {
        let grammar = self.system.grammar();
        for (index, condition) in clause.conditions.iter().enumerate() {
            let general = condition.subterms().find(|part| grammar.calls(part, Primitive::Generalise));
            let finds = |premise: &Term| {
                general.is_some_and(|call| premise.subterms().any(|part| *part == call.args()[0]))
            };
            if clause.premises.iter().position(finds).map_or(0, |before| before + 1) != premises {
                continue;
            }
            self.blamed = Some(index);
            let (left, right) = match condition.args() {
                [left, right] if grammar.calls(condition, Primitive::Equals) => (left, right.clone()),
                _ => (condition, Term::truth(true)),
            };
            let [left, right] = [left, &right].map(|side| self.instantiate(clause, side, frame));
            self.unify(&left, &right)?;
            self.blamed = None;
        }
        Ok(())
    }

    /// Computes all that can be.
    pub fn propagate(&mut self) -> Result<(), Mismatch> {
        // Generalising looks at what is still unknown, so all else goes before it.
        let mut generalises = false;
        while !self.pending.is_empty() {
            let (mut moved, mut position) = (false, 0);
            while let Some(waiting) = self.pending.get(position).cloned() {
                self.budget.charge(20)?;
                if self.advance(&waiting, generalises && !moved)? {
                    self.pending.remove(position);
                    moved = true;
                } else {
                    position += 1;
                }
            }
            if generalises && !moved {
                break;
            }
            generalises = !moved;
        }
        Ok(())
    }

    /// Settles a constraint if enough is known, and tells whether it did.
    fn advance(&mut self, waiting: &Pending, generalises: bool) -> Result<bool, Mismatch> {
        let computation = match waiting {
            Pending::Sort(term, sort) => {
                let now = self.walk(term);
                let is_ready =
                    !self.resolve(&now)?.is_open() || matches!(term, Term::Unknown(_)) && now != *term;
                return if is_ready { self.restrict(&now, *sort).map(|()| true) } else { Ok(false) };
            }
            Pending::Binder(name, _) if self.walk(name).is_open() => return Ok(false),
            Pending::Binder(_, [left, right]) => return self.unify(left, right).map(|()| true),
            Pending::Compute(computation) => computation,
        };
        self.blamed = computation.condition;
        let is_done = match computation.primitive {
            Some(Primitive::Generalise) if !generalises => false,
            Some(Primitive::Generalise) => self.generalise(computation)?,
            Some(Primitive::Instantiate) => self.specialise(computation)?,
            _ => self.compute(computation)?,
        };
        self.blamed = None;
        Ok(is_done)
    }

    fn compute(&mut self, computation: &Computation) -> Result<bool, Mismatch> {
        // A map needs only its keys to be known.
        let (map, stored) = match computation.primitive {
            Some(Primitive::Lookup | Primitive::Update | Primitive::Remove) => (Some(0), Some(2)),
            Some(Primitive::InDomain(_)) => (Some(1), None),
            _ => (None, None),
        };
        let mut args = Vec::new();
        for (index, arg) in computation.args.iter().enumerate() {
            let (is_map, is_stored) = (map == Some(index), stored == Some(index));
            let arg = if is_map || is_stored && self.walk(arg).size() > 8 {
                self.walk(arg)
            } else {
                self.resolve(arg)?
            };
            let is_known =
                if is_map { !matches!(arg, Term::Unknown(_)) } else { is_stored || !arg.is_open() };
            if !is_known {
                return self.invert(computation);
            }
            args.push(arg);
        }
        let value = self.evaluate(&computation.code, &args)?;
        self.unify(&value, &computation.result).map(|()| true)
    }

    fn evaluate(&self, code: &Expr, args: &[Term]) -> Result<Term, Mismatch> {
        let evaluator = Evaluator::new(self.system, self.budget);
        evaluator.value(code, args).ok_or_else(|| match evaluator.reason() {
            Undefined::Stopped(stop) => Mismatch::Stopped(stop),
            Undefined::Error(error) => Mismatch::Undefined(error),
        })
    }

    /// Finds the one unknown operand of a sum, a difference or a product whose value is known.
    fn invert(&mut self, computation: &Computation) -> Result<bool, Mismatch> {
        use Arithmetic::{Add, Divide, Multiply, Subtract};
        let (Some(Primitive::Arithmetic(operation @ (Add | Subtract | Multiply))), [left, right]) =
            (computation.primitive, &computation.args[..])
        else {
            return Ok(false);
        };
        let [left, right, result] = [left, right, &computation.result].map(|term| self.walk(term));
        let (unknown, inverse, operands) = match (operation, left.is_open(), right.is_open()) {
            _ if result.is_open() => return Ok(false),
            (Multiply, true, false) if right != Term::Int(0) => (left, Divide, [result, right]),
            (Multiply, false, true) if left != Term::Int(0) => (right, Divide, [result, left]),
            (Multiply, ..) => return Ok(false),
            (Add, true, false) => (left, Subtract, [result, right]),
            (Add, false, true) => (right, Subtract, [result, left]),
            (_, true, false) => (left, Add, [result, right]),
            (_, false, true) => (right, Subtract, [left, result]),
            _ => return Ok(false),
        };
        let value =
            self.evaluate(&Expr::Arithmetic(inverse, Box::new([0, 1].map(Expr::Register))), &operands)?;
        // A quotient is the answer only if nothing is left over. Bound earlier, it would appear in a message.
        if operation == Multiply {
            let [product, factor] = operands;
            let code = Expr::Arithmetic(Multiply, Box::new([0, 1].map(Expr::Register)));
            let found = self.evaluate(&code, &[value.clone(), factor])?;
            self.unify(&found, &product)?;
        }
        self.unify(&unknown, &value)?;
        self.compute(computation)
    }
}
