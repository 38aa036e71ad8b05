//! What is said of a wrong line.

use crate::engine::System;
use crate::engine::load::nearest;
use crate::engine::print::{Printer, rule_name};
use crate::engine::run::Trouble;
use crate::engine::run::solve::Lack;
use crate::engine::syntax::SortId;
use crate::report::wording::undefined;
use crate::report::{Ink, Line};
use crate::term::Term;

const TERM_ROOM: usize = 200;

pub fn term(system: &System, term: &Term) -> Line {
    Printer::styled(system).within(TERM_ROOM).line(term, SortId::ANY)
}

pub fn rule(system: &System, instance: usize) -> Line {
    rule_name(system, &system.rule(instance).name)
}

pub fn no_such_rule(system: &System, written: &str) -> Line {
    let hint = nearest(written, system.definition.rules.iter().map(|rule| rule.name.as_str()));
    let written: String = written.chars().take(60).collect();
    Line::words("there is no rule ")
        .then(Ink::Code, written)
        .then(Ink::Words, ".")
        .and(Line::prose(&hint.map(|hint| format!(" {hint}")).unwrap_or_default()))
}

/// Of a side condition that the student wrote, and that is false or has no value.
pub fn untrue(system: &System, condition: &Term, trouble: Option<&Trouble>) -> Line {
    let condition = Line::words("the side condition ").and(term(system, condition));
    match trouble {
        Some(trouble) => condition
            .then(Ink::Words, " has no value: ")
            .and(undefined(system, trouble))
            .then(Ink::Words, "."),
        None => condition.then(Ink::Words, " is false."),
    }
}

/// Why `found` does not follow by a rule from these premises, each with its line.
pub fn lack(
    system: &System,
    instance: usize,
    lack: &Lack,
    found: &Term,
    premises: &[(usize, &Term)],
) -> Line {
    let the_rule = || Line::words("the rule ").and(rule(system, instance));
    let sentence = match lack {
        Lack::Conclusion(expected) => Line::words("by ")
            .and(the_rule())
            .then(Ink::Words, ", expected ")
            .and(term(system, expected))
            .then(Ink::Words, ", but found ")
            .and(term(system, found)),
        Lack::Premise { needed, written: None } => Line::words("a premise is missing: ")
            .and(the_rule())
            .then(Ink::Words, " needs ")
            .and(term(system, needed)),
        Lack::Premise { needed, written: Some(written) } => {
            let (number, written) = premises[*written];
            let expected = the_rule().then(Ink::Words, " needs the premise ").and(term(system, needed));
            expected.then(Ink::Words, format!(", but line {number} has ")).and(term(system, written))
        }
        Lack::Extra(written) => {
            the_rule().then(Ink::Words, format!(" has no premise like that of line {}", premises[*written].0))
        }
        Lack::Condition(condition) => the_rule()
            .then(Ink::Words, " needs ")
            .and(term(system, condition))
            .then(Ink::Words, ", which is false"),
        Lack::Unmet(condition) => the_rule()
            .then(Ink::Words, " needs ")
            .and(term(system, condition))
            .then(Ink::Words, ", which cannot hold here"),
        Lack::Undefined(trouble) => {
            the_rule().then(Ink::Words, " does not apply: ").and(undefined(system, trouble))
        }
        Lack::Elsewhere | Lack::Undecided => Line::words("no rule concludes ").and(term(system, found)),
    };
    sentence.then(Ink::Words, ".")
}
