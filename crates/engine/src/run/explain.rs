//! Why no rule applies: the place where a run is stuck, and why each rule that nearly applies fails there.

use super::attempt::{Attempt, attempt, filled};
use super::derive::{Goal, derive};
use super::evaluate::EvalError;
use super::machine::{Halt, Machine};
use super::observe::is_final;
use super::record::Proof;
use crate::compile::code::Source;
use crate::syntax::{Pattern, Primitive, is_frame};
use crate::term::binding::is_free;
use crate::term::budget::Budget;
use crate::term::{Args, Form, Term};
use crate::{InstanceId, RelationId, System};

pub struct StuckGoal {
    /// The program's part of the goal that no rule proves.
    pub subject: Term,
    /// Whether the subject is a variable that is free in the whole goal.
    pub is_free: bool,
    /// In a machine, the frame that cannot take the subject.
    pub frame: Option<Term>,
    pub failed_rules: Vec<FailedRule>,
}

pub struct FailedRule {
    pub instance: InstanceId,
    pub reason: StuckReason,
}

pub enum StuckReason {
    /// A part of the goal is not what the conclusion has there.
    Shape {
        found: Term,
        wanted: Pattern,
    },
    /// A premise has no derivation; its unknown outputs are the rule's.
    Unprovable {
        premise: Pattern,
        subject: Term,
        is_finished: bool,
    },
    /// A premise has other outputs than the rule wants.
    Answer {
        wanted: Pattern,
        found: Term,
    },
    /// A side condition is false.
    Condition(Pattern),
    Undefined(EvalError),
}

/// Explains why `goal` has no derivation, at the deepest goal that is to blame.
pub fn explain(system: &System, goal: &Goal, proof: Option<&Proof>, budget: &Budget) -> StuckGoal {
    let (explainer, whole) = (Explainer { system, budget }, &goal.inputs);
    let derived = proof.is_none().then(|| derive(system, goal, budget, 1).proof).flatten();
    // A value is not stuck just because it takes no step.
    let blamed = proof.or(derived.as_ref()).and_then(|proof| {
        let mut open = proof.open_goals();
        let root = open.next();
        open.take_while(|node| !explainer.is_finished(node.relation, &node.inputs)).last().or(root)
    });
    // With contexts, the goal to blame is found by splitting the term, from the root.
    let mut known = blamed.filter(|_| system.entries.iter().all(|entry| !entry.is_split));
    let mut goal = known
        .map_or_else(|| goal.clone(), |node| Goal { relation: node.relation, inputs: node.inputs.clone() });
    loop {
        let (failed_rules, deeper) = explainer.failed_rules(&goal, known.take());
        match deeper {
            Some(deeper) if budget.charge(1_000).is_ok() => goal = deeper,
            _ => {
                let subject = explainer.subject(goal.relation, &goal.inputs);
                let frame = waiting_frame(&goal.inputs).filter(|_| explainer.is_handed_on(&goal)).cloned();
                let is_free = subject
                    .as_name()
                    .is_some_and(|name| whole.iter().any(|part| is_free(name, part, &mut 0)));
                return StuckGoal { subject, is_free, frame, failed_rules };
            }
        }
    }
}

/// The first frame of a machine's continuation, which lies near the top of its configuration.
fn waiting_frame(configuration: &[Term]) -> Option<&Term> {
    let continuation = configuration.first()?.args().last().filter(|last| last.as_map().is_none())?;
    let first = continuation.args().first()?;
    [first].into_iter().chain(first.args().first()).find(|part| is_frame(part))
}

/// Whether a rule is about this kind of configuration, and about the frame that waits in it.
fn same_frame(patterns: &[Term], configuration: &[Term]) -> bool {
    let outline = |configuration: &[Term]| {
        let frame = waiting_frame(configuration)?;
        let hole = frame.args().iter().position(|arg| arg.form() == Some(Form::hole()));
        Some((configuration[0].head(), frame.head(), hole))
    };
    outline(patterns).is_some_and(|wanted| outline(configuration) == Some(wanted))
}

struct Explainer<'a> {
    system: &'a System,
    budget: &'a Budget<'a>,
}

impl Explainer<'_> {
    fn subject(&self, relation: RelationId, inputs: &[Term]) -> Term {
        self.system.grammar().subject(&self.system.relation(relation).judgement(inputs, None), &[]).clone()
    }

    fn is_finished(&self, relation: RelationId, inputs: &[Term]) -> bool {
        let starts = &self.system.definition.starts;
        let derives =
            starts.iter().any(|start| start.relation == relation && start.method == crate::Method::Derive);
        !derives && matches!(inputs, [configuration] if is_final(self.system, self.budget, configuration))
    }

    /// Why each rule that nearly applies fails, and a premise that is itself stuck if there is one.
    fn failed_rules(&self, goal: &Goal, known: Option<&Proof>) -> (Vec<FailedRule>, Option<Goal>) {
        let (grammar, subject) = (self.system.grammar(), self.subject(goal.relation, &goal.inputs));
        let (mut failed_rules, mut deeper) = (Vec::new(), None);
        for number in self.system.instances_of(goal.relation) {
            let instance = &self.system.instances[number];
            let conclusion = self.system.relation(goal.relation).judgement(&instance.clause.inputs, None);
            let is_near = match grammar.subject(&conclusion, &instance.clause.metavariables) {
                Term::Unknown(index) => {
                    self.system.has_sort(&subject, instance.clause.metavariables[*index].sort)
                }
                pattern => pattern.head() == subject.head() || grammar.calls(pattern, Primitive::Plug),
            };
            let is_near = match waiting_frame(&instance.clause.inputs) {
                Some(_) => same_frame(&instance.clause.inputs, &goal.inputs),
                None => is_near && !self.is_handed_on(goal),
            };
            if is_near {
                let attempt = attempt(self.system, self.budget, &instance.code, &goal.inputs, |premise| {
                    self.prove(premise, known)
                });
                failed_rules.extend(
                    self.why(number, attempt, &mut deeper)
                        .map(|reason| FailedRule { instance: number, reason }),
                );
            }
        }
        (failed_rules, deeper)
    }

    /// Whether a machine is handing a value to a frame, rather than evaluating a term.
    fn is_handed_on(&self, goal: &Goal) -> bool {
        self.system.instances.iter().any(|instance| same_frame(&instance.clause.inputs, &goal.inputs))
    }

    fn prove(&self, premise: &Goal, known: Option<&Proof>) -> Option<Args> {
        let mut recorded = known.iter().flat_map(|node| &node.premises);
        if let Some(found) = recorded.find(|found| {
            found.relation == premise.relation && found.inputs == premise.inputs && found.gap == 0
        }) {
            return found.outputs.clone();
        }
        let mut machine = Machine::new(self.system, self.budget);
        let mut halt = machine.prove(premise.relation, &premise.inputs, &mut ());
        if !self.system.entries[premise.relation].is_split {
            return (halt == Halt::Proved).then_some(machine.outputs);
        }
        // Of the ways to split a term, the one to explain is the deepest that is not a value.
        let mut deepest = None;
        while halt == Halt::Proved {
            if deepest.is_none()
                || !self.system.is_value(&machine.outputs[1])
                    && machine.outputs[1].form().is_none_or(|form| !form.slots().is_empty())
            {
                deepest = Some(machine.outputs.clone());
            }
            halt = machine.prove_again();
        }
        deepest
    }

    fn why(&self, instance: InstanceId, attempt: Attempt, deeper: &mut Option<Goal>) -> Option<StuckReason> {
        let instance = &self.system.instances[instance];
        let failure = attempt.outputs.err().filter(|failure| failure.stop.is_none())?;
        if let Some(error) = failure.error {
            return Some(StuckReason::Undefined(error));
        }
        let pattern = |term: Term| Pattern { term, metavariables: instance.clause.metavariables.clone() };
        let fill = |term: &Term| pattern(filled(term, &attempt.values));
        match (instance.code.sources.get(failure.op)?, failure.premise) {
            (Source::Conclusion(wanted, _), _) => {
                Some(StuckReason::Shape { found: failure.found?, wanted: pattern(wanted.clone()) })
            }
            (Source::Condition(index), _) => {
                Some(StuckReason::Condition(fill(&instance.clause.conditions[*index])))
            }
            (Source::Answer(index), Some((goal, outputs))) => {
                let relation = self.system.relation(goal.relation);
                let found = relation.judgement(&goal.inputs, outputs.as_deref());
                let wanted = relation.outputs_of(&instance.clause.premises[*index]);
                Some(StuckReason::Answer {
                    wanted: pattern(relation.judgement(&goal.inputs, Some(&wanted))),
                    found,
                })
            }
            (Source::Premise(index), Some((goal, _))) => {
                let relation = self.system.relation(goal.relation);
                let wanted = relation.outputs_of(&instance.clause.premises[*index]);
                let premise = pattern(relation.judgement(&goal.inputs, Some(&wanted)));
                let subject = self.subject(goal.relation, &goal.inputs);
                let is_finished = self.is_finished(goal.relation, &goal.inputs);
                if !is_finished {
                    deeper.get_or_insert(goal);
                }
                Some(StuckReason::Unprovable { premise, subject, is_finished })
            }
            _ => None,
        }
    }
}
