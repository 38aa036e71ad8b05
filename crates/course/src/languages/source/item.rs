//! What reading a program gives, before its sorts are checked.

use dashu_int::IBig;

use report::Span;

/// Which grammar reads a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Ea,
    Lea,
    Fun,
    Imp,
}

/// Which assertions a text may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    Hoare,
    Separation,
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
    /// A form, by its shape: its tokens and a `_` for each operand, separated by single spaces,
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
    pub level: Level,
    pub groups_right: bool,
}

impl AddedForm {
    /// The loosest level that its last operand may have without brackets.
    pub fn reach(&self) -> Level {
        if self.groups_right { self.level } else { self.level.tighter() }
    }
}

/// How tightly an operator binds, from the loosest. Added forms lie at the named levels, or between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(pub u16);

impl Level {
    pub const LOOSEST: Self = Self(0);
    /// Of a choice between commands.
    pub const CHOICE: Self = Self(1000);
    /// As far as `let` and `fun` reach.
    pub const BINDING: Self = Self(2000);
    /// As far as `if` reaches.
    pub const PAIR: Self = Self(3000);
    pub const OR: Self = Self(4000);
    pub const AND: Self = Self(5000);
    pub const COMPARISON: Self = Self(6000);
    pub const SUM: Self = Self(7000);
    pub const PRODUCT: Self = Self(8000);
    pub const APPLICATION: Self = Self(9000);

    pub fn tighter(self) -> Self {
        Self(self.0 + 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Name,
    Expression,
    Command,
}
