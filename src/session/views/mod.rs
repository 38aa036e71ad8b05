//! The views, in the one table that dispatch, `%help` and completion use.

mod compare;
pub(super) mod facts;
mod graph;
mod phrases;
mod run;
mod syntax;
mod translate;

use super::request::Request;
use super::{Detail, expect};
use crate::languages::Language::{self, Fun, Lea};
use crate::languages::Semantics;
use crate::render::latex;
use crate::report::{Block, Line, Outcome, Report, wording};
use crate::term::budget::{Limits, Stop};
use crate::term::fault::Fault;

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
    run: fn(&mut Request) -> Result<Report, Fault>,
}

const EVERYWHERE: [&str; 7] = ["style", "steps", "limit", "brief", "expect", "latex", "output"];
const DERIVATION: &[&str] = &["with", "continue", "source", "variables"];
const TRACE: &[&str] = &["with", "continue", "source", "variables", "from"];
const RUNS: &[&str] = &["with", "continue", "variables"];

const fn operational(
    semantics: Semantics,
    name: &'static str,
    aliases: &'static [&'static str],
    options: &'static [&'static str],
    summary: &'static str,
    example: &'static str,
) -> View {
    View {
        name,
        aliases,
        languages: &Language::ALL,
        summary,
        example,
        semantics: Some(semantics),
        options,
        run: run::run,
    }
}

const fn other(
    name: &'static str,
    languages: &'static [Language],
    options: &'static [&'static str],
    run: fn(&mut Request) -> Result<Report, Fault>,
    summary: &'static str,
    example: &'static str,
) -> View {
    View { name, aliases: &[], languages, summary, example, semantics: None, options, run }
}

/// The operational semantics come first, in the order of `Semantics`.
pub static VIEWS: [View; 13] = [
    operational(
        Semantics::BigStep,
        "big-step",
        &["natural", "grands-pas"],
        DERIVATION,
        "The derivation of the result",
        "%%lea big-step\nlet x = 3 in x + x",
    ),
    operational(
        Semantics::SmallStep,
        "small-step",
        &["sos", "petits-pas"],
        TRACE,
        "The trace, a step at a time",
        "%%imp small-step x=2\ny := x * x; x := 0",
    ),
    operational(
        Semantics::Contextual,
        "contextual",
        &["contextuelle"],
        TRACE,
        "Each step as a context and a redex",
        "%%ea contextual\n(1 + 2) * (3 + 4)",
    ),
    operational(
        Semantics::Environment,
        "environment",
        &["env", "environnement"],
        DERIVATION,
        "Big steps with environments",
        "%%fun environment\n(fun x -> fun y -> x + y) 1 2",
    ),
    operational(
        Semantics::Machine,
        "machine",
        &[],
        TRACE,
        "An abstract machine, with its continuation",
        "%%lea machine\nlet x = 1 in x + 2",
    ),
    other(
        "compare",
        &Language::ALL,
        RUNS,
        compare::run,
        "Every semantics side by side",
        "%%imp compare x=0..3\ny := 1; while 0 < x do (y := 2 * y; x := x - 1)",
    ),
    other(
        "graph",
        &Language::ALL,
        RUNS,
        graph::run,
        "Every configuration that small steps reach",
        "%%ea graph --with any-order\n(1 + 2) + (3 + 4)",
    ),
    other("tree", &Language::ALL, &[], syntax::tree, "The syntax tree", "%%fun tree\nfun f -> f 1 + 2"),
    other(
        "free",
        &Language::ALL,
        &[],
        syntax::free,
        "The free variables, and each binder's uses",
        "%%lea free\nlet x = y in x + z",
    ),
    other(
        "subst",
        &Language::ALL,
        &[],
        syntax::substitution,
        "A substitution, case by case",
        "%%fun subst\n(fun y -> x + y)[y/x]",
    ),
    other(
        "alpha",
        &[Lea, Fun],
        &[],
        syntax::alpha,
        "Whether two terms differ by bound names only",
        "%%fun alpha\nfun x -> x ~ fun y -> y",
    ),
    other(
        "translate",
        &[Fun],
        &["with", "variables"],
        translate::run,
        "The program without `let`, and both traces",
        "%%fun translate\nlet x = 1 + 2 in x * x",
    ),
    other(
        "define",
        &Language::ALL,
        &[],
        syntax::define,
        "Name the program, for later cells",
        "%%imp define halve\nx := x / 2",
    ),
];

pub fn of(semantics: Semantics) -> &'static View {
    &VIEWS[semantics as usize]
}

pub fn named(word: &str) -> Option<&'static View> {
    VIEWS.iter().find(|view| view.name == word || view.aliases.contains(&word))
}

pub fn names(language: Language) -> Vec<&'static str> {
    VIEWS.iter().filter(|view| view.languages.contains(&language)).map(|view| view.name).collect()
}

impl View {
    pub fn takes(&self, option: &str) -> bool {
        EVERYWHERE.contains(&option) || self.options.contains(&option)
    }
}

pub fn run(request: &mut Request) -> Result<Report, Fault> {
    refuse_idle_options(request)?;
    let mut report = (request.view.run)(request)?;
    if request.detail() == Detail::Nothing {
        report.blocks.clear();
    }
    if request.header.has("latex") {
        as_source(latex::handout(&report.blocks), &mut report);
    }
    if let Some(expected) = request.header.expect.clone() {
        expect::check(request, &expected, &mut report);
    }
    Ok(report)
}

/// Shows a text to copy in place of the figures.
pub fn as_source(text: String, report: &mut Report) {
    report.blocks = vec![Block::Source(text.clone())];
    report.facts.source = Some(text);
}

/// An option is never ignored.
pub fn refuse_idle_options(request: &Request) -> Result<(), Fault> {
    let (header, view) = (&request.header, request.view);
    let variables = header.bindings.first().map(|binding| ("variables", binding.name.span.clone()));
    if let Some((option, span)) =
        header.options.iter().cloned().chain(variables).find(|(option, _)| !view.takes(option))
    {
        let takers: Vec<_> = VIEWS
            .iter()
            .filter(|other| other.takes(option))
            .map(|other| format!("`{}`", other.name))
            .collect();
        let what =
            if option == "variables" { "An initial state".to_owned() } else { format!("`--{option}`") };
        return Err(Fault::new(
            span,
            format!("{what} means nothing to `{}`.", view.name),
            format!("It is for {}.", wording::listed(&takers, "and")),
        ));
    }
    let shapes: Vec<_> =
        header.options.iter().filter(|(option, _)| ["brief", "source", "latex"].contains(option)).collect();
    match shapes.as_slice() {
        [(first, _), (second, span), ..] => Err(Fault::new(
            span.clone(),
            format!("`--{first}` and `--{second}` ask for different outputs."),
            "Keep one.",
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
