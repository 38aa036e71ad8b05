//! Which rules files make up each built-in system.

use super::Language::{self, Custom, Ea, Fun, Heap, Imp, Lea};
use super::Semantics::{self, BigStep, Contextual, Environment, Machine, SmallStep, Type};
use super::Style::{self, Hirschkoff, Mimram, Nielson};
use prose::Message;

/// The texts of the files under `src/languages`.
macro_rules! files {
    ($($path:literal),*) => { &[$(include_str!(concat!($path, ".rules"))),*] };
}

type Files = &'static [&'static str];

/// Names a rule system.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Selection {
    pub language: Language,
    pub semantics: Semantics,
    pub style: Style,
    pub variants: Vec<&'static str>,
}

pub struct Variant {
    pub name: &'static str,
    pub effect: Message,
    pub scope: Message,
    /// A cell that runs.
    pub example: &'static str,
}

/// In the order in which they are laid, whatever the order in a header.
pub const VARIANTS: [Variant; 7] = [
    Variant {
        name: "left-to-right",
        effect: Message("The left operand, and the function, go first"),
        scope: Message(
            "EA, LEA and FUN under small-step, contextual and machine (big-step and environment accept it, and do not change)",
        ),
        example: "%%ea small-step --with left-to-right\n(1 + 2) + (3 + 4)",
    },
    Variant {
        name: "any-order",
        effect: Message("Either operand may step"),
        scope: Message(
            "EA, LEA and FUN under small-step and contextual, and IMP under contextual or, with `--style mimram`, small-step",
        ),
        example: "%%ea graph --with any-order\n(1 + 2) + (3 + 4)",
    },
    Variant {
        name: "parallel",
        effect: Message("Both operands may also step at once"),
        scope: Message("EA under small-step"),
        example: "%%ea graph --with parallel\n(1 + 2) + (3 + 4)",
    },
    Variant {
        name: "errors",
        effect: Message("Adding zero on the right gives `bot`"),
        scope: Message("EA under big-step and small-step"),
        example: "%%ea small-step --with errors\n(1 + (2 - 2)) * 3",
    },
    Variant {
        name: "by-name",
        effect: Message("Arguments and `let` bindings are substituted unevaluated"),
        scope: Message("FUN under big-step, small-step and contextual"),
        example: "%%fun small-step --with by-name\n(fun x -> 0) (1 / 0)",
    },
    Variant {
        name: "dynamic-scope",
        effect: Message("No closures"),
        scope: Message("FUN under environment"),
        example: "%%fun environment --with dynamic-scope\nlet n = 1 in let f = fun x -> n in let n = 2 in f 0",
    },
    Variant {
        name: "polymorphism",
        effect: Message("`let` generalises"),
        scope: Message("FUN under type and infer"),
        example: "%%fun type --with polymorphism\nlet i = fun x -> x in (i 1, i true)",
    },
];

/// The equations of the `translate` view.
pub const TRANSLATION: Files = files!["fun/notation", "fun/translate"];

/// The files that every system of a language begins with.
pub fn notation(language: Language) -> Files {
    match language {
        Ea => files!["ea/notation"],
        Lea => files!["ea/notation", "lea/notation"],
        Fun => files!["fun/notation"],
        Imp => files!["imp/notation"],
        Heap => files!["imp/notation", "heap/notation"],
        Custom(_) => files![],
    }
}

impl Selection {
    /// The files to load, in order, if these rules are built in.
    pub fn base(&self) -> Option<Vec<&'static str>> {
        let files: Files = match (self.language, self.semantics) {
            (Ea, BigStep) => files!["ea/big-step"],
            (Ea, SmallStep) => files!["ea/small-step"],
            (Ea, Contextual) => files!["ea/contextual"],
            (Ea, Environment) => files!["ea/environment"],
            (Ea, Machine) => files!["ea/machine"],
            (Lea, BigStep) => files!["ea/big-step", "lea/big-step"],
            (Lea, SmallStep) => files!["ea/small-step", "lea/small-step"],
            (Lea, Contextual) => files!["ea/contextual", "lea/contextual"],
            (Lea, Environment) => files!["ea/environment", "lea/environment"],
            (Lea, Machine) => files!["ea/machine", "lea/machine"],
            (Fun, BigStep) => files!["fun/values", "fun/big-step"],
            (Fun, SmallStep) => files!["fun/values", "fun/small-step"],
            (Fun, Contextual) => files!["fun/values", "fun/contextual"],
            (Fun, Environment) => files!["fun/closures", "fun/environment"],
            (Fun, Machine) => files!["fun/closures", "fun/machine"],
            (Fun, Type) => files!["fun/type"],
            (Imp, _) => return Some([notation(Imp), &self.imp()?].concat()),
            (Heap, BigStep) => {
                files!["imp/hirschkoff/style", "heap/cells", "imp/hirschkoff/expressions", "heap/big-step"]
            }
            (Heap, SmallStep) => {
                files!["imp/hirschkoff/style", "heap/cells", "imp/hirschkoff/expressions", "heap/small-step"]
            }
            _ => return None,
        };
        Some([notation(self.language), files].concat())
    }

    fn imp(&self) -> Option<Vec<&'static str>> {
        let style: Files = match self.style {
            Nielson => files!["imp/nielson/style"],
            Mimram => files!["imp/mimram/style", "imp/mimram/names"],
            Hirschkoff => files!["imp/hirschkoff/style"],
        };
        let rules: Files = match (self.semantics, self.style) {
            (BigStep, Nielson) => files!["imp/expressions", "imp/nielson/big-step"],
            (BigStep, Mimram) => files!["imp/expressions", "imp/mimram/big-step", "imp/mimram/brackets"],
            (BigStep, Hirschkoff) => files!["imp/hirschkoff/expressions", "imp/hirschkoff/big-step"],
            (SmallStep, Nielson) => files!["imp/expressions", "imp/nielson/small-step"],
            (SmallStep, Mimram) => files!["imp/operations", "imp/mimram/small-step"],
            (SmallStep, Hirschkoff) => files!["imp/hirschkoff/expressions", "imp/hirschkoff/small-step"],
            (Contextual, _) => files!["imp/operations", "imp/contextual"],
            (Environment, Nielson) => files!["imp/environment", "imp/total-store"],
            (Environment, Mimram) => files!["imp/environment", "imp/total-store", "imp/mimram/brackets"],
            (Environment, Hirschkoff) => files!["imp/environment"],
            (Machine, Mimram) => files!["imp/expressions", "imp/machine", "imp/mimram/brackets"],
            (Machine, _) => files!["imp/expressions", "imp/machine"],
            (Type, _) => return None,
        };
        Some([style, rules].concat())
    }

    /// The files of a variant, if these rules have it.
    pub fn layer(&self, variant: &str) -> Option<Files> {
        let has = |name| self.variants.contains(&name);
        Some(match (variant, self.language, self.semantics) {
            ("left-to-right", Ea | Lea | Fun, BigStep | Environment) => files![],
            ("left-to-right", Ea | Lea, SmallStep) => files!["ea/variants/left-to-right.small-step"],
            ("left-to-right", Ea | Lea, Contextual) => files!["ea/variants/left-to-right.contextual"],
            ("left-to-right", Ea | Lea, Machine) => files!["ea/variants/left-to-right.machine"],
            ("left-to-right", Fun, SmallStep) => files!["fun/variants/left-to-right.small-step"],
            ("left-to-right", Fun, Contextual) => files!["fun/variants/left-to-right.contextual"],
            ("left-to-right", Fun, Machine) => files!["fun/variants/left-to-right.machine"],
            ("any-order", Ea | Lea, SmallStep) => files!["ea/variants/any-order.small-step"],
            ("any-order", Ea | Lea, Contextual) => files!["ea/variants/any-order.contextual"],
            ("any-order", Fun, SmallStep) => files!["fun/variants/any-order.small-step"],
            ("any-order", Fun, Contextual) => files!["fun/variants/any-order.contextual"],
            ("any-order", Imp, SmallStep) if self.style == Mimram => {
                files!["imp/variants/any-order.small-step"]
            }
            ("any-order", Imp, Contextual) => files!["imp/variants/any-order.contextual"],
            ("parallel", Ea, SmallStep) => files!["ea/variants/parallel.small-step"],
            ("errors", Ea, BigStep) => files!["ea/variants/errors.big-step"],
            ("errors", Ea, SmallStep) if has("left-to-right") => {
                files!["ea/variants/errors.small-step", "ea/variants/errors.left-to-right"]
            }
            ("errors", Ea, SmallStep) if has("any-order") => {
                files!["ea/variants/errors.small-step", "ea/variants/errors.any-order"]
            }
            ("errors", Ea, SmallStep) => files!["ea/variants/errors.small-step"],
            ("by-name", Fun, BigStep) => files!["fun/variants/by-name.big-step"],
            ("by-name", Fun, SmallStep) => files!["fun/variants/by-name.small-step"],
            ("by-name", Fun, Contextual) => files!["fun/variants/by-name.contextual"],
            ("polymorphism", Fun, Type) => files!["fun/variants/polymorphism.type"],
            ("dynamic-scope", Fun, Environment) => files!["fun/variants/dynamic-scope.environment"],
            _ => return None,
        })
    }
}
