//! The forms of IMP and of its assertions, as a type. Their shapes and their precedence are those of the
//! rules files, against which they are resolved once.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Language, catalogue};
use engine::load::load;
use engine::syntax::{Grammar, Level};
use engine::term::Slot;
use engine::{Form, Term};

/// Declares each variant of `Op` with its sort and its shape.
macro_rules! forms {
    ($($sort:literal { $($(#[$doc:meta])* $op:ident = $shape:literal,)* })*) => {
        /// What stands at the top of an expression, an assertion or a command.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Op {
            $($($(#[$doc])* $op,)*)*
            /// A choice between two integers. Only the solver sees it, so no rules file declares it.
            Pick,
            /// A numeral or a name.
            Leaf,
        }

        const DECLARED: &[(Op, &str, &str)] = &[$($((Op::$op, $sort, $shape),)*)*];
    };
}

forms! {
    "a" {
        Add = "_ + _",
        Subtract = "_ - _",
        Multiply = "_ * _",
        Divide = "_ / _",
        Remainder = "_ mod _",
        Power = "_ ^ _",
        Factorial = "_ !",
        Abs = "abs ( _ )",
        Min = "min ( _ , _ )",
        Max = "max ( _ , _ )",
        Gcd = "gcd ( _ , _ )",
        SubstitutedNumber = "substituted ( _ , _ , _ )",
    }
    "b" {
        True = "true",
        False = "false",
        Equal = "_ = _",
        Unequal = "_ <> _",
        Less = "_ < _",
        AtMost = "_ <= _",
        Greater = "_ > _",
        AtLeast = "_ >= _",
        Not = "not _",
        And = "_ and _",
        Or = "_ or _",
        Implies = "_ => _",
        Iff = "_ <=> _",
        Forall = "forall _ . _",
        Exists = "exists _ . _",
        /// `P[a/x]`, whose operands are `P`, `a` and `x`.
        Substituted = "substituted ( _ , _ , _ )",
        Emp = "emp",
        PointsTo = "_ |-> _",
        /// The heap holds this cell, and perhaps others.
        Within = "_ ~> _",
        Star = "_ ** _",
        /// `[A]`: A, in an empty heap.
        Exactly = "exactly _",
    }
    "c" {
        Skip = "skip",
        Assign = "_ := _",
        Sequence = "_ ; _",
        If = "if _ then _ else _",
        While = "while _ do _",
        Choice = "_ or _",
        Local = "local _ := _ in _",
        Load = "_ := [ _ ]",
        Store = "[ _ ] := _",
        Alloc = "_ := alloc ( _ )",
        Free = "free ( _ )",
        Assert = "assert _",
        Invariant = "invariant _",
        Variant = "variant _",
    }
}

/// The files that declare a language's syntax, with its assertions.
pub fn with_assertions(language: Language) -> Vec<&'static str> {
    let mut files = [catalogue::notation(language), &[include_str!("imp/assertions.rules")]].concat();
    if language == Language::Heap {
        files.push(include_str!("heap/assertions.rules"));
    }
    files
}

struct Forms {
    /// In the order of `Op`: each form, its level, and the loosest levels of its first and last operands.
    by_op: Vec<(Form, Level, (Level, Level))>,
    by_form: FxHashMap<Form, Op>,
}

static FORMS: LazyLock<Forms> = LazyLock::new(|| {
    let system = load(&with_assertions(Language::Heap)).expect("the built-in syntax loads");
    Forms::resolve(system.grammar())
});

impl Forms {
    /// Panics if the rules lack a form, which the analyses would otherwise skip in silence.
    fn resolve(grammar: &Grammar) -> Self {
        let (mut by_op, mut by_form) = (Vec::new(), FxHashMap::default());
        for &(op, sort, shape) in DECLARED {
            let signature = grammar
                .sort_named(sort)
                .and_then(|sort| grammar.with_shape(shape).find(|found| grammar.includes(sort, found.result)))
                .unwrap_or_else(|| panic!("{op:?} needs the form `{shape}` of sort `{sort}`"));
            by_op.push((signature.form, grammar.level(signature).0, grammar.edges(signature)));
            by_form.insert(signature.form, op);
        }
        let pick = Form::new("_ ? _ : _", &[Slot::PLAIN; 3], 0, false);
        by_op.push((pick, Level::ATOM, (Level::ATOM, Level::ATOM)));
        by_form.insert(pick, Op::Pick);
        Self { by_op, by_form }
    }
}

impl Op {
    pub fn of(term: &Term) -> Self {
        term.form().and_then(|form| FORMS.by_form.get(&form).copied()).unwrap_or(Self::Leaf)
    }

    /// Of two forms with one shape, this is the expression or the assertion.
    pub fn with_shape(shape: &str) -> Option<Self> {
        DECLARED.iter().find(|(.., declared)| *declared == shape).map(|(op, ..)| *op)
    }

    pub fn form(self) -> Form {
        FORMS.by_op[self as usize].0
    }

    pub fn shape(self) -> &'static str {
        self.form().shape()
    }

    /// Its first word or sign.
    pub fn token(self) -> &'static str {
        self.shape().split(' ').find(|piece| *piece != "_").expect("each form has a token")
    }

    /// How tightly it binds.
    pub fn level(self) -> Level {
        if self == Self::Leaf { Level::ATOM } else { FORMS.by_op[self as usize].1 }
    }

    /// The loosest levels that its first and last operands may have without brackets.
    pub fn edges(self) -> (Level, Level) {
        FORMS.by_op[self as usize].2
    }

    pub fn on<const N: usize>(self, operands: [&Term; N]) -> Term {
        self.over(operands.into_iter().cloned())
    }

    pub fn over(self, operands: impl IntoIterator<Item = Term>) -> Term {
        Term::build(self.form(), operands)
    }

    pub fn compares(self) -> bool {
        self.opposite().is_some()
    }

    /// Whether it makes a condition of a program, as opposed to a number or a command.
    pub fn is_condition(self) -> bool {
        self.compares() || matches!(self, Self::True | Self::False | Self::Not | Self::And | Self::Or)
    }

    /// The comparison that holds when this one does not.
    pub fn opposite(self) -> Option<Self> {
        Some(match self {
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::Less => Self::AtLeast,
            Self::AtLeast => Self::Less,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::languages::catalogue::Selection;
    use crate::languages::{Semantics, Style};

    #[test]
    #[should_panic(expected = "While needs the form `while _ do _`")]
    fn a_missing_form_is_named() {
        let files: Vec<_> =
            with_assertions(Language::Heap).iter().map(|file| file.replace("while", "whilst")).collect();
        let system = load(&files.iter().map(String::as_str).collect::<Vec<_>>()).unwrap();
        Forms::resolve(system.grammar());
    }

    #[test]
    fn every_style_runs_the_same_forms() {
        for style in Style::ALL {
            for semantics in [Semantics::BigStep, Semantics::Environment] {
                let selection = Selection { language: Language::Imp, semantics, style, variants: Vec::new() };
                let system = load(&selection.base().unwrap()).unwrap();
                for op in [Op::Add, Op::Less, Op::Not, Op::Or, Op::Assign, Op::While, Op::Choice, Op::Local] {
                    assert!(system.grammar().signature(op.form()).is_some(), "{op:?} under {style:?}");
                }
            }
        }
    }
}
