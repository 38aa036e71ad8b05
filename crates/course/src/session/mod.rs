//! From a cell's text to its reports, with the definitions and defaults that last.

mod bare;
mod cells;
mod classwork;
pub mod decode;
pub mod editing;
mod expect;
mod grading;
mod header;
mod help;
mod include;
mod magics;
mod memory;
mod options;
mod own;
mod parts;
mod request;
mod sheet;
mod spelling;
mod systems;
#[cfg(test)]
mod tests;
mod views;

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::rc::Rc;

use crate::languages::source::{recognise, uses_heap};
use crate::languages::{Language, Semantics};
use classwork::Classwork;
use engine::term::budget::Watcher;
use engine::{Budget, System};
use grading::Desk;
use header::Header;
use memory::Memory;
pub use parts::Part;
use parts::PartKind;
use report::{CellError, Diagnostic, Format, Heading, Outcome, PlacedDiagnostic, Report};
use request::Request;
use systems::Systems;

/// The largest part that is read.
const MOST_BYTES: usize = 1 << 20;

/// What is made of a run besides its outcome.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Detail {
    #[default]
    Figures,
    /// The lists of `--format json`.
    Data,
    Nothing,
}

#[derive(Default)]
pub struct Session {
    memory: Memory,
    classwork: Classwork,
    desk: Desk,
    systems: Systems,
    detail: Detail,
    /// The language of cells with no header, when no `%default` gives one.
    assumed_language: Option<Language>,
    /// The files being run, outermost first; `%include` looks beside the last.
    files: Vec<PathBuf>,
    /// How many `%include`s are running, and the parts that they have met.
    including: usize,
    included_parts: usize,
}

impl Session {
    pub fn new(detail: Detail) -> Self {
        Self { detail, ..Self::default() }
    }

    /// Says that the next parts come from this file, whose extension may name their language.
    pub fn enter(&mut self, file: PathBuf) {
        let extension = file.extension().map(|extension| extension.to_ascii_lowercase());
        self.assumed_language = Language::ALL
            .into_iter()
            .find(|language| extension.as_ref().is_some_and(|own| own == language.name()));
        self.files.push(file);
    }

    pub fn parts(code: &str) -> Vec<Part> {
        parts::split(code)
    }

    /// Runs one part. If it ends in an error or an interrupt, nothing lasts of it.
    pub fn run(&mut self, part: &Part, watcher: &dyn Watcher) -> Report {
        match &part.grading {
            Some(grading) if self.desk.others.is_none() => self.run_apart(part, grading, watcher),
            _ => self.run_here(part, watcher),
        }
    }

    fn run_here(&mut self, part: &Part, watcher: &dyn Watcher) -> Report {
        let before = self.memory.clone();
        if self.including == 0 {
            self.included_parts = 0;
        }
        let (mut heading, richest) = (None, Cell::new(None));
        let mut attempt = |session: &mut Self| {
            let run = AssertUnwindSafe(|| session.dispatch(part, watcher, &mut heading, &richest));
            catch_unwind(run).unwrap_or_else(|panic| Err(bug(&*panic)))
        };
        let result = match self.desk.others {
            Some(_) => self.borrowing(&part.text, watcher, attempt),
            None => attempt(self),
        };
        let mut report = result.unwrap_or_else(|fault| {
            Report::error(PlacedDiagnostic::new(&fault, &part.text, part.lines_before))
        });
        if part.kind == PartKind::Bare && part.text.len() <= MOST_BYTES {
            self.suggest_header(&part.text, &mut report);
        }
        if watcher.interrupted() && report.outcome != Outcome::Error {
            report = interrupted(report);
        }
        if matches!(report.error, Some(CellError::Mistake(_) | CellError::Interrupted)) {
            self.memory = before;
        }
        report.heading = heading.unwrap_or(report.heading);
        report.richest = richest
            .get()
            .or(self.memory.default.as_ref().and_then(|default| default.output))
            .unwrap_or_default()
            .min(report.richest);
        report
    }

    /// `heading` and `richest` are set as soon as the header tells them, so that an error has them too.
    fn dispatch(
        &mut self,
        part: &Part,
        watcher: &dyn Watcher,
        heading: &mut Option<Heading>,
        richest: &Cell<Option<Format>>,
    ) -> Result<Report, Diagnostic> {
        if part.text.len() > MOST_BYTES {
            let hint = tr!("Split it, and name its pieces with `define`.");
            return Err(Diagnostic::new(0..0, tr!("This cell is past the size limit of 1 MB."), hint));
        }
        if part.kind == PartKind::Magic {
            return magics::run(self, &part.text, watcher, richest);
        }
        if part.kind == PartKind::Bare
            && let Some(help) = self.plea(&part.text)
        {
            return Ok(help);
        }
        let (header, body) = self.header_of(part)?;
        richest.set(header.output);
        let budget = Budget::new(header.limits, watcher);
        if let Some(kind) = header.kind {
            // `%step` walks the trace that was shown last, and only a program's.
            self.memory.last_trace.take_if(|_| kind.takes("from"));
            return cells::run(
                kind,
                &mut cells::Task { session: self, header, body: &body, budget: &budget },
            );
        }
        let mut request = Request::new(self, header, &body, &budget)?;
        *heading = Some(request.heading());
        views::run(&mut request)
    }

    /// A part's header with the defaults filled in, and its text with the header blanked out.
    fn header_of(&self, part: &Part) -> Result<(Header, String), Diagnostic> {
        let default = self.memory.default.as_deref();
        let (mut header, body) = match part.kind {
            PartKind::Headed => header::of_cell(&part.text, &self.memory.library.names())?,
            _ => (default.map(Header::unplaced).unwrap_or_default(), part.text.clone()),
        };
        if header.kind.is_some() {
            return Ok((header, body));
        }
        if header.language.is_none() {
            header.language = Some(self.assumed_language.unwrap_or_else(|| self.recognised(&body)));
            header.style = header.style.filter(|_| header.language == Some(Language::Imp));
        }
        if header.language == Some(Language::Imp) {
            header.style = header.style.or(default.and_then(|default| default.style));
        }
        header.view.get_or_insert(views::of(Semantics::BigStep));
        Ok((header, body))
    }

    fn notation(&mut self, language: Language) -> Result<Rc<System>, Diagnostic> {
        self.systems.notation(&self.memory.library, language)
    }

    fn detail_for(&self, header: &Header) -> Detail {
        match self.detail {
            _ if header.has("brief") => Detail::Nothing,
            Detail::Data if header.has("latex") => Detail::Figures,
            Detail::Figures if header.has("source") => Detail::Data,
            detail => detail,
        }
    }

    /// The language of a text. One that fits LEA may still use what FUN or IMP has defined.
    fn recognised(&self, body: &str) -> Language {
        match Language::of(recognise(body)) {
            Language::Lea => self.memory.language_needed(body),
            Language::Imp if uses_heap(body) => Language::Heap,
            language => language,
        }
    }
}

/// How far a run had got, and nothing that it had concluded.
fn interrupted(so_far: Report) -> Report {
    let mut report =
        Report { error: Some(CellError::Interrupted), ..Report::new(Outcome::Limit, Default::default()) };
    if so_far.outcome == Outcome::Limit {
        (report.size, report.facts.count) = (so_far.size, so_far.facts.count);
    }
    report.note(tr!("This run was interrupted, and defines nothing. What ran before it is kept."));
    report
}

/// A panic, as the error of the one part that met it.
fn bug(panic: &(dyn std::any::Any + Send)) -> Diagnostic {
    let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    Diagnostic::new(
        0..0,
        format!("This is a bug in petitpas, not in your cell: {}", cause.unwrap_or("no cause given")),
        tr!("Your definitions are kept. Please report it, with this cell."),
    )
}
