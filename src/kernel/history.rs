//! The latest cells, which a console recalls. Nothing is written to disk.

use std::collections::{HashSet, VecDeque};

use jupyter_protocol::{HistoryEntry, HistoryReply};
use wildmatch::WildMatch;

use super::request::HistoryQuery;

const KEPT_CELLS: usize = 1000;
const KEPT_BYTES: usize = 2 << 20;

/// The only session there is. Clients may also call it 0, "the current one".
const SESSION: usize = 1;

struct Cell {
    number: usize,
    code: String,
    result: String,
}

impl Cell {
    /// What the cell counts for against `KEPT_BYTES`.
    fn bytes(&self) -> usize {
        self.code.len() + self.result.len()
    }
}

/// Cells and the text of their results, oldest first.
#[derive(Default)]
pub struct History {
    cells: VecDeque<Cell>,
    bytes: usize,
}

impl History {
    /// Adds a cell, forgetting the oldest ones past the bounds.
    pub fn record(&mut self, number: usize, code: String, result: String) {
        let cell = Cell { number, code, result };
        self.bytes += cell.bytes();
        self.cells.push_back(cell);
        while (self.cells.len() > KEPT_CELLS || self.bytes > KEPT_BYTES)
            && let Some(oldest) = self.cells.pop_front()
        {
            self.bytes -= oldest.bytes();
        }
    }

    /// The content of `history_reply`.
    pub fn answer(&self, query: &HistoryQuery) -> HistoryReply {
        let entries = self.newest_first(query).into_iter().rev().map(|cell| {
            let code = cell.code.clone();
            if query.output == Some(true) {
                HistoryEntry::InputOutput(SESSION, cell.number, (code, cell.result.clone()))
            } else {
                HistoryEntry::Input(SESSION, cell.number, code)
            }
        });
        HistoryReply::new(entries.collect())
    }

    /// The cells that a query selects.
    fn newest_first(&self, query: &HistoryQuery) -> Vec<&Cell> {
        let cells = self.cells.iter().rev();
        let wanted = query.n.unwrap_or(usize::MAX);
        match query.hist_access_type.as_deref() {
            Some("range") => {
                let session = query.session.unwrap_or(0);
                let is_ours = session == 0 || session == SESSION as i64;
                let numbers = query.start.unwrap_or(0)..query.stop.unwrap_or(usize::MAX);
                cells.filter(|cell| is_ours && numbers.contains(&cell.number)).collect()
            }
            Some("search") => {
                let pattern = WildMatch::new(query.pattern.as_deref().unwrap_or("*"));
                let mut seen = HashSet::new();
                cells
                    .filter(|cell| pattern.matches(&cell.code))
                    .filter(|cell| query.unique != Some(true) || seen.insert(&cell.code))
                    .take(wanted)
                    .collect()
            }
            _ => cells.take(wanted).collect(),
        }
    }
}
