//! The rows that a figure shows of a long trace: those from the step asked for, and the last ones.

use report::Row;

pub const FIRST_ROWS: u64 = 80;
pub const LAST_ROWS: u64 = 20;

/// Whether each step of a trace of `count` steps is shown.
pub fn shown(from: u64, count: u64) -> impl Fn(u64) -> bool {
    let from = from.min(count);
    move |number| number >= from && (number - from <= FIRST_ROWS || count - number < LAST_ROWS)
}

/// Rows that know how many are left out above them. `first` is the number of the trace's first row.
pub fn with_gaps(rows: impl IntoIterator<Item = Row>, mut first: u64) -> Vec<Row> {
    let with_gap = |row: Row| Row { gap: row.number - std::mem::replace(&mut first, row.number + 1), ..row };
    rows.into_iter().map(with_gap).collect()
}
