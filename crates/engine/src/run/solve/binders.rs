//! Unification of forms that bind, whose bound names do not matter.

use super::constraint::Pending;
use super::store::{Frame, Mismatch, Store};
use crate::compile::apart::binders_in;
use crate::rule::Clause;
use crate::term::budget::Stop;
use crate::term::fresh::{is_mentioned, unmentioned};
use crate::term::substitute::rebound;
use crate::term::{Sameness, Term};

/// Gives metavariables the parts of a term that stand in their places, as far as the forms agree.
fn lay_over(pattern: &Term, term: &Term, values: &mut Frame) {
    match pattern {
        Term::Unknown(index) => _ = values[*index].get_or_insert_with(|| term.clone()),
        _ if pattern.form() == term.form() => {
            pattern.args().iter().zip(term.args()).for_each(|(ours, theirs)| lay_over(ours, theirs, values))
        }
        _ => {}
    }
}

impl Store<'_> {
    /// Before these patterns are matched: chooses a new name for each bound one that the rule needs
    /// to be new, and that is taken. Tells whether there was any.
    pub(super) fn rename_apart<'t>(
        &self,
        clause: &Clause,
        places: impl Iterator<Item = (&'t Term, &'t Term)>,
        frame: &mut Frame,
    ) -> Result<bool, Stop> {
        if clause.apart.is_empty() || !self.system.has_static_scope() {
            return Ok(false);
        }
        let (mut values, mut terms, mut bound) = (frame.clone(), Vec::new(), Vec::new());
        for (pattern, term) in places {
            let term = self.resolve(term)?;
            lay_over(pattern, &term, &mut values);
            bound.extend(binders_in(pattern).map(|(.., name)| name));
            terms.push(term);
        }
        let mut has_renamed = false;
        for apart in clause.apart.iter().filter(|apart| bound.contains(&apart.name)) {
            let Some(old) = values[apart.name].as_ref().and_then(Term::as_name) else { continue };
            let known = |index: &usize| values[*index].as_ref().filter(|value| !value.is_open());
            let others = bound.iter().filter(|other| **other != apart.name).filter_map(known);
            let from =
                apart.from.as_ref().and_then(|from| from.iter().map(known).collect::<Option<Vec<_>>>());
            if is_mentioned(old, from.unwrap_or_else(|| terms.iter().chain(others).collect()), self.budget)? {
                let new = unmentioned(old, terms.iter().chain(values.iter().flatten()), self.budget)?;
                (values[apart.name], frame[apart.name]) = (Some(new.into()), Some(new.into()));
                has_renamed = true;
            }
        }
        Ok(has_renamed)
    }

    /// The unknown binders of a rule's pattern, each with a new name for what a term binds in its place.
    pub(super) fn new_names(
        &self,
        pattern: &Term,
        term: &Term,
        whole: &Term,
    ) -> Result<Vec<(Term, Term)>, Stop> {
        let (mut pending, mut chosen) =
            (vec![(self.resolve(pattern)?, term.clone())], Vec::<(Term, Term)>::new());
        while let Some((pattern, term)) = pending.pop() {
            let Some(form) = pattern.form().filter(|form| term.form() == Some(*form)) else { continue };
            for index in form.binders().filter(|index| pattern.args()[*index].is_open()) {
                let Some(old) = term.args()[index].as_name() else { continue };
                let taken = term.args().iter().chain([whole]).chain(chosen.iter().map(|(_, name)| name));
                let new = unmentioned(old, taken, self.budget)?;
                chosen.push((pattern.args()[index].clone(), new.into()));
            }
            pending.extend(pattern.args().iter().cloned().zip(term.args().iter().cloned()));
        }
        Ok(chosen)
    }

    /// Two terms of one form, renamed so that their operands can be unified one by one.
    /// Gives nothing if they are already the same, or can only be compared once more is known.
    pub(super) fn aligned(&mut self, left: &Term, right: &Term) -> Result<Option<[Term; 2]>, Mismatch> {
        let form = left.form().filter(|form| form.binds() && self.system.has_static_scope());
        let Some(form) = form else { return Ok(Some([left.clone(), right.clone()])) };
        let clash = || Mismatch::Clash(left.clone(), right.clone());
        let (one, other) = (self.resolve(left)?, self.resolve(right)?);
        self.budget.charge(one.size().into())?;
        if !one.is_open() && !other.is_open() {
            return if Sameness::UpToBoundNames.holds(&one, &other) { Ok(None) } else { Err(clash()) };
        }
        // Alone, `fun ?x -> y` and `fun z -> z` do not imply that `?x` is `z`: here it is `y`.
        for (ours, theirs) in [(&one, &other), (&other, &one)] {
            let mut scope = ours.operands().filter(|(slot, _)| slot.binders().next().is_some());
            let has_names = scope.any(|(_, body)| body.subterms().any(|part| part.as_name().is_some()));
            let is_open = |index: &usize| ours.args()[*index].is_open() && !theirs.args()[*index].is_open();
            if let Some(index) = form.binders().find(is_open).filter(|_| has_names) {
                self.pending
                    .push(Pending::Binder(ours.args()[index].clone(), [theirs.clone(), ours.clone()]));
                return Ok(None);
            }
        }
        let names = |index: usize| one.args()[index].as_name().zip(other.args()[index].as_name());
        if form.binders().filter_map(names).all(|(ours, theirs)| ours == theirs) {
            return Ok(Some([one, other]));
        }
        let can_rename = |term: &Term| {
            form.binders().all(|index| names(index).is_some())
                && term
                    .operands()
                    .all(|(slot, operand)| slot.binders().next().is_none() || !operand.is_open())
        };
        if can_rename(&other) {
            let renamed = rebound(&other, &one, self.budget)?.ok_or_else(clash)?;
            return Ok(Some([one, renamed]));
        }
        if can_rename(&one) {
            return Ok(Some([rebound(&one, &other, self.budget)?.ok_or_else(clash)?, other]));
        }
        self.postpone_equality(one, other);
        Ok(None)
    }
}
