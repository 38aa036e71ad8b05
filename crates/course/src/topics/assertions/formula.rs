//! Assertions and expressions as terms: taking them apart, and putting them together.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};

use engine::term::Slot;
use engine::term::binding::free_variables;
use engine::term::substitute::substitute;
use engine::{Budget, Form, Name, Stop, Term};

/// What stands at the top of an expression or an assertion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// A numeral, a name, or anything that is no formula.
    Leaf,
    True,
    False,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Factorial,
    Abs,
    Min,
    Max,
    Gcd,
    /// A choice between two integers, which only the solver sees.
    Pick,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Not,
    And,
    Or,
    Implies,
    Iff,
    Forall,
    Exists,
    Emp,
    PointsTo,
    /// `a ~> a'`: the heap holds this cell, and perhaps others.
    Within,
    Star,
    /// `[A]`: A, in an empty heap.
    Exactly,
}

/// The shapes of `notation.rules` and `assertions.rules`.
#[rustfmt::skip]
const SHAPES: [(Op, &str); 32] = [
    (Op::True, "true"), (Op::False, "false"), (Op::Add, "_ + _"), (Op::Subtract, "_ - _"),
    (Op::Multiply, "_ * _"), (Op::Divide, "_ / _"), (Op::Remainder, "_ mod _"), (Op::Power, "_ ^ _"),
    (Op::Factorial, "_ !"), (Op::Abs, "abs ( _ )"), (Op::Min, "min ( _ , _ )"), (Op::Max, "max ( _ , _ )"),
    (Op::Gcd, "gcd ( _ , _ )"),
    (Op::Pick, "_ ? _ : _"), (Op::Equal, "_ = _"), (Op::Unequal, "_ <> _"), (Op::Less, "_ < _"),
    (Op::AtMost, "_ <= _"), (Op::Greater, "_ > _"), (Op::AtLeast, "_ >= _"), (Op::Not, "not _"),
    (Op::And, "_ and _"), (Op::Or, "_ or _"), (Op::Implies, "_ => _"), (Op::Iff, "_ <=> _"),
    (Op::Forall, "forall _ . _"), (Op::Exists, "exists _ . _"), (Op::Emp, "emp"), (Op::PointsTo, "_ |-> _"),
    (Op::Within, "_ ~> _"), (Op::Star, "_ ** _"), (Op::Exactly, "exactly _"),
];

static FORMS: LazyLock<[Form; 32]> = LazyLock::new(|| {
    SHAPES.map(|(op, shape)| {
        let slots = match op {
            Op::Forall | Op::Exists => vec![Slot::Binder, Slot::Term { binders: 1 }],
            _ => vec![Slot::PLAIN; shape.matches('_').count()],
        };
        Form::new(shape, &slots, 0, false)
    })
});

static OPS: LazyLock<FxHashMap<Form, Op>> =
    LazyLock::new(|| FORMS.iter().zip(SHAPES).map(|(form, (op, _))| (*form, op)).collect());

impl Op {
    pub fn of(term: &Term) -> Self {
        term.form().and_then(|form| OPS.get(&form).copied()).unwrap_or(Self::Leaf)
    }

    pub fn on<const N: usize>(self, operands: [&Term; N]) -> Term {
        self.over(operands.into_iter().cloned())
    }

    pub fn over(self, operands: impl IntoIterator<Item = Term>) -> Term {
        Term::build(FORMS[self as usize - 1], operands)
    }

    pub fn compares(self) -> bool {
        self.opposite().is_some()
    }

    /// The comparison that holds when this one does not.
    pub fn opposite(self) -> Option<Self> {
        let pairs =
            [(Self::Equal, Self::Unequal), (Self::Less, Self::AtLeast), (Self::AtMost, Self::Greater)];
        pairs
            .into_iter()
            .find_map(|(one, other)| (self == one).then_some(other).or((self == other).then_some(one)))
    }
}

pub fn parts(term: &Term) -> (Op, &[Term]) {
    (Op::of(term), term.args())
}

pub fn integer(term: &Term) -> Option<IBig> {
    match term {
        Term::Int(value) => Some((*value).into()),
        Term::Big(big) => Some(big.value.clone()),
        _ => None,
    }
}

/// The `_` of `a |-> _`.
pub fn wildcard() -> Name {
    Name::new("_")
}

/// The operands of a nest of one operator, from the left.
pub fn operands(op: Op, term: &Term) -> Vec<Term> {
    let (mut found, mut pending) = (Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        if Op::of(term) == op { pending.extend(term.args().iter().rev()) } else { found.push(term.clone()) }
    }
    found
}

pub fn conjuncts(term: &Term) -> Vec<Term> {
    operands(Op::And, term)
}

/// Terms joined to the right; with none, `unit`.
pub fn joined(op: Op, terms: Vec<Term>, unit: Term) -> Term {
    terms.into_iter().rev().reduce(|rest, term| op.over([term, rest])).unwrap_or(unit)
}

/// A conjunction, without `true` or a repeated part.
pub fn all(terms: impl IntoIterator<Item = Term>) -> Term {
    gathered(Op::And, terms, true)
}

pub fn any(terms: impl IntoIterator<Item = Term>) -> Term {
    gathered(Op::Or, terms, false)
}

fn gathered(op: Op, terms: impl IntoIterator<Item = Term>, unit: bool) -> Term {
    let (unit, mut seen) = (Term::truth(unit), FxHashSet::default());
    // A term's own hash ignores names.
    let is_new = |term: &Term| {
        *term != unit
            && seen.insert((term.mentions(), term.args().first().and_then(Term::as_name), term.clone()))
    };
    let terms: Vec<_> = terms.into_iter().flat_map(|term| operands(op, &term)).filter(is_new).collect();
    joined(op, terms, unit)
}

pub fn not(term: &Term) -> Term {
    Op::Not.on([term])
}

/// `term` with these replacements made at once, and no capture.
pub fn replaced(term: &Term, replacements: &[(Name, Term)], budget: &Budget) -> Result<Term, Stop> {
    let replacements: Vec<_> = replacements.iter().map(|(name, value)| (*name, value)).collect();
    substitute(term, &replacements, budget, &mut Vec::new())
}

pub fn variables<'t>(terms: impl IntoIterator<Item = &'t Term>) -> BTreeSet<Name> {
    let wildcard = wildcard();
    terms.into_iter().flat_map(free_variables).filter(|name| *name != wildcard).collect()
}

pub fn mentions(term: &Term, name: Name) -> bool {
    engine::term::binding::is_free(name, term, &mut 0)
}

/// That no divisor of an expression is zero, the innermost first. A numeral needs no saying.
pub fn divisors_are_nonzero(term: &Term) -> Vec<Term> {
    let divisors = term.subterms().filter_map(|part| match parts(part) {
        (Op::Divide | Op::Remainder, [_, divisor])
            if integer(divisor).is_none_or(|value| value.is_zero()) =>
        {
            Some(Op::Unequal.on([divisor, &Term::Int(0)]))
        }
        _ => None,
    });
    let mut conditions: Vec<_> = divisors.collect();
    conditions.reverse();
    conditions
}

/// Gives out names that some terms do not use.
pub struct Fresh {
    taken: FxHashSet<Name>,
    next: FxHashMap<String, usize>,
}

impl Fresh {
    pub fn avoiding<'t>(terms: impl IntoIterator<Item = &'t Term>) -> Self {
        let taken = terms.into_iter().flat_map(Term::subterms).filter_map(Term::as_name).collect();
        Self { taken, next: FxHashMap::default() }
    }

    /// `x₀`, then `x₁`.
    pub fn like(&mut self, stem: &str) -> Name {
        const DIGITS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
        let stem = stem.trim_end_matches(DIGITS);
        let next = self.next.entry(stem.into()).or_default();
        loop {
            let index: String =
                next.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect();
            *next += 1;
            let name = Name::new(&format!("{stem}{index}"));
            if self.taken.insert(name) {
                return name;
            }
        }
    }
}
