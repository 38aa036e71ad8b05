//! Terms: immutable, shared, and summarised as they are built.

use std::rc::Rc;

use smallvec::SmallVec;

use super::integer::Big;
use super::{Form, Head, Map, Name, deeply, memory};

pub type Args = SmallVec<[Term; 3]>;

#[derive(Clone, Debug)]
pub enum Term {
    Int(i64),
    Name(Name),
    /// A form with no operand.
    Atom(Form),
    /// A metavariable of a rule, or something yet to be found.
    Unknown(usize),
    /// An integer that does not fit `Int`.
    Big(Rc<Big>),
    Node(Rc<Node>),
    Map(Rc<Map>),
}

#[derive(Debug)]
pub struct Node {
    pub form: Form,
    pub args: Args,
    hash: u32,
    size: u32,
    mentions: u64,
}

const NODE_BYTES: usize = size_of::<Node>() + 2 * size_of::<usize>();

/// Terms no larger than this are walked and dropped without a look at the stack.
pub(super) const SHALLOW: u32 = 64;

#[inline]
pub(super) fn mix(hash: u32, part: u32) -> u32 {
    (hash.rotate_left(13) ^ part).wrapping_mul(0x9e37_79b1)
}

impl Term {
    /// What fills a register or a vector's slot before its value is known.
    pub const FILLER: Self = Self::Int(0);

    #[inline]
    pub fn node(form: Form, args: Args) -> Self {
        Self::node_mentioning(form, args, u64::MAX)
    }

    /// A node whose free variables are known to be among the bits of `bound`.
    #[inline]
    pub(super) fn node_mentioning(form: Form, args: Args, bound: u64) -> Self {
        if args.is_empty() {
            return Self::Atom(form);
        }
        let (mut hash, mut total, mut largest, mut mentions) = (form.digest(), 1u64, 0, 0);
        for arg in &args {
            let (part, size, names) = arg.summary();
            hash = mix(hash, part);
            total += u64::from(size);
            largest = largest.max(size);
            mentions |= names;
        }
        let size = if form.is_auxiliary() {
            largest.saturating_add(1)
        } else {
            u32::try_from(total).unwrap_or(u32::MAX)
        };
        memory::taken(NODE_BYTES);
        let mentions = mentions & bound;
        Self::Node(Rc::new(Node { form, args, hash, size, mentions }))
    }

    pub fn build(form: Form, args: impl IntoIterator<Item = Term>) -> Self {
        Self::node(form, args.into_iter().collect())
    }

    pub fn truth(value: bool) -> Self {
        Self::Atom(Form::truth(value))
    }

    #[inline(always)]
    fn summary(&self) -> (u32, u32, u64) {
        match self {
            Self::Node(node) => (node.hash, node.size, node.mentions),
            Self::Int(value) => ((*value ^ (*value >> 32)) as u32, 1, 0),
            Self::Name(name) => (0x5bd1_e995, 1, name.bit()),
            Self::Atom(form) => (form.digest(), 1, 0),
            Self::Unknown(index) => (!(*index as u32), 1, 0),
            Self::Big(big) => (big.digest(), 1, 0),
            Self::Map(map) => (map.digest(), map.size(), 0),
        }
    }

    /// A hash that ignores names, so that it is the same for terms that differ in bound names.
    #[inline]
    pub fn digest(&self) -> u32 {
        self.summary().0
    }

    /// The number of nodes, counted without sharing, and never less than the height.
    ///
    /// Maps and auxiliary forms count their largest part only: an environment of closures
    /// shares so much that its unshared size says nothing.
    #[inline]
    pub fn size(&self) -> u32 {
        self.summary().1
    }

    /// The bits of the free variables, and perhaps more.
    #[inline]
    pub fn mentions(&self) -> u64 {
        self.summary().2
    }

    #[inline]
    pub fn head(&self) -> Head {
        match self {
            Self::Node(node) => node.form.head(),
            Self::Atom(form) => form.head(),
            Self::Int(_) | Self::Big(_) => Head::INT,
            Self::Name(_) => Head::NAME,
            Self::Map(_) => Head::MAP,
            Self::Unknown(_) => Head::UNKNOWN,
        }
    }

    pub fn form(&self) -> Option<Form> {
        match self {
            Self::Node(node) => Some(node.form),
            Self::Atom(form) => Some(*form),
            _ => None,
        }
    }

    #[inline]
    pub fn args(&self) -> &[Term] {
        match self {
            Self::Node(node) => &node.args,
            _ => &[],
        }
    }

    #[inline]
    pub fn as_name(&self) -> Option<Name> {
        match self {
            Self::Name(name) => Some(*name),
            _ => None,
        }
    }

    #[inline]
    pub fn as_map(&self) -> Option<&Rc<Map>> {
        match self {
            Self::Map(map) => Some(map),
            _ => None,
        }
    }

    /// The subterm reached by following operand numbers.
    pub fn at(&self, path: &[u8]) -> Option<&Term> {
        path.iter().try_fold(self, |term, index| term.args().get(usize::from(*index)))
    }

    /// Every subterm, this one first and then from left to right. Maps are not entered.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(term.args().iter().rev());
            Some(term)
        })
    }

    /// This term with each outermost subterm for which `change` answers replaced by the answer.
    pub fn replace(&self, change: &mut impl FnMut(&Term) -> Option<Term>) -> Term {
        match (change(self), self) {
            (Some(changed), _) => changed,
            (None, Self::Node(node)) => {
                deeply(|| Self::build(node.form, node.args.iter().map(|arg| arg.replace(change))))
            }
            (None, _) => self.clone(),
        }
    }
}

impl Node {
    #[inline]
    pub fn size(&self) -> u32 {
        self.size
    }

    #[inline]
    pub(super) fn mentions(&self) -> u64 {
        self.mentions
    }

    #[cold]
    fn drop_large(&mut self) {
        let args = std::mem::take(&mut self.args);
        deeply(move || drop(args));
    }
}

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        memory::released(NODE_BYTES);
        if self.size > SHALLOW {
            self.drop_large();
        }
    }
}

impl From<Map> for Term {
    #[inline]
    fn from(map: Map) -> Self {
        Self::Map(Rc::new(map))
    }
}

impl From<Name> for Term {
    fn from(name: Name) -> Self {
        Self::Name(name)
    }
}
