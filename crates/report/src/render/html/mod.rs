//! A report as HTML that survives JupyterLab's sanitiser.
//!
//! Styles are inline, text and lines take the theme's colour, and marks are translucent.

mod aligned;
mod figures;
mod line;
mod trace;
mod tree;

use maud::{Markup, html};

use crate::{Block, Outcome, Report};
use line::{PROSE, formula, prose};

const ROOT: &str = "font-family:'DejaVu Sans Mono',Menlo,Consolas,monospace;font-size:13px;line-height:1.5";

pub fn render(report: &Report) -> String {
    let page = html! {
        div class="petitpas mathjax_ignore tex2jax_ignore" style=(ROOT) {
            (headline(report))
            @for note in &report.notes {
                div style={(PROSE) ";margin:.25em 0;max-width:60em"} { (prose(note)) }
            }
            @for block in &report.blocks { (draw(block)) }
        }
    };
    page.into_string()
}

fn headline(report: &Report) -> Markup {
    let tint = match report.outcome {
        Outcome::Value | Outcome::Holds => "46,160,67",
        Outcome::Stuck | Outcome::Fails | Outcome::Error => "229,72,77",
        Outcome::Diverges | Outcome::Limit | Outcome::Unknown => "230,150,0",
        Outcome::Done => "128,128,128",
    };
    let title = report.title();
    html! {
        div style="margin:.2em 0 .4em" {
            @if !title.is_empty() { span style={(PROSE) ";opacity:.75;margin-right:.7em"} { (title) " " } }
            b style={(PROSE) ";padding:.1em .55em;border-radius:4px;background-color:rgba(" (tint) ",0.22)"} { (report.outcome.name()) }
            " " span style="display:inline-block;font-size:15px;margin:0 .4em" { (formula(&report.answer)) }
            @if let Some(size) = &report.size { " " span style={(PROSE) ";opacity:.75"} { (size) } }
        }
    }
}

fn draw(block: &Block) -> Markup {
    match block {
        Block::Title(title) => {
            html! { div style={(PROSE) ";font-weight:bold;margin:1em 0 .2em"} { (title) } }
        }
        Block::Caption(line) => {
            html! { div style={(PROSE) ";margin:.5em 0;font-size:12px;opacity:.75"} { (prose(line)) } }
        }
        Block::Text(line) => {
            html! { div style={(PROSE) ";margin:.35em 0;max-width:60em;line-height:1.7"} { (prose(line)) } }
        }
        Block::Tree(name, root) => tree::figure(name.as_ref(), root),
        Block::Rules(rules) => tree::rules(rules),
        Block::Equations(lines) => figures::equations(lines),
        Block::Trace(rows) => trace::listing(rows),
        Block::Table(table) => figures::table(table),
        Block::Graph(graph) => figures::graph(graph),
        Block::Diagram(graph, in_words) => {
            figures::diagram(graph, html! { @for block in in_words { (draw(block)) } })
        }
        Block::Syntax(root) => figures::syntax(root),
        Block::Listing(lines) => aligned::listing(lines),
        Block::Boxes(rows) => aligned::boxes(rows),
        Block::Source(text) => html! {
            div style="white-space:pre;overflow-x:auto;margin:.5em 0;padding:.5em .8em;background-color:rgba(128,128,128,0.1)" { (text) }
        },
    }
}
