//! Substitution without capture, for every form that declares what it binds.

use smallvec::SmallVec;

use super::binding::{bound_in, is_free};
use super::budget::{Budget, Stop};
use super::node::SHALLOW;
use super::{Args, Name, Node, Slot, Term, deeply};

/// A variable and what takes its place.
pub type Replacement<'t> = (Name, &'t Term);

/// A binder's old and new names.
pub type Renaming = (Name, Name);

/// `term` with all the replacements made at once; of two for one variable, the first counts.
///
/// A binder is renamed only if it would capture, and is then added to `renamings`.
#[inline]
pub fn substitute(
    term: &Term,
    replacements: &[Replacement],
    budget: &Budget,
    renamings: &mut Vec<Renaming>,
) -> Result<Term, Stop> {
    Walk { budget, renamings, work: 0, stop: None, labels_too: false }.whole(term, replacements)
}

/// The same with names for the values, which also go where only a name can stand, as in `P(x)`.
pub fn rename(term: &Term, replacements: &[Replacement], budget: &Budget) -> Result<Term, Stop> {
    Walk { budget, renamings: &mut Vec::new(), work: 0, stop: None, labels_too: true }
        .whole(term, replacements)
}

/// `node` with its binders renamed where the replacements would be captured, if any would be.
pub fn avoid_capture(
    node: &Node,
    replacements: &[Replacement],
    budget: &Budget,
    renamings: &mut Vec<Renaming>,
) -> Option<Term> {
    let mut walk = Walk { budget, renamings, work: 0, stop: None, labels_too: false };
    walk.rename_capturing(node, &Scope::new(replacements))
}

/// The replacements that still apply at some place in the term.
struct Scope<'r, 't> {
    replacements: &'r [Replacement<'t>],
    variables: u64,
    incoming: u64,
}

impl<'r, 't> Scope<'r, 't> {
    #[inline]
    fn new(replacements: &'r [Replacement<'t>]) -> Self {
        let (mut variables, mut incoming) = (0, 0);
        for (name, value) in replacements {
            variables |= name.bit();
            incoming |= value.mentions();
        }
        Self { replacements, variables, incoming }
    }

    fn unshadowed(&self, node: &Node, slot: Slot) -> SmallVec<[Replacement<'t>; 2]> {
        let visible = |name: Name| bound_in(node, slot).all(|bound| bound != name);
        self.replacements.iter().filter(|(name, _)| visible(*name)).copied().collect()
    }
}

struct Walk<'a> {
    budget: &'a Budget<'a>,
    renamings: &'a mut Vec<Renaming>,
    work: u64,
    stop: Option<Stop>,
    /// Renaming a binder also changes the assignments to it.
    labels_too: bool,
}

const REBUILD_WORK: u64 = 3;
/// A large term is out of the processor's caches, to walk and later to drop.
const LARGE_NODE_WORK: u64 = 8;
const WORK_BETWEEN_CHARGES: u64 = 1 << 12;

impl Walk<'_> {
    #[inline(always)]
    fn whole(mut self, term: &Term, replacements: &[Replacement]) -> Result<Term, Stop> {
        let result = self.term(term, &Scope::new(replacements)).unwrap_or_else(|| term.clone());
        if let Some(stop) = self.stop {
            return Err(stop);
        }
        self.budget.charge(self.work)?;
        self.budget.admit(&result)?;
        Ok(result)
    }

    /// The changed term, or `None` if it stays as it is.
    #[inline(always)]
    fn term(&mut self, term: &Term, scope: &Scope) -> Option<Term> {
        match term {
            Term::Name(name) => {
                let found = scope.replacements.iter().find(|(variable, _)| variable == name);
                found.map(|(_, value)| (*value).clone())
            }
            Term::Node(node) if node.mentions() & scope.variables != 0 => {
                if node.size() > SHALLOW {
                    self.large(node, scope)
                } else {
                    self.node(node, scope)
                }
            }
            _ => None,
        }
    }

    fn large(&mut self, node: &Node, scope: &Scope) -> Option<Term> {
        if self.work > WORK_BETWEEN_CHARGES && self.stop.is_none() {
            self.stop = self.budget.charge(std::mem::take(&mut self.work)).err();
        }
        if self.stop.is_some() {
            return None;
        }
        self.work += LARGE_NODE_WORK;
        deeply(|| self.node(node, scope))
    }

    fn node(&mut self, node: &Node, scope: &Scope) -> Option<Term> {
        self.work += 1;
        if node.form.holds_names() {
            return self.binding_node(node, scope);
        }
        self.rebuild(node, scope, |walk, _, arg| walk.term(arg, scope))
    }

    #[inline(always)]
    fn rebuild(
        &mut self,
        node: &Node,
        scope: &Scope,
        mut operand: impl FnMut(&mut Self, usize, &Term) -> Option<Term>,
    ) -> Option<Term> {
        let mut changed = false;
        let mut next = |index: usize, arg: &Term| match operand(self, index, arg) {
            Some(term) => {
                changed = true;
                term
            }
            None => arg.clone(),
        };
        let (form, bound) = (node.form, node.mentions() | scope.incoming);
        let rebuilt = match node.args.as_slice() {
            [a, b] => {
                let args = [next(0, a), next(1, b)];
                changed.then(|| Term::of_array_mentioning(form, args, bound))
            }
            [a, b, c] => {
                let args = [next(0, a), next(1, b), next(2, c)];
                changed.then(|| Term::of_array_mentioning(form, args, bound))
            }
            all => {
                let args = all.iter().enumerate().map(|(index, arg)| next(index, arg)).collect();
                changed.then(|| Term::node_mentioning(form, args, bound))
            }
        };
        self.work += REBUILD_WORK * u64::from(changed);
        rebuilt
    }

    #[inline(never)]
    fn binding_node(&mut self, node: &Node, scope: &Scope) -> Option<Term> {
        if scope.incoming != 0
            && let Some(Term::Node(renamed)) = self.rename_capturing(node, scope)
        {
            return self.under_binders(&renamed, scope).or(Some(Term::Node(renamed)));
        }
        self.under_binders(node, scope)
    }

    fn under_binders(&mut self, node: &Node, scope: &Scope) -> Option<Term> {
        let slots = node.form.slots();
        self.rebuild(node, scope, |walk, index, arg| match slots[index] {
            Slot::Binder => None,
            Slot::Label if !walk.labels_too => None,
            slot if bound_in(node, slot).any(|bound| bound.bit() & scope.variables != 0) => {
                walk.work += scope.replacements.len() as u64 / 8;
                walk.term(arg, &Scope::new(&scope.unshadowed(node, slot)))
            }
            _ => walk.term(arg, scope),
        })
    }

    fn rename_capturing(&mut self, node: &Node, scope: &Scope) -> Option<Term> {
        let mut renamed: Option<Args> = None;
        for (index, slot) in node.form.slots().iter().enumerate() {
            let Some(old) = node.args[index].as_name().filter(|_| *slot == Slot::Binder) else {
                continue;
            };
            if old.bit() & scope.incoming == 0 || !self.captures(node, index, old, scope) {
                continue;
            }
            let args = renamed.get_or_insert_with(|| node.args.clone());
            let new = Term::Name(self.fresh(old, args, scope));
            let labels_too = std::mem::replace(&mut self.labels_too, true);
            for (at, slot) in node.form.slots().iter().enumerate() {
                let innermost =
                    slot.binders().filter(|binder| node.args[*binder].as_name() == Some(old)).last();
                if innermost == Some(index)
                    && let Some(body) = self.term(&args[at], &Scope::new(&[(old, &new)]))
                {
                    args[at] = body;
                }
            }
            self.labels_too = labels_too;
            self.renamings.extend(new.as_name().map(|new| (old, new)));
            args[index] = new;
        }
        renamed.map(|args| Term::node(node.form, args))
    }

    /// Whether a replacement would bring a free `binder` into the scope of operand `index`.
    fn captures(&mut self, node: &Node, index: usize, binder: Name, scope: &Scope) -> bool {
        let operands = node.form.slots().iter().zip(&node.args);
        operands.filter(|(slot, _)| slot.binders().any(|at| at == index)).any(|(slot, body)| {
            scope.unshadowed(node, *slot).iter().any(|(variable, value)| {
                is_free(binder, value, &mut self.work) && is_free(*variable, body, &mut self.work)
            })
        })
    }

    /// A name that is free in no operand and no replacement.
    fn fresh(&mut self, old: Name, operands: &[Term], scope: &Scope) -> Name {
        super::fresh::fresh(old, |name| {
            let mut used = operands.iter().chain(scope.replacements.iter().map(|(_, value)| *value));
            scope.replacements.iter().any(|(variable, _)| *variable == name)
                || used.any(|term| is_free(name, term, &mut self.work))
        })
    }
}

/// Each way to give some of these names to the binders of the form at `path`, without capture.
pub fn renamings(term: &Term, path: &[u8], names: &[Name], budget: &Budget) -> Vec<Term> {
    let Term::Node(node) = term else { return Vec::new() };
    if let Some((first, rest)) = path.split_first() {
        let inner = renamings(&node.args[usize::from(*first)], rest, names, budget);
        return inner.into_iter().map(|inner| node.with_operand(usize::from(*first), inner)).collect();
    }
    let mut found = vec![term.clone()];
    for binder in node.form.binders().filter(|_| !term.is_open()).take(2) {
        let renamed = |(old, new): (&Term, &Name)| match old {
            Term::Node(node) if node.args[binder].as_name().is_some_and(|name| name != *new) => {
                rebound(old, &node.with_operand(binder, (*new).into()), budget).ok()?
            }
            _ => None,
        };
        let choices = found.iter().flat_map(|old| names.iter().map(move |new| (old, new)));
        let more: Vec<_> = choices.filter_map(renamed).collect();
        found.extend(more);
    }
    found.split_off(1)
}

/// `term` with the bound names of `like`, a term of the same form, unless one of them would capture.
/// What the binders of `term` reach must hold no unknown.
pub fn rebound(term: &Term, like: &Term, budget: &Budget) -> Result<Option<Term>, Stop> {
    let Term::Node(node) = term else { return Ok(None) };
    let mut walk = Walk { budget, renamings: &mut Vec::new(), work: 0, stop: None, labels_too: true };
    let operand = |(index, slot): (usize, &Slot)| {
        let pair = |binder: usize| Some((node.args[binder].as_name()?, &like.args()[binder]));
        let mut replacements: Vec<_> = slot.binders().filter_map(pair).collect();
        replacements.reverse();
        match slot {
            Slot::Binder => like.args()[index].clone(),
            _ => walk
                .term(&node.args[index], &Scope::new(&replacements))
                .unwrap_or_else(|| node.args[index].clone()),
        }
    };
    let renamed = Term::node(node.form, node.form.slots().iter().enumerate().map(operand).collect());
    walk.stop.map_or_else(|| budget.charge(walk.work), Err)?;
    Ok(super::Sameness::UpToBoundNames.holds(&renamed, term).then_some(renamed))
}
