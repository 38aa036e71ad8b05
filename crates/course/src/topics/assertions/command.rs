//! Commands as terms: their cases, and the variables that they read and set.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::formula::{joined, operands, parts, variables};
use crate::languages::forms::Op;
use engine::{Budget, Name, Stop, Term, deeply};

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
    /// No command. Forms that a teacher adds are refused before any analysis.
    Expression,
}

impl<'t> Command<'t> {
    pub fn of(term: &'t Term) -> Self {
        match parts(term) {
            (Op::Skip, _) => Self::Skip,
            (Op::Assign, [Term::Name(name), value]) => Self::Assign(*name, value),
            (Op::Sequence, [first, second]) => Self::Sequence(first, second),
            (Op::If, [guard, yes, no]) => Self::If(guard, yes, no),
            (Op::While, [guard, body]) => Self::While(guard, body),
            (Op::Choice, [left, right]) => Self::Choice(left, right),
            (Op::Local, [Term::Name(name), value, body]) => Self::Local(*name, value, body),
            (Op::Load, [Term::Name(name), address]) => Self::Load(*name, address),
            (Op::Store, [address, value]) => Self::Store(address, value),
            (Op::Alloc, [Term::Name(name), size]) => Self::Alloc(*name, size),
            (Op::Free, [address]) => Self::Free(address),
            (Op::Assert, [assertion]) => Self::Assert(assertion),
            (Op::Invariant, [assertion]) => Self::Invariant(assertion),
            (Op::Variant, [measure]) => Self::Variant(measure),
            _ => Self::Expression,
        }
    }
}

pub struct Triple {
    pub pre: Term,
    /// The program with its assertions, invariants and variants.
    pub annotated: Term,
    pub program: Term,
    pub post: Term,
}

impl Triple {
    pub fn new(pre: Term, annotated: Term, post: Term) -> Self {
        Self { pre, program: erased(&annotated), annotated, post }
    }

    pub fn terms(&self) -> [&Term; 3] {
        [&self.pre, &self.program, &self.post]
    }

    /// The variables whose first values may matter.
    pub fn inputs(&self, budget: &Budget) -> Result<BTreeSet<Name>, Stop> {
        Ok(&inputs(&self.program, variables([&self.post]), budget)? | &variables([&self.pre]))
    }
}

/// The annotations just before a command.
#[derive(Default)]
pub struct Clauses {
    pub assertions: Vec<Term>,
    /// Of the loop that follows: its `invariant`s, or else the last assertion.
    pub invariant: Option<Term>,
    pub variant: Option<Term>,
}

impl Clauses {
    pub fn of(annotations: &[Term]) -> Self {
        let (mut clauses, mut invariants) = (Self::default(), Vec::new());
        for annotation in annotations {
            match Command::of(annotation) {
                Command::Assert(assertion) => clauses.assertions.push(assertion.clone()),
                Command::Invariant(assertion) => invariants.push(assertion.clone()),
                Command::Variant(measure) => clauses.variant = Some(measure.clone()),
                _ => {}
            }
        }
        clauses.invariant = joined(Op::And, invariants).or(clauses.assertions.last().cloned());
        clauses
    }
}

pub fn is_command(term: &Term) -> bool {
    !matches!(Command::of(term), Command::Expression)
}

pub fn is_annotation(term: &Term) -> bool {
    matches!(Op::of(term), Op::Assert | Op::Invariant | Op::Variant)
}

/// The commands directly inside a compound one.
pub fn bodies(command: &Term) -> Vec<Term> {
    command.args().iter().filter(|part| is_command(part)).cloned().collect()
}

/// The commands of a sequence, however it is bracketed.
pub fn sequence(term: &Term) -> Vec<Term> {
    operands(Op::Sequence, term)
}

/// Commands in sequence; none is `skip`.
pub fn sequenced(commands: &[Term]) -> Term {
    joined(Op::Sequence, commands.to_vec()).unwrap_or_else(|| Op::Skip.on([]))
}

/// A command without its annotations.
pub fn erased(term: &Term) -> Term {
    deeply(|| match Op::of(term) {
        Op::Sequence => {
            sequenced(&sequence(term).iter().filter(|part| !is_annotation(part)).map(erased).collect_vec())
        }
        op @ (Op::If | Op::While | Op::Choice | Op::Local) => op.over(term.args().iter().map(erased)),
        _ if is_annotation(term) => Op::Skip.on([]),
        _ => term.clone(),
    })
}

pub fn contains(term: &Term, op: Op) -> bool {
    term.subterms().any(|part| Op::of(part) == op)
}

pub fn has_loop(term: &Term) -> bool {
    contains(term, Op::While)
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
                if is_wanted {
                    names.insert(name)
                } else {
                    names.remove(&name)
                };
                with(names, value)
            }
            _ => with(after, term),
        })
    })
}
