//! The constraints CT(e, Γ, T), read off the typing rules.
//!
//! Each subterm gets an unknown. Where its rule writes a lone metavariable for a type, that is the
//! unknown; any other type that the rule writes gives an equation.

use rustc_hash::FxHashMap;

use super::derivation::operand;
use super::goals::type_of;
use crate::topics::unification::solution::Equation;
use engine::rule::Clause;
use engine::run::EvalError;
use engine::run::solve::{Frame, Mismatch, Store, possible};
use engine::syntax::{Primitive, Role};
use engine::term::Slot;
use engine::term::memory::Held;
use engine::{Budget, InstanceId, Name, RelationId, SortId, Stop, System, Term, deeply};

/// About what a subterm takes outside terms: its node, unknowns and equations, and its visit's stack.
const SUBTERM_BYTES: usize = 1_500;

pub struct Labelled {
    pub term: Term,
    pub unknown: Term,
    /// Its parent, and which operand of it this is.
    pub parent: Option<(usize, Option<u8>)>,
    pub instance: Option<InstanceId>,
    /// The variables that it binds, with their types or schemes.
    pub bound: Vec<(Name, Term)>,
}

/// Why the constraints end early.
pub enum EarlyEnd {
    Unbound(Term),
    /// Those of a `let` had to be solved first, and have no solution.
    Unsolvable,
    /// This subterm has several rules, or one of a kind that gives no equations.
    NotDirected,
    Stopped(Stop),
}

pub struct Constraints {
    /// In preorder.
    pub nodes: Vec<Labelled>,
    /// Each with the number of the node that it comes from.
    pub equations: Vec<Equation>,
    /// The subscript of each unknown that has one yet.
    pub names: FxHashMap<usize, String>,
    /// Whether the last equation is the type that the reader gave.
    pub has_given_type: bool,
    /// It concerns the last node.
    pub early_end: Option<EarlyEnd>,
}

struct Generator<'a> {
    system: &'a System,
    budget: &'a Budget<'a>,
    store: Store<'a>,
    relation: RelationId,
    found: Constraints,
    /// How many equations the store has solved, for `let`.
    solved: usize,
    numbered: usize,
    uses: FxHashMap<Name, usize>,
    held: Held,
}

impl From<Stop> for EarlyEnd {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<Mismatch> for EarlyEnd {
    fn from(mismatch: Mismatch) -> Self {
        match mismatch {
            Mismatch::Stopped(stop) => Self::Stopped(stop),
            Mismatch::Undefined(EvalError::Unset(variable)) => Self::Unbound(variable),
            _ => Self::NotDirected,
        }
    }
}

/// The constraints of a goal. If it has a type, that is one more.
pub fn generate(system: &System, budget: &Budget, goal: &Term, first_variable: usize) -> Constraints {
    let (nodes, equations, names, early_end, uses) = Default::default();
    let (store, relation) =
        (Store::new(system, budget), system.definition.relation_of(goal).expect("a goal is a judgement"));
    let mut generator = Generator {
        system,
        budget,
        store,
        relation,
        found: Constraints { nodes, equations, names, early_end, has_given_type: false },
        solved: 0,
        numbered: 0,
        uses,
        held: Held::default(),
    };
    generator.store.next_variable = first_variable;
    let root = generator.unknown(None);
    generator.found.early_end =
        generator.visit(&system.relation(relation).inputs_of(goal), root.clone(), None).err();
    let given =
        Some(type_of(goal).clone()).filter(|given| !given.is_open() && generator.found.early_end.is_none());
    generator.found.has_given_type = given.is_some();
    generator.found.equations.extend(given.map(|right| Equation { left: root, right, tag: 0 }));
    generator.found
}

impl Generator<'_> {
    /// A new unknown, named after its variable or else by a number.
    fn unknown(&mut self, variable: Option<Name>) -> Term {
        let unknown = self
            .store
            .fresh(self.system.definition.holes(self.relation).last().copied().unwrap_or(SortId::ANY));
        self.name(&unknown, variable);
        unknown
    }

    fn name(&mut self, unknown: &Term, variable: Option<Name>) {
        let Term::Unknown(number) = unknown else { return };
        if self.found.names.contains_key(number) {
            return;
        }
        let count = variable.map_or(&mut self.numbered, |variable| self.uses.entry(variable).or_default());
        *count += 1;
        let name = match (variable, *count) {
            (None, count) => (count - 1).to_string(),
            (Some(variable), 1) => variable.to_string(),
            (Some(variable), count) => format!("{variable},{count}"),
        };
        self.found.names.insert(*number, name);
    }

    /// The one rule for a subterm.
    fn rule(&mut self, inputs: &[Term]) -> Result<(InstanceId, Frame), EarlyEnd> {
        let mut fitting = Vec::new();
        for instance in self.system.instances_of(self.relation) {
            let clause = self.system.clause(instance);
            if !self.store.may_match(clause, inputs) {
                continue;
            }
            let Some(mut frame) = self.store.frame(clause) else { continue };
            let matched = clause
                .inputs
                .iter()
                .zip(inputs)
                .try_for_each(|(pattern, term)| self.store.matches(clause, pattern, term, &mut frame));
            fitting.extend(possible(matched)?.map(|()| (instance, frame)));
        }
        let is_plain = |(instance, _): &(InstanceId, Frame)| {
            let (clause, grammar) = (self.system.clause(*instance), self.system.grammar());
            clause.outputs.len() == 1
                && clause
                    .premises
                    .iter()
                    .all(|premise| self.system.definition.relation_of(premise) == Some(self.relation))
                && clause
                    .conditions
                    .iter()
                    .all(|condition| grammar.role(condition) == Some(Role::Primitive(Primitive::Equals)))
        };
        fitting.pop().filter(|only| fitting.is_empty() && is_plain(only)).ok_or(EarlyEnd::NotDirected)
    }

    /// What a pattern stands for now, with every unknown in it named.
    fn value(&mut self, clause: &Clause, pattern: &Term, frame: &mut Frame) -> Result<Term, EarlyEnd> {
        let term = self.store.instantiate(clause, pattern, frame);
        self.store.propagate()?;
        if !self.store.is_settled() {
            return Err(EarlyEnd::NotDirected);
        }
        if let map @ Term::Map(_) = self.store.walk(&term) {
            return Ok(map);
        }
        self.store.unknowns(&term)?.into_iter().for_each(|unknown| self.name(&Term::Unknown(unknown), None));
        Ok(self.store.resolve(&term)?)
    }

    /// Solves the equations so far, which `gen` must see.
    fn catch_up(&mut self) -> Result<(), EarlyEnd> {
        for Equation { left, right, .. } in &self.found.equations[self.solved..] {
            possible(self.store.unify(left, right))?.ok_or(EarlyEnd::Unsolvable)?;
        }
        self.solved = self.found.equations.len();
        Ok(())
    }

    fn visit(&mut self, inputs: &[Term], its_type: Term, parent: Option<usize>) -> Result<(), EarlyEnd> {
        let (system, relation, node) =
            (self.system, self.system.relation(self.relation), self.found.nodes.len());
        let term = system.grammar().subject(&relation.judgement(inputs, None), &[]).clone();
        self.held.set(node * SUBTERM_BYTES);
        self.budget.charge(400)?;
        if node as u64 > self.budget.limits.steps {
            return Err(Stop::Steps.into());
        }
        self.found.nodes.push(Labelled {
            term: term.clone(),
            unknown: its_type.clone(),
            parent: parent.map(|parent| (parent, None)),
            instance: None,
            bound: Vec::new(),
        });
        let (instance, mut frame) = self.rule(inputs)?;
        let clause = system.clause(instance);
        self.found.nodes[node].instance = Some(instance);

        let binders: Vec<_> = term
            .form()
            .iter()
            .flat_map(|form| form.slots())
            .zip(term.args())
            .filter(|(slot, _)| **slot == Slot::Binder)
            .filter_map(|(_, name)| name.as_name())
            .collect();
        let unknowns: Vec<_> = clause.premises.iter().map(|_| self.unknown(None)).collect();
        let places = [(&clause.outputs[0], &its_type)]
            .into_iter()
            .chain(clause.premises.iter().map(type_of).zip(&unknowns));
        let mut written = Vec::new();
        for (pattern, unknown) in places {
            match pattern {
                Term::Unknown(index) if frame[*index].is_none() => frame[*index] = Some(unknown.clone()),
                _ => written.push((unknown.clone(), pattern)),
            }
        }
        self.name_binders(clause, &mut frame);
        // The course lists the premises' equations before the conclusion's.
        let conclusion_first = usize::from(written.first().is_some_and(|(unknown, _)| *unknown == its_type));
        written.rotate_left(conclusion_first);
        let mut equations = Vec::new();
        for (left, pattern) in written {
            equations.push(Equation { left, right: self.value(clause, pattern, &mut frame)?, tag: node });
        }
        let mut earlier: Vec<Term> = Vec::new();
        for (premise, unknown) in clause.premises.iter().zip(unknowns) {
            if premise
                .subterms()
                .any(|part| system.grammar().role(part) == Some(Role::Primitive(Primitive::Generalise)))
            {
                self.catch_up()?;
            }
            let inputs = relation
                .inputs_of(premise)
                .iter()
                .map(|pattern| self.value(clause, pattern, &mut frame))
                .collect::<Result<Vec<_>, _>>()?;
            let context = inputs.iter().find_map(Term::as_map);
            self.found.nodes[node].bound = binders
                .iter()
                .filter_map(|name| Some((*name, self.store.resolve(context?.get(&(*name).into())?).ok()?)))
                .collect();
            let child = self.found.nodes.len();
            let visited = deeply(|| self.visit(&inputs, unknown, Some(node)));
            if let Some(child) = self.found.nodes.get_mut(child) {
                child.parent = Some((
                    node,
                    operand(&term, &child.term, earlier.iter().filter(|other| **other == child.term).count()),
                ));
                earlier.push(child.term.clone());
            }
            visited?;
        }
        for condition in &clause.conditions {
            let mut sides = [0, 1].map(|side| &condition.args()[side]);
            sides.sort_by_key(|side| !matches!(side, Term::Unknown(_)));
            equations.push(Equation {
                left: self.value(clause, sides[0], &mut frame)?,
                right: self.value(clause, sides[1], &mut frame)?,
                tag: node,
            });
        }
        self.found.equations.extend(equations);
        Ok(())
    }

    /// In `Gamma, x : tau1`, names a type that is still free after its variable.
    fn name_binders(&mut self, clause: &Clause, frame: &mut Frame) {
        let is_update =
            |part: &&Term| self.system.grammar().role(part) == Some(Role::Primitive(Primitive::Update));
        for update in clause.premises.iter().flat_map(Term::subterms).filter(is_update).collect::<Vec<_>>() {
            if let [_, Term::Unknown(variable), Term::Unknown(its_type)] = update.args()
                && frame[*its_type].is_none()
            {
                frame[*its_type] = Some(self.unknown(frame[*variable].as_ref().and_then(Term::as_name)));
            }
        }
    }
}
