//! A session as the kernel sees it.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::kernel::interpreter::{Completeness, Completion, Event, Exception, Interpreter, Output};
use course::{Readiness, Session};
use native::Native;
use report::render::{self, CELL_BYTES, json};
use report::{CellError, Outcome, Report};

#[derive(Default)]
pub struct Notebook(Session);

/// Kept back from a cell's output, so that its last part is always shown.
const LAST_PART_BYTES: usize = 20_000;

/// A report in at most about `room` bytes, and the bytes that it takes.
fn output(report: &Report, room: usize) -> (Output, usize) {
    let metadata = json::metadata(report);
    let metadata_bytes = serde_json::to_string(&metadata).map_or(0, |text| text.len());
    let bundle = render::bundle(report, room.saturating_sub(metadata_bytes));
    let bytes = bundle.bytes() + metadata_bytes;
    (Output { html: bundle.html, latex: bundle.latex, text: bundle.text, metadata }, bytes)
}

fn failure(error: &CellError) -> Exception {
    let (name, traceback) = match error {
        CellError::Mistake(mistake) => ("Error", mistake.lines()),
        // The report has said why, and what lasts.
        CellError::Interrupted => ("Interrupted", vec![tr!("The cell stopped here.")]),
        CellError::WrongAnswer(sentence) => ("WrongAnswer", vec![sentence.clone()]),
        CellError::Unexpected(sentence) => ("Unexpected", vec![sentence.clone()]),
    };
    Exception { name: name.into(), message: traceback[0].clone(), traceback }
}

impl Interpreter for Notebook {
    fn execute(
        &mut self,
        code: &str,
        interrupt: &Arc<AtomicBool>,
        emit: &mut dyn FnMut(Event),
    ) -> Result<(), Exception> {
        let emit = RefCell::new(emit);
        let host = Native {
            is_interrupted: &|| interrupt.load(Ordering::Relaxed),
            show_progress: &|sentence| {
                emit.borrow_mut()(Event::Progress(tr!("{sentence} Interrupt the kernel to stop.")))
            },
        };
        let parts = Session::parts(code);
        let (mut room, mut unshown) = (CELL_BYTES - LAST_PART_BYTES, 0);
        let mut has_grade = false;
        for (index, part) in parts.iter().enumerate() {
            let report = self.0.run(part, &host);
            has_grade |= report.is_grade;
            let mut emit = emit.borrow_mut();
            let left = parts.len() - index;
            if left > 1 && report.error.is_none() {
                match (unshown == 0).then(|| output(&report, room / left.min(4))) {
                    Some((shown, bytes)) if bytes <= room => {
                        room -= bytes;
                        emit(Event::Display(shown));
                    }
                    _ => unshown += 1,
                }
                continue;
            }
            if unshown > 0 {
                let words = tr_line!(
                    "{n} part ran and is not shown, to keep the output under 1 MB. Split the cell to see it."
                        | "{n} parts ran and are not shown, to keep the output under 1 MB. Split the cell to see them.",
                    n = unshown
                );
                emit(Event::Display(
                    output(
                        &Report { richest: report.richest, ..Report::new(Outcome::Done, words) },
                        LAST_PART_BYTES,
                    )
                    .0,
                ));
            }
            // nbgrader takes a cell's result for its score, even if an error follows, and warns of one
            // that is no number.
            let event = if report.error.is_some() || has_grade { Event::Display } else { Event::Result };
            emit(event(output(&report, room + LAST_PART_BYTES / 2).0));
            return report.error.as_ref().map_or(Ok(()), |error| Err(failure(error)));
        }
        Ok(())
    }

    fn complete(&mut self, code: &str, cursor: usize) -> Completion {
        let (matches, replaced) = self.0.complete(code, cursor);
        Completion { matches, replaced }
    }

    fn inspect(&mut self, code: &str, cursor: usize) -> Option<Output> {
        self.0.inspect(code, cursor, &Native::UNATTENDED).map(|report| Output {
            latex: None,
            metadata: Default::default(),
            ..output(&report, CELL_BYTES).0
        })
    }

    fn is_complete(&mut self, code: &str) -> Completeness {
        match self.0.readiness(code) {
            Readiness::Ready => Completeness::Complete,
            Readiness::Unfinished => Completeness::Incomplete,
            Readiness::Wrong => Completeness::Invalid,
        }
    }
}

/// Runs a cell as the kernel would, stopping each part early, and asks for help in the middle of it.
#[cfg(fuzzing)]
pub fn fuzz_cell(code: &str) {
    thread_local!(static NOTEBOOK: RefCell<Notebook> = RefCell::default());
    NOTEBOOK.with_borrow_mut(|notebook| {
        // A fuzzer's text names no file that is worth reading.
        let parts = Session::parts(&format!("%reset\n{code}"));
        for part in parts.iter().filter(|part| !part.text.to_lowercase().contains("include")) {
            let polls = std::cell::Cell::new(0);
            let host =
                Native { is_interrupted: &|| polls.replace(polls.get() + 1) > 8, ..Native::UNATTENDED };
            output(&notebook.0.run(part, &host), CELL_BYTES);
        }
        let cursor = (0..=code.len() / 2).rfind(|at| code.is_char_boundary(*at)).unwrap_or(0);
        notebook.complete(code, cursor);
        notebook.inspect(code, cursor);
        notebook.is_complete(code);
    });
}
