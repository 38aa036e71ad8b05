//! Listings and rows of boxes as rows of LaTeX arrays.

use super::line::{broken, math};
use super::{COLUMNS, cells};
use crate::{BoxCell, BoxRow, Line, ListingLine};

/// A wider row of boxes goes on in another array.
const BOXES_ACROSS: usize = 24;

pub fn listed(line: &ListingLine) -> Vec<String> {
    let (pieces, remarks) = (broken(&line.line, COLUMNS), broken(&line.remark, COLUMNS / 2));
    let row = |index: usize| {
        let indentation = line.indentation() + if index > 0 { 4 } else { 0 };
        let piece = |pieces: &[Line]| pieces.get(index).cloned().unwrap_or_default();
        format!("\\hspace{{{}em}}{}", indentation / 2, cells(&[piece(&pieces), piece(&remarks)]))
    };
    (0..pieces.len().max(remarks.len())).map(row).collect()
}

/// The columns and the rows of each array.
pub fn boxes(rows: &[BoxRow]) -> Vec<(String, Vec<String>)> {
    let columns = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0).max(1);
    let array = |start: usize| {
        let end = columns.min(start + BOXES_ACROSS);
        let row = |row: &BoxRow| {
            let cells = (start..end).map(|column| row.cells.get(column).map(cell).unwrap_or_default());
            let remark = if end == columns { math(&row.remark) } else { String::new() };
            format!("{{}}{} & {} & {remark}", math(&row.label), cells.collect::<Vec<_>>().join(" & "))
        };
        (format!("r{}l", "c".repeat(end - start)), rows.iter().map(row).collect())
    };
    (0..columns).step_by(BOXES_ACROSS).map(array).collect()
}

fn cell(cell: &BoxCell) -> String {
    let content = math(&cell.mark.map_or(cell.content.clone(), |mark| cell.content.clone().marked(mark)));
    if cell.boxed { format!("\\boxed{{\\vphantom{{ly}}{content}}}") } else { content }
}
