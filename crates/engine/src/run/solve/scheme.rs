//! Type schemes: the primitives `gen` and `inst`, and the names of type variables.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::constraint::Computation;
use super::open::{VISIT_WORK, unshared_size};
use super::store::{Mismatch, Store};
use crate::run::EvalError;
use crate::syntax::{Signature, SortId};
use crate::term::binding::free_variables;
use crate::term::budget::Stop;
use crate::term::{Name, Term};

/// `'a` to `'z`, then `'a1`.
pub fn variable_name(number: usize) -> Name {
    let (letter, round) = (char::from(b'a' + (number % 26) as u8), number / 26);
    Name::new(&if round == 0 { format!("'{letter}") } else { format!("'{letter}{round}") })
}

pub fn variable_number(name: Name) -> Option<usize> {
    let text = name.text().strip_prefix('\'')?;
    let letter = text.bytes().next().filter(u8::is_ascii_lowercase)?;
    let round = if text.len() == 1 { 0 } else { text[1..].parse::<u16>().ok()? };
    Some(usize::from(round) * 26 + usize::from(letter - b'a'))
}

impl<'a> Store<'a> {
    /// The form `forall a. t`: the first outside programs that has just a binder and its scope.
    fn quantifier(&self) -> Result<&'a Signature, Mismatch> {
        let mut signatures = self.system.grammar().signatures().iter();
        let found = signatures
            .find(|found| found.form.is_auxiliary() && found.form.binds() && found.holes.len() == 2);
        found.ok_or(Mismatch::Undefined(EvalError::WrongOperand))
    }

    /// A resolved type, if it is small enough to be walked.
    fn written_out(&self, term: &Term) -> Result<Term, Stop> {
        let term = self.resolve(term)?;
        let size = unshared_size(&term);
        if size > self.budget.limits.term {
            return Err(Stop::Term);
        }
        self.budget.charge(VISIT_WORK * size).map(|()| term)
    }

    /// A scheme's body with new unknowns for its variables, and those unknowns.
    fn opened(&mut self, scheme: &Term) -> Result<(Term, Vec<Term>), Mismatch> {
        let quantifier = self.quantifier()?;
        let (scheme, mut renaming) = (self.written_out(scheme)?, rustc_hash::FxHashMap::default());
        let mut body = &scheme;
        while let [variable, inner] = body.args()
            && body.form() == Some(quantifier.form)
        {
            renaming.insert(variable.clone(), self.fresh(SortId::ANY));
            body = inner;
        }
        let body = body.replace(&mut |part| part.as_name().and_then(|_| renaming.get(part).cloned()));
        Ok((body, renaming.into_values().collect()))
    }

    pub(super) fn specialise(&mut self, computation: &Computation) -> Result<bool, Mismatch> {
        let (scheme, quantifier) = (self.walk(&computation.args[0]), self.quantifier()?.form);
        let instance = match &scheme {
            Term::Unknown(unknown)
                if self.system.membership.heads(self.cells[*unknown].sort).contains(quantifier.head()) =>
            {
                return Ok(false);
            }
            _ if scheme.form() == Some(quantifier) => self.opened(&scheme)?.0,
            _ => scheme,
        };
        self.unify(&instance, &computation.result).map(|()| true)
    }

    /// The type variables that a context mentions, without those that its schemes bind.
    fn names_in(&self, context: &Term) -> Result<BTreeSet<Name>, Stop> {
        let mut names = BTreeSet::new();
        for (_, scheme) in context.as_map().into_iter().flat_map(|map| map.entries()) {
            names.extend(free_variables(&self.written_out(scheme)?));
        }
        Ok(names)
    }

    pub(super) fn generalise(&mut self, computation: &Computation) -> Result<bool, Mismatch> {
        let (quantifier, context) = (self.quantifier()?.form, self.walk(&computation.args[1]));
        if context.as_map().is_none() {
            return Ok(false);
        }
        let inferred = self.written_out(&computation.args[0])?;
        let written = self.walk(&computation.result);
        if !matches!(written, Term::Unknown(_)) {
            return self.check_scheme(&written, &inferred, &context).map(|()| true);
        }
        let named = free_variables(&inferred);
        let fixed_names = if named.is_empty() { BTreeSet::new() } else { self.names_in(&context)? };
        let mut variables: Vec<_> = named.difference(&fixed_names).copied().collect();
        let fixed: FxHashSet<_> = if inferred.is_open() {
            self.unknowns(&context)?.into_iter().collect()
        } else {
            FxHashSet::default()
        };
        for unknown in self.unknowns(&inferred)?.into_iter().filter(|unknown| !fixed.contains(unknown)) {
            let name = variable_name(self.next_variable);
            self.next_variable += 1;
            self.unify(&Term::Unknown(unknown), &name.into())?;
            variables.push(name);
        }
        let scheme = variables
            .into_iter()
            .rfold(self.resolve(&inferred)?, |body, name| Term::build(quantifier, [name.into(), body]));
        self.unify(&scheme, &written).map(|()| true)
    }

    /// A written scheme may quantify any of the variables that `gen` would, in any order and under any names.
    fn check_scheme(&mut self, written: &Term, inferred: &Term, context: &Term) -> Result<(), Mismatch> {
        let mut fixed = self.names_in(context)?;
        fixed.extend(free_variables(&self.resolve(written)?));
        let (body, variables) = self.opened(written)?;
        self.unify(&body, inferred)?;
        let is_general = |variable: &Term| match self.walk(variable) {
            Term::Name(name) => fixed.insert(name),
            other => matches!(other, Term::Unknown(_)),
        };
        if variables.iter().all(is_general) {
            Ok(())
        } else {
            Err(Mismatch::Clash(written.clone(), inferred.clone()))
        }
    }
}
