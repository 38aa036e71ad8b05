//! The bound names that a rule needs to be new. A term is matched up to its bound names, so a
//! condition such as `x notin FV(e)` is met by renaming `x`.

use crate::rule::{Apart, Clause};
use crate::syntax::{Comparison, Grammar, Primitive, Role};
use crate::term::{Form, Slot, Term};

/// Each way in which a rule can ask about a name.
#[derive(Clone, Copy, PartialEq)]
enum Test {
    Key,
    Free,
    Same,
    /// By a function or a relation that the rules define.
    Other,
}

/// A test of a name, the answer that the rule wants, and what the name is compared with.
struct Question<'a> {
    test: Test,
    wanted: bool,
    against: Option<&'a Term>,
}

/// `siblings` are the other rules of its relation.
pub fn needed(grammar: &Grammar, clause: &Clause, siblings: &[&Clause]) -> Vec<Apart> {
    let mut needed: Vec<Apart> = Vec::new();
    for (node, operand, name) in clause.patterns().flat_map(binders_in) {
        if needed.iter().any(|known| known.name == name) {
            continue;
        }
        let scope = scope_of(clause, name);
        // Where another rule says what a name that is taken does, the rules are followed as written.
        let is_left_open = |question: &Question| {
            !question.wanted
                && !siblings.iter().any(|other| answers(grammar, other, node.form(), operand, question.test))
        };
        let questions: Vec<_> = questions(grammar, clause, name).into_iter().filter(is_left_open).collect();
        let is_shared = matched(clause).flat_map(binders_in).filter(|(.., other)| *other == name).count() > 1;
        let from =
            questions.iter().map(|question| question.against.map(metavariables)).collect::<Option<Vec<_>>>();
        let from = from.filter(|_| !is_shared).map(|from| {
            from.concat()
                .into_iter()
                .filter(|other| *other != name && !scope.contains(other))
                .collect::<Vec<_>>()
        });
        if from.as_ref().is_none_or(|from| !from.is_empty()) {
            needed.push(Apart { name, from, is_shared });
        }
    }
    needed
}

/// The patterns that a term may be matched against, each once: a rule may write one again to build it.
fn matched(clause: &Clause) -> impl Iterator<Item = &Term> {
    let answers = clause.premises.iter().filter_map(|premise| premise.args().last());
    let is_new = |answer: &&Term| clause.inputs.iter().flat_map(Term::subterms).all(|part| part != *answer);
    clause.inputs.iter().chain(answers.filter(is_new))
}

/// Each form that binds in a pattern, with the operand that is a binder, and its metavariable.
pub fn binders_in(pattern: &Term) -> impl Iterator<Item = (&Term, usize, usize)> {
    pattern.subterms().flat_map(|node| outer_binders(node).map(move |(operand, name)| (node, operand, name)))
}

/// The same for the pattern's outermost form alone.
pub fn outer_binders(node: &Term) -> impl Iterator<Item = (usize, usize)> {
    node.operands().enumerate().filter_map(|(operand, found)| match found {
        (Slot::Binder, Term::Unknown(name)) => Some((operand, *name)),
        _ => None,
    })
}

/// The metavariables of a pattern, once for each occurrence.
pub(super) fn metavariables(pattern: &Term) -> Vec<usize> {
    let index = |part: &Term| if let Term::Unknown(index) = part { Some(*index) } else { None };
    pattern.subterms().filter_map(index).collect()
}

/// The metavariables that a bound name reaches in the rule's inputs. Renaming it renames them too.
fn scope_of(clause: &Clause, name: usize) -> Vec<usize> {
    let binders = clause.inputs.iter().flat_map(binders_in).filter(|(.., other)| *other == name);
    let reached = binders.flat_map(|(node, operand, _)| {
        node.operands().filter(move |(slot, _)| slot.binders().any(|binder| binder == operand))
    });
    reached.flat_map(|(_, body)| metavariables(body)).collect()
}

fn questions<'a>(grammar: &Grammar, clause: &'a Clause, name: usize) -> Vec<Question<'a>> {
    let name = Term::Unknown(name);
    let mut pending: Vec<_> =
        clause.conditions.iter().chain(&clause.premises).map(|part| (part, true)).collect();
    let mut found = Vec::new();
    while let Some((part, is_affirmed)) = pending.pop() {
        let mut ask = |test, wanted: bool, against| {
            found.push(Question { test, wanted: wanted == is_affirmed, against })
        };
        match (grammar.role(part), part.args()) {
            (Some(Role::Primitive(Primitive::Not)), [inner]) => pending.push((inner, !is_affirmed)),
            (Some(Role::Primitive(Primitive::InDomain(wanted))), [key, map]) if *key == name => {
                ask(Test::Key, wanted, Some(map))
            }
            (Some(Role::Primitive(Primitive::IsFree(wanted))), [variable, term]) if *variable == name => {
                ask(Test::Free, wanted, Some(term))
            }
            (
                Some(Role::Primitive(test @ (Primitive::Equals | Primitive::Compare(Comparison::Different)))),
                [left, right],
            ) if part.args().contains(&name) => {
                ask(Test::Same, test == Primitive::Equals, Some(if *left == name { right } else { left }))
            }
            (Some(Role::Function(_) | Role::Judgement(_)), operands) if operands.contains(&name) => {
                ask(Test::Other, !is_affirmed, None)
            }
            (_, operands) => pending.extend(operands.iter().map(|operand| (operand, is_affirmed))),
        }
    }
    found
}

/// Whether a rule takes this form apart and is for the case where the test of its bound name succeeds.
fn answers(grammar: &Grammar, clause: &Clause, form: Option<Form>, operand: usize, test: Test) -> bool {
    let mut binders = clause.inputs.iter().flat_map(binders_in);
    binders.any(|(node, other, name)| {
        let is_asked =
            questions(grammar, clause, name).iter().any(|question| question.wanted && question.test == test);
        let outside = clause.inputs.iter().flat_map(metavariables).filter(|other| *other == name).count()
            > metavariables(node).iter().filter(|other| **other == name).count();
        node.form() == form && other == operand && (is_asked || test == Test::Same && outside)
    })
}
