//! A trace as a figure: a row a step, with what changes marked.

use super::derivation::Artist;
use super::legend::MapStyle;
use engine::print::{Printer, rule_name};
use engine::run::{Step, take_step};
use engine::{Budget, RelationId, SortId, System, Term};
use report::{Block, Font, Line, Mark, Row};

/// A trace with a wider row has its loops and functions named.
const ROW: usize = 76;
/// A longer chain of rules shows its two ends.
const MOST_RULES: usize = 6;
const DEEPEST_MARK: usize = 100;
/// Steps in a deep term have long derivations; after this many nodes, only the last rows are drawn.
const DESCRIBED_NODES: u64 = 60_000;
const LAST_ROWS: usize = 3;

pub struct Tracer<'a> {
    artist: Artist<'a>,
    relation: RelationId,
    sort: SortId,
}

impl<'a> Tracer<'a> {
    pub fn new<'t>(
        system: &'a System,
        budget: &'a Budget<'a>,
        relation: RelationId,
        configurations: impl Iterator<Item = &'t Term> + Clone,
    ) -> Self {
        let maps = if system.closure.is_some() { MapStyle::Named } else { MapStyle::WrittenIfSimple };
        let mut artist = Artist::new(system, budget, maps);
        if configurations.clone().any(|configuration| artist.legend.width(configuration) > ROW) {
            artist.legend.name_recurring(configurations);
        }
        Self { artist, relation, sort: system.definition.holes(relation)[0] }
    }

    /// A row for each configuration. `stuck_at` is marked in the last one.
    pub fn rows(&mut self, kept: &[(u64, Term)], stuck_at: Option<&Term>) -> Vec<Row> {
        let (system, mut rows) = (self.artist.system, Vec::new());
        let mut arrival: Option<(Step, &Term)> = None;
        let mut described = 0;
        for (index, (number, configuration)) in kept.iter().enumerate() {
            let is_last = index + 1 == kept.len();
            if described > DESCRIBED_NODES && index + LAST_ROWS < kept.len() {
                arrival = None;
                continue;
            }
            let gap = rows.last().map_or(0, |before: &Row| number - before.number - 1);
            let step = (!is_last)
                .then(|| take_step(system, self.relation, configuration, self.artist.budget))
                .flatten();
            described += step.as_ref().map_or(0, |step| step.applications);
            let arrived = arrival.take().filter(|_| gap == 0);

            let subject = system.grammar().subject_path(configuration, &[]);
            let has_redexes = configuration.as_map().is_none() && !system.is_machine();
            let mut marks = Vec::new();
            let mut mark = |paths: &[Vec<u8>], mark| {
                let shallow = paths.iter().filter(|path| path.len() < DEEPEST_MARK && has_redexes);
                marks.extend(shallow.map(|path| ([&subject[..], path].concat(), mark)));
            };
            mark(arrived.as_ref().map_or(&[], |(step, _)| &step.reducts), Mark::Reduct);
            mark(step.as_ref().map_or(&[], |step| &step.redexes), Mark::Redex);
            let stuck = stuck_at
                .filter(|_| is_last)
                .and_then(|part| path_to(configuration.at(&subject)?, part, DEEPEST_MARK));
            marks.extend(stuck.map(|path| ([subject, path].concat(), Mark::Fault)));

            let before = arrived.as_ref().map(|(_, before)| *before);
            let mut row = Row {
                number: *number,
                gap,
                configuration: self.artist.legend.marked(configuration, self.sort, &marks, before),
                ..Row::default()
            };
            if *number > 0 {
                row.arrow = arrow(system, self.relation);
            }
            if let Some((step, _)) = &arrived {
                self.describe(step, &mut row);
            }
            rows.push(row);
            arrival = step.map(|step| (step, configuration));
        }
        rows
    }

    fn describe(&mut self, step: &Step, row: &mut Row) {
        let system = self.artist.system;
        let mut names: Vec<_> =
            step.rules.iter().map(|instance| rule_name(system, &system.rule(*instance).name)).collect();
        if names.len() > MOST_RULES {
            names.splice(2..names.len() - 3, [Line::of(Font::Sign, "…")]);
        }
        row.rule = Line::joined(names, " ");
        row.tooltip = step.rules.last().map(|instance| self.artist.tooltip(*instance)).unwrap_or_default();
        if let (Some((context, redex)), Some(reduct)) = (&step.split, &step.contractum) {
            let program = system.grammar().program_sort();
            let mut line = |term: &Term| self.artist.legend.line(term, program);
            let contraction = line(redex)
                .marked(Mark::Redex)
                .then(Font::Sign, " ↦ ")
                .and(line(reduct).marked(Mark::Reduct));
            row.split = Some((line(context), contraction));
        }
        if let Some((old, new)) = step.notes.renamings.first() {
            let name = |name| Printer::styled(system).line(&Term::Name(name), SortId::ANY);
            row.rule = tr_line!(
                "{rule}, renaming {old} to {new}",
                rule = row.rule,
                old = name(*old),
                new = name(*new)
            );
        }
        row.derivation = Some(self.artist.step(&step.proof));
    }

    pub fn legend(self) -> Vec<Block> {
        self.artist.legend.finish()
    }
}

/// The sign of a step.
pub fn arrow(system: &System, relation: RelationId) -> Line {
    system.definition.signature(relation).tokens().fold(Line::default(), |line, token| {
        line.and(Line::scripted(Font::Sign, system.definition.display.token(token)))
    })
}

/// Where `part` is in `term`, if it is there once only: else the mark could mislead.
fn path_to(term: &Term, part: &Term, depth: usize) -> Option<Vec<u8>> {
    let mut pending = vec![(term, Vec::new())];
    let mut found = Vec::new();
    for _ in 0..5_000 {
        let Some((term, path)) = pending.pop() else { break };
        if term == part {
            found.push(path);
        } else if path.len() < depth {
            let operands = term.args().iter().zip(0..);
            pending.extend(operands.map(|(arg, index)| (arg, [&path[..], &[index]].concat())));
        }
    }
    found.pop().filter(|_| found.is_empty())
}
