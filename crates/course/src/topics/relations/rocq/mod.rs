//! Rules as `Inductive` definitions for Rocq, and a derivation as a proof.

mod names;
mod proof;
mod terms;

use std::collections::BTreeSet;

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use engine::run::solve::Sketch;
use engine::syntax::{Alternative, Metavariable, Primitive, Role};
use engine::term::integer::Arithmetic;
use engine::{InstanceId, RelationId, SortId, System, Term};
use names::Names;
use report::{Diagnostic, Span};
pub use terms::Missing;
use terms::{Scope, Types};

pub struct Script<'a> {
    system: &'a System,
    types: Types<'a>,
    names: Names,
    /// By relation, and by instance of a rule.
    relations: Vec<String>,
    rules: Vec<String>,
}

/// Groups that refer to each other, each after those that it needs.
fn in_order(count: usize, needs: impl Fn(usize) -> Vec<usize>) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<_> = (0..count).map(|_| graph.add_node(())).collect();
    graph.extend_with_edges(
        (0..count)
            .flat_map(|from| needs(from).into_iter().map(move |to| (from, to)))
            .map(|(from, to)| (nodes[from], nodes[to])),
    );
    let sorted = |group: Vec<NodeIndex>| {
        group.into_iter().map(NodeIndex::index).collect::<BTreeSet<_>>().into_iter().collect()
    };
    tarjan_scc(&graph).into_iter().map(sorted).collect()
}

fn bare(term: &str) -> &str {
    term.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(term)
}

impl<'a> Script<'a> {
    pub fn new(system: &'a System) -> Result<Self, Missing> {
        let mut names = Names::default();
        let types = Types::new(system, &mut names)?;
        let relations = system
            .definition
            .relations
            .iter()
            .map(|relation| names.of_shape(relation.form.shape(), "related"))
            .collect();
        let count =
            system.definition.relation_ids().flat_map(|relation| system.instances_of(relation)).count();
        let rules = (0..count).map(|instance| names.fresh(&system.rule(InstanceId(instance)).name)).collect();
        Ok(Self { system, types, names, relations, rules })
    }

    /// The whole file, with `rest` after the definitions.
    pub fn file(&self, coinductive: bool, rest: &str) -> Result<String, Missing> {
        let body = [self.sorts()?, self.casts()?, self.definitions(coinductive)?, rest.into()].concat();
        let needed = [
            ("String", body.contains("string")),
            ("ZArith", body.contains("BinNums.Z") || body.contains("%Z")),
        ];
        let imports: Vec<_> =
            needed.into_iter().filter(|(_, is_needed)| *is_needed).map(|(library, _)| library).collect();
        let imports = if imports.is_empty() {
            String::new()
        } else {
            // The library is `Coq` up to version 8 and `Stdlib` from 9, which warns when it is not named.
            format!("Set Warnings \"-deprecated-missing-stdlib\".\nRequire Import {}.\n\n", imports.join(" "))
        };
        Ok(format!("{imports}{}\n", body.trim_end()))
    }

    fn sorts(&self) -> Result<String, Missing> {
        let (grammar, all) = (self.system.grammar(), &self.types.inductive);
        let operands = |alternative: &Alternative| match alternative {
            Alternative::Sort(inner) => vec![*inner],
            Alternative::Form(_, holes) => holes.clone(),
        };
        let needs = |index: usize| {
            let sorts = grammar.sort(all[index].0).alternatives.iter().flat_map(operands);
            sorts
                .filter_map(|sort| all.iter().position(|(known, ..)| *known == self.types.plain(sort)))
                .collect()
        };
        let mut text = String::new();
        for group in in_order(all.len(), needs) {
            for (place, (sort, name, constructors)) in group.into_iter().map(|index| &all[index]).enumerate()
            {
                text += &format!("{} {name} : Set :=", if place == 0 { "Inductive" } else { "\nwith" });
                for (alternative, constructor) in grammar.sort(*sort).alternatives.iter().zip(constructors) {
                    let operands = operands(alternative)
                        .into_iter()
                        .map(|sort| Ok(format!("{} -> ", self.types.name(sort)?)));
                    text += &format!(
                        "\n| {constructor} : {}{name}",
                        operands.collect::<Result<String, Missing>>()?
                    );
                }
            }
            text += ".\n\n";
        }
        Ok(text)
    }

    fn variables(&self, metavariables: &[Metavariable]) -> Vec<String> {
        let mut names = self.names.clone();
        metavariables.iter().map(|found| names.fresh(&found.text)).collect()
    }

    fn casts(&self) -> Result<String, Missing> {
        let grammar = self.system.grammar();
        let mut casts = Vec::new();
        for (inner, outer, name) in &self.types.casts {
            let constructors = self
                .types
                .inductive
                .iter()
                .filter(|(known, ..)| known == inner)
                .flat_map(|(.., names)| names);
            let mut cases = String::new();
            for (alternative, constructor) in grammar.sort(*inner).alternatives.iter().zip(constructors) {
                let (term, holes) = match alternative {
                    Alternative::Sort(sort) => (Term::Unknown(0), vec![*sort]),
                    Alternative::Form(form, holes) => {
                        (Term::build(*form, (0..holes.len()).map(Term::Unknown)), holes.clone())
                    }
                };
                let operands: Vec<_> = holes
                    .into_iter()
                    .map(|sort| Metavariable { text: grammar.sort(sort).names[0].clone(), sort })
                    .collect();
                let names = self.variables(&operands);
                let pattern = [std::slice::from_ref(constructor), &names].concat().join(" ");
                cases += &format!(
                    "\n  | {pattern} => {}",
                    bare(&self.types.term(&term, *outer, (&operands, &names))?)
                );
            }
            let (from, to, subject) =
                (self.types.name(*inner)?, self.types.name(*outer)?, self.names.clone().fresh("subject"));
            casts.push((
                name,
                format!("{name} ({subject} : {from}) : {to} :=\n  match {subject} with{cases}\n  end"),
            ));
        }
        let calls = |index: usize| {
            (0..casts.len())
                .filter(|other| {
                    casts[index]
                        .1
                        .split_once(":=")
                        .is_some_and(|(_, body)| body.split([' ', '(']).any(|word| word == casts[*other].0))
                })
                .collect::<Vec<_>>()
        };
        let group = |group: Vec<usize>| {
            let keyword = if calls(group[0]).iter().any(|called| group.contains(called)) {
                "Fixpoint"
            } else {
                "Definition"
            };
            format!(
                "{keyword} {}.\n\n",
                group.iter().map(|index| casts[*index].1.as_str()).collect::<Vec<_>>().join("\nwith ")
            )
        };
        Ok(in_order(casts.len(), calls).into_iter().map(group).collect())
    }

    fn judgement(&self, judgement: &Term, scope: Scope) -> Result<String, Missing> {
        let relation = self.system.definition.relation_of(judgement).expect("it is a judgement");
        let text = self.types.applied(
            &self.relations[relation],
            judgement.args(),
            self.system.definition.holes(relation),
            scope,
        )?;
        Ok(bare(&text).into())
    }

    /// The metavariables that a rule quantifies over.
    fn bound(&self, instance: InstanceId) -> Vec<usize> {
        self.system.clause(instance).used()
    }

    /// The divisors of a rule. Rocq divides by zero, so that they are not is a condition there.
    fn divisors(&self, instance: InstanceId) -> Vec<&Term> {
        let divides = |part: &&Term| {
            matches!(
                self.system.grammar().role(part),
                Some(Role::Primitive(Primitive::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder)))
            )
        };
        self.system
            .clause(instance)
            .patterns()
            .flat_map(Term::subterms)
            .filter(divides)
            .map(|part| &part.args()[1])
            .collect()
    }

    fn quantifier(&self, bound: &[usize], (metavariables, names): Scope) -> Result<String, Missing> {
        let typed = bound.iter().map(|index| {
            Ok(format!(" ({} : {})", names[*index], self.types.name(metavariables[*index].sort)?))
        });
        Ok(if bound.is_empty() {
            String::new()
        } else {
            format!("forall{}, ", typed.collect::<Result<String, Missing>>()?)
        })
    }

    fn rule(&self, instance: InstanceId) -> Result<String, Missing> {
        let (clause, relation) =
            (self.system.clause(instance), self.system.relation(self.system.rule(instance).relation));
        let names = self.variables(&clause.metavariables);
        let scope = (&clause.metavariables[..], &names[..]);
        let conditions = clause.conditions.iter().map(|condition| self.types.proposition(condition, scope));
        let divisors = self
            .divisors(instance)
            .into_iter()
            .map(|divisor| Ok(format!("{} <> 0%Z", self.types.term(divisor, SortId::INT, scope)?)));
        let conclusion = relation.judgement(&clause.inputs, Some(&clause.outputs));
        let judgements =
            clause.premises.iter().chain([&conclusion]).map(|judgement| self.judgement(judgement, scope));
        let parts = conditions.chain(divisors).chain(judgements).collect::<Result<Vec<_>, _>>()?;
        let (quantifier, statement) = (self.quantifier(&self.bound(instance), scope)?, parts.join(" -> "));
        let quantifier = if quantifier.len() + statement.len() > 70 && !quantifier.is_empty() {
            format!("{}\n    ", quantifier.trim_end())
        } else {
            quantifier
        };
        Ok(format!("\n| {} : {quantifier}{statement}", self.rules[instance]))
    }

    fn definitions(&self, coinductive: bool) -> Result<String, Missing> {
        let (definition, mut text) = (&self.system.definition, String::new());
        if definition.judgements().count() < definition.relations.len() {
            return Err(tr!("`--rocq` does not translate functions defined by equations."));
        }
        let needs = |index| definition.needed_by(vec![RelationId(index)]).iter().map(|id| id.0).collect();
        for group in in_order(definition.relations.len(), needs) {
            for (place, relation) in group.into_iter().map(RelationId).enumerate() {
                let operands = definition
                    .holes(relation)
                    .iter()
                    .map(|sort| Ok(format!("{} -> ", self.types.name(*sort)?)));
                let keyword = [if coinductive { "CoInductive" } else { "Inductive" }, "\nwith"][place.min(1)];
                text += &format!(
                    "{keyword} {} : {}Prop :=",
                    self.relations[relation],
                    operands.collect::<Result<String, Missing>>()?
                );
                text += &self
                    .system
                    .instances_of(relation)
                    .map(|instance| self.rule(instance))
                    .collect::<Result<String, _>>()?;
            }
            text += if text.ends_with('=') { " .\n\n" } else { ".\n\n" };
        }
        Ok(text)
    }

    /// The unknowns that a proof passes to its rules. A sketch has more, such as one for each `op`.
    fn unknowns_in_proof(&self, sketch: &Sketch) -> BTreeSet<usize> {
        let arguments = sketch.nodes.iter().flat_map(|node| {
            let bound = node.instance.map(|instance| self.bound(instance)).unwrap_or_default();
            bound.into_iter().filter_map(|index| node.values.get(index))
        });
        let unknown = |part: &Term| if let Term::Unknown(index) = part { Some(*index) } else { None };
        arguments.flat_map(Term::subterms).filter_map(unknown).collect()
    }
}

/// The error of the `--rocq` that stands at `span`.
pub fn untranslated(span: Span, missing: Missing) -> Diagnostic {
    let hint = tr!(
        "It covers constructors, integers, names, truth values and relations over them. A function can be written as a relation."
    );
    Diagnostic::new(span, missing, hint)
}
