//! Calls of functions that are defined by equations.

use std::borrow::Borrow;

use super::evaluate::{EvalError, Evaluator, dispatch, peek};
use crate::RelationId;
use crate::compile::code::{Exit, Expr};
use crate::term::{Term, deeply, memory};

const CALL_WORK: u64 = 3;
const CALLS_BETWEEN_STACK_CHECKS: usize = 16;
const CALL_STACK_BYTES: usize = 700;

impl<'a> Evaluator<'a> {
    #[inline(never)]
    pub(super) fn function<R: Borrow<Term>>(
        &self,
        relation: RelationId,
        args: &[Expr],
        registers: &[R],
    ) -> Option<Term> {
        let entry = &self.system.entries[relation];
        let depth = self.depth.get() + 1;
        // With no side condition, an equation needs no register besides its arguments.
        if let [a, b] = args
            && let (Some(a), Some(b)) = (peek(a, registers), peek(b, registers))
            && entry.registers == 2
            && !depth.is_multiple_of(CALLS_BETWEEN_STACK_CHECKS)
        {
            let lent = [a, b];
            let Some(right_side) = self.lent_equation(entry.block, &lent) else {
                return self.apply(relation, &[a.clone(), b.clone()]);
            };
            if let Some(value) = peek(right_side, &lent) {
                return Some(value.clone());
            }
            self.within(self.budget.charge(2 * CALL_WORK))?;
            self.depth.set(depth);
            let value = self.value(right_side, &lent);
            self.depth.set(depth - 1);
            return value;
        }
        self.apply(relation, &self.values(args, registers)?)
    }

    /// The right side that a switch alone leads to, if one does.
    #[inline(always)]
    fn lent_equation(&self, mut block: u32, lent: &[&Term]) -> Option<&'a Expr> {
        loop {
            let current = &self.system.blocks[block as usize];
            for step in &current.steps {
                if !self.test(step, lent) {
                    return None;
                }
            }
            match &current.exit {
                Exit::Switch { on, table, otherwise } => block = dispatch(on, table, *otherwise, lent),
                Exit::Return { outputs, .. } => return outputs.first(),
                _ => return None,
            }
        }
    }

    /// The value of a function on these arguments.
    #[inline(never)]
    pub fn apply(&self, relation: RelationId, args: &[Term]) -> Option<Term> {
        self.within(self.budget.charge(3 * CALL_WORK))?;
        let entry = &self.system.entries[relation];
        let mut registers: smallvec::SmallVec<[Term; 4]> = args.into();
        registers.resize(entry.registers, Term::FILLER);
        let depth = self.depth.replace(self.depth.get() + 1);
        let bytes = if (depth + 1).is_multiple_of(CALLS_BETWEEN_STACK_CHECKS) {
            CALLS_BETWEEN_STACK_CHECKS * CALL_STACK_BYTES
        } else {
            0
        };
        memory::taken(bytes);
        let value = deeply(|| match self.equation(entry.block, &mut registers) {
            Some(right_side) => self.value(right_side, &registers),
            None => self.fail(EvalError::NoEquation(self.system.relation(relation).judgement(args, None))),
        });
        memory::released(bytes);
        self.depth.set(depth);
        value
    }

    /// The right side of the first equation that matches.
    fn equation(&self, block: u32, registers: &mut [Term]) -> Option<&'a Expr> {
        let block = &self.system.blocks[block as usize];
        if self.stop.get().is_some() || !self.passes(&block.steps, registers) {
            return None;
        }
        match &block.exit {
            Exit::Switch { on, table, otherwise } => {
                self.equation(dispatch(on, table, *otherwise, registers), registers)
            }
            Exit::Return { outputs, .. } => outputs.first(),
            Exit::Branch(alternatives) => {
                alternatives.iter().find_map(|next| self.equation(next.block, registers))
            }
            Exit::Fail | Exit::Call { .. } | Exit::TailCall { .. } => None,
        }
    }
}
