//! Listings and rows of boxes as plain text.

use unicode_width::UnicodeWidthStr;

use super::{columns, mark_sign, padded};
use crate::{BoxCell, BoxRow, ListingLine};

pub fn listing(lines: &[ListingLine]) -> Vec<String> {
    let row =
        |line: &ListingLine| vec![" ".repeat(line.indentation()) + &line.line.plain(), line.remark.plain()];
    columns(lines.iter().map(row).collect(), "   ")
}

/// A box is a pair of brackets, and a mark is a line of signs below it.
pub fn boxes(rows: &[BoxRow]) -> Vec<String> {
    let mut widths = vec![0; rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.cells.iter().enumerate()) {
        widths[column] = cell.content.plain().width().max(widths[column]);
    }
    let margin = rows.iter().filter(|row| !row.label.is_empty()).map(|row| row.label.plain().width() + 1);
    let margin = margin.max().unwrap_or(0);
    let whole = widths.iter().map(|width| width + 2).sum::<usize>();
    let mut lines = Vec::new();
    let marks = |row: &BoxRow| row.cells.iter().map(|cell| cell.mark).collect::<Vec<_>>();
    for (index, row) in rows.iter().enumerate() {
        let cells = row.cells.iter().zip(&widths);
        let drawn: String = cells.clone().map(|(cell, width)| drawn(cell, *width)).collect();
        let (label, drawn) = (padded(&row.label.plain(), margin), padded(&drawn, whole));
        lines.push(format!("{label}{drawn} {}", row.remark.plain()));
        // Rows that are marked alike share one line of signs.
        if row.cells.iter().any(|cell| cell.mark.is_some())
            && rows.get(index + 1).is_none_or(|next| marks(next) != marks(row))
        {
            let marks: String = cells.map(|(cell, width)| mark_sign(cell.mark).repeat(width + 2)).collect();
            lines.push(" ".repeat(margin) + &marks);
        }
    }
    lines
}

fn drawn(cell: &BoxCell, width: usize) -> String {
    let content = padded(&cell.content.plain(), width);
    if cell.boxed { format!("[{content}]") } else { format!(" {content} ") }
}
