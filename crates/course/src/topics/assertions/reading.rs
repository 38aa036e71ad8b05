//! Reads what the views of this folder take: programs with assertions, and the rules that run them.

use std::rc::Rc;

use super::command::{Command, erased, sequence};
use super::formula::{Op, not, replaced};
use super::value::State;
use crate::cell::Request;
use crate::cell::systems::Stack;
use crate::figures::wording;
use crate::languages::source::item::{Item, Kind, Logic, SUBSTITUTED};
use crate::languages::source::{parse_annotated, parse_assertion};
use crate::languages::terms::Built;
use crate::languages::{Language, Semantics, Style, catalogue};
use crate::runs::facts::Scribe;
use crate::topics::hoare::prover::Triple;
use engine::{Budget, Name, Stop, System, Term, deeply};
use report::{Diagnostic, Facts, Span};

const ASSERTIONS: [&str; 2] = [
    include_str!("../../languages/imp/assertions.rules"),
    include_str!("../../languages/heap/assertions.rules"),
];

/// A program and the assertions round it.
pub struct Annotated {
    pub pre: Option<Term>,
    pub command: Term,
    pub post: Term,
    /// The rules that run it.
    pub system: Rc<System>,
    /// The parser's doubt about a loop's body.
    pub doubt: Option<String>,
    pub span: Span,
}

pub fn style(request: &Request) -> Style {
    request.style()
}

pub fn is_total(request: &Request) -> bool {
    style(request) != Style::Hirschkoff
}

fn logic(request: &Request) -> Logic {
    if request.language == Language::Heap { Logic::Separation } else { Logic::Hoare }
}

/// The language's syntax, with assertions.
fn notation(request: &mut Request) -> Result<Rc<System>, Diagnostic> {
    let added = &ASSERTIONS[..if request.language == Language::Heap { 2 } else { 1 }];
    request.context.systems.load(&Stack::of(&[catalogue::notation(request.language), added].concat()))
}

/// The big-step rules that cover these programs: those with an environment, if one has `local`.
pub fn rules_for(request: &mut Request, programs: &[&Built]) -> Result<Rc<System>, Diagnostic> {
    let is_local = |part: &Term| matches!(Command::of(part), Command::Local(..));
    let has_local =
        request.language == Language::Imp && programs.iter().any(|built| built.term.subterms().any(is_local));
    let system = request.system(if has_local { Semantics::Environment } else { Semantics::BigStep })?;
    for built in programs {
        request.check_covered(&system, built).map_err(|fault| match has_local {
            true => {
                Diagnostic { hint: tr!("No rules run both `local` and a choice: leave one out."), ..fault }
            }
            false => fault,
        })?;
    }
    Ok(system)
}

/// The cell's one program, the rules that run it, and the parser's doubt about a loop's body.
pub fn program(request: &mut Request) -> Result<(Built, Rc<System>, Option<String>), Diagnostic> {
    let system = request.system(Semantics::BigStep)?;
    let program = request.parse(&system)?;
    let built = request.build(&system, program.phrases.last().map_or(&[], |phrase| &phrase.tree))?;
    let system = rules_for(request, &[&built])?;
    Ok((built, system, program.if_endless))
}

/// Refuses an expression where a command is needed.
pub fn check_command(built: &Built, example: &str) -> Result<(), Diagnostic> {
    match Command::of(&built.term) {
        Command::Other => Err(Diagnostic::new(
            built.span.clone(),
            tr!(
                "This is an expression, or a name that `define` has not given to a program, but a command is needed."
            ),
            tr!("Write one, as in `{example}`."),
        )),
        _ => Ok(()),
    }
}

/// A tree with assertions as a term, in which each `P[a/x]` is carried out.
fn build(request: &Request, system: &System, tree: &[Item]) -> Result<Built, Diagnostic> {
    let mut substitutions =
        tree.iter().filter(|item| matches!(&item.kind, Kind::Form(shape) if shape == SUBSTITUTED));
    let built = request.build(system, tree).map_err(|fault| {
        if !substitutions.clone().any(|item| item.span == fault.span) {
            return fault;
        }
        let hint = tr!("Write it after an assertion in brackets, as in `(x < y)[a/x]`, or after a name that `define` has given to one.");
        Diagnostic::new(fault.span, tr!("What this substitution applies to cannot stand here."), hint)
    })?;
    let Some(first) = substitutions.next() else { return Ok(built) };
    let term = substituted(&built.term, request.budget).map_err(|stop| {
        let message = wording::limit(stop, &request.budget.limits, wording::Unit::Steps);
        Diagnostic::new(
            first.span.clone(),
            message,
            tr!("The assertion is that large once its substitutions are carried out."),
        )
    })?;
    Ok(Built { term, ..built })
}

fn substituted(term: &Term, budget: &Budget) -> Result<Term, Stop> {
    let Some(form) = term.form().filter(|_| !term.args().is_empty()) else { return Ok(term.clone()) };
    let operands: Vec<_> =
        deeply(|| term.args().iter().map(|operand| substituted(operand, budget)).collect::<Result<_, _>>())?;
    let result = match &operands[..] {
        [target, value, Term::Name(name)] if form.shape() == SUBSTITUTED => {
            replaced(target, &[(*name, value.clone())], budget)?
        }
        _ => Term::build(form, operands),
    };
    budget.admit(&result).map(|()| result)
}

/// A text that is one assertion.
pub fn assertion(request: &mut Request, text: &str) -> Result<Term, Diagnostic> {
    let mut tree = parse_assertion(text, logic(request))?;
    // Under a `not`, its sort is checked.
    tree.push(Item { kind: Kind::Form("not _".into()), span: 0..text.len() });
    let system = notation(request)?;
    let negated = build(request, &system, &tree)?.term;
    Ok(if Op::of(&negated) == Op::Not { negated.args()[0].clone() } else { not(&negated) })
}

/// Where a name first stands in a body that is one assertion.
pub fn place_of(request: &Request, name: Name) -> Span {
    let tree = parse_assertion(request.body, logic(request)).unwrap_or_default();
    let is_it = |item: &Item| matches!(&item.kind, Kind::Name(text) if text == name.text());
    tree.into_iter().find(is_it).map(|item| item.span).unwrap_or_default()
}

/// A text that is a program with assertions, of which the last ends it.
pub fn annotated(request: &mut Request, text: &str, example: &str) -> Result<Annotated, Diagnostic> {
    let definitions = request.context.memory.definitions(request.language);
    let given: Vec<_> = definitions.keys().map(|name| name.text()).collect();
    let program = parse_annotated(text, logic(request), &given)?;
    let tree = program.phrases.last().map_or(&[][..], |phrase| &phrase.tree);
    let system = notation(request)?;
    let built = build(request, &system, tree)?;
    check_command(&built, example)?;
    check_clauses(&built.term, tree)?;
    let (pre, command, Some(post)) = Triple::parts(&built.term) else {
        let end = text.trim_end().len();
        let hint = tr!(
            "End the cell with an assertion in braces, outside every loop and branch, as in `{example}`. \
             In an assertion, `=` compares."
        );
        return Err(Diagnostic::new(end..end, tr!("The postcondition is missing."), hint));
    };
    let system = rules_for(request, &[&Built { term: erased(&command), ..built.clone() }])?;
    let start = text.len() - text.trim_start().len();
    Ok(Annotated { pre, command, post, system, doubt: program.if_endless, span: start..built.span.end })
}

/// Refuses an invariant or a variant that no loop follows, and a second variant.
fn check_clauses(text: &Term, tree: &[Item]) -> Result<(), Diagnostic> {
    let is_clause = |term: &Term| matches!(Command::of(term), Command::Invariant(_) | Command::Variant(_));
    let mut places =
        tree.iter().filter(|item| matches!(&item.kind, Kind::Form(shape) if shape.ends_with("variant _")));
    // Commands in the order of the text; `None` ends a sequence.
    let (mut pending, mut waiting, mut variants) = (vec![None, Some(text.clone())], None, 0);
    while let Some(next) = pending.pop() {
        let command = next.as_ref().map_or(Command::Skip, Command::of);
        match (&next, command) {
            (Some(term), Command::Sequence(..)) => pending.extend(sequence(term).into_iter().rev().map(Some)),
            (Some(term), _) if is_clause(term) => {
                waiting = places.next().map(|item| item.span.clone());
                variants += usize::from(matches!(command, Command::Variant(_)));
                if let Some(span) = waiting.clone().filter(|_| variants > 1) {
                    return Err(Diagnostic::new(span, tr!("This loop has two variants."), tr!("Keep one.")));
                }
            }
            (_, Command::Assert(_)) => {}
            _ => {
                if let Some(span) = waiting.take().filter(|_| !matches!(command, Command::While(..))) {
                    let hint = tr!("Write it in the loop's head: `while b invariant I variant a do ...`.");
                    return Err(Diagnostic::new(
                        span,
                        tr!("This belongs to a loop, but no loop follows it."),
                        hint,
                    ));
                }
                variants = 0;
                let bodies = next
                    .iter()
                    .flat_map(Term::args)
                    .filter(|part| !matches!(Command::of(part), Command::Other));
                pending.extend(bodies.rev().flat_map(|body| [None, Some(body.clone())]));
            }
        }
    }
    Ok(())
}

/// Gives a state to programs.
pub fn tell_state(request: &Request, system: &System, state: &State, facts: &mut Facts) {
    facts.state = Scribe { system, language: request.language, budget: request.budget }
        .bindings(&Term::Map(state.clone()));
}
