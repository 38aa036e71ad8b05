//! The side conditions that a student writes after a rule's name.

use super::check::{Checker, Mark, Need, Premise};
use super::{Rule, Triple};
use crate::topics::assertions::formula::{Op, conjuncts, parts};
use crate::topics::assertions::layout::sentence;
use crate::topics::assertions::notation::shown;
use engine::{Stop, Term};

impl Checker<'_> {
    /// Whether each condition is one that the rule asks for, at a node that follows by it.
    pub fn side_conditions(
        &self,
        rule: Rule,
        node: &Triple,
        premises: &[Premise],
        written: &[Term],
    ) -> Result<Mark, Stop> {
        if written.is_empty() || premises.iter().any(|each| each.is_wrong) {
            return Ok(Mark::Right);
        }
        let needs = self.needs(rule, node, premises)?.unwrap_or_default();
        let mut mark = Mark::Right;
        'conditions: for condition in written.iter().flat_map(conjuncts) {
            let mut doubt = None;
            for need in &needs {
                let (Need::Implies(hypothesis, goal), (Op::Implies, [from, to])) = (need, parts(&condition))
                else {
                    continue;
                };
                let same =
                    |found: &Term, wanted: &Term| Need::Same(String::new(), found.clone(), wanted.clone());
                match self.meet(vec![same(from, hypothesis), same(to, goal)])? {
                    Mark::Right => continue 'conditions,
                    Mark::Undecided(why) => doubt = Some(why),
                    Mark::Wrong(_) => {}
                }
            }
            let Some(doubt) = doubt else {
                let text = format!("{{}} is not a side condition of `{}` here.", rule.name());
                return Ok(Mark::Wrong(sentence(&text, [shown(&condition)])));
            };
            mark = Mark::Undecided(doubt);
        }
        Ok(mark)
    }
}
