use std::collections::BTreeMap;

use dashu_int::IBig;
use proptest::prelude::*;

use super::{budget, lambda, program, seeded, text};
use crate::term::binding::{Role, free_variables, occurrences, tighten};
use crate::term::budget::Watcher;
use crate::term::integer::{Arithmetic, ArithmeticError, whole};
use crate::term::substitute::substitute;
use crate::term::{Sameness, first_difference, memory};
use crate::{Budget, Form, Limits, Map, Name, Stop, Term};

fn form(shape: &str) -> Form {
    lambda("").grammar().with_shape(shape).next().unwrap().form
}

/// Over three names, so that shadowing and capture are common.
fn name() -> impl Strategy<Value = Name> {
    prop::sample::select(&["x", "y", "x'"][..]).prop_map(Name::new)
}

pub(super) fn term() -> impl Strategy<Value = Term> {
    let [sum, apply, fun, bind, fix] =
        ["_ + _", "_ _", "fun _ -> _", "let _ = _ in _", "fix _ _ -> _"].map(form);
    let leaf = prop_oneof![3 => name().prop_map(Term::from), 1 => (-1..3i64).prop_map(Term::Int)];
    leaf.prop_recursive(5, 30, 2, move |inner| {
        (0..5, name(), name(), inner.clone(), inner).prop_map(move |(which, x, y, a, b)| match which {
            0 => Term::build(sum, [a, b]),
            1 => Term::build(apply, [a, b]),
            2 => Term::build(fun, [x.into(), a]),
            3 => Term::build(bind, [x.into(), a, b]),
            _ => Term::build(fix, [x.into(), y.into(), a]),
        })
    })
}

fn substituted(term: &Term, variable: Name, value: &Term) -> Term {
    substitute(term, &[(variable, value)], &budget(), &mut Vec::new()).unwrap()
}

#[test]
fn substitution_renames_a_binder_only_where_it_would_capture() {
    let system = lambda("");
    for (term, expected) in [
        ("x + fun z -> x", "y + fun z -> y"),
        ("fun x -> x", "fun x -> x"),
        ("let x = x in x", "let x = y in x"),
        ("fun y -> y", "fun y -> y"),
        ("fun y -> x y", "fun y' -> y y'"),
        ("fun y -> x y y'", "fun y'' -> y y'' y'"),
        ("let y = x in y", "let y = y in y"),
        ("fix y y -> x y", "fix y' y'' -> y y''"),
    ] {
        let found = substituted(&program(&system, term), Name::new("x"), &Name::new("y").into());
        assert_eq!(text(&system, &found), text(&system, &program(&system, expected)), "{term}");
    }
}

#[test]
fn replacements_are_made_at_once() {
    let (system, [x, y]) = (lambda(""), ["x", "y"].map(Name::new));
    let swapped =
        substitute(&program(&system, "x y"), &[(x, &y.into()), (y, &x.into())], &budget(), &mut Vec::new());
    assert_eq!(text(&system, &swapped.unwrap()), "y x");
}

#[test]
fn only_bound_names_may_differ() {
    let system = lambda("");
    for (left, right, difference) in [
        ("fun x -> x z", "fun y -> y z", None),
        ("fun x -> fun y -> x", "fun y -> fun x -> y", None),
        ("fun x -> fun y -> x", "fun x -> fun x -> x", Some(vec![1, 1])),
        ("fun x -> y", "fun y -> y", Some(vec![1])),
        ("let x = x in 1", "let y = y in 1", Some(vec![1])),
    ] {
        let (left, right) = (program(&system, left), program(&system, right));
        assert_ne!(left, right);
        assert_eq!(Sameness::UpToBoundNames.holds(&left, &right), difference.is_none());
        assert_eq!(first_difference(&left, &right), difference);
    }
}

#[test]
fn each_use_is_linked_to_its_binder() {
    let found = occurrences(&program(&lambda(""), "let x = x in fun x -> x"));
    let roles: Vec<_> = found.iter().map(|found| found.role).collect();
    assert_eq!(roles, [Role::Binder(0), Role::Free, Role::Binder(1), Role::BoundBy(1)]);
}

#[test]
fn an_integer_has_a_limit_on_its_digits_and_no_quotient_by_zero() {
    let budget = Budget::new(Limits { digits: 30, ..Limits::DEFAULT }, &());
    let largest = Term::from(IBig::from(10).pow(30) - 1);
    assert_eq!(Arithmetic::Add.apply(&largest, &Term::Int(0), &budget), Ok(largest.clone()));
    assert_eq!(
        Arithmetic::Add.apply(&largest, &Term::Int(1), &budget),
        Err(ArithmeticError::Stopped(Stop::Digits))
    );
    assert_eq!(
        Arithmetic::Remainder.apply(&largest, &Term::Int(0), &budget),
        Err(ArithmeticError::ZeroDivisor)
    );
}

#[test]
fn a_budget_stops_work_memory_large_terms_and_an_interrupted_run() {
    struct Interrupted;
    impl Watcher for Interrupted {
        fn interrupted(&self) -> bool {
            true
        }
        fn progress(&self, _: u64) {}
    }
    assert_eq!(Budget::new(Limits::DEFAULT, &Interrupted).charge(1), Err(Stop::Interrupt));
    let small = budget().with_work(100_000);
    assert_eq!((small.charge(90_000), small.charge(20_000)), (Ok(()), Err(Stop::Work)));
    let small = Budget::new(Limits { megabytes: 1, term: 1_000, ..Limits::DEFAULT }, &());
    let large = chain(20_000, "x");
    assert_eq!((small.admit(&large), small.charge(1)), (Err(Stop::Term), Err(Stop::Memory)));
}

/// `x + 1 + 1 + …`, as deep as it is long.
fn chain(length: usize, first: &str) -> Term {
    let sum = form("_ + _");
    (0..length).fold(Name::new(first).into(), |term, _| Term::build(sum, [term, Term::Int(1)]))
}

#[test]
fn a_term_deeper_than_the_stack_is_walked_and_dropped() {
    let before = memory::live();
    let renamed = substituted(&tighten(&chain(200_000, "x")), Name::new("x"), &Name::new("y").into());
    assert!(renamed == chain(200_000, "y"));
    assert_eq!(free_variables(&renamed), [Name::new("y")].into());
    assert_eq!(text(&lambda(""), &renamed).len(), 1 + 200_000 * " + 1".len());
    drop(renamed);
    assert_eq!(memory::live(), before);
}

#[test]
fn shared_parts_are_compared_once() {
    let sum = form("_ + _");
    let doubled = || (0..200).fold(Term::Int(1), |term, _| Term::build(sum, [term.clone(), term]));
    assert!(doubled() == doubled());
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn substitution_neither_captures_nor_frees_a_variable(term in term(), x in name(), value in term()) {
        let mut expected = free_variables(&term);
        if expected.remove(&x) {
            expected.extend(free_variables(&value));
        }
        let found = substituted(&term, x, &value);
        prop_assert_eq!(free_variables(&found), expected.clone());
        prop_assert!(expected.iter().all(|name| found.mentions() & name.bit() != 0));
        prop_assert_eq!(substituted(&tighten(&term), x, &tighten(&value)), found);
    }

    #[test]
    fn renaming_a_binder_keeps_a_term_and_its_hash(body in term(), x in name()) {
        let (fun, new) = (form("fun _ -> _"), Term::from(Name::new("new")));
        let renamed = Term::build(fun, [new.clone(), substituted(&body, x, &new)]);
        let original = Term::build(fun, [x.into(), body]);
        prop_assert!(Sameness::UpToBoundNames.holds(&original, &renamed) && original != renamed);
        prop_assert_eq!(original.digest(), renamed.digest());
    }

    #[test]
    fn a_map_is_its_entries_whatever_its_history(
        changes in prop::collection::vec((0..30i64, prop::option::weighted(0.8, 0..3i64)), 0..80),
    ) {
        let (mut map, mut model) = (Map::default(), BTreeMap::new());
        for (key, value) in changes {
            map = match value {
                Some(value) => map.with(Term::Int(key), Term::Int(value)),
                None => map.without(&Term::Int(key)),
            };
            model.insert(key, value);
        }
        let entries: Vec<_> = model.into_iter().filter_map(|(key, value)| Some((Term::Int(key), Term::Int(value?)))).collect();
        prop_assert_eq!(map.sorted(), entries.iter().map(|(key, value)| (key, value)).collect::<Vec<_>>());
        prop_assert_eq!(Term::from(map), Term::from(entries.into_iter().rev().collect::<Map>()));
    }

    #[test]
    fn arithmetic_goes_past_a_word_and_back(left: i64, right in prop_oneof![any::<i64>(), -2..3i64]) {
        use Arithmetic::*;
        let (a, b) = (i128::from(left), i128::from(right));
        let cases = [(Add, Some(a + b)), (Subtract, Some(a - b)), (Multiply, Some(a * b))];
        for (operation, expected) in cases.into_iter().chain([(Divide, a.checked_div(b)), (Remainder, a.checked_rem(b))]) {
            let found = operation.apply(&Term::Int(left), &Term::Int(right), &budget()).ok();
            prop_assert_eq!(found.as_ref().and_then(whole), expected.map(IBig::from));
            let small = expected.and_then(|value| i64::try_from(value).ok());
            prop_assert_eq!(matches!(found, Some(Term::Int(_))), small.is_some());
            prop_assert_eq!(operation.small(left, right), small);
        }
    }
}
