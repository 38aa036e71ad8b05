//! How tightly each form binds, for the reader and the printer alike.

use super::{Grammar, Primitive, Role, Signature};
use crate::term::Form;

/// How tightly a form binds: higher is tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(pub u16);

impl Level {
    pub const LOOSEST: Self = Self(0);
    const FIRST_DECLARED: u16 = 10;
    pub const AUXILIARY: Self = Self(400);
    pub const FUNCTION: Self = Self(800);
    pub const POSTFIX: Self = Self(900);
    pub const ATOM: Self = Self(1000);

    pub fn tighter(self) -> Self {
        Self(self.0 + 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

impl Grammar {
    pub fn level(&self, signature: &Signature) -> (Level, Associativity) {
        let declared = |form: Form| {
            let index = self.precedence.iter().position(|(_, forms)| forms.contains(&form))?;
            Some((Level(Level::FIRST_DECLARED + 2 * index as u16), self.precedence[index].0))
        };
        let built_in = self.by_form.get(&signature.form).and_then(|index| self.built_in_levels.get(*index));
        let (open_left, open_right) = (signature.starts_with_hole(), signature.ends_with_hole());
        match (signature.role, built_in) {
            (Role::Primitive(Primitive::Compare(_) | Primitive::Equals), Some(level)) => {
                (*level, Associativity::None)
            }
            (_, Some(level)) => (*level, Associativity::Left),
            (Role::Judgement(_), _) => (Level::LOOSEST, Associativity::None),
            _ if !open_left && !open_right => (Level::ATOM, Associativity::None),
            (Role::Function(_), _) => (Level::FUNCTION, Associativity::None),
            _ if signature.tokens().next().is_some() && signature.tokens().all(|token| token == ",") => {
                (Level::LOOSEST, Associativity::None)
            }
            _ if signature.form.is_auxiliary() => {
                declared(signature.form).unwrap_or((Level::AUXILIARY, Associativity::Right))
            }
            // An added operator binds like the tightest one of its sort.
            _ if open_left && open_right && declared(signature.form).is_none() => {
                let alike = self.signatures().iter().filter(|other| {
                    other.operator().is_some()
                        && other.holes == signature.holes
                        && other.result == signature.result
                });
                let tightest = alike.filter_map(|other| declared(other.form)).max_by_key(|(level, _)| *level);
                tightest.unwrap_or((Level::AUXILIARY, Associativity::Left))
            }
            // An added form binds like the older keyword-led forms of its sort.
            _ => declared(signature.form)
                .or_else(|| {
                    let alike = |other: &&Signature| {
                        other.result == signature.result
                            && !other.starts_with_hole()
                            && other.ends_with_hole()
                    };
                    self.signatures().iter().filter(alike).find_map(|other| declared(other.form))
                })
                .unwrap_or((Level(Level::FIRST_DECLARED - 2), Associativity::Right)),
        }
    }

    /// The loosest levels that the first and the last operand may have without brackets.
    pub fn edges(&self, signature: &Signature) -> (Level, Level) {
        match self.level(signature) {
            _ if matches!(signature.role, Role::Judgement(_)) => (Level::LOOSEST, Level::LOOSEST),
            (level, Associativity::Left) => (level, level.tighter()),
            (level, Associativity::Right) => (level.tighter(), level),
            (level, Associativity::None) => (level.tighter(), level.tighter()),
        }
    }
}
