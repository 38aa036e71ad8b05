//! Names for states and long terms, as a textbook gives them, and the legend that explains them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::letters::Letters;
use engine::print::Printer;
use engine::syntax::Kind;
use engine::{Map, SortId, System, Term};
use report::{Block, Font, Line, Mark};

/// The most characters of one line of a figure, and of one entry of a legend.
const LINE_ROOM: usize = 420;
const MOST_ENTRIES: usize = 160;
/// A state with more variables is shown by how it differs from the one before.
const FEW_VARIABLES: usize = 6;
/// Finding the first variables of a larger state, again on each line, is not worth its time.
const SEARCHED_VARIABLES: usize = 200;
/// A shorter term is as easy to read as its name.
const WORTH_A_NAME: usize = 20;
/// How deep a line's auxiliary forms are searched for a part to name. A type may double at each level.
const OUTER_LEVELS: usize = 12;

pub struct Legend<'a> {
    system: &'a System,
    pub maps: MapStyle,
    letters: Letters<'a>,
    /// The terms to name, each with its letter.
    chosen: FxHashMap<Term, String>,
    names: FxHashMap<Term, Line>,
    /// What has been named so far, with the sort of its place and its letter.
    entries: Vec<(Term, SortId, String)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MapStyle {
    Written,
    Named,
    /// Written if it is small and holds integers only, so that changes can be marked.
    WrittenIfSimple,
}

fn is_simple(map: &Map) -> bool {
    map.entries().take(FEW_VARIABLES + 1).all(|(_, value)| value.size() <= 2)
}

impl<'a> Legend<'a> {
    pub fn new(system: &'a System, maps: MapStyle) -> Self {
        let (chosen, names, entries) = Default::default();
        Self { system, maps, letters: Letters::new(system), chosen, names, entries }
    }

    /// The width that a term would have, without giving out any name.
    pub fn width(&self, term: &Term) -> usize {
        let mut namer = |part: &Term, _| self.is_named(part).then(|| Line::indexed("X", 0));
        Printer::styled(self.system).within(LINE_ROOM).naming(&mut namer).line(term, SortId::ANY).width()
    }

    fn is_named(&self, term: &Term) -> bool {
        match (term.as_map(), self.maps) {
            (Some(map), MapStyle::Named) => {
                !map.is_empty() || !self.system.grammar().sort_ids().any(|sort| self.is_environment(sort))
            }
            (Some(map), MapStyle::WrittenIfSimple) => !is_simple(map),
            (Some(_), MapStyle::Written) => false,
            (None, _) => term.size() > 2 && self.chosen.contains_key(term),
        }
    }

    /// Whether an empty map of this sort is empty, rather than 0 everywhere.
    fn is_environment(&self, sort: SortId) -> bool {
        matches!(self.system.grammar().sort(sort).kind, Kind::Map { unset: None, .. })
    }

    fn choose(&mut self, term: &Term) {
        self.chosen.insert(term.clone(), self.letters.of(term));
    }

    /// Names the loops and functions that come back in several of these lines.
    pub fn name_recurring<'t>(&mut self, lines: impl Iterator<Item = &'t Term>) {
        let mut appearances: FxHashMap<&Term, usize> = FxHashMap::default();
        let mut order = Vec::new();
        for line in lines {
            self.letters.reserve(line);
            let is_candidate = |part: &&Term| self.letters.recurs(part);
            let mut seen = FxHashSet::default();
            for part in line.subterms().take(300).filter(is_candidate).filter(|part| seen.insert(*part)) {
                let count = appearances.entry(part).or_default();
                *count += 1;
                if *count == 3 {
                    order.push(part);
                }
            }
        }
        order.sort_by_key(|part| part.size());
        for part in order {
            if self.width(part) >= WORTH_A_NAME + 4 {
                self.choose(part);
            }
        }
    }

    /// Names the largest parts of a line until it is no wider than `columns`, or nothing helps.
    pub fn shorten(&mut self, line: &Term, columns: usize) {
        self.letters.reserve(line);
        for _ in 0..6 {
            if self.width(line) <= columns {
                return;
            }
            let mut parts = Vec::new();
            self.nameable(line, OUTER_LEVELS, &mut parts);
            let widths = parts.into_iter().map(|part| (self.width(part), part));
            match widths.filter(|(width, _)| *width >= WORTH_A_NAME / 2).max_by_key(|(width, _)| *width) {
                Some((_, part)) => self.choose(part),
                None => return,
            }
        }
    }

    /// The operands of a line's terms: a term itself stays, so that its rule can be recognised.
    fn nameable<'t>(&self, term: &'t Term, levels: usize, parts: &mut Vec<&'t Term>) {
        for arg in
            term.args().iter().filter(|arg| arg.size() > 2 && arg.as_map().is_none() && !self.is_named(arg))
        {
            let is_auxiliary = |term: &Term| term.form().is_some_and(|form| form.is_auxiliary());
            if levels > 0
                && is_auxiliary(term)
                && parts.len() < 12
                && (arg.size() < 40 || !is_auxiliary(arg) || arg.form() != term.form())
            {
                self.nameable(arg, if is_auxiliary(arg) { levels - 1 } else { 0 }, parts)
            } else {
                parts.push(arg)
            }
        }
    }

    /// Gives out the name of a term, if it has one.
    pub fn name(&mut self, term: &Term, sort: SortId) -> Option<Line> {
        if !self.is_named(term) {
            return None;
        }
        if let Some(name) = self.names.get(term) {
            return Some(name.clone());
        }
        let grammar = self.system.grammar();
        let (letter, first) = match self.chosen.get(term) {
            Some(letter) => (letter.clone(), 1),
            None => {
                let maps = || grammar.sort_ids().filter(|map| grammar.is_map(*map));
                let map_sort =
                    maps().find(|map| grammar.includes(sort, *map)).or_else(|| maps().next()).unwrap_or(sort);
                (self.system.definition.display.letter(grammar.letter(map_sort)).to_owned(), 0)
            }
        };
        let earlier = self.entries.iter().filter(|(.., other)| *other == letter).count();
        let name = match self.chosen.values().filter(|other| **other == letter).count() {
            1 => Line::of(Font::Math, &letter),
            _ => Line::indexed(&letter, first + earlier),
        };
        self.names.insert(term.clone(), name.clone());
        self.entries.push((term.clone(), sort, letter));
        Some(name)
    }

    pub fn line(&mut self, term: &Term, sort: SortId) -> Line {
        self.marked(term, sort, &[], None)
    }

    /// A term with some places marked, and with the variables that differ from those of the configuration `before` marked too.
    pub fn marked(
        &mut self,
        term: &Term,
        sort: SortId,
        marks: &[(Vec<u8>, Mark)],
        before: Option<&Term>,
    ) -> Line {
        let system = self.system;
        let writes_changes = self.maps == MapStyle::WrittenIfSimple;
        let mut namer = |part: &Term, sort| {
            let place = maps_in(term).position(|other| std::ptr::eq(other, part));
            let before = before
                .zip(place)
                .and_then(|(before, place)| maps_in(before).nth(place)?.as_map())
                .map(|map| &**map);
            self.name(part, sort)
                .or_else(|| Some(changes(system, part.as_map().filter(|_| writes_changes)?, before)))
        };
        let printer = Printer::styled(system).within(LINE_ROOM).naming(&mut namer);
        marks.iter().fold(printer, |printer, (path, mark)| printer.marking(path, *mark)).line(term, sort)
    }

    /// What each name given out stands for.
    pub fn finish(mut self) -> Vec<Block> {
        let mut lines = Vec::new();
        while let Some((term, sort, letter)) =
            self.entries.get(lines.len()).filter(|_| lines.len() < MOST_ENTRIES).cloned()
        {
            let earlier =
                self.entries[..lines.len()].iter().rev().filter(|(.., other)| *other == letter).take(3);
            let earlier: Vec<_> = earlier.map(|(earlier, ..)| earlier.clone()).collect();
            let definition = earlier
                .iter()
                .find_map(|earlier| self.as_update(&term, earlier))
                .unwrap_or_else(|| self.definition(&term, sort));
            let equation = [self.names[&term].clone(), Line::of(Font::Sign, "="), definition];
            lines.push((term.as_map().is_some(), letter, equation));
        }
        let missing = self.entries.len() - lines.len();
        lines.sort_by(|left, right| (left.0, &left.1).cmp(&(right.0, &right.1)));
        let mut blocks = Vec::new();
        if !lines.is_empty() {
            blocks.push(Block::Equations(lines.into_iter().map(|(.., line)| line).collect()));
        }
        if missing > 0 {
            blocks.push(Block::Caption(tr_line!(
                "{n} more name is not listed. `petitpas run --format json` writes every term in full."
                    | "{n} more names are not listed. `petitpas run --format json` writes every term in full.",
                n = missing
            )));
        }
        blocks
    }

    fn definition(&mut self, term: &Term, sort: SortId) -> Line {
        let system = self.system;
        let mut namer =
            |part: &Term, sort| (!std::ptr::eq(part, term)).then(|| self.name(part, sort)).flatten();
        Printer::styled(system).within(LINE_ROOM).naming(&mut namer).line(term, sort)
    }

    /// A large map as `s₀[x ↦ 2]`, if it is an earlier one with a few changes.
    fn as_update(&mut self, term: &Term, earlier: &Term) -> Option<Line> {
        let (map, old) = (term.as_map()?, earlier.as_map()?);
        if map.len() <= 1 || map.len() <= FEW_VARIABLES && is_simple(map) {
            return None;
        }
        let changed: Vec<_> =
            map.entries().filter(|(key, value)| old.get(key) != Some(value)).take(3).collect();
        let added = changed.iter().filter(|(key, _)| old.get(key).is_none()).count();
        if changed.len() >= 3 || old.len() + added != map.len() {
            return None;
        }
        let update: Map = changed.into_iter().map(|(key, value)| (key.clone(), value.clone())).collect();
        let comma = if self.system.grammar().is_listed(SortId::ANY) { ", " } else { "" };
        let update = self.definition(&update.into(), SortId::ANY);
        Some(self.names[earlier].clone().then(Font::Sign, comma).and(update))
    }
}

/// The state of a configuration, then its heap.
fn maps_in(configuration: &Term) -> impl Iterator<Item = &Term> {
    configuration.args().iter().chain([configuration]).filter(|part| part.as_map().is_some())
}

/// A state with what changed marked; of a large one, only that.
fn changes(system: &System, map: &Map, before: Option<&Map>) -> Line {
    if map.is_empty() {
        return Line::of(Font::Sign, "∅");
    }
    let print = |term: &Term| Printer::styled(system).within(80).line(term, SortId::ANY);
    let is_changed = |key: &Term, value: &Term| {
        before.is_some_and(|before| !std::ptr::eq(before, map) && before.get(key) != Some(value))
    };
    let shown: Vec<_> = match before {
        _ if map.len() <= FEW_VARIABLES => map.sorted(),
        Some(_) => map.entries().filter(|(key, value)| is_changed(key, value)).take(FEW_VARIABLES).collect(),
        None if map.len() <= SEARCHED_VARIABLES => map.first(FEW_VARIABLES),
        None => Vec::new(),
    };
    let rest = (shown.len() < map.len()).then(|| Line::of(Font::Sign, "…"));
    let entries = shown.into_iter().map(|(key, value)| {
        let entry = print(key).then(Font::Sign, " ↦ ").and(print(value));
        if is_changed(key, value) { entry.marked(Mark::Changed) } else { entry }
    });
    Line::of(Font::Sign, "[").and(Line::joined(entries.chain(rest), ", ")).then(Font::Sign, "]")
}
