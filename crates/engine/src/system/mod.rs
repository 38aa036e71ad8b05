//! A rule system, compiled and ready to run.

mod trees;

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::compile::code::{Block, ClauseCode, Entry};
use super::compile::congruence::Congruences;
use super::compile::membership::Membership;
use super::compile::{CompileError, MOST_INSTANCES, apart, clause, expand};
pub use super::rule::Method;
use super::rule::{Clause, Definition, Field, Origin, Relation, RelationKind, Rule};
use super::syntax::{Grammar, Heads, Kind, SortId};
use crate::term::{Form, Head, Sameness, Term};
use crate::{InstanceId, RelationId};
use trees::trees;

#[derive(Debug)]
pub struct System {
    pub definition: Definition,
    pub(super) membership: Membership,
    pub(super) instances: Vec<Instance>,
    pub(super) blocks: Vec<Block>,
    pub(super) entries: Vec<Entry>,
    /// By relation.
    pub(super) shortcuts: Vec<Shortcut>,
    pub(super) starts: Vec<ClauseCode>,
    pub(super) finals: Vec<ClauseCode>,
    pub(super) readings: Vec<ClauseCode>,
    /// Bound names do not matter under substitution; with environments, they may.
    pub sameness: Sameness,
    /// The closure `(function)[environment]` that can hold any function, if the rules build one.
    pub closure: Option<Form>,
    covered: FxHashSet<Form>,
    /// The relations that run from inputs to outputs. The others can only be searched.
    compiled: Vec<RelationId>,
    subsorts: OnceCell<Vec<Vec<bool>>>,
    samples: OnceCell<Vec<Option<Term>>>,
}

/// A rule with its operators chosen.
#[derive(Debug)]
pub(super) struct Instance {
    pub rule: usize,
    pub clause: Clause,
    pub code: ClauseCode,
}

/// What makes a trace by some relation faster than a proof from the root at each step.
#[derive(Debug)]
pub(super) enum Shortcut {
    None,
    Congruences(Congruences),
    /// The entry whose configurations stay in registers, and the forms that do.
    Unpacked(RelationId, Heads),
}

impl System {
    /// Compiles a definition, or says which line cannot run.
    pub(super) fn compile(mut definition: Definition) -> Result<Self, (Origin, CompileError)> {
        expand::add_splits(&mut definition);
        let grammar = &definition.grammar;
        let membership = Membership::new(grammar);
        let compile = |clause: &Clause, sorts: &[SortId], origin: &Origin| {
            clause::compile(&definition, &membership, clause, sorts).map_err(|error| (origin.clone(), error))
        };
        let run = definition.starts.iter().filter(|start| start.method != Method::Search);
        let computed = definition
            .relation_ids()
            .filter(|number| definition.relations[*number].kind != RelationKind::Judgement);
        let compiled = definition.needed_by(run.map(|start| start.relation).chain(computed).collect());
        let mut instances = Vec::new();
        for (number, rule) in definition.rules.iter().enumerate() {
            let clauses = expand::over_operators(grammar, &rule.clause)
                .map_err(|error| (rule.origin.clone(), error))?;
            if instances.len() + clauses.len() > MOST_INSTANCES {
                return Err((rule.origin.clone(), CompileError::TooManyRules));
            }
            let (relation, holes) = (&definition.relations[rule.relation], definition.holes(rule.relation));
            let sorts: Vec<_> = relation.inputs.iter().map(|index| holes[*index]).collect();
            let siblings = definition.rules.iter().enumerate();
            let siblings =
                siblings.filter(|(other, found)| *other != number && found.relation == rule.relation);
            let siblings: Vec<_> = siblings.map(|(_, other)| &other.clause).collect();
            for mut clause in clauses {
                clause.apart = apart::needed(grammar, &clause, &siblings);
                let code = if compiled.contains(&rule.relation) {
                    compile(&clause, &sorts, &rule.origin)?
                } else {
                    ClauseCode::default()
                };
                instances.push(Instance { rule: number, clause, code });
            }
        }
        let alone = |clause: &Clause, origin: &Origin| {
            compile(clause, &vec![SortId::ANY; clause.inputs.len()], origin)
        };
        let starts = definition.starts.iter().map(|start| alone(&start.clause, &start.origin));
        let finals = definition.finals.iter().map(|(clause, origin)| alone(clause, origin));
        let readings = definition.readings.iter().map(|read| alone(&read.clause, &read.origin));
        let starts = starts.collect::<Result<_, _>>()?;
        let (finals, readings) = (finals.collect::<Result<_, _>>()?, readings.collect::<Result<_, _>>()?);
        let (blocks, entries, shortcuts) = trees(&definition, &membership, &instances, &compiled);
        let ignores_names = definition.substitutes() && !definition.has_dynamic_scope;
        let closure =
            definition.built().filter_map(Term::form).find(|form| wraps_functions(&definition, *form));
        Ok(Self {
            starts,
            finals,
            readings,
            sameness: if ignores_names { Sameness::UpToBoundNames } else { Sameness::Exact },
            closure,
            covered: covered(&definition, &instances),
            definition,
            membership,
            instances,
            blocks,
            entries,
            shortcuts,
            compiled,
            subsorts: OnceCell::new(),
            samples: OnceCell::new(),
        })
    }

    pub fn grammar(&self) -> &Grammar {
        &self.definition.grammar
    }

    pub fn relation(&self, relation: RelationId) -> &Relation {
        &self.definition.relations[relation]
    }

    /// The rule that an instance comes from.
    pub fn rule(&self, instance: InstanceId) -> &Rule {
        &self.definition.rules[self.instances[instance].rule]
    }

    /// A rule with its operators chosen.
    pub fn clause(&self, instance: InstanceId) -> &Clause {
        &self.instances[instance].clause
    }

    /// The instances of a relation's rules, in order.
    pub fn instances_of(&self, relation: RelationId) -> impl Iterator<Item = InstanceId> {
        (0..self.instances.len())
            .map(InstanceId)
            .filter(move |instance| self.rule(*instance).relation == relation)
    }

    /// A small term of a sort, unless it has none.
    pub fn sample(&self, sort: SortId) -> Option<&Term> {
        self.samples.get_or_init(|| self.grammar().samples())[sort.0].as_ref()
    }

    pub fn is_compiled(&self, relation: RelationId) -> bool {
        self.compiled.contains(&relation)
    }

    pub fn is_subsort(&self, inner: SortId, outer: SortId) -> bool {
        let grammar = self.grammar();
        let row = |inner| grammar.sort_ids().map(|outer| grammar.is_subsort(inner, outer)).collect();
        inner == outer
            || self.subsorts.get_or_init(|| grammar.sort_ids().map(row).collect())[inner.0][outer.0]
    }

    /// Whether renaming a bound variable changes nothing.
    pub fn has_static_scope(&self) -> bool {
        !self.definition.has_dynamic_scope
    }

    /// What `=` and `<>` mean in a rule, as does a metavariable that is written twice.
    #[inline]
    pub fn are_equal(&self, left: &Term, right: &Term) -> bool {
        match left {
            Term::Node(_) | Term::Map(_) if self.has_static_scope() => {
                Sameness::UpToBoundNames.holds(left, right)
            }
            _ => left == right,
        }
    }

    /// Whether some rule speaks of this form.
    pub fn covers(&self, form: Form) -> bool {
        self.covered.contains(&form)
    }

    /// Whether a well-formed term has this sort.
    pub fn has_sort(&self, term: &Term, sort: SortId) -> bool {
        self.membership.holds(term, sort, &mut 0)
    }

    pub fn holds_integers(&self, sort: SortId) -> bool {
        self.membership.heads(sort).contains(Head::INT)
    }

    /// Whether a term is in a sort that a `values` line declares.
    pub fn is_value(&self, term: &Term) -> bool {
        self.grammar().sort_ids().any(|sort| self.grammar().sort(sort).is_values && self.has_sort(term, sort))
    }

    /// Whether configurations hold a continuation: each step then rewrites all of one, not a redex.
    pub fn is_machine(&self) -> bool {
        self.definition.readings.iter().any(|reading| reading.fields.contains(&Field::Continuation))
    }

    /// Whether some rule may rename a bound variable to apply.
    pub fn renames(&self) -> bool {
        self.instances.iter().any(|instance| !instance.clause.apart.is_empty())
    }

    /// What the rules give a variable that was never set, if they give it anything.
    pub fn unset_variable(&self) -> Option<&Term> {
        self.grammar().sorts.iter().find_map(|sort| match &sort.kind {
            Kind::Map { unset, .. } => unset.as_ref(),
            _ => None,
        })
    }

    /// Whether runs start from a state or an environment.
    pub fn has_state(&self) -> bool {
        self.definition.starts.iter().any(|start| start.clause.inputs.len() > 1)
    }
}

/// Whether a form is a closure of an environment and one operand, which ranges over functions alone.
fn wraps_functions(definition: &Definition, form: Form) -> bool {
    let grammar = &definition.grammar;
    let is_closure =
        definition.closures.iter().any(|closure| closure.form == form && closure.environment == 1);
    let functions = match grammar.signature(form).map(|signature| &signature.holes[..]) {
        Some([function, _]) if is_closure => grammar.forms(*function),
        _ => return false,
    };
    !functions.is_empty() && functions.iter().all(|(form, _)| form.holds_names())
}

/// The forms that a conclusion matches, that a run may end in, or that are values.
fn covered(definition: &Definition, instances: &[Instance]) -> FxHashSet<Form> {
    let grammar = &definition.grammar;
    let clauses = || instances.iter().map(|instance| &instance.clause);
    let patterns =
        clauses().chain(definition.finals.iter().map(|(clause, _)| clause)).flat_map(|clause| &clause.inputs);
    let named = clauses().flat_map(|clause| &clause.metavariables).map(|metavariable| metavariable.sort);
    let sorts: FxHashSet<_> =
        named.chain(grammar.sort_ids().filter(|sort| grammar.sort(*sort).is_values)).collect();
    let values =
        sorts.into_iter().filter(|sort| !grammar.is_syntax(*sort)).flat_map(|sort| grammar.forms(sort));
    patterns.flat_map(Term::subterms).filter_map(Term::form).chain(values.map(|(form, _)| form)).collect()
}
