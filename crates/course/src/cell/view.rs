//! A view: one thing that a cell can ask for.

use super::examiner::Examiner;
use super::options::HeaderOption;
use super::{Request, expect};
use crate::figures::wording;
use crate::languages::source::item::Dialect;
use crate::languages::source::parse;
use crate::languages::{Language, Semantics};
use engine::{Limits, Stop};
use report::{Block, Diagnostic, Line, Message, Outcome, Report};

pub type Run = fn(&mut Request) -> Result<Report, Diagnostic>;

pub struct View {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// Empty if the cell holds no program. The view's name then opens the header, as in `%%unify`.
    pub languages: &'static [Language],
    pub run: Run,
    pub summary: Message,
    /// A cell that runs.
    pub example: &'static str,
    pub words: Words,
    pub state: InitialState,
    /// The options that it takes, besides those that say which views they are for.
    pub options: &'static [&'static HeaderOption],
    /// It takes `--with` for a teacher's layer alone, which may add syntax as a built-in variant does not.
    pub reads_layers: bool,
    /// The rules that it runs, if it runs one system.
    pub semantics: Option<Semantics>,
    /// The rules that explain a keyword under the cursor, if it has none of its own.
    pub explained_by: Semantics,
    /// What `%rules` shows, for rules that are in no rules file.
    pub sheet: Option<Run>,
    pub examiner: Option<Examiner>,
    /// For `--expect`: whether a report has the result that a text writes.
    pub has_result: fn(&mut Request, &str, &Report) -> bool,
    /// Tells a console whether a body is finished. `None` for a text that can always go on.
    pub parse: Option<Parse>,
}

type Parse = fn(&str, Dialect) -> Result<(), Diagnostic>;

/// What may follow a view's name in a header.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Words {
    None,
    /// A name that the cell gives. A view with no program checks its words itself.
    Name,
    OneOf(&'static [&'static str]),
    /// The name of some rules, as `%rules` takes it.
    Rules,
}

/// What a header may say of the variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum InitialState {
    None,
    One,
    Ranges,
}

impl View {
    /// A view of the programs of some languages.
    pub const fn new(
        name: &'static str,
        languages: &'static [Language],
        run: Run,
        summary: Message,
        example: &'static str,
    ) -> Self {
        Self {
            name,
            aliases: &[],
            languages,
            run,
            summary,
            example,
            words: Words::None,
            state: InitialState::None,
            options: &[],
            reads_layers: false,
            semantics: None,
            explained_by: Semantics::BigStep,
            sheet: None,
            examiner: None,
            has_result: expect::is_program_result,
            parse: Some(|body, dialect| parse(body, dialect, &[]).map(drop)),
        }
    }

    /// A view whose name opens the header, and whose body is no program.
    pub const fn opening(name: &'static str, run: Run, summary: Message, example: &'static str) -> Self {
        Self {
            has_result: |_, text, report| expect::is_plain_result(text, report),
            parse: None,
            ..Self::new(name, &[], run, summary, example)
        }
    }

    pub fn has_program(&self) -> bool {
        !self.languages.is_empty()
    }

    /// A teacher's language has the views that are about no language in particular.
    pub fn serves(&self, language: Language) -> bool {
        let is_general = self.languages.contains(&Language::Lea) || self.semantics.is_some();
        self.languages.contains(&language) || language.is_custom() && is_general
    }

    pub fn takes(&self, option: &HeaderOption) -> bool {
        self.options.contains(&option) || (option.is_for)(self)
    }

    /// As a header writes it.
    pub fn usage(&self) -> String {
        if self.has_program() { self.name.into() } else { format!("%%{}", self.name) }
    }
}

/// Shows a text to copy in place of the figures.
pub fn as_source(text: String, report: &mut Report) {
    report.blocks = vec![Block::Source(text.clone())];
    report.facts.source = Some(text);
}

/// The report of a view that met a limit before it had anything to show.
pub fn stopped(stop: Stop, limits: &Limits) -> Report {
    let mut report = Report::new(Outcome::Limit, Line::default());
    report.note(wording::limit(stop, limits, wording::Unit::Steps));
    report
}

/// An analysis's report, or that of the limit which stopped it.
pub fn unless_stopped(request: &Request, report: Result<Report, Stop>) -> Report {
    report.unwrap_or_else(|stop| stopped(stop, &request.budget.limits))
}
