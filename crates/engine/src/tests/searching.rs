use super::{budget, completed, read, text};
use crate::load::Purpose;
use crate::run::solve::{Claim, Mismatch, Open, Plan, Rejection, Store, descend, follows, tabulate};
use crate::{InstanceId, SortId, System, Term};

/// Transitivity asks its own question again, on which a depth-first search would loop.
const ORDER: &str = "
syntax n, k, m ::= Z | S(n)

--- zero
plus(Z, n, n)

plus(n, k, m)
--- next
plus(S(n), k, S(m))

lt(n, k)    lt(k, m)
--- chain
lt(n, m)

--- one
lt(n, S(n))
";

fn order() -> System {
    completed(ORDER, Purpose::Relations).0
}

/// `name(operands)`, in which `?x` is an unknown.
fn query(system: &System, name: &str, operands: &[&str]) -> Open {
    let signature = system.grammar().judgements().find(|found| found.has_token(name)).unwrap();
    let mut unknowns = Vec::new();
    let operands =
        operands.iter().zip(&signature.holes).map(|(text, sort)| read(system, text, *sort, &mut unknowns));
    let terms = vec![Term::build(signature.form, operands)];
    Open { terms, sorts: vec![SortId::ANY; unknowns.len()] }
}

#[test]
fn rules_run_backwards_to_every_answer() {
    let system = order();
    let forest = tabulate(&system, &budget(), &query(&system, "plus", &["?a", "?b", "S(Z)"]), true);
    assert_eq!(forest.stop, None);
    let answers: Vec<_> =
        forest.derivations().each().map(|(answer, _)| text(&system, &answer.terms[0])).collect();
    assert_eq!(answers, ["plus(Z, S(Z), S(Z))", "plus(S(Z), Z, S(Z))"]);
}

#[test]
fn a_rule_that_loops_hides_no_other() {
    let system = order();
    assert!(tabulate(&system, &budget(), &query(&system, "lt", &["0", "3"]), false).has_answer());
}

#[test]
fn a_descent_proves_refutes_or_gives_up() {
    let system = order();
    for (operands, height, expected) in [
        (["2", "1", "?m"], 9, (true, false)),
        (["2", "1", "2"], 9, (false, false)),
        (["2", "1", "3"], 2, (false, true)),
    ] {
        let found = descend(
            &system,
            &budget(),
            &query(&system, "plus", &operands),
            Plan { height, ..Plan::default() },
        )
        .unwrap();
        assert_eq!((found.is_proved, found.gave_up), expected, "{operands:?}");
    }
}

#[test]
fn unification_has_the_occurs_check() {
    let (system, budget) = (order(), budget());
    let mut store = Store::new(&system, &budget);
    let goal = store.import(&query(&system, "plus", &["?a", "S(?a)", "Z"])).unwrap().remove(0);
    let [unknown, larger, zero] = goal.args() else { panic!() };
    assert!(matches!(store.unify(unknown, larger), Err(Mismatch::Occurs(..))));
    assert!(matches!(store.unify(larger, zero), Err(Mismatch::Clash(..))));
    store.unify(unknown, zero).unwrap();
    assert_eq!(text(&system, &store.resolve(larger).unwrap()), "S(Z)");
}

#[test]
fn a_written_step_follows_or_is_told_what_it_needs() {
    let system = order();
    let plus = |operands| query(&system, "plus", operands).terms.remove(0);
    let check = |premises: &[Term]| {
        let claim = Claim { conclusion: &plus(&["1", "1", "2"]), premises, may_lack: false, stated: &[] };
        let next = (0..).map(InstanceId).find(|instance| system.rule(*instance).name == "next").unwrap();
        follows(&system, &budget(), next, &claim).unwrap().err().map(|(_, rejection)| rejection)
    };
    let right = plus(&["0", "1", "1"]);
    assert!(check(std::slice::from_ref(&right)).is_none());
    assert!(matches!(check(&[]), Some(Rejection::Premise { needed, written: None }) if needed == right));
    assert!(matches!(check(&[right.clone(), right]), Some(Rejection::Extra(_))));
}
