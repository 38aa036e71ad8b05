//! The machine that proves a goal by the compiled rules.
//!
//! Its stacks are on the heap. A last premise reuses its conclusion's frame, so a loop runs in
//! constant memory. A choice is remembered only where a second rule really could apply.

use super::evaluate::Evaluator;
use super::search::{Checkpoint, Decisions, Met, Route, Visited};
use crate::engine::System;
use crate::engine::compile::code::{Alternative, Call, Exit, Expr, Step};
use crate::term::budget::{Budget, Stop};
use crate::term::memory::Held;
use crate::term::{Args, Similar, Term};

/// Is told of each node of the derivation as it is built.
pub trait Observer {
    /// A goal is begun; `last` if it is its parent's last premise. `false` ends the run.
    fn enter(&mut self, _relation: usize, _inputs: &[Term], _last: bool) -> bool {
        true
    }

    /// The open goal is being proved by this rule or, if `shared`, by one that begins like it.
    fn rule(&mut self, _instance: usize, _shared: bool) {}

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
    base: usize,
    /// The frame that waits for this one, where it goes on, and the register for the outputs.
    caller: u32,
    then: u32,
    into: usize,
    /// Shared by a goal and its last premises: they have one continuation.
    chain: u64,
    /// How many choices had been made when this chain last noted a goal.
    choices_seen: u64,
}

const NO_CALLER: u32 = u32::MAX;
const APPLICATION_WORK: u64 = 4;

struct Choice<'a> {
    alternatives: &'a [Alternative],
    next: usize,
    frame: usize,
    frames: usize,
    top: usize,
    level: usize,
    nodes: u64,
    decisions: usize,
}

/// Where the branches that gave no proof ended, each with its number of nodes.
#[derive(Clone, Copy, Default)]
pub struct DeadEnds {
    pub furthest_failure: Option<(u64, Route)>,
    pub first_loop: Option<(u64, Route)>,
    pub first_cut: Option<(u64, Route)>,
}

pub struct Machine<'a> {
    pub evaluator: Evaluator<'a>,
    pub outputs: Args,
    /// Of the derivation in hand.
    pub nodes: u64,
    pub most_nodes: u64,
    /// Of all goals, on every branch and since the machine was made.
    pub applications: u64,
    pub most_applications: u64,
    pub watches_loops: bool,
    /// Decisions to make again, the first one last; nothing else is then tried.
    pub script: Option<Vec<u32>>,
    pub decisions: Decisions,
    pub dead_ends: DeadEnds,
    frames: Vec<Frame>,
    frame: usize,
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
            watches_loops: false,
            script: None,
            decisions: Decisions::default(),
            dead_ends: DeadEnds::default(),
            frames: Vec::new(),
            frame: 0,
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
    pub fn prove(&mut self, relation: usize, inputs: &[Term], observer: &mut impl Observer) -> Halt {
        self.frames.clear();
        self.choices.clear();
        self.decisions.clear();
        (self.evaluator.top, self.nodes, self.level, self.protected) = (0, 0, 0, 0);
        self.dead_ends = DeadEnds::default();
        self.evaluator.reserve(self.evaluator.system.entries[relation].registers);
        self.evaluator.registers[..inputs.len()].clone_from_slice(inputs);
        self.push(Frame { base: 0, caller: NO_CALLER, then: 0, into: 0, chain: 0, choices_seen: 0 });
        let first = self.enter(relation, 0, inputs.len(), false, observer);
        self.run(first, observer)
    }

    /// Looks for another proof of the same goal.
    pub fn prove_again(&mut self) -> Halt {
        self.run(None, &mut ())
    }

    /// Runs from an exit whose block has passed its tests, or else from the latest choice.
    fn run(&mut self, mut next: Option<&'a Exit>, observer: &mut impl Observer) -> Halt {
        loop {
            let Some(exit) = next else {
                if let Some(stop) = self.evaluator.stop {
                    return Halt::Stopped(stop);
                }
                let Some(choice) = self.choices.pop() else { return Halt::Exhausted };
                observer.backtrack();
                next = self.resume(&choice);
                continue;
            };
            let base = self.frames[self.frame].base;
            next = match exit {
                Exit::Switch { on, table, otherwise } => {
                    self.begin(self.evaluator.dispatch(on, table, *otherwise, base), base)
                }
                Exit::Branch(alternatives) => self.choose(alternatives, base),
                Exit::Call { call, then, instance, shared } => {
                    observer.rule(*instance, *shared);
                    self.call(call, *then, base, observer)
                }
                Exit::TailCall { call, instance } => {
                    observer.rule(*instance, false);
                    self.tail_call(call, base, observer)
                }
                Exit::Return { outputs, instance } => {
                    observer.rule(*instance, false);
                    let frame = self.frames[self.frame];
                    if frame.caller != NO_CALLER {
                        self.leave(outputs, frame, observer)
                    } else if let Some(outputs) = self.evaluator.values(outputs, base) {
                        observer.exit(&outputs);
                        self.outputs = outputs;
                        return Halt::Proved;
                    } else {
                        self.failed()
                    }
                }
                Exit::Fail => self.failed(),
            };
        }
    }

    /// A block's exit, if it passes its tests.
    #[inline(always)]
    fn begin(&mut self, block: u32, base: usize) -> Option<&'a Exit> {
        let block = &self.evaluator.system.blocks[block as usize];
        if self.evaluator.passes(&block.steps, base) { Some(&block.exit) } else { self.failed() }
    }

    #[inline(never)]
    fn failed(&mut self) -> Option<&'a Exit> {
        if self.dead_ends.furthest_failure.is_none_or(|(nodes, _)| nodes < self.nodes) {
            self.dead_ends.furthest_failure = Some((self.nodes, self.decisions.route()));
        }
        None
    }

    #[inline(always)]
    fn push(&mut self, frame: Frame) {
        if self.frames.len() == self.frames.capacity() {
            self.frames.reserve(64);
            self.held.set(
                self.frames.capacity() * size_of::<Frame>() + self.choices.capacity() * size_of::<Choice>(),
            );
        }
        self.frame = self.frames.len();
        self.frames.push(frame);
    }

    /// Evaluates a premise's inputs into new registers, and gives the first one's number.
    #[inline(always)]
    fn arguments(&mut self, call: &Call, base: usize) -> Option<usize> {
        let own = self.evaluator.reserve(self.evaluator.system.entries[call.relation].registers);
        call.args
            .iter()
            .zip(own..)
            .all(|(arg, register)| self.evaluator.store(arg, base, register))
            .then_some(own)
    }

    #[inline(always)]
    fn call(
        &mut self,
        call: &Call,
        then: u32,
        base: usize,
        observer: &mut impl Observer,
    ) -> Option<&'a Exit> {
        let Some(own) = self.arguments(call, base) else { return self.failed() };
        let (caller, into, chain) = (self.frame as u32, base + call.into, self.applications);
        self.push(Frame { base: own, caller, then, into, chain, choices_seen: self.choices_made });
        self.level += 1;
        self.enter(call.relation, own, call.args.len(), false, observer)
    }

    #[inline(always)]
    fn tail_call(&mut self, call: &Call, base: usize, observer: &mut impl Observer) -> Option<&'a Exit> {
        let Some(mut own) = self.arguments(call, base) else { return self.failed() };
        if self.frame < self.protected {
            self.push(Frame { base: own, ..self.frames[self.frame] });
        } else {
            (0..call.args.len()).for_each(|index| self.evaluator.registers.swap(base + index, own + index));
            self.evaluator.top -= own - base;
            self.frames.truncate(self.frame + 1);
            own = base;
        }
        self.enter(call.relation, own, call.args.len(), true, observer)
    }

    #[inline(always)]
    fn enter(
        &mut self,
        relation: usize,
        base: usize,
        arity: usize,
        last: bool,
        observer: &mut impl Observer,
    ) -> Option<&'a Exit> {
        let (system, budget) = (self.evaluator.system, self.evaluator.budget);
        let entry = system.entries[relation];
        self.applications += 1;
        let allowed = if self.applications > self.most_applications {
            Err(Stop::Applications)
        } else {
            budget.charge(APPLICATION_WORK)
        };
        self.evaluator.within(allowed)?;
        if self.nodes >= self.most_nodes {
            self.dead_ends.first_cut.get_or_insert((self.nodes, self.decisions.route()));
            return None;
        }
        self.nodes += u64::from(!entry.is_split);
        let inputs = &self.evaluator.registers[base..base + arity];
        observer.enter(relation, inputs, last).then_some(())?;
        if self.watches_loops && !entry.is_split {
            budget.reached(self.applications);
            if self.checkpoint.recurs(system.sameness, relation, inputs, self.level) {
                return self.looped();
            }
            if last && self.frames[self.frame].choices_seen != self.choices_made {
                self.visit(relation, base, arity)?;
            }
        }
        self.begin(entry.block, base)
    }

    #[cold]
    fn looped<T>(&mut self) -> Option<T> {
        self.dead_ends.first_loop.get_or_insert((self.nodes, self.decisions.route()));
        None
    }

    /// `None` if this goal, with this continuation, can give nothing new.
    #[cold]
    fn visit(&mut self, relation: usize, base: usize, arity: usize) -> Option<()> {
        let frame = &mut self.frames[self.frame];
        frame.choices_seen = self.choices_made;
        let inputs =
            Similar(self.evaluator.system.sameness, self.evaluator.registers[base..base + arity].into());
        match self.visited.meet(
            (frame.chain, relation, inputs),
            &self.decisions,
            self.nodes,
            self.dead_ends.first_cut.is_some(),
        ) {
            Met::First => Some(()),
            Met::Above => self.looped(),
            Met::Elsewhere => None,
        }
    }

    #[inline(always)]
    fn leave(&mut self, outputs: &[Expr], frame: Frame, observer: &mut impl Observer) -> Option<&'a Exit> {
        if !outputs
            .iter()
            .zip(frame.into..)
            .all(|(output, register)| self.evaluator.store(output, frame.base, register))
        {
            return self.failed();
        }
        observer.exit(&self.evaluator.registers[frame.into..frame.into + outputs.len()]);
        if self.frame >= self.protected {
            self.frames.truncate(self.frame);
            self.evaluator.top = frame.base;
        }
        self.checkpoint.leave(self.level);
        self.level -= 1;
        self.frame = frame.caller as usize;
        self.begin(frame.then, self.frames[self.frame].base)
    }

    #[inline(always)]
    fn is_viable(&mut self, alternative: &Alternative, base: usize) -> bool {
        self.evaluator.passes(&self.evaluator.system.blocks[alternative.block as usize].steps, base)
    }

    #[inline(always)]
    fn choose(&mut self, alternatives: &'a [Alternative], base: usize) -> Option<&'a Exit> {
        let Some(index) = alternatives.iter().position(|alternative| self.is_viable(alternative, base))
        else {
            return self.failed();
        };
        if alternatives[index].rivals.is_empty() {
            return Some(&self.evaluator.system.blocks[alternatives[index].block as usize].exit);
        }
        self.among_rivals(alternatives, index, base)
    }

    /// Takes a viable alternative, and remembers the next one if there is any.
    #[inline(never)]
    fn among_rivals(
        &mut self,
        alternatives: &'a [Alternative],
        mut index: usize,
        base: usize,
    ) -> Option<&'a Exit> {
        let blocks = &self.evaluator.system.blocks;
        let rivals = || alternatives[index].rivals.iter().map(|rival| *rival as usize);
        // A rival's computations overwrite the registers of the alternative that is taken.
        let mut redo = rivals().any(|rival| {
            blocks[alternatives[rival].block as usize]
                .steps
                .iter()
                .any(|step| matches!(step, Step::Compute(..)))
        });
        if let Some(next) = rivals().find(|rival| self.is_viable(&alternatives[*rival], base)) {
            match &mut self.script {
                Some(script) => (index, redo) = (script.pop().map_or(index, |taken| taken as usize), true),
                None => self.remember(alternatives, index, next),
            }
        }
        let block = alternatives.get(index)?.block;
        if redo { self.begin(block, base) } else { Some(&blocks[block as usize].exit) }
    }

    fn remember(&mut self, alternatives: &'a [Alternative], taken: usize, next: usize) {
        let decisions = self.decisions.depth();
        self.decisions.decide(decisions, taken);
        let (frame, frames, top) = (self.frame, self.frames.len(), self.evaluator.top);
        self.choices.push(Choice {
            alternatives,
            next,
            frame,
            frames,
            top,
            level: self.level,
            nodes: self.nodes,
            decisions,
        });
        self.chose();
    }

    fn chose(&mut self) {
        self.protected = self.choices.last().map_or(0, |choice| choice.frames);
        self.choices_made += 1;
        self.checkpoint.forget();
    }

    fn resume(&mut self, choice: &Choice<'a>) -> Option<&'a Exit> {
        self.frames.truncate(choice.frames);
        (self.frame, self.evaluator.top, self.level, self.nodes) =
            (choice.frame, choice.top, choice.level, choice.nodes);
        self.decisions.decide(choice.decisions, choice.next);
        let (base, taken) = (self.frames[self.frame].base, &choice.alternatives[choice.next]);
        let mut rivals = taken.rivals.iter().map(|rival| *rival as usize);
        if let Some(next) = rivals.find(|rival| self.is_viable(&choice.alternatives[*rival], base)) {
            self.choices.push(Choice { next, ..*choice });
        }
        self.chose();
        self.begin(taken.block, base)
    }
}
