//! Whether a node follows, and what it offers its parent if it does not.

use std::collections::BTreeSet;

use super::Checker;
use crate::topics::exercises::wording;
use engine::run::solve::{BY_WITNESS, Claim, Followed, Rejection, follows, unshared_size};
use engine::run::{Ending, Goal, derive};
use engine::term::binding::free_variables;
use engine::term::substitute::renamings;
use engine::{InstanceId, Limits, Stop, Term};
use report::Line;

/// The most mixtures of written and corrected premises that are tried.
const MOST_MIXTURES: usize = 64;

const LARGEST_SEARCHED: u64 = 10_000;

/// The true result of a wrong node is looked for this far.
const CORRECTING_STEPS: u64 = 5_000;

/// A rule that nearly applies, how far it gets, and what is wrong.
type NearMiss = (InstanceId, usize, Rejection);

impl Checker<'_> {
    /// The first of these rules by which a claim follows, perhaps with its bound variable renamed.
    fn by_any(
        &self,
        rules: &[InstanceId],
        claim: &Claim,
    ) -> Result<Result<(InstanceId, Followed), Option<NearMiss>>, Stop> {
        let grammar = self.system.grammar();
        let keys = claim
            .premises
            .iter()
            .flat_map(Term::args)
            .filter_map(Term::as_map)
            .flat_map(|map| map.first(12))
            .filter_map(|(key, _)| key.as_name());
        let (mut nearest, path): (Option<NearMiss>, _) = (None, grammar.subject_path(claim.conclusion, &[]));
        let renamed = std::iter::once_with(|| {
            // A type that names its parts may be far too large to walk.
            let free = |term: &Term| {
                if unshared_size(term) < LARGEST_SEARCHED { free_variables(term) } else { BTreeSet::new() }
            };
            let known = free(claim.conclusion);
            let new = claim.premises.iter().flat_map(free).filter(|name| !known.contains(name));
            let names: BTreeSet<_> =
                keys.chain(new.take(12)).filter(|_| self.system.has_static_scope()).collect();
            renamings(claim.conclusion, &path, &Vec::from_iter(names), self.budget)
        });
        for conclusion in std::iter::once(claim.conclusion.clone()).chain(renamed.flatten()) {
            for instance in rules {
                match follows(
                    self.system,
                    self.budget,
                    *instance,
                    &Claim { conclusion: &conclusion, ..*claim },
                )? {
                    Ok(followed) => return Ok(Ok((*instance, followed))),
                    Err((progress, flaw))
                        if conclusion == *claim.conclusion
                            && nearest.as_ref().is_none_or(|(_, best, _)| progress > *best) =>
                    {
                        nearest = Some((*instance, progress, flaw))
                    }
                    Err(_) => {}
                }
            }
        }
        Ok(Err(nearest))
    }

    fn rules_for(&self, judgement: &Term) -> Vec<InstanceId> {
        self.system
            .instances_of(self.system.definition.relation_of(judgement).expect("it was read as a judgement"))
            .collect()
    }

    /// Every choice of a reading for each premise, those as written first.
    fn mixtures(&self, index: usize) -> Vec<Vec<Term>> {
        self.nodes[index].premises.iter().fold(vec![Vec::new()], |mut mixtures: Vec<Vec<Term>>, premise| {
            let (count, readings) = (mixtures.len(), &self.nodes[*premise].readings);
            let others = readings[1..].iter().flat_map(|reading| {
                mixtures.iter().map(move |before| [&before[..], std::slice::from_ref(reading)].concat())
            });
            let others: Vec<_> = others.take(MOST_MIXTURES - count).collect();
            mixtures.iter_mut().for_each(|before| before.push(readings[0].clone()));
            mixtures.extend(others);
            mixtures
        })
    }

    /// How a conclusion follows from some mixture of a node's premises.
    fn by_premises(
        &self,
        index: usize,
        conclusion: &Term,
        rules: &[InstanceId],
        stated: &[Term],
    ) -> Result<Option<(InstanceId, Followed)>, Stop> {
        for premises in self.mixtures(index) {
            if let Ok(found) = self.by_any(
                rules,
                &Claim { conclusion, premises: &premises, may_lack: self.nodes[index].has_hole, stated },
            )? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Gives each wrong premise the reading that its parent needs, if its own premises bear that out.
    fn repair(&mut self, index: usize, conclusion: &Term, rules: &[InstanceId]) -> Result<(), Stop> {
        let premises = self.nodes[index].premises.clone();
        let mut sound: Vec<_> = premises
            .iter()
            .map(|premise| &self.nodes[*premise])
            .filter(|node| node.slip.is_none())
            .map(|node| node.readings[0].clone())
            .collect();
        for premise in premises
            .into_iter()
            .filter(|premise| self.nodes[*premise].slip.is_some())
            .take(8)
            .collect::<Vec<_>>()
        {
            let needed =
                self.by_any(rules, &Claim { conclusion, premises: &sound, may_lack: true, stated: &[] })?;
            let Some(needed) = needed.ok().and_then(|(_, followed)| followed.lacking.into_iter().next())
            else {
                break;
            };
            let Some((_, followed)) = self.by_premises(premise, &needed, &self.rules_for(&needed), &[])?
            else {
                break;
            };
            self.nodes[premise].readings.push(followed.conclusion.clone());
            self.nodes[premise].suspect = None;
            sound.push(followed.conclusion);
        }
        Ok(())
    }

    /// How a node follows, with the true side conditions that it states. One that is not the rule's is noted.
    fn with_conditions(
        &mut self,
        index: usize,
        judgement: &Term,
        rules: &[InstanceId],
    ) -> Result<Option<(InstanceId, Followed)>, Stop> {
        let lines = std::iter::once(index).chain(self.nodes[index].condition_lines.iter().copied());
        let lines = lines.filter(|line| self.nodes[*line].untruth.is_none());
        let (lines, stated): (Vec<_>, Vec<_>) = lines
            .flat_map(|line| self.nodes[line].stated.iter().map(move |condition| (line, condition.clone())))
            .unzip();
        let found = self.by_premises(index, judgement, rules, &stated)?;
        if found.is_some() || stated.is_empty() {
            return Ok(found);
        }
        let found = self.by_premises(index, judgement, rules, &[])?;
        let mut fitting = 0;
        while fitting + 1 < stated.len()
            && self.by_premises(index, judgement, rules, &stated[..=fitting])?.is_some()
        {
            fitting += 1;
        }
        let premises = &self.mixtures(index)[0];
        let claim =
            Claim { conclusion: judgement, premises, may_lack: self.nodes[index].has_hole, stated: &stated };
        let shown = |instance: InstanceId| Some(instance).filter(|_| !self.nodes[index].is_rule_open);
        let slip = match (self.by_any(rules, &claim)?, &found) {
            (Err(Some((instance, BY_WITNESS, flaw))), _) => tr_line!(
                "with these values, {reason}",
                reason = wording::does_not_follow(self.system, shown(instance), &flaw, judgement, premises)
            ),
            (_, Some((instance, followed))) if shown(*instance).is_some() && !judgement.is_open() => {
                wording::foreign(self.system, Some(*instance), &stated[fitting], &followed.conditions)
            }
            _ => wording::foreign(self.system, None, &stated[fitting], &[]),
        };
        // Like a false condition, it counts as a slip only if the conclusion is right.
        self.nodes[lines[fitting]].foreign = Some(slip);
        Ok(found)
    }

    pub(super) fn judge(&mut self, index: usize) -> Result<(), Stop> {
        let Some(judgement) = self.nodes[index].judgement.clone() else { return Ok(()) };
        let mut rules = self.rules_for(&judgement);
        let named = self.nodes[index].named.as_ref().map(|(_, instances)| instances.clone());
        let allowed: Vec<_> = rules
            .iter()
            .copied()
            .filter(|rule| named.as_ref().is_none_or(|named| named.contains(rule)))
            .collect();
        rules.retain(|rule| !allowed.contains(rule));
        let mut found = self.with_conditions(index, &judgement, &allowed)?;
        if found.is_none() {
            self.repair(index, &judgement, &allowed)?;
            std::iter::once(index)
                .chain(self.nodes[index].condition_lines.clone())
                .for_each(|line| self.nodes[line].foreign = None);
            found = self.with_conditions(index, &judgement, &allowed)?;
        }
        let is_right = found.is_some();
        if !is_right {
            found = self.by_premises(index, &judgement, &rules, &[])?;
        }
        let slip = match &found {
            _ if is_right => None,
            Some((instance, _)) => Some(self.misnamed(index).followed_by(tr_line!(
                "This follows by the rule {rule}.",
                rule = wording::rule(self.system, *instance)
            ))),
            None => self.explain(index, &judgement, &allowed, &rules)?,
        };
        let corrections = self.corrections(index, &judgement, found.is_none())?;
        let node = &mut self.nodes[index];
        // Where there is a hole, other rules may fit as well.
        if let Some((instance, followed)) =
            found.filter(|_| !judgement.is_open() && !node.has_hole && !node.is_rule_open)
        {
            (node.rule, node.conditions) = (Some(instance), followed.conditions);
        }
        node.readings.extend(corrections.into_iter().filter(|correction| *correction != judgement));
        node.slip = slip;
        Ok(())
    }

    fn misnamed(&self, index: usize) -> Line {
        let (written, instances) =
            self.nodes[index].named.as_ref().expect("a line that names no rule may use any");
        match instances.first() {
            Some(named) => {
                tr_line!("the rule {rule} does not apply here.", rule = wording::rule(self.system, *named))
            }
            None => wording::no_such_rule(self.system, written),
        }
    }

    /// What the named rule lacks, or else the rule that comes nearest.
    fn explain(
        &mut self,
        index: usize,
        judgement: &Term,
        allowed: &[InstanceId],
        others: &[InstanceId],
    ) -> Result<Option<Line>, Stop> {
        let node = &self.nodes[index];
        let premises: Vec<_> =
            node.premises.iter().map(|premise| self.nodes[*premise].readings[0].clone()).collect();
        let claim =
            Claim { conclusion: judgement, premises: &premises, may_lack: node.has_hole, stated: &[] };
        let [named, other] = [self.by_any(allowed, &claim)?, self.by_any(others, &claim)?]
            .map(|result| result.err().flatten().filter(|(_, progress, _)| *progress > 0));
        let shown = |instance: &InstanceId| Some(*instance).filter(|_| !node.is_rule_open);
        let said = |(instance, _, flaw): &NearMiss| {
            wording::does_not_follow(self.system, shown(instance), flaw, judgement, &premises)
        };
        let would_apply =
            |rule| tr_line!("The rule that would apply is {rule}.", rule = wording::rule(self.system, rule));
        let mut suspect = None;
        let slip = match (named, other) {
            (Some((.., Rejection::Undecided)), _) => {
                let mut lines = node.condition_lines.iter().chain([&index]).map(|line| &self.nodes[*line]);
                if lines.all(|line| line.foreign.is_none() && line.untruth.is_none()) {
                    self.undecided = Some(node.number);
                }
                return Ok(None);
            }
            (Some(named), Some((instance, progress, _))) if progress > named.1 => {
                said(&named).followed_by(would_apply(instance))
            }
            (Some(named), _) => {
                let blamed = wording::of_premise(self.system, shown(&named.0), &named.2, &premises);
                suspect = blamed.map(|(position, slip)| (node.premises[position], slip));
                said(&named)
            }
            (None, Some(other)) => self
                .misnamed(index)
                .followed_by(would_apply(other.0))
                .followed_by(tr_line!("Then {reason}", reason = said(&other))),
            (None, None) => said(&(InstanceId(0), 0, Rejection::Elsewhere)),
        };
        // A premise that the rule cannot use is wrong itself, whatever its own premises are.
        if let Some((premise, _)) = &suspect {
            self.nodes[*premise].suspect = None;
        }
        self.nodes[index].suspect = suspect;
        Ok(Some(slip))
    }

    /// What a node should say, by its premises as written and as corrected, or by running the rules.
    fn corrections(&self, index: usize, judgement: &Term, is_wrong: bool) -> Result<Vec<Term>, Stop> {
        let number = self.system.definition.relation_of(judgement).expect("it was read as a judgement");
        let (relation, mixtures) = (self.system.relation(number), self.mixtures(index));
        if relation.outputs.is_empty() || !is_wrong && mixtures.len() == 1 || judgement.is_open() {
            return Ok(Vec::new());
        }
        let inputs = relation.inputs_of(judgement);
        let (open, mut corrections) = (relation.judgement(&inputs, None), Vec::new());
        for premises in [&mixtures[0], &mixtures[mixtures.len() - 1]]
            .into_iter()
            .filter(|premises| premises.iter().all(|premise| !premise.is_open()))
        {
            let found = self.by_any(
                &self.rules_for(judgement),
                &Claim { conclusion: &open, premises, may_lack: false, stated: &[] },
            )?;
            corrections.extend(found.ok().map(|(_, followed)| followed.conclusion));
        }
        if corrections.is_empty() && self.system.is_compiled(number) {
            self.budget.charge(10 * CORRECTING_STEPS)?;
            let short = self.budget.with_limits(Limits { steps: CORRECTING_STEPS, ..self.budget.limits });
            let run = derive(self.system, &Goal { relation: number, inputs: inputs.clone() }, &short, 0);
            self.budget.charge(short.spent())?;
            corrections.extend(
                run.answers
                    .first()
                    .filter(|_| run.ending == Ending::Finished)
                    .map(|outputs| relation.judgement(&inputs, Some(outputs))),
            );
        }
        corrections.dedup();
        Ok(corrections)
    }
}
