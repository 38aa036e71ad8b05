//! A system's sheet: its syntax, equations and rules, drawn from what was loaded.

use super::{Block, Inference, Ink, Line};
use crate::engine::System;
use crate::engine::print::{Printer, rule_name};
use crate::engine::rule::{RelationKind, Rule};
use crate::engine::syntax::{Display, Kind, Metavariable, Role, SortId};
use crate::term::{Form, Term};

fn pattern(system: &System, term: &Term, metavariables: &[Metavariable]) -> Line {
    Printer::styled(system).metavariables(metavariables).line(term, SortId::ANY)
}

fn conditions(system: &System, rule: &Rule) -> Line {
    let clause = &rule.clause;
    let all = Line::joined(
        clause.conditions.iter().map(|condition| pattern(system, condition, &clause.metavariables)),
        ", ",
    );
    if all.is_empty() { all } else { Line::words("if ").and(all) }
}

pub fn inference(system: &System, rule: &Rule) -> Inference {
    let clause = &rule.clause;
    let line = |term: &Term| pattern(system, term, &clause.metavariables);
    Inference {
        conclusion: line(&system.relation(rule.relation).judgement(&clause.inputs, Some(&clause.outputs))),
        rule: rule_name(system, &rule.name),
        tooltip: rule.name.clone(),
        conditions: conditions(system, rule),
        premises: clause.premises.iter().map(|premise| Inference::bare(line(premise))).collect(),
        ..Inference::default()
    }
}

/// A rule as a sentence, for a tooltip.
pub fn in_one_line(system: &System, rule: &Rule) -> String {
    let drawn = inference(system, rule);
    let premises = Line::joined(drawn.premises.into_iter().map(|premise| premise.conclusion), "  and  ");
    let from =
        if premises.is_empty() { String::new() } else { format!("from  {}  infer  ", premises.plain()) };
    format!("{}:  {from}{}  {}", rule.name, drawn.conclusion.plain(), drawn.conditions.plain())
        .trim_end()
        .into()
}

/// The whole sheet.
pub fn sheet(system: &System) -> Vec<Block> {
    let mut blocks = vec![Block::Title("Syntax".into()), Block::Equations(syntax(system))];
    let rules = system.definition.rules.iter();
    blocks.extend(rules_of(system, rules.collect()));
    blocks
}

/// The rules and equations whose conclusion is about a form written with this token.
pub fn about(system: &System, token: &str) -> Vec<Block> {
    let grammar = system.grammar();
    let is_written_so = |form: Form| {
        grammar
            .signature(form)
            .is_some_and(|found| !form.is_auxiliary() && found.tokens().any(|own| own == token))
    };
    let concerned = system.definition.rules.iter().filter(|rule| {
        let parts = rule.clause.inputs.iter().flat_map(Term::subterms);
        parts.filter_map(Term::form).any(is_written_so)
            || rule
                .clause
                .metavariables
                .iter()
                .any(|found| grammar.operators(found.sort).iter().any(|own| own == token))
    });
    rules_of(system, concerned.collect())
}

fn rules_of(system: &System, rules: Vec<&Rule>) -> Vec<Block> {
    let of_kind = |kind| rules.iter().filter(move |rule| system.relation(rule.relation).kind == kind);
    let equation = |rule: &&Rule| {
        let line = |term: &Term| pattern(system, term, &rule.clause.metavariables);
        let value = Line::joined(
            [line(&rule.clause.outputs[0]), conditions(system, rule)]
                .into_iter()
                .filter(|line| !line.is_empty()),
            "   ",
        );
        [
            line(&system.relation(rule.relation).judgement(&rule.clause.inputs, None)),
            Line::of(Ink::Sign, "="),
            value,
        ]
    };
    let equations: Vec<_> = of_kind(RelationKind::Function).map(equation).collect();
    let mut blocks = if equations.is_empty() {
        Vec::new()
    } else {
        vec![Block::Title("Equations".into()), Block::Equations(equations)]
    };
    let mut sections: Vec<(&str, Vec<Inference>)> = Vec::new();
    for rule in of_kind(RelationKind::Judgement) {
        let title = rule.section.as_deref().unwrap_or("Rules");
        match sections.iter_mut().find(|(known, _)| *known == title) {
            Some((_, drawn)) => drawn.push(inference(system, rule)),
            None => sections.push((title, vec![inference(system, rule)])),
        }
    }
    blocks.extend(
        sections.into_iter().flat_map(|(title, drawn)| [Block::Title(title.into()), Block::Rules(drawn)]),
    );
    blocks
}

/// A line for each sort that the rules' reader needs.
fn syntax(system: &System) -> Vec<[Line; 3]> {
    let (grammar, display) = (system.grammar(), &system.definition.display);
    let letter = |sort: SortId| Line::of(Ink::Math, display.letter(&grammar.sort(sort).names[0]));
    let mut lines = Vec::new();
    for id in grammar.sort_ids().skip(SortId::BUILT_IN.len()) {
        let sort = grammar.sort(id);
        let mut names: Vec<_> =
            sort.names.iter().map(|name| Line::of(Ink::Math, display.letter(name))).collect();
        names.dedup();
        let (sign, right) = match &sort.kind {
            Kind::Map { key, value, unset } => {
                let unset = unset.as_ref().map(|value| {
                    Line::words(", ").and(pattern(system, value, &[])).then(Ink::Words, " where unset")
                });
                (":", letter(*key).then(Ink::Sign, " ↦ ").and(letter(*value)).and(unset.unwrap_or_default()))
            }
            Kind::Operators(tokens) => {
                let shown = |token: &String| match token.starts_with(char::is_alphabetic) {
                    true => Line::of(Ink::Keyword, token),
                    false => Line::of(
                        Ink::Sign,
                        grammar
                            .operator(Role::SyntaxSchema, token)
                            .map_or(Display::standard(token), |_| display.token(token)),
                    ),
                };
                ("::=", Line::joined(tokens.iter().map(shown), " | "))
            }
            Kind::Terms | Kind::Contexts => {
                let alternatives = sort
                    .written
                    .iter()
                    .filter(|written| written.term.form().is_none_or(|form| is_used(system, form)));
                let place = if sort.kind == Kind::Contexts { SortId::ANY } else { id };
                (
                    "::=",
                    Line::joined(
                        alternatives.map(|written| {
                            Printer::styled(system)
                                .metavariables(&written.metavariables)
                                .line(&written.term, place)
                        }),
                        " | ",
                    ),
                )
            }
        };
        lines.push([Line::joined(names, ", "), Line::of(Ink::Sign, sign), right]);
    }
    lines
}

fn is_used(system: &System, form: Form) -> bool {
    form.is_auxiliary() || system.covers(form)
}
