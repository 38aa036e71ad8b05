//! Terms: immutable, shared, and summarised as they are built.

use std::rc::Rc;

use smallvec::SmallVec;

use super::integer::Big;
use super::{Form, Head, Map, Name, Slot, deeply, memory};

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

/// In a summary of free variables, the bit of the unknowns.
const OPEN: u64 = 1 << 63;

const NODE_BYTES: usize = size_of::<Node>() + 2 * size_of::<usize>();

/// Terms no larger than this are walked and dropped without a look at the stack.
pub(super) const SHALLOW: u32 = 64;

/// A node's hash, size and free variables. In a program, the hash is linear in each operand's,
/// so that a context's effect on it is two numbers.
#[inline(always)]
fn summarise(form: Form, args: &[Term]) -> (u32, u32, u64) {
    let (mut hash, mut total, mut largest, mut mentions) = (form.digest(), 1u64, 0, 0);
    for (index, arg) in args.iter().enumerate() {
        let (part, size, names) = arg.summary();
        hash = hash.wrapping_add(form.weight(index).wrapping_mul(part));
        total += u64::from(size);
        largest = largest.max(size);
        mentions |= names;
    }
    if form.is_auxiliary() {
        (scramble(hash.into()), largest.saturating_add(1), mentions)
    } else {
        (hash, u32::try_from(total).unwrap_or(u32::MAX), mentions)
    }
}

/// Without this, a linear hash would give `1 + 2` and many other small sums the same value.
#[inline(always)]
pub(super) fn scramble(value: u64) -> u32 {
    let product = value.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((product ^ product >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
}

impl Term {
    /// What fills a register or a vector's slot before its value is known. It is never read.
    pub const FILLER: Self = Self::Int(0);

    #[inline]
    pub fn node(form: Form, args: Args) -> Self {
        Self::node_mentioning(form, args, u64::MAX)
    }

    /// A node of two or three operands, which a run builds most.
    #[inline(always)]
    pub fn of_array<const N: usize>(form: Form, args: [Term; N]) -> Self {
        Self::of_array_mentioning(form, args, u64::MAX)
    }

    #[inline(always)]
    pub(super) fn of_array_mentioning<const N: usize>(form: Form, args: [Term; N], bound: u64) -> Self {
        const { assert!(0 < N && N <= 3) };
        let (hash, size, mentions) = summarise(form, &args);
        let mut args = args.into_iter();
        let args = Args::from_buf_and_len(std::array::from_fn(|_| args.next().unwrap_or(Self::FILLER)), N);
        memory::taken(NODE_BYTES);
        Self::Node(Rc::new(Node { form, args, hash, size, mentions: mentions & bound }))
    }

    /// A node whose free variables are known to be among the bits of `bound`.
    pub(super) fn node_mentioning(form: Form, args: Args, bound: u64) -> Self {
        if args.is_empty() {
            return Self::Atom(form);
        }
        let (hash, size, mentions) = summarise(form, &args);
        memory::taken(NODE_BYTES);
        Self::Node(Rc::new(Node { form, args, hash, size, mentions: mentions & bound }))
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
            Self::Int(value) => (scramble(*value as u64), 1, 0),
            Self::Name(name) => (0x5bd1_e995, 1, name.bit()),
            Self::Atom(form) => (form.digest(), 1, 0),
            Self::Unknown(index) => (!(*index as u32), 1, OPEN),
            Self::Big(big) => (big.digest(), 1, 0),
            Self::Map(map) => (map.digest(), map.size(), if map.is_open() { OPEN } else { 0 }),
        }
    }

    /// A hash that ignores names, so that it is the same for terms that differ in bound names.
    #[inline]
    pub fn digest(&self) -> u32 {
        self.summary().0
    }

    /// The hash that a node of this form and these operands would have.
    #[inline]
    pub fn digest_of(form: Form, args: &[Term]) -> u32 {
        summarise(form, args).0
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

    /// Whether it may hold an unknown.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.mentions() & OPEN != 0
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

    /// Each operand, with what its form declares of it.
    pub fn operands(&self) -> impl Iterator<Item = (Slot, &Term)> {
        self.form().map_or(&[][..], Form::slots).iter().copied().zip(self.args())
    }

    /// Identifies a node or a map, so that a walk can visit a shared part once.
    pub fn address(&self) -> Option<usize> {
        match self {
            Self::Node(node) => Some(Rc::as_ptr(node) as usize),
            Self::Map(map) => Some(Rc::as_ptr(map) as usize),
            _ => None,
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
    #[inline(always)]
    pub fn at(&self, path: &[u8]) -> Option<&Term> {
        let mut term = self;
        for index in path {
            term = term.args().get(usize::from(*index))?;
        }
        Some(term)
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

    /// This pattern with the values that are known in place of its unknowns.
    pub fn filled(&self, values: &[Option<Term>]) -> Term {
        self.replace(&mut |part| match part {
            Self::Unknown(index) => values.get(*index)?.clone(),
            _ => None,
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
    /// This node with another operand in one place.
    #[inline]
    pub fn with_operand(&self, index: usize, operand: Term) -> Term {
        match (self.args.as_slice(), index) {
            ([_, second], 0) => Term::of_array(self.form, [operand, second.clone()]),
            ([first, _], 1) => Term::of_array(self.form, [first.clone(), operand]),
            ([_, second, third], 0) => Term::of_array(self.form, [operand, second.clone(), third.clone()]),
            _ => {
                let mut args = self.args.clone();
                args[index] = operand;
                Term::node(self.form, args)
            }
        }
    }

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
