//! Unification of forms that bind, whose bound names do not matter.

use super::store::{Mismatch, Store};
use crate::term::substitute::rebound;
use crate::term::{Form, Sameness, Slot, Term};

/// The operands that a form binds.
pub(super) fn binders(form: Form) -> impl Iterator<Item = usize> {
    form.slots().iter().enumerate().filter(|(_, slot)| **slot == Slot::Binder).map(|(index, _)| index)
}

pub(super) fn binds(form: Form) -> bool {
    form.slots().contains(&Slot::Binder)
}

impl Store<'_> {
    /// Two terms of one form, renamed so that their operands can be unified one by one.
    /// Gives nothing if they are already the same, or can only be compared once more is known.
    pub(super) fn aligned(&mut self, left: &Term, right: &Term) -> Result<Option<[Term; 2]>, Mismatch> {
        let form = left.form().filter(|form| binds(*form) && self.system.has_static_scope());
        let Some(form) = form else { return Ok(Some([left.clone(), right.clone()])) };
        let clash = || Mismatch::Clash(left.clone(), right.clone());
        let (one, other) = (self.resolve(left)?, self.resolve(right)?);
        self.budget.charge(one.size().into())?;
        if !one.is_open() && !other.is_open() {
            return if Sameness::UpToBoundNames.holds(&one, &other) { Ok(None) } else { Err(clash()) };
        }
        let names = |index: usize| one.args()[index].as_name().zip(other.args()[index].as_name());
        if binders(form).filter_map(names).all(|(own, theirs)| own == theirs) {
            return Ok(Some([one, other]));
        }
        let can_rename = |term: &Term| {
            let mut operands = form.slots().iter().zip(term.args());
            binders(form).all(|index| names(index).is_some())
                && operands.all(|(slot, operand)| slot.binders().next().is_none() || !operand.is_open())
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
