//! What rules are compiled to.
//!
//! The enums that a run dispatches on are `repr(u8)`: a tag packed into a field is decoded at each use.

use smallvec::SmallVec;

use crate::syntax::{Comparison, Heads, Primitive, SortId};
use crate::term::integer::Arithmetic;
use crate::term::{Form, Head, Term};
use crate::{InstanceId, RelationId};

/// A part of a term held in a register. Matching names such parts instead of copying them.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub register: usize,
    pub path: SmallVec<[u8; 8]>,
}

#[derive(Clone, Debug, PartialEq)]
#[repr(u8)]
pub enum Expr {
    Register(usize),
    /// An operand of the term in a register: the commonest place.
    Operand(usize, usize),
    Deep(Place),
    Constant(Term),
    Build(Form, Box<[Expr]>),
    Arithmetic(Arithmetic, Box<[Expr; 2]>),
    Compare(Comparison, Box<[Expr; 2]>),
    /// A map and a key, and what an unset key holds.
    Lookup(Box<[Expr; 2]>, Option<Term>),
    Update(Box<[Expr; 3]>),
    /// A term, then each value and the variable that it replaces.
    Substitute(Box<[Expr]>),
    Native(Primitive, Box<[Expr]>),
    Function(RelationId, Box<[Expr]>),
}

impl From<Place> for Expr {
    fn from(place: Place) -> Self {
        match place.path.as_slice() {
            [] => Self::Register(place.register),
            [index] => Self::Operand(place.register, usize::from(*index)),
            _ => Self::Deep(place),
        }
    }
}

impl Expr {
    pub fn is_place(&self) -> bool {
        matches!(self, Self::Register(_) | Self::Operand(..) | Self::Deep(_))
    }
}

/// Something to do that needs no premise. All but `Compute` can fail.
#[derive(Clone, Debug, PartialEq)]
#[repr(u8)]
pub enum Step {
    HasHead(Expr, Head),
    HeadAmong(Expr, Heads),
    /// For a sort that the head alone does not decide, such as values that include pairs.
    HasSort(Expr, SortId),
    Equal(Expr, Expr),
    Compute(Expr, usize),
}

/// A premise: its outputs go to the registers from `into` on.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub relation: RelationId,
    pub args: Box<[Expr]>,
    pub into: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    Step(Step),
    Call(Call),
}

/// Which part of its rule an operation comes from, to explain its failure.
#[derive(Clone, Debug)]
pub enum Source {
    /// A part of the conclusion, and the place that it must match.
    Conclusion(Term, Expr),
    Premise(usize),
    /// A premise's result, which must match what the rule wrote there.
    Answer(usize),
    Condition(usize),
    Split,
}

/// The code of one clause, before it is merged with any other.
#[derive(Clone, Debug, Default)]
pub struct ClauseCode {
    pub ops: Vec<Op>,
    pub sources: Vec<Source>,
    pub outputs: Box<[Expr]>,
    /// Where each metavariable's value is, and after how many operations it is there.
    pub bindings: Vec<Option<(Expr, usize)>>,
    pub registers: usize,
}

/// The clauses of a relation merged into a tree, so that what they share is done once.
#[derive(Clone, Debug)]
pub struct Block {
    pub steps: Box<[Step]>,
    pub exit: Exit,
}

#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Exit {
    Fail,
    /// By the head of a term: indexed by head, with a block for heads past the table.
    Switch {
        on: Expr,
        table: Box<[u32]>,
        otherwise: u32,
    },
    /// Alternatives, in order of preference.
    Branch(Box<[Alternative]>),
    /// `instance` is the first rule that shares this premise.
    Call {
        call: Call,
        then: u32,
        instance: InstanceId,
        shared: bool,
    },
    /// A last premise whose outputs are the conclusion's, so that its frame is not kept.
    TailCall {
        call: Call,
        instance: InstanceId,
    },
    Return {
        outputs: Box<[Expr]>,
        instance: InstanceId,
    },
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub block: u32,
    /// The later alternatives that could apply along with this one.
    pub rivals: Box<[u32]>,
}

/// Where a relation's code begins.
#[derive(Clone, Copy, Debug, Default)]
pub struct Entry {
    pub block: u32,
    pub registers: usize,
    pub is_split: bool,
}
