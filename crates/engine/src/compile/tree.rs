//! Merges a relation's clauses into a decision tree.

use rustc_hash::FxHashMap;

use super::code::{Alternative, Block, Call, ClauseCode, Exit, Expr, Op, Step};
use super::membership::Membership;
use crate::InstanceId;
use crate::syntax::Heads;
use crate::term::Head;

/// What is left to do of one rule.
#[derive(Clone, Copy)]
pub struct Remainder<'a> {
    pub instance: InstanceId,
    pub ops: &'a [Op],
    pub code: &'a ClauseCode,
}

pub struct Builder<'a> {
    pub blocks: Vec<Block>,
    pub membership: &'a Membership,
    /// For each relation, the heads that its first input can have if any rule is to apply.
    pub first_heads: Vec<Option<Heads>>,
}

impl<'a> Remainder<'a> {
    fn advanced(self) -> Self {
        Self { ops: &self.ops[1..], ..self }
    }

    /// The last premise, if its outputs are the conclusion's.
    fn tail_call(self) -> Option<&'a Call> {
        let [Op::Call(call)] = self.ops else { return None };
        let handed_on = (call.into..self.code.registers).map(Expr::Register);
        handed_on.eq(self.code.outputs.iter().cloned()).then_some(call)
    }
}

/// The place that a step looks at, and the heads that can pass it.
pub fn head_test<'s>(step: &'s Step, membership: &Membership) -> Option<(&'s Expr, Heads)> {
    match step {
        Step::HasHead(place, head) => Some((place, [*head].into_iter().collect())),
        Step::HeadAmong(place, heads) => Some((place, heads.clone())),
        Step::HasSort(place, sort) => Some((place, membership.heads(*sort).clone())),
        Step::Equal(place, Expr::Constant(term)) => Some((place, [term.head()].into_iter().collect())),
        Step::Equal(..) | Step::Compute(..) => None,
    }
}

impl Builder<'_> {
    /// Adds the blocks for these rules, and gives the first one's number.
    pub fn build(&mut self, rules: &[Remainder]) -> u32 {
        let block = self.block(rules.to_vec());
        self.add(block)
    }

    fn add(&mut self, block: Block) -> u32 {
        self.blocks.push(block);
        self.blocks.len() as u32 - 1
    }

    fn block(&mut self, mut rules: Vec<Remainder>) -> Block {
        let mut steps = Vec::new();
        let exit = loop {
            let Some(first) = rules.first().copied() else { break Exit::Fail };
            let (instance, shared) = (first.instance, rules.len() > 1);
            if let Some(call) = first.tail_call().filter(|_| !shared) {
                break Exit::TailCall { call: call.clone(), instance };
            }
            let common = first.ops.first().filter(|op| rules.iter().all(|rule| rule.ops.first() == Some(op)));
            let Some(common) = common else {
                break if shared {
                    self.switch(&rules).unwrap_or_else(|| self.branch(&rules))
                } else {
                    Exit::Return { outputs: first.code.outputs.clone(), instance }
                };
            };
            rules = rules.into_iter().map(Remainder::advanced).collect();
            match common {
                Op::Step(step) => steps.push(step.clone()),
                Op::Call(call) => {
                    break Exit::Call { call: call.clone(), then: self.build(&rules), instance, shared };
                }
            }
        };
        Block { steps: steps.into(), exit }
    }

    /// Dispatches on a head, if every rule begins by testing the same one.
    fn switch(&mut self, rules: &[Remainder]) -> Option<Exit> {
        let test = |rule: &Remainder<'_>| match rule.ops.first()? {
            Op::Step(step) => head_test(step, self.membership).map(|(place, heads)| (place.clone(), heads)),
            Op::Call(_) => None,
        };
        let tests: Vec<_> = rules.iter().map(test).collect::<Option<_>>()?;
        let on = tests.first()?.0.clone();
        if tests.iter().any(|(place, _)| *place != on) {
            return None;
        }
        let all: Heads = tests.iter().flat_map(|(_, heads)| heads.iter()).collect();
        // The switch itself makes these tests.
        let is_settled =
            |rule: &Remainder| matches!(rule.ops[0], Op::Step(Step::HasHead(..) | Step::HeadAmong(..)));
        let (mut built, mut cases) = (FxHashMap::default(), Vec::new());
        for head in all.iter() {
            let chosen: Vec<_> = (0..rules.len()).filter(|index| tests[*index].1.contains(head)).collect();
            if chosen.len() == rules.len() && !rules.iter().any(is_settled) {
                return None;
            }
            cases.push((head, chosen));
        }
        let otherwise = self.build(&[]);
        let mut table = Vec::new();
        for (Head(head), chosen) in cases {
            let block = *built.entry(chosen).or_insert_with_key(|chosen| {
                let rest = |index: &usize| {
                    if is_settled(&rules[*index]) { rules[*index].advanced() } else { rules[*index] }
                };
                self.build(&chosen.iter().map(rest).collect::<Vec<_>>())
            });
            table.resize(head as usize, otherwise);
            table.push(block);
        }
        Some(Exit::Switch { on, table: table.into(), otherwise })
    }

    /// Alternatives to try in turn, each holding the rules that begin alike.
    fn branch(&mut self, rules: &[Remainder]) -> Exit {
        let mut groups: Vec<Vec<Remainder>> = Vec::new();
        for rule in rules {
            // Only a shared premise is worth changing the order of preference for.
            let reach = if matches!(rule.ops.first(), Some(Op::Call(_))) { usize::MAX } else { 1 };
            let mut recent = groups.iter_mut().rev().take(reach);
            match recent.find(|group| !rule.ops.is_empty() && group[0].ops.first() == rule.ops.first()) {
                Some(group) => group.push(*rule),
                None => groups.push(vec![*rule]),
            }
        }
        let blocks: Vec<_> = groups.into_iter().map(|group| self.guarded(group)).collect();
        let rivals = |index: usize| {
            let later =
                (index + 1..blocks.len()).filter(|later| !self.exclude(&blocks[index], &blocks[*later]));
            later.map(|later| later as u32).collect()
        };
        let rivals: Vec<Box<[u32]>> = (0..blocks.len()).map(rivals).collect();
        let alternative = |(block, rivals)| Alternative { block: self.add(block), rivals };
        Exit::Branch(blocks.into_iter().zip(rivals).map(alternative).collect())
    }

    /// A block that fails at once if no rule could prove its premise, so as to leave no choice open.
    fn guarded(&mut self, rules: Vec<Remainder>) -> Block {
        let mut block = self.block(rules);
        if let Exit::Call { call, .. } | Exit::TailCall { call, .. } = &block.exit
            && let Some(heads) = &self.first_heads[call.relation]
            && call.args[0].is_place()
        {
            let guard = Step::HeadAmong(call.args[0].clone(), heads.clone());
            block.steps = block.steps.iter().cloned().chain([guard]).collect();
        }
        block
    }

    /// Whether two blocks can never both pass their tests.
    fn exclude(&self, left: &Block, right: &Block) -> bool {
        // After a computation, the same register may hold different things in the two.
        let tests = |block: &Block| -> Vec<(Expr, Heads)> {
            let steps = block.steps.iter().take_while(|step| !matches!(step, Step::Compute(..)));
            steps
                .filter_map(|step| head_test(step, self.membership))
                .map(|(place, heads)| (place.clone(), heads))
                .collect()
        };
        let theirs = tests(right);
        tests(left)
            .iter()
            .any(|(place, heads)| theirs.iter().any(|(other, others)| place == other && !heads.meets(others)))
    }
}
