//! The operations that Rust supplies to rules, and how rules write them.

//!
//! Arithmetic, maps and substitution are compiled to instructions of their own. Stores and heaps each have a
//! file with their notation and their meaning. The rest need the whole system, and are in `run/native`.

mod heap;
mod store;

use std::cmp::Ordering;
use std::sync::LazyLock;

use super::{Level, Piece, Role, Signature, SortId, shape_of};
use crate::term::integer::Arithmetic;
use crate::term::{Form, Slot};
pub use heap::HeapOperation;
pub use store::{StoreOperation, location};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Primitive {
    Arithmetic(Arithmetic),
    Compare(Comparison),
    And,
    Or,
    Not,
    /// The `=` of a side condition or an equation: one side may be a pattern.
    Equals,
    Lookup,
    Update,
    Remove,
    /// Whether a map has a key, or with `false`, whether it lacks it.
    InDomain(bool),
    /// The same for a term's free variables.
    IsFree(bool),
    /// A term with one of its binders renamed, if any of the next so many operands mentions the name.
    /// None of the operands mentions the new one. Only the compiler writes this, and the next.
    Apart {
        binder: u8,
        clashing: u8,
    },
    /// A term with this name for one of its binders, unless that would capture.
    Rebind {
        binder: u8,
    },
    Substitute,
    /// What a substitution of names for names is compiled to: a term, then each new name and its old one.
    Rename,
    Plug,
    /// A value with each closure's environment substituted into its function.
    Unload,
    Store(StoreOperation),
    Heap(HeapOperation),
    /// A type with the variables that a context does not mention quantified.
    Generalise,
    /// A type scheme with a new unknown for each quantified variable.
    Instantiate,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Equal,
    Different,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    #[inline]
    pub fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Different => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }
}

/// A context is kept inside out: a term, which of its operands is the hole, and the context outside.
pub fn context_link() -> Form {
    static FORM: LazyLock<Form> = LazyLock::new(|| Form::new("link _ _ _", &[Slot::PLAIN; 3], 0, true));
    *FORM
}

/// Keeps the forms below apart from any that a file declares.
const FIRST_DISCRIMINANT: u32 = 1 << 20;

/// A signature from a template in which `#` is an integer, `?` a truth value, `$` a name and `_`
/// anything. Pieces are separated by a space, or by `·` where no space is printed.
fn signature(template: &str, result: SortId, role: Role, discriminant: u32) -> Signature {
    let (mut pieces, mut holes) = (Vec::new(), Vec::new());
    for (index, word) in template.split(' ').enumerate() {
        for (within, text) in word.split('·').enumerate() {
            let sort = match text {
                "#" => Some(SortId::INT),
                "?" => Some(SortId::BOOL),
                "$" => Some(SortId::NAME),
                "_" => Some(SortId::ANY),
                _ => None,
            };
            holes.extend(sort);
            let token = sort.is_none().then(|| text.to_owned());
            pieces.push(Piece { token, spaced: index > 0 && within == 0 });
        }
    }
    let form = Form::new(&shape_of(&pieces), &vec![Slot::PLAIN; holes.len()], discriminant, true);
    Signature { form, pieces, holes, result, role }
}

/// The forms that every system has, each with its level of precedence.
pub(super) fn built_in() -> Vec<(Signature, Level)> {
    use {Arithmetic as A, Comparison as C, Primitive as P, SortId as S};
    let (or, and, compare, sum, product, not) = (500, 502, 504, 506, 508, 510);
    let (postfix, atom) = (Level::POSTFIX.0, Level::ATOM.0);
    let primitives = [
        ("_ = _", P::Equals, S::BOOL, compare),
        ("? or ?", P::Or, S::BOOL, or),
        ("? || ?", P::Or, S::BOOL, or),
        ("? and ?", P::And, S::BOOL, and),
        ("? && ?", P::And, S::BOOL, and),
        ("not·?", P::Not, S::BOOL, not),
        ("# = #", P::Compare(C::Equal), S::BOOL, compare),
        ("_ <> _", P::Compare(C::Different), S::BOOL, compare),
        ("# < #", P::Compare(C::Less), S::BOOL, compare),
        ("# <= #", P::Compare(C::AtMost), S::BOOL, compare),
        ("# > #", P::Compare(C::Greater), S::BOOL, compare),
        ("# >= #", P::Compare(C::AtLeast), S::BOOL, compare),
        ("# + #", P::Arithmetic(A::Add), S::INT, sum),
        ("# - #", P::Arithmetic(A::Subtract), S::INT, sum),
        ("# * #", P::Arithmetic(A::Multiply), S::INT, product),
        ("# / #", P::Arithmetic(A::Divide), S::INT, product),
        ("# mod #", P::Arithmetic(A::Remainder), S::INT, product),
        ("_ in dom·(·_·)", P::InDomain(true), S::BOOL, compare),
        ("_ notin dom·(·_·)", P::InDomain(false), S::BOOL, compare),
        ("$ in FV·(·_·)", P::IsFree(true), S::BOOL, compare),
        ("$ notin FV·(·_·)", P::IsFree(false), S::BOOL, compare),
        ("_ \\ _", P::Remove, S::ANY, sum),
        ("_·(·_·)", P::Lookup, S::ANY, postfix),
        ("_·[·_ |-> _·]", P::Update, S::ANY, postfix),
        ("_·[·_·/·$·]", P::Substitute, S::ANY, postfix),
        ("_·[·_·/·$·, _·/·$·]", P::Substitute, S::ANY, postfix),
        ("_·[·_ := _·]", P::Update, S::ANY, postfix),
        ("_·[·$ := _·]", P::Substitute, S::ANY, postfix),
        ("_·{·_·/·$·}", P::Substitute, S::ANY, postfix),
        ("[·_·/·$·]·_", P::Substitute, S::ANY, postfix),
        ("[·$ |-> _·]·_", P::Substitute, S::ANY, postfix),
        ("[·$ := _·]·_", P::Substitute, S::ANY, postfix),
        ("_·[·_·]", P::Plug, S::ANY, postfix),
        ("unload·(·_·)", P::Unload, S::ANY, atom),
        ("_·, $ : _", P::Update, S::ANY, 2),
        ("gen·(·_·, _·)", P::Generalise, S::ANY, atom),
        ("inst·(·_·)", P::Instantiate, S::ANY, atom),
    ];
    let stores =
        store::NOTATION.map(|(template, operation, sort)| (template, P::Store(operation), sort, atom));
    let heaps = heap::NOTATION.map(|(template, operation, sort)| (template, P::Heap(operation), sort, atom));
    let primitives =
        primitives.into_iter().chain(stores).chain(heaps).map(|(template, primitive, result, level)| {
            (template, result, Role::Primitive(primitive), level)
        });
    let schemas = [
        ("_ _ _", S::ANY, Role::PrimitiveSchema, sum),
        ("_ _ _", S::ANY, Role::SyntaxSchema, Level::AUXILIARY.0),
    ];
    let mut all: Vec<_> = (FIRST_DISCRIMINANT..)
        .zip(primitives.chain(schemas))
        .map(|(discriminant, (template, result, role, level))| {
            (signature(template, result, role, discriminant), Level(level))
        })
        .collect();
    let constants = [
        ("true", Form::truth(true), S::BOOL),
        ("false", Form::truth(false), S::BOOL),
        ("[·]", Form::hole(), S::ANY),
        ("@·#", location(), S::LOCATION),
    ];
    for (template, form, result) in constants {
        let written = signature(template, result, Role::Syntax, FIRST_DISCRIMINANT - 1);
        all.push((Signature { form, ..written }, Level::ATOM));
    }
    all
}
