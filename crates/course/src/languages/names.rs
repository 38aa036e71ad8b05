//! The languages, and the semantics and styles that are built in.

use super::source::item::Dialect;
use engine::Name;
use prose::Message;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Ea,
    Lea,
    Fun,
    Imp,
    Heap,
    /// One that `%%rules` has defined.
    Custom(Name),
}

impl Language {
    pub const ALL: [Self; 5] = [Self::Ea, Self::Lea, Self::Fun, Self::Imp, Self::Heap];
    /// Those that have every operational semantics.
    pub const CORE: [Self; 4] = [Self::Ea, Self::Lea, Self::Fun, Self::Imp];

    fn facts(self) -> (&'static str, Message, Dialect) {
        match self {
            Self::Ea => ("ea", Message("EA"), Dialect::Ea),
            Self::Lea => ("lea", Message("LEA"), Dialect::Lea),
            Self::Fun => ("fun", Message("FUN"), Dialect::Fun),
            Self::Imp => ("imp", Message("IMP"), Dialect::Imp),
            Self::Heap => ("heap", Message("IMP with a heap"), Dialect::Imp),
            // Only the values in its header are read by a grammar that is built in.
            Self::Custom(name) => (name.text(), Message(name.text()), Dialect::Lea),
        }
    }

    /// As a header writes it.
    pub fn name(self) -> &'static str {
        self.facts().0
    }

    /// As a sentence writes it.
    pub fn title(self) -> Message {
        self.facts().1
    }

    pub fn dialect(self) -> Dialect {
        self.facts().2
    }

    pub fn of(dialect: Dialect) -> Self {
        Self::ALL.into_iter().find(|language| language.dialect() == dialect).unwrap_or(Self::Fun)
    }

    pub fn is_imperative(self) -> bool {
        matches!(self, Self::Imp | Self::Heap)
    }

    /// Whether a program is an expression, in which a top-level `let` may define a name.
    pub fn is_functional(self) -> bool {
        matches!(self, Self::Ea | Self::Lea | Self::Fun)
    }

    pub fn is_custom(self) -> bool {
        matches!(self, Self::Custom(_))
    }
}

/// What a rule system is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Semantics {
    BigStep,
    SmallStep,
    Contextual,
    Environment,
    Machine,
    Type,
}

impl Semantics {
    /// The operational ones.
    pub const ALL: [Self; 5] =
        [Self::BigStep, Self::SmallStep, Self::Contextual, Self::Environment, Self::Machine];

    pub const fn name(self) -> &'static str {
        ["big-step", "small-step", "contextual", "environment", "machine", "type"][self as usize]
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
