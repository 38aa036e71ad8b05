//! The cells that hold no program, in the one table that dispatch, `%help` and completion use.

mod own;
mod rewrite;

use super::header::Header;
use super::{Detail, Session, expect, views};
use crate::languages::Language;
use engine::Budget;
use report::{Diagnostic, Report, all_of};

pub struct Kind {
    pub name: &'static str,
    pub summary: &'static str,
    /// A cell that runs.
    pub example: &'static str,
    /// The words that may follow its name, where there are few.
    pub views: &'static [&'static str],
    /// The options that it takes, besides those that every cell does.
    options: &'static [&'static str],
    run: fn(&mut Task) -> Result<Report, Diagnostic>,
}

/// A part that one of these kinds is to run.
pub struct Task<'a> {
    pub session: &'a mut Session,
    pub header: Header,
    /// The part's text with its header blanked out, so that offsets are the part's.
    pub body: &'a str,
    pub budget: &'a Budget<'a>,
}

impl Task<'_> {
    pub fn detail(&self) -> Detail {
        self.session.detail_for(&self.header)
    }
}

impl Kind {
    pub fn takes(&self, option: &str) -> bool {
        ["brief", "expect", "latex", "output"].contains(&option) || self.options.contains(&option)
    }
}

pub fn all() -> impl Iterator<Item = &'static Kind> {
    own::KINDS.iter().chain(rewrite::KINDS)
}

pub fn named(word: &str) -> Option<&'static Kind> {
    all().find(|kind| kind.name == word)
}

/// The words that may follow `%%`.
pub fn openings() -> Vec<&'static str> {
    Language::ALL.map(Language::name).into_iter().chain(all().map(|kind| kind.name)).collect()
}

pub fn run(kind: &'static Kind, task: &mut Task) -> Result<Report, Diagnostic> {
    refuse_idle_options(kind, &task.header)?;
    let mut report = (kind.run)(task)?;
    report.heading.language.get_or_insert(kind.name);
    views::shape(&task.header, task.detail(), &mut report);
    if let Some(expected) = task.header.value("expect") {
        expect::check(expected, &mut report, expect::is_plain_result);
    }
    Ok(report)
}

/// An option is never ignored.
fn refuse_idle_options(kind: &Kind, header: &Header) -> Result<(), Diagnostic> {
    let idle = header.options.iter().find(|(option, _)| !kind.takes(option));
    let idle = idle.map(|(option, span)| (format!("`--{option}`"), span));
    let state = header.bindings.first().map(|binding| ("An initial state".to_owned(), &binding.name.span));
    let Some((what, span)) = idle.or(state) else {
        return views::refuse_together(header, &["brief", "source", "latex"]);
    };
    let taken = super::options::OPTIONS.iter().filter(|option| kind.takes(option.name));
    let taken: Vec<_> = taken.map(|option| format!("`--{}`", option.name)).collect();
    Err(Diagnostic::new(
        span.clone(),
        format!("{what} means nothing to `%%{}`.", kind.name),
        tr!("It takes {taken}.", taken = all_of(&taken)),
    ))
}
