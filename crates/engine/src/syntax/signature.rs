//! How a form is written, and the sorts that it takes and gives.

use super::{Primitive, SortId};
use crate::RelationId;
use crate::term::Form;

#[derive(Clone, Debug)]
pub struct Signature {
    pub form: Form,
    pub pieces: Vec<Piece>,
    pub holes: Vec<SortId>,
    pub result: SortId,
    pub role: Role,
}

/// A token of a form, or the place of an operand.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    /// `None` for an operand.
    pub token: Option<String>,
    /// Whether a space comes before it: forms are printed as they were declared.
    pub spaced: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Syntax,
    /// `a1 op a2`, standing for one form per operator.
    SyntaxSchema,
    Primitive(Primitive),
    /// `k1 op k2`, standing for one primitive per operator.
    PrimitiveSchema,
    Function(RelationId),
    Judgement(RelationId),
}

/// The tokens and a `_` for each operand, separated by spaces.
pub fn shape_of(pieces: &[Piece]) -> String {
    let words: Vec<_> = pieces
        .iter()
        .map(|piece| match piece.token.as_deref() {
            None => "_",
            Some("_") => Form::UNDERSCORE,
            Some(token) => token,
        })
        .collect();
    words.join(" ")
}

/// The pieces as they are typed, with these words for the operands.
pub fn spelt(pieces: &[Piece], operands: &[impl AsRef<str>]) -> String {
    let mut operands = operands.iter().map(AsRef::as_ref);
    let mut text = String::new();
    for piece in pieces {
        text += if piece.spaced { " " } else { "" };
        text += piece.token.as_deref().or_else(|| operands.next()).expect("each operand has a word");
    }
    text
}

impl Signature {
    pub fn starts_with_hole(&self) -> bool {
        self.pieces.first().is_some_and(|piece| piece.token.is_none())
    }

    pub fn ends_with_hole(&self) -> bool {
        self.pieces.last().is_some_and(|piece| piece.token.is_none())
    }

    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        self.pieces.iter().filter_map(|piece| piece.token.as_deref())
    }

    pub fn has_token(&self, token: &str) -> bool {
        self.tokens().any(|other| other == token)
    }

    /// For a substitution, however it is spelt: the operand that it acts on, then each value and its variable.
    pub fn substitution_order(&self) -> Vec<usize> {
        let subject = if self.starts_with_hole() { 0 } else { self.holes.len() - 1 };
        let others = (0..self.holes.len()).filter(|operand| *operand != subject);
        let (variables, values): (Vec<_>, Vec<_>) =
            others.partition(|operand| self.holes[*operand] == SortId::NAME);
        [subject].into_iter().chain(values.into_iter().zip(variables).flat_map(<[usize; 2]>::from)).collect()
    }

    /// The token of a form `_ + _`.
    pub fn operator(&self) -> Option<&str> {
        match self.pieces.as_slice() {
            [Piece { token: None, .. }, middle, Piece { token: None, .. }] => middle.token.as_deref(),
            _ => None,
        }
    }
}
