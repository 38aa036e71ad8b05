//! The views, in the one table that dispatch, `%help` and completion use.

mod compare;
pub(super) mod exercise;
pub(super) mod facts;
mod graph;
mod heap;
mod hints;
mod logic;
mod phrases;
mod run;
mod syntax;
mod table;
mod translate;
mod typing;

use super::header::Header;
use super::request::Request;
use super::{Detail, expect};
use crate::figures::wording;
use crate::languages::Language::{self, Lea};
use crate::languages::Semantics;
use crate::languages::catalogue::VARIANTS;
use engine::{Limits, Stop};
use exercise::Examiner;
use report::render::latex;
use report::{Block, Diagnostic, Line, Outcome, Report};
use table::GENERAL;

type Show = fn(&mut Request) -> Result<Report, Diagnostic>;

pub struct View {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub languages: &'static [Language],
    pub summary: &'static str,
    /// A cell that runs.
    pub example: &'static str,
    /// The rules that it runs, if it runs one system.
    pub semantics: Option<Semantics>,
    /// The options that it takes, besides those that every view does.
    options: &'static [&'static str],
    run: Show,
    /// For `--check`, `--exercise` and `--grade`, which a view takes if it has one.
    examiner: Option<Examiner>,
    /// What `%rules` shows, for rules that are in no rules file.
    pub sheet: Option<Show>,
}

const EVERYWHERE: [&str; 7] = ["style", "steps", "limit", "brief", "expect", "latex", "output"];

const fn other(
    name: &'static str,
    languages: &'static [Language],
    options: &'static [&'static str],
    run: Show,
    summary: &'static str,
    example: &'static str,
) -> View {
    View {
        name,
        aliases: &[],
        languages,
        summary,
        example,
        semantics: None,
        options,
        run,
        examiner: None,
        sheet: None,
    }
}

pub fn all() -> impl Iterator<Item = &'static View> + Clone {
    GENERAL.iter().chain(logic::VIEWS)
}

pub fn of(semantics: Semantics) -> &'static View {
    &GENERAL[semantics as usize]
}

/// Whether the body is more than a program.
pub fn has_own_syntax(header: &Header) -> bool {
    let is_own = |view: &View| {
        logic::VIEWS.iter().any(|other| other.name == view.name) || view.semantics == Some(Semantics::Type)
    };
    let has_layer =
        header.variants.iter().any(|(name, _)| VARIANTS.iter().all(|variant| variant.name != *name));
    header.has("check") || has_layer || header.view.is_some_and(is_own)
}

pub fn named(word: &str) -> Option<&'static View> {
    all().find(|view| view.name == word || view.aliases.contains(&word))
}

pub fn names(language: Language) -> Vec<&'static str> {
    all().filter(|view| view.serves(language)).map(|view| view.name).collect()
}

impl View {
    /// A teacher's language has the views that are about no language in particular.
    pub fn serves(&self, language: Language) -> bool {
        let is_general = self.languages.contains(&Lea) || self.semantics.is_some();
        self.languages.contains(&language) || language.is_own() && is_general
    }

    pub fn takes(&self, option: &str) -> bool {
        EVERYWHERE.contains(&option)
            || self.options.contains(&option)
            || self.examiner.is_some() && ["check", "exercise", "grade"].contains(&option)
    }
}

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    refuse_idle_options(request)?;
    let examined = request.view.examiner.and_then(|examiner| exercise::run(request, examiner));
    let mut report = examined.unwrap_or_else(|| (request.view.run)(request))?;
    if let Some(remark) = request.remark() {
        report.note(remark);
    }
    shape(&request.header, request.detail(), &mut report);
    if let Some(expected) = request.header.value("expect").cloned() {
        expect::check(&expected, &mut report, |text, report| match request.view.semantics {
            Some(Semantics::Type) => typing::is_type(request, text, report),
            _ => expect::is_program_result(request, text, report),
        });
    }
    Ok(report)
}

/// Applies `--brief` and `--latex`.
pub fn shape(header: &Header, detail: Detail, report: &mut Report) {
    if detail == Detail::Nothing {
        report.blocks.clear();
    }
    if header.has("latex") {
        as_source(latex::handout(&report.blocks), report);
    }
}

/// Shows a text to copy in place of the figures.
pub fn as_source(text: String, report: &mut Report) {
    report.blocks = vec![Block::Source(text.clone())];
    report.facts.source = Some(text);
}

/// An option is never ignored.
pub fn refuse_idle_options(request: &Request) -> Result<(), Diagnostic> {
    let (header, view) = (&request.header, request.view);
    let are_layers = header
        .variants
        .iter()
        .all(|(name, _)| request.session.memory.library.layers().any(|own| own == *name));
    let variables = header
        .bindings
        .iter()
        .chain(&header.cells)
        .next()
        .map(|binding| ("variables", binding.name.span.clone()));
    if let Some((option, span)) =
        header.options.iter().cloned().chain(variables).find(|(option, _)| {
            !(view.takes(option) || *option == "with" && view.takes("layers") && are_layers)
        })
    {
        let takers: Vec<_> = all()
            .filter(|other| other.takes(option))
            .map(|other| format!("`{}`", other.name))
            .chain(
                super::cells::all()
                    .filter(|kind| kind.takes(option))
                    .map(|kind| format!("`%%{}`", kind.name)),
            )
            .collect();
        let what =
            if option == "variables" { "An initial state".to_owned() } else { format!("`--{option}`") };
        return Err(Diagnostic::new(
            span,
            format!("{what} means nothing to `{}`.", view.name),
            tr!("It is for {takers}.", takers = report::all_of(&takers)),
        ));
    }
    refuse_together(header, &["brief", "source", "latex"])?;
    refuse_together(header, &["check", "exercise", "grade", "source"])?;
    ["from", "typed"]
        .into_iter()
        .try_for_each(|option| refuse_together(header, &["check", "exercise", "grade", option]))
}

/// Refuses two of these options in one header.
pub fn refuse_together(header: &Header, options: &[&str]) -> Result<(), Diagnostic> {
    let given: Vec<_> = header.options.iter().filter(|(option, _)| options.contains(option)).collect();
    match given.as_slice() {
        [(first, _), (second, span), ..] => Err(Diagnostic::new(
            span.clone(),
            tr!("`--{first}` and `--{second}` ask for different outputs."),
            tr!("Keep one."),
        )),
        _ => Ok(()),
    }
}

/// The report of a view that met a limit before it had anything to show.
pub fn stopped(stop: Stop, limits: &Limits) -> Report {
    let mut report = Report::new(Outcome::Limit, Line::default());
    report.note(wording::limit(stop, limits, "steps"));
    report
}
