//! A trace in HTML: the full listing, and the script that turns it into a stepper.

use maud::{Markup, PreEscaped, html};

use super::line::{PROSE, formula};
use super::tree;
use crate::Row;

/// No text of the user's goes into it.
const STEPPER: &str = include_str!("stepper.js");

/// The width of a character, in em.
const ADVANCE: f32 = 0.61;
/// In characters; a longer remark wraps.
const WIDEST_REMARK: usize = 40;

pub fn listing(rows: &[Row]) -> Markup {
    let widest = |width: fn(&Row) -> usize| rows.iter().map(width).max().unwrap_or(0) as f32 * ADVANCE;
    let number = widest(|row| row.number.to_string().len()) + 0.6;
    let margin = number + 2.4;
    let rule = widest(|row| row.rule.width()) + 3.5;
    let remark = widest(|row| row.remark.width().min(WIDEST_REMARK));
    let body = widest(|row| {
        row.configuration
            .width()
            .max(row.split.as_ref().map_or(0, |(context, step)| context.width() + step.width() + 8))
    });
    html! {
        div class="petitpas-trace" data-words=[(rows.len() > 2).then(words)] {
            @for row in rows {
                div class="petitpas-row" style={"padding:.15em 0;min-width:20em;max-width:" (format!("{:.1}em", margin + body * 1.04 + rule + remark + remark.min(1.5)))} {
                    @if row.gap > 0 {
                        div style={"margin:.3em 0;padding-left:" (format!("{margin:.1}em"))} {
                            "⋮ " span style={(PROSE) ";font-size:12px;opacity:.75"} { (row.skipped()) }
                        }
                    }
                    @match &row.derivation {
                        Some(derivation) => details {
                            summary style="display:block;cursor:pointer" { (line(row, number, margin, remark)) }
                            (tree::small(derivation))
                        },
                        None => (line(row, number, margin, remark)),
                    }
                }
            }
            @if rows.len() > 2 { script { (PreEscaped(STEPPER)) } }
        }
    }
}

/// The stepper's words, as JSON. It fills in the position's two numbers.
fn words() -> String {
    let words = serde_json::json!({
        "previous": tr!("previous"),
        "next": tr!("next"),
        "all": tr!("show all"),
        "slider": tr!("Step"),
        "position": tr!("step {number} of {last}", number = "{number}", last = "{last}"),
    });
    words.to_string()
}

fn line(row: &Row, number: f32, margin: f32, remark: f32) -> Markup {
    html! {
        div style={"position:relative;line-height:1.7;padding-left:" (format!("{margin:.1}em"))} {
            @if let Some((context, contraction)) = &row.split {
                div style="font-size:12px;margin:.1em 0 .2em" {
                    span style="opacity:.75" { (formula(&crate::Line::of(crate::Font::Math, "E"))) " = " (formula(context)) }
                    span style="display:inline-block;margin-left:2.5em" { (formula(contraction)) }
                }
            }
            span style="position:absolute;left:0;white-space:pre" {
                span class="petitpas-number" style={"display:inline-block;text-align:right;opacity:.6;width:" (format!("{number:.1}em"))} { (row.number) }
                " " (formula(&row.arrow))
            }
            @if remark > 0.0 {
                span style={"float:right;margin-left:1.5em;min-height:1px;font-size:12px;line-height:1.5;width:" (format!("{remark:.1}em"))} { (formula(&row.remark)) }
            }
            @if !row.rule.is_empty() {
                span title=(row.tooltip) style="float:right;margin-left:1.5em;font-size:12px;border-bottom:1px dotted;line-height:1.5" { (formula(&row.rule)) }
            }
            (formula(&row.configuration))
            div style="clear:both" {}
        }
    }
}
