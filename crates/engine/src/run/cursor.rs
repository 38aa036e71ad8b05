//! The current configuration of a trace, opened near its last redex where the rules allow.
//!
//! If each rule with a premise only lets one operand step, the next step's derivation begins as
//! the last one's did, down to where the term changed. The cursor keeps that part as a context
//! and starts below it. It still counts those rule applications, and knows the whole term's size
//! and hash, so that limits and loops are met exactly as from the root.

use super::machine::{Halt, Machine, Observer};
use super::native::plug;
use crate::compile::congruence::Congruences;
use crate::syntax::context_link;
use crate::system::Shortcut;
use crate::term::budget::{Budget, Stop};
use crate::term::{Args, Form, Term};
use crate::{InstanceId, RelationId, System};

/// A configuration that is cheap to keep: a context, and what fills its hole.
#[derive(Clone)]
pub struct Opened {
    context: Term,
    /// A term; or a form, as an atom, and its operands.
    focus: Args,
}

impl Opened {
    fn at_root(term: Term) -> Self {
        Self { context: Term::Atom(Form::hole()), focus: [term].into_iter().collect() }
    }

    pub fn whole(&self) -> Term {
        match self.focus.as_slice() {
            [Term::Atom(form), operands @ ..] if !operands.is_empty() => Term::node(*form, operands.into()),
            focus => plug(&self.context, focus[0].clone()),
        }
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
    relation: RelationId,
    congruences: Option<&'a Congruences>,
    current: Opened,
    /// One for each frame of the context, the innermost last.
    summaries: Vec<Summary>,
    /// The rules of the step that was last found, from its conclusion up.
    rules: Rules,
}

#[derive(Default)]
struct Rules {
    instances: Vec<InstanceId>,
    backtracked: bool,
    is_complete: bool,
}

impl Observer for Rules {
    #[inline]
    fn rule(&mut self, instance: InstanceId, _: bool) {
        if !self.is_complete {
            self.instances.push(instance);
        }
    }

    #[inline]
    fn exit(&mut self, _: &[Term]) {
        self.is_complete = true;
    }

    fn backtrack(&mut self) {
        self.backtracked = true;
    }
}

impl<'a> Cursor<'a> {
    pub fn new(system: &'a System, relation: RelationId, start: &Term, budget: &'a Budget<'a>) -> Self {
        let mut current = Opened::at_root(start.clone());
        let (relation, congruences) = match (&system.shortcuts[relation], start) {
            (Shortcut::Congruences(congruences), _) => (relation, Some(congruences)),
            (Shortcut::Unpacked(entry, heads), Term::Node(node)) if heads.contains(node.form.head()) => {
                current.focus =
                    [Term::Atom(node.form)].into_iter().chain(node.args.iter().cloned()).collect();
                (*entry, None)
            }
            _ => (relation, None),
        };
        let machine = Machine::new(system, budget);
        Self { machine, relation, congruences, current, summaries: Vec::new(), rules: Rules::default() }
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
        match self.current.focus.as_slice() {
            [Term::Atom(form), operands @ ..] if !operands.is_empty() => Term::digest_of(*form, operands),
            focus => scale.wrapping_mul(focus[0].digest()).wrapping_add(offset),
        }
    }

    /// Whether the current configuration is `other`.
    #[inline(always)]
    pub fn is_at(&self, other: &Term) -> bool {
        // The last operand, a state as a rule, tells most configurations apart without hashing the whole.
        if let ([Term::Atom(_), .., ours], [.., theirs]) = (self.current.focus.as_slice(), other.args())
            && ours.digest() != theirs.digest()
        {
            return false;
        }
        self.is_wholly_at(other)
    }

    #[inline]
    fn is_wholly_at(&self, other: &Term) -> bool {
        self.digest() == other.digest()
            && self.machine.evaluator.system.sameness.holds(&self.current.whole(), other)
    }

    /// Whether there is a next step. `take` then makes it.
    #[inline]
    pub fn find(&mut self) -> Result<bool, Stop> {
        if self.congruences.is_some() {
            return self.find_near_focus();
        }
        match self.machine.prove(self.relation, &self.current.focus, &mut ()) {
            Halt::Stopped(stop) => Err(stop),
            halt => Ok(halt == Halt::Proved),
        }
    }

    fn find_near_focus(&mut self) -> Result<bool, Stop> {
        self.rules.instances.clear();
        (self.rules.backtracked, self.rules.is_complete) = (false, false);
        match self.machine.prove(self.relation, &self.current.focus, &mut self.rules) {
            Halt::Stopped(stop) => Err(stop),
            Halt::Proved => {
                self.machine.applications += self.summaries.len() as u64;
                let size = self.summary().size + u64::from(self.machine.outputs[0].size());
                if size > self.machine.evaluator.budget.limits.term { Err(Stop::Term) } else { Ok(true) }
            }
            Halt::Exhausted if self.summaries.is_empty() => Ok(false),
            // Going up a frame at a time would try the stuck part again at each.
            Halt::Exhausted => {
                self.current = Opened::at_root(self.current.whole());
                self.summaries.clear();
                self.find_near_focus()
            }
        }
    }

    #[inline]
    pub fn take(&mut self) {
        std::mem::swap(&mut self.current.focus, &mut self.machine.outputs);
        if let Some(congruences) = self.congruences {
            self.refocus(congruences);
        }
    }

    /// Makes the next step, if there is one.
    pub fn advance(&mut self) -> Result<(), Stop> {
        if self.find()? {
            self.take();
        }
        Ok(())
    }

    /// Moves to the nearest node above the reduct that no rule looks into from further up.
    fn refocus(&mut self, congruences: &Congruences) {
        let above_axiom =
            if self.rules.backtracked { 0 } else { self.rules.instances.len().saturating_sub(1) };
        if self.rules.instances.len() == 1 && !self.rules.backtracked {
            self.ascend();
        }
        for index in 0..above_axiom.saturating_sub(1) {
            let Some(operand) = congruences.operands[self.rules.instances[index]] else { break };
            self.descend(operand);
        }
        // After a step whose rules are not known, the focus itself may be the reduct.
        if self.rules.backtracked {
            self.ascend();
        }
        while !self.summaries.is_empty() && congruences.looked_into.contains(self.current.focus[0].head()) {
            self.ascend();
        }
    }

    fn descend(&mut self, operand: usize) {
        let (outer, parent) = (self.summary(), &self.current.focus[0]);
        let (Some(form), Some(child)) = (parent.form(), parent.args().get(operand).cloned()) else { return };
        let weight = form.weight(operand);
        let rest = parent.digest().wrapping_sub(weight.wrapping_mul(child.digest()));
        self.summaries.push(Summary {
            scale: outer.scale.wrapping_mul(weight),
            offset: outer.scale.wrapping_mul(rest).wrapping_add(outer.offset),
            size: outer.size + u64::from(parent.size() - child.size()),
        });
        let parent = std::mem::replace(&mut self.current.focus[0], child);
        let outside = std::mem::replace(&mut self.current.context, Term::FILLER);
        self.current.context = Term::of_array(context_link(), [parent, Term::Int(operand as i64), outside]);
    }

    fn ascend(&mut self) {
        let Opened { context, focus } = &mut self.current;
        if let ([Term::Node(parent), Term::Int(operand), outside], Some(_)) =
            (context.args(), self.summaries.pop())
        {
            focus[0] = parent.with_operand(*operand as usize, std::mem::replace(&mut focus[0], Term::FILLER));
            *context = outside.clone();
        }
    }
}
