//! Unknowns, solved by unification with the occurs check.

use super::{Term, deeply};

/// What is known of each unknown.
#[derive(Clone, Debug, Default)]
pub struct Unifier {
    values: Vec<Option<Term>>,
}

/// Why two terms cannot be made equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mismatch {
    Clash(Term, Term),
    Occurs(usize, Term),
}

impl Unifier {
    /// Makes two terms equal. After a mismatch, what was solved before it stays.
    pub fn unify(&mut self, left: &Term, right: &Term) -> Result<(), Mismatch> {
        let mut pending = vec![(left.clone(), right.clone())];
        while let Some((left, right)) = pending.pop() {
            match (self.walk(&left).clone(), self.walk(&right).clone()) {
                (left, right) if left == right => {}
                (Term::Unknown(unknown), term) | (term, Term::Unknown(unknown)) => {
                    self.bind(unknown, term)?;
                }
                (Term::Node(left), Term::Node(right)) if left.form == right.form => {
                    pending.extend(left.args.iter().cloned().zip(right.args.iter().cloned()).rev());
                }
                (left, right) => {
                    return Err(Mismatch::Clash(self.resolve(&left), self.resolve(&right)));
                }
            }
        }
        Ok(())
    }

    /// `term` with every solved unknown replaced by its solution.
    pub fn resolve(&self, term: &Term) -> Term {
        term.replace(&mut |part| self.value(part).map(|value| deeply(|| self.resolve(value))))
    }

    fn value(&self, term: &Term) -> Option<&Term> {
        match term {
            Term::Unknown(unknown) => self.values.get(*unknown)?.as_ref(),
            _ => None,
        }
    }

    fn walk<'t>(&'t self, mut term: &'t Term) -> &'t Term {
        while let Some(value) = self.value(term) {
            term = value;
        }
        term
    }

    fn bind(&mut self, unknown: usize, term: Term) -> Result<(), Mismatch> {
        let mut pending = vec![&term];
        while let Some(part) = pending.pop() {
            match self.walk(part) {
                Term::Unknown(other) if *other == unknown => {
                    return Err(Mismatch::Occurs(unknown, self.resolve(&term)));
                }
                part => pending.extend(part.args()),
            }
        }
        if self.values.len() <= unknown {
            self.values.resize(unknown + 1, None);
        }
        self.values[unknown] = Some(term);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::{Form, Slot};

    fn arrow(from: Term, to: Term) -> Term {
        Term::build(Form::new("_ to _", &[Slot::PLAIN; 2], 0, true), [from, to])
    }

    #[test]
    fn unknowns_are_solved_through_each_other() {
        let [a, b] = [0, 1].map(Term::Unknown);
        let mut unifier = Unifier::default();
        assert_eq!(
            unifier.unify(&arrow(a.clone(), b.clone()), &arrow(arrow(b.clone(), b), Term::Int(1))),
            Ok(())
        );
        assert_eq!(unifier.resolve(&a), arrow(Term::Int(1), Term::Int(1)));
    }

    #[test]
    fn a_clash_names_the_two_parts() {
        let (a, [one, two]) = (Term::Unknown(0), [1, 2].map(Term::Int));
        let result = Unifier::default().unify(&arrow(a.clone(), a), &arrow(one.clone(), two.clone()));
        assert_eq!(result, Err(Mismatch::Clash(one, two)));
    }

    #[test]
    fn an_unknown_cannot_hold_itself_even_through_another() {
        let [a, b] = [0, 1].map(Term::Unknown);
        let result = Unifier::default().unify(&arrow(a.clone(), b.clone()), &arrow(b, arrow(a.clone(), a)));
        assert!(matches!(result, Err(Mismatch::Occurs(..))));
    }
}
