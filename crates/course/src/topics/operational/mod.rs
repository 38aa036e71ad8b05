//! The general views.

use super::{View, compare, exercise, graph, other, run, syntax, translate, typing};
use crate::languages::Language::{self, Fun, Lea};
use crate::languages::Semantics;

pub(super) const DERIVATION: &[&str] = &["with", "continue", "source", "variables"];

pub(super) const TRACE: &[&str] = &["with", "continue", "source", "variables", "from", "typed"];

/// A teacher's layer may add syntax, which a built-in variant does not.
pub(super) const LAYERS: &[&str] = &["layers"];

pub(super) const RUNS: &[&str] = &["with", "continue", "variables"];

pub(super) const fn operational(
    semantics: Semantics,
    name: &'static str,
    aliases: &'static [&'static str],
    options: &'static [&'static str],
    summary: &'static str,
    example: &'static str,
) -> View {
    View {
        name,
        aliases,
        languages: if matches!(semantics, Semantics::BigStep | Semantics::SmallStep) {
            &Language::ALL
        } else {
            &Language::CORE
        },
        summary,
        example,
        semantics: Some(semantics),
        options,
        run: run::view,
        examiner: Some(exercise::BY_RULES),
        sheet: None,
    }
}

/// The semantics come first, in the order of `Semantics`.
pub(super) static GENERAL: [View; 15] = [
    operational(
        Semantics::BigStep,
        "big-step",
        &["natural", "grands-pas"],
        DERIVATION,
        "The derivation of the result",
        "%%lea big-step\nlet x = 3 in x + x",
    ),
    operational(
        Semantics::SmallStep,
        "small-step",
        &["sos", "petits-pas"],
        TRACE,
        "The trace, a step at a time",
        "%%imp small-step x=2\ny := x * x; x := 0",
    ),
    operational(
        Semantics::Contextual,
        "contextual",
        &["contextuelle"],
        TRACE,
        "Each step as a context and a redex",
        "%%ea contextual\n(1 + 2) * (3 + 4)",
    ),
    operational(
        Semantics::Environment,
        "environment",
        &["env", "environnement"],
        DERIVATION,
        "Big steps with environments",
        "%%fun environment\n(fun x -> fun y -> x + y) 1 2",
    ),
    operational(
        Semantics::Machine,
        "machine",
        &[],
        TRACE,
        "An abstract machine, with its continuation",
        "%%lea machine\nlet x = 1 in x + 2",
    ),
    View {
        semantics: Some(Semantics::Type),
        examiner: Some(exercise::BY_RULES),
        ..other(
            "type",
            &[Fun],
            &["with", "source", "variables"],
            typing::by_rules,
            "The typing derivation, at the principal type or at a given one",
            "%%fun type\nfun g -> g (g 7)",
        )
    },
    View {
        semantics: Some(Semantics::Type),
        ..other(
            "infer",
            &[Fun],
            &["with", "variables"],
            typing::by_constraints,
            "The type, by constraints and their unification",
            "%%fun infer\nfun g -> g (g 7)",
        )
    },
    other(
        "compare",
        &Language::CORE,
        RUNS,
        compare::run,
        "Every semantics side by side",
        "%%imp compare x=0..3\ny := 1; while 0 < x do (y := 2 * y; x := x - 1)",
    ),
    other(
        "graph",
        &Language::CORE,
        RUNS,
        graph::run,
        "Every configuration that small steps reach",
        "%%ea graph --with any-order\n(1 + 2) + (3 + 4)",
    ),
    other("tree", &Language::ALL, LAYERS, syntax::tree, "The syntax tree", "%%fun tree\nfun f -> f 1 + 2"),
    other(
        "free",
        &Language::CORE,
        LAYERS,
        syntax::free,
        "The free variables, and each binder's uses",
        "%%lea free\nlet x = y in x + z",
    ),
    other(
        "subst",
        &Language::CORE,
        LAYERS,
        syntax::substitution,
        "A substitution, case by case",
        "%%fun subst\n(fun y -> x + y)[y/x]",
    ),
    other(
        "alpha",
        &[Lea, Fun],
        LAYERS,
        syntax::alpha,
        "Whether two terms differ by bound names only",
        "%%fun alpha\nfun x -> x ~ fun y -> y",
    ),
    other(
        "translate",
        &[Fun],
        &["with", "variables"],
        translate::run,
        "The program without `let`, and both traces",
        "%%fun translate\nlet x = 1 + 2 in x * x",
    ),
    other(
        "define",
        &Language::ALL,
        LAYERS,
        syntax::define,
        "Name the program, for later cells",
        "%%imp define halve\nx := x / 2",
    ),
];
