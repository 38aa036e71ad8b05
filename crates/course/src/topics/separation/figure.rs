//! A heap drawn as it splits, a proof with its footprints and frames, and the rules.

use super::Cell;
use super::execute::{Entry, Prover};
use super::satisfy::{Verdict, Why};
use crate::topics::assertions::layout::{code, keyword, sentence, sign, spaced};
use crate::topics::assertions::notation::{braced, shown};
use crate::topics::hoare::prover::listing::{assertion_offset, head};
use crate::topics::hoare::prover::sheet::{drawn, schematic};
use engine::System;
use report::{Block, BoxCell, BoxRow, Line, ListingLine, Mark, Table};

const MOST_COLUMNS: usize = 16;
const MOST_PIECES: usize = 20;

/// The heap under its addresses, then the cells that each part of the assertion takes.
pub fn split(heap: &[Cell], verdict: &Verdict) -> Vec<Block> {
    let columns = || heap.iter().enumerate().take(MOST_COLUMNS);
    let row = |label: Line, has: &dyn Fn(usize) -> bool, mark: Option<Mark>| {
        let cell = |(index, (_, value)): (usize, &Cell)| match has(index) {
            true => BoxCell { content: shown(value), boxed: true, mark },
            false => BoxCell::default(),
        };
        let remark = if (0..heap.len()).any(has) { "" } else { "no cell" };
        BoxRow { label, cells: columns().map(cell).collect(), remark: Line::words(remark) }
    };
    let addresses =
        columns().map(|(_, (address, _))| BoxCell { content: shown(address), ..BoxCell::default() });
    let mut rows =
        vec![BoxRow { label: Line::words("address"), cells: addresses.collect(), ..BoxRow::default() }];
    rows.push(row(Line::words("the heap"), &|_| true, None));
    let pieces = verdict.pieces.iter().take(MOST_PIECES);
    rows.extend(
        pieces.map(|(part, cells)| row(shown(part), &|index| cells.contains(&index), Some(Mark::Changed))),
    );
    rows.extend(match verdict.why.as_ref().filter(|_| verdict.truth == Some(false)) {
        Some(Why::LeftOver(cells)) => {
            Some(row(Line::words("✗ left over"), &|index| cells.contains(&index), Some(Mark::Fault)))
        }
        Some(Why::Differs(part, cell)) => {
            Some(row(sign("✗ ").and(shown(part)), &|index| index == *cell, Some(Mark::Fault)))
        }
        Some(Why::Absent(part, _)) => Some(row(sign("✗ ").and(shown(part)), &|_| false, None)),
        _ => None,
    });
    let is_cut = heap.len() > MOST_COLUMNS || verdict.pieces.len() > MOST_PIECES;
    let caption = is_cut.then(|| Block::Caption(tr_line!("Only the first cells and parts are drawn.")));
    (!heap.is_empty()).then_some(Block::Boxes(rows)).into_iter().chain(caption).collect()
}

/// Why an assertion is false of a heap.
pub fn objection(heap: &[Cell], why: &Why) -> Line {
    match why {
        Why::Absent(part, address) if heap.iter().any(|(own, _)| own == address) => {
            sentence("{} needs the cell at {}, which another part has taken", [shown(part), shown(address)])
        }
        Why::Absent(part, address) => {
            sentence("{} needs a cell at {}, and there is none", [shown(part), shown(address)])
        }
        Why::Differs(part, cell) => sentence(
            "{} does not agree with the cell at {}, which holds {}",
            [shown(part), shown(&heap[*cell].0), shown(&heap[*cell].1)],
        ),
        Why::LeftOver(cells) => {
            let addresses =
                Line::joined(cells.iter().take(MOST_COLUMNS).map(|cell| shown(&heap[*cell].0)), ", ");
            let more = if cells.len() > MOST_COLUMNS { " and more" } else { "" };
            sentence(
                &if cells.len() == 1 {
                    "the cell at {} is left over".into()
                } else {
                    format!("the cells at {{}}{more} are left over")
                },
                [addresses],
            )
        }
        Why::Whole(part) => sentence("{} does not hold", [shown(part)]),
    }
}

/// The decorated program, as far as the proof went, and each use of an axiom.
pub fn proof(system: &System, prover: &Prover, has_failed: bool) -> Vec<Block> {
    let end = |goes_on: &bool| sign(if *goes_on { ";" } else { "" });
    let line = |(depth, entry): &(usize, Entry)| {
        let line = match entry {
            Entry::Assertion(assertion, follows) => {
                sign(if *follows { "⇒ " } else { "" }).and(braced(shown(assertion)))
            }
            Entry::Command(command, goes_on) => code(system, command).and(end(goes_on)),
            Entry::Head(command) => head(system, command),
            Entry::Between(word) => spaced([sign(")"), keyword(word), sign("(")]),
            Entry::Close(goes_on) => sign(")").and(end(goes_on)),
        };
        let offset = if let Entry::Assertion(_, follows) = entry { assertion_offset(*follows) } else { 0 };
        ListingLine {
            depth: depth + offset,
            line,
            remark: sign(if matches!(entry, Entry::Assertion(_, true)) { "✓" } else { "" }),
        }
    };
    let mut lines: Vec<_> = prover.entries.iter().map(line).collect();
    lines.extend(prover.is_cut.then(|| ListingLine { line: sign("⋮"), ..ListingLine::default() }));
    if let Some(last) = lines.last_mut().filter(|_| has_failed) {
        last.remark = sign("✗").marked(Mark::Fault).and(Line::words(" the proof stops here"));
    }
    let mut blocks = vec![
        Block::Title(if has_failed { "Where the proof fails" } else { "Decorated program" }.into()),
        Block::Listing(lines),
    ];
    if !prover.uses.is_empty() {
        let rows = prover.uses.iter().map(|each| {
            vec![
                code(system, &each.command),
                Line::words(each.axiom),
                shown(&each.footprint[0]),
                shown(&each.footprint[1]),
                shown(&each.frame),
            ]
        });
        let header = ["command", "axiom", "footprint before", "after", "frame"].map(Line::words).into();
        blocks.extend([
            Block::Title("Footprints and frames".into()),
            Block::Table(Table { header, rows: rows.collect() }),
        ]);
    }
    blocks
}

/// What separation logic adds to the sheet of Hoare logic.
pub fn sheet() -> Vec<Block> {
    let axioms = [
        ("alloc", "{ emp } x := alloc(k) { x ↦ (0, …, 0) }"),
        ("free", "{ a ↦ _ } free(a) { emp }"),
        ("write", "{ a₁ ↦ _ } [a₁] := a₂ { a₁ ↦ a₂ }"),
        ("read", "{ [x = u] ∗ a ↦ v } x := [a] { [x = v] ∗ a[u/x] ↦ v }"),
    ];
    let frame = drawn("frame", (&["{ P } S { Q }"], "{ P ∗ R } S { Q ∗ R }", "S sets no variable of R"));
    let grammar =
        ["P, Q, R", "::=", "… | emp | a ↦ a | a ↦ _ | a ↦ (a, …, a) | a ↪ a | [P] | P ∗ P"].map(schematic);
    vec![
        Block::Title("The heap".into()),
        Block::Equations(vec![grammar]),
        Block::Rules(
            axioms.into_iter().map(|(name, axiom)| drawn(name, (&[], axiom, ""))).chain([frame]).collect(),
        ),
    ]
}
