//! From the text of rules files to a system that runs.

mod assume;
mod clauses;
mod comments;
mod diagnosis;
mod reader;
mod relations;
mod shape;
mod skeleton;
mod sorts;
mod tokens;

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pair;

use super::System;
use super::rule::{Definition, Origin, Rule};
use super::syntax::SortId;
use crate::term::Term;
pub use assume::{Purpose, assumed};
pub use diagnosis::{nearest, written};
use prose::Diagnostic;
pub use reader::read_program;
pub use tokens::{Lexicon, Token};
use tokens::{Rule as Line, RulesParser, declared, span_of};

/// A fault, and which of the files it is in.
#[derive(Debug)]
pub struct Refusal {
    pub file: usize,
    pub fault: Diagnostic,
}

/// Reading a file's layout takes quadratic time at worst.
const MOST_LINES: usize = 1_500;
const MOST_BYTES: usize = 60_000;

/// Loads files, each laid over those before it.
pub fn load(files: &[&str]) -> Result<System, Refusal> {
    System::compile(define(files)?)
        .map_err(|(file, fault)| Refusal { file, fault: narrowed(files[file], fault) })
}

/// Moves a fault of a whole rule to the last use of the metavariable that it names.
fn narrowed(text: &str, fault: Diagnostic) -> Diagnostic {
    let tokens = tokens::runs(text.get(fault.span.clone()).unwrap_or_default(), fault.span.start);
    let named = tokens.into_iter().rfind(|token| fault.message.split('`').nth(1) == Some(&token.text));
    Diagnostic { span: named.map_or(fault.span.clone(), |token| token.span), ..fault }
}

fn define(files: &[&str]) -> Result<Definition, Refusal> {
    let mut definition = Definition::default();
    for (file, text) in files.iter().enumerate() {
        let text = &comments::blanked(text);
        let laid = lines_of(text).and_then(|lines| {
            lines
                .split(|line| line.as_rule() == Line::layer)
                .try_for_each(|lines| lay(&mut definition, file, lines))
        });
        laid.map_err(|fault| Refusal { file, fault })?;
    }
    Ok(definition)
}

/// The lines of a file that declare its notation, without its judgements and rules.
pub fn notation_of(text: &str) -> String {
    use Line as L;
    let kinds =
        [L::programs, L::sorts, L::binder, L::precedence, L::describe, L::unset, L::show, L::underline];
    let text = &comments::blanked(text);
    let lines = lines_of(text).unwrap_or_default().into_iter().filter(|line| kinds.contains(&line.as_rule()));
    lines
        .filter(|line| !line.as_str().starts_with("contexts"))
        .map(|line| format!("{}\n", line.as_str()))
        .collect()
}

/// The first parts of a line, which its grammar guarantees.
fn operands<'i, const N: usize>(line: &Pair<'i, Line>) -> [Pair<'i, Line>; N] {
    let mut parts = line.clone().into_inner();
    std::array::from_fn(|_| parts.next().unwrap_or_else(|| line.clone()))
}

fn unknown_metavariable(token: &Token) -> Diagnostic {
    let message = tr!("`{token}` is neither a metavariable nor a word of the syntax.", token = token.text);
    Diagnostic::new(token.span.clone(), message, tr!("Check its spelling, or declare it in a `syntax` line."))
}

fn lines_of(text: &str) -> Result<Vec<Pair<'_, Line>>, Diagnostic> {
    if text.len() > MOST_BYTES || text.lines().count() > MOST_LINES {
        let message = format!("Rules are limited to {MOST_LINES} lines and {} kB a cell.", MOST_BYTES / 1000);
        return Err(Diagnostic::new(0..0, message, tr!("Put some in another cell, with `--extends`.")));
    }
    let parsed = RulesParser::parse(Line::file, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        Diagnostic::new(
            at..at,
            tr!("This line is cut short."),
            tr!("A rule has premises, a bar with its name, and a conclusion."),
        )
    })?;
    let lines: Vec<_> = parsed.flat_map(Pair::into_inner).collect();
    let misread = lines.iter().filter(|line| line.as_rule() == Line::equation).find_map(diagnosis::misread);
    misread.map_or(Ok(lines), Err)
}

/// Reads the declarations, which the other lines need wherever they stand.
fn declare(definition: &mut Definition, file: usize, lines: &[Pair<Line>]) -> Result<(), Diagnostic> {
    let of_kind = |kind: Line| lines.iter().filter(move |line| line.as_rule() == kind);
    definition.layers += 1;

    // Sorts may refer to each other, and a form must know what it binds when it is made.
    let grammar = &mut definition.grammar;
    of_kind(Line::sorts).try_for_each(|line| sorts::prepare(grammar, line))?;
    for name in of_kind(Line::programs)
        .flat_map(declared)
        .skip(1)
        .filter(|name| ![",", "programs"].contains(&&*name.text))
    {
        let sort = grammar.metavariable(&name.text).ok_or_else(|| unknown_metavariable(&name))?;
        grammar.sorts[sort.0].is_program = true;
    }
    let binders = sorts::binders(grammar, of_kind(Line::binder))?;
    // A rule that writes `int` means the word, as in a type.
    let written = of_kind(Line::inference)
        .flat_map(|line| line.clone().into_inner())
        .filter(|part| part.as_rule() != Line::rule_name);
    let mut words: Vec<_> = written.flat_map(|part| declared(&part)).map(|token| token.text).collect();
    words.retain(|word| SortId::BUILT_IN.contains(&word.as_str()));
    // Subsorts, such as values, name forms that a wider sort makes.
    let mut sorts: Vec<_> =
        lines.iter().filter(|line| [Line::sorts, Line::remove_contexts].contains(&line.as_rule())).collect();
    sorts.sort_by_cached_key(|line| sorts::turn(grammar, line));
    for line in sorts {
        let known = definition.grammar.signatures().len();
        match line.as_rule() {
            Line::sorts => sorts::fill(&mut definition.grammar, line, &binders, &words)?,
            _ => sorts::remove_contexts(&mut definition.grammar, line)?,
        }
        let origin = Origin { file, layer: definition.layers, span: span_of(line) };
        definition
            .forms
            .extend(definition.grammar.signatures()[known..].iter().map(|new| (new.form, origin.clone())));
    }
    binders.iter().try_for_each(|binder| sorts::check_binder(&definition.grammar, binder))?;
    for line in lines {
        match line.as_rule() {
            Line::judgement => relations::judgement(definition, line)?,
            Line::function => relations::function(definition, line)?,
            Line::precedence => sorts::precedence(&mut definition.grammar, line)?,
            _ => {}
        }
    }
    Ok(())
}

fn lay(definition: &mut Definition, file: usize, lines: &[Pair<Line>]) -> Result<(), Diagnostic> {
    declare(definition, file, lines)?;
    let mut section = None;
    let mut rule_names = 0;
    for line in lines {
        let origin = Origin { file, layer: definition.layers, span: span_of(line) };
        match line.as_rule() {
            Line::section => section = Some(operands::<1>(line)[0].as_str().to_owned()),
            Line::inference => {
                let rule = clauses::inference(definition, line, origin)?;
                add_rule(&mut definition.rules, Rule { section: section.clone(), ..rule });
            }
            Line::equation => {
                let equation = clauses::equation(definition, line, origin)?;
                add_equation(&mut definition.rules, equation);
            }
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
    let is_replaced = |old: &Rule| old.name == rule.name && old.origin.layer != rule.origin.layer;
    let first_old = rules.iter().position(is_replaced);
    let section = first_old.and_then(|index| rules[index].section.clone());
    rules.retain(|old| !is_replaced(old));
    rule.section = rule.section.or(section);
    rules.insert(first_old.unwrap_or(rules.len()), rule);
}

/// The first equation that matches counts, so a layer's come before the older ones that they overlap.
fn add_equation(rules: &mut Vec<Rule>, equation: Rule) {
    let is_older =
        |old: &Rule| old.relation == equation.relation && old.origin.layer != equation.origin.layer;
    let (new, sorts) = (&equation.clause, |rule: &Rule| {
        rule.clause.metavariables.iter().map(|found| found.sort).collect::<Vec<_>>()
    });
    let is_same = |old: &Rule| {
        is_older(old)
            && (&old.clause.inputs, &old.clause.conditions) == (&new.inputs, &new.conditions)
            && sorts(old) == sorts(&equation)
    };
    let overlaps = |old: &Rule| {
        let is_apart = |(old, new): (&Term, &Term)| {
            old.form()
                .zip(new.form())
                .is_some_and(|(old, new)| old != new && !old.is_auxiliary() && !new.is_auxiliary())
        };
        is_older(old) && !old.clause.inputs.iter().zip(&new.inputs).any(is_apart)
    };
    let place = rules.iter().position(overlaps).unwrap_or(rules.len());
    rules.retain(|old| !is_same(old));
    rules.insert(place.min(rules.len()), equation);
}

fn remove_rule(rules: &mut Vec<Rule>, line: &Pair<Line>) -> Result<(), Diagnostic> {
    let [name] = operands(line);
    let before = rules.len();
    let known: Vec<_> = rules.iter().map(|rule| rule.name.clone()).collect();
    rules.retain(|rule| rule.name != name.as_str());
    if rules.len() == before {
        let message = tr!("There is no rule `{name}` to remove.", name = name.as_str());
        return Err(Diagnostic::new(
            span_of(&name),
            message,
            diagnosis::nearest(name.as_str(), known.iter().map(String::as_str))
                .unwrap_or(tr!("`%rules` with `--source` shows the names.")),
        ));
    }
    Ok(())
}

/// The lines that change only how things are shown. A file's rule names come before older ones.
fn presentation(
    definition: &mut Definition,
    line: &Pair<Line>,
    rule_names: &mut usize,
) -> Result<(), Diagnostic> {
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
            let refuse = |_| {
                Diagnostic::new(
                    span_of(&first),
                    tr!("This takes three signs."),
                    tr!("Write them as `⟨ , ⟩`."),
                )
            };
            display.configuration = Some(signs.try_into().map_err(refuse)?);
        }
        Line::underline => display.underlines_constants = true,
        _ => {}
    }
    Ok(())
}
