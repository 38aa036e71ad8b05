//! The current configuration of a trace, opened near its last redex where the rules allow.
//!
//! If each rule with a premise only lets one operand step, the next step's derivation begins as
//! the last one's did, down to where the term changed. The cursor keeps that part as a context
//! and starts below it. It still counts those rule applications, and knows the whole term's size
//! and hash, so that limits and loops are met exactly as from the root.

use super::machine::{Halt, Machine, Observer};
use super::native::plug;
use crate::engine::System;
use crate::engine::compile::congruence::Congruences;
use crate::engine::syntax::context_link;
use crate::term::budget::{Budget, Stop};
use crate::term::{Form, Term};

/// A configuration that is cheap to keep: a context, and what fills its hole.
#[derive(Clone)]
pub struct Opened {
    context: Term,
    focus: Term,
}

impl Opened {
    pub fn whole(&self) -> Term {
        plug(&self.context, self.focus.clone())
    }
}

/// The whole term's hash is `scale` times the focus's, plus `offset`; its size is the focus's, plus `size`.
#[derive(Clone, Copy)]
struct Summary {
    scale: u32,
    offset: u32,
    size: u64,
}

const WHOLE: Summary = Summary { scale: 1, offset: 0, size: 0 };

pub struct Cursor<'a> {
    pub machine: Machine<'a>,
    relation: usize,
    congruences: Option<&'a Congruences>,
    current: Opened,
    /// One for each frame of the context, the innermost last.
    summaries: Vec<Summary>,
    /// The rules of the step that was last found, from its conclusion up.
    rules: Rules,
}

#[derive(Default)]
struct Rules {
    instances: Vec<usize>,
    is_spoilt: bool,
    is_complete: bool,
}

impl Observer for Rules {
    #[inline]
    fn rule(&mut self, instance: usize, _: bool) {
        if !self.is_complete {
            self.instances.push(instance);
        }
    }

    #[inline]
    fn exit(&mut self, _: &[Term]) {
        self.is_complete = true;
    }

    fn backtrack(&mut self) {
        self.is_spoilt = true;
    }
}

impl<'a> Cursor<'a> {
    pub fn new(system: &'a System, relation: usize, start: &Term, budget: &'a Budget<'a>) -> Self {
        let current = Opened { context: Term::Atom(Form::hole()), focus: start.clone() };
        let congruences = system.congruences[relation].as_ref();
        Self {
            machine: Machine::new(system, budget),
            relation,
            congruences,
            current,
            summaries: Vec::new(),
            rules: Rules::default(),
        }
    }

    pub fn opened(&self) -> &Opened {
        &self.current
    }

    #[inline]
    fn summary(&self) -> Summary {
        self.summaries.last().copied().unwrap_or(WHOLE)
    }

    #[inline]
    pub fn digest(&self) -> u32 {
        let Summary { scale, offset, .. } = self.summary();
        scale.wrapping_mul(self.current.focus.digest()).wrapping_add(offset)
    }

    /// Whether the current configuration is `other`.
    #[inline]
    pub fn is_at(&self, other: &Term) -> bool {
        self.digest() == other.digest()
            && self.machine.evaluator.system.sameness.holds(&self.current.whole(), other)
    }

    /// Finds the next step, if there is one. `take` then makes it.
    #[inline]
    pub fn find(&mut self) -> Result<Option<Term>, Stop> {
        loop {
            let focus = std::slice::from_ref(&self.current.focus);
            let halt = if self.congruences.is_some() {
                self.rules.instances.clear();
                (self.rules.is_spoilt, self.rules.is_complete) = (false, false);
                self.machine.prove(self.relation, focus, &mut self.rules)
            } else {
                self.machine.prove(self.relation, focus, &mut ())
            };
            match (halt, self.machine.outputs.pop()) {
                (Halt::Stopped(stop), _) => return Err(stop),
                (Halt::Proved, Some(next)) => {
                    self.machine.applications += self.summaries.len() as u64;
                    let is_too_large = self.summary().size + u64::from(next.size())
                        > self.machine.evaluator.budget.limits.term;
                    return if is_too_large { Err(Stop::Term) } else { Ok(Some(next)) };
                }
                _ if self.summaries.is_empty() => return Ok(None),
                // Going up a frame at a time would try the stuck part again at each.
                _ => {
                    self.current = Opened { focus: self.current.whole(), context: Term::Atom(Form::hole()) };
                    self.summaries.clear();
                }
            }
        }
    }

    #[inline]
    pub fn take(&mut self, next: Term) {
        self.current.focus = next;
        if let Some(congruences) = self.congruences {
            self.refocus(congruences);
        }
    }

    /// Makes the next step, if there is one.
    pub fn advance(&mut self) -> Result<bool, Stop> {
        Ok(self.find()?.map(|next| self.take(next)).is_some())
    }

    /// Moves to the nearest node above the reduct that no rule looks into from further up.
    fn refocus(&mut self, congruences: &Congruences) {
        let above_axiom = if self.rules.is_spoilt { 0 } else { self.rules.instances.len().saturating_sub(1) };
        if self.rules.instances.len() == 1 && !self.rules.is_spoilt {
            self.ascend();
        }
        for index in 0..above_axiom.saturating_sub(1) {
            let Some(operand) = congruences.operands[self.rules.instances[index]] else { break };
            self.descend(operand);
        }
        // After a step whose rules are not known, the focus itself may be the reduct.
        if self.rules.is_spoilt {
            self.ascend();
        }
        while !self.summaries.is_empty() && congruences.looked_into.contains(self.current.focus.head()) {
            self.ascend();
        }
    }

    fn descend(&mut self, operand: usize) {
        let (outer, parent) = (self.summary(), std::mem::replace(&mut self.current.focus, Term::FILLER));
        let (Some(form), Some(child)) = (parent.form(), parent.args().get(operand).cloned()) else {
            self.current.focus = parent;
            return;
        };
        let weight = form.weight(operand);
        let rest = parent.digest().wrapping_sub(weight.wrapping_mul(child.digest()));
        self.summaries.push(Summary {
            scale: outer.scale.wrapping_mul(weight),
            offset: outer.scale.wrapping_mul(rest).wrapping_add(outer.offset),
            size: outer.size + u64::from(parent.size() - child.size()),
        });
        let outside = std::mem::replace(&mut self.current.context, Term::FILLER);
        self.current = Opened {
            context: Term::of_array(context_link(), [parent, Term::Int(operand as i64), outside]),
            focus: child,
        };
    }

    fn ascend(&mut self) {
        if let ([Term::Node(parent), Term::Int(operand), outside], Some(_)) =
            (self.current.context.args(), self.summaries.pop())
        {
            let focus = parent
                .with_operand(*operand as usize, std::mem::replace(&mut self.current.focus, Term::FILLER));
            self.current = Opened { context: outside.clone(), focus };
        }
    }
}
