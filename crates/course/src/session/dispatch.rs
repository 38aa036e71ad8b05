//! Runs one part: finds its magic or its view, and applies the options that every view has.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::parts::{Part, PartKind};
use super::{MOST_BYTES, bare, grading, magics};
use crate::cell::header::Header;
use crate::cell::options::{EXPECT, FROM, LATEX};
use crate::cell::{Context, Detail, Monitor, Request, Words, as_source, expect};
use crate::languages::source::{recognise, uses_heap};
use crate::languages::{Language, Semantics};
use engine::Budget;
use report::render::latex;
use report::{CellError, Diagnostic, Format, Heading, Line, Outcome, PlacedDiagnostic, Report};

pub fn run(context: &mut Context, part: &Part, monitor: &Monitor) -> Report {
    match &part.grading {
        Some(grading) if context.desk.others.is_none() => {
            grading::apart(context, grading, |context| run_here(context, part, monitor))
        }
        _ => run_here(context, part, monitor),
    }
}

fn run_here(context: &mut Context, part: &Part, monitor: &Monitor) -> Report {
    let before = context.memory.clone();
    let (mut heading, richest) = (None, Cell::new(None));
    let mut attempt = |context: &mut Context| {
        let run = AssertUnwindSafe(|| dispatch(context, part, monitor, &mut heading, &richest));
        catch_unwind(run).unwrap_or_else(|panic| Err(Diagnostic::of_panic(&*panic)))
    };
    let result = match context.desk.others {
        Some(_) => grading::borrowing(context, &part.text, monitor, attempt),
        None => attempt(context),
    };
    let mut report = result
        .unwrap_or_else(|error| Report::error(PlacedDiagnostic::new(&error, &part.text, part.lines_before)));
    if part.kind == PartKind::Bare && part.text.len() <= MOST_BYTES {
        bare::suggest_header(context, &part.text, &mut report);
    }
    if monitor.host.is_interrupted() && report.outcome != Outcome::Error {
        report = interrupted(report);
    }
    if matches!(report.error, Some(CellError::Mistake(_) | CellError::Interrupted)) {
        context.memory = before;
    }
    report.heading = heading.unwrap_or(report.heading);
    let by_default = context.memory.default.as_ref().and_then(|default| default.output);
    report.richest = richest.get().or(by_default).unwrap_or(Format::Html).min(report.richest);
    report
}

/// `heading` and `richest` are set as soon as the header tells them, so that an error has them too.
fn dispatch(
    context: &mut Context,
    part: &Part,
    monitor: &Monitor,
    heading: &mut Option<Heading>,
    richest: &Cell<Option<Format>>,
) -> Result<Report, Diagnostic> {
    if part.text.len() > MOST_BYTES {
        let hint = tr!("Split it, and name its pieces with `define`.");
        return Err(Diagnostic::new(0..0, tr!("This cell is past the size limit of 1 MB."), hint));
    }
    if part.kind == PartKind::Magic {
        return magics::run(context, &part.text, monitor, richest);
    }
    if part.kind == PartKind::Bare
        && let Some(help) = bare::help_asked(context, &part.text)
    {
        return Ok(help);
    }
    let (mut header, body) = header_of(context, part)?;
    richest.set(header.output);
    if let Some(view) = header.opening {
        // `%step` walks the trace that was shown last, and only a program's.
        context.memory.last_trace.take_if(|_| view.takes(&FROM));
        if view.words == Words::Rules {
            header.check_options(view, context)?;
            if header.words.is_empty() {
                let name = view.usage();
                let hint = tr!("Write `{name} order`, after a cell `%%rules order`.");
                return Err(Diagnostic::new(
                    0..name.len(),
                    tr!("`{name}` needs the name of some rules."),
                    hint,
                ));
            }
            header = Header { opening: Some(view), ..header.naming_rules(&header.words, context)? };
        }
    }
    let budget = Budget::new(header.limits, monitor);
    let mut request = Request::new(context, monitor.host, header, &body, &budget)?;
    *heading = request.view.has_program().then(|| request.heading());
    run_view(&mut request)
}

fn run_view(request: &mut Request) -> Result<Report, Diagnostic> {
    let view = request.view;
    request.header.check_options(view, request.context)?;
    // One option at most takes over, since they exclude each other.
    let run = request.header.options.iter().find_map(|given| given.option.takes_over).unwrap_or(view.run);
    let mut report = run(request)?;
    if view.has_program() {
        report.notes.extend(request.remark().as_deref().map(Line::prose));
    } else if view.words == Words::Rules {
        report.heading = request.rules_heading();
        report.heading.view.get_or_insert(view.name);
    } else {
        report.heading.language.get_or_insert(view.name);
    }
    if request.detail() == Detail::Nothing {
        report.blocks.clear();
    }
    if request.header.has(&LATEX) {
        as_source(latex::handout(&report.blocks), &mut report);
    }
    if let Some(expected) = request.header.remove(&EXPECT) {
        expect::check(&expected, &mut report, |text, report| (view.has_result)(request, text, report));
    }
    Ok(report)
}

/// A part's header with the defaults filled in, and its text with the header blanked out.
pub fn header_of(context: &Context, part: &Part) -> Result<(Header, String), Diagnostic> {
    let (mut header, body) = match (part.kind, &context.memory.default) {
        (PartKind::Headed, _) => Header::of_cell(&part.text, context)?,
        (_, Some(default)) => (default.unplaced(), part.text.clone()),
        (_, None) => (Header::default(), part.text.clone()),
    };
    if header.opening.is_some() {
        return Ok((header, body));
    }
    if header.language.is_none() {
        header.language = Some(context.language_of_file().unwrap_or_else(|| recognised(context, &body)));
        header.style = header.style.filter(|_| header.language == Some(Language::Imp));
    }
    header.inherit_style(context);
    header.view.get_or_insert(context.registry.view_of(Semantics::BigStep));
    Ok((header, body))
}

/// The language of a text. One that fits LEA may still use what FUN or IMP has defined.
fn recognised(context: &Context, body: &str) -> Language {
    match Language::of(recognise(body)) {
        Language::Lea => context.memory.language_needed(body),
        Language::Imp if uses_heap(body) => Language::Heap,
        language => language,
    }
}

/// How far a run had got, and nothing that it had concluded.
fn interrupted(so_far: Report) -> Report {
    let mut report =
        Report { error: Some(CellError::Interrupted), ..Report::new(Outcome::Limit, Line::default()) };
    if so_far.outcome == Outcome::Limit {
        (report.size, report.facts.count) = (so_far.size, so_far.facts.count);
    }
    report.note(tr!("This run was interrupted, and defines nothing. What ran before it is kept."));
    report
}
