//! Termination: a measure that every step lowers, or a loop.
//!
//! A measure that no rule raises disposes of the rules that lower it. The rest need another, and the
//! lexicographic product of them all is the proof.

mod counting;
mod loops;
mod matrices;
mod measure;
mod order;
mod simplex;

pub use loops::Loop;
pub use matrices::Matrix;
pub use measure::{Change, Measure, Value};
pub use order::LetterOrder;

use super::{Effort, Letter, Rule, Rules};

pub enum Termination {
    Holds(Vec<Measure>),
    Fails(Loop),
    /// The measures dispose of all but the rules that are left.
    Unknown {
        measures: Vec<Measure>,
        left: Vec<usize>,
    },
}

/// A longer product is worth replacing by one set of weights.
const SHORT_PRODUCT: usize = 2;

pub fn decide(rules: &Rules, effort: &Effort) -> Termination {
    let mut proof = Proof { alphabet: rules.letters(), left: rules.clone(), measures: Vec::new() };
    if rules.is_abstract() {
        match counting::heights(rules) {
            Ok(measure) => return Termination::Holds(vec![measure]),
            Err(letter) => {
                if let Some(found) = loops::through(rules, letter, &effort.share(2)) {
                    return Termination::Fails(found);
                }
            }
        }
    }
    proof.count(&effort.share(4));
    // Most loops are short, and are found before matrices are worth trying.
    let mut found = proof.find_loop(&effort.share(100));
    if found.is_none() {
        proof.multiply(&effort.share(2));
        found = proof.find_loop(effort);
    }
    match found {
        Some(found) => Termination::Fails(found),
        None if proof.is_done() => {
            let has_weights = proof.measures.iter().any(|measure| matches!(measure, Measure::Weights(_)));
            let is_long = proof.measures.len() > if has_weights { 1 } else { SHORT_PRODUCT };
            let single = is_long.then(|| counting::lowered_by_all(&listed(rules), effort)).flatten();
            Termination::Holds(single.map_or(proof.measures, |measure| vec![measure]))
        }
        None => Termination::Unknown {
            left: proof.left.live().map(|(index, _)| index).collect(),
            measures: proof.measures,
        },
    }
}

fn listed(rules: &Rules) -> Vec<&Rule> {
    rules.live().map(|(_, rule)| rule).collect()
}

struct Proof {
    alphabet: Vec<Letter>,
    left: Rules,
    measures: Vec<Measure>,
}

impl Proof {
    fn is_done(&self) -> bool {
        self.left.live().next().is_none()
    }

    fn find_loop(&self, effort: &Effort) -> Option<Loop> {
        if self.is_done() { None } else { loops::find(&self.left, effort) }
    }

    /// Checks a measure against each rule that is left, so that no search has to be trusted.
    fn adopt(&mut self, measure: Measure) -> bool {
        let changes: Option<Vec<_>> =
            self.left.live().map(|(index, rule)| Some((index, measure.change(rule)?))).collect();
        let Some(changes) = changes else { return false };
        let lowering = changes.iter().filter(|(_, change)| *change == Change::Lowers);
        lowering.for_each(|(index, _)| self.left.retire(*index));
        if !self.measures.contains(&measure) {
            self.measures.push(measure);
        }
        true
    }

    /// Adopts the measures that count letters, for as long as there are any.
    fn count(&mut self, effort: &Effort) {
        while !self.is_done() && effort.charge(self.left.count()).is_ok() {
            let Some(measures) = counting::next(&listed(&self.left), &self.alphabet, effort) else { return };
            if !measures.into_iter().all(|measure| self.adopt(measure)) {
                return;
            }
        }
    }

    fn multiply(&mut self, effort: &Effort) {
        while !self.is_done()
            && matrices::find(&listed(&self.left), effort).is_some_and(|measure| self.adopt(measure))
        {
            self.count(effort);
        }
    }
}
