//! The primitives that are not on a run's hot path: connectives, renaming, contexts and closures.

use rustc_hash::FxHashMap;

use super::evaluate::{EvalError, Evaluator};
use crate::System;
use crate::syntax::{Primitive, context_link};
use crate::term::binding::free_variables;
use crate::term::budget::{Budget, Stop};
use crate::term::fresh::{is_mentioned, unmentioned};
use crate::term::substitute::{rebound, rename, substitute};
use crate::term::{Form, Map, Name, Term, deeply};

impl Evaluator<'_> {
    pub fn native(&self, primitive: Primitive, args: &[Term]) -> Option<Term> {
        let is_true = |term: &Term| term.form() == Some(Form::truth(true));
        let value = match (primitive, args) {
            (Primitive::And, [left, right]) => Ok(Term::truth(is_true(left) && is_true(right))),
            (Primitive::Or, [left, right]) => Ok(Term::truth(is_true(left) || is_true(right))),
            (Primitive::Not, [operand]) => Ok(Term::truth(!is_true(operand))),
            (Primitive::Equals, [left, right]) => Ok(Term::truth(self.system.are_equal(left, right))),
            (Primitive::InDomain(wanted), [key, Term::Map(map)]) => {
                Ok(Term::truth(map.get(key).is_some() == wanted))
            }
            (Primitive::IsFree(wanted), [Term::Name(name), term]) => {
                is_mentioned(*name, [&written_out(term)], self.budget)
                    .map(|found| Term::truth(found == wanted))
            }
            (Primitive::Apart { binder, clashing }, [term, others @ ..]) => {
                self.apart(term, binder.into(), others, clashing.into())
            }
            (Primitive::Rebind { binder }, [term, name]) => self.rebound(term, binder.into(), name.clone()),
            (Primitive::Rename, [term, names @ ..]) => {
                let pairs = names.chunks_exact(2).filter_map(|pair| Some((pair[1].as_name()?, &pair[0])));
                rename(term, &pairs.collect::<Vec<_>>(), self.budget)
            }
            (Primitive::Remove, [Term::Map(map), key]) => Ok(map.without(key).into()),
            (Primitive::Plug, [context, filling]) => {
                let whole = plug(context, filling.clone());
                self.budget.admit(&whole).map(|()| whole)
            }
            (Primitive::Unload, [value]) => unload(self.system, self.budget, value),
            (Primitive::Store(operation), _) if let Some(value) = operation.apply(args, self.budget) => value,
            (Primitive::Heap(operation), _) if let Some(value) = operation.apply(args, self.budget) => value,
            _ => return self.fail(EvalError::WrongOperand),
        };
        self.within(value)
    }

    fn apart(&self, term: &Term, binder: usize, others: &[Term], clashing: usize) -> Result<Term, Stop> {
        let others: Vec<_> = others.iter().map(written_out).collect();
        match term.args().get(binder).and_then(Term::as_name) {
            Some(old) if is_mentioned(old, &others[..clashing], self.budget)? => {
                let new = unmentioned(old, others.iter().chain(term.args()), self.budget)?;
                self.rebound(term, binder, new.into())
            }
            _ => Ok(term.clone()),
        }
    }

    fn rebound(&self, term: &Term, binder: usize, name: Term) -> Result<Term, Stop> {
        let renamed = match term {
            Term::Node(node) if self.system.has_static_scope() && node.args[binder] != name => {
                rebound(term, &node.with_operand(binder, name), self.budget)?
            }
            _ => None,
        };
        Ok(renamed.unwrap_or_else(|| term.clone()))
    }
}

/// A context's frames from the hole outward: each is a term, and which operand leads to the hole.
pub fn frames(mut context: &Term) -> impl Iterator<Item = (&Term, usize)> {
    std::iter::from_fn(move || match context.args() {
        [frame, Term::Int(operand), outside] if context.form() == Some(context_link()) => {
            context = outside;
            Some((frame, *operand as usize))
        }
        _ => None,
    })
}

pub fn plug(context: &Term, filling: Term) -> Term {
    frames(context).fold(filling, |inner, (frame, operand)| match frame {
        Term::Node(node) => node.with_operand(operand, inner),
        _ => inner,
    })
}

/// A context as a term with a hole, since its frames still hold what filled it. Any other term as it is.
pub fn written_out(term: &Term) -> Term {
    if term.form() == Some(context_link()) { plug(term, Term::Atom(Form::hole())) } else { term.clone() }
}

/// `term` with each free variable that `value` knows replaced, all at once.
pub fn substitute_all(
    term: &Term,
    budget: &Budget,
    mut value: impl FnMut(Name) -> Option<Result<Term, Stop>>,
) -> Result<Term, Stop> {
    budget.charge(4 * u64::from(term.size()))?;
    let known =
        free_variables(term).into_iter().filter_map(|name| Some(value(name)?.map(|value| (name, value))));
    let known: Vec<_> = known.collect::<Result<_, _>>()?;
    let replacements: Vec<_> = known.iter().map(|(name, value)| (*name, value)).collect();
    substitute(term, &replacements, budget, &mut Vec::new())
}

/// A value with each closure's environment substituted.
pub fn unload(system: &System, budget: &Budget, value: &Term) -> Result<Term, Stop> {
    Unloading { system, budget, done: FxHashMap::default() }.value(value)
}

struct Unloading<'a> {
    system: &'a System,
    budget: &'a Budget<'a>,
    /// By address: closures share their environments.
    done: FxHashMap<Option<usize>, Term>,
}

impl Unloading<'_> {
    fn value(&mut self, value: &Term) -> Result<Term, Stop> {
        let Some(form) = value.form().filter(|form| form.is_auxiliary() && !form.slots().is_empty()) else {
            return Ok(value.clone());
        };
        if let Some(known) = self.done.get(&value.address()) {
            return Ok(known.clone());
        }
        self.budget.charge(8)?;
        let (system, args) = (self.system, value.args());
        let plain = deeply(|| {
            if let Some(closure) = system.definition.closures.iter().rfind(|closure| closure.form == form)
                && let Term::Map(environment) = &args[closure.environment]
            {
                let code = closure.code.filled(&args.iter().cloned().map(Some).collect::<Vec<_>>());
                return substitute_all(&code, self.budget, |name| {
                    Some(self.value(environment.get(&name.into())?))
                });
            }
            // A pair of values becomes a pair of the program's syntax.
            let form = system.grammar().with_shape(form.shape()).next().map_or(form, |oldest| oldest.form);
            Ok(Term::node(form, args.iter().map(|arg| self.value(arg)).collect::<Result<_, _>>()?))
        })?;
        self.budget.admit(&plain)?;
        self.done.insert(value.address(), plain.clone());
        Ok(plain)
    }
}

/// The reverse of `unload`: a value of the program's syntax, as an environment would hold it.
pub fn enclose(system: &System, value: &Term) -> Term {
    let Term::Node(node) = value else { return value.clone() };
    if node.form.holds_names() {
        return system.closure.map_or_else(
            || value.clone(),
            |closure| Term::build(closure, [value.clone(), Map::default().into()]),
        );
    }
    let of_values = system.grammar().with_shape(node.form.shape()).find(|other| other.form.is_auxiliary());
    let form = of_values.map_or(node.form, |signature| signature.form);
    deeply(|| Term::build(form, node.args.iter().map(|arg| enclose(system, arg))))
}
