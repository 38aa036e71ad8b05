//! `%%unify`: huge problems, and random problems against their small solutions.

use proptest::collection::vec;
use proptest::prelude::*;

use super::solution::{Ending, Equation, solve, steps};
use crate::testing::property::for_all;
use crate::testing::{assert_says, page, run};
use engine::term::Slot;
use engine::{Budget, Form, Limits, Term};

#[test]
fn an_exponential_unifier_meets_a_limit() {
    let doubling = |name: &str| {
        (0..200)
            .map(|index| format!("{name}{} = f({name}{index}, {name}{index})\n", index + 1))
            .collect::<String>()
    };
    assert_says(&run(&format!("%%unify --brief\n{}", doubling("X"))), "limit", "--limit term=");
    let twice = format!("%%unify --steps 5000\n{}{}X200 = Y200", doubling("X"), doubling("Y"));
    assert!(page(&twice).contains("step limit"));
}

#[test]
fn deep_terms_do_not_overflow_the_stack() {
    let chain: String = (0..20_000).map(|index| format!("X{index} = f(X{})\n", index + 1)).collect();
    assert_says(&run(&format!("%%unify --brief\n{chain}X20000 = X0")), "fails", "Occurs check");
    assert_says(
        &run(&format!("%%unify\nX = {}a{}", "f(".repeat(5_000), ")".repeat(5_000))),
        "error",
        "nesting",
    );
    assert!(page(&format!("%%unify\nX = {}a", "a -> ".repeat(50_000))).contains("value"));
}

const VARIABLES: usize = 3;

fn apply(name: &str, args: Vec<Term>) -> Term {
    Term::build(Form::new(name, &vec![Slot::PLAIN; args.len()], 0, false), args)
}

fn terms() -> impl Strategy<Value = Term> {
    let leaves =
        prop_oneof![4 => (0..VARIABLES).prop_map(Term::Unknown), 1 => (0..2_i64).prop_map(Term::Int)];
    leaves.prop_recursive(2, 6, 2, |inner| vec(inner, 1..3).prop_map(|args| apply("f", args)))
}

fn substituted(term: &Term, substitution: &[(usize, Term)]) -> Term {
    term.replace(&mut |part| {
        substitution
            .iter()
            .find(|(variable, _)| *part == Term::Unknown(*variable))
            .map(|(_, value)| value.clone())
    })
}

#[test]
fn a_unifier_is_a_most_general_idempotent_solution_and_a_failure_has_no_small_one() {
    let equations = (terms(), terms()).prop_map(|(left, right)| Equation { left, right, tag: 0 });
    let constants = [0, 1].map(Term::Int);
    let unary = constants.iter().map(|constant| apply("f", vec![constant.clone()]));
    let small: Vec<_> = constants
        .iter()
        .cloned()
        .chain(unary)
        .chain([apply("f", constants.to_vec()), apply("f", vec![Term::Int(0); 2])])
        .collect();
    let ground = |number: usize| {
        (0..VARIABLES)
            .map(|variable| {
                (variable, small[number / small.len().pow(variable as u32) % small.len()].clone())
            })
            .collect::<Vec<_>>()
    };
    let wanted = [("solved", 15), ("with small solutions", 100), ("clash", 50), ("occurs", 50)];
    for_all(1_000, vec(equations, 1..3), &wanted, |problem| {
        let budget = Budget::new(Limits::DEFAULT, &());
        let solves = |substitution: &Vec<_>| {
            problem
                .iter()
                .all(|each| substituted(&each.left, substitution) == substituted(&each.right, substitution))
        };
        let solutions: Vec<_> = (0..small.len().pow(VARIABLES as u32)).map(ground).filter(solves).collect();
        let solution = solve(&problem, &budget);
        let states: Vec<_> = steps(&problem, solution.count, |_| true, &budget).collect();
        assert_eq!(states.len() as u64, solution.count + 1);
        assert!(states.windows(2).all(|pair| pair[0].measure > pair[1].measure));
        match solution.ending {
            Ending::Solved(unifier) => {
                assert!(
                    solves(&unifier) && unifier.iter().all(|(_, term)| substituted(term, &unifier) == *term)
                );
                for other in &solutions {
                    assert!(
                        unifier.iter().all(|(variable, term)| substituted(term, other) == other[*variable].1)
                    );
                }
                if solutions.is_empty() { "solved" } else { "with small solutions" }
            }
            Ending::Failed(rule, _) => {
                assert!(solutions.is_empty());
                rule.name()
            }
            Ending::Stopped(stop) => panic!("{stop:?}"),
        }
    });
}
