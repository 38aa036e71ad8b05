//! What reading a program gives, before its sorts are checked.

use dashu_int::IBig;

use crate::term::fault::Span;

/// Which grammar reads a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Ea,
    Lea,
    Fun,
    Imp,
}

/// A syntax tree in postfix order, so that no depth of tree needs the call stack.
pub type Postfix = Vec<Item>;

/// One node of a tree. Its span covers the whole subtree, as it was typed.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Int(IBig),
    Name(String),
    /// A form, by its shape: its tokens and a `_` for each operand, apart by single spaces,
    /// as in `let _ = _ in _`.
    Form(std::borrow::Cow<'static, str>),
}

/// A phrase of a cell: an expression, a command, or a `let` with no `in`.
#[derive(Clone, Debug, PartialEq)]
pub struct Phrase {
    /// The name that a top-level `let` defines.
    pub defines: Option<String>,
    pub tree: Postfix,
}

/// A cell's body.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    /// Never empty; IMP and EA have exactly one.
    pub phrases: Vec<Phrase>,
    /// A doubtful reading, to point out if the run does not end.
    pub if_endless: Option<String>,
}

/// A form that a layer of rules adds to a language, as in `repeat S until b`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AddedForm {
    pub shape: String,
    /// What stands at each `_` of the shape.
    pub operands: Vec<Category>,
    pub category: Category,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Name,
    Expression,
    Command,
}
