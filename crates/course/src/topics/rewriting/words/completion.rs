//! Knuth-Bendix completion, with words ordered by length and then by their letters.

use std::collections::BTreeMap;

use super::critical::{Overlap, overlap};
use super::leftmost::normal_form;
use super::rules::{find, letters_of};
use super::termination::LetterOrder;
use super::{Effort, Letter, Rule, Rules, Step, Word};
use engine::Stop;

/// Where an equation comes from.
#[derive(Clone, Debug)]
pub enum Origin {
    Given(usize),
    Pair(Overlap),
    /// A rule that a later one has collapsed.
    Retired(usize),
}

#[derive(Clone, Debug)]
pub enum Event {
    /// The normal forms of the equation's sides differ, and make a rule.
    Added { index: usize, rule: Rule, equation: [Word; 2], origin: Origin },
    /// The sides of a given equation have the same normal form.
    Deleted { given: usize },
    /// The left side can be rewritten, so the rule becomes an equation again.
    Collapsed { index: usize, rule: Rule, by: usize },
    /// The right side is replaced by its normal form.
    Composed { index: usize, rule: Rule, by: usize },
}

pub struct Completion {
    pub order: LetterOrder,
    pub rules: Rules,
    pub events: Vec<Event>,
    /// The critical pairs that needed no rule.
    pub joined: u64,
    pub stop: Option<Stop>,
    /// The orders that were tried, this one included.
    pub attempts: usize,
    /// Shortest first, so that each has its turn.
    pending: BTreeMap<(usize, u64), ([Word; 2], Origin)>,
    queued: u64,
}

const MOST_ORDERS: usize = 24;

/// Completes under the order that suits the rules as written, or else under another.
pub fn complete(equations: &[Rule], effort: &Effort) -> Completion {
    let letters = letters_of(equations.iter());
    let level =
        equations.iter().filter(|rule| rule.left.len() == rule.right.len() && rule.left != rule.right);
    let natural =
        LetterOrder::orienting(level, &letters, false).unwrap_or_else(|| LetterOrder::new(letters, false));
    let mut first = Completion::under(natural.clone(), equations, &effort.share(2));
    if first.stop != Some(Stop::Work) {
        return first;
    }
    let others: Vec<_> = variations(&natural).take(MOST_ORDERS - 1).collect();
    for (tried, order) in others.iter().enumerate() {
        let other = Completion::under(order.clone(), equations, &effort.share(others.len() - tried));
        first.attempts += 1;
        if other.stop.is_none() {
            return Completion { attempts: first.attempts, ..other };
        }
    }
    first
}

/// Other orders: the letters permuted, and words compared from either end.
fn variations(order: &LetterOrder) -> impl Iterator<Item = LetterOrder> {
    let letters = &order.ascending;
    let count = (1..=letters.len().min(8)).product::<usize>();
    let permuted = move |mut number: usize| {
        let mut permutation: Vec<Letter> = letters.clone();
        for place in 0..letters.len().min(8) {
            let choices = letters.len().min(8) - place;
            permutation.swap(place, place + number % choices);
            number /= choices;
        }
        permutation
    };
    let from = move |from_right| (0..count).map(move |number| LetterOrder::new(permuted(number), from_right));
    from(false).skip(1).chain(from(true))
}

impl Completion {
    fn under(order: LetterOrder, equations: &[Rule], effort: &Effort) -> Self {
        let (rules, events, pending) = Default::default();
        let mut completion =
            Self { order, rules, events, pending, joined: 0, stop: None, attempts: 1, queued: 0 };
        completion.stop = completion.run(equations, effort).err();
        completion.pending.clear();
        completion
    }

    fn run(&mut self, equations: &[Rule], effort: &Effort) -> Result<(), Stop> {
        for (index, Rule { left, right }) in equations.iter().enumerate() {
            effort.keep(left.len() + right.len())?;
            self.queue(0, [left.clone(), right.clone()], Origin::Given(index));
        }
        while let Some((_, (equation, origin))) = self.pending.pop_first() {
            effort.charge(64)?;
            if matches!(&origin, Origin::Pair(pair) if pair.steps.iter().any(|step| !self.rules.is_live(step.rule)))
            {
                continue;
            }
            let [one, other] = [0, 1].map(|side| normal_form(&self.rules, &equation[side], effort));
            let (one, other) = (one?, other?);
            match origin {
                Origin::Given(given) if one == other => self.record(Event::Deleted { given }, effort)?,
                Origin::Pair(_) if one == other => self.joined += 1,
                Origin::Retired(_) if one == other => {}
                _ if self.order.shortlex(&one, &other).is_gt() => {
                    self.add(Rule { left: one, right: other }, equation, origin, effort)?
                }
                _ => self.add(Rule { left: other, right: one }, equation, origin, effort)?,
            }
        }
        Ok(())
    }

    fn queue(&mut self, size: usize, equation: [Word; 2], origin: Origin) {
        self.queued += 1;
        self.pending.insert((size, self.queued), (equation, origin));
    }

    fn record(&mut self, event: Event, effort: &Effort) -> Result<(), Stop> {
        if self.events.len() as u64 >= effort.limits().steps {
            return Err(Stop::Steps);
        }
        self.events.push(event);
        effort.reached(self.events.len() as u64);
        Ok(())
    }

    fn add(&mut self, rule: Rule, equation: [Word; 2], origin: Origin, effort: &Effort) -> Result<(), Stop> {
        // The index takes a node for each letter.
        effort.keep(16 * rule.left.len() + 2 * rule.right.len())?;
        effort.charge(self.rules.count())?;
        let new = self.rules.count();
        self.record(Event::Added { index: new, rule: rule.clone(), equation, origin }, effort)?;
        let older: Vec<_> = self.rules.live().map(|(index, _)| index).collect();
        self.rules.add(rule);
        for index in older {
            self.simplify(index, new, effort)?;
            if self.rules.is_live(index) {
                self.superpose(index, new, effort)?;
                self.superpose(new, index, effort)?;
            }
        }
        self.superpose(new, new, effort)
    }

    /// Rewrites an older rule with a new one.
    fn simplify(&mut self, index: usize, by: usize, effort: &Effort) -> Result<(), Stop> {
        let (old, new) = (&self.rules[index], &self.rules[by].left);
        if find(&old.left, new, effort)?.is_some() {
            let rule = old.clone();
            effort.keep(2 * (rule.left.len() + rule.right.len()))?;
            self.record(Event::Collapsed { index, rule: rule.clone(), by }, effort)?;
            self.rules.retire(index);
            self.queue(0, [rule.left, rule.right], Origin::Retired(index));
        } else if find(&old.right, new, effort)?.is_some() {
            let rule = Rule { left: old.left.clone(), right: normal_form(&self.rules, &old.right, effort)? };
            effort.keep(rule.left.len() + rule.right.len())?;
            self.record(Event::Composed { index, rule: rule.clone(), by }, effort)?;
            self.rules.set_right(index, rule.right);
        }
        Ok(())
    }

    fn superpose(&mut self, first: usize, second: usize, effort: &Effort) -> Result<(), Stop> {
        for at in 0..self.rules[first].left.len() {
            if let Some(found) = overlap(&self.rules, first, Step { rule: second, at }, effort)? {
                effort.keep(32)?;
                self.queue(found.word.len(), found.pair(&self.rules), Origin::Pair(found));
            }
        }
        Ok(())
    }
}
