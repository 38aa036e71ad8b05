//! Commands as terms: their cases, and the variables that they read and set.

use std::collections::BTreeSet;

use super::formula::variables;
use engine::term::Slot;
use engine::{Budget, Form, Name, Stop, Term, deeply};

#[derive(Clone, Copy)]
pub enum Command<'t> {
    Skip,
    Assign(Name, &'t Term),
    Sequence(&'t Term, &'t Term),
    If(&'t Term, &'t Term, &'t Term),
    While(&'t Term, &'t Term),
    Choice(&'t Term, &'t Term),
    Local(Name, &'t Term, &'t Term),
    Load(Name, &'t Term),
    Store(&'t Term, &'t Term),
    Alloc(Name, &'t Term),
    Free(&'t Term),
    Assert(&'t Term),
    /// Of the loop that follows.
    Invariant(&'t Term),
    Variant(&'t Term),
    /// An expression. Forms that a teacher adds are refused before any analysis.
    Other,
}

impl<'t> Command<'t> {
    pub fn of(term: &'t Term) -> Self {
        match (term.form().map_or("", Form::shape), term.args()) {
            ("_ ; _", [first, second]) => Self::Sequence(first, second),
            ("_ := _", [Term::Name(name), value]) => Self::Assign(*name, value),
            ("while _ do _", [guard, body]) => Self::While(guard, body),
            ("if _ then _ else _", [guard, yes, no]) => Self::If(guard, yes, no),
            ("skip", _) => Self::Skip,
            ("_ or _", [left, right]) if super::formula::Op::of(term) != super::formula::Op::Or => {
                Self::Choice(left, right)
            }
            ("local _ := _ in _", [Term::Name(name), value, body]) => Self::Local(*name, value, body),
            ("_ := [ _ ]", [Term::Name(name), address]) => Self::Load(*name, address),
            ("[ _ ] := _", [address, value]) => Self::Store(address, value),
            ("_ := alloc ( _ )", [Term::Name(name), size]) => Self::Alloc(*name, size),
            ("free ( _ )", [address]) => Self::Free(address),
            ("assert _", [assertion]) => Self::Assert(assertion),
            ("invariant _", [assertion]) => Self::Invariant(assertion),
            ("variant _", [measure]) => Self::Variant(measure),
            _ => Self::Other,
        }
    }

    pub fn is_annotation(self) -> bool {
        matches!(self, Self::Assert(_) | Self::Invariant(_) | Self::Variant(_))
    }
}

/// The commands of a sequence, however it is bracketed.
pub fn sequence(term: &Term) -> Vec<Term> {
    let (mut found, mut pending) = (Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        match Command::of(term) {
            Command::Sequence(first, second) => pending.extend([second, first]),
            _ => found.push(term.clone()),
        }
    }
    found
}

/// Commands in sequence; none is `skip`.
pub fn sequenced(commands: &[Term]) -> Term {
    let form = Form::new("_ ; _", &[Slot::PLAIN; 2], 0, false);
    let joined = commands.iter().rev().cloned().reduce(|rest, command| Term::build(form, [command, rest]));
    joined.unwrap_or_else(|| Term::Atom(Form::new("skip", &[], 0, false)))
}

/// The annotation `{ assertion }`.
pub fn asserted(assertion: &Term) -> Term {
    Term::build(Form::new("assert _", &[Slot::PLAIN], 0, false), [assertion.clone()])
}

/// `if guard then body else skip`.
pub fn only_if(guard: &Term, body: &Term) -> Term {
    let form = Form::new("if _ then _ else _", &[Slot::PLAIN; 3], 0, false);
    Term::build(form, [guard.clone(), body.clone(), sequenced(&[])])
}

/// A command without its annotations.
pub fn erased(term: &Term) -> Term {
    let is_annotation = |term: &Term| Command::of(term).is_annotation();
    deeply(|| match (Command::of(term), term.form()) {
        (Command::Sequence(..), _) => sequenced(
            &sequence(term).iter().filter(|part| !is_annotation(part)).map(erased).collect::<Vec<_>>(),
        ),
        (Command::If(..) | Command::While(..) | Command::Choice(..) | Command::Local(..), Some(form)) => {
            Term::build(form, term.args().iter().map(erased))
        }
        _ if is_annotation(term) => sequenced(&[]),
        _ => term.clone(),
    })
}

pub fn has_loop(term: &Term) -> bool {
    term.subterms().any(|part| matches!(Command::of(part), Command::While(..)))
}

pub fn has_choice(term: &Term) -> bool {
    term.subterms().any(|part| matches!(Command::of(part), Command::Choice(..)))
}

/// The variables that a command may set, local ones included.
pub fn assigned(term: &Term) -> BTreeSet<Name> {
    let target = |part| match Command::of(part) {
        Command::Assign(name, _) | Command::Load(name, _) | Command::Alloc(name, _) => Some(name),
        _ => None,
    };
    term.subterms().filter_map(target).collect()
}

/// The variables whose first values may matter, if those of `after` matter at the end.
pub fn inputs(term: &Term, after: BTreeSet<Name>, budget: &Budget) -> Result<BTreeSet<Name>, Stop> {
    budget.charge(1)?;
    let copy = |names: &BTreeSet<Name>| budget.charge(4 * names.len() as u64).map(|()| names.clone());
    let with = |mut names: BTreeSet<Name>, read: &Term| {
        names.extend(variables([read]));
        names
    };
    deeply(|| {
        Ok(match Command::of(term) {
            Command::Assign(name, read) | Command::Load(name, read) | Command::Alloc(name, read) => {
                let mut names = after;
                names.remove(&name);
                with(names, read)
            }
            Command::Sequence(first, second) => inputs(first, inputs(second, after, budget)?, budget)?,
            Command::If(guard, yes, no) => {
                with(&inputs(yes, copy(&after)?, budget)? | &inputs(no, after, budget)?, guard)
            }
            Command::Choice(left, right) => {
                &inputs(left, copy(&after)?, budget)? | &inputs(right, after, budget)?
            }
            Command::While(guard, body) => with(&inputs(body, BTreeSet::new(), budget)? | &after, guard),
            Command::Local(name, value, body) => {
                let is_wanted = after.contains(&name);
                let mut names = inputs(body, after, budget)?;
                names.remove(&name);
                names.extend(is_wanted.then_some(name));
                with(names, value)
            }
            _ => with(after, term),
        })
    })
}
