//! The names that an answer gives to states and commands.

use crate::figures::legend::{Legend, MapStyle};
use crate::notation::reader::Reader;
use engine::print::Printer;
use engine::{SortId, System, Term};
use report::{Block, Font, Line, Script};

const LINE_ROOM: usize = 420;
const MOST_NAMES: usize = 160;
/// A judgement this wide leaves room for its rule's name.
const JUDGEMENT: usize = 66;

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
            Line::of(Font::Math, letter)
                .script(Script::Sub, digits)
                .then(Font::Math, "′".repeat(text.matches('\'').count()))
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
            self.given.iter().find(|(named, ..)| is_worth && named == part).map(|(.., name)| name.clone())
        };
        Printer::styled(self.system).within(LINE_ROOM).naming(&mut namer).line(term, sort)
    }

    pub fn line(&mut self, term: &Term, sort: SortId) -> Line {
        if self.given.is_empty() { self.legend.line(term, sort) } else { self.under_given(term, sort, true) }
    }

    pub fn finish(self) -> Vec<Block> {
        let line = |(term, sort, name): &(Term, SortId, Line)| {
            [name.clone(), Line::of(Font::Sign, "="), self.under_given(term, *sort, false)]
        };
        let given = (!self.given.is_empty()).then(|| Block::Equations(self.given.iter().map(line).collect()));
        given.into_iter().chain(self.legend.finish()).collect()
    }
}
