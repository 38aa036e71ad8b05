//! Finite maps: states, environments and stores.

use std::cmp::Ordering;

use rpds::HashTrieMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::node::{SHALLOW, scramble};
use super::{Term, deeply, integer, memory};

/// A persistent map, whose hash is kept up to date as it changes.
pub struct Map {
    entries: Entries,
    hash: u32,
    size: u32,
    open: bool,
}

type Trie = HashTrieMap<Term, Term, archery::RcK, FxBuildHasher>;

enum Entries {
    /// Copying a handful of entries beats any tree.
    Few(SmallVec<[(Term, Term); 3]>),
    Many(Box<Trie>),
}

const FEW: usize = 12;
const TRIE_DEGREE: u8 = 8;

/// Entries are summed, so each is scrambled: else raising x and lowering y could cancel out.
#[inline(always)]
fn entry_hash(key: &Term, value: &Term) -> u32 {
    let key = key.as_name().map_or_else(|| key.digest().into(), |name| name.digest());
    scramble(key ^ u64::from(value.digest()))
}

#[inline(always)]
fn position(few: &[(Term, Term)], key: &Term) -> Option<usize> {
    match key {
        Term::Name(name) => few.iter().position(|(other, _)| other.as_name() == Some(*name)),
        _ => few.iter().position(|(other, _)| other == key),
    }
}

impl Entries {
    /// These entries and one more, unless it replaces one in a trie.
    #[inline(never)]
    fn grown(&self, key: Term, value: Term) -> Self {
        match self {
            Self::Few(few) if few.len() < FEW => {
                Self::Few(few.iter().cloned().chain([(key, value)]).collect())
            }
            Self::Few(few) => {
                let mut many = Trie::new_with_hasher_and_degree_and_ptr_kind(FxBuildHasher, TRIE_DEGREE);
                for (key, value) in few.iter().cloned().chain([(key, value)]) {
                    many.insert_mut(key, value);
                }
                Self::Many(Box::new(many))
            }
            Self::Many(many) => Self::Many(Box::new(many.insert(key, value))),
        }
    }

    /// What one version holds on its own; a trie shares all but a path with the one before.
    #[inline]
    fn bytes(&self) -> usize {
        size_of::<Map>()
            + match self {
                Self::Few(few) if few.spilled() => 32 * few.len(),
                Self::Few(_) => 16,
                Self::Many(many) => 64 * many.size().ilog2() as usize,
            }
    }
}

impl Default for Map {
    fn default() -> Self {
        Self::new(Entries::Few(SmallVec::new()), 0, 1, false)
    }
}

impl Map {
    #[inline]
    fn new(entries: Entries, hash: u32, size: u32, open: bool) -> Self {
        memory::taken(entries.bytes());
        Self { entries, hash, size, open }
    }

    /// Whether a value may hold an unknown.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.open
    }

    #[inline(always)]
    pub fn get(&self, key: &Term) -> Option<&Term> {
        match (&self.entries, key) {
            (Entries::Few(few), Term::Name(_)) => position(few, key).map(|index| &few[index].1),
            _ => self.search(key),
        }
    }

    #[inline(never)]
    fn search(&self, key: &Term) -> Option<&Term> {
        match &self.entries {
            Entries::Few(few) => position(few, key).map(|index| &few[index].1),
            Entries::Many(many) => many.get(key),
        }
    }

    /// This map with `key` bound to `value`.
    #[inline(always)]
    pub fn with(&self, key: Term, value: Term) -> Self {
        let (added, size) = (entry_hash(&key, &value), self.size.max(value.size().saturating_add(1)));
        let open = self.open | value.is_open();
        if let Entries::Few(few) = &self.entries
            && let Some(index) = position(few, &key)
        {
            let hash = self.hash.wrapping_sub(entry_hash(&key, &few[index].1)).wrapping_add(added);
            let filler = || (Term::FILLER, Term::FILLER);
            let mut copy = match few.as_slice() {
                [a, b] => SmallVec::from_buf_and_len([a.clone(), b.clone(), filler()], 2),
                [a, b, c] => SmallVec::from_buf([a.clone(), b.clone(), c.clone()]),
                _ => few.clone(),
            };
            copy[index].1 = value;
            return Self::new(Entries::Few(copy), hash, size, open);
        }
        let old = self.get(&key).map_or(0, |old| entry_hash(&key, old));
        Self::new(self.entries.grown(key, value), self.hash.wrapping_sub(old).wrapping_add(added), size, open)
    }

    /// This map with nothing bound to `key`.
    pub fn without(&self, key: &Term) -> Self {
        let old = self.get(key).map_or(0, |old| entry_hash(key, old));
        let entries = match &self.entries {
            Entries::Many(many) if many.size() > FEW => Entries::Many(Box::new(many.remove(key))),
            _ => {
                let kept = self.entries().filter(|(other, _)| *other != key);
                Entries::Few(kept.map(|(key, value)| (key.clone(), value.clone())).collect())
            }
        };
        Self::new(entries, self.hash.wrapping_sub(old), self.size, self.open)
    }

    pub fn len(&self) -> usize {
        match &self.entries {
            Entries::Few(few) => few.len(),
            Entries::Many(many) => many.size(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The entries, in no useful order.
    pub fn entries(&self) -> Box<dyn Iterator<Item = (&Term, &Term)> + '_> {
        match &self.entries {
            Entries::Few(few) => Box::new(few.iter().map(|(key, value)| (key, value))),
            Entries::Many(many) => Box::new(many.iter()),
        }
    }

    /// At most `count` entries: the first, in the order in which they are shown.
    pub fn first(&self, count: usize) -> Vec<(&Term, &Term)> {
        let mut entries: Vec<_> = self.entries().collect();
        if count < entries.len() {
            entries.select_nth_unstable_by(count, |left, right| key_order(left.0, right.0));
            entries.truncate(count);
        }
        entries.sort_unstable_by(|left, right| key_order(left.0, right.0));
        entries
    }

    pub fn sorted(&self) -> Vec<(&Term, &Term)> {
        self.first(usize::MAX)
    }

    #[inline]
    pub(super) fn digest(&self) -> u32 {
        self.hash
    }

    #[inline]
    pub(super) fn size(&self) -> u32 {
        self.size
    }
}

fn key_order(left: &Term, right: &Term) -> Ordering {
    if let (Term::Name(left), Term::Name(right)) = (left, right) {
        return left.cmp(right);
    }
    let rank = |term: &Term| (term.as_name(), term.form().map(|form| form.shape()));
    rank(left)
        .cmp(&rank(right))
        .then_with(|| integer::compare(left, right).unwrap_or(Ordering::Equal))
        .then_with(|| {
            let pairs = left.args().iter().zip(right.args());
            let mut orders = pairs.map(|(left, right)| deeply(|| key_order(left, right)));
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        })
}

impl FromIterator<(Term, Term)> for Map {
    fn from_iter<I: IntoIterator<Item = (Term, Term)>>(entries: I) -> Self {
        entries.into_iter().fold(Self::default(), |map, (key, value)| map.with(key, value))
    }
}

impl Drop for Map {
    #[inline]
    fn drop(&mut self) {
        memory::released(self.entries.bytes());
        if self.size > SHALLOW {
            let entries = std::mem::replace(&mut self.entries, Entries::Few(SmallVec::new()));
            deeply(move || drop(entries));
        }
    }
}

impl std::fmt::Debug for Map {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_map().entries(self.sorted()).finish()
    }
}
