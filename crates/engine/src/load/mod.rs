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
use super::syntax::{Grammar, SortId};
use crate::term::{Name, Term};
pub use assume::{Assumptions, Purpose, assumptions};
pub use diagnosis::{nearest, written};
use prose::{Diagnostic, Message};
pub use reader::read_program;
pub use tokens::{Lexicon, Token};
use tokens::{Rule as Line, RulesParser, declared, span_of};

/// A mistake, and which of the files it is in.
#[derive(Debug)]
pub struct LoadError {
    pub file: usize,
    pub diagnostic: Diagnostic,
}

impl LoadError {
    /// The line of its file's text on which the error begins.
    pub fn line<'t>(&self, text: &'t str) -> &'t str {
        let number = text.get(..self.diagnostic.span.start).map_or(0, |before| before.matches('\n').count());
        text.lines().nth(number).map_or("", str::trim)
    }
}

/// Reading a file's layout takes quadratic time at worst.
const MOST_LINES: usize = 1_500;
const MOST_BYTES: usize = 60_000;

/// Loads files, each laid over those before it.
pub fn load(files: &[&str]) -> Result<System, LoadError> {
    System::compile(define(files)?).map_err(|(Origin { file, span, .. }, error)| LoadError {
        file,
        diagnostic: diagnosis::uncompiled(files[file], span, error),
    })
}

fn define(files: &[&str]) -> Result<Definition, LoadError> {
    let mut definition = Definition::default();
    for (file, text) in files.iter().enumerate() {
        let text = &comments::blanked(text);
        let laid = lines_of(text).and_then(|lines| {
            lines
                .split(|line| line.as_rule() == Line::layer)
                .try_for_each(|lines| lay(&mut definition, file, lines))
        });
        laid.map_err(|diagnostic| LoadError { file, diagnostic })?;
    }
    Ok(definition)
}

/// The lines of a file that declare its notation, without its judgements and rules.
pub fn notation_of(text: &str) -> String {
    use Line as L;
    let syntax = [L::programs, L::sorts, L::binder, L::closure, L::precedence, L::unset];
    let kinds =
        [&syntax[..], &[L::describe, L::describe_unset, L::show, L::show_by_name, L::underline]].concat();
    let text = &comments::blanked(text);
    let lines = lines_of(text).unwrap_or_default().into_iter().filter(|line| kinds.contains(&line.as_rule()));
    lines
        .filter(|line| !line.as_str().starts_with("contexts"))
        .map(|line| format!("{}\n", line.as_str()))
        .collect()
}

/// The first parts of a line. The line itself stands in for any that a shorter kind of line lacks.
fn operands<'i, const N: usize>(line: &Pair<'i, Line>) -> [Pair<'i, Line>; N] {
    let mut parts = line.clone().into_inner();
    std::array::from_fn(|_| parts.next().unwrap_or_else(|| line.clone()))
}

/// The sort that a token of a declaration ranges over.
fn sort_of(grammar: &Grammar, token: &Token) -> Result<SortId, Diagnostic> {
    grammar.metavariable(&token.text).ok_or_else(|| {
        let message = tr!("`{word}` is neither a metavariable nor a word of the syntax.", word = token.text);
        let hint = tr!("Check its spelling, or declare it in a `syntax` line.");
        Diagnostic::new(token.span.clone(), message, hint)
    })
}

fn lines_of(text: &str) -> Result<Vec<Pair<'_, Line>>, Diagnostic> {
    if text.len() > MOST_BYTES || text.lines().count() > MOST_LINES {
        let message =
            tr!("Rules are limited to {MOST_LINES} lines and {size} kB a cell.", size = MOST_BYTES / 1000);
        return Err(Diagnostic::new(0..0, message, tr!("Put some in another cell, with `--extends`.")));
    }
    let parsed = RulesParser::parse(Line::file, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let hint = tr!("A rule has premises, a bar with its name, and a conclusion.");
        Diagnostic::new(at..at, tr!("This line is cut short."), hint)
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
    let programs = of_kind(Line::programs).flat_map(|line| declared(&operands::<1>(line)[0]));
    for name in programs.filter(Token::is_word) {
        let sort = sort_of(grammar, &name)?;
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
    sorts.sort_by_cached_key(|line| sorts::priority(grammar, line));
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
            Line::section => section = Some(words(&operands::<1>(line)[0])),
            Line::inference => {
                let rule = clauses::inference(definition, line, origin)?;
                add_rule(&mut definition.rules, Rule { section, ..rule });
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
            Line::closure => definition.closures.push(sorts::closure(&definition.grammar, line)?),
            Line::scope => definition.has_dynamic_scope = line.as_str().ends_with("dynamic"),
            Line::show_used => definition.display.shared_notation = Some(file),
            _ => presentation(definition, line, &mut rule_names)?,
        }
    }
    Ok(())
}

/// A rule takes the place of those of its name in earlier files; within a file, names may repeat.
fn add_rule(rules: &mut Vec<Rule>, mut rule: Rule) {
    let is_replaced = |old: &Rule| old.name == rule.name && old.origin.layer != rule.origin.layer;
    let first_old = rules.iter().position(is_replaced);
    let section = first_old.and_then(|index| rules[index].section);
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
    if rules.iter().all(|rule| rule.name != name.as_str()) {
        let message = tr!("There is no rule `{name}` to remove.", name = name.as_str());
        let hint = nearest(name.as_str(), rules.iter().map(|rule| rule.name.as_str()))
            .unwrap_or(tr!("`%rules` with `--source` shows the names."));
        return Err(Diagnostic::new(span_of(&name), message, hint));
    }
    rules.retain(|rule| rule.name != name.as_str());
    Ok(())
}

/// A file's text for a reader. It is looked up in the catalogue, which has those of the built-in files.
fn words(text: &Pair<Line>) -> Message {
    Message(Name::new(text.as_str()).text())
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
        kind @ (Line::describe | Line::describe_unset) => {
            let words = Some(words(&second));
            for name in declared(&first) {
                let SortId(sort) = sort_of(&definition.grammar, &name)?;
                let sort = &mut definition.grammar.sorts[sort];
                if kind == Line::describe { sort.description = words } else { sort.when_unset = words }
            }
        }
        Line::show_by_name => display.named_forms.extend(sorts::forms_in(&definition.grammar, &first)?),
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
            let hint = tr!("Write them as `⟨ , ⟩`.");
            let refuse = |_| Diagnostic::new(span_of(&first), tr!("This takes three signs."), hint);
            display.configuration = Some(signs.try_into().map_err(refuse)?);
        }
        Line::underline => display.underlines_constants = true,
        _ => {}
    }
    Ok(())
}
