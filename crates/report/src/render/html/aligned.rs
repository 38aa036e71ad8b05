//! Listings and rows of boxes in HTML.

use maud::{Markup, html};

use super::line::{formula, mark_style};
use crate::{BoxCell, BoxRow, ListingLine};

const REMARK: &str = "display:table-cell;padding-left:1.5em;font-size:12px";

pub fn listing(lines: &[ListingLine]) -> Markup {
    html! {
        div style="margin:.5em 0;overflow-x:auto;overflow-y:hidden" {
            div style="display:inline-table;line-height:1.7" {
                @for line in lines {
                    div style="display:table-row" {
                        div style={"display:table-cell;padding-left:" (format!("{:.1}em", line.indentation() as f32 * 0.6))} { (formula(&line.line)) }
                        div style=(REMARK) { (formula(&line.remark)) }
                    }
                }
            }
        }
    }
}

pub fn boxes(rows: &[BoxRow]) -> Markup {
    let columns = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    html! {
        div style="margin:.5em 0;overflow-x:auto;overflow-y:hidden" {
            div style="display:inline-table;white-space:nowrap;line-height:1.7" {
                @for row in rows {
                    div style="display:table-row" {
                        div style={"display:table-cell;text-align:right" @if !row.label.is_empty() { ";padding-right:.8em" }} { (formula(&row.label)) }
                        @for (index, each) in row.cells.iter().enumerate() {
                            (cell(each, row.cells[..index].last().is_some_and(|before| before.boxed)))
                        }
                        @if !row.remark.is_empty() {
                            @for _ in row.cells.len()..columns { div style="display:table-cell" {} }
                            div style="display:table-cell;padding-left:1em" { (formula(&row.remark)) }
                        }
                    }
                }
            }
        }
    }
}

/// Boxes side by side share a wall.
fn cell(cell: &BoxCell, follows_box: bool) -> Markup {
    html! {
        div style="display:table-cell;padding:2px 0" {
            @if cell.boxed || !cell.content.is_empty() {
                div style={
                    "text-align:center;min-width:1em;padding:0 .35em"
                    @if cell.boxed { ";border:1px solid" }
                    @if let Some(mark) = cell.mark { ";" (mark_style(mark)) ";padding-bottom:0" }
                    @if cell.boxed && follows_box { ";margin-left:-1px" }
                } { (formula(&cell.content)) @if cell.content.is_empty() { "\u{a0}" } }
            }
        }
    }
}
