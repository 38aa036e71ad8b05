//! What is said of a wrong line.

use crate::figures::wording::undefined;
use crate::notation::Reader;
use crate::notation::reader::unnamed;
use engine::load::nearest;
use engine::print::{Printer, rule_name};
use engine::run::Trouble;
use engine::run::solve::Lack;
use engine::term::binding::free_variables;
use engine::{Name, SortId, System, Term};
use report::{Font, Line};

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
        .then(Font::Code, written)
        .then(Font::Words, ".")
        .and(Line::prose(&hint.map(|hint| format!(" {hint}")).unwrap_or_default()))
}

/// Of a side condition that the student wrote, and that is false or has no value.
pub fn untrue(system: &System, condition: &Term, trouble: Option<&Trouble>) -> Line {
    let condition = Line::words("the side condition ").and(term(system, condition));
    match trouble {
        Some(trouble) => condition
            .then(Font::Words, " has no value: ")
            .and(undefined(system, trouble))
            .then(Font::Words, "."),
        None => condition.then(Font::Words, " is false."),
    }
}

/// A sentence on a capital letter that a wrong line of a functional program leaves free, if it has one.
pub fn undefined_name(reader: &Reader, term: &Term, question: Option<&Term>) -> Line {
    let has_variables =
        reader.notation.language.is_functional() && term.args().iter().all(|part| part.as_map().is_none());
    if !has_variables {
        return Line::default();
    }
    let (program, asked) =
        (reader.system.grammar().subject(term, &[]), question.map(free_variables).unwrap_or_default());
    let is_letter = |name: &Name| {
        let stem = name.text().trim_end_matches(|sign: char| !sign.is_alphabetic());
        stem.chars().count() == 1 && stem.starts_with(char::is_uppercase) && !asked.contains(name)
    };
    let name = free_variables(program).into_iter().find(is_letter);
    name.map(|name| Line::prose(&format!(" {}", unnamed(name.text())))).unwrap_or_default()
}

/// "the rule R", unless the line leaves its rule open.
pub fn the_rule(system: &System, instance: Option<usize>) -> Line {
    instance.map_or_else(
        || Line::words("the rule for it"),
        |instance| Line::words("the rule ").and(rule(system, instance)),
    )
}

/// Of a true side condition that the rule does not have.
pub fn foreign(system: &System, instance: Option<usize>, condition: &Term, own: &[Term]) -> Line {
    let said = term(system, condition).then(Font::Words, " is true, but it is no side condition of ");
    let own = Line::joined(own.iter().filter(|own| !own.is_open()).map(|own| term(system, own)), ", ");
    let mend = if own.is_empty() {
        tr_line!("Leave it out.")
    } else {
        Line::words("Write ").and(own).then(Font::Words, ", or leave it out.")
    };
    said.and(the_rule(system, instance)).then(Font::Words, " here. ").and(mend)
}

/// What is said on a premise's own line, if the lack is its fault.
pub fn of_premise(
    system: &System,
    instance: Option<usize>,
    lack: &Lack,
    premises: &[Term],
) -> Option<(usize, Line)> {
    let by = Line::words("by ").and(the_rule(system, instance));
    match lack {
        Lack::Premise { needed, written: Some(written) } => {
            let expected =
                by.then(Font::Words, ", its conclusion needs the premise ").and(term(system, needed));
            let found = expected.then(Font::Words, ", but this is ").and(term(system, &premises[*written]));
            Some((*written, found.then(Font::Words, ".")))
        }
        Lack::Extra(written) => {
            Some((*written, by.then(Font::Words, ", its conclusion has no such premise.")))
        }
        _ => None,
    }
}

/// Why `found` does not follow by a rule from these premises.
pub fn lack(system: &System, instance: Option<usize>, lack: &Lack, found: &Term, premises: &[Term]) -> Line {
    let the_rule = || the_rule(system, instance);
    let sentence = match lack {
        Lack::Conclusion(expected) => Line::words("by ")
            .and(the_rule())
            .then(Font::Words, ", expected ")
            .and(term(system, expected))
            .then(Font::Words, ", but found ")
            .and(term(system, found)),
        Lack::Premise { needed, written: None } => Line::words("a premise is missing: ")
            .and(the_rule())
            .then(Font::Words, " needs ")
            .and(term(system, needed)),
        Lack::Premise { needed, written: Some(written) } => {
            let expected = the_rule().then(Font::Words, " needs the premise ").and(term(system, needed));
            expected.then(Font::Words, ", not ").and(term(system, &premises[*written]))
        }
        Lack::Extra(written) => {
            the_rule().then(Font::Words, " has no premise like ").and(term(system, &premises[*written]))
        }
        Lack::Condition(condition) => the_rule()
            .then(Font::Words, " needs ")
            .and(term(system, condition))
            .then(Font::Words, ", which is false"),
        Lack::Unmet(condition) => the_rule()
            .then(Font::Words, " needs ")
            .and(term(system, condition))
            .then(Font::Words, ", which cannot hold here"),
        Lack::Undefined(trouble) => {
            the_rule().then(Font::Words, " does not apply: ").and(undefined(system, trouble))
        }
        Lack::Elsewhere | Lack::Undecided => Line::words("no rule concludes ").and(term(system, found)),
    };
    sentence.then(Font::Words, ".")
}
