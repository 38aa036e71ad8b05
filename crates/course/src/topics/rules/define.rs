//! `%%rules`: checks a teacher's rules, keeps them under their name, and shows them.

use std::rc::Rc;

use super::EXTENDS;
use super::remarks::{changes, uncomputed};
use super::sheet::size;
use crate::cell::Request;
use crate::cell::header::{Header, Word};
use crate::cell::library::{CustomRules, Home};
use crate::cell::options::{STYLE, WITH};
use crate::cell::spelling::folded;
use crate::cell::systems::Stack;
use crate::figures::sheet;
use crate::languages::source::normalise;
use crate::languages::{Language, Semantics};
use engine::load::{Assumptions, LoadError, Purpose, assumptions, load, notation_of};
use engine::print::Printer;
use engine::{Method, Name, System, Term};
use report::{Block, Diagnostic, Font, Line, Message, Outcome, Report};

/// Fixed, so that a name which is built in later takes nothing from a teacher who has used it.
const TAKEN: [&str; 11] =
    ["ea", "lea", "fun", "imp", "heap", "rules", "derive", "answer", "unify", "rewrite", "multiset"];
const USAGE: Message = Message(
    "Write `%%rules NAME`, `%%rules NAME big-step` for a new language, or `%%rules NAME --extends imp big-step`.",
);

/// Where a cell's rules go.
struct Plan {
    home: Home,
    /// What they may be laid over, in the order to try.
    bases: Vec<Stack>,
    /// The header of the programs that they run.
    header: Option<Header>,
}

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let name = name(request.header.words.first())?;
    let plan = plan(request, name)?;
    let plain = normalise(request.body);
    let (body, offset) = (plain.text.trim(), plain.text.len() - plain.text.trim_start().len());
    if body.is_empty() {
        let end = request.body.find('\n').unwrap_or(request.body.len());
        return Err(Diagnostic::new(
            end..end,
            tr!("There are no rules here."),
            tr!("Write them under the header. `%help rules` has an example."),
        ));
    }
    let placed = |error: Diagnostic| Diagnostic {
        span: plain.original_span(&(offset + error.span.start..offset + error.span.end)),
        ..error
    };
    let purpose = match plan.home {
        Home::Relations => Purpose::Relations,
        Home::View(Semantics::BigStep | Semantics::Environment) => Purpose::View(Method::Derive),
        Home::View(Semantics::Type) => Purpose::View(Method::Search),
        Home::View(_) => Purpose::View(Method::Reduce),
        Home::Layer(..) => Purpose::Layer,
    };
    let further = |one: Result<_, Diagnostic>, other: Result<_, Diagnostic>| match (one, other) {
        (Err(one), Err(other)) => Err(if other.span.start > one.span.start { other } else { one }),
        (one, other) => one.or(other),
    };
    let attempts = plan.bases.iter().map(|base| lay(base, body, purpose));
    let (stack, system, notable) =
        attempts.reduce(further).unwrap_or_else(|| lay(&Stack::default(), body, purpose)).map_err(placed)?;

    let (new_file, is_layer) = (stack.0.len() - 1, purpose == Purpose::Layer);
    let files = stack.0[if is_layer { new_file } else { 0 }..].iter().map(|file| file.text.clone()).collect();
    let needs = request.header.variants.iter().map(|(need, _)| *need).collect();
    let rules = Rc::new(CustomRules { name, home: plan.home, files, needs });
    request.context.memory.library.define(rules.clone());
    let system = request.context.systems.keep(&stack, system);
    let mut report = Report::new(Outcome::Done, Line::of(Font::Variable, name));
    report.size = size(&system, |file| file == new_file);
    report.note(tr!("Use it as `{usage}`.", usage = plan.home.usage(name)));
    if let Some(header) = plan.header {
        let mut request = request.nested(header, "", request.budget)?;
        check_forms(&mut request, &system, new_file).map_err(placed)?;
        report.notes.extend(request.why_declared_only(&system)?.map(|why| Line::prose(&why)));
    }
    report.blocks = match plan.bases.first().filter(|_| request.header.has(&EXTENDS)) {
        Some(base) => sheet::of_file(&system, new_file, &*request.context.systems.load(base)?),
        None => sheet::sheet(&system),
    };
    if is_layer {
        report.notes.extend(changes(&*request.context.systems.load(&plan.bases[0])?, &system, new_file));
    }
    report.notes.extend(uncomputed(&system, new_file));
    if !notable.is_empty() {
        let lines = prose::quoted(notable).collect::<Vec<_>>().join("; ");
        report.blocks.push(Block::Caption(tr_line!("Assumed, as the cell does not say: {lines}.")));
    }
    request.context.classwork.ledger.record_rules(rules);
    Ok(report)
}

fn name(word: Option<&Word>) -> Result<&'static str, Diagnostic> {
    let word = word.ok_or_else(|| Diagnostic::new(0..7, tr!("`%%rules` needs a name."), USAGE))?;
    let name = folded(&word.text);

    if TAKEN.contains(&name.as_str()) {
        let hint = tr!("Choose another. To change a language, write `%%rules NAME --extends imp big-step`.");
        return Err(word.error(tr!("The name `{name}` is taken."), hint));
    }
    if !name.starts_with(char::is_alphabetic)
        || !name.chars().all(|sign| sign.is_alphanumeric() || sign == '-')
        || name.len() > 60
    {
        let hint = tr!("Use letters, digits and `-`, beginning with a letter.");
        return Err(word.error(tr!("`{word}` cannot be a name.", word = word.text), hint));
    }
    Ok(Name::new(&name).text())
}

fn plan(request: &mut Request, name: &'static str) -> Result<Plan, Diagnostic> {
    let words = request.header.words.clone();
    if let Some((_, span)) = request.header.variants.iter().find(|(variant, _)| *variant == name) {
        return Err(Diagnostic::new(
            span.clone(),
            tr!("A layer cannot be laid over itself."),
            tr!("Give the new one another name."),
        ));
    }
    if let Some(base) = request.header.text(&EXTENDS) {
        let header = request.header.naming_rules([base].into_iter().chain(&words[1..]), request.context)?;
        // The header may have named a layer, and so gained a variant.
        request.header.variants.clone_from(&header.variants);
        let request = request.nested(header.clone(), "", request.budget)?;
        let bases = vec![request.rules()?];
        return Ok(if request.names_relations() {
            Plan { home: Home::Relations, bases, header: None }
        } else {
            Plan { home: Home::over(&request.selection(request.semantics())), bases, header: Some(header) }
        });
    }
    if let Some(span) = request.header.place(&STYLE).or(request.header.place(&WITH)) {
        return Err(Diagnostic::new(
            span,
            tr!("This option says which rules to extend, and the cell extends none."),
            USAGE,
        ));
    }
    let mut header = Header { language: Some(Language::Custom(Name::new(name))), ..Header::default() };
    words[1..].iter().try_for_each(|word| header.add_word(word.clone(), request.context))?;
    header.require_rules(USAGE)?;
    let Some(home) = header.semantics().map(Home::View) else {
        return Ok(Plan { home: Home::Relations, bases: Vec::new(), header: None });
    };
    // A second view may leave out the syntax that the first declared.
    let other = request
        .context
        .memory
        .library
        .named(name)
        .find(|rules| rules.home != home && matches!(rules.home, Home::View(_)));
    let notation =
        other.map(|rules| Stack::of(&[rules.files.iter().map(|text| notation_of(text)).collect::<String>()]));
    Ok(Plan { home, bases: [Stack::default()].into_iter().chain(notation).collect(), header: Some(header) })
}

/// The system that a body makes over a base, its files, and the lines that it was completed with.
fn lay(base: &Stack, body: &str, purpose: Purpose) -> Result<(Stack, System, Vec<String>), Diagnostic> {
    let new_file = base.0.len();
    let explain = |error: LoadError, text: &str| {
        let is_older = error.file != new_file;
        let line = error.line(if is_older { &base.0[error.file].text } else { text });
        let (error, message) = (error.diagnostic.clone(), error.diagnostic.message);
        if is_older {
            Diagnostic::new(0..0, tr!("The older rules no longer fit, at `{line}`. {message}"), error.hint)
        } else if error.span.start > body.len() {
            let hint = tr!("Write its `judgement` and `start` lines. For a machine: `syntax m ::= <c, s>`, \
                 `judgement m --> m'`, `start c: reduce <c, nil> --> m` and `final <halt, s>`.");
            Diagnostic::new(
                0..0,
                tr!("The cell does not say how it runs, and `{line}` does not fit it. {message}"),
                hint,
            )
        } else {
            error
        }
    };
    let Assumptions { text: assumptions, notable } =
        assumptions(&base.texts(), body, purpose).map_err(|refusal| explain(refusal, body))?;
    let text: Rc<str> =
        if assumptions.is_empty() { format!("{body}\n") } else { format!("{body}\n\n{assumptions}") }.into();
    let stack = Stack([base.0.clone(), Stack::of(std::slice::from_ref(&text)).0].concat());
    let system = load(&stack.texts()).map_err(|refusal| explain(refusal, &text))?;
    Ok((stack, system, notable))
}

/// Refuses a new form of programs if a program that uses it would be read as something else.
fn check_forms(request: &mut Request, system: &System, new_file: usize) -> Result<(), Diagnostic> {
    let grammar = system.grammar();
    let new = system
        .definition
        .forms
        .iter()
        .filter(|(form, origin)| origin.file == new_file && !form.is_auxiliary());
    for (signature, origin) in new.filter_map(|(form, origin)| Some((grammar.signature(*form)?, origin))) {
        let Some(operands) = signature.holes.iter().map(|hole| system.sample(*hole).cloned()).collect()
        else {
            continue;
        };
        let example = Term::node(signature.form, operands);
        let written = |term: &Term| Printer::ascii(system).whole(term).unwrap_or_else(|| "…".into());
        let text = written(&example);
        let read = request
            .parse_text(system, &text)
            .and_then(|program| request.build(system, &program.phrases[0].tree));
        let message = match read {
            Ok(built) if built.term == example => continue,
            Ok(built) => tr!(
                "This syntax clashes with what there is: `{text}` reads as `{reading}`.",
                reading = written(&built.term)
            ),
            Err(error) => tr!(
                "This syntax clashes with what there is: `{text}` cannot be read. {reason}",
                reason = error.message
            ),
        };

        return Err(Diagnostic::new(
            origin.span.clone(),
            message,
            tr!("Begin the new form with a keyword of its new_file."),
        ));
    }
    Ok(())
}
