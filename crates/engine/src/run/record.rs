//! Derivations, and the recorder that keeps a bounded part of one.
//!
//! The first nodes are all kept. After them, a long chain of last premises keeps its two ends,
//! and any other large subtree keeps its conclusion and its deepest part. The rest is counted.

use rustc_hash::FxHashSet;

use super::machine::Observer;
use crate::term::memory::{self, Held};
use crate::term::{Args, Similar, Term};
use crate::{InstanceId, RelationId, System};

/// A node of a derivation, which may be partial.
#[derive(Debug)]
pub struct Proof {
    pub relation: RelationId,
    pub inputs: Args,
    /// `None` if the goal was not proved.
    pub outputs: Option<Args>,
    /// The instance of a rule; `None` if the run ended before one was settled on.
    pub rule: Option<InstanceId>,
    pub premises: Vec<Proof>,
    /// The nodes of this subtree, kept or not.
    pub count: u64,
    /// The nodes left out between the parent and this one.
    pub gap: u64,
    /// How many last premises, one above the other, those nodes make; 0 if that is not all they are.
    pub links: u64,
    /// `premises` is only a part from further up.
    pub pruned: bool,
    /// Its number in preorder, from 1.
    pub number: u64,
    pub searched: Option<Box<Searched>>,
    kept: u64,
}

/// What a node that a search found knows besides: running its rule again would not recover this.
#[derive(Debug)]
pub struct Searched {
    /// Whole, even if it was not proved.
    pub judgement: Term,
    pub conditions: Vec<Term>,
    /// Whether it is one end of a cycle.
    pub recurs: bool,
}

impl Drop for Proof {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.premises);
        while let Some(mut premise) = pending.pop() {
            pending.append(&mut premise.premises);
        }
    }
}

impl Proof {
    pub(super) fn open(relation: RelationId, inputs: Args, count: u64, number: u64) -> Self {
        let (outputs, rule, premises, searched) = Default::default();
        Self {
            relation,
            inputs,
            outputs,
            rule,
            premises,
            count,
            gap: 0,
            links: 0,
            pruned: false,
            number,
            searched,
            kept: 1,
        }
    }

    pub fn judgement(&self, system: &System) -> Term {
        if let Some(searched) = &self.searched {
            return searched.judgement.clone();
        }
        system.relation(self.relation).judgement(&self.inputs, self.outputs.as_deref())
    }

    /// The premises that a reader sees: splitting a term into context and redex is none.
    pub fn visible_premises(&self) -> impl DoubleEndedIterator<Item = &Proof> {
        self.premises.iter().filter(|premise| premise.count > 0)
    }

    /// The kept nodes in preorder, each with its depth.
    pub fn preorder(&self) -> impl Iterator<Item = (usize, &Proof)> {
        let mut pending = vec![(0, self)];
        std::iter::from_fn(move || {
            let (depth, node) = pending.pop()?;
            pending.extend(node.visible_premises().rev().map(|premise| (depth + 1, premise)));
            Some((depth, node))
        })
    }

    /// The goals that were still open when the run ended, from the root up.
    pub fn open_goals(&self) -> impl Iterator<Item = &Proof> {
        std::iter::successors(Some(self), |node| node.visible_premises().last())
            .take_while(|node| node.outputs.is_none())
    }
}

pub struct Recorder<'a> {
    system: &'a System,
    /// Each with whether it is its parent's last premise.
    open: Vec<(Proof, bool)>,
    root: Option<Proof>,
    entered: u64,
    /// The nodes up to this number are all kept.
    prefix: u64,
    memory_before: usize,
    /// The run went back on a choice, so this is not its derivation.
    pub backtracked: bool,
    /// Ends the run at this node, or before at the first goal that is its own ancestor.
    pub cut_at: Option<u64>,
    /// Every open goal, kept or not, as a set and in order with its number.
    ancestors: FxHashSet<(RelationId, Similar)>,
    lineage: Vec<(u64, (RelationId, Similar))>,
    held: Held,
}

/// Past the prefix, the most nodes kept of a subtree, and the links kept at each end of a chain.
const SUBTREE: u64 = 120;
const LINKS: usize = 3;
/// The prefix ends early when the terms that it keeps alive weigh this much.
const PREFIX_BYTES: usize = 100 << 20;
/// A longer run is cut where its loop was noticed, as a table of its goals would be too large.
const MOST_ANCESTORS: u64 = 1_500_000;

impl<'a> Recorder<'a> {
    pub fn new(system: &'a System, prefix: u64) -> Self {
        let (open, ancestors, lineage, held) = Default::default();
        Self {
            system,
            open,
            root: None,
            entered: 0,
            prefix,
            memory_before: memory::live(),
            backtracked: false,
            cut_at: None,
            ancestors,
            lineage,
            held,
        }
    }

    /// The derivation as far as it got.
    pub fn finish(mut self) -> Option<Proof> {
        while let Some((node, _)) = self.open.pop() {
            self.close(node);
        }
        self.root.take()
    }

    fn close(&mut self, mut node: Proof) {
        if node.number > self.prefix && node.kept > SUBTREE {
            prune(&mut node);
        }
        match self.open.last_mut() {
            Some((parent, _)) => {
                parent.count += node.count + node.gap;
                parent.kept += node.kept;
                parent.premises.reserve_exact(1);
                parent.premises.push(node);
            }
            None => self.root = Some(node),
        }
    }

    /// Leaves out a link from the middle of the open chain, if it is long.
    fn shorten_chain(&mut self) {
        let Some(first) = self.open.len().checked_sub(2 * LINKS) else { return };
        if self.open[first..].iter().all(|(_, last)| *last)
            && self.open[first + LINKS - 1].0.number > self.prefix
        {
            let (link, _) = self.open.remove(first + LINKS - 1);
            let next = &mut self.open[first + LINKS - 1].0;
            next.gap += link.count + link.gap;
            next.links += 1 + link.links;
        }
    }

    /// Drops the premises of an open goal that is so far below the top that it will be pruned.
    fn lighten(&mut self) {
        let far_down = self.open.len().checked_sub(SUBTREE as usize + 2);
        if let Some((node, _)) =
            far_down.map(|index| &mut self.open[index]).filter(|(node, _)| node.number > self.prefix)
        {
            (node.premises, node.kept) = (Vec::new(), SUBTREE + 1);
        }
    }

    /// Notes an open goal, and tells whether it was open already.
    fn is_repeated(&mut self, node: &Proof) -> bool {
        let key = (node.relation, Similar(self.system.sameness, node.inputs.clone()));
        self.lineage.push((node.number, key.clone()));
        !self.ancestors.insert(key)
    }
}

/// Keeps the conclusion, and the small end of the premise where most happened or the run ended.
fn prune(node: &mut Proof) {
    let weight = |premise: &Proof| (premise.outputs.is_none(), premise.count + premise.gap);
    let mut end = std::mem::take(&mut node.premises).into_iter().max_by_key(weight);
    if let Some(premise) = end.as_mut().filter(|premise| premise.pruned) {
        end = premise.premises.pop();
    }
    (node.pruned, node.kept) = (true, SUBTREE + 1);
    node.premises.extend(end.map(|mut end| {
        (end.gap, end.links) = (node.count - 1 - end.count, 0);
        end
    }));
}

impl Observer for Recorder<'_> {
    fn enter(&mut self, relation: RelationId, inputs: &[Term], last: bool) -> bool {
        let is_split = self.system.entries[relation].is_split;
        if self.backtracked || is_split && last {
            return true;
        }
        let count = u64::from(!is_split);
        self.entered += count;
        if self.entered <= self.prefix && memory::live().saturating_sub(self.memory_before) > PREFIX_BYTES {
            self.prefix = self.entered;
        }
        let number = self.entered;
        let node = Proof::open(relation, inputs.into(), count, number);
        let is_cut = self
            .cut_at
            .is_some_and(|cut| number >= cut || cut < MOST_ANCESTORS && !is_split && self.is_repeated(&node));
        self.open.push((node, last));
        self.held.set_for_stack(self.open.len() * size_of::<Proof>());
        if last {
            self.shorten_chain();
        }
        self.lighten();
        !is_cut
    }

    fn rule(&mut self, instance: InstanceId, shared: bool) {
        if let Some((node, _)) = self.open.last_mut().filter(|_| !self.backtracked) {
            node.rule = (!shared).then_some(instance);
        }
    }

    fn exit(&mut self, outputs: &[Term]) {
        while !self.backtracked
            && let Some((mut node, last)) = self.open.pop()
        {
            while let Some((_, key)) =
                self.lineage.pop_if(|(number, _)| node.count > 0 && *number >= node.number)
            {
                self.ancestors.remove(&key);
            }
            node.outputs = Some(outputs.into());
            self.close(node);
            if !last {
                break;
            }
        }
    }

    fn backtrack(&mut self) {
        self.backtracked = true;
    }
}
