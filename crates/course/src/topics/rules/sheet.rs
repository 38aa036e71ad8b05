//! `%rules`: a system's sheet, its source, its induction principles, or its definitions for Rocq.

use super::header::Header;
use super::magics::Call;
use super::own::Home;
use super::request::Request;
use super::spelling::suggestion;
use super::{Session, views};
use crate::analysis::relations::induction::principles;
use crate::analysis::relations::rocq::{Missing, Script};
use crate::figures::sheet;
use crate::languages::Language;
use engine::{Budget, Limits, System};
use report::render::latex;
use report::{Diagnostic, Line, Outcome, Report, Span, counted};

pub const OPTIONS: [&str; 7] = ["style", "with", "source", "latex", "output", "induction", "rocq"];
const USAGE: &str = "Write it as `%rules imp big-step`, with `--style`, `--with`, `--source`, `--latex`, `--induction` or `--rocq` if you like.";

pub fn run(session: &mut Session, call: &Call) -> Result<Report, Diagnostic> {
    let header = header(session, call)?;
    let budget = Budget::new(Limits::DEFAULT, call.watcher);
    let mut request = Request::new(session, header, "", &budget)?;
    call.output.set(request.header.output);
    let mut report = match request.view.sheet {
        Some(sheet) => sheet(&mut request)?,
        None => of_rules(&mut request)?,
    };
    report.heading = request.rules_heading();
    if request.header.has("latex") {
        views::as_source(latex::handout(&report.blocks), &mut report);
    }
    Ok(report)
}

fn header(session: &Session, call: &Call) -> Result<Header, Diagnostic> {
    let default = session.memory.default.as_deref().map(Header::unplaced).unwrap_or_default();
    let mut header = call.header(session)?;
    if header.language.is_none() {
        (header.language, header.view) = (default.language, default.view);
        header.variants.extend(default.variants);
    }
    session.settle_rules(&mut header);
    let extra = header.options.iter().find(|(option, _)| !OPTIONS.contains(option)).map(|(_, span)| span);
    if let Some(span) = extra.or(header.bindings.first().map(|binding| &binding.name.span)) {
        return Err(Diagnostic::new(span.clone(), tr!("This means nothing to `%rules`."), USAGE));
    }
    views::refuse_together(&header, &["source", "latex", "rocq"])?;
    views::refuse_together(&header, &["source", "induction", "rocq"])?;
    match header.language {
        Some(_) => Ok(header),
        None => Err(Diagnostic::new(0..call.line.len(), tr!("`%rules` needs a language."), USAGE)),
    }
}

fn of_rules(request: &mut Request) -> Result<Report, Diagnostic> {
    if request.view.semantics.is_none() {
        let with_rules = views::all().filter(|view| {
            view.serves(request.language) && (view.semantics.is_some() || view.sheet.is_some())
        });
        let hint = suggestion("", &with_rules.map(|view| view.name).collect::<Vec<_>>());
        return Err(Diagnostic::new(
            request.header.view_span.clone(),
            tr!("`{view}` has no rules of its own.", view = request.view.name),
            hint,
        ));
    }
    let stack = request.rules()?;
    let system = request.session.systems.load(&stack)?;
    let mut report = Report {
        size: size(&system, |_| true),
        blocks: sheet::sheet(&system),
        ..Report::new(Outcome::Done, Line::default())
    };
    if request.header.has("source") {
        views::as_source(stack.source(), &mut report);
    } else if let Some(span) = request.header.option("rocq") {
        let text = Script::new(&system).and_then(|script| script.file(false, ""));
        views::as_source(text.map_err(|missing| untranslated(span, &missing))?, &mut report);
    } else if request.header.has("induction") {
        let (blocks, sentences) = principles(&system);
        report.blocks = blocks;
        sentences.iter().for_each(|sentence| report.note(sentence));
    }
    Ok(report)
}

/// How many rules come from the files that are `counted`.
pub fn size(system: &System, is_counted: impl Fn(usize) -> bool) -> Option<String> {
    let rules =
        system.definition.rules.iter().filter(|rule| !rule.name.is_empty() && is_counted(rule.origin.file));
    Some(rules.count() as u64).filter(|count| *count > 0).map(|count| counted(count, "rule", "rules"))
}

pub fn untranslated(span: Span, missing: &Missing) -> Diagnostic {
    let hint = tr!(
        "It covers constructors, integers, names, truth values and relations over them. A function can be written as a relation."
    );
    Diagnostic::new(span, tr!("`--rocq` does not translate {missing}."), hint)
}

impl Session {
    /// Completes a header that names rules: a layer's name stands for its base with it, and a
    /// teacher's language for its first view.
    pub(super) fn settle_rules(&self, header: &mut Header) {
        let (library, name) = (&self.memory.library, header.language.map_or("", Language::name));
        let view = header.view.and_then(|view| view.semantics);
        let fits = |home: &Home| match (*home, view) {
            (Home::Layer(_, own, style), _) => {
                view.is_none_or(|view| view == own) && header.style.is_none_or(|given| given == style)
            }
            (Home::View(own), Some(view)) => own == view,
            (_, view) => view.is_none(),
        };
        let homes = library.named(name).map(|rules| rules.home).filter(fits);
        match homes.min_by_key(|home| matches!(home, Home::Layer(..))) {
            Some(Home::Layer(language, semantics, style)) => {
                header.variants.push((name, 0..0));
                (header.language, header.view) = (Some(language), Some(views::of(semantics)));
                header.style = (language == Language::Imp).then_some(style);
            }
            Some(Home::View(semantics)) => _ = header.view.get_or_insert(views::of(semantics)),
            Some(Home::Relations) | None => {}
        }
        if header.language == Some(Language::Imp) {
            header.style = header.style.or(self.memory.default.as_ref().and_then(|default| default.style));
        }
    }
}
