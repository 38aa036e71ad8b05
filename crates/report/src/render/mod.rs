//! A report in each format. Knows no language.

pub mod html;
pub mod json;
pub mod latex;
pub mod picture;
pub mod text;

use crate::{Block, Format, Report};

/// A report in the formats that a notebook gets.
pub struct Bundle {
    pub html: Option<String>,
    pub latex: Option<String>,
    pub text: String,
}

impl Bundle {
    pub fn bytes(&self) -> usize {
        [&self.html, &self.latex].into_iter().flatten().chain([&self.text]).map(|text| json_bytes(text)).sum()
    }
}

/// As stored in a notebook, where quotes, backslashes and line breaks are escaped.
fn json_bytes(text: &str) -> usize {
    text.len() + text.bytes().filter(|byte| b"\"\\\n".contains(byte)).count()
}

/// The most that one cell's output takes, in all formats together.
pub const CELL_BYTES: usize = 980_000;

/// A report in the formats that it asks for, in at most `room` bytes.
pub fn bundle(report: &Report, room: usize) -> Bundle {
    let render = |report: &Report| Bundle {
        html: (report.richest == Format::Html).then(|| html::render(report)),
        latex: (report.richest >= Format::Latex)
            .then(|| latex::render(report, report.richest == Format::Html)),
        text: text::render(report),
    };
    within(report, room, render, Bundle::bytes)
}

/// Renders a report in at most `room` bytes, leaving out what it must and saying so.
pub fn within<T>(
    report: &Report,
    room: usize,
    render: impl Fn(&Report) -> T,
    bytes: impl Fn(&T) -> usize,
) -> T {
    let mut rendered = render(report);
    if bytes(&rendered) <= room {
        return rendered;
    }
    let (mut report, mut left_out) = (report.clone(), 0);
    while bytes(&rendered) > room && !report.blocks.is_empty() {
        left_out += halve(&mut report.blocks);
        report.blocks.push(Block::Caption(tr_line!(
            "To keep the output under 1 MB, {left_out} rows, lines or figures are left out. `petitpas run --format json` gives the run as data, and `--from N` shows a trace from step N."
        )));
        rendered = render(&report);
        report.blocks.pop();
    }
    rendered
}

/// Makes the blocks about half as large, and counts what it took out.
fn halve(blocks: &mut Vec<Block>) -> usize {
    let mut removed = 0;
    for block in blocks.iter_mut() {
        removed += match block {
            Block::Trace(rows) if rows.len() > 4 => {
                let (start, end) = (rows.len() / 3, rows.len() - rows.len() / 6 - 1);
                rows[end].gap = rows[end].number - rows[start - 1].number - 1;
                rows.drain(start..end).count()
            }
            Block::Table(table) if table.rows.len() > 4 => table.rows.drain(table.rows.len() / 2..).count(),
            Block::Listing(lines) if lines.len() > 4 => lines.drain(lines.len() / 2..).count(),
            Block::Boxes(rows) if rows.len() > 4 => rows.drain(rows.len() / 2..).count(),
            Block::Source(text) if text.lines().count() > 4 => {
                let lines = text.lines().count();
                *text = text.split_inclusive('\n').take(lines / 2).collect();
                lines - lines / 2
            }
            _ => 0,
        };
    }
    if removed == 0 { blocks.drain(blocks.len() / 2..).count() } else { removed }
}

#[cfg(test)]
mod tests;
