//! The machine where several rules apply, and where a branch ends with no proof.
//!
//! A choice is remembered only if a second rule really could apply.

use super::Machine;
use super::search::Met;
use crate::RelationId;
use crate::compile::code::{Alternative, Exit, Step};
use crate::term::Similar;

const CHOICE_WORK: u64 = 10;

/// An alternative still to be tried, and the machine as it was.
pub struct Choice<'a> {
    alternatives: &'a [Alternative],
    next: usize,
    frame: usize,
    frames: usize,
    top: usize,
    level: usize,
    nodes: u64,
    decisions: usize,
}

impl<'a> Machine<'a> {
    #[inline(always)]
    fn is_viable(&mut self, alternative: &Alternative) -> bool {
        let steps = &self.evaluator.system.blocks[alternative.block as usize].steps;
        self.evaluator.passes(steps, &mut self.registers[self.base..])
    }

    #[inline(always)]
    pub(super) fn choose(&mut self, alternatives: &'a [Alternative]) -> Option<&'a Exit> {
        for (index, alternative) in alternatives.iter().enumerate() {
            if !self.is_viable(alternative) {
                continue;
            }
            return if alternative.rivals.is_empty() {
                Some(&self.evaluator.system.blocks[alternative.block as usize].exit)
            } else {
                self.among_rivals(alternatives, index)
            };
        }
        self.failed()
    }

    #[inline(never)]
    fn viable_rival(&mut self, alternatives: &[Alternative], index: usize) -> Option<usize> {
        let mut rivals = alternatives[index].rivals.iter().map(|rival| *rival as usize);
        rivals.find(|rival| self.is_viable(&alternatives[*rival]))
    }

    /// Takes a viable alternative, and remembers the next one if there is any.
    #[inline(never)]
    fn among_rivals(&mut self, alternatives: &'a [Alternative], mut index: usize) -> Option<&'a Exit> {
        let blocks = &self.evaluator.system.blocks;
        // A rival's computations overwrite the registers of the alternative that is taken.
        let computes = |rival: &u32| {
            blocks[alternatives[*rival as usize].block as usize]
                .steps
                .iter()
                .any(|step| matches!(step, Step::Compute(..)))
        };
        let mut redo = alternatives[index].rivals.iter().any(computes);
        if let Some(next) = self.viable_rival(alternatives, index) {
            match &mut self.script {
                Some(script) => (index, redo) = (script.pop().map_or(index, |taken| taken as usize), true),
                None => self.remember(alternatives, index, next),
            }
        }
        let block = alternatives.get(index)?.block;
        if redo { self.begin(block, self.base) } else { Some(&blocks[block as usize].exit) }
    }

    fn remember(&mut self, alternatives: &'a [Alternative], taken: usize, next: usize) {
        self.evaluator.within(self.evaluator.budget.charge(CHOICE_WORK));
        let decisions = self.decisions.depth();
        self.decisions.decide(decisions, taken);
        let Self { frame, top, level, nodes, .. } = *self;
        let frames = self.frames.len();
        self.choices.push(Choice { alternatives, next, frame, frames, top, level, nodes, decisions });
        self.chose();
    }

    /// Going back to a choice makes this return again, with no new goal to be charged for.
    #[cold]
    pub(super) fn return_past_choice(&mut self) -> Option<()> {
        self.evaluator.within(self.evaluator.budget.charge(CHOICE_WORK))
    }

    fn chose(&mut self) {
        self.protected = self.choices.last().map_or(0, |choice| choice.frames);
        self.choices_made += 1;
        self.checkpoint.forget();
    }

    #[inline(never)]
    pub(super) fn resume(&mut self, choice: &Choice<'a>) -> Option<&'a Exit> {
        self.frames.truncate(choice.frames);
        (self.frame, self.top, self.level, self.nodes) =
            (choice.frame, choice.top, choice.level, choice.nodes);
        self.base = self.frames[self.frame].base;
        self.decisions.decide(choice.decisions, choice.next);
        if let Some(next) = self.viable_rival(choice.alternatives, choice.next) {
            self.choices.push(Choice { next, ..*choice });
        }
        self.chose();
        self.begin(choice.alternatives[choice.next].block, self.base)
    }

    /// Whether the current goal is worth proving: it is not, if it loops or was met before.
    #[inline(always)]
    pub(super) fn watch(&mut self, relation: RelationId, arity: usize, last: bool) -> bool {
        if !self.watches_loops {
            return true;
        }
        let inputs = &self.registers[self.base..self.base + arity];
        if self.checkpoint.recurs(self.evaluator.system.sameness, relation, inputs, self.level) {
            return self.looped();
        }
        !last || self.frames[self.frame].choices_seen == self.choices_made || self.visit(relation, arity)
    }

    #[cold]
    fn visit(&mut self, relation: RelationId, arity: usize) -> bool {
        let frame = &mut self.frames[self.frame];
        frame.choices_seen = self.choices_made;
        let inputs =
            Similar(self.evaluator.system.sameness, self.registers[self.base..self.base + arity].into());
        let bounded = self.dead_ends.first_cut.is_some();
        match self.visited.meet((frame.chain, relation, inputs), &self.decisions, self.nodes, bounded) {
            Met::First => true,
            Met::Above => self.looped(),
            Met::Elsewhere => false,
        }
    }

    #[cold]
    fn looped(&mut self) -> bool {
        self.dead_ends.first_loop.get_or_insert((self.nodes, self.decisions.route()));
        false
    }

    #[cold]
    pub(super) fn cut(&mut self) -> Option<&'a Exit> {
        self.dead_ends.first_cut.get_or_insert((self.nodes, self.decisions.route()));
        None
    }

    #[inline(never)]
    pub(super) fn failed(&mut self) -> Option<&'a Exit> {
        if self.dead_ends.furthest_failure.is_none_or(|(nodes, _)| nodes < self.nodes) {
            self.dead_ends.furthest_failure = Some((self.nodes, self.decisions.route()));
        }
        None
    }
}
