//! The declarations that a teacher's cell may leave out, written as the lines that it lacks.

mod binders;
mod judgements;
mod precedence;

use super::comments::blanked;
use super::tokens::{Rule as Line, declared};
use super::{Refusal, declare, define, lines_of};
use crate::rule::{Definition, Method};
use crate::syntax::{Alternative, Grammar, Kind, Signature, SortId, spelt};
use crate::term::Form;
use judgements::{Judgement, is_word, main, reachable, serves_another, undeclared};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Relations,
    /// A view of a new language, which runs by this method.
    View(Method),
    Layer,
}

/// The lines that `body` needs in order to be laid over `base`.
pub fn assumed(base: &[&str], body: &str, purpose: Purpose) -> Result<String, Refusal> {
    let mut definition = define(base)?;
    let file = base.len();
    let mut lines = || {
        let plain = blanked(body);
        let lines = lines_of(&plain)?;
        let known_sorts = definition.grammar.sorts.len();
        for layer in lines.split(|line| line.as_rule() == Line::layer) {
            declare(&mut definition, file, layer)?;
        }
        let has = |kind: Line| lines.iter().any(|line| line.as_rule() == kind);
        let mut cell = Cell { definition: &definition, grammar: &definition.grammar, text: String::new() };
        let found = undeclared(&definition, &lines);
        let mut programs = None;
        let main = match purpose {
            Purpose::View(method) if !has(Line::start) => {
                Some((main(&definition, &lines, &found, method)?, method))
            }
            _ => None,
        };
        // A new arrow that nothing leads to is more likely a slip, which the loader will place.
        let is_meant = |judgement: &&Judgement| {
            let is_like_main =
                main.as_ref().is_some_and(|(main, _)| main.signs().last() == judgement.signs().last());
            purpose == Purpose::Relations
                || judgement.pieces.iter().any(is_word)
                || is_like_main
                || serves_another(&lines, judgement)
        };
        for judgement in
            found.iter().filter(is_meant).filter(|found| main.as_ref().is_none_or(|(main, _)| main != *found))
        {
            cell.declare(judgement, purpose == Purpose::Relations && judgement.pieces.iter().any(is_word));
        }
        if let Some((judgement, method)) = main {
            programs = cell.start(&judgement, method, found.contains(&judgement), has(Line::final_));
        }
        let has_programs = definition.grammar.sorts.iter().any(|sort| sort.is_program);
        if purpose == Purpose::Relations || !has_programs {
            let first = lines
                .iter()
                .find(|line| line.as_rule() == Line::start)
                .and_then(|line| declared(line).into_iter().nth(1));
            cell.programs(
                programs.or(first.and_then(|name| definition.grammar.metavariable(&name.text))),
                known_sorts,
            );
        }
        cell.precedence(file);
        cell.binders(base, body);
        Ok(cell.text)
    };
    lines().map_err(|fault| Refusal { file, fault })
}

struct Cell<'a> {
    definition: &'a Definition,
    grammar: &'a Grammar,
    text: String,
}

impl Cell<'_> {
    fn line(&mut self, line: String) {
        self.text += &line;
        self.text.push('\n');
    }

    /// A distinct metavariable for each operand.
    fn names(&self, holes: &[SortId]) -> Vec<String> {
        let name = |(index, hole): (usize, &SortId)| {
            let (earlier, letters) = (
                holes[..index].iter().filter(|other| *other == hole).count(),
                &self.grammar.sort(*hole).names,
            );
            letters.get(earlier).cloned().unwrap_or_else(|| letters[0].clone() + &"'".repeat(earlier))
        };
        holes.iter().enumerate().map(name).collect()
    }

    fn declare(&mut self, judgement: &Judgement, is_predicate: bool) {
        let written = spelt(&judgement.pieces, &self.names(&judgement.holes));
        let gives = if is_predicate && judgement.holes.len() > 1 { " gives nothing" } else { "" };
        self.line(format!("judgement {written}{gives}"));
    }

    /// Writes how programs start, and gives their sort.
    fn start(
        &mut self,
        judgement: &Judgement,
        method: Method,
        is_new: bool,
        has_final: bool,
    ) -> Option<SortId> {
        let grammar = self.grammar;
        let mut judgement = judgement.clone();
        let subject = judgement.holes.iter().position(|hole| !grammar.is_map(*hole))?;
        let is_open = |sort: &SortId| {
            grammar.is_subsort(judgement.holes[subject], *sort)
                && !grammar.heads(*sort).contains(crate::term::Head::MAP)
        };
        let widest = grammar
            .own_sorts()
            .filter(is_open)
            .min_by_key(|sort| usize::MAX - grammar.heads(*sort).iter().count());
        let program = widest.filter(|_| is_new).unwrap_or(judgement.holes[subject]);
        judgement.holes[subject] = program;
        let half = judgement.holes.len() / 2;
        let is_step = method == Method::Reduce && is_new;
        if is_step && judgement.holes.len() == 2 * half {
            judgement.holes[half + subject.min(half - 1)] = program;
        }
        let names = self.names(&judgement.holes);
        let given = if is_step { half } else { names.len() - 1 };
        let maps = (0..given)
            .filter(|index| grammar.is_map(judgement.holes[*index]))
            .map(|index| names[index].as_str());
        let given = [names[subject].as_str()].into_iter().chain(maps).collect::<Vec<_>>().join(", ");
        let method_name = match method {
            Method::Reduce => "reduce",
            Method::Search => "search",
            _ => "derive",
        };
        let mut whole = spelt(&judgement.pieces, &names);
        let middle = judgement.pieces.len() / 2;
        let mut configuration = None;
        if is_step
            && half > 1
            && let Some(arrow) = &judgement.pieces[middle].token
        {
            let left = spelt(&judgement.pieces[..middle], &names);
            self.line(format!("syntax config ::= {left}\njudgement config {arrow} config'"));
            self.line(format!(
                "read {left} as term {}, state {}",
                names[subject],
                names[usize::from(subject == 0)]
            ));
            whole = format!("{left} {arrow} config");
            configuration = Some(&judgement.pieces[..middle]);
        } else if is_new {
            self.line(format!("judgement {whole}"));
        }
        self.line(format!("start {given}: {method_name} {whole}"));
        if method == Method::Reduce && !has_final {
            for ending in self.endings(program, configuration.is_some()) {
                let mut names = names.clone();
                names[subject] = ending;
                self.line(format!(
                    "final {}",
                    configuration.map_or(names[subject].clone(), |pieces| spelt(pieces, &names))
                ));
            }
        }
        Some(program)
    }

    /// Where a trace has finished: at the values, at the sort `v`, or else at numerals, constants and
    /// functions. In a calculus of names and binders alone, every normal form is a result.
    fn endings(&self, program: SortId, in_configuration: bool) -> Vec<String> {
        let grammar = self.grammar;
        let name = |sort: SortId| grammar.sort(sort).names[0].clone();
        let values: Vec<_> = grammar
            .own_sorts()
            .filter(|sort| grammar.sort(*sort).is_values && grammar.is_subsort(*sort, program))
            .collect();
        if !values.is_empty() {
            return values.into_iter().filter(|_| in_configuration).map(name).collect();
        }
        if grammar.sort_named("v").is_some_and(|sort| sort != program && grammar.is_subsort(sort, program)) {
            return vec!["v".into()];
        }
        let numerals = grammar
            .own_sorts()
            .find(|sort| grammar.is_subsort(*sort, SortId::INT) && grammar.is_subsort(*sort, program));
        let forms = grammar.forms(program);
        let is_applied = forms.iter().any(|(form, _)| form.shape() == "_ _");
        let is_pure = |(form, holes): &(Form, &[SortId])| {
            holes.is_empty() || form.shape() == "_ _" || form.holds_names()
        };
        if numerals.is_none() && is_applied && forms.iter().all(is_pure) {
            return vec![name(program)];
        }
        let is_function = |form: &Signature| {
            let bodies = form.holes.iter().filter(|hole| grammar.is_subsort(program, **hole));
            is_applied && form.form.holds_names() && !form.starts_with_hole() && bodies.count() == 1
        };
        let is_inert = |form: &&Signature| form.holes.is_empty() || is_function(form);
        let inert = forms.iter().filter_map(|(form, _)| grammar.signature(*form)).filter(is_inert);
        numerals
            .map(name)
            .into_iter()
            .chain(inert.map(|form| spelt(&form.pieces, &self.names(&form.holes))))
            .collect()
    }

    /// The sorts of a program and its parts; for relations alone, every new sort that has forms.
    fn programs(&mut self, program: Option<SortId>, known_sorts: usize) {
        let grammar = self.grammar;
        let sorts = program
            .map_or_else(|| grammar.sort_ids().skip(known_sorts).collect(), |sort| reachable(grammar, sort));
        let makes_forms = |sort: &SortId| {
            let own = grammar.sort(*sort);
            sort.0 >= SortId::BUILT_IN.len()
                && own.kind == Kind::Terms
                && !own.is_program
                && own.alternatives.iter().any(|alternative| matches!(alternative, Alternative::Form(..)))
        };
        let sorts = sorts.into_iter().filter(|sort| makes_forms(sort) || Some(*sort) == program);
        let names: Vec<_> = sorts.map(|sort| grammar.sort(sort).names[0].as_str()).collect();
        if !names.is_empty() {
            self.line(format!("programs {}", names.join(", ")));
        }
    }
}
