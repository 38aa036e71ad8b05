//! What a typing cell asks: `e`, `e : t`, or either after a context and `|-`.

use std::ops::ControlFlow::Break;
use std::rc::Rc;

use super::goals::relation;
use crate::cell::Request;
use crate::cell::header::Header;
use crate::languages::source::item::Program;
use crate::languages::{Semantics, declared};
use crate::notation::Reader;
use crate::notation::reader::NOT_A_TYPE;
use crate::runs::execution::first_goal;
use crate::topics::exercises::Question;
use crate::topics::operational::phrases;
use engine::run::substitute_all;
use engine::{Limits, Map, Name, System, Term};
use report::{Diagnostic, Message, Outcome, Report, Span};

/// A definition is evaluated only this far, as its type is what was asked for.
const DEFINING_STEPS: u64 = 100_000;

pub struct Asked {
    /// A judgement, whose type is an unknown unless it was given.
    pub goal: Term,
    /// The program's text, if it has a `let` with no `in`.
    pub definitions: Option<String>,
}

pub fn question(request: &mut Request, system: &Rc<System>) -> Result<Question, Diagnostic> {
    read(request, system).map(|asked| Question::Derive(asked.goal))
}

pub fn read(request: &mut Request, system: &System) -> Result<Asked, Diagnostic> {
    let no_start = || {
        Diagnostic::new(
            0..0,
            tr!("These rules do not say how a program is typed."),
            tr!("Add a line such as `start e, G: search G |- e : t`."),
        )
    };
    let number = relation(system).ok_or_else(no_start)?;
    let (text, program, [context, given]) = split(request, system)?;
    let (notation, holes) = (request.notation(system)?, system.definition.holes(number));
    let mut reader = Reader::new(&notation, request.body);
    let contexts = holes.iter().copied().find(|hole| system.grammar().is_map(*hole));
    let context = context
        .zip(contexts)
        .map(|(span, sort)| {
            reader.whole(
                &span,
                sort,
                Message("This does not read as a context, such as `x : int, y : bool`."),
            )
        })
        .transpose()?;
    let given =
        given.zip(holes.last()).map(|(span, sort)| reader.whole(&span, *sort, NOT_A_TYPE)).transpose()?;
    let (context, values) = (context.unwrap_or_else(|| Map::default().into()), request.given(system)?);

    let (term, definitions) =
        (joined(request, system, &program)?, request.context.memory.definitions(request.language));
    let value = |name: Name| {
        let is_free = context.as_map().is_none_or(|context| context.get(&name.into()).is_none());
        values
            .get(&name.into())
            .or_else(|| definitions.get(&name).map(|named| &named.term))
            .filter(|_| is_free)
            .cloned()
            .map(Ok)
    };
    let started = substitute_all(&term, request.budget, value)
        .and_then(|term| first_goal(system, request.budget, &term, &context));
    let (_, goal) = started.map_err(|stop| request.too_large(0..0, stop, true))?.ok_or_else(no_start)?;
    let goal =
        system.relation(goal.relation).judgement(&goal.inputs, given.as_ref().map(std::slice::from_ref));
    Ok(Asked {
        goal,
        definitions: program.phrases.iter().any(|phrase| phrase.defines.is_some()).then_some(text),
    })
}

/// The program's text, with the rest blanked out; its phrases; and where its context and its type are.
fn split(request: &mut Request, system: &System) -> Result<(String, Program, [Option<Span>; 2]), Diagnostic> {
    let body = request.body;
    let mut error = match request.parse(system) {
        Ok(program) => return Ok((body.into(), program, [None, None])),
        Err(error) => error,
    };
    let (tokens, mut depth) = (declared::tokens(system, body), 0);
    let outside = tokens.iter().filter(|token| {
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        depth == 0
    });
    let outside: Vec<_> = outside.collect();
    let turnstile = outside.iter().find(|token| token.is("|-")).map(|token| token.span.clone());
    let first = turnstile.as_ref().map_or(0, |span| span.end);
    let is_last = |colon: &Span| {
        colon.start > first && outside.iter().all(|later| later.span.start < colon.start || !later.is("="))
    };
    let colon = outside.iter().rfind(|token| token.is(":")).map(|token| token.span.clone()).filter(is_last);
    for colon in [colon.map(Some), turnstile.as_ref().map(|_| None)].into_iter().flatten() {
        let end = colon.as_ref().map_or(body.len(), |colon| colon.start);
        let blank: String = body[..first]
            .chars()
            .map(|sign| if sign == '\n' { "\n".into() } else { " ".repeat(sign.len_utf8()) })
            .collect();
        let text = blank + &body[first..end];
        match request.parse_text(system, &text) {
            Ok(program) => {
                return Ok((
                    text,
                    program,
                    [turnstile.map(|span| 0..span.start), colon.map(|colon| colon.end..body.len())],
                ));
            }
            Err(other) if turnstile.is_some() || other.span.start < error.span.start => error = other,
            Err(_) => {}
        }
    }
    Err(error)
}

/// The phrases as one expression, in which each is in the scope of those before it.
fn joined(request: &mut Request, system: &System, program: &Program) -> Result<Term, Diagnostic> {
    let mut whole: Option<Term> = None;
    for phrase in program.phrases.iter().rev() {
        let built = request.build(system, &phrase.tree)?;
        request.check_covered(system, &built)?;
        let name = Name::new(phrase.defines.as_deref().unwrap_or("_"));
        whole = Some(match whole.zip(system.grammar().with_shape("let _ = _ in _").next()) {
            Some((rest, binding)) => Term::build(binding.form, [name.into(), built.term, rest]),
            None => built.term,
        });
    }
    whole.ok_or_else(|| {
        Diagnostic::new(0..0, tr!("There is no program here."), tr!("Write one under the header."))
    })
}

/// Gives the names that a well-typed cell defines their values, as any other view would.
pub fn define(request: &mut Request, text: &str, report: &mut Report) {
    let header = Header { variants: Vec::new(), options: Vec::new(), view: None, ..request.header.clone() };
    let budget = request.budget.with_limits(Limits { steps: DEFINING_STEPS, ..request.budget.limits });
    let ending = request.nested(header, text, &budget).and_then(|mut plain| {
        let system = plain.system(Semantics::BigStep)?;
        let given = plain.given(&system)?;
        phrases::up_to_last(&mut plain, &system, &given)
    });
    if ending.is_err() || matches!(ending, Ok(Break(Report { outcome, .. })) if outcome != Outcome::Done) {
        report.note(tr!("A definition here has no value under `big-step`, so later cells cannot use it."));
    }
}
