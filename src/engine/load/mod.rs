//! From the text of rules files to a system that runs.

mod clauses;
mod reader;
mod relations;
mod shape;
mod sorts;
mod tokens;

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pair;

use super::System;
use super::rule::{Definition, Origin, Rule};
use crate::term::fault::Fault;
use tokens::{Rule as Line, RulesParser, Token, declared, span_of};

/// A fault, and which of the files it is in.
#[derive(Debug)]
pub struct Refusal {
    pub file: usize,
    pub fault: Fault,
}

/// Loads files, each laid over those before it.
pub fn load(files: &[&str]) -> Result<System, Refusal> {
    let mut definition = Definition::default();
    for (file, text) in files.iter().enumerate() {
        lay(&mut definition, file, text).map_err(|fault| Refusal { file, fault })?;
    }
    System::compile(definition).map_err(|(file, fault)| Refusal { file, fault })
}

/// The first parts of a line, which its grammar guarantees.
fn operands<'i, const N: usize>(line: &Pair<'i, Line>) -> [Pair<'i, Line>; N] {
    let mut parts = line.clone().into_inner();
    std::array::from_fn(|_| parts.next().unwrap_or_else(|| line.clone()))
}

fn unknown_metavariable(token: &Token) -> Fault {
    let message = format!("`{}` is neither a metavariable nor a word of the syntax.", token.text);
    Fault::new(token.span.clone(), message, "Check its spelling, or declare it in a `syntax` line.")
}

fn lay(definition: &mut Definition, file: usize, text: &str) -> Result<(), Fault> {
    let parsed = RulesParser::parse(Line::file, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        Fault::new(
            at..at,
            "This line is cut short.",
            "A rule has premises, a bar with its name, and a conclusion.",
        )
    })?;
    let lines: Vec<_> = parsed.flat_map(Pair::into_inner).collect();
    let of_kind = |kind: Line| lines.iter().filter(move |line| line.as_rule() == kind);

    // Sorts may refer to each other, and a form must know what it binds when it is made.
    let grammar = &mut definition.grammar;
    of_kind(Line::sorts).for_each(|line| sorts::prepare(grammar, line));
    for name in of_kind(Line::programs).flat_map(declared).skip(1).filter(|name| name.text != ",") {
        let sort = grammar.metavariable(&name.text).ok_or_else(|| unknown_metavariable(&name))?;
        grammar.sorts[sort.0].is_program = true;
    }
    let binders =
        of_kind(Line::binder).map(|line| sorts::binder(grammar, line)).collect::<Result<Vec<_>, _>>()?;
    for line in &lines {
        match line.as_rule() {
            Line::sorts => sorts::fill(&mut definition.grammar, line, &binders)?,
            Line::remove_contexts => sorts::remove_contexts(&mut definition.grammar, line)?,
            Line::judgement => relations::judgement(definition, line)?,
            Line::function => relations::function(definition, line)?,
            _ => {}
        }
    }
    of_kind(Line::precedence).try_for_each(|line| sorts::precedence(&mut definition.grammar, line))?;

    let mut section = None;
    let mut rule_names = 0;
    for line in &lines {
        let origin = Origin { file, span: span_of(line) };
        match line.as_rule() {
            Line::section => section = Some(operands::<1>(line)[0].as_str().to_owned()),
            Line::inference => {
                let rule = clauses::inference(definition, line, origin)?;
                add_rule(&mut definition.rules, Rule { section: section.clone(), ..rule });
            }
            Line::equation => definition.rules.push(clauses::equation(definition, line, origin)?),
            Line::remove => remove_rule(&mut definition.rules, line)?,
            Line::start => definition.starts.push(clauses::start(definition, line, origin)?),
            Line::final_ => definition.finals.push((clauses::ending(definition, line)?, origin)),
            Line::read => definition.readings.push(clauses::reading(definition, line, origin)?),
            Line::unset => clauses::unset(definition, line)?,
            _ => presentation(definition, line, &mut rule_names)?,
        }
    }
    Ok(())
}

/// A rule takes the place of those of its name in earlier files; within a file, names may repeat.
fn add_rule(rules: &mut Vec<Rule>, mut rule: Rule) {
    let is_replaced = |old: &Rule| old.name == rule.name && old.origin.file != rule.origin.file;
    let first_old = rules.iter().position(is_replaced);
    let section = first_old.and_then(|index| rules[index].section.clone());
    rules.retain(|old| !is_replaced(old));
    rule.section = rule.section.or(section);
    rules.insert(first_old.unwrap_or(rules.len()), rule);
}

fn remove_rule(rules: &mut Vec<Rule>, line: &Pair<Line>) -> Result<(), Fault> {
    let [name] = operands(line);
    let before = rules.len();
    rules.retain(|rule| rule.name != name.as_str());
    if rules.len() == before {
        let message = format!("There is no rule `{}` to remove.", name.as_str());
        return Err(Fault::new(span_of(&name), message, "`%rules` with `--source` shows the names."));
    }
    Ok(())
}

/// The lines that change only how things are shown. A file's rule names come before older ones.
fn presentation(definition: &mut Definition, line: &Pair<Line>, rule_names: &mut usize) -> Result<(), Fault> {
    let [first, second] = operands(line);
    let display = &mut definition.display;
    match line.as_rule() {
        Line::describe => {
            for name in declared(&first) {
                let sort =
                    definition.grammar.metavariable(&name.text).ok_or_else(|| unknown_metavariable(&name))?;
                definition.grammar.sorts[sort.0].description = Some(second.as_str().into());
            }
        }
        Line::show => {
            let shown = if second.as_str() == "nothing" { "" } else { second.as_str() };
            display.symbols.insert(first.as_str().into(), shown.into());
        }
        Line::show_rule => {
            display.rule_names.insert(*rule_names, (first.as_str().into(), second.as_str().into()));
            *rule_names += 1;
        }
        Line::show_configurations => {
            let signs: Vec<_> = first.as_str().split_whitespace().map(String::from).collect();
            let refuse = |_| Fault::new(span_of(&first), "This takes three signs.", "Write them as `⟨ , ⟩`.");
            display.configuration = Some(signs.try_into().map_err(refuse)?);
        }
        Line::underline => display.underlines_constants = true,
        _ => {}
    }
    Ok(())
}
