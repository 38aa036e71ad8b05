//! Whether a side condition that someone wrote out is an instance of a rule's own.

use super::guess::possible;
use super::store::{Frame, Store};
use crate::engine::rule::Clause;
use crate::engine::syntax::{Comparison, Grammar, Primitive, Role};
use crate::term::Term;
use crate::term::budget::Stop;
use crate::term::integer::Arithmetic;

/// The most ways to pair the operands of one condition.
const MOST_PAIRINGS: usize = 64;

/// Patterns of a rule, each with the written term that it must equal.
type Pairing = Vec<(Term, Term)>;

impl<'a> Store<'a> {
    /// The store and the frame once each of these conditions is one of the rule's, if they can be.
    pub(super) fn stating(
        &self,
        clause: &Clause,
        frame: &Frame,
        stated: &[Term],
    ) -> Result<Option<(Self, Frame)>, Stop> {
        let Some((written, others)) = stated.split_first() else {
            return Ok(Some((self.clone(), frame.clone())));
        };
        let grammar = self.system.grammar();
        if let (Some(Role::Primitive(Primitive::And)), parts) = (grammar.role(written), written.args()) {
            return self.stating(clause, frame, &[parts, others].concat());
        }
        for pairing in pairings(grammar, clause, written) {
            self.budget.charge(200)?;
            let (mut store, mut frame) = (self.clone(), frame.clone());
            let solved = pairing.iter().try_for_each(|(pattern, term)| {
                let [own, theirs] = [pattern, term].map(|side| store.instantiate(clause, side, &mut frame));
                store.unify(&own, &theirs)
            });
            if possible(solved.and_then(|()| store.propagate()))?.is_some() {
                // One way for each is enough: what it leaves open, the later ones may still bind.
                return store.stating(clause, &frame, others);
            }
        }
        Ok(None)
    }
}

fn is_computed(grammar: &Grammar, term: &Term) -> bool {
    matches!(grammar.role(term), Some(Role::Primitive(_) | Role::Function(_)))
}

fn is_equation(role: Option<Role>) -> bool {
    matches!(role, Some(Role::Primitive(Primitive::Equals | Primitive::Compare(Comparison::Equal))))
}

/// A written condition may be one of the rule's, or say what something that the rule computes comes to.
fn pairings(grammar: &Grammar, clause: &Clause, written: &Term) -> Vec<Pairing> {
    let computed = || clause.patterns().flat_map(Term::subterms).filter(|part| is_computed(grammar, part));
    let mut found: Vec<_> = computed().flat_map(|pattern| alike(grammar, pattern, written, true)).collect();
    if let (true, [left, right]) = (is_equation(grammar.role(written)), written.args()) {
        let calls =
            [(left, right), (right, left)].into_iter().filter(|(_, value)| !is_computed(grammar, value));
        for (call, _) in calls {
            found.extend(computed().flat_map(|pattern| alike(grammar, pattern, call, true)));
        }
    }
    if let (Some(Role::Primitive(Primitive::Not)), [denied]) = (grammar.role(written), written.args()) {
        found.extend(computed().flat_map(|pattern| alike(grammar, pattern, denied, true)));
    }
    found
}

/// The ways in which a written term does what a pattern does. Where `is_strict`, it must show the
/// operation; further in, it may give its value.
fn alike(grammar: &Grammar, pattern: &Term, written: &Term, is_strict: bool) -> Vec<Pairing> {
    let (own, theirs) = (grammar.role(pattern), grammar.role(written));
    let as_values = vec![vec![(pattern.clone(), written.clone())]];
    if !is_computed(grammar, pattern) || !is_strict && !is_computed(grammar, written) {
        return if is_strict && is_computed(grammar, written) { Vec::new() } else { as_values };
    }
    let (is_straight, is_turned) =
        (own == theirs || is_equation(own) && is_equation(theirs), is_converse(own, theirs));
    let orders = [
        is_straight.then(|| written.args().to_vec()),
        is_turned.then(|| written.args().iter().rev().cloned().collect()),
    ];
    let mut found = Vec::new();
    for operands in orders.into_iter().flatten().filter(|operands| operands.len() == pattern.args().len()) {
        let pairs = pattern.args().iter().zip(&operands);
        found.extend(pairs.fold(vec![Pairing::new()], |before, (own, theirs)| {
            let ways = alike(grammar, own, theirs, is_strict && is_equation(grammar.role(pattern)));
            let longer =
                before.iter().flat_map(|pairing| ways.iter().map(move |way| [&pairing[..], way].concat()));
            longer.take(MOST_PAIRINGS).collect()
        }));
    }
    found
}

/// Whether one operation is the other with its two operands exchanged.
fn is_converse(one: Option<Role>, other: Option<Role>) -> bool {
    use Comparison::{AtLeast, AtMost, Different, Greater, Less};
    let (Some(Role::Primitive(first)), Some(Role::Primitive(second))) = (one, other) else { return false };
    match (first, second) {
        (Primitive::Compare(Less), Primitive::Compare(Greater))
        | (Primitive::Compare(Greater), Primitive::Compare(Less))
        | (Primitive::Compare(AtMost), Primitive::Compare(AtLeast))
        | (Primitive::Compare(AtLeast), Primitive::Compare(AtMost)) => true,
        (
            Primitive::Arithmetic(Arithmetic::Add | Arithmetic::Multiply)
            | Primitive::And
            | Primitive::Or
            | Primitive::Compare(Different),
            _,
        ) => first == second,
        _ => is_equation(one) && is_equation(other),
    }
}
