//! Interned names: copied and compared as one pointer.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

#[derive(Clone, Copy)]
pub struct Name(&'static Interned);

struct Interned {
    text: &'static str,
    /// Of the text alone, so that nothing depends on the order in which names were met.
    hash: u64,
    bit: u64,
    /// The name without its final digits, and their value: `x2` comes before `x10`.
    natural: (&'static str, Option<u64>),
}

static NAMES: LazyLock<Mutex<FxHashMap<&'static str, Name>>> = LazyLock::new(Mutex::default);

impl Name {
    pub fn new(text: &str) -> Self {
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(name) = names.get(text) {
            return *name;
        }
        let text: &'static str = Box::leak(text.into());
        let hash = FxBuildHasher.hash_one(text);
        // The last bit of a summary is kept for unknowns.
        let bit = 1 << ((hash >> 20) % 63);
        let stem = text.trim_end_matches(|c: char| c.is_ascii_digit());
        let natural = (stem, text[stem.len()..].parse().ok());
        let name = Self(Box::leak(Box::new(Interned { text, hash, bit, natural })));
        names.insert(text, name);
        name
    }

    pub fn text(self) -> &'static str {
        self.0.text
    }

    /// Whether it is written `'a`, as no program's variable can be.
    pub fn is_type_variable(self) -> bool {
        self.text().starts_with('\'')
    }

    pub fn digest(self) -> u64 {
        self.0.hash
    }

    /// This name's place in a term's summary of its free variables.
    #[inline]
    pub fn bit(self) -> u64 {
        self.0.bit
    }
}

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0.natural, self.text()).cmp(&(other.0.natural, other.text()))
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.text())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.text())
    }
}
