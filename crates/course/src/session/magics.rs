//! The line magics.

use std::cell::Cell;
use std::rc::Rc;

use super::header::{self, Word};
use super::request::Request;
use super::spelling::{folded, suggestion};
use super::views::facts::Scribe;
use super::{Session, help, include, options, views};
use crate::figures::trace::Tracer;
use crate::figures::wording::brief;
use crate::languages::Language;
use engine::Budget;
use engine::run::{advance, is_final, take_step};
use engine::term::budget::Watcher;
use report::{Block, Diagnostic, Font, Format, Heading, Line, Outcome, Report, Table, counted, grouped};

pub struct Magic {
    pub name: &'static str,
    pub usage: &'static str,
    pub meaning: &'static str,
    run: fn(&mut Session, &Call) -> Result<Report, Diagnostic>,
}

pub struct Call<'a> {
    pub line: &'a str,
    /// All that follows the magic's name.
    pub argument: Word,
    pub watcher: &'a dyn Watcher,
    /// The magic's own `--output`, which wins over the default's.
    pub output: &'a Cell<Option<Format>>,
}

pub static MAGICS: [Magic; 8] = [
    Magic {
        name: "default",
        usage: "%default imp small-step --style mimram",
        meaning: "The header for cells that have none; alone, it removes the default",
        run: default,
    },
    Magic {
        name: "rules",
        usage: "%rules imp big-step",
        meaning: "The rule sheet; takes --style, --with, --source, --latex, --induction and --rocq",
        run: super::sheet::run,
    },
    Magic {
        name: "step",
        usage: "%step [N]",
        meaning: "Go forward along the last trace",
        run: |session, call| walk(session, call, u64::saturating_add),
    },
    Magic {
        name: "back",
        usage: "%back [N]",
        meaning: "Go back along the last trace",
        run: |session, call| walk(session, call, u64::saturating_sub),
    },
    Magic {
        name: "include",
        usage: "%include FILE",
        meaning: "Run a file of cells silently",
        run: include::run,
    },
    Magic { name: "who", usage: "%who", meaning: "List the definitions", run: who },
    Magic {
        name: "reset",
        usage: "%reset",
        meaning: "Forget the definitions, the default and the last run. Exercises and answers are kept",
        run: reset,
    },
    Magic {
        name: "help",
        usage: "%help [TOPIC]",
        meaning: "Help on a language, a view, an option, a variant, a magic or a keyword",
        run: |_, call| help::on(&call.argument),
    },
];

const MOST_LISTED: usize = 300;

pub fn run(
    session: &mut Session,
    line: &str,
    watcher: &dyn Watcher,
    output: &Cell<Option<Format>>,
) -> Result<Report, Diagnostic> {
    let line = line.trim_end();
    let start = line.find('%').map_or(0, |at| at + 1);
    let end = line[start..].find(char::is_whitespace).map_or(line.len(), |length| start + length);
    let name = folded(&line[start..end]);
    let Some(magic) = MAGICS.iter().find(|magic| magic.name == name) else {
        let known: Vec<_> =
            MAGICS.iter().map(|magic| magic.usage.split(' ').next().unwrap_or_default()).collect();
        let is_language = Language::ALL.iter().any(|language| language.name() == name);
        let hint = if is_language {
            tr!("A header has two signs: `%%{name}`.")
        } else {
            suggestion(&format!("%{name}"), &known)
        };
        return Err(Diagnostic::new(
            start - 1..end,
            format!("There is no line magic `%{}`.", &line[start..end]),
            hint,
        ));
    };
    let text = line[end..].trim_start();
    let argument = Word { text: text.into(), span: line.len() - text.len()..line.len() };
    (magic.run)(session, &Call { line, argument, watcher, output })
}

impl Call<'_> {
    pub fn header(&self, session: &Session) -> Result<header::Header, Diagnostic> {
        header::of_magic(self.line, self.argument.span.start, &session.memory.library.names())
    }

    fn refuse_argument(&self) -> Result<(), Diagnostic> {
        match crate::languages::source::is_blank(&self.argument.text) {
            true => Ok(()),
            false => Err(Diagnostic::new(
                self.argument.span.clone(),
                tr!("This magic takes nothing after its name."),
                tr!("Write it alone on its line."),
            )),
        }
    }
}

fn done(words: &str) -> Report {
    Report::new(Outcome::Done, Line::prose(words))
}

fn default(session: &mut Session, call: &Call) -> Result<Report, Diagnostic> {
    if call.argument.text.is_empty() {
        session.memory.default = None;
        return Ok(done("There is no default header now."));
    }
    let header = call.header(session)?;
    if header.language.is_some() {
        // A mistake is shown where it was typed, rather than in each later cell.
        let budget = Budget::new(header.limits, call.watcher);
        let mut request = Request::new(session, header.clone(), "", &budget)?;
        views::refuse_idle_options(&request)?;
        if !request.header.variants.is_empty() && request.view.semantics.is_none() {
            request.any_system()?;
        }
        if let Some(semantics) = request.view.semantics {
            if request.header.has("typed") {
                request.header.variants.retain(|(name, _)| *name != "polymorphism");
            }
            let system = request.system(semantics)?;
            request.header.options.retain(|(option, _)| *option != "continue");
            request.given(&system)?;
        }
    }
    session.memory.default = Some(Rc::new(header));
    Ok(done(&tr!("The default header is `{argument}`.", argument = call.argument.text)))
}

fn walk(session: &mut Session, call: &Call, moved: fn(u64, u64) -> u64) -> Result<Report, Diagnostic> {
    let distance = if call.argument.text.is_empty() { 1 } else { options::number(&call.argument)? };
    let no_trace = || {
        Diagnostic::new(
            0..call.line.len(),
            tr!("There is no trace to walk along yet."),
            tr!("Run a cell under `small-step`, `contextual` or `machine` first."),
        )
    };
    let walk = session.memory.last_trace.as_mut().ok_or_else(no_trace)?;
    let (system, target) = (&*walk.system, moved(walk.position, distance));
    let budget = Budget::new(walk.limits, call.watcher);
    let kept = match advance(system, walk.relation, &walk.start, &budget, target) {
        Ok(kept) => kept,
        Err(stop) => return Ok(views::stopped(stop, &walk.limits)),
    };
    let (budget, (position, here)) = (budget.renewed(), &kept[kept.len() - 1]);
    walk.position = *position;
    let words =
        if *position == 0 { "at the start".to_owned() } else { format!("step {}", grouped(*position)) };
    let mut report = Report { heading: Heading::clone(&walk.heading), ..done(&words) };
    if take_step(system, walk.relation, here, &budget).is_none() {
        report.note(if is_final(system, &budget, here) {
            "The trace ends here."
        } else {
            "The trace is stuck here."
        });
    }
    Scribe { system, language: walk.language, budget: &budget }.steps(
        walk.relation,
        &kept,
        *position,
        &mut report.facts,
    );
    let mut tracer =
        Tracer::new(system, &budget, walk.relation, kept.iter().map(|(_, configuration)| configuration));
    let mut rows = tracer.rows(&kept, None);
    let derivation = rows.last_mut().and_then(|row| row.derivation.take());
    report.blocks.push(Block::Trace(rows));
    report.blocks.extend(derivation.into_iter().flat_map(report::fit::figures));
    report.blocks.extend(tracer.legend());
    Ok(report)
}

fn who(session: &mut Session, call: &Call) -> Result<Report, Diagnostic> {
    call.refuse_argument()?;
    let memory = session.memory.clone();
    let definitions = memory
        .expressions
        .iter()
        .chain(&memory.programs)
        .chain(memory.others.values().flatten())
        .collect::<Vec<_>>()
        .into_iter();
    let rules = memory.library.all().take(MOST_LISTED).map(|rules| {
        vec![
            Line::of(Font::Variable, rules.name),
            Line::words("rules"),
            Line::of(Font::Code, rules.home.usage(rules.name)),
        ]
    });
    let mut rows: Vec<_> = rules.collect();
    for (name, named) in definitions.clone().take(MOST_LISTED) {
        let system = session.notation(named.language)?;
        rows.push(vec![
            Line::of(Font::Variable, name.text()),
            Line::words(named.language.title()),
            brief(&system, &named.term),
        ]);
    }
    let count = definitions.len() + memory.library.all().count();
    let names: Vec<_> = rows.iter().map(|row| format!("`{}`", row[0].text())).collect();
    let mut report = done(&counted(count as u64, "definition", "definitions"));
    if !rows.is_empty() {
        report.note(format!(
            "Defined: {}{}.",
            names.join(", "),
            if count > rows.len() { " and more" } else { "" }
        ));
        report.blocks.push(Block::Table(Table {
            header: ["name", "language", "definition"].map(Line::words).into(),
            rows,
        }));
    }
    Ok(report)
}

fn reset(session: &mut Session, call: &Call) -> Result<Report, Diagnostic> {
    call.refuse_argument()?;
    session.memory = Default::default();
    session.desk.others.iter_mut().for_each(|others| *others = Default::default());
    Ok(done("The definitions, the default header and the last run are forgotten."))
}
