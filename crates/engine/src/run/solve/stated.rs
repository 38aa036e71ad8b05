//! Whether a side condition that someone wrote out is an instance of a rule's own.

use super::guess::possible;
use super::open::unshared_size;
use super::store::{Frame, Store};
use crate::rule::Clause;
use crate::run::attempt::{attempt, filled};
use crate::syntax::{Comparison, Grammar, Primitive, Role};
use crate::term::Term;
use crate::term::budget::Stop;
use crate::term::integer::Arithmetic;

/// The most ways to pair the operands of one condition.
const MOST_PAIRINGS: usize = 64;
/// How many levels of equations are unfolded, and in a call of what size.
const MOST_UNFOLDINGS: usize = 4;
const LARGEST_UNFOLDED: u64 = 200;

/// Patterns of a rule, each with the written term that it must equal.
type Pairing = Vec<(Term, Term)>;

/// What comes of taking some written conditions for a rule's.
pub(super) enum Stated<'a> {
    Met(Store<'a>, Frame),
    /// One is the rule's, but the values that it gives make another of the rule's false.
    Breaks(Store<'a>, Frame),
    Foreign,
}

impl<'a> Store<'a> {
    pub(super) fn stating(
        &self,
        clause: &Clause,
        frame: &Frame,
        stated: &[Term],
    ) -> Result<Stated<'a>, Stop> {
        let Some((written, others)) = stated.split_first() else {
            return Ok(Stated::Met(self.clone(), frame.clone()));
        };
        if self.system.grammar().calls(written, Primitive::And) {
            return self.stating(clause, frame, &[written.args(), others].concat());
        }
        let mut nearest = Stated::Foreign;
        for pairing in self.pairings(clause, frame, written)? {
            self.budget.charge(200)?;
            let (mut store, mut frame) = (self.clone(), frame.clone());
            store.blamed = None;
            let solved = pairing.iter().try_for_each(|(pattern, term)| {
                let [ours, theirs] = [pattern, term].map(|side| store.instantiate(clause, side, &mut frame));
                store.unify(&ours, &theirs)
            });
            if possible(solved)?.is_none() {
                continue;
            }
            match possible(store.propagate())? {
                // One way for each is enough: what it leaves open, the later ones may still bind.
                Some(()) => return store.stating(clause, &frame, others),
                None if store.blamed.is_some() && matches!(nearest, Stated::Foreign) => {
                    nearest = Stated::Breaks(store, frame)
                }
                None => {}
            }
        }
        Ok(nearest)
    }

    /// A written condition may be one of the rule's, or say what something that the rule computes comes to.
    fn pairings(&self, clause: &Clause, frame: &Frame, written: &Term) -> Result<Vec<Pairing>, Stop> {
        let grammar = self.system.grammar();
        let values = frame.iter().map(|value| value.as_ref().map(|value| self.resolve(value)).transpose());
        let values: Frame = values.collect::<Result<_, _>>()?;
        let mut computed: Vec<_> = clause
            .patterns()
            .flat_map(Term::subterms)
            .filter(|part| grammar.is_computed(part))
            .cloned()
            .collect();
        // `B[[x > 0]]s` may be written as the equations unfold it: `1 > 0`.
        let mut calls: Vec<_> = computed.iter().map(|part| filled(part, &values)).collect();
        for _ in 0..MOST_UNFOLDINGS {
            calls = calls.iter().filter_map(|call| self.unfolded(call)).collect();
            computed.extend(calls.iter().cloned());
        }
        let mut shown = vec![written.clone()];
        match (grammar.role(written), written.args()) {
            (Some(Role::Primitive(Primitive::Not)), [denied]) => shown.push(denied.clone()),
            (role, [left, right]) if is_equation(role) => {
                let calls = [(left, right), (right, left)]
                    .into_iter()
                    .filter(|(_, value)| !grammar.is_computed(value));
                shown.extend(calls.map(|(call, _)| call.clone()));
            }
            _ => {}
        }
        shown.extend(denial(grammar, written));
        let pairs = shown.iter().flat_map(|written| computed.iter().map(move |pattern| (pattern, written)));
        let mut found: Vec<_> =
            pairs.flat_map(|(pattern, written)| alike(grammar, pattern, written, true)).collect();
        // That a divisor is not zero is a condition of every division.
        if let (Some(Role::Primitive(Primitive::Compare(Comparison::Different))), [divisor, Term::Int(0)]) =
            (grammar.role(written), written.args())
        {
            let divides = |part: &&Term| {
                let divisions = [Arithmetic::Divide, Arithmetic::Remainder].map(Primitive::Arithmetic);
                divisions.into_iter().any(|division| grammar.calls(part, division))
            };
            let divisions = computed.iter().flat_map(Term::subterms).filter(divides);
            found.extend(divisions.map(|part| vec![(part.args()[1].clone(), divisor.clone())]));
        }
        Ok(found)
    }

    /// A computation with each outermost call of a function replaced by the right side of its equation.
    /// Gives nothing if it has no such call.
    fn unfolded(&self, computation: &Term) -> Option<Term> {
        let (system, mut has_changed) = (self.system, false);
        if computation.is_open() || unshared_size(computation) >= LARGEST_UNFOLDED {
            return None;
        }
        let term = computation.replace(&mut |call| {
            let Some(Role::Function(relation)) = system.grammar().role(call) else { return None };
            if call.args().iter().any(|operand| system.grammar().is_computed(operand)) {
                return None;
            }
            let right_side = system.instances_of(relation).find_map(|instance| {
                let equation = &system.instances[instance];
                let tried = attempt(system, self.budget, &equation.code, call.args(), |_| None);
                Some(filled(equation.clause.outputs.first()?, &tried.values))
                    .filter(|_| tried.outputs.is_ok())
            });
            // A variable's value stays a call, since only its equation knows what an unset one holds.
            let right_side = right_side.filter(|side| !system.grammar().calls(side, Primitive::Lookup))?;
            has_changed = true;
            Some(right_side)
        });
        has_changed.then_some(term)
    }
}

/// The comparison that is false when this one is true: `0 <= 0` says that `0 > 0` is false.
fn denial(grammar: &Grammar, written: &Term) -> Option<Term> {
    use Comparison::{AtLeast, AtMost, Different, Equal, Greater, Less};
    let opposites = [[Equal, Different], [Less, AtLeast], [Greater, AtMost]];
    let Some(Role::Primitive(Primitive::Compare(ours))) = grammar.role(written) else { return None };
    let other =
        opposites.into_iter().find(|pair| pair.contains(&ours))?.into_iter().find(|other| *other != ours)?;
    let form = grammar.form_of(Role::Primitive(Primitive::Compare(other)));
    Some(Term::node(form, written.args().into()))
}

fn is_equation(role: Option<Role>) -> bool {
    matches!(role, Some(Role::Primitive(Primitive::Equals | Primitive::Compare(Comparison::Equal))))
}

/// The ways in which a written term does what a pattern does. Where `is_strict`, it must show the
/// operation; further in, it may give its value.
fn alike(grammar: &Grammar, pattern: &Term, written: &Term, is_strict: bool) -> Vec<Pairing> {
    let (ours, theirs) = (grammar.role(pattern), grammar.role(written));
    let as_values = vec![vec![(pattern.clone(), written.clone())]];
    if !grammar.is_computed(pattern) || !is_strict && !grammar.is_computed(written) {
        return if is_strict && grammar.is_computed(written) { Vec::new() } else { as_values };
    }
    let (is_same, is_reversed) =
        (ours == theirs || is_equation(ours) && is_equation(theirs), is_converse(ours, theirs));
    let orders = [
        is_same.then(|| written.args().to_vec()),
        is_reversed.then(|| written.args().iter().rev().cloned().collect()),
    ];
    let mut found = Vec::new();
    for operands in orders.into_iter().flatten().filter(|operands| operands.len() == pattern.args().len()) {
        let pairs = pattern.args().iter().zip(&operands);
        found.extend(pairs.fold(vec![Pairing::new()], |before, (ours, theirs)| {
            let ways = alike(grammar, ours, theirs, is_strict && is_equation(grammar.role(pattern)));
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
