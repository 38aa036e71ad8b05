//! Equations, tables, graphs and syntax trees in HTML. JupyterLab restyles `<table>`, so these are `div`s.

use maud::{Markup, html};

use super::line::{PROSE, formula};
use crate::render::picture;
use crate::{Graph, Line, SyntaxTree, Table};

pub fn equations(lines: &[[Line; 3]]) -> Markup {
    // A long list of short lines is set in columns.
    let widest = lines.iter().map(|line| line.iter().map(Line::width).sum::<usize>()).max().unwrap_or(0);
    let columns = if lines.len() > 5 && lines.iter().all(|[left, ..]| (1..=4).contains(&left.width())) {
        (92 / (widest + 6)).clamp(1, 3)
    } else {
        1
    };
    html! {
        div style="margin:.5em 0;overflow-x:auto;overflow-y:hidden" {
            @for column in lines.chunks(lines.len().div_ceil(columns).max(1)) {
                div style="display:inline-table;vertical-align:top;margin-right:3em;line-height:1.65" {
                    @for [left, sign, right] in column {
                        div style="display:table-row" {
                            div style="display:table-cell;text-align:right;white-space:nowrap" { (formula(left)) }
                            div style="display:table-cell;padding:0 .6em;text-align:center" { (formula(sign)) }
                            div style="display:table-cell" { (formula(right)) }
                        }
                    }
                }
            }
        }
    }
}

pub fn table(table: &Table) -> Markup {
    html! {
        div style="margin:.5em 0;overflow-x:auto" {
            div style="display:inline-table;border-top:1px solid;border-bottom:1px solid" {
                div style="display:table-row" {
                    @for cell in &table.header {
                        div style="display:table-cell;padding:.25em .7em;font-weight:bold;border-bottom:1px solid" { (formula(cell)) }
                    }
                }
                @for row in &table.rows {
                    div style="display:table-row" {
                        @for cell in row { div style="display:table-cell;padding:.25em .7em" { (formula(cell)) } }
                    }
                }
            }
        }
    }
}

pub fn graph(graph: &Graph) -> Markup {
    let description = tr!("The graph of reductions; the table below has the same facts.");
    captioned(graph, description, tr!("The same graph as a table"), table(&graph.table()))
}

pub fn diagram(graph: &Graph, in_words: Markup) -> Markup {
    let description = tr!("A diagram; the text below has the same facts.");
    captioned(graph, description, tr!("The same diagram as text"), in_words)
}

/// A picture, with its facts folded away below it.
fn captioned(graph: &Graph, description: String, summary: String, facts: Markup) -> Markup {
    let drawn = picture::graph(graph);
    html! {
        div style="margin:.5em 0;overflow-x:auto" {
            div style={"min-width:" (drawn.width * 3 / 4) "px"} { img src=(picture::data_uri(&drawn)) width=(drawn.width) alt=(description) style="max-width:100%;border-radius:4px"; }
        }
        details {
            summary style={(PROSE) ";font-size:12px;cursor:pointer"} { (summary) }
            (facts)
        }
    }
}

pub fn syntax(root: &SyntaxTree) -> Markup {
    html! { div style="overflow-x:auto;white-space:nowrap;margin:.5em 0" { div style="display:inline-block;text-align:center" { (branch(root)) } } }
}

fn branch(node: &SyntaxTree) -> Markup {
    let last = node.children.len().saturating_sub(1);
    html! {
        span style="display:inline-block;padding:0 .5em;border:1px solid rgba(128,128,128,0.6);border-radius:5px" { (formula(&node.label)) }
        @if !node.children.is_empty() {
            div style="width:50%;height:.7em;border-right:1px solid" {}
            div style="white-space:nowrap" {
                @for (index, child) in node.children.iter().enumerate() {
                    div style="display:inline-block;vertical-align:top;position:relative;padding:.7em .4em 0" {
                        div style={"position:absolute;top:0;left:0;width:50%;height:.7em;border-right:1px solid" @if index > 0 { ";border-top:1px solid" }} {}
                        @if index < last { div style="position:absolute;top:0;left:50%;width:50%;border-top:1px solid" {} }
                        (branch(child))
                    }
                }
            }
        }
    }
}
