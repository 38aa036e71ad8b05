//! The sentences that explain how a run ended.

use rustc_hash::FxHashSet;

use engine::print::{Printer, rule_name};
use engine::run::{EvalError, Notes, StuckGoal, StuckReason};
use engine::syntax::{Metavariable, Pattern};
use engine::{Form, Limits, SortId, Stop, System, Term};
use report::{Font, Line, all_of, grouped, quoted};

const TERM_ROOM: usize = 120;
const MOST_NAMES: usize = 8;

/// A term in a sentence or a first line.
pub fn brief(system: &System, term: &Term) -> Line {
    brief_pattern(system, term, &[])
}

/// The same, for a term whose unknowns are these metavariables.
pub fn brief_pattern(system: &System, term: &Term, metavariables: &[Metavariable]) -> Line {
    let sort = if term.args().is_empty() { SortId::ANY } else { system.grammar().program_sort() };
    match term.form().filter(|form| [true, false].map(Form::truth).contains(form)) {
        Some(truth) => Line::of(Font::Keyword, truth.shape()),
        None => Printer::styled(system).within(TERM_ROOM).metavariables(metavariables).line(term, sort),
    }
}

/// What `--steps` counts.
#[derive(Clone, Copy)]
pub enum Unit {
    Steps,
    Nodes,
    SearchSteps,
    /// Steps of several runs together, one from each state.
    SharedSteps,
}

/// The limit that was met, and how to raise it.
pub fn limit(stop: Stop, limits: &Limits, unit: Unit) -> String {
    let doubled = |name: &str, now: u64| (now, format!("--limit {name}={}", now.saturating_mul(2).max(1)));
    let steps =
        |least: u64| (limits.steps, format!("--steps {}", limits.steps.max(least).saturating_mul(10)));
    let (n, option) = match stop {
        Stop::Steps | Stop::Interrupt => steps(1),
        Stop::Applications | Stop::Work => steps(Limits::DEFAULT.steps),
        Stop::Digits => doubled("digits", limits.digits),
        Stop::Term => doubled("term", limits.term),
        Stop::Graph => doubled("graph", limits.graph),
        Stop::Memory => doubled("memory", limits.megabytes),
    };
    let met = match (stop, unit) {
        (Stop::Steps, Unit::Steps) => {
            tr!("Stopped at the step limit of {n} step." | "Stopped at the step limit of {n} steps.")
        }
        (Stop::Steps, Unit::Nodes) => {
            tr!("Stopped at the step limit of {n} node." | "Stopped at the step limit of {n} nodes.")
        }
        (Stop::Steps, Unit::SearchSteps) => tr!("Stopped at the step limit of {n} step of search."
            | "Stopped at the step limit of {n} steps of search."),
        (Stop::Steps, Unit::SharedSteps) => {
            tr!("Stopped at the step limit of {n} step, which the states share."
                | "Stopped at the step limit of {n} steps, which the states share.")
        }
        (Stop::Applications, _) => tr!(
            "Stopped at the limit of {count} rule applications, ten for each step allowed.",
            count = grouped(limits.applications())
        ),
        (Stop::Work, _) => {
            tr!(
                "Stopped at the limit on work: arithmetic and substitution on large terms count as extra work."
            )
        }
        (Stop::Digits, _) => {
            tr!("An integer passed the limit of {n} digit." | "An integer passed the limit of {n} digits.")
        }
        (Stop::Term, _) => {
            tr!("A term passed the size limit of {n} node." | "A term passed the size limit of {n} nodes.")
        }
        (Stop::Graph, _) => tr!("The graph passed the limit of {n} configuration."
            | "The graph passed the limit of {n} configurations."),
        (Stop::Memory, _) => tr!("Stopped at the memory limit of {size} MB.", size = grouped(n)),
        (Stop::Interrupt, _) => return tr!("The run was interrupted."),
    };
    format!("{met} {}", tr!("Raise it with `{option}`."))
}

/// What a run did that its figure does not make plain.
pub fn remarks(system: &System, notes: &Notes) -> Vec<Line> {
    let (mut sentences, mut seen) = (Vec::new(), FxHashSet::default());
    for value in notes.unset.values().filter(|value| seen.insert(*value)) {
        let names: Vec<_> = notes.unset.keys().filter(|name| notes.unset[*name] == *value).collect();
        let mut shown: Vec<_> = quoted(names.iter().take(MOST_NAMES)).collect();
        if names.len() > MOST_NAMES {
            shown.push(tr!("{count} more", count = names.len() - MOST_NAMES));
        }
        sentences.push(tr_line!(
            "{names} was read before it was set, and counts as {value} in these rules."
                | "{names} were read before they were set, and count as {value} in these rules.",
            n = names.len(),
            names = all_of(&shown),
            value = brief(system, value).plain()
        ));
    }
    sentences.extend(notes.renamings.iter().map(|(old, new)| {
        tr_line!("The bound variable `{old}` was renamed `{new}`, so as not to capture a free `{old}`.")
    }));
    sentences
}

/// Where a run is stuck, then a sentence for each rule that nearly applied.
pub fn stuck(system: &System, stuck: &StuckGoal) -> Vec<Line> {
    let term = brief(system, &stuck.subject);
    let mut sentences = vec![match stuck.frame.as_ref().map(|frame| brief(system, frame)) {
        Some(frame) => tr_line!("No rule applies to {term} in the frame {frame}."),
        None if stuck.failed_rules.is_empty() && stuck.is_free => {
            tr_line!(
                "No rule applies to {term}: it is a free variable, which nothing has replaced by a value."
            )
        }
        None => tr_line!("No rule applies to {term}."),
    }];
    for failed in &stuck.failed_rules {
        let sentence = why_not(system, rule_name(system, &system.rule(failed.instance).name), &failed.reason);
        if !sentences.contains(&sentence) {
            sentences.push(sentence);
        }
    }
    sentences
}

fn why_not(system: &System, rule: Line, reason: &StuckReason) -> Line {
    let shown = |pattern: &Pattern| {
        let printer = Printer::styled(system).within(TERM_ROOM).metavariables(&pattern.metavariables);
        printer.line(&pattern.term, SortId::ANY)
    };
    // The sort of a part of a pattern in words, if that part is a metavariable.
    let kind = |pattern: &Pattern, part: &Term| match part {
        Term::Unknown(index) => {
            system.grammar().describe(pattern.metavariables[*index].sort).map(Line::words)
        }
        _ => None,
    };
    match reason {
        StuckReason::Shape { found, wanted } => {
            let (found, is_form) = (brief(system, found), !wanted.term.args().is_empty());
            let wanted = kind(wanted, &wanted.term).unwrap_or_else(|| shown(wanted));
            if is_form {
                tr_line!("The rule {rule} needs {found} to be of the form {wanted}.")
            } else {
                tr_line!("The rule {rule} needs {found} to be {wanted}.")
            }
        }
        StuckReason::Unprovable { subject, is_finished: true, .. } => {
            let term = brief(system, subject);
            if system.is_value(subject) {
                tr_line!("The rule {rule} needs {term} to take a step, but it is already a value.")
            } else {
                tr_line!("The rule {rule} needs {term} to take a step, but it has finished.")
            }
        }
        StuckReason::Unprovable { premise, .. } => {
            tr_line!("The rule {rule} needs {premise}, which has no derivation.", premise = shown(premise))
        }
        StuckReason::Answer { wanted, found } => {
            let (premise, found) = (shown(wanted), brief(system, found));
            match wanted.term.args().last().and_then(|output| kind(wanted, output)) {
                Some(kind) => tr_line!("The rule {rule} needs {premise} ({kind}), but {found}."),
                None => tr_line!("The rule {rule} needs {premise}, but {found}."),
            }
        }
        StuckReason::Condition(condition) => {
            tr_line!("The rule {rule} needs {condition}, which is false.", condition = shown(condition))
        }
        StuckReason::Undefined(error) => {
            tr_line!("The rule {rule} does not apply: {reason}.", reason = undefined(system, error))
        }
    }
}

/// Why an expression has no value, as a clause to follow a colon.
pub fn undefined(system: &System, error: &EvalError) -> Line {
    match error {
        EvalError::ZeroDivisor => tr_line!("the divisor is zero, and division by zero is undefined"),
        EvalError::Unset(key) => unset(system, key),
        EvalError::NoEquation(call) => tr_line!("no equation defines {call}", call = brief(system, call)),
        EvalError::WrongOperand => tr_line!("an operand is of the wrong kind"),
    }
}

fn unset(system: &System, key: &Term) -> Line {
    let (grammar, shown) = (system.grammar(), brief(system, key));
    let sorts = grammar.sort_ids().filter(|sort| system.has_sort(key, *sort));
    match sorts.filter_map(|sort| grammar.sort(sort).when_unset).last() {
        Some(clause) => {
            let clause = clause.to_string();
            let parts = clause.split('*').map(Line::prose);
            parts.reduce(|line, part| line.and(shown.clone()).and(part)).expect("a split has a part")
        }
        None if key.as_name().is_some() => tr_line!("the variable {key} has no value here", key = shown),
        None => tr_line!("the map has no entry for {key}", key = shown),
    }
}
