//! Sorts, and the patterns that range over them.

use crate::term::{Form, Head, Term};
use prose::Message;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SortId(pub usize);

impl SortId {
    pub const ANY: Self = Self(0);
    pub const INT: Self = Self(1);
    pub const NAME: Self = Self(2);
    pub const BOOL: Self = Self(3);
    /// A form with the hole `[]` as one of its operands.
    pub const FRAME: Self = Self(4);
    pub const LOCATION: Self = Self(5);
    pub const BUILT_IN: [&str; 6] = ["any", "int", "name", "bool", "frame", "location"];
}

#[derive(Clone, Debug, Default)]
pub struct Sort {
    /// Its metavariables; the first one names it.
    pub names: Vec<String>,
    pub kind: Kind,
    pub alternatives: Vec<Alternative>,
    /// The alternatives as the file wrote them, for the sheet.
    pub written: Vec<Pattern>,
    /// As in "an arithmetic expression".
    pub description: Option<Message>,
    /// What to say of a key of this sort that its map lacks, with `*` for the key.
    pub when_unset: Option<Message>,
    pub is_program: bool,
    pub is_values: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Kind {
    #[default]
    Terms,
    Map {
        key: SortId,
        value: SortId,
        /// What a key that was never set holds, if reading it is allowed.
        unset: Option<Term>,
        /// Whether it is written `x : a, y : b`, as a typing context is.
        listed: bool,
    },
    Operators(Vec<String>),
    /// Its `written` patterns are the frames.
    Contexts,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Alternative {
    Sort(SortId),
    Form(Form, Vec<SortId>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Metavariable {
    /// With its digits and primes, as in `e1'`.
    pub text: String,
    pub sort: SortId,
}

/// A term whose unknowns are metavariables.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub term: Term,
    pub metavariables: Vec<Metavariable>,
}

/// A set of heads.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Heads(Vec<bool>);

impl Heads {
    #[inline]
    pub fn contains(&self, head: Head) -> bool {
        self.0.get(head.0 as usize).copied().unwrap_or(false)
    }

    pub fn iter(&self) -> impl Iterator<Item = Head> {
        (0..self.0.len() as u32).map(Head).filter(|head| self.contains(*head))
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.iter().any(|head| other.contains(head))
    }
}

impl FromIterator<Head> for Heads {
    fn from_iter<I: IntoIterator<Item = Head>>(heads: I) -> Self {
        let mut table = Vec::new();
        for Head(index) in heads {
            table.resize(table.len().max(index as usize + 1), false);
            table[index as usize] = true;
        }
        Self(table)
    }
}
