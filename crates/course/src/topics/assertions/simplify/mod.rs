//! A shorter assertion with the same meaning, found without the solver.

mod bound;
mod polynomial;

use dashu_int::IBig;
use itertools::Itertools;

use super::formula::{all, any, conjuncts, mentions, not, operands, parts};
use super::partial;
use super::value::Valuation;
use crate::languages::forms::Op;
use bound::Bound;
use engine::{Budget, Map, Stop, Term, deeply};
use polynomial::Atoms;

/// How many of the nearest facts are consulted.
const MOST_FACTS: usize = 24;
const LARGEST_MERGED: u32 = 40;

pub fn simplified(assertion: &Term, budget: &Budget) -> Result<Term, Stop> {
    Simplifier { atoms: Atoms::new(budget), facts: Vec::new(), budget }.assertion(assertion)
}

/// As `simplified`, but `n! = n!` gives `n >= 0`: a term that is dropped leaves the condition for it to have a value.
pub fn simplified_faithfully(assertion: &Term, budget: &Budget) -> Result<Term, Stop> {
    let distinct = |term| partial::operations(term).unique().count();
    let simpler = simplified(assertion, budget)?;
    if distinct(&simpler) < distinct(assertion) {
        simplified(&partial::surely(assertion), budget)
    } else {
        Ok(simpler)
    }
}

pub fn simplified_expression(expression: &Term, budget: &Budget) -> Result<Term, Stop> {
    Ok(Atoms::new(budget).read(expression)?.1)
}

/// What is known where a part of an assertion stands.
enum Fact {
    Bound(Bound),
    Other(Term, bool),
}

struct Simplifier<'a> {
    atoms: Atoms<'a>,
    facts: Vec<Fact>,
    budget: &'a Budget<'a>,
}

impl Simplifier<'_> {
    fn assertion(&mut self, term: &Term) -> Result<Term, Stop> {
        self.budget.charge(200)?;
        let simpler = deeply(|| match parts(term) {
            (op, [left, right]) if op.compares() => self.comparison(op, left, right),
            (Op::Not, [inner]) => Ok(negation(&self.assertion(inner)?)),
            (op @ (Op::And | Op::Or), _) => self.junction(op, term),
            (Op::Implies, [left, right]) => {
                let (left, known) = (self.assertion(left)?, self.facts.len());
                self.assume(&left, true)?;
                let right = self.assertion(right)?;
                self.facts.truncate(known);
                Ok(match (Op::of(&left), parts(&right)) {
                    (Op::True, _) | (_, (Op::True, _)) => right,
                    (Op::False, _) | (_, (Op::False, _)) => negation(&left),
                    (_, (Op::Implies, [inner, last])) => {
                        Op::Implies.over([all([left, inner.clone()]), last.clone()])
                    }
                    _ => Op::Implies.over([left, right]),
                })
            }
            (Op::Iff, [left, right]) => {
                let (left, right) = (self.assertion(left)?, self.assertion(right)?);
                Ok(match (Op::of(&left), Op::of(&right)) {
                    _ if left == right => Term::truth(true),
                    (Op::True, _) => right,
                    (_, Op::True) => left,
                    (Op::False, _) => negation(&right),
                    (_, Op::False) => negation(&left),
                    _ => Op::Iff.over([left, right]),
                })
            }
            (op @ (Op::Forall | Op::Exists), [bound @ Term::Name(name), body]) => {
                // What is known outside may speak of another variable of this name.
                let outside = std::mem::take(&mut self.facts);
                let body = self.assertion(body)?;
                self.facts = outside;
                Ok(if mentions(&body, *name) { op.on([bound, &body]) } else { body })
            }
            _ => Ok(term.clone()),
        })?;
        let simpler = self.as_one_bound(&simpler)?.unwrap_or(simpler);
        let known = self.facts.iter().rev().take(MOST_FACTS).find_map(|fact| match fact {
            Fact::Other(other, truth) if *other == simpler => Some(Term::truth(*truth)),
            _ => None,
        });
        Ok(known.unwrap_or(simpler))
    }

    fn bound(&mut self, op: Op, left: &Term, right: &Term) -> Result<(Result<Bound, bool>, Term), Stop> {
        let ((left, left_written), (right, right_written)) =
            (self.atoms.read(left)?, self.atoms.read(right)?);
        Ok((Bound::new(left.plus(right, -1), op), op.over([left_written, right_written])))
    }

    /// The one comparison that says the same as a small formula about one quantity, if there is one.
    fn as_one_bound(&mut self, term: &Term) -> Result<Option<Term>, Stop> {
        if term.size() > LARGEST_MERGED || !matches!(Op::of(term), Op::And | Op::Or | Op::Implies | Op::Iff) {
            return Ok(None);
        }
        let (mut bounds, mut pending) = (Vec::new(), vec![term]);
        while let Some(part) = pending.pop() {
            match parts(part) {
                (Op::And | Op::Or | Op::Implies | Op::Iff | Op::Not, operands) => pending.extend(operands),
                (op, [left, right])
                    if op.compares()
                        && let Ok(bound) = self.bound(op, left, right)?.0 =>
                {
                    bounds.push((part, bound))
                }
                _ => return Ok(None),
            }
        }
        let empty = Map::default();
        let truth = |value: &IBig| {
            let settled = term.replace(&mut |part| {
                let (_, bound) = bounds.iter().find(|(atom, _)| *atom == part)?;
                Some(Term::truth(bound.admits(value)))
            });
            Valuation::total(&empty, self.budget).truth(&settled).ok()
        };
        let merged = Bound::merged(&bounds.iter().map(|(_, bound)| bound).collect::<Vec<_>>(), truth);
        Ok(merged.map(|merged| merged.map_or_else(Term::truth, |bound| bound.write(&self.atoms, false))))
    }

    fn comparison(&mut self, op: Op, left: &Term, right: &Term) -> Result<Term, Stop> {
        let (bound, written) = match self.bound(op, left, right)? {
            (Ok(bound), written) => (bound, written),
            (Err(truth), _) => return Ok(Term::truth(truth)),
        };
        let known = || {
            let facts = self.facts.iter().rev().take(MOST_FACTS);
            facts.filter_map(|fact| if let Fact::Bound(bound) = fact { Some(bound) } else { None })
        };
        self.budget.charge(20 * known().count() as u64)?;
        if bound.contradicts(known()) {
            return Ok(Term::truth(false));
        }
        if bound.negated().contradicts(known()) {
            return Ok(Term::truth(true));
        }
        let normal = bound.write(&self.atoms, matches!(op, Op::Less | Op::Greater));
        Ok(if normal.size() < written.size() { normal } else { written })
    }

    fn assume(&mut self, term: &Term, truth: bool) -> Result<(), Stop> {
        for part in if truth { conjuncts(term) } else { operands(Op::Or, term) } {
            let fact = match parts(&part) {
                (op, [left, right]) if op.compares() => {
                    let bound = self.bound(op, left, right)?.0.ok();
                    bound.map(|bound| Fact::Bound(if truth { bound } else { bound.negated() }))
                }
                (Op::True | Op::False, _) => None,
                _ => Some(Fact::Other(part, truth)),
            };
            self.facts.extend(fact);
        }
        Ok(())
    }

    /// Simplifies each operand where the earlier ones do not settle the whole, then where the later do not.
    fn junction(&mut self, op: Op, term: &Term) -> Result<Term, Stop> {
        let (unit, known) = (op == Op::And, self.facts.len());
        let mut items = operands(op, term);
        let is_large = term.size() > 200;
        for is_second_pass in [false, true] {
            for item in items.iter_mut().filter(|item| !(is_second_pass && is_large && item.size() > 20)) {
                *item = self.assertion(item)?;
                if *item == Term::truth(!unit) {
                    self.facts.truncate(known);
                    return Ok(Term::truth(!unit));
                }
                self.assume(item, unit)?;
            }
            self.facts.truncate(known);
            items.reverse();
        }
        Ok(if unit { all(items) } else { any(items) })
    }
}

/// The negation, with no `not` where a comparison can be reversed.
fn negation(term: &Term) -> Term {
    match parts(term) {
        (Op::True, _) => Term::truth(false),
        (Op::False, _) => Term::truth(true),
        (Op::Not, [inner]) => inner.clone(),
        (op, [left, right]) if let Some(opposite) = op.opposite() => opposite.on([left, right]),
        _ => not(term),
    }
}
