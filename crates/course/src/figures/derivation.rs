//! A derivation as a figure: what to show of it, under which names.

use rustc_hash::FxHashMap;

use super::legend::{Legend, MapStyle};
use super::sheet;
use engine::print::rule_name;
use engine::run::{Ending, Proof, side_conditions};
use engine::{Budget, InstanceId, SortId, System, Term};
use report::{Block, Font, Inference, Line, Mark, Standing, fit};

/// About the most nodes drawn of a run, and of one step of a trace.
const NODES: u64 = 220;
const STEP_NODES: u64 = 24;
/// A loop of more turns shows only its first and last.
const MOST_TURNS: usize = 5;
/// What is kept at each end of a branch that is too long.
const BRANCH_ENDS: (usize, usize) = (9, 5);
/// A judgement this wide leaves room for its rule's name and side condition.
const JUDGEMENT: usize = 66;
const BESIDE_A_NAME: usize = 30;

/// The part of a derivation that is drawn.
enum Shown<'p> {
    Node { proof: &'p Proof, judgement: Term, premises: Vec<Shown<'p>> },
    Gap { nodes: u64, turns: u64, above: Option<Box<Shown<'p>>> },
}

pub struct Artist<'a> {
    pub system: &'a System,
    pub budget: &'a Budget<'a>,
    pub legend: Legend<'a>,
    tooltips: FxHashMap<InstanceId, String>,
    ending: Ending,
}

impl<'a> Artist<'a> {
    pub fn new(system: &'a System, budget: &'a Budget<'a>, maps: MapStyle) -> Self {
        let legend = Legend::new(system, maps);
        Self { system, budget, legend, tooltips: FxHashMap::default(), ending: Ending::Finished }
    }

    /// A whole run: its trees, their legend, and a word on what is left out.
    pub fn figure(system: &'a System, budget: &'a Budget<'a>, proof: &Proof, ending: Ending) -> Vec<Block> {
        let mut artist = Self { ending, ..Self::new(system, budget, MapStyle::Written) };
        let shown = artist.select(proof, NODES);
        let (mut judgements, mut left_out) = (Vec::new(), 0);
        survey(&shown, &mut judgements, &mut left_out);
        let fits = judgements.len() < 40
            && system.closure.is_none()
            && fit::width(&artist.draw(&shown, true)) <= fit::PAGE;
        if !fits {
            artist.legend.maps = MapStyle::Named;
            artist.legend.name_recurring(judgements.iter().copied());
            judgements.iter().rev().for_each(|judgement| artist.legend.shorten(judgement, JUDGEMENT));
            artist.name_in_order(&shown);
        }
        let mut blocks = fit::figures(artist.draw(&shown, true));
        blocks.extend(artist.legend.finish());
        if left_out > 0 {
            blocks.push(Block::Caption(tr_line!(
                "{n} node is not drawn. `petitpas run --format json` lists the first 10,000, and `small-step --from N` shows any part of a run."
                    | "{n} nodes are not drawn. `petitpas run --format json` lists the first 10,000, and `small-step --from N` shows any part of a run.",
                n = left_out
            )));
        }
        blocks
    }

    /// The derivation of one step.
    pub fn step(&mut self, proof: &Proof) -> Inference {
        let shown = self.select(proof, STEP_NODES);
        self.draw(&shown, false)
    }

    pub fn tooltip(&mut self, instance: InstanceId) -> String {
        self.tooltips
            .entry(instance)
            .or_insert_with(|| sheet::in_one_line(self.system, self.system.rule(instance)))
            .clone()
    }

    /// Follows the main branch, cuts its loops and its middle, and shares what is left among the side branches.
    fn select<'p>(&self, proof: &'p Proof, allowance: u64) -> Shown<'p> {
        let weight = |premise: &&Proof| {
            let chain = u64::from(premise.links > 0) * u64::MAX / 2;
            (premise.outputs.is_none(), premise.count + premise.gap + chain)
        };
        let next = |node: &&'p Proof| {
            let again = node.visible_premises().last().filter(|last| self.is_next_turn(node, last));
            again.or_else(|| node.visible_premises().max_by_key(weight))
        };
        let branch: Vec<_> = std::iter::successors(Some(proof), next).collect();
        let kept = self.kept_on_branch(&branch, allowance, proof.count > allowance);
        let side_count = |index: &usize| {
            branch[*index].count - 1 - branch.get(index + 1).map_or(0, |next| next.count + next.gap)
        };
        let sides: u64 = kept.iter().map(side_count).sum();
        let spare = allowance.saturating_sub(kept.len() as u64);
        let heavy = kept.iter().filter(|index| side_count(index) > 8).count() as u64;
        let share = if sides <= spare { spare } else { spare / (2 * heavy.max(1)) };
        let mut above: Option<(usize, Shown)> = None;
        for index in kept.into_iter().rev() {
            let node = branch[index];
            let mut main = match above.take() {
                Some((later, shown)) => Some(self.across(&branch[index..=later], shown)),
                None => (node.count > 1).then(|| Shown::Gap {
                    nodes: branch.get(index + 1).map_or(node.count - 1, |next| next.count + next.gap),
                    turns: 0,
                    above: None,
                }),
            };
            let mut premises = Vec::new();
            for premise in node.visible_premises() {
                if branch.get(index + 1).is_some_and(|next| std::ptr::eq(*next, premise)) {
                    premises.extend(main.take());
                } else {
                    let side = self.select(premise, share.max(premise.count.min(3)));
                    premises.push(self.across(&[node, premise], side));
                }
            }
            premises.extend(main);
            above =
                Some((index, Shown::Node { proof: node, judgement: node.judgement(self.system), premises }));
        }
        above.map_or(Shown::Gap { nodes: proof.count, turns: 0, above: None }, |(_, shown)| shown)
    }

    /// Whether `next` is the same loop as `node`, a turn later.
    fn is_next_turn(&self, node: &Proof, next: &Proof) -> bool {
        let is_program = |term: &&Term| term.as_map().is_none();
        node.relation == next.relation
            && node.inputs.len() > 1
            && node.inputs.iter().find(is_program) == next.inputs.iter().find(is_program)
    }

    /// The positions on a branch to draw.
    fn kept_on_branch(&self, branch: &[&Proof], allowance: u64, is_large: bool) -> Vec<usize> {
        let (mut kept, mut start) = (Vec::new(), 0);
        while start < branch.len() {
            let turns =
                branch[start..].windows(2).take_while(|pair| self.is_next_turn(pair[0], pair[1])).count();
            if turns > MOST_TURNS {
                kept.extend([start, start + 1, start + turns - 1, start + turns])
            } else {
                kept.extend(start..=start + turns)
            }
            start += turns + 1;
        }
        let (first, last) = BRANCH_ENDS;
        if allowance < (first + last) as u64 && is_large {
            kept.truncate(allowance.div_ceil(2).max(1) as usize);
        } else if kept.len() > if is_large { 2 * (first + last) } else { 60 } {
            kept.drain(first..kept.len() - last);
        }
        kept
    }

    /// The last node of `branch` as a premise of its first, with a gap for all that lies between.
    fn across<'p>(&self, branch: &[&Proof], shown: Shown<'p>) -> Shown<'p> {
        let (next, last) = (branch[1], branch[branch.len() - 1]);
        let nodes = next.count + next.gap - last.count;
        let is_loop = branch.windows(2).all(|pair| self.is_next_turn(pair[0], pair[1]) && !pair[0].pruned);
        let turns = if is_loop { branch[1..].iter().map(|link| 1 + link.links).sum::<u64>() - 1 } else { 0 };
        if nodes == 0 { shown } else { Shown::Gap { nodes, turns, above: Some(Box::new(shown)) } }
    }

    /// Numbers the states in the order in which the run meets them.
    fn name_in_order(&mut self, shown: &Shown) {
        match shown {
            Shown::Gap { above, .. } => above.iter().for_each(|above| self.name_in_order(above)),
            Shown::Node { proof, judgement, premises } => {
                self.legend
                    .line(&self.system.relation(proof.relation).judgement(&proof.inputs, None), SortId::ANY);
                premises.iter().for_each(|premise| self.name_in_order(premise));
                self.legend.line(judgement, SortId::ANY);
            }
        }
    }

    fn draw(&mut self, shown: &Shown, with_ending: bool) -> Inference {
        let (proof, judgement, premises) = match shown {
            Shown::Node { proof, judgement, premises } => (proof, judgement, premises),
            Shown::Gap { nodes, turns, above } => {
                let mut size = tr!("{n} node" | "{n} nodes", n = *nodes);
                if *turns > 0 {
                    size = tr!("{n} more turn, {size}" | "{n} more turns, {size}", n = *turns);
                }
                let premises = above.iter().map(|above| self.draw(above, with_ending)).collect();
                let dots = Line::of(Font::Sign, "⋮").then(Font::Words, format!(" {size}"));
                return Inference { premises, ..Inference::bare(dots) };
            }
        };
        let mut node =
            Inference { conclusion: self.legend.line(judgement, SortId::ANY), ..Inference::default() };
        node.premises = premises.iter().map(|premise| self.draw(premise, with_ending)).collect();
        if let Some(instance) = proof.rule {
            (node.rule, node.tooltip) =
                (rule_name(self.system, &self.system.rule(instance).name), self.tooltip(instance));
            let conditions = side_conditions(self.system, self.budget, proof);
            let conditions = conditions.iter().map(|condition| self.legend.line(condition, SortId::ANY));
            let conditions = Line::joined(conditions, ", ");
            // Above a bar that has no premise, a side condition takes no room; a long one must go there too.
            if !conditions.is_empty() && (premises.is_empty() || conditions.width() > BESIDE_A_NAME) {
                node.premises
                    .insert(0, Inference { standing: Standing::Condition, ..Inference::bare(conditions) });
            } else {
                node.conditions = conditions;
            }
        }
        if proof.searched.as_ref().is_some_and(|searched| searched.recurs) {
            node.conclusion = node.conclusion.marked(Mark::Redex);
            if proof.rule.is_none() {
                node.rule = tr_line!("again");
            }
        }
        if proof.outputs.is_none() {
            node.standing = Standing::Open;
            let is_last =
                proof.visible_premises().last().is_none_or(|last| last.outputs.is_some()) && !proof.pruned;
            match self.ending {
                _ if !with_ending || !is_last => {}
                Ending::Stuck => {
                    (node.standing, node.rule, node.conditions) =
                        (Standing::Failed, tr_line!("✗ no rule"), Line::default());
                    node.conclusion = node.conclusion.marked(Mark::Fault);
                }
                Ending::Recurs => {
                    node.rule = tr_line!("again");
                    node.conclusion = node.conclusion.marked(Mark::Redex);
                }
                _ => node.premises.push(Inference::bare(Line::of(Font::Sign, "…"))),
            }
        }
        node
    }
}

fn survey<'s>(shown: &'s Shown, judgements: &mut Vec<&'s Term>, left_out: &mut u64) {
    match shown {
        Shown::Node { judgement, premises, .. } => {
            judgements.push(judgement);
            premises.iter().for_each(|premise| survey(premise, judgements, left_out));
        }
        Shown::Gap { nodes, above, .. } => {
            *left_out += nodes;
            above.iter().for_each(|above| survey(above, judgements, left_out));
        }
    }
}
