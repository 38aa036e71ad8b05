//! The induction principles of a system: a case for each constructor of a sort, and for each rule of a relation.

use crate::figures::sheet;
use engine::print::rule_name;
use engine::rule::Rule;
use engine::syntax::{Kind, Metavariable};
use engine::{RelationId, SortId, System, Term};
use report::{Block, Font, Line, all_of};

/// The figure, and a sentence on each relation's cases.
pub fn principles(system: &System) -> (Vec<Block>, Vec<String>) {
    let (grammar, definition) = (system.grammar(), &system.definition);
    let (mut blocks, mut sentences) = (Vec::new(), Vec::new());
    for relation in definition.judgements() {
        let leads_back = |other: &RelationId| definition.needed_by(vec![*other]).contains(&relation);
        let mut family: Vec<_> =
            definition.needed_by(vec![relation]).into_iter().filter(leads_back).collect();
        family.sort_unstable();
        if family[0] != relation {
            continue;
        }
        let writer = Writer { system, family: &family };
        let rules: Vec<_> = definition.rules.iter().filter(|rule| family.contains(&rule.relation)).collect();
        let name = writer.general(relation).0.plain();
        let names: Vec<_> = rules.iter().map(|rule| rule.name.as_str()).collect();
        let (n, cases) = (rules.len(), all_of(names));
        sentences.push(match n {
            0 => tr!("Induction on {name} has no case."),
            _ => {
                tr!("Induction on {name} has {n} case: {cases}."
                    | "Induction on {name} has {n} cases: {cases}.")
            }
        });
        let claims = family.iter().map(|relation| writer.general(*relation).1);
        blocks.push(Block::Title(tr!("Induction on a derivation of {name}")));
        blocks.extend(principle(
            claims,
            rules.iter().map(|rule| (rule_name(system, &rule.name), writer.case(rule))),
        ));
    }
    let is_inductive =
        |sort: &SortId| grammar.sort(*sort).kind == Kind::Terms && grammar.sort(*sort).is_program;
    for sort in grammar.declared_sorts().filter(is_inductive) {
        let (writer, whole) = (Writer { system, family: &[] }, metavariables(system, &[sort]));
        let claim =
            writer.implication(&whole, &[0], Vec::new(), writer.property(None, &[Term::Unknown(0)], &whole));
        let cases = grammar.sort(sort).written.iter().map(|pattern| {
            let variables = metavariables(
                system,
                &pattern.metavariables.iter().map(|found| found.sort).collect::<Vec<_>>(),
            );
            let smaller = (0..variables.len()).filter(|index| variables[*index].sort == sort);
            let hypotheses =
                smaller.map(|index| writer.property(None, &[Term::Unknown(index)], &variables)).collect();
            let conclusion = writer.property(None, std::slice::from_ref(&pattern.term), &variables);
            (
                Line::default(),
                writer.implication(
                    &variables,
                    &(0..variables.len()).collect::<Vec<_>>(),
                    hypotheses,
                    conclusion,
                ),
            )
        });
        let letter = definition.display.letter(&whole[0].text);
        blocks.push(Block::Title(tr!("Induction on the structure of {letter}")));
        blocks.extend(principle([claim].into_iter(), cases));
    }
    (blocks, sentences)
}

fn principle(claims: impl Iterator<Item = Line>, cases: impl Iterator<Item = (Line, Line)>) -> [Block; 1] {
    let row = |words, line| [Line::words(words), Line::default(), line];
    let claims = claims
        .enumerate()
        .map(|(index, claim)| row(if index == 0 { tr!("To prove") } else { tr!("and") }, claim));
    let cases = cases.map(|(name, case)| [name, Line::of(Font::Sign, "·"), case]);
    [Block::Equations(
        claims.chain([row(tr!("it is enough to prove"), Line::default())]).chain(cases).collect(),
    )]
}

/// A distinct metavariable for each of these sorts.
fn metavariables(system: &System, sorts: &[SortId]) -> Vec<Metavariable> {
    let name = |(index, sort): (usize, &SortId)| {
        let (earlier, letters) = (
            sorts[..index].iter().filter(|other| *other == sort).count(),
            &system.grammar().sort(*sort).names,
        );
        let is_repeated = sorts.iter().filter(|other| *other == sort).count() > 1;
        Metavariable {
            text: if is_repeated { format!("{}{}", letters[0], earlier + 1) } else { letters[0].clone() },
            sort: *sort,
        }
    };
    sorts.iter().enumerate().map(name).collect()
}

struct Writer<'a> {
    system: &'a System,
    /// The relations that are defined through each other.
    family: &'a [RelationId],
}

impl Writer<'_> {
    fn line(&self, term: &Term, metavariables: &[Metavariable]) -> Line {
        sheet::pattern(self.system, term, metavariables)
    }

    fn property(&self, relation: Option<RelationId>, args: &[Term], metavariables: &[Metavariable]) -> Line {
        let number =
            self.family.iter().position(|other| Some(*other) == relation).filter(|_| self.family.len() > 1);
        let name = number.map_or_else(|| Line::of(Font::Math, "𝒫"), |number| Line::indexed("𝒫", number + 1));
        name.then(Font::Sign, "(")
            .and(Line::joined(args.iter().map(|arg| self.line(arg, metavariables)), ", "))
            .then(Font::Sign, ")")
    }

    fn implication(
        &self,
        metavariables: &[Metavariable],
        bound: &[usize],
        hypotheses: Vec<Line>,
        conclusion: Line,
    ) -> Line {
        let variables =
            Line::joined(bound.iter().map(|index| self.line(&Term::Unknown(*index), metavariables)), ", ");
        let quantifier = if bound.is_empty() {
            variables
        } else {
            Line::of(Font::Sign, "∀ ").and(variables).then(Font::Sign, ".  ")
        };
        let arrow = if hypotheses.is_empty() { "" } else { "  ⇒  " };
        quantifier.and(Line::joined(hypotheses, "  ∧  ")).then(Font::Sign, arrow).and(conclusion)
    }

    /// A relation's judgement, and the claim that it implies the property.
    fn general(&self, relation: RelationId) -> (Line, Line) {
        let variables = metavariables(self.system, self.system.definition.holes(relation));
        let judgement = self.system.relation(relation).judgement(&[], None);
        let (line, bound) = (self.line(&judgement, &variables), (0..variables.len()).collect::<Vec<_>>());
        (
            line.clone(),
            self.implication(
                &variables,
                &bound,
                vec![line],
                self.property(Some(relation), judgement.args(), &variables),
            ),
        )
    }

    fn case(&self, rule: &Rule) -> Line {
        let (clause, variables) = (&rule.clause, &rule.clause.metavariables);
        let premises = clause.premises.iter().flat_map(|premise| {
            let relation =
                self.system.definition.relation_of(premise).filter(|relation| self.family.contains(relation));
            [self.line(premise, variables)]
                .into_iter()
                .chain(relation.map(|_| self.property(relation, premise.args(), variables)))
        });
        let hypotheses = premises
            .chain(clause.conditions.iter().map(|condition| self.line(condition, variables)))
            .collect();
        let conclusion = self.system.relation(rule.relation).judgement(&clause.inputs, Some(&clause.outputs));
        self.implication(
            variables,
            &clause.used(),
            hypotheses,
            self.property(Some(rule.relation), conclusion.args(), variables),
        )
    }
}
