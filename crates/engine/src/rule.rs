//! Rules, and the relations that they define, as a file wrote them.

use super::syntax::{Display, Grammar, Metavariable, Primitive, Role, Signature, SortId};
use crate::RelationId;
use crate::term::{Args, Form, Term};
use prose::{Message, Span};

/// A judgement or a function.
#[derive(Clone, Debug)]
pub struct Relation {
    pub kind: RelationKind,
    pub form: Form,
    /// Which operands of the form are given, and which the rules find.
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RelationKind {
    Judgement,
    /// The first equation that matches gives the value.
    Function,
    /// Splits a term into a context of this sort and what fills its hole.
    Split(SortId),
}

impl Relation {
    pub fn inputs_of(&self, judgement: &Term) -> Args {
        self.inputs.iter().map(|index| judgement.args()[*index].clone()).collect()
    }

    pub fn outputs_of(&self, judgement: &Term) -> Args {
        self.outputs.iter().map(|index| judgement.args()[*index].clone()).collect()
    }

    /// The judgement as one term, with an unknown for each output that is missing.
    pub fn judgement(&self, inputs: &[Term], outputs: Option<&[Term]>) -> Term {
        let mut args: Args = (0..self.inputs.len() + self.outputs.len()).map(Term::Unknown).collect();
        let known =
            self.inputs.iter().zip(inputs).chain(self.outputs.iter().zip(outputs.unwrap_or_default()));
        for (index, term) in known {
            args[*index] = term.clone();
        }
        Term::node(self.form, args)
    }
}

/// A rule, an equation or any other line that runs: what it matches, what it needs, and what it builds.
#[derive(Clone, Debug, Default)]
pub struct Clause {
    pub metavariables: Vec<Metavariable>,
    pub inputs: Vec<Term>,
    pub premises: Vec<Term>,
    pub conditions: Vec<Term>,
    pub outputs: Vec<Term>,
    /// Filled in when the rule is compiled.
    pub apart: Vec<Apart>,
}

/// A bound name that is renamed when a term is matched, if it is taken.
#[derive(Clone, Debug)]
pub struct Apart {
    /// Its metavariable.
    pub name: usize,
    /// The metavariables that must not mention it. With `None`, or while one has no value, none may.
    pub from: Option<Vec<usize>>,
    /// Whether two forms bind it, so that the second is given the name of the first.
    pub is_shared: bool,
}

impl Clause {
    /// Every pattern that it holds.
    pub fn patterns(&self) -> impl Iterator<Item = &Term> {
        self.inputs.iter().chain(&self.premises).chain(&self.conditions).chain(&self.outputs)
    }

    /// The metavariables that stand in its patterns, in the order in which they first do.
    pub fn used(&self) -> Vec<usize> {
        let mut used = Vec::new();
        for part in self.patterns().flat_map(Term::subterms) {
            match part {
                Term::Unknown(index) if !used.contains(index) => used.push(*index),
                _ => {}
            }
        }
        used
    }
}

/// An inference rule, or an equation, whose name is then empty.
#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub relation: RelationId,
    pub clause: Clause,
    pub section: Option<Message>,
    pub origin: Origin,
}

/// Where something was written: which of the system's files, and where in it.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    pub file: usize,
    /// Counts files and `layer` lines alike.
    pub layer: usize,
    pub span: Span,
}

/// How a cell's program and state become the first goal.
#[derive(Clone, Debug)]
pub struct Start {
    pub method: Method,
    /// Its inputs are the program and, if the semantics has one, the state.
    pub clause: Clause,
    pub relation: RelationId,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Derive,
    Reduce,
    /// Evaluates a function, showing its equations at work.
    Unfold,
    /// Derives by unification, for rules that must guess: those of types.
    Search,
}

/// What a reader sees in a configuration or a finished judgement.
#[derive(Clone, Debug)]
pub struct Reading {
    /// One for each of the clause's outputs.
    pub fields: Vec<Field>,
    pub clause: Clause,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Term,
    State,
    Continuation,
    Heap,
}

/// A form that pairs code with the environment that gives its free variables their values.
#[derive(Clone, Debug)]
pub struct Closure {
    pub form: Form,
    /// The number of that operand.
    pub environment: usize,
    /// A pattern whose unknowns are the numbers of the other operands.
    pub code: Term,
}

/// Everything that a stack of rules files says, before it is compiled.
#[derive(Clone, Debug, Default)]
pub struct Definition {
    pub grammar: Grammar,
    pub display: Display,
    pub relations: Vec<Relation>,
    pub rules: Vec<Rule>,
    pub starts: Vec<Start>,
    /// The configurations at which a trace has ended well; without any, the values.
    pub finals: Vec<(Clause, Origin)>,
    pub readings: Vec<Reading>,
    pub closures: Vec<Closure>,
    /// Whether a function's free variables are looked up where it is called, so that bound names matter.
    pub has_dynamic_scope: bool,
    /// Where each form was first declared.
    pub forms: Vec<(Form, Origin)>,
    pub layers: usize,
}

impl Definition {
    /// The relation that a judgement, or a function's call, belongs to.
    pub fn relation_of(&self, term: &Term) -> Option<RelationId> {
        match self.grammar.role(term)? {
            Role::Judgement(relation) | Role::Function(relation) => Some(relation),
            _ => None,
        }
    }

    pub fn relation_ids(&self) -> impl Iterator<Item = RelationId> + Clone + use<> {
        (0..self.relations.len()).map(RelationId)
    }

    /// The relations that rules with a bar define.
    pub fn judgements(&self) -> impl Iterator<Item = RelationId> + Clone {
        self.relation_ids().filter(|relation| self.relations[*relation].kind == RelationKind::Judgement)
    }

    /// These relations, and those that their rules' premises lead to.
    pub fn needed_by(&self, relations: Vec<RelationId>) -> Vec<RelationId> {
        crate::reachable(relations, |relation| {
            let rules = self.rules.iter().filter(move |rule| rule.relation == relation);
            rules.flat_map(|rule| &rule.clause.premises).filter_map(|premise| self.relation_of(premise))
        })
    }

    pub fn signature(&self, relation: RelationId) -> &Signature {
        self.grammar.signature(self.relations[relation].form).expect("a relation is declared with its form")
    }

    /// The sorts of a relation's operands.
    pub fn holes(&self, relation: RelationId) -> &[SortId] {
        &self.signature(relation).holes
    }

    /// Whether it was this file that declared a form.
    pub fn is_from(&self, file: usize, form: Form) -> bool {
        self.forms.iter().any(|(other, origin)| *other == form && origin.file == file)
    }

    /// The relation that splits a term into a context of this sort and what fills its hole.
    pub(crate) fn split_by(&self, contexts: SortId) -> Option<RelationId> {
        self.relation_ids().find(|relation| self.relations[*relation].kind == RelationKind::Split(contexts))
    }

    /// Every part of what the rules build: their outputs and their premises.
    pub(crate) fn built(&self) -> impl Iterator<Item = &Term> {
        let patterns =
            self.rules.iter().flat_map(|rule| rule.clause.outputs.iter().chain(&rule.clause.premises));
        patterns.flat_map(Term::subterms)
    }

    pub(crate) fn substitutes(&self) -> bool {
        self.built().any(|part| self.grammar.calls(part, Primitive::Substitute))
    }
}
