//! One step in detail: its derivation, its rules, and where in the term it happens.

use super::attempt::values_at;
use super::derive::{Goal, replay};
use super::evaluate::Notes;
use super::machine::{Halt, Machine};
use super::native::{frames, plug};
use super::record::Proof;
use crate::syntax::{Metavariable, Primitive, Role};
use crate::term::budget::Budget;
use crate::term::{Form, Term};
use crate::{InstanceId, RelationId, System};

pub struct Step {
    pub proof: Proof,
    /// Instances of rules, from the conclusion's up to the axiom. A context's own rule is left out.
    pub rules: Vec<InstanceId>,
    /// The paths to each redex in the program's part of the configuration, and to what it became.
    pub redexes: Vec<Vec<u8>>,
    pub reducts: Vec<Vec<u8>>,
    /// The context and the redex, if the step split its term so.
    pub split: Option<(Term, Term)>,
    /// What that context holds after the step, unless the step changed the context too.
    pub contractum: Option<Term>,
    pub notes: Notes,
    /// The rule applications that finding the step took.
    pub applications: u64,
}

/// A step's derivation is no deeper than its term, so this keeps all of nearly every one.
const KEPT_NODES: u64 = 50_000;

/// What a machine knows of the step that it has just proved.
pub(super) struct Taken {
    script: Vec<u32>,
    notes: Notes,
    applications: u64,
}

impl Taken {
    pub fn by(machine: &Machine) -> Self {
        Self {
            script: machine.decisions.script(machine.decisions.route()),
            notes: machine.evaluator.notes.borrow().clone(),
            applications: machine.applications,
        }
    }
}

/// The first step from a configuration; `None` if there is none within the budget.
pub fn take_step(
    system: &System,
    relation: RelationId,
    configuration: &Term,
    budget: &Budget,
) -> Option<Step> {
    let mut machine = Machine::new(system, budget);
    let goal = Goal::step(relation, configuration);
    if machine.prove(relation, &goal.inputs, &mut ()) != Halt::Proved {
        return None;
    }
    let taken = Taken::by(&machine);
    // In a deep term its stacks are large, and the replay makes them again.
    drop(machine);
    detail(system, &goal, taken, budget)
}

pub(super) fn detail(system: &System, goal: &Goal, taken: Taken, budget: &Budget) -> Option<Step> {
    let Taken { script, notes, applications } = taken;
    let proof =
        replay(system, goal, budget, KEPT_NODES, script, None).filter(|proof| proof.outputs.is_some())?;
    let (mut rules, mut redexes, mut reducts, mut split) = (Vec::new(), Vec::new(), Vec::new(), None);
    let mut contractum = None;
    let mut pending = vec![(&proof, Some(Vec::new()), Some(Vec::new()))];
    while let Some((node, before, after)) = pending.pop() {
        let Some(instance) = node.rule else { continue };
        let clause = &system.instances[instance].clause;
        let has_split = node.premises.iter().any(|premise| premise.count == 0);
        let values = has_split.then(|| values_at(system, budget, node)).flatten().unwrap_or_default();
        let site = Site { system, metavariables: &clause.metavariables, values: &values };
        let steps = clause
            .premises
            .iter()
            .zip(node.visible_premises())
            .filter(|(_, premise)| has_split || premise.relation == node.relation);
        let steps: Vec<_> = steps.collect();
        if let Some([context, filling]) =
            node.premises.iter().find(|premise| premise.count == 0).and_then(|found| found.outputs.as_deref())
        {
            split = Some((plug(context, Term::Atom(Form::hole())), filling.clone()));
            let next = proof.outputs.iter().flatten().next().map(|next| system.grammar().subject(next, &[]));
            contractum = next.and_then(|next| within(context, next));
        }
        if !has_split || steps.is_empty() {
            rules.push(instance);
        }
        if steps.is_empty() {
            redexes.extend(site.to_hole(before, &clause.inputs));
            reducts.extend(site.to_hole(after, &clause.outputs));
            continue;
        }
        for (pattern, premise) in steps.into_iter().rev() {
            let relation = system.relation(premise.relation);
            let before = site.extend(before.clone(), &clause.inputs, &relation.inputs_of(pattern));
            let after = site.extend(after.clone(), &clause.outputs, &relation.outputs_of(pattern));
            pending.push((premise, before, after));
        }
    }
    Some(Step { proof, rules, redexes, reducts, split, contractum, notes, applications })
}

/// The way from the top of a context to its hole.
fn hole_path(context: &Term) -> Vec<u8> {
    let mut path: Vec<_> = frames(context).map(|(_, operand)| operand as u8).collect();
    path.reverse();
    path
}

/// What fills a context to make this term, if anything does.
fn within(context: &Term, whole: &Term) -> Option<Term> {
    whole.at(&hole_path(context)).filter(|part| plug(context, (*part).clone()) == *whole).cloned()
}

struct Site<'a> {
    system: &'a System,
    metavariables: &'a [Metavariable],
    values: &'a [Option<Term>],
}

impl Site<'_> {
    /// `path`, then the way from the conclusion's side of a step to the premise's same side.
    fn extend(&self, path: Option<Vec<u8>>, conclusion: &[Term], premise: &[Term]) -> Option<Vec<u8>> {
        let grammar = self.system.grammar();
        let wanted = grammar.subject(premise.first()?, self.metavariables);
        let further = self.find(grammar.subject(conclusion.first()?, self.metavariables), wanted);
        // A premise that ends in a bare state leaves no reduct to mark.
        let mut path = path?;
        path.extend(further?);
        Some(path)
    }

    /// `path`, then the way to `r` if this side of an axiom is `E[r]`.
    fn to_hole(&self, path: Option<Vec<u8>>, side: &[Term]) -> Option<Vec<u8>> {
        let grammar = self.system.grammar();
        let subject = side.first().map(|first| grammar.subject(first, self.metavariables));
        let further = subject
            .filter(|subject| grammar.calls(subject, Primitive::Plug))
            .and_then(|subject| self.find(subject, subject.args().last()?));
        Some([path?, further.unwrap_or_default()].concat())
    }

    fn find(&self, pattern: &Term, wanted: &Term) -> Option<Vec<u8>> {
        if pattern == wanted {
            return Some(Vec::new());
        }
        if let (Some(Role::Primitive(Primitive::Plug)), [Term::Unknown(context), filling]) =
            (self.system.grammar().role(pattern), pattern.args())
        {
            let mut path = hole_path(self.values.get(*context)?.as_ref()?);
            path.extend(self.find(filling, wanted)?);
            return Some(path);
        }
        let mut operands = pattern.args().iter().zip(0..);
        operands.find_map(|(arg, index)| Some([vec![index], self.find(arg, wanted)?].concat()))
    }
}
