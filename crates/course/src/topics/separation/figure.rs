//! A heap drawn as it splits, a proof with its footprints and frames, and the rules.

use itertools::Itertools;

use super::execute::{Record, Use};
use super::satisfy::{Mismatch, Verdict};
use super::{Cell, as_map};
use crate::cell::Request;
use crate::topics::assertions::{State, code, shown, sign, upright, written};
use crate::topics::hoare::listing::{Entry, title};
use crate::topics::hoare::rules::{self, Rule, Schema, schematic};
use engine::System;
use report::{Block, BoxCell, BoxRow, Diagnostic, Line, ListingLine, Mark, Message, Report, Table};

const MOST_COLUMNS: usize = 16;
const MOST_PIECES: usize = 20;

/// The heap under its addresses, then the cells that each part of the assertion takes.
pub fn split(heap: &[Cell], verdict: &Verdict) -> Vec<Block> {
    let columns = || heap.iter().enumerate().take(MOST_COLUMNS);
    let row = |label: Line, taken: &[usize], mark: Option<Mark>| {
        let cell = |(index, (_, value)): (usize, &Cell)| {
            if taken.contains(&index) {
                BoxCell { content: shown(value), boxed: true, mark }
            } else {
                BoxCell::default()
            }
        };
        let remark = if taken.is_empty() { tr_line!("no cell") } else { Line::default() };
        BoxRow { label, cells: columns().map(cell).collect(), remark }
    };
    let addresses =
        columns().map(|(_, (address, _))| BoxCell { content: shown(address), ..BoxCell::default() });
    let mut rows =
        vec![BoxRow { label: tr_line!("address"), cells: addresses.collect(), ..BoxRow::default() }];
    rows.push(row(tr_line!("the heap"), &(0..heap.len()).collect_vec(), None));
    for (part, cells) in verdict.pieces.iter().take(MOST_PIECES) {
        rows.push(row(shown(part), cells, Some(Mark::Changed)));
    }
    let crossed = |part| sign("✗ ").and(shown(part));
    rows.extend(match &verdict.mismatch {
        _ if verdict.truth != Some(false) => None,
        Mismatch::LeftOver(cells) => Some(row(tr_line!("✗ left over"), cells, Some(Mark::Fault))),
        Mismatch::Differs(part, cell) => Some(row(crossed(part), &[*cell], Some(Mark::Fault))),
        Mismatch::Absent(part, _) => Some(row(crossed(part), &[], None)),
        Mismatch::Whole(_) => None,
    });
    let mut blocks = if heap.is_empty() { Vec::new() } else { vec![Block::Boxes(rows)] };
    if heap.len() > MOST_COLUMNS || verdict.pieces.len() > MOST_PIECES {
        blocks.push(Block::Caption(tr_line!("Only the first cells and parts are drawn.")));
    }
    blocks
}

pub fn state_and_heap(system: &System, state: &State, heap: &[Cell]) -> Line {
    Line::joined([written(system, state), written(system, &as_map(heap))], ", ")
}

/// Why an assertion is false of a heap, as a clause to follow a colon.
pub fn objection(heap: &[Cell], mismatch: &Mismatch) -> Line {
    match mismatch {
        Mismatch::Absent(part, address) => {
            let is_taken = heap.iter().any(|cell| cell.0 == *address);
            let [part, address] = [part, address].map(shown);
            if is_taken {
                tr_line!("{part} needs the cell at {address}, which another part has taken")
            } else {
                tr_line!("{part} needs a cell at {address}, and there is none")
            }
        }
        Mismatch::Differs(part, cell) => {
            let [part, address, value] = [part, &heap[*cell].0, &heap[*cell].1].map(shown);
            tr_line!("{part} does not agree with the cell at {address}, which holds {value}")
        }
        Mismatch::LeftOver(cells) => {
            let addresses =
                Line::abridged(cells.iter().map(|cell| shown(&heap[*cell].0)), MOST_COLUMNS, ", ");
            let n = cells.len();
            tr_line!("the cell at {addresses} is left over" | "the cells at {addresses} are left over")
        }
        Mismatch::Whole(part) => tr_line!("{part} does not hold", part = shown(part)),
    }
}

/// The decorated program, as far as the proof went, and each use of an axiom.
pub fn proof(system: &System, record: &Record, is_proved: bool) -> Vec<Block> {
    let remark = |entry: &Entry| sign(if matches!(entry, Entry::Consequence(_)) { "✓" } else { "" });
    let mut lines =
        record.entries.iter().map(|(depth, entry)| entry.line(system, *depth, remark(entry))).collect_vec();
    if record.is_cut {
        lines.push(ListingLine { line: sign("⋮"), ..ListingLine::default() });
    }
    if let Some(last) = lines.last_mut().filter(|_| !is_proved) {
        last.remark = sign("✗").marked(Mark::Fault).followed_by(tr_line!("the proof stops here"));
    }
    let mut blocks = vec![title(is_proved), Block::Listing(lines)];
    if !record.uses.is_empty() {
        let row = |Use { command, axiom, footprint: [before, after], frame }: &Use| {
            vec![code(system, command), upright(axiom), shown(before), shown(after), shown(frame)]
        };
        let header = [tr!("command"), tr!("axiom"), tr!("footprint before"), tr!("after"), tr!("frame")];
        let table =
            Table { header: header.map(Line::words).into(), rows: record.uses.iter().map(row).collect() };
        blocks.extend([Block::Title(tr!("Footprints and frames")), Block::Table(table)]);
    }
    blocks
}

/// The sheet of Hoare logic, and what separation logic adds to it.
pub fn sheet(request: &mut Request) -> Result<Report, Diagnostic> {
    let schemas = [
        Schema("alloc", &[], "{ emp } x := alloc(k) { x ↦ (0, …, 0) }", None),
        Schema("free", &[], "{ a ↦ _ } free(a) { emp }", None),
        Schema("write", &[], "{ a₁ ↦ _ } [a₁] := a₂ { a₁ ↦ a₂ }", None),
        Schema("read", &[], "{ [x = u] ∗ a ↦ v } x := [a] { [x = v] ∗ a[u/x] ↦ v }", None),
        Schema(
            "frame",
            &["{ P } S { Q }"],
            "{ P ∗ R } S { Q ∗ R }",
            Some(Message("S sets no variable of R")),
        ),
    ];
    let grammar =
        ["P, Q, R", "::=", "… | emp | a ↦ a | a ↦ _ | a ↦ (a, …, a) | a ↪ a | [P] | P ∗ P"].map(schematic);
    let mut report = rules::sheet(request, &[Rule::Total, Rule::Choice])?;
    report.blocks.extend([Block::Title(tr!("The heap")), Block::Equations(vec![grammar])]);
    report.blocks.push(Block::Rules(schemas.map(Schema::drawn).into()));
    Ok(report)
}
