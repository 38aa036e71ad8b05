//! Finds a line magic, and has those that are about the session itself.

use std::cell::Cell;
use std::rc::Rc;

use super::{help, include};
use crate::cell::header::Word;
use crate::cell::memory::Memory;
use crate::cell::options::CONTINUE;
use crate::cell::spelling::{folded, suggestion};
use crate::cell::{Call, Context, Magic, Monitor, Request, Topic};
use crate::figures::wording::brief;
use crate::languages::Language;
use crate::topics::typing::TYPED;
use engine::Budget;
use report::{Block, Diagnostic, Font, Format, Line, Message, Outcome, Report, Table, quoted};

pub static TOPIC: Topic = Topic {
    magics: &[
        Magic::new(
            "default",
            "imp small-step --style mimram",
            default,
            Message("The header for cells that have none; alone, it removes the default"),
        ),
        Magic::new("include", "FILE", include::run, Message("Run a file of cells silently")),
        Magic::new("who", "", who, Message("List the definitions")),
        Magic::new(
            "reset",
            "",
            reset,
            Message("Forget the definitions, the default and the last run. Exercises and answers are kept"),
        ),
        Magic::new(
            "help",
            "[TOPIC]",
            |context, call| help::on(context.registry, &call.argument),
            Message("Help on a language, a view, an option, a variant, a magic or a keyword"),
        ),
    ],
    ..Topic::of(&[])
};

const MOST_LISTED: usize = 300;

pub fn run(
    context: &mut Context,
    line: &str,
    monitor: &Monitor,
    output: &Cell<Option<Format>>,
) -> Result<Report, Diagnostic> {
    let line = line.trim_end();
    let start = line.find('%').map_or(0, |at| at + 1);
    let end = line[start..].find(char::is_whitespace).map_or(line.len(), |length| start + length);
    let (written, name) = (&line[start..end], folded(&line[start..end]));
    let Some(magic) = context.registry.magic(&name) else {
        let known: Vec<_> = context.registry.magics.iter().map(|magic| format!("%{}", magic.name)).collect();
        let hint = if Language::ALL.iter().any(|language| language.name() == name) {
            tr!("A header has two signs: `%%{name}`.")
        } else {
            suggestion(&format!("%{name}"), &known)
        };
        return Err(Diagnostic::new(
            start.saturating_sub(1)..end,
            tr!("There is no line magic `%{written}`."),
            hint,
        ));
    };
    let text = line[end..].trim_start();
    let argument = Word { text: text.into(), span: line.len() - text.len()..line.len() };
    (magic.run)(context, &Call { line, argument, monitor, output })
}

fn default(context: &mut Context, call: &Call) -> Result<Report, Diagnostic> {
    if call.argument.text.is_empty() {
        context.memory.default = None;
        return Ok(Report::new(Outcome::Done, tr_line!("There is no default header now.")));
    }
    let header = call.header(context)?;
    if header.language.is_some() {
        let budget = Budget::new(header.limits, call.monitor);
        rehearse(Request::new(context, call.monitor.host, header.clone(), "", &budget)?)?;
    }
    context.memory.default = Some(Rc::new(header));
    Ok(Report::new(Outcome::Done, tr_line!("The default header is `{header}`.", header = call.argument.text)))
}

/// Finds a default header's mistakes, to show them where they were typed rather than in each later cell.
fn rehearse(mut request: Request) -> Result<(), Diagnostic> {
    request.header.check_options(request.view, request.context)?;
    if let Some(semantics) = request.view.semantics {
        if request.header.has(&TYPED) {
            request.header.variants.retain(|(name, _)| *name != "polymorphism");
        }
        let system = request.system(semantics)?;
        request.header.remove(&CONTINUE);
        request.given(&system)?;
    } else if !request.header.variants.is_empty() {
        request.any_system()?;
    }
    Ok(())
}

fn who(context: &mut Context, call: &Call) -> Result<Report, Diagnostic> {
    call.refuse_argument()?;
    let memory = context.memory.clone();
    let rules = memory.library.all().take(MOST_LISTED).map(|rules| {
        vec![
            Line::of(Font::Variable, rules.name),
            tr_line!("rules"),
            Line::of(Font::Code, rules.home.usage(rules.name)),
        ]
    });
    let mut rows: Vec<_> = rules.collect();
    for (name, named) in memory.all_definitions().take(MOST_LISTED) {
        let definition = brief(&*context.notation(named.language)?, &named.term);
        rows.push(vec![
            Line::of(Font::Variable, name.text()),
            Line::words(named.language.title()),
            definition,
        ]);
    }
    let n = memory.all_definitions().count() + memory.library.all().count();
    let mut report = Report::new(Outcome::Done, tr_line!("{n} definition" | "{n} definitions"));
    if !rows.is_empty() {
        let names = quoted(rows.iter().map(|row| row[0].text())).collect::<Vec<_>>().join(", ");
        report.note(if n > rows.len() {
            tr!("Defined: {names} and more.")
        } else {
            tr!("Defined: {names}.")
        });
        let header = vec![tr_line!("name"), tr_line!("language"), tr_line!("definition")];
        report.blocks.push(Block::Table(Table { header, rows }));
    }
    Ok(report)
}

fn reset(context: &mut Context, call: &Call) -> Result<Report, Diagnostic> {
    call.refuse_argument()?;
    context.memory = Memory::default();
    if let Some(others) = &mut context.desk.others {
        *others = Memory::default();
    }
    Ok(Report::new(
        Outcome::Done,
        tr_line!("The definitions, the default header and the last run are forgotten."),
    ))
}
