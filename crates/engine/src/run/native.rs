//! The primitives that are not on a run's hot path: connectives, contexts, closures, stores and heaps.

use rustc_hash::FxHashMap;

use super::evaluate::{Evaluator, Trouble};
use crate::System;
use crate::syntax::{Primitive, context_link, location};
use crate::term::binding::free_variables;
use crate::term::budget::{Budget, Stop};
use crate::term::fresh::{is_mentioned, unmentioned};
use crate::term::substitute::{rebound, rename, substitute};
use crate::term::{Form, Map, Name, Term, deeply};

const CELL_WORK: u64 = 150;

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
            (Primitive::Locations, [program, Term::Map(state)]) => Ok(locations(program, state).into()),
            (Primitive::Store, [Term::Map(environment), Term::Map(state)]) => {
                let cells = state
                    .entries()
                    .filter_map(|(name, value)| Some((environment.get(name)?.clone(), value.clone())));
                Ok(cells.collect::<Map>().into())
            }
            (Primitive::Compose, [Term::Map(outer), Term::Map(inner)]) => {
                let pairs = inner
                    .entries()
                    .filter_map(|(key, middle)| Some((key.clone(), outer.get(middle)?.clone())));
                Ok(pairs.collect::<Map>().into())
            }
            (Primitive::Fresh, [Term::Map(environment), Term::Map(store)]) => {
                let work = 2 * (environment.len() + store.len()) as u64;
                self.budget.charge(work).map(|()| fresh(environment, store))
            }
            (Primitive::Fresh, [Term::Map(store)]) => {
                self.budget.charge(4 * store.len() as u64).map(|()| fresh(store, store))
            }
            (Primitive::Vacant, [Term::Map(heap), size]) => self
                .budget
                .charge(4 * heap.len() as u64)
                .and_then(|()| Ok(Term::Int(vacant(heap, self.cells(size)?)))),
            (Primitive::Fill, [Term::Map(heap), Term::Int(first), size]) => {
                self.cells(size).and_then(|size| {
                    (*first..first.saturating_add(size))
                        .try_fold(None, |filled: Option<Map>, address| {
                            self.budget.charge(CELL_WORK)?;
                            Ok(Some(filled.as_ref().unwrap_or(heap).with(Term::Int(address), Term::Int(0))))
                        })
                        .map(|filled| filled.map_or_else(|| args[0].clone(), Term::from))
                })
            }
            _ => return self.fail(Trouble::WrongOperand),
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

    /// The size of a block, which counts against the limit on a term's.
    fn cells(&self, size: &Term) -> Result<i64, Stop> {
        match size {
            Term::Int(size) if *size <= 0 || size.unsigned_abs() <= self.budget.limits.term => Ok(*size),
            _ => Err(Stop::Term),
        }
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

fn vacant(heap: &Map, size: i64) -> i64 {
    let mut taken: Vec<_> = heap
        .entries()
        .filter_map(|(address, _)| match address {
            Term::Int(address @ 1..) => Some(*address),
            _ => None,
        })
        .collect();
    taken.sort_unstable();
    let mut first: i64 = 1;
    for address in taken {
        if address - first >= size {
            break;
        }
        first = address.saturating_add(1);
    }
    first
}

fn locations(program: &Term, state: &Map) -> Map {
    let mut names = free_variables(program);
    names.extend(state.entries().filter_map(|(name, _)| name.as_name()));
    names
        .into_iter()
        .zip(1..)
        .map(|(name, number)| (name.into(), Term::build(location(), [Term::Int(number)])))
        .collect()
}

fn fresh(environment: &Map, store: &Map) -> Term {
    let used = environment.entries().map(|(_, place)| place).chain(store.entries().map(|(place, _)| place));
    let numbers = used.filter_map(|place| match place.args() {
        [Term::Int(number)] => Some(*number),
        _ => None,
    });
    Term::build(location(), [Term::Int(numbers.max().unwrap_or(0) + 1)])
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
    done: FxHashMap<usize, Term>,
}

impl Unloading<'_> {
    /// A closure's code and environment. It is any form with one map, whose other operands are a
    /// program, or the parts of just one form that binds, as in `clo(x, e, E)`.
    fn closed_over<'t>(&self, operands: &'t [Term]) -> Option<(Term, &'t Map)> {
        let (maps, parts): (Vec<_>, Vec<_>) = operands.iter().partition(|operand| operand.as_map().is_some());
        let [Term::Map(environment)] = maps[..] else { return None };
        if let [code] = parts[..] {
            return Some((code.clone(), environment));
        }
        let mut functions = self.system.grammar().signatures().iter().filter(|found| {
            found.form.is_function()
                && found.form.slots().len() == parts.len()
                && found.holes.iter().zip(&parts).all(|(hole, part)| self.system.has_sort(part, *hole))
        });
        let function = functions.next().filter(|_| functions.next().is_none())?;
        Some((Term::build(function.form, parts.into_iter().cloned()), environment))
    }

    fn value(&mut self, value: &Term) -> Result<Term, Stop> {
        let Term::Node(node) = value else { return Ok(value.clone()) };
        let address = std::rc::Rc::as_ptr(node) as usize;
        if let Some(known) = self.done.get(&address).or((!node.form.is_auxiliary()).then_some(value)) {
            return Ok(known.clone());
        }
        self.budget.charge(8)?;
        let plain = deeply(|| match node.args.as_slice() {
            operands if let Some((function, environment)) = self.closed_over(operands) => {
                substitute_all(&function, self.budget, |name| {
                    environment.get(&name.into()).map(|value| self.value(value))
                })
            }
            args => {
                let form = self
                    .system
                    .grammar()
                    .twins(node.form.shape())
                    .next()
                    .map_or(node.form, |oldest| oldest.form);
                Ok(Term::node(form, args.iter().map(|arg| self.value(arg)).collect::<Result<_, _>>()?))
            }
        })?;
        self.budget.admit(&plain)?;
        self.done.insert(address, plain.clone());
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
    let twin = system.grammar().twins(node.form.shape()).find(|twin| twin.form.is_auxiliary());
    deeply(|| {
        Term::build(
            twin.map_or(node.form, |twin| twin.form),
            node.args.iter().map(|arg| enclose(system, arg)),
        )
    })
}
