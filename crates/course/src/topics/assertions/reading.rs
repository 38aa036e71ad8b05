//! Reads programs and assertions from a cell, and finds the rules that run them.

use std::collections::VecDeque;
use std::rc::Rc;

use super::command::{bodies, contains, erased, is_command, sequence, sequenced};
use super::formula::replaced;
use crate::cell::Request;
use crate::cell::systems::Stack;
use crate::figures::wording::{self, Unit};
use crate::languages::forms::{Op, with_assertions};
use crate::languages::source::item::{Item, Kind, Logic, Program};
use crate::languages::source::{parse_annotated, parse_assertion};
use crate::languages::terms::Built;
use crate::languages::{Language, Semantics, Style};
use engine::{Budget, Name, Stop, System, Term, deeply};
use report::{Diagnostic, Span};

/// A program and the assertions around it.
pub struct Annotated {
    pub pre: Option<Term>,
    pub command: Term,
    pub post: Term,
    /// The rules that run it.
    pub system: Rc<System>,
    /// The parser's warning about the extent of a loop's body.
    pub warning: Option<String>,
    /// The place of its first character.
    pub start: Span,
}

/// Whether a variable that was never set is 0.
pub fn is_total(request: &Request) -> bool {
    request.style() != Style::Hirschkoff
}

fn logic(request: &Request) -> Logic {
    if request.language == Language::Heap { Logic::Separation } else { Logic::Hoare }
}

/// The big-step rules that cover these programs: those with an environment, if one has `local`.
pub fn rules_for(request: &mut Request, programs: &[Built]) -> Result<Rc<System>, Diagnostic> {
    let has_local =
        request.language == Language::Imp && programs.iter().any(|built| contains(&built.term, Op::Local));
    let system = request.system(if has_local { Semantics::Environment } else { Semantics::BigStep })?;
    let mut checked = programs.iter().try_for_each(|built| request.check_covered(&system, built));
    if has_local && let Err(error) = &mut checked {
        error.hint = tr!("No rules run both `local` and a choice: leave one out.");
    }
    checked.map(|()| system)
}

/// The cell's one program, the rules that run it, and the parser's warning about a loop's body.
pub fn program(request: &mut Request) -> Result<(Built, Rc<System>, Option<String>), Diagnostic> {
    let system = request.system(Semantics::BigStep)?;
    let program = request.parse(&system)?;
    let built = request.build(&system, tree_of(&program))?;
    let system = rules_for(request, std::slice::from_ref(&built))?;
    Ok((built, system, program.if_endless))
}

fn tree_of(program: &Program) -> &[Item] {
    &program.phrases.last().expect("a program has a phrase").tree
}

/// Where these forms stand in a tree.
fn places(tree: &[Item], ops: &[Op]) -> Vec<Span> {
    let is_wanted = |item: &&Item| ops.iter().any(|op| item.kind == Kind::Form(op.shape().into()));
    tree.iter().filter(is_wanted).map(|item| item.span.clone()).collect()
}

/// Refuses an expression where a command is needed.
pub fn check_command(built: &Built, example: &str) -> Result<(), Diagnostic> {
    if is_command(&built.term) {
        return Ok(());
    }
    let message = tr!(
        "This is an expression, or a name that `define` has not given to a program, but a command is needed."
    );
    Err(Diagnostic::new(built.span.clone(), message, tr!("Write one, as in `{example}`.")))
}

/// A tree with assertions as a term, in which each `P[a/x]` is carried out.
fn build(request: &mut Request, tree: &[Item]) -> Result<Built, Diagnostic> {
    let system = request.context.systems.load(&Stack::of(&with_assertions(request.language)))?;
    let substitutions = places(tree, &[Op::Substituted]);
    let mut built = request.build(&system, tree).map_err(|error| {
        if !substitutions.contains(&error.span) {
            return error;
        }
        let hint = tr!("Write it after an assertion in brackets, as in `(x < y)[a/x]`, or after a name that `define` has given to one.");
        Diagnostic::new(error.span, tr!("What this substitution applies to cannot stand here."), hint)
    })?;
    if let Some(first) = substitutions.first() {
        built.term = substituted(&built.term, request.budget).map_err(|stop| {
            let hint = tr!("The assertion is that large once its substitutions are carried out.");
            Diagnostic::new(first.clone(), wording::limit(stop, &request.budget.limits, Unit::Steps), hint)
        })?;
    }
    Ok(built)
}

fn substituted(term: &Term, budget: &Budget) -> Result<Term, Stop> {
    let Some(form) = term.form().filter(|_| !term.args().is_empty()) else { return Ok(term.clone()) };
    let operands: Vec<_> =
        deeply(|| term.args().iter().map(|operand| substituted(operand, budget)).collect::<Result<_, _>>())?;
    let result = match (Op::of(term), &operands[..]) {
        (Op::Substituted | Op::SubstitutedNumber, [target, value, Term::Name(name)]) => {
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
    tree.push(Item { kind: Kind::Form(Op::Not.shape().into()), span: 0..text.len() });
    Ok(build(request, &tree)?.term.args()[0].clone())
}

/// An assertion that is not the cell's body, so that its errors are all placed at `span`.
pub fn assertion_at(request: &mut Request, text: &str, span: &Span) -> Result<Term, Diagnostic> {
    assertion(request, text).map_err(|error| Diagnostic { span: span.clone(), ..error })
}

/// Where a name first stands in a body that is one assertion. It has no place if a definition brought it in.
pub fn place_of(request: &Request, name: Name) -> Span {
    let tree = parse_assertion(request.body, logic(request)).expect("the body has been read");
    let is_it = |item: &Item| matches!(&item.kind, Kind::Name(text) if text == name.text());
    tree.into_iter().find(is_it).map(|item| item.span).unwrap_or_default()
}

/// A text that is a program with assertions, of which the last ends it.
pub fn annotated(request: &mut Request, text: &str, example: &str) -> Result<Annotated, Diagnostic> {
    let definitions = request.context.memory.definitions(request.language);
    let given: Vec<_> = definitions.keys().map(|name| name.text()).collect();
    let program = parse_annotated(text, logic(request), &given)?;
    let built = build(request, tree_of(&program))?;
    check_command(&built, example)?;
    check_clauses(&built.term, tree_of(&program))?;
    let mut items = VecDeque::from(sequence(&built.term));
    let (is_assertion, inside) =
        (|item: &mut Term| Op::of(item) == Op::Assert, |item: Term| item.args()[0].clone());
    let Some(post) = items.pop_back_if(is_assertion).map(inside) else {
        let end = text.trim_end().len();
        let hint = tr!(
            "End the cell with an assertion in braces, outside every loop and branch, as in `{example}`. \
             In an assertion, `=` compares."
        );
        return Err(Diagnostic::new(end..end, tr!("The postcondition is missing."), hint));
    };
    let pre = items.pop_front_if(is_assertion).map(inside);
    let command = sequenced(items.make_contiguous());
    let system = rules_for(request, &[Built { term: erased(&command), ..built }])?;
    let start = text.len() - text.trim_start().len();
    Ok(Annotated { pre, command, post, system, warning: program.if_endless, start: start..start + 1 })
}

/// Refuses an invariant or a variant that no loop follows, and a second variant.
fn check_clauses(program: &Term, tree: &[Item]) -> Result<(), Diagnostic> {
    let mut places = places(tree, &[Op::Invariant, Op::Variant]).into_iter();
    // The commands in the order of the text. A `skip` marks the end of each sequence.
    let (mut pending, mut waiting, mut variants) = (vec![Op::Skip.on([]), program.clone()], None, 0);
    while let Some(command) = pending.pop() {
        match Op::of(&command) {
            Op::Sequence => pending.extend(sequence(&command).into_iter().rev()),
            op @ (Op::Invariant | Op::Variant) => {
                waiting = places.next();
                variants += usize::from(op == Op::Variant);
                if let Some(span) = waiting.clone().filter(|_| variants > 1) {
                    return Err(Diagnostic::new(span, tr!("This loop has two variants."), tr!("Keep one.")));
                }
            }
            Op::Assert => {}
            op => {
                if let Some(span) = waiting.take().filter(|_| op != Op::While) {
                    let message = tr!("This belongs to a loop, but no loop follows it.");
                    let hint = tr!("Write it in the loop's head: `while b invariant I variant a do ...`.");
                    return Err(Diagnostic::new(span, message, hint));
                }
                variants = 0;
                pending.extend(bodies(&command).into_iter().rev().flat_map(|body| [Op::Skip.on([]), body]));
            }
        }
    }
    Ok(())
}
