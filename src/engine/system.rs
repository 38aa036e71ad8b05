//! A rule system, compiled and ready to run.

use rustc_hash::FxHashSet;

use super::compile::code::{Block, Entry, Expr, Op, Straight};
use super::compile::congruence::{self, Congruences};
use super::compile::membership::Membership;
use super::compile::tree::{Builder, Rest, head_test};
use super::compile::{expand, straight};
pub use super::rule::Method;
use super::rule::{Clause, Definition, Field, Origin, Relation, RelationKind, Rule};
use super::syntax::{Grammar, Heads, Kind, Primitive, Role, SortId};
use crate::term::fault::Fault;
use crate::term::{Form, Sameness, Term};

#[derive(Debug)]
pub struct System {
    pub definition: Definition,
    pub(super) membership: Membership,
    pub(super) instances: Vec<Instance>,
    pub(super) blocks: Vec<Block>,
    pub(super) entries: Vec<Entry>,
    /// By relation.
    pub(super) congruences: Vec<Option<Congruences>>,
    pub(super) starts: Vec<Straight>,
    pub(super) finals: Vec<Straight>,
    pub(super) readings: Vec<Straight>,
    /// Bound names do not matter under substitution; with environments, they may.
    pub sameness: Sameness,
    /// The form `(function)[environment]`, if a rule builds one.
    pub closure: Option<Form>,
    covered: FxHashSet<Form>,
}

/// A rule with its operators chosen.
#[derive(Debug)]
pub(super) struct Instance {
    pub rule: usize,
    pub clause: Clause,
    pub code: Straight,
}

type Refused = (usize, Fault);

fn refuse(origin: &Origin, message: String, hint: &str) -> Refused {
    (origin.file, Fault::new(origin.span.clone(), message, hint))
}

impl System {
    /// Compiles a definition, or says in which file a line cannot run.
    pub(super) fn compile(mut definition: Definition) -> Result<Self, Refused> {
        expand::add_splits(&mut definition);
        let grammar = &definition.grammar;
        let membership = Membership::new(grammar);
        let compile = |clause: &Clause, sorts: &[SortId], origin: &Origin| {
            straight::compile(&definition, &membership, clause, sorts).map_err(|name| {
                let hint =
                    "It must come from what the conclusion is given, a premise's result, or an equation.";
                refuse(origin, format!("Nothing here determines `{name}`."), hint)
            })
        };
        let mut instances = Vec::new();
        for (number, rule) in definition.rules.iter().enumerate() {
            let clauses = expand::over_operators(grammar, &rule.clause).map_err(|token| {
                refuse(
                    &rule.origin,
                    format!("The operator `{token}` has no meaning here."),
                    "Use a smaller set of `operators`.",
                )
            })?;
            for clause in clauses {
                let code = compile(
                    &clause,
                    &input_sorts(grammar, &definition.relations[rule.relation]),
                    &rule.origin,
                )?;
                instances.push(Instance { rule: number, clause, code });
            }
        }
        let alone = |clause: &Clause, origin: &Origin| {
            compile(clause, &vec![SortId::ANY; clause.inputs.len()], origin)
        };
        let starts = definition
            .starts
            .iter()
            .map(|start| alone(&start.clause, &start.origin))
            .collect::<Result<_, _>>()?;
        let finals = definition
            .finals
            .iter()
            .map(|(clause, origin)| alone(clause, origin))
            .collect::<Result<_, _>>()?;
        let readings = definition
            .readings
            .iter()
            .map(|read| alone(&read.clause, &read.origin))
            .collect::<Result<_, _>>()?;
        let (blocks, entries) = trees(&definition, &membership, &instances);
        let clauses: Vec<_> = instances
            .iter()
            .map(|instance| (definition.rules[instance.rule].relation, &instance.clause))
            .collect();
        let congruences = (0..entries.len())
            .map(|relation| congruence::recognise(&definition, relation, &clauses))
            .collect();

        let built = || {
            instances
                .iter()
                .flat_map(|instance| instance.clause.outputs.iter().chain(&instance.clause.premises))
                .flat_map(Term::subterms)
        };
        let substitutes =
            built().any(|part| grammar.role(part) == Some(Role::Primitive(Primitive::Substitute)));
        let closure = built().filter_map(Term::form).find(|form| is_closure(grammar, *form));
        let matched = instances
            .iter()
            .flat_map(|instance| &instance.clause.inputs)
            .flat_map(Term::subterms)
            .filter_map(Term::form);
        let named = instances
            .iter()
            .flat_map(|instance| &instance.clause.metavariables)
            .map(|metavariable| metavariable.sort);
        let values = named
            .chain(grammar.sort_ids().filter(|sort| grammar.sort(*sort).is_values))
            .filter(|sort| !grammar.is_syntax(*sort));
        let finished = definition
            .finals
            .iter()
            .flat_map(|(clause, _)| &clause.inputs)
            .flat_map(Term::subterms)
            .filter_map(Term::form);
        let values: FxHashSet<_> = values.collect();
        let covered = matched
            .chain(finished)
            .chain(values.into_iter().flat_map(|sort| grammar.forms(sort)).map(|(form, _)| form))
            .collect();
        let sameness = if substitutes { Sameness::UpToBoundNames } else { Sameness::Exact };
        Ok(Self {
            definition,
            membership,
            instances,
            blocks,
            entries,
            congruences,
            starts,
            finals,
            readings,
            sameness,
            closure,
            covered,
        })
    }

    pub fn grammar(&self) -> &Grammar {
        &self.definition.grammar
    }

    pub fn relation(&self, relation: usize) -> &Relation {
        &self.definition.relations[relation]
    }

    /// The rule that an instance comes from.
    pub fn rule(&self, instance: usize) -> &Rule {
        &self.definition.rules[self.instances[instance].rule]
    }

    /// Whether some rule speaks of this form.
    pub fn covers(&self, form: Form) -> bool {
        self.covered.contains(&form)
    }

    /// Whether a well-formed term has this sort.
    pub fn has_sort(&self, term: &Term, sort: SortId) -> bool {
        self.membership.holds(term, sort, &mut 0)
    }

    /// Whether a term is in a sort that a `values` line declares.
    pub fn is_value(&self, term: &Term) -> bool {
        self.grammar().sort_ids().any(|sort| self.grammar().sort(sort).is_values && self.has_sort(term, sort))
    }

    /// Whether configurations hold a continuation: each step then rewrites all of one, not a redex.
    pub fn is_machine(&self) -> bool {
        self.definition.readings.iter().any(|reading| reading.fields.contains(&Field::Continuation))
    }

    /// Whether runs start from a state or an environment.
    pub fn has_state(&self) -> bool {
        self.definition.starts.iter().any(|start| start.clause.inputs.len() > 1)
    }
}

fn input_sorts(grammar: &Grammar, relation: &Relation) -> Vec<SortId> {
    let holes = grammar.signature(relation.form).map_or(&[][..], |signature| &signature.holes);
    relation.inputs.iter().map(|index| holes[*index]).collect()
}

/// Whether a form pairs something that binds with an environment.
fn is_closure(grammar: &Grammar, form: Form) -> bool {
    grammar.signature(form).is_some_and(|signature| match signature.holes.as_slice() {
        [function, environment] if signature.role == Role::Syntax => {
            let forms = grammar.forms(*function);
            matches!(grammar.sort(*environment).kind, Kind::Map { .. })
                && !forms.is_empty()
                && forms.iter().all(|(form, _)| form.holds_names())
        }
        _ => false,
    })
}

fn trees(
    definition: &Definition,
    membership: &Membership,
    instances: &[Instance],
) -> (Vec<Block>, Vec<Entry>) {
    let rules_of = |relation: usize| -> Vec<Rest> {
        let own = instances
            .iter()
            .enumerate()
            .filter(|(_, instance)| definition.rules[instance.rule].relation == relation);
        own.map(|(instance, Instance { code, .. })| Rest { instance, ops: &code.ops, code }).collect()
    };
    let first_heads = |relation: usize| -> Option<Heads> {
        let heads = rules_of(relation).into_iter().map(|rule| match rule.ops.first()? {
            Op::Step(step) => head_test(step, membership)
                .filter(|(place, _)| **place == Expr::Register(0))
                .map(|(_, heads)| heads),
            Op::Call(_) => None,
        });
        Some(heads.collect::<Option<Vec<_>>>()?.iter().flat_map(Heads::iter).collect())
    };
    let first_heads = (0..definition.relations.len()).map(first_heads).collect();
    let mut builder = Builder { blocks: Vec::new(), membership, first_heads };
    let entries = definition.relations.iter().enumerate().map(|(number, relation)| {
        let rules = rules_of(number);
        let registers = rules.iter().map(|rule| rule.code.registers).max().unwrap_or(relation.inputs.len());
        Entry {
            block: builder.build(&rules),
            registers,
            is_split: matches!(relation.kind, RelationKind::Split(_)),
        }
    });
    let entries = entries.collect();
    (builder.blocks, entries)
}
