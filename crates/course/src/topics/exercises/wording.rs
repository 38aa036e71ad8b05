//! What is said of a wrong line. Each is a clause that follows "Line 3:".

use crate::figures::wording::undefined;
use crate::notation::Reader;
use crate::notation::reader::unnamed;
use engine::load::nearest;
use engine::print::{Printer, rule_name};
use engine::run::EvalError;
use engine::run::solve::Rejection;
use engine::term::binding::free_variables;
use engine::{InstanceId, Name, SortId, System, Term};
use report::{Font, Line};

const TERM_ROOM: usize = 200;

pub fn term(system: &System, term: &Term) -> Line {
    Printer::styled(system).within(TERM_ROOM).line(term, SortId::ANY)
}

pub fn rule(system: &System, instance: InstanceId) -> Line {
    rule_name(system, &system.rule(instance).name)
}

pub fn no_such_rule(system: &System, written: &str) -> Line {
    let hint = nearest(written, system.definition.rules.iter().map(|rule| rule.name.as_str()));
    let name = Line::of(Font::Code, written.chars().take(60).collect::<String>());
    tr_line!("there is no rule {name}.").followed_by(hint.as_deref().map(Line::prose))
}

/// Of a side condition that the student wrote, and that is false or has no value.
pub fn untrue(system: &System, condition: &Term, cause: Option<&EvalError>) -> Line {
    let condition = term(system, condition);
    match cause.map(|cause| undefined(system, cause)) {
        Some(reason) => tr_line!("the side condition {condition} has no value: {reason}."),
        None => tr_line!("the side condition {condition} is false."),
    }
}

/// If a wrong line of a functional program has a free capital letter, it was probably meant as a name.
pub fn undefined_name(reader: &Reader, term: &Term, question: Option<&Term>) -> Option<Line> {
    let has_variables =
        reader.notation.language.is_functional() && term.args().iter().all(|part| part.as_map().is_none());
    if !has_variables {
        return None;
    }
    let (program, asked) =
        (reader.system.grammar().subject(term, &[]), question.map(free_variables).unwrap_or_default());
    let is_letter = |name: &Name| {
        let stem = name.text().trim_end_matches(|sign: char| !sign.is_alphabetic());
        stem.chars().count() == 1 && stem.starts_with(char::is_uppercase) && !asked.contains(name)
    };
    free_variables(program).into_iter().find(is_letter).map(|name| Line::prose(&unnamed(name.text())))
}

/// "the rule R", unless the line leaves its rule open.
fn the_rule(system: &System, instance: Option<InstanceId>) -> Line {
    match instance {
        Some(instance) => tr_line!("the rule {name}", name = rule(system, instance)),
        None => tr_line!("the rule for it"),
    }
}

/// Of a true side condition that is not among the rule's.
pub fn foreign(system: &System, instance: Option<InstanceId>, condition: &Term, conditions: &[Term]) -> Line {
    let (rule, condition) = (the_rule(system, instance), term(system, condition));
    let known = conditions.iter().filter(|condition| !condition.is_open());
    let conditions = Line::joined(known.map(|condition| term(system, condition)), ", ");
    let advice = if conditions.is_empty() {
        tr_line!("Leave it out.")
    } else {
        tr_line!("Write {conditions}, or leave it out.")
    };
    tr_line!("{condition} is true, but it is no side condition of {rule} here.").followed_by(advice)
}

/// If a premise is what is wrong: its position, and what to say on its line.
pub fn of_premise(
    system: &System,
    instance: Option<InstanceId>,
    flaw: &Rejection,
    premises: &[Term],
) -> Option<(usize, Line)> {
    let rule = the_rule(system, instance);
    match flaw {
        Rejection::Premise { needed, written: Some(written) } => {
            let (needed, found) = (term(system, needed), term(system, &premises[*written]));
            Some((
                *written,
                tr_line!("by {rule}, its conclusion needs the premise {needed}, but this is {found}."),
            ))
        }
        Rejection::Extra(written) => {
            Some((*written, tr_line!("by {rule}, its conclusion has no such premise.")))
        }
        _ => None,
    }
}

/// Why `found` does not follow by a rule from these premises.
pub fn does_not_follow(
    system: &System,
    instance: Option<InstanceId>,
    flaw: &Rejection,
    found: &Term,
    premises: &[Term],
) -> Line {
    let (rule, found, show) = (the_rule(system, instance), term(system, found), |part| term(system, part));
    match flaw {
        Rejection::Conclusion(wanted) => {
            tr_line!("by {rule}, expected {wanted}, but found {found}.", wanted = show(wanted))
        }
        Rejection::Premise { needed, written: None } => {
            tr_line!("a premise is missing: {rule} needs {needed}.", needed = show(needed))
        }
        Rejection::Premise { needed, written: Some(written) } => {
            let (needed, written) = (show(needed), show(&premises[*written]));
            tr_line!("{rule} needs the premise {needed}, not {written}.")
        }
        Rejection::Extra(written) => {
            tr_line!("{rule} has no premise like {written}.", written = show(&premises[*written]))
        }
        Rejection::Condition(needed) => {
            tr_line!("{rule} needs {needed}, which is false.", needed = show(needed))
        }
        Rejection::Unmet(needed) => {
            tr_line!("{rule} needs {needed}, which cannot hold here.", needed = show(needed))
        }
        Rejection::Undefined(cause) => {
            tr_line!("{rule} does not apply: {reason}.", reason = undefined(system, cause))
        }
        Rejection::Elsewhere | Rejection::Undecided => tr_line!("no rule concludes {found}."),
    }
}

/// Where a figure says which line of the answer a node or a row is.
pub fn line_number(number: usize) -> Line {
    tr_line!("line {number}")
}
