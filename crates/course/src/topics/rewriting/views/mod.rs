//! `%%rewrite`: from its header and body to the view that answers.

mod complete;
mod confluence;
mod graph;
mod joining;
pub mod multiset;
mod pairs;
mod steps;
mod termination;

use std::collections::BTreeSet;

use super::alphabet::Alphabet;
use super::words::{Effort, Rule, Word};
use super::{LETTERS, WORD, read};
use crate::cell::options::{EXPECT, FROM, HeaderOption};
use crate::cell::spelling::{folded, suggestion};
use crate::cell::{Detail, Request, expect};
use crate::figures::wording;
use engine::{Budget, Limits, Stop};
use report::{Diagnostic, Line, Outcome, Report, all_of, grouped, quoted};

pub const NAMES: [&str; 6] = ["steps", "graph", "critical-pairs", "termination", "confluence", "complete"];
const VIEWS: [fn(&Question) -> Report; 6] =
    [steps::run, graph::run, pairs::run, termination::run, confluence::run, complete::run];

pub struct Question<'a> {
    pub alphabet: Alphabet,
    /// As written. Only for completion may a left side be empty.
    pub rules: Vec<Rule>,
    /// Empty, for a view that starts from no word.
    pub word: Word,
    pub from: u64,
    pub detail: Detail,
    pub budget: &'a Budget<'a>,
}

impl Question<'_> {
    /// A search hashes and allocates, so its units are slow ones, and it gets a part of the work allowed.
    pub fn effort(&self) -> Effort<'_> {
        Effort::new(self.budget).share(4)
    }

    pub fn more_steps(&self) -> String {
        format!("`--steps {}`", self.budget.limits.steps.max(Limits::DEFAULT.steps).saturating_mul(10))
    }

    /// The limit that was met, and how to raise it.
    pub fn limit(&self, stop: Stop) -> String {
        let limits = &self.budget.limits;
        match stop {
            Stop::Work => tr!(
                "Stopped at the limit on work: each letter that is read or written is charged against the steps allowed. Raise it with {more_steps}.",
                more_steps = self.more_steps()
            ),
            Stop::Term => tr!(
                "A word would pass the limit of {letters} letters. Raise it with `--limit term={more}`.",
                letters = grouped(limits.term),
                more = limits.term.saturating_mul(2).max(2)
            ),
            Stop::Graph => tr!(
                "The graph passed the limit of {n} word. Raise it with `--limit graph={more}`."
                    | "The graph passed the limit of {n} words. Raise it with `--limit graph={more}`.",
                n = limits.graph,
                more = limits.graph.saturating_mul(2).max(1)
            ),
            _ => wording::limit(stop, limits, wording::Unit::Steps),
        }
    }
}

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let view = chosen(request)?;
    let name = NAMES[view];
    let read = read::system(
        request.body,
        request.header.text(&WORD),
        name == "complete",
        request.header.has(&LETTERS),
    )?;
    let question = Question {
        alphabet: read.alphabet,
        rules: read.rules,
        word: read.word,
        from: request.first_step(),
        detail: request.detail(),
        budget: request.budget,
    };
    let mut report = VIEWS[view](&question);
    report.heading.view = Some(name);
    report.notes.extend(read.remarks.into_iter().map(Line::words));
    // Words are compared here, since `ε` and nothing are one word.
    if let Some(expected) = request.header.remove(&EXPECT) {
        expect::check(&expected, &mut report, |text, report| {
            is_result(text, report)
                || read.spelling.word(text).is_ok_and(|word| is_result(&word.concat(), report))
        });
    }
    Ok(report)
}

/// Whether the text lists the result, the normal forms or the completed rules, in any order.
fn is_result(text: &str, report: &Report) -> bool {
    let bare = |text: &str| {
        text.replace('→', "->").replace(|sign: char| sign.is_whitespace() || "εϵ".contains(sign), "")
    };
    let listed = |text: &str| text.split(',').map(bare).collect::<BTreeSet<_>>();
    let forms = report.facts.results.iter().flatten().filter_map(|ended| ended.result.as_deref());
    let found: BTreeSet<_> = forms.chain(report.facts.result.as_deref()).flat_map(listed).collect();
    report.outcome == Outcome::Value && !report.facts.truncated && found == listed(text)
}

/// The view that the header names, once its options are known to suit it.
fn chosen(request: &Request) -> Result<usize, Diagnostic> {
    let header = &request.header;
    let Some(word) = header.words.first() else {
        return Err(Diagnostic::new(
            0.."%%rewrite".len(),
            tr!("`%%rewrite` needs a view."),
            suggestion("", &NAMES),
        ));
    };
    let Some(view) = NAMES.iter().position(|name| *name == folded(&word.text)) else {
        let message = tr!("`%%rewrite` has no view `{word}`.", word = word.text);
        return Err(Diagnostic::new(word.span.clone(), message, suggestion(&word.text, &NAMES)));
    };
    if let Some(extra) = header.words.get(1) {
        let hint =
            tr!("Write a word to start from as `--word abab`, and the rules on the next lines or after `:`.");
        return Err(Diagnostic::new(
            extra.span.clone(),
            tr!("`{extra}` has no meaning in this header.", extra = extra.text),
            hint,
        ));
    }
    let name = NAMES[view];
    for (option, takers) in [(&WORD as &HeaderOption, ["steps", "graph"]), (&FROM, ["steps", "complete"])] {
        if let Some(span) = header.place(option).filter(|_| !takers.contains(&name)) {
            let hint = tr!("It is for {views}.", views = all_of(quoted(takers)));
            return Err(Diagnostic::new(span, tr!("`{option}` means nothing to `{name}`."), hint));
        }
    }
    if ["steps", "graph"].contains(&name) && !header.has(&WORD) {
        let hint = tr!("Write `%%rewrite {name} --word abab`, or `--word ε` for the empty word.");
        return Err(Diagnostic::new(word.span.clone(), tr!("`{name}` needs a word to start from."), hint));
    }
    Ok(view)
}
