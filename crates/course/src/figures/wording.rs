//! The sentences that explain how a run ended.

use engine::print::{Printer, rule_name};
use engine::run::{Notes, Obstacle, Trouble, Why};
use engine::syntax::{Metavariable, Pattern};
use engine::{Form, Limits, SortId, Stop, System, Term};
use report::{Font, Line, all_of, counted, grouped};

const TERM_ROOM: usize = 120;

/// A term in a sentence or a first line.
pub fn brief(system: &System, term: &Term) -> Line {
    brief_pattern(system, term, &[])
}

/// The same, for a term whose unknowns are these metavariables.
pub fn brief_pattern(system: &System, term: &Term, metavariables: &[Metavariable]) -> Line {
    let sort = system
        .grammar()
        .sort_ids()
        .find(|sort| system.grammar().sort(*sort).is_program && !term.args().is_empty());
    let is_truth = [true, false].map(Form::truth).iter().any(|form| term.form() == Some(*form));
    match term.form().filter(|_| is_truth) {
        Some(form) => Line::of(Font::Keyword, form.shape()),
        None => Printer::styled(system)
            .within(TERM_ROOM)
            .metavariables(metavariables)
            .line(term, sort.unwrap_or(SortId::ANY)),
    }
}

/// "steps of search" as "step of search".
fn singular(unit: &str) -> String {
    let (noun, rest) = unit.split_at(unit.find(' ').unwrap_or(unit.len()));
    format!("{}{rest}", noun.strip_suffix('s').unwrap_or(noun))
}

/// The limit that was met, and how to raise it. `unit` is what `--steps` counts.
pub fn limit(stop: Stop, limits: &Limits, unit: &str) -> String {
    let more_steps = format!("`--steps {}`", limits.steps.saturating_mul(10).max(10));
    let many_more = format!("`--steps {}`", limits.steps.max(Limits::DEFAULT.steps).saturating_mul(10));
    let raise =
        |name: &str, now: u64| format!("Raise it with `--limit {name}={}`.", now.saturating_mul(2).max(1));
    match stop {
        Stop::Steps => format!(
            "Stopped at the step limit of {}. Raise it with {more_steps}.",
            counted(limits.steps, &singular(unit), unit)
        ),
        Stop::Applications => format!(
            "Stopped at the limit of {} rule applications, ten for each step allowed. Raise it with {many_more}.",
            grouped(limits.applications())
        ),
        Stop::Work => tr!(
            "Stopped at the limit on work: what computes, substitutes or compares is charged by the size of its terms, against the steps allowed. Raise it with {many_more}."
        ),
        Stop::Digits => format!(
            "An integer passed the limit of {}. {}",
            counted(limits.digits, "digit", "digits"),
            raise("digits", limits.digits)
        ),
        Stop::Term => format!(
            "A term passed the size limit of {}. {}",
            counted(limits.term, "node", "nodes"),
            raise("term", limits.term)
        ),
        Stop::Graph => format!(
            "The graph passed the limit of {}. {}",
            counted(limits.graph, "configuration", "configurations"),
            raise("graph", limits.graph)
        ),
        Stop::Memory => format!(
            "Stopped at the memory limit of {} MB. {}",
            grouped(limits.megabytes),
            raise("memory", limits.megabytes)
        ),
        Stop::Interrupt => tr!("The run was interrupted."),
    }
}

/// What a run did that its figure does not make plain.
pub fn remarks(system: &System, notes: &Notes) -> Vec<Line> {
    let mut values: Vec<_> = notes.unset.values().collect();
    values.dedup();
    let unset = values.iter().enumerate().filter(|(index, value)| !values[..*index].contains(value)).map(
        |(_, value)| {
            let names: Vec<_> =
                notes.unset.iter().filter(|(_, own)| own == value).map(|(name, _)| name).collect();
            let mut shown: Vec<_> = names.iter().take(8).map(|name| format!("`{name}`")).collect();
            shown.extend((names.len() > 8).then(|| format!("{} more", names.len() - 8)));
            let verbs = match names.len() {
                1 => "was read before it was set, and counts",
                _ => "were read before they were set, and count",
            };
            format!("{} {verbs} as {} in these rules.", all_of(&shown), brief(system, value).plain())
        },
    );
    let renamed = notes.renamings.iter().map(|(old, new)| {
        tr!("The bound variable `{old}` was renamed `{new}`, so as not to capture a free `{old}`.")
    });
    unset.chain(renamed).map(|sentence| Line::prose(&sentence)).collect()
}

/// Where a run is stuck, then a sentence for each rule that nearly applied.
pub fn stuck(system: &System, obstacle: &Obstacle) -> Vec<Line> {
    let mut place = Line::words("No rule applies to ").and(brief(system, &obstacle.subject));
    if let Some(frame) = &obstacle.frame {
        place = place.then(Font::Words, " in the frame ").and(brief(system, frame));
    }
    if obstacle.misses.is_empty() && obstacle.is_free {
        place = place.then(Font::Words, ": it is a free variable, which nothing has replaced by a value");
    }
    let mut sentences = vec![place.then(Font::Words, ".")];
    for miss in &obstacle.misses {
        let name = rule_name(system, &system.rule(miss.instance).name);
        let sentence = Line::words("The rule ").and(name).and(lack(system, &miss.why)).then(Font::Words, ".");
        if !sentences.contains(&sentence) {
            sentences.push(sentence);
        }
    }
    sentences
}

fn lack(system: &System, why: &Why) -> Line {
    let pattern = |pattern: &Pattern| {
        Printer::styled(system)
            .within(TERM_ROOM)
            .metavariables(&pattern.metavariables)
            .line(&pattern.term, SortId::ANY)
    };
    let kind = |wanted: &Pattern| match wanted.term {
        Term::Unknown(index) => system.grammar().describe(wanted.metavariables[index].sort).map(Line::words),
        _ => None,
    };
    let needs = Line::words(" needs ");
    match why {
        Why::Shape { found, wanted } => {
            let form = || {
                if wanted.term.args().is_empty() {
                    pattern(wanted)
                } else {
                    Line::words("of the form ").and(pattern(wanted))
                }
            };
            needs
                .and(brief(system, found))
                .then(Font::Words, " to be ")
                .and(kind(wanted).unwrap_or_else(form))
        }
        Why::Unprovable { subject, is_finished: true, .. } => {
            let state = if system.is_value(subject) { "is already a value" } else { "has finished" };
            needs.and(brief(system, subject)).then(Font::Words, format!(" to take a step, but it {state}"))
        }
        Why::Unprovable { premise, .. } => {
            needs.and(pattern(premise)).then(Font::Words, ", which has no derivation")
        }
        Why::Answer { wanted, found } => {
            let output = wanted
                .term
                .args()
                .last()
                .map(|term| Pattern { term: term.clone(), metavariables: wanted.metavariables.clone() });
            let kind =
                output.as_ref().and_then(kind).map(|kind| Line::words(" (").and(kind).then(Font::Words, ")"));
            needs
                .and(pattern(wanted))
                .and(kind.unwrap_or_default())
                .then(Font::Words, ", but ")
                .and(brief(system, found))
        }
        Why::Condition(condition) => needs.and(pattern(condition)).then(Font::Words, ", which is false"),
        Why::Trouble(trouble) => Line::words(" does not apply: ").and(undefined(system, trouble)),
    }
}

/// Why an expression has no value.
pub fn undefined(system: &System, trouble: &Trouble) -> Line {
    match trouble {
        Trouble::ZeroDivisor => Line::words("the divisor is zero, and division by zero is undefined"),
        Trouble::Unset(key @ (Term::Int(_) | Term::Big(_))) if system.has_heap() => {
            Line::words("the cell at address ").and(brief(system, key)).then(Font::Words, " is not allocated")
        }
        Trouble::Unset(key @ Term::Name(_)) => {
            Line::words("the variable ").and(brief(system, key)).then(Font::Words, " has no value here")
        }
        Trouble::Unset(key) => Line::words("the map has no entry for ").and(brief(system, key)),
        Trouble::NoEquation(call) => Line::words("no equation defines ").and(brief(system, call)),
        Trouble::WrongOperand => Line::words("an operand is of the wrong kind"),
    }
}
