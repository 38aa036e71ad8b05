//! What a program that is stuck, or has no type, most likely meant to say.

use crate::cell::Request;
use crate::cell::spelling::nearest;
use crate::figures::wording::brief;
use crate::languages::Language;
use crate::languages::source::is_name;
use engine::run::{EvalError, StuckGoal, StuckReason};
use engine::term::Slot;
use engine::term::binding::{Role, is_free, occurrences};
use engine::{Name, System, Term};
use report::Line;

/// A hint for a run that is stuck.
pub fn on_stuck(request: &Request, system: &System, program: &Term, stuck: &StuckGoal) -> Option<Line> {
    let unset = stuck.failed_rules.iter().find_map(|miss| match &miss.reason {
        StuckReason::Undefined(EvalError::Unset(key)) => key.as_name(),
        _ => None,
    });
    if let Some(name) = unset.or(stuck.subject.as_name().filter(|_| stuck.is_free)) {
        return on_unknown_name(request, program, name);
    }
    let application = stuck.frame.as_ref().unwrap_or(&stuck.subject);
    let is_applied =
        request.language == Language::Fun && application.form().is_some_and(|form| form.shape() == "_ _");
    on_subtraction(request).or_else(|| {
        let argument = brief(system, application.args().last().filter(|_| is_applied)?).plain();
        Some(tr_line!("What comes before the argument `{argument}` is not a function: that argument is one too many, or an operator is missing before it."))
    })
}

/// A hint for a variable that nothing binds or sets.
pub fn on_unknown_name(request: &Request, program: &Term, name: Name) -> Option<Line> {
    let definitions = request.context.memory.definitions(request.language);
    let uses_itself = |definition: &Term| {
        definition.form().is_some_and(|form| form.holds_names()) && is_free(name, definition, &mut 0)
    };
    let defines_it = |part: &Term| {
        let operands = || part.form().into_iter().flat_map(|form| form.slots()).zip(part.args());
        operands().any(|(slot, operand)| *slot == Slot::Binder && operand.as_name() == Some(name))
            && operands().any(|(slot, operand)| *slot == Slot::PLAIN && uses_itself(operand))
    };
    let is_recursive = program.subterms().any(defines_it)
        || definitions.get(&name).is_some_and(|named| uses_itself(&named.term));
    if is_recursive && request.language == Language::Fun {
        return Some(tr_line!(
            "`{name}` is used in its own definition, where a plain `let` does not bind it. Write `let rec {name}`."
        ));
    }
    let is_bound_elsewhere = names_set(program).contains(&name) || definitions.contains_key(&name);
    on_misspelling(request, program, name).or_else(|| {
        (!is_bound_elsewhere && !request.language.is_imperative()).then(|| {
            tr_line!(
                "If another cell defines `{name}`, run that cell again: a restart forgets every definition."
            )
        })
    })
}

/// The name that was probably meant, among those that the program, the header or another cell gives a value.
pub fn on_misspelling(request: &Request, program: &Term, name: Name) -> Option<Line> {
    let definitions = request.context.memory.definitions(request.language);
    let given = request.header.bindings.iter().map(|binding| binding.name.text.as_str());
    let known = names_set(program).into_iter().chain(definitions.keys().copied()).map(|name| name.text());
    let known: Vec<&str> = given.chain(known.map(|text| text as &str)).collect();
    // `x1` and `x2` are told apart on purpose.
    let stem =
        |text: &str| text.trim_end_matches(|sign: char| sign.is_ascii_digit() || sign == '\'').to_owned();
    let meant = nearest(name.text(), &known).filter(|meant| stem(meant) != stem(name.text()))?;
    (name.text().len() > 2 || meant.eq_ignore_ascii_case(name.text()))
        .then(|| tr_line!("Did you mean `{meant}` for `{name}`?"))
}

/// The names that a program binds or assigns.
fn names_set(program: &Term) -> Vec<Name> {
    let bound = occurrences(program).into_iter().filter(|found| matches!(found.role, Role::Binder(_)));
    let operands = program
        .subterms()
        .flat_map(|part| part.form().into_iter().flat_map(|form| form.slots()).zip(part.args()));
    let assigned =
        operands.filter(|(slot, _)| **slot == Slot::Label).filter_map(|(_, operand)| operand.as_name());
    bound.map(|found| found.name).chain(assigned).collect()
}

/// A hint for `f -3`.
pub fn on_subtraction(request: &Request) -> Option<Line> {
    if request.language != Language::Fun {
        return None;
    }
    let is_word = |sign: char| sign.is_alphanumeric() || "_'".contains(sign);
    let body = crate::languages::declared::without_comments(request.body);
    body.match_indices(" -").find_map(|(at, _)| {
        let before = body[..at].trim_end();
        let function = before.rsplit(|sign| !is_word(sign)).next()?;
        let argument =
            body[at + 2..].split(|sign| !is_word(sign)).next().filter(|argument| !argument.is_empty())?;
        let is_operand = is_name(function, Language::Fun.dialect())
            || function.starts_with(|sign: char| sign.is_ascii_digit());
        let function = if before.ends_with(')') { "(…)" } else { Some(function).filter(|_| is_operand)? };
        Some(tr_line!(
            "`{function} -{argument}` is a subtraction. A negative argument needs brackets: `(-{argument})`."
        ))
    })
}
