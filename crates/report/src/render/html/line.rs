//! A line of mathematics or prose in HTML.

use maud::{Markup, html};

use crate::{Font, Line, Mark, Run, Script};

pub const PROSE: &str = "font-family:system-ui,sans-serif;font-size:14px";
const MATH: &str = "font-family:'STIX Two Text',STIXGeneral,Cambria,serif;font-size:1.2em;line-height:1";
const SCRIPT: &str = "font-family:serif;font-size:.78em;line-height:0";
const CODE: &str = "font-family:'DejaVu Sans Mono',Menlo,Consolas,monospace;font-size:13px";

/// Each mark has its own line as well as its own colour.
pub fn mark_style(mark: Mark) -> &'static str {
    match mark {
        Mark::Redex => {
            "background-color:rgba(255,176,0,0.28);border-bottom:2px solid rgba(214,138,0,1);padding-bottom:1px"
        }
        Mark::Reduct => "background-color:rgba(56,139,253,0.18);border-top:2px dotted rgba(56,139,253,1)",
        Mark::Both => {
            "background-color:rgba(255,176,0,0.28);border-bottom:2px solid rgba(214,138,0,1);padding-bottom:1px;border-top:2px dotted rgba(56,139,253,1)"
        }
        Mark::Changed => "background-color:rgba(46,160,67,0.22);font-weight:bold",
        Mark::Fault => "background-color:rgba(229,72,77,0.2);border:1px dashed rgba(229,72,77,1)",
    }
}

fn run(run: &Run) -> Markup {
    let text = &run.text;
    html! {
        @match (run.script, run.font) {
            (Script::Sub, _) => sub style=(SCRIPT) { (text) },
            (Script::Super, _) => sup style=(SCRIPT) { (text) },
            (_, Font::Keyword) => b { (text) },
            (_, Font::Underlined) if text.starts_with(char::is_alphabetic) => u { i style=(MATH) { (text) } },
            (_, Font::Underlined) => u { (text) },
            (_, Font::Math) if text.chars().all(is_script_letter) => span style=(MATH) { (text) },
            (_, Font::Math) => i style=(MATH) { (text) },
            (_, Font::Upright) => span style=(MATH) { (text) },
            (_, Font::Words) => span style="font-family:system-ui,sans-serif" { (text) },
            (_, Font::Variable | Font::Number | Font::Sign | Font::Code) => (text),
        }
    }
}

/// These slant already.
fn is_script_letter(letter: char) -> bool {
    matches!(letter, '\u{2100}'..='\u{214f}' | '\u{1d400}'..)
}

fn runs(runs: &[Run]) -> Markup {
    html! {
        @for group in runs.chunk_by(|left, right| left.mark == right.mark) {
            @match group[0].mark {
                Some(mark) => span style=(mark_style(mark)) { @for each in group { (run(each)) } },
                None => @for each in group { (run(each)) },
            }
        }
    }
}

/// A line in a place whose typeface is the figure's.
pub fn formula(line: &Line) -> Markup {
    runs(&line.0)
}

/// A line in a place whose typeface is the prose's.
pub fn prose(line: &Line) -> Markup {
    html! {
        @for group in line.0.chunk_by(|left, right| (left.font == Font::Words) == (right.font == Font::Words)) {
            @match group[0].font {
                Font::Words if group.iter().all(|run| run.mark.is_none()) => @for run in group { (run.text) },
                _ => span style=(CODE) { (runs(group)) },
            }
        }
    }
}
