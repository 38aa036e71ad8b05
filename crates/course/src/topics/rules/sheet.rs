//! `%rules`: a system's sheet, its source, its induction principles, or its definitions for Rocq.

use super::SHEET_OPTIONS;
use crate::cell::header::Header;
use crate::cell::options::{LATEX, SOURCE};
use crate::cell::spelling::suggestion;
use crate::cell::{Call, Context, Request, as_source};
use crate::figures::sheet;
use crate::topics::relations::induction::principles;
use crate::topics::relations::rocq::{Script, untranslated};
use crate::topics::relations::{INDUCTION, ROCQ};
use engine::{Budget, Limits, System};
use report::render::latex;
use report::{Diagnostic, Line, Message, Outcome, Report};

const USAGE: Message = Message(
    "Write it as `%rules imp big-step`, with `--style`, `--with`, `--source`, `--latex`, `--induction` or `--rocq` if you like.",
);

pub fn run(context: &mut Context, call: &Call) -> Result<Report, Diagnostic> {
    let header = header(context, call)?;
    let budget = Budget::new(Limits::DEFAULT, call.monitor);
    let mut request = Request::new(context, call.monitor.host, header, "", &budget)?;
    call.output.set(request.header.output);
    let mut report = request.view.sheet.unwrap_or(of_rules)(&mut request)?;
    report.heading = request.rules_heading();
    if request.header.has(&LATEX) {
        as_source(latex::handout(&report.blocks), &mut report);
    }
    Ok(report)
}

fn header(context: &Context, call: &Call) -> Result<Header, Diagnostic> {
    let mut header = call.header(context)?;
    if let Some(default) = context.memory.default.as_ref().filter(|_| header.language.is_none()) {
        (header.language, header.view) = (default.language, default.view);
        header.variants.extend(default.unplaced().variants);
    }
    header.settle_rules(context);
    let idle =
        header.options.iter().find(|given| !SHEET_OPTIONS.contains(&given.option)).map(|given| &given.span);
    if let Some(span) = idle.or(header.bindings.first().map(|binding| &binding.name.span)) {
        return Err(Diagnostic::new(span.clone(), tr!("This means nothing to `%rules`."), USAGE));
    }
    header.check_exclusions()?;
    if header.language.is_none() {
        return Err(Diagnostic::new(0..call.line.len(), tr!("`%rules` needs a language."), USAGE));
    }
    Ok(header)
}

fn of_rules(request: &mut Request) -> Result<Report, Diagnostic> {
    let views = request.context.registry.views.iter().filter(|view| view.serves(request.language));
    let with_rules = views.filter(|view| view.semantics.is_some() || view.sheet.is_some());
    request.header.require_rules(suggestion("", &with_rules.map(|view| view.name).collect::<Vec<_>>()))?;
    let stack = request.rules()?;
    let system = request.context.systems.load(&stack)?;
    let mut report = Report {
        size: size(&system, |_| true),
        blocks: sheet::sheet(&system),
        ..Report::new(Outcome::Done, Line::default())
    };
    if request.header.has(&SOURCE) {
        as_source(stack.source(), &mut report);
    } else if let Some(span) = request.header.place(&ROCQ) {
        let text = Script::new(&system).and_then(|script| script.file(false, ""));
        as_source(text.map_err(|missing| untranslated(span, missing))?, &mut report);
    } else if request.header.has(&INDUCTION) {
        let (blocks, sentences) = principles(&system);
        report.blocks = blocks;
        sentences.iter().for_each(|sentence| report.note(sentence));
    }
    Ok(report)
}

/// How many rules come from the files that are counted.
pub fn size(system: &System, is_counted: impl Fn(usize) -> bool) -> Option<String> {
    let rules =
        system.definition.rules.iter().filter(|rule| !rule.name.is_empty() && is_counted(rule.origin.file));
    Some(rules.count()).filter(|n| *n > 0).map(|n| tr!("{n} rule" | "{n} rules"))
}
