//! The names in an answer: those of its rules, and those that it gives to states and commands.

use unicode_normalization::UnicodeNormalization;

use super::reader::Reader;
use crate::engine::System;
use crate::engine::print::{Printer, rule_name};
use crate::engine::syntax::{Display, SortId};
use crate::report::legend::{Legend, MapStyle};
use crate::report::{Block, Ink, Line, Script};
use crate::term::Term;

const LINE_ROOM: usize = 420;
const MOST_NAMES: usize = 160;
/// A judgement this wide leaves room for its rule's name.
const JUDGEMENT: usize = 66;

/// A rule's name without its typography: `[while_ns^tt]` is `whilenstt`.
fn bare(name: &str) -> String {
    let signs = name.nfkd().filter(|sign| sign.is_alphanumeric() || "⊤⊥'".contains(*sign));
    signs.map(|sign| Display::ascii(&sign.to_string()).to_owned()).collect()
}

/// The instances of the rule that a student names, by its ASCII name or as it is shown.
pub fn instances_named(system: &System, written: &str) -> Vec<usize> {
    let all = || system.definition.judgements().flat_map(|relation| system.instances_of(relation));
    let spellings = |instance: usize| {
        [&system.rule(instance).name, &rule_name(system, &system.rule(instance).name).text()]
            .map(|name| bare(name))
    };
    let (plain, lower) = (bare(written), bare(written).to_lowercase());
    let tests: [&dyn Fn(&usize) -> bool; 3] = [
        &|instance| system.rule(*instance).name == written,
        &|instance| !plain.is_empty() && spellings(*instance).contains(&plain),
        &|instance| !plain.is_empty() && spellings(*instance).iter().any(|name| name.to_lowercase() == lower),
    ];
    tests
        .into_iter()
        .map(|test| all().filter(test).collect::<Vec<_>>())
        .find(|found| !found.is_empty())
        .unwrap_or_default()
}

/// Prints an answer's terms under the names that it gave, or else as a run's figure would.
pub struct Names<'a> {
    system: &'a System,
    given: Vec<(Term, SortId, Line)>,
    legend: Legend<'a>,
}

impl<'a> Names<'a> {
    pub fn new<'t>(reader: &Reader<'a>, shown: impl Iterator<Item = &'t Term> + Clone) -> Self {
        let system = reader.system;
        let name = |text: &str| {
            let stem = text.trim_end_matches(|sign: char| sign.is_ascii_digit() || sign == '\'');
            let digits: String = text[stem.len()..].matches(|sign: char| sign.is_ascii_digit()).collect();
            let letter = if stem.len() > 1 { system.definition.display.letter(stem) } else { stem };
            Line::of(Ink::Math, letter)
                .script(Script::Sub, digits)
                .then(Ink::Math, "′".repeat(text.matches('\'').count()))
        };
        let mut used: Vec<_> = reader.used.iter().take(MOST_NAMES).collect();
        used.sort_by_key(|(text, ..)| reader.names[text].start);
        let given: Vec<_> =
            used.into_iter().map(|(text, term, sort)| (term.clone(), *sort, name(text))).collect();
        let mut legend = Legend::new(system, MapStyle::Written);
        if given.is_empty() && shown.clone().any(|term| legend.width(term) > JUDGEMENT) {
            legend.maps = MapStyle::Named;
            legend.name_recurring(shown);
        }
        Self { system, given, legend }
    }

    fn under_given(&self, term: &Term, sort: SortId, is_whole_named: bool) -> Line {
        let mut namer = |part: &Term, _| {
            let is_worth =
                (part.size() > 1 || part.as_map().is_some()) && (is_whole_named || !std::ptr::eq(part, term));
            self.given.iter().find(|(own, ..)| is_worth && own == part).map(|(.., name)| name.clone())
        };
        Printer::styled(self.system).within(LINE_ROOM).naming(&mut namer).line(term, sort)
    }

    pub fn line(&mut self, term: &Term, sort: SortId) -> Line {
        if self.given.is_empty() { self.legend.line(term, sort) } else { self.under_given(term, sort, true) }
    }

    pub fn finish(self) -> Vec<Block> {
        let line = |(term, sort, name): &(Term, SortId, Line)| {
            [name.clone(), Line::of(Ink::Sign, "="), self.under_given(term, *sort, false)]
        };
        let given = (!self.given.is_empty()).then(|| Block::Equations(self.given.iter().map(line).collect()));
        given.into_iter().chain(self.legend.finish()).collect()
    }
}
