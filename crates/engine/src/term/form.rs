//! Syntactic forms, and what each binds.
//!
//! Forms are interned, so a term read under one rule system means the same under another.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

/// The role of one operand of a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    /// A subterm. Bit `i` is set if the name at operand `i` is bound in it.
    Term { binders: u32 },
    /// A name that the form binds.
    Binder,
    /// A variable that is not an expression, such as the left side of an assignment.
    Label,
}

impl Slot {
    pub const PLAIN: Self = Self::Term { binders: 0 };

    /// The operands whose names are bound in this one.
    pub fn binders(self) -> impl Iterator<Item = usize> {
        let mut rest = match self {
            Self::Term { binders } => binders,
            Self::Binder | Self::Label => 0,
        };
        std::iter::from_fn(move || {
            let index = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(index)
        })
    }
}

/// What stands at the top of a term, as a small number that indexes dispatch tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Head(pub u32);

impl Head {
    pub const INT: Self = Self(0);
    pub const NAME: Self = Self(1);
    pub const MAP: Self = Self(2);
    pub const UNKNOWN: Self = Self(3);
    const FIRST_FORM: u32 = 4;
}

#[derive(Clone, Copy)]
pub struct Form(&'static Interned);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Description {
    shape: String,
    slots: Vec<Slot>,
    /// Tells apart forms of one shape, such as `or` between conditions and between commands.
    discriminant: u32,
    auxiliary: bool,
}

struct Interned {
    description: Description,
    head: Head,
    hash: u32,
    holds_names: bool,
}

static FORMS: LazyLock<Mutex<FxHashMap<Description, Form>>> = LazyLock::new(Mutex::default);

impl Form {
    /// How a shape writes the token `_`, which is not an operand.
    pub const UNDERSCORE: &str = "\\_";

    /// `shape` is the form's tokens and a `_` for each operand, separated by spaces.
    pub fn new(shape: &str, slots: &[Slot], discriminant: u32, auxiliary: bool) -> Self {
        let description = Description { shape: shape.into(), slots: slots.into(), discriminant, auxiliary };
        let mut forms = FORMS.lock().unwrap_or_else(PoisonError::into_inner);
        let head = Head(Head::FIRST_FORM + forms.len() as u32);
        *forms.entry(description).or_insert_with_key(|description| {
            Self(Box::leak(Box::new(Interned {
                description: description.clone(),
                head,
                hash: super::node::scramble(FxBuildHasher.hash_one(description)),
                holds_names: slots.iter().any(|slot| *slot != Slot::PLAIN),
            })))
        })
    }

    /// The truth value `true` or `false`, which every rule system shares.
    pub fn truth(value: bool) -> Self {
        static BOTH: LazyLock<[Form; 2]> =
            LazyLock::new(|| ["false", "true"].map(|word| Form::new(word, &[], 0, false)));
        BOTH[usize::from(value)]
    }

    /// The hole `[]` of a context.
    pub fn hole() -> Self {
        static HOLE: LazyLock<Form> = LazyLock::new(|| Form::new("[ ]", &[], 0, true));
        *HOLE
    }

    pub fn shape(self) -> &'static str {
        &self.0.description.shape
    }

    /// The shape as a message shows it, with `…` for each operand.
    pub fn outline(self) -> String {
        let piece = |piece| match piece {
            "_" => "…",
            Self::UNDERSCORE => "_",
            token => token,
        };
        self.shape().split(' ').map(piece).collect::<Vec<_>>().join(" ")
    }

    #[inline]
    pub fn slots(self) -> &'static [Slot] {
        &self.0.description.slots
    }

    /// The operands that are names which it binds.
    pub fn binders(self) -> impl Iterator<Item = usize> {
        (0..self.slots().len()).filter(move |index| self.slots()[*index] == Slot::Binder)
    }

    pub fn binds(self) -> bool {
        self.slots().contains(&Slot::Binder)
    }

    /// Whether it binds a name and has no operand outside its binders, as `fun x -> e` and unlike `let`.
    pub fn is_function(self) -> bool {
        self.binds() && !self.slots().contains(&Slot::PLAIN)
    }

    /// Whether only the semantics builds this form, as it does a configuration or a closure.
    #[inline]
    pub fn is_auxiliary(self) -> bool {
        self.0.description.auxiliary
    }

    /// Whether some operand is a name rather than a plain subterm.
    #[inline]
    pub fn holds_names(self) -> bool {
        self.0.holds_names
    }

    #[inline]
    pub fn head(self) -> Head {
        self.0.head
    }

    /// What an operand's hash is multiplied by in a node's; odd, so that nothing of it is lost.
    #[inline(always)]
    pub fn weight(self, operand: usize) -> u32 {
        self.0.hash.rotate_left(5 + 11 * operand as u32) | 1
    }

    #[inline]
    pub(super) fn digest(self) -> u32 {
        self.0.hash
    }
}

impl PartialEq for Form {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Form {}

impl Hash for Form {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.0.hash);
    }
}

impl fmt::Debug for Form {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "`{}`", self.shape())
    }
}
