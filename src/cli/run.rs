//! `run`: a file's cells, with no Jupyter.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use super::document::{self, Content, Document, RunPart, Visibility};
use super::warn;
use course::{Detail, Part, Session};
use native::Native;
use report::render::{self, CELL_BYTES, json};
use report::{self, Block, CellError, Diagnostic, PlacedDiagnostic, Report};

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
    let mut document = Document::read(file)?;
    let is_ok = run_cells(&mut document, format, keep_going, &mut out)?;
    let mut warnings = Vec::new();
    match format {
        Format::Html => print(&mut out, &document::html_page(&document, &mut warnings))?,
        Format::Latex => print(&mut out, &document::latex_document(&document, &mut warnings))?,
        Format::Text | Format::Json => {}
    }
    warnings.iter().for_each(warn);
    Ok(is_ok)
}

/// Gives all the cells their outputs as HTML. Tells whether Jupyter would have had no error.
pub fn run_for_page(document: &mut Document) -> Result<bool, String> {
    run_cells(document, Format::Html, true, &mut io::sink())
}

/// A reader that has left, as `head` does, is no error.
fn print(out: &mut impl Write, text: &str) -> Result<(), String> {
    match writeln!(out, "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(tr!("The output cannot be written: {error}."))
        }
        _ => Ok(()),
    }
}

/// Prints text and JSON as they come, and keeps other outputs in their cells. The document is cut
/// where the run stops.
fn run_cells(
    document: &mut Document,
    format: Format,
    keep_going: bool,
    out: &mut impl Write,
) -> Result<bool, String> {
    if let Some(kernel) = &document.other_kernel {
        let file = document.source.display();
        warn(tr!("`{file}` is a notebook for {kernel}, but its cells are run by petitpas."));
    }
    let mut session = Session::new(if format == Format::Json { Detail::Data } else { Detail::Figures });
    session.enter(document.source.clone());
    let mut is_ok = true;
    for index in 0..document.cells.len() {
        let tags = document.cells[index].tags;
        let parts = match &document.cells[index].content {
            Content::Code(code) if !tags.skips_execution => Session::parts(code),
            _ => continue,
        };
        for part in parts {
            let (output, has_failed) = guarded(&part, format, || session.run(&part, &Native::UNATTENDED));
            let is_printed = tags.output != Visibility::Removed;
            match format {
                Format::Json => print(out, &output)?,
                Format::Text if is_printed => print(out, &(output + "\n"))?,
                Format::Text => {}
                Format::Html | Format::Latex => {
                    document.cells[index].parts.push(RunPart { source: part.text.trim_end().into(), output });
                }
            }
            if has_failed && !tags.may_fail {
                is_ok = false;
                if format != Format::Json && tags.output != Visibility::Shown {
                    let sentence = tr!(
                        "It ends in an error, which its tags conceal. Correct it, or tag it `raises-exception`."
                    );
                    warn(document.about_cell(index, &sentence));
                }
            }
            if has_failed && !keep_going {
                break;
            }
        }
        if !is_ok && !keep_going {
            document.cells.truncate(index + 1);
            break;
        }
    }
    Ok(is_ok)
}

/// A part's output, and whether it failed. A panic, even while drawing, costs only this part.
fn guarded(part: &Part, format: Format, run: impl FnOnce() -> Report) -> (String, bool) {
    let finish = |report: Report| {
        let has_failed = report.error.is_some();
        (written(report, format), has_failed)
    };
    catch_unwind(AssertUnwindSafe(|| finish(run()))).unwrap_or_else(|panic| {
        finish(Report::error(PlacedDiagnostic::new(
            &Diagnostic::of_panic(&*panic),
            &part.text,
            part.lines_before,
        )))
    })
}

/// A report in one format, with the mistake that Jupyter would show apart.
fn written(mut report: Report, format: Format) -> String {
    let write = match format {
        Format::Json => return json::render(&report),
        Format::Html => render::html::render,
        Format::Latex => |report: &Report| render::latex::render(report, true),
        Format::Text => render::text::render,
    };
    if let Some(CellError::Mistake(mistake)) = &report.error {
        report.blocks.push(Block::Source(mistake.lines().join("\n")));
    }
    report.richest = report::Format::Html;
    render::within(&report, CELL_BYTES, write, String::len)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_the_error_of_its_part_in_every_format() {
        let parts = Session::parts("%%lea\n1");
        for format in [Format::Text, Format::Json, Format::Html, Format::Latex] {
            let (output, has_failed) = guarded(&parts[0], format, || panic!("overheated"));
            assert!(has_failed && output.contains("overheated") && output.contains("bug"), "{output}");
        }
    }
}
