//! `run`: a file's cells, with no Jupyter.

use std::io::{self, Write};
use std::path::Path;

use super::document::{self, Cell, Section};
use crate::render::{self, CELL_BYTES, json};
use crate::report::{self, Alarm, Block, Report};
use crate::session::{Detail, Session};

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    /// One object a line, one line a part
    Json,
    /// A whole page
    Html,
    /// A whole document
    Latex,
}

/// Runs a file and prints it. Tells whether Jupyter would have had no error.
pub fn run(file: &Path, format: Format, keep_going: bool) -> Result<bool, String> {
    let mut out = io::stdout().lock();
    let (sections, is_ok) = run_cells(file, format, keep_going, &mut out)?;
    match format {
        Format::Html => print(&mut out, &document::html_page(&title(file), &sections))?,
        Format::Latex => print(&mut out, &document::latex_document(&title(file), &sections))?,
        Format::Text | Format::Json => {}
    }
    Ok(is_ok)
}

/// All of a file's cells with their outputs as HTML, and whether Jupyter would have had no error.
pub fn html_sections(file: &Path) -> Result<(Vec<Section>, bool), String> {
    run_cells(file, Format::Html, true, &mut io::sink())
}

/// A file's name, without its extension.
pub fn title(file: &Path) -> String {
    file.file_stem()
        .filter(|stem| *stem != "-")
        .map_or("petitpas".into(), |stem| stem.to_string_lossy().into())
}

/// A reader that has left, as `head` does, is no error.
fn print(out: &mut impl Write, text: &str) -> Result<(), String> {
    match writeln!(out, "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("The output cannot be written: {error}."))
        }
        _ => Ok(()),
    }
}

/// Prints text and JSON as they come, and gathers the sections of a page or a document.
fn run_cells(
    file: &Path,
    format: Format,
    keep_going: bool,
    out: &mut impl Write,
) -> Result<(Vec<Section>, bool), String> {
    let cells = document::read(file)?;
    let mut session = Session::new(if format == Format::Json { Detail::Data } else { Detail::Figures });
    session.enter(file.into());
    let (mut sections, mut is_ok) = (Vec::new(), true);
    for cell in cells {
        let code = match cell {
            Cell::Markdown(text) => {
                sections.push(Section::Markdown(text));
                continue;
            }
            Cell::Code(code) => code,
        };
        for part in Session::parts(&code) {
            let report = session.run(&part, &());
            is_ok &= report.alarm.is_none();
            match format {
                Format::Json => print(out, &json::render(&report))?,
                Format::Text => print(out, &(written(report, format) + "\n"))?,
                Format::Html | Format::Latex => sections.push(Section::Code {
                    source: part.text.trim_end().into(),
                    outputs: vec![written(report, format)],
                }),
            }
            if !is_ok && !keep_going {
                return Ok((sections, false));
            }
        }
    }
    Ok((sections, is_ok))
}

/// A report in one format, with the mistake that Jupyter would show apart.
fn written(mut report: Report, format: Format) -> String {
    if let Some(Alarm::Mistake(mistake)) = &report.alarm {
        report.blocks.push(Block::Source(mistake.lines().join("\n")));
    }
    report.richest = report::Format::Html;
    let write = match format {
        Format::Html => render::html::render,
        Format::Latex => |report: &Report| render::latex::render(report, true),
        Format::Text | Format::Json => render::text::render,
    };
    render::within(&report, CELL_BYTES, write, String::len)
}
