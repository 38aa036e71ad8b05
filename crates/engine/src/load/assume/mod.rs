//! The declarations that a teacher's cell may leave out, written as the lines that it lacks.

mod binders;
mod judgements;
mod precedence;
mod traits;

use super::comments::blanked;
use super::tokens::{ESCAPED_BAR, Rule as Line, declared};
use super::{LoadError, declare, define, lines_of};
use crate::rule::{Definition, Method};
use crate::syntax::{Alternative, Grammar, Kind, Signature, SortId, spelt};
use crate::term::{Form, Head};
use judgements::{Judgement, is_word, main, reachable, serves_another, undeclared};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Relations,
    /// A view of a new language, which runs by this method.
    View(Method),
    Layer,
}

/// The lines that a cell leaves out.
pub struct Assumptions {
    /// All of them, to be put after its own.
    pub text: String,
    /// Those that its writer should check.
    pub notable: Vec<String>,
}

/// The lines that `body` needs in order to be laid over `base`.
pub fn assumptions(base: &[&str], body: &str, purpose: Purpose) -> Result<Assumptions, LoadError> {
    let mut definition = define(base)?;
    let file = base.len();
    // A base that states its scope against appearances is believed.
    let inherits_scope =
        purpose == Purpose::Layer && traits::seems_dynamic(&definition) != definition.has_dynamic_scope;
    let mut lines = || {
        let plain = blanked(body);
        let lines = lines_of(&plain)?;
        let known_sorts = definition.grammar.sorts.len();
        for layer in lines.split(|line| line.as_rule() == Line::layer) {
            declare(&mut definition, file, layer)?;
        }
        let has = |kind: Line| lines.iter().any(|line| line.as_rule() == kind);
        let grammar = &definition.grammar;
        let mut cell = Cell { base, body, definition: &definition, grammar, text: String::new() };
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
            let start = lines.iter().find(|line| line.as_rule() == Line::start);
            let started = start.and_then(|line| grammar.metavariable(&declared(line).get(1)?.text));
            cell.programs(programs.or(started), known_sorts);
        }
        cell.precedence(file);
        cell.binders(file);
        let is_notable = |line: &&str| {
            line.starts_with("binder") || purpose != Purpose::Relations && !line.starts_with("programs")
        };
        let notable = cell.text.lines().filter(is_notable).map(|line| line.replace("   ", " ")).collect();
        cell.traits(file, has(Line::scope) || inherits_scope);
        Ok(Assumptions { text: cell.text, notable })
    };
    lines().map_err(|diagnostic| LoadError { file, diagnostic })
}

/// A form with these operands, for a line in which bars separate forms.
fn escaped(signature: &Signature, operands: &[String]) -> String {
    spelt(&signature.pieces, operands).replace(" | ", &format!(" {ESCAPED_BAR} "))
}

struct Cell<'a> {
    base: &'a [&'a str],
    body: &'a str,
    /// With the cell's declarations, and none of its rules.
    definition: &'a Definition,
    grammar: &'a Grammar,
    text: String,
}

impl Cell<'_> {
    fn line(&mut self, line: String) {
        self.text += &line;
        self.text.push('\n');
    }

    /// The whole cell with the lines written so far. If it does not load, loading it to keep it will say why.
    fn completed(&self) -> Option<Definition> {
        define(&[self.base, &[&format!("{}\n\n{}", self.body, self.text)]].concat()).ok()
    }

    /// A distinct metavariable for each operand.
    fn names(&self, holes: &[SortId]) -> Vec<String> {
        let name = |(index, hole): (usize, &SortId)| {
            let earlier = holes[..index].iter().filter(|other| *other == hole).count();
            let letters = &self.grammar.sort(*hole).names;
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
            grammar.is_subsort(judgement.holes[subject], *sort) && !grammar.heads(*sort).contains(Head::MAP)
        };
        let width = |sort: &SortId| std::cmp::Reverse(grammar.heads(*sort).iter().count());
        let widest = grammar.declared_sorts().filter(is_open).min_by_key(width);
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
            let (term, state) = (&names[subject], &names[usize::from(subject == 0)]);
            self.line(format!("read {left} as term {term}, state {state}"));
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
                let ending = configuration.map_or(names[subject].clone(), |pieces| spelt(pieces, &names));
                self.line(format!("final {ending}"));
            }
        }
        Some(program)
    }

    /// Where a trace has finished: at the values, at the sort `v`, or else at numerals, constants and
    /// functions. In a calculus of names and binders alone, every normal form is a result.
    fn endings(&self, program: SortId, in_configuration: bool) -> Vec<String> {
        let grammar = self.grammar;
        let name = |sort: SortId| grammar.letter(sort).to_owned();
        let is_values = |sort: &SortId| grammar.sort(*sort).is_values && grammar.is_subsort(*sort, program);
        let values: Vec<_> = grammar.declared_sorts().filter(is_values).collect();
        if !values.is_empty() {
            return values.into_iter().filter(|_| in_configuration).map(name).collect();
        }
        if grammar.sort_named("v").is_some_and(|sort| sort != program && grammar.is_subsort(sort, program)) {
            return vec!["v".into()];
        }
        let numerals = grammar
            .declared_sorts()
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
            let declared = grammar.sort(*sort);
            sort.0 >= SortId::BUILT_IN.len()
                && declared.kind == Kind::Terms
                && !declared.is_program
                && declared
                    .alternatives
                    .iter()
                    .any(|alternative| matches!(alternative, Alternative::Form(..)))
        };
        let sorts = sorts.into_iter().filter(|sort| makes_forms(sort) || Some(*sort) == program);
        let names: Vec<_> = sorts.map(|sort| grammar.letter(sort)).collect();
        if !names.is_empty() {
            self.line(format!("programs {}", names.join(", ")));
        }
    }
}
