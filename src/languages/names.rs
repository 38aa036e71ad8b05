//! The languages, semantics and styles that are built in.

use super::source::item::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Ea,
    Lea,
    Fun,
    Imp,
}

impl Language {
    pub const ALL: [Self; 4] = [Self::Ea, Self::Lea, Self::Fun, Self::Imp];

    /// As a header writes it.
    pub fn name(self) -> &'static str {
        ["ea", "lea", "fun", "imp"][self as usize]
    }

    /// As a sentence writes it.
    pub fn title(self) -> &'static str {
        ["EA", "LEA", "FUN", "IMP"][self as usize]
    }

    pub fn dialect(self) -> Dialect {
        [Dialect::Ea, Dialect::Lea, Dialect::Fun, Dialect::Imp][self as usize]
    }

    pub fn of(dialect: Dialect) -> Self {
        Self::ALL.into_iter().find(|language| language.dialect() == dialect).unwrap_or(Self::Fun)
    }
}

/// An operational semantics.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Semantics {
    BigStep,
    SmallStep,
    Contextual,
    Environment,
    Machine,
}

impl Semantics {
    pub const ALL: [Self; 5] =
        [Self::BigStep, Self::SmallStep, Self::Contextual, Self::Environment, Self::Machine];

    pub fn name(self) -> &'static str {
        ["big-step", "small-step", "contextual", "environment", "machine"][self as usize]
    }
}

/// A course's conventions for IMP.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Style {
    #[default]
    Nielson,
    Mimram,
    Hirschkoff,
}

impl Style {
    pub const ALL: [Self; 3] = [Self::Nielson, Self::Mimram, Self::Hirschkoff];

    pub fn name(self) -> &'static str {
        ["nielson", "mimram", "hirschkoff"][self as usize]
    }
}
