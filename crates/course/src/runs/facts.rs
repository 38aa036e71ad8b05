//! A run as data: terms in ASCII, and the lists of its nodes and steps.

use crate::languages::Language;
use crate::languages::terms::source_text;
use engine::print::Printer;
use engine::run::{Observed, Proof, observe, take_step};
use engine::{Budget, RelationId, System, Term};
use report::{Ended, Facts, NodeFact, Room, StepFact};

/// In bytes. A term within the limit on nodes can still be longer, if its integers are.
pub const LONGEST_RESULT: usize = 50_000_000;

pub struct Scribe<'a> {
    pub system: &'a System,
    pub language: Language,
    pub budget: &'a Budget<'a>,
}

impl Scribe<'_> {
    fn term(&self, term: &Term, room: &mut Room) -> Option<String> {
        room.take(source_text(self.language, self.system, term, room.bytes()))
    }

    fn ascii(&self, term: &Term, room: &mut Room) -> Option<String> {
        room.take(Printer::ascii(self.system).within(room.bytes()).at_any_depth().whole(term))
    }

    fn state(&self, state: &Term, room: &mut Room) -> Option<Vec<(String, String)>> {
        state
            .as_map()?
            .sorted()
            .into_iter()
            .map(|(name, value)| Some((self.ascii(name, room)?, self.ascii(value, room)?)))
            .collect()
    }

    /// `Some(None)` for what is absent, `None` for what does not fit.
    fn optional<T>(term: Option<&Term>, write: impl FnOnce(&Term) -> Option<T>) -> Option<Option<T>> {
        term.map_or(Some(None), |term| write(term).map(Some))
    }

    /// An environment does not outlast a run, as a state does.
    fn ended(&self, observed: &Observed, room: &mut Room) -> Option<Ended> {
        let state = observed.state.as_ref().filter(|_| !self.language.is_functional());
        Some(Ended {
            result: Self::optional(observed.term.as_ref(), |term| self.term(term, room))?,
            state: Self::optional(state, |state| self.state(state, room))?,
        })
    }

    pub fn bindings(&self, state: &Term) -> Option<Vec<(String, String)>> {
        self.state(state, &mut Room::of(LONGEST_RESULT))
    }

    pub fn ending(&self, observed: &Observed, facts: &mut Facts) {
        match self.ended(observed, &mut Room::of(LONGEST_RESULT)) {
            Some(ended) => (facts.result, facts.state) = (ended.result, ended.state),
            None => facts.truncated = true,
        }
        facts.heap = observed.heap.as_ref().and_then(|heap| self.bindings(heap));
    }

    pub fn results(&self, endings: &[Observed], facts: &mut Facts) {
        let mut room = Room::default();
        let results: Vec<_> = endings
            .iter()
            .map_while(|observed| room.entry().and_then(|()| self.ended(observed, &mut room)))
            .collect();
        facts.truncated |= results.len() < endings.len();
        facts.results = Some(results);
    }

    pub fn nodes(&self, proof: &Proof, facts: &mut Facts) {
        let mut room = Room::default();
        let unbroken = proof.preorder().zip(1..).take_while(|((_, node), number)| node.number == *number);
        let nodes = unbroken.map_while(|((depth, node), _)| {
            room.entry()?;
            let rule = node.rule.map(|rule| self.system.rule(rule).name.clone());
            Some(NodeFact { depth, rule, judgement: self.ascii(&node.judgement(self.system), &mut room)? })
        });
        let nodes: Vec<_> = nodes.collect();
        facts.truncated |= (nodes.len() as u64) < proof.count;
        facts.nodes = Some(nodes);
    }

    /// The steps between the first of these configurations, of a trace whose last is number `end`.
    pub fn steps(&self, relation: RelationId, kept: &[(u64, Term)], end: u64, facts: &mut Facts) {
        let mut room = Room::default();
        let unbroken = kept.windows(2).take_while(|pair| pair[0].0 + 1 == pair[1].0);
        let limited = Scribe { budget: &self.budget.for_describing(), ..*self };
        let steps: Vec<_> =
            unbroken.map_while(|pair| limited.step(relation, &pair[0].1, &pair[1].1, &mut room)).collect();
        facts.truncated |= kept.first().is_some_and(|(first, _)| first + (steps.len() as u64) < end);
        facts.steps = Some(steps);
    }

    fn step(&self, relation: RelationId, before: &Term, after: &Term, room: &mut Room) -> Option<StepFact> {
        room.entry()?;
        let step = take_step(self.system, relation, before, self.budget)?;
        let observed = observe(self.system, self.budget, after).ok()?;
        let frames = |continuation: &Term| {
            let links = std::iter::successors(Some(continuation), |link| link.args().last());
            links.filter_map(|link| link.args().first()).map(|frame| self.ascii(frame, room)).collect()
        };
        Some(StepFact {
            continuation: Self::optional(observed.continuation.as_ref(), frames)?,
            heap: Self::optional(observed.heap.as_ref(), |heap| self.state(heap, room))?,
            rules: step
                .rules
                .iter()
                .map(|rule| room.take(Some(self.system.rule(*rule).name.clone())))
                .collect::<Option<_>>()?,
            term: Self::optional(observed.term.as_ref(), |term| self.term(term, room))?,
            state: Self::optional(observed.state.as_ref(), |state| self.state(state, room))?,
            context: Self::optional(step.split.as_ref().map(|(context, _)| context), |term| {
                self.ascii(term, room)
            })?,
            redex: Self::optional(step.split.as_ref().map(|(_, redex)| redex), |term| self.term(term, room))?,
        })
    }

    /// A derivation as text: the conclusion first, and its premises indented under it.
    pub fn derivation_source(nodes: &[NodeFact]) -> String {
        let mut room = Room::default();
        let line = |node: &NodeFact| {
            format!(
                "{}{}{}\n",
                "  ".repeat(node.depth),
                node.judgement,
                node.rule.as_ref().map(|rule| format!("    by {rule}")).unwrap_or_default()
            )
        };
        nodes.iter().map_while(|node| room.take(Some(line(node)))).collect()
    }

    /// A trace as text: a line a configuration, each after its arrow.
    pub fn trace_source(&self, relation: RelationId, kept: &[(u64, Term)], steps: &[StepFact]) -> String {
        let signature = self.system.grammar().signature(self.system.relation(relation).form);
        let arrow: String = signature.into_iter().flat_map(|signature| signature.tokens()).collect();
        let mut room = Room::default();
        let rules = std::iter::once(None).chain(steps.iter().map(|step| step.rules.last()));
        let lines = kept.iter().zip(rules).map_while(|((_, configuration), rule)| {
            let text = self.ascii(configuration, &mut room)?;
            Some(rule.map_or_else(|| format!("{text}\n"), |rule| format!("{arrow} {text}    by {rule}\n")))
        });
        lines.collect()
    }
}
