//! A report as plain text.

mod aligned;
mod tree;

use unicode_width::UnicodeWidthStr;

use crate::{Block, Line, Mark, Report, Row, SyntaxTree, Table};

/// Rule names line up after configurations no wider than this.
const ALIGNED: usize = 90;

/// The language, the semantics, the outcome, the result and the size.
fn headline(report: &Report) -> String {
    let verdict = format!("{} {}", report.outcome.name(), report.answer.plain());
    let parts = [report.title(), verdict.trim_end().into(), report.size.clone().unwrap_or_default()];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
}

pub fn render(report: &Report) -> String {
    let mut lines = vec![headline(report)];
    lines.extend(report.notes.iter().map(Line::plain));
    for block in &report.blocks {
        lines.push(String::new());
        lines.extend(draw(block));
    }
    lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n")
}

fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

fn draw(block: &Block) -> Vec<String> {
    match block {
        Block::Title(title) => vec![title.clone()],
        Block::Caption(line) | Block::Text(line) => vec![line.plain()],
        Block::Tree(name, root) => {
            name.iter().map(|name| format!("{} =", name.plain())).chain(tree::draw(root)).collect()
        }
        Block::Rules(rules) => rules.iter().map(tree::draw).collect::<Vec<_>>().join(&String::new()),
        Block::Equations(lines) => {
            columns(lines.iter().map(|line| line.iter().map(Line::plain).collect()).collect(), " ")
        }
        Block::Trace(rows) => trace(rows),
        Block::Table(found) => table(found),
        Block::Graph(graph) => table(&graph.table()),
        Block::Diagram(_, in_words) => in_words.iter().flat_map(draw).collect(),
        Block::Syntax(root) => syntax(root),
        Block::Listing(lines) => aligned::listing(lines),
        Block::Boxes(rows) => aligned::boxes(rows),
        Block::Source(text) => text.lines().map(String::from).collect(),
    }
}

fn columns(rows: Vec<Vec<String>>, between: &str) -> Vec<String> {
    let width = |column: usize| aligned_width(rows.iter().filter_map(|row| Some(row.get(column)?.width())));
    let widths: Vec<_> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let cells =
        |row: &Vec<String>| row.iter().zip(&widths).map(|(cell, width)| padded(cell, *width)).collect();
    rows.iter().map(cells).map(|cells: Vec<_>| cells.join(between)).collect()
}

/// The width of a column, which a very wide cell overflows.
fn aligned_width(widths: impl Iterator<Item = usize>) -> usize {
    widths.filter(|width| *width <= ALIGNED).max().unwrap_or(0)
}

fn table(table: &Table) -> Vec<String> {
    let rows = std::iter::once(&table.header).filter(|header| !header.is_empty()).chain(&table.rows);
    let mut lines = columns(rows.map(|row| row.iter().map(Line::plain).collect()).collect(), "   ");
    if !table.header.is_empty() {
        lines.insert(1, "─".repeat(lines.iter().map(|line| line.trim_end().width()).max().unwrap_or(0)));
    }
    lines
}

/// Signs to go under a line: `^` for a redex, `~` for what changed, `!` for a diagnostic.
fn mark_sign(mark: Option<Mark>) -> &'static str {
    match mark {
        Some(Mark::Redex | Mark::Both) => "^",
        Some(Mark::Reduct | Mark::Changed) => "~",
        Some(Mark::Fault) => "!",
        None => " ",
    }
}

fn underlining(line: &Line) -> String {
    line.0.iter().map(|run| mark_sign(run.mark).repeat(run.plain().width())).collect()
}

fn trace(rows: &[Row]) -> Vec<String> {
    let digits = rows.last().map_or(1, |row| row.number.to_string().len());
    let arrow = rows.iter().map(|row| row.arrow.plain().width()).max().unwrap_or(0);
    let width = aligned_width(rows.iter().map(|row| row.configuration.plain().width()));
    let rule = rows.iter().map(|row| row.rule.plain().width()).max().unwrap_or(0);
    let margin = " ".repeat(digits + arrow + 2);
    let mut lines = Vec::new();
    for row in rows {
        if row.gap > 0 {
            lines.push(format!("{margin}⋮ {}", row.skipped()));
        }
        if let Some((context, contraction)) = &row.split {
            lines.push(format!("{margin}  {}", tr!("in E = {context},  {contraction}")));
        }
        lines.push(format!(
            "{:>digits$} {} {}   {}   {}",
            row.number,
            padded(&row.arrow.plain(), arrow),
            padded(&row.configuration.plain(), width),
            padded(&row.rule.plain(), rule),
            row.remark.plain()
        ));
        let marks = underlining(&row.configuration);
        if !marks.trim().is_empty() {
            lines.push(format!("{margin}{marks}"));
        }
    }
    lines
}

fn syntax(node: &SyntaxTree) -> Vec<String> {
    let mut lines = vec![node.label.plain()];
    for (index, child) in node.children.iter().enumerate() {
        let (first, rest) =
            if index + 1 == node.children.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
        let margins = std::iter::once(first).chain(std::iter::repeat(rest));
        lines.extend(margins.zip(syntax(child)).map(|(margin, line)| format!("{margin}{line}")));
    }
    lines
}
