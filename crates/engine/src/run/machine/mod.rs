//! The machine that proves a goal by the compiled rules.
//!
//! Its stacks are on the heap. A last premise reuses its conclusion's frame, so a loop runs in
//! constant memory, and an axiom gets no frame at all.

mod choice;
mod search;

use super::evaluate::{Evaluator, dispatch};
use crate::compile::code::{Call, Exit, Expr};
use crate::term::budget::{Budget, Stop};
use crate::term::memory::Held;
use crate::term::{Args, Term};
use crate::{InstanceId, RelationId, System};
use choice::Choice;
pub use search::Route;
use search::{Checkpoint, DeadEnds, Decisions, Visited};

/// Hears of each node of the derivation as it is built.
pub trait Observer {
    /// A goal is begun; `last` if it is its parent's last premise. `false` ends the run.
    fn enter(&mut self, _relation: RelationId, _inputs: &[Term], _last: bool) -> bool {
        true
    }

    /// The open goal is being proved by this rule or, if `shared`, by one that begins like it.
    fn rule(&mut self, _instance: InstanceId, _shared: bool) {}

    /// The open goal is proved, and so is every goal of which it is the last premise.
    fn exit(&mut self, _outputs: &[Term]) {}

    /// What was told so far may not be part of the final derivation.
    fn backtrack(&mut self) {}
}

impl Observer for () {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Proved,
    /// There is no other proof, or none within the bound on nodes.
    Exhausted,
    Stopped(Stop),
}

#[derive(Clone, Copy)]
struct Frame {
    /// Its first register.
    base: usize,
    /// The frame that waits for this one, the block at which it goes on, and the register for the outputs.
    caller: u32,
    then: u32,
    into: usize,
    /// Shared by a goal and its last premises: they have one continuation.
    chain: u64,
    /// How many choices had been made when this chain last noted a goal.
    choices_seen: u64,
}

const NO_CALLER: u32 = u32::MAX;
const APPLICATION_WORK: u64 = 10;
/// The budget is charged for this many applications at once.
const APPLICATIONS_PER_CHARGE: u64 = 16;

pub struct Machine<'a> {
    pub evaluator: Evaluator<'a>,
    pub outputs: Args,
    /// Of the current derivation.
    pub nodes: u64,
    pub most_nodes: u64,
    /// Of all goals, on every branch and since the machine was made.
    pub applications: u64,
    pub most_applications: u64,
    next_charge: u64,
    pub watches_loops: bool,
    /// Decisions to make again, the first one last; nothing else is then tried.
    pub script: Option<Vec<u32>>,
    pub decisions: Decisions,
    pub dead_ends: DeadEnds,
    /// Those from `top` on are spare, and keep stale terms until they are written again.
    registers: Vec<Term>,
    top: usize,
    frames: Vec<Frame>,
    /// The current frame's number, and its `base`.
    frame: usize,
    base: usize,
    /// How many frames wait for the current one.
    level: usize,
    choices: Vec<Choice<'a>>,
    choices_made: u64,
    /// The frames below this are needed by a choice.
    protected: usize,
    checkpoint: Checkpoint,
    visited: Visited,
    held: Held,
}

impl<'a> Machine<'a> {
    pub fn new(system: &'a System, budget: &'a Budget<'a>) -> Self {
        Self {
            evaluator: Evaluator::new(system, budget),
            outputs: Args::new(),
            nodes: 0,
            most_nodes: u64::MAX,
            applications: 0,
            most_applications: budget.limits.applications(),
            next_charge: 0,
            watches_loops: false,
            script: None,
            decisions: Decisions::default(),
            dead_ends: DeadEnds::default(),
            registers: Vec::new(),
            top: 0,
            frames: Vec::new(),
            frame: 0,
            base: 0,
            level: 0,
            choices: Vec::new(),
            choices_made: 0,
            protected: 0,
            checkpoint: Checkpoint::default(),
            visited: Visited::default(),
            held: Held::default(),
        }
    }

    /// Looks for the first proof of a goal.
    #[inline]
    pub fn prove(&mut self, relation: RelationId, inputs: &[Term], observer: &mut impl Observer) -> Halt {
        self.frames.clear();
        self.choices.clear();
        self.decisions.clear();
        (self.top, self.nodes, self.level, self.protected) = (0, 0, 0, 0);
        self.dead_ends = DeadEnds::default();
        self.reserve(relation);
        for (register, input) in self.registers.iter_mut().zip(inputs) {
            *register = input.clone();
        }
        self.push(Frame { base: 0, caller: NO_CALLER, then: 0, into: 0, chain: 0, choices_seen: 0 });
        let first = self.enter(relation, 0, inputs.len(), false, observer);
        let first = first.filter(|_| self.watch(relation, inputs.len(), false));
        self.run(first, observer)
    }

    /// Looks for another proof of the same goal.
    pub fn prove_again(&mut self) -> Halt {
        self.run(None, &mut ())
    }

    /// Runs from an exit whose block has passed its tests, or else from the latest choice.
    fn run(&mut self, mut next: Option<&'a Exit>, observer: &mut impl Observer) -> Halt {
        loop {
            next = match next {
                Some(Exit::Call { call, then, instance, shared }) => {
                    observer.rule(*instance, *shared);
                    self.call(call, *then, observer)
                }
                Some(Exit::TailCall { call, instance }) => {
                    observer.rule(*instance, false);
                    self.tail_call(call, observer)
                }
                Some(Exit::Return { outputs, instance }) => {
                    observer.rule(*instance, false);
                    let frame = self.frames[self.frame];
                    if frame.caller != NO_CALLER {
                        self.leave(outputs, frame, observer)
                    } else if self.conclude(outputs) {
                        observer.exit(&self.outputs);
                        return Halt::Proved;
                    } else {
                        self.failed()
                    }
                }
                Some(Exit::Branch(alternatives)) => self.choose(alternatives),
                Some(Exit::Switch { on, table, otherwise }) => {
                    self.begin(dispatch(on, table, *otherwise, &self.registers[self.base..]), self.base)
                }
                Some(Exit::Fail) => self.failed(),
                None => {
                    if let Some(stop) = self.evaluator.stop.get() {
                        return Halt::Stopped(stop);
                    }
                    let Some(choice) = self.choices.pop() else { return Halt::Exhausted };
                    observer.backtrack();
                    self.resume(&choice)
                }
            };
        }
    }

    /// Runs a block and the switches after it, on the registers from `base` on.
    #[inline(always)]
    fn begin(&mut self, mut block: u32, base: usize) -> Option<&'a Exit> {
        let registers = &mut self.registers[base..];
        loop {
            let current = &self.evaluator.system.blocks[block as usize];
            if !self.evaluator.passes(&current.steps, registers) {
                return self.failed();
            }
            let Exit::Switch { on, table, otherwise } = &current.exit else { return Some(&current.exit) };
            block = dispatch(on, table, *otherwise, registers);
        }
    }

    /// Takes the registers of a goal, and gives the first one's number.
    #[inline(always)]
    fn reserve(&mut self, relation: RelationId) -> usize {
        let base = self.top;
        self.top += self.evaluator.system.entries[relation].registers;
        if self.top > self.registers.len() {
            self.grow();
        }
        base
    }

    #[cold]
    fn grow(&mut self) {
        self.registers.resize(self.top + 64, Term::FILLER);
        let stacks = self.frames.len() * size_of::<Frame>() + self.choices.len() * size_of::<Choice>();
        self.held.set_for_stack(stacks + self.registers.len() * size_of::<Term>());
    }

    #[inline(always)]
    fn push(&mut self, frame: Frame) {
        (self.frame, self.base) = (self.frames.len(), frame.base);
        self.frames.push(frame);
    }

    /// Evaluates on the registers from `base` on, into those from `target` on.
    #[inline(always)]
    fn store(&mut self, exprs: &[Expr], base: usize, mut target: usize) -> bool {
        for expr in exprs {
            let Some(value) = self.evaluator.value(expr, &self.registers[base..]) else { return false };
            self.registers[target] = value;
            target += 1;
        }
        true
    }

    #[inline(always)]
    fn conclude(&mut self, outputs: &[Expr]) -> bool {
        if self.outputs.len() != outputs.len() {
            self.outputs.resize(outputs.len(), Term::FILLER);
        }
        let registers = &self.registers[self.base..];
        for (slot, output) in self.outputs.iter_mut().zip(outputs) {
            let Some(value) = self.evaluator.value(output, registers) else { return false };
            *slot = value;
        }
        true
    }

    #[inline(always)]
    fn call(&mut self, call: &Call, then: u32, observer: &mut impl Observer) -> Option<&'a Exit> {
        let (callee, into) = (self.reserve(call.relation), self.base + call.into);
        if !self.store(&call.args, self.base, callee) {
            return self.failed();
        }
        let exit = self.enter(call.relation, callee, call.args.len(), false, observer)?;
        if let Exit::Return { outputs, instance } = exit {
            observer.rule(*instance, false);
            if !self.store(outputs, callee, into) {
                return self.failed();
            }
            observer.exit(&self.registers[into..into + outputs.len()]);
            self.top = callee;
            return self.begin(then, self.base);
        }
        let (caller, chain) = (self.frame as u32, self.applications);
        self.push(Frame { base: callee, caller, then, into, chain, choices_seen: self.choices_made });
        self.level += 1;
        self.watch(call.relation, call.args.len(), false).then_some(exit)
    }

    #[inline(always)]
    fn tail_call(&mut self, call: &Call, observer: &mut impl Observer) -> Option<&'a Exit> {
        let callee = self.reserve(call.relation);
        if !self.store(&call.args, self.base, callee) {
            return self.failed();
        }
        if self.frame < self.protected {
            self.push(Frame { base: callee, ..self.frames[self.frame] });
        } else {
            for index in 0..call.args.len() {
                self.registers.swap(self.base + index, callee + index);
            }
            self.top -= callee - self.base;
            self.frames.truncate(self.frame + 1);
        }
        let exit = self.enter(call.relation, self.base, call.args.len(), true, observer)?;
        (matches!(exit, Exit::Return { .. }) || self.watch(call.relation, call.args.len(), true))
            .then_some(exit)
    }

    /// Counts a goal whose inputs are in the registers from `base` on, and runs its first tests.
    #[inline(always)]
    fn enter(
        &mut self,
        relation: RelationId,
        base: usize,
        arity: usize,
        last: bool,
        observer: &mut impl Observer,
    ) -> Option<&'a Exit> {
        let entry = self.evaluator.system.entries[relation];
        self.applications += 1;
        if self.applications > self.next_charge {
            self.charge()?;
        }
        if self.nodes >= self.most_nodes {
            return self.cut();
        }
        self.nodes += u64::from(!entry.is_split);
        if !observer.enter(relation, self.registers.get(base..base + arity).unwrap_or_default(), last) {
            return None;
        }
        self.begin(entry.block, base)
    }

    #[inline(never)]
    fn charge(&mut self) -> Option<()> {
        let budget = self.evaluator.budget;
        if self.watches_loops {
            budget.reached(self.applications);
        }
        self.next_charge = (self.applications + APPLICATIONS_PER_CHARGE).min(self.most_applications);
        if self.evaluator.stop.get().is_some() {
            return None;
        }
        if self.applications > self.most_applications {
            return self.evaluator.within(Err(Stop::Applications));
        }
        self.evaluator.within(budget.charge(APPLICATIONS_PER_CHARGE * APPLICATION_WORK))
    }

    #[inline(always)]
    fn leave(&mut self, outputs: &[Expr], frame: Frame, observer: &mut impl Observer) -> Option<&'a Exit> {
        if !self.store(outputs, frame.base, frame.into) {
            return self.failed();
        }
        observer.exit(self.registers.get(frame.into..frame.into + outputs.len()).unwrap_or_default());
        if self.frame >= self.protected {
            self.frames.truncate(self.frame);
            self.top = frame.base;
        } else {
            self.return_past_choice()?;
        }
        self.checkpoint.leave(self.level);
        self.level -= 1;
        self.frame = frame.caller as usize;
        self.base = self.frames[self.frame].base;
        self.begin(frame.then, self.base)
    }
}
