//! Free and bound variables, from what each form declares.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Name, Node, Slot, Term, deeply};

/// The names that `node` binds in an operand.
pub fn bound_in(node: &Node, slot: Slot) -> impl Iterator<Item = Name> {
    slot.binders().filter_map(|index| node.args[index].as_name())
}

/// Whether `name` is free in `term`, adding the nodes looked at to `visits`.
pub fn is_free(name: Name, term: &Term, visits: &mut u64) -> bool {
    match term {
        Term::Name(other) => *other == name,
        Term::Node(node) if term.mentions() & name.bit() != 0 => deeply(|| {
            *visits += 1;
            node.form.slots().iter().zip(&node.args).any(|(slot, arg)| {
                *slot != Slot::Binder
                    && bound_in(node, *slot).all(|bound| bound != name)
                    && is_free(name, arg, visits)
            })
        }),
        _ => false,
    }
}

/// One appearance of a name, in the order of reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub name: Name,
    pub role: Role,
}

/// Binders are numbered from 0 as they are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Free,
    Binder(usize),
    BoundBy(usize),
}

/// Every appearance of a name in `term`, each use linked to its binder.
pub fn occurrences(term: &Term) -> Vec<Occurrence> {
    let mut walk = Linking::default();
    walk.visit(term);
    walk.found
}

#[derive(Default)]
struct Linking {
    found: Vec<Occurrence>,
    binders: usize,
    scope: FxHashMap<Name, Vec<usize>>,
}

impl Linking {
    fn visit(&mut self, term: &Term) {
        match term {
            Term::Name(name) => {
                let binder = self.scope.get(name).and_then(|binders| binders.last());
                let role = binder.map_or(Role::Free, |binder| Role::BoundBy(*binder));
                self.found.push(Occurrence { name: *name, role });
            }
            Term::Node(node) => deeply(|| self.visit_node(node)),
            _ => {}
        }
    }

    fn visit_node(&mut self, node: &Node) {
        let slots = node.form.slots();
        let first = self.binders;
        let before = |index: usize| node.form.binders().filter(|binder| *binder < index).count();
        self.binders += before(slots.len());
        for (index, (slot, arg)) in slots.iter().zip(&node.args).enumerate() {
            if let (Slot::Binder, Some(name)) = (slot, arg.as_name()) {
                let role = Role::Binder(first + before(index));
                self.found.push(Occurrence { name, role });
                continue;
            }
            for (at, name) in slot.binders().zip(bound_in(node, *slot)) {
                self.scope.entry(name).or_default().push(first + before(at));
            }
            self.visit(arg);
            for name in bound_in(node, *slot) {
                self.scope.entry(name).or_default().pop();
            }
        }
    }
}

/// The free variables of `term`, assigned ones included.
pub fn free_variables(term: &Term) -> BTreeSet<Name> {
    let free = occurrences(term).into_iter().filter(|found| found.role == Role::Free);
    free.map(|found| found.name).collect()
}

/// The same term, with each node's summary of free variables made exact where they are few.
///
/// Building a node cannot take a bound name out of the summary, since another name may share
/// its bit. Doing so once for a program lets every later substitution skip closed subterms.
pub fn tighten(term: &Term) -> Term {
    tightened(term).0
}

type FewNames = SmallVec<[Name; 4]>;

const MOST_NAMES: usize = 32;

fn tightened(term: &Term) -> (Term, Option<FewNames>) {
    let Term::Node(node) = term else {
        return (term.clone(), Some(term.as_name().into_iter().collect()));
    };
    let mut free = Some(FewNames::new());
    let mut args = super::Args::new();
    for (slot, arg) in node.form.slots().iter().zip(&node.args) {
        let (arg, inner) = deeply(|| tightened(arg));
        args.push(arg);
        if *slot == Slot::Binder {
            continue;
        }
        free = free.zip(inner).and_then(|(mut free, inner)| {
            for name in inner {
                if !free.contains(&name) && bound_in(node, *slot).all(|bound| bound != name) {
                    free.push(name);
                }
            }
            (free.len() <= MOST_NAMES).then_some(free)
        });
    }
    let bits = |names: &FewNames| names.iter().fold(0, |bits, name| bits | name.bit());
    (Term::node_mentioning(node.form, args, free.as_ref().map_or(u64::MAX, bits)), free)
}
