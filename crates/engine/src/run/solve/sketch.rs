//! A derivation that a search found, or got part of the way through.

use super::open::{Becomes, Rewriter};
use super::store::{Frame, Mismatch, Store};
use crate::run::attempt::filled;
use crate::run::record::{Proof, Searched};
use crate::syntax::{Primitive, SortId};
use crate::term::Term;
use crate::term::budget::{Budget, Stop};
use crate::{InstanceId, System};

#[derive(Clone, Default)]
pub struct Sketch {
    /// In preorder. Of a large derivation, only the first have their premises.
    pub nodes: Vec<Found>,
    /// By unknown; they are numbered as they appear.
    pub sorts: Vec<SortId>,
}

#[derive(Clone)]
pub struct Found {
    pub depth: usize,
    pub judgement: Term,
    pub instance: Option<InstanceId>,
    /// By metavariable of its rule.
    pub values: Vec<Term>,
    /// The nodes of its subtree, kept or not.
    pub count: u64,
    pub status: Status,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Proved,
    Open,
    /// The same as its ancestor of this depth.
    Again(usize),
}

impl Found {
    fn terms(&mut self) -> impl Iterator<Item = &mut Term> {
        std::iter::once(&mut self.judgement).chain(&mut self.values)
    }
}

impl Sketch {
    /// Takes nodes out of the store whose unknowns they hold.
    pub(super) fn of(store: &Store, mut nodes: Vec<Found>) -> Result<Self, Stop> {
        let terms: Vec<_> = nodes.iter_mut().flat_map(Found::terms).map(|term| term.clone()).collect();
        let open = store.export(&terms)?;
        nodes.iter_mut().flat_map(Found::terms).zip(open.terms).for_each(|(old, new)| *old = new);
        Ok(Self { nodes, sorts: open.sorts })
    }

    pub fn count(&self) -> u64 {
        self.nodes.first().map_or(0, |root| root.count)
    }

    /// This sketch with a term for each unknown.
    pub fn with_unknowns(
        mut self,
        budget: &Budget,
        mut term: impl FnMut(usize) -> Term,
    ) -> Result<Self, Stop> {
        let mut rewriter = Rewriter::new(budget, |unknown| Becomes::This(term(unknown)));
        for old in self.nodes.iter_mut().flat_map(Found::terms) {
            *old = rewriter.term(old)?;
        }
        Ok(self)
    }

    pub fn proof(&self, system: &System) -> Option<Proof> {
        let mut done: Vec<(usize, Proof)> = Vec::new();
        let (mut numbers, mut number, mut path) = (Vec::new(), 1u64, Vec::new());
        let mut recurring = vec![false; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            numbers.push(number);
            let has_premises = self.nodes.get(index + 1).is_some_and(|next| next.depth > node.depth);
            number = number.saturating_add(if has_premises { 1 } else { node.count });
            path.truncate(node.depth);
            path.push(index);
            if let Status::Again(depth) = node.status {
                (recurring[path[depth]], recurring[index]) = (true, true);
            }
        }
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let relation = system.definition.relation_of(&node.judgement)?;
            let declared = system.relation(relation);
            let mut proof =
                Proof::open(relation, declared.inputs_of(&node.judgement), node.count, numbers[index]);
            proof.outputs = (node.status != Status::Open).then(|| declared.outputs_of(&node.judgement));
            proof.rule = node.instance;
            let conditions = node.instance.map(|instance| shown_conditions(system, instance, &node.values));
            let searched = Searched {
                judgement: node.judgement.clone(),
                conditions: conditions.unwrap_or_default(),
                recurs: recurring[index],
            };
            proof.searched = Some(Box::new(searched));
            while let Some((_, premise)) = done.pop_if(|(depth, _)| *depth > node.depth) {
                proof.premises.push(premise);
            }
            done.push((node.depth, proof));
        }
        done.pop().map(|(_, root)| root)
    }
}

/// A rule's side conditions with their values. A look-up in a typing context is plain from the judgement.
pub(super) fn shown_conditions(system: &System, instance: InstanceId, values: &[Term]) -> Vec<Term> {
    let (grammar, clause) = (system.grammar(), system.clause(instance));
    let is_plain = |part: &Term| {
        grammar.calls(part, Primitive::Lookup)
            && grammar
                .computed_sort(&part.args()[0], &clause.metavariables)
                .is_some_and(|sort| grammar.is_listed(sort))
    };
    let values: Vec<_> = values.iter().cloned().map(Some).collect();
    let shown = clause.conditions.iter().filter(|condition| !condition.subterms().any(is_plain));
    shown.map(|condition| filled(condition, &values)).collect()
}

impl Store<'_> {
    /// Gives every metavariable a value, so that the frame need not change again.
    pub(super) fn close(&mut self, instance: InstanceId, frame: &mut Frame) -> Vec<Term> {
        let clause = self.system.clause(instance);
        (0..frame.len()).map(|index| self.instantiate(clause, &Term::Unknown(index), frame)).collect()
    }

    /// Makes a goal the conclusion of a rule, and states its first side conditions.
    pub fn conclude(&mut self, instance: InstanceId, goal: &Term) -> Result<Vec<Term>, Mismatch> {
        self.conclude_in(instance, goal, &mut Vec::new())
    }

    /// The same, leaving in `frame` the metavariables' values as far as it got.
    pub fn conclude_in(
        &mut self,
        instance: InstanceId,
        goal: &Term,
        frame: &mut Frame,
    ) -> Result<Vec<Term>, Mismatch> {
        let (clause, relation) =
            (self.system.clause(instance), self.system.relation(self.system.rule(instance).relation));
        *frame = self.frame(clause).ok_or_else(|| Mismatch::Sort(goal.clone()))?;
        self.blamed = None;
        let places =
            relation.inputs.iter().zip(&clause.inputs).chain(relation.outputs.iter().zip(&clause.outputs));
        let places = places.map(|(operand, pattern)| (pattern, &goal.args()[*operand]));
        self.rename_apart(clause, places.clone(), frame)?;
        for (pattern, term) in places {
            self.matches(clause, pattern, term, frame)?;
        }
        self.state_conditions(clause, 0, frame)?;
        self.propagate()?;
        Ok(self.close(instance, frame))
    }

    /// Goes on with a rule once so many premises are proved, and gives the next if there is one.
    pub(super) fn next_premise(
        &mut self,
        instance: InstanceId,
        values: &[Term],
        proved: usize,
    ) -> Result<Option<Term>, Mismatch> {
        let (clause, mut frame) = (self.system.clause(instance), values.iter().cloned().map(Some).collect());
        self.blamed = None;
        if proved > 0 {
            self.state_conditions(clause, proved, &mut frame)?;
        }
        let premise =
            clause.premises.get(proved).map(|premise| self.instantiate(clause, premise, &mut frame));
        self.propagate()?;
        Ok(premise)
    }
}
