//! The loader on files of its own: the manual's example, and faulty variations of it.

use super::load::load;
use super::run::{Ending, derive, start};
use crate::term::budget::{Budget, Limits};
use crate::term::{Name, Term};

fn example() -> &'static str {
    let manual = include_str!("../../docs/rules.md");
    manual.split("```rules\n").nth(1).unwrap().split("```").next().unwrap()
}

#[test]
fn the_manuals_example_runs() {
    let system = load(&[example()]).unwrap();
    let form = |shape| system.grammar().twins(shape).next().unwrap().form;
    let x = Term::Name(Name::new("x"));
    let program = Term::build(
        form("let _ = _ in _"),
        [x.clone(), Term::Int(3), Term::build(form("_ + _"), [x.clone(), x])],
    );
    let budget = Budget::new(Limits::DEFAULT, &());
    let (_, goal) = start(&system, &budget, &program, &Term::FILLER).unwrap().unwrap();
    let derivation = derive(&system, &goal, &budget, 0);
    assert_eq!((derivation.ending, derivation.count), (Ending::Finished, 5));
    assert_eq!(derivation.answers[0][..], [Term::Int(6)]);
}

#[test]
fn a_faulty_file_is_refused_at_its_place() {
    let faults = [
        ("a2 ==> k2\n", "a2 ==> q2\n", "q2", "neither a metavariable"),
        ("   if k = k1 + k2", "", "a1 ==> k1    a2", "Nothing here determines `k`"),
        ("------- const", "-------", "-------", "no name"),
        ("\nk ==> k", "\nk ==> a", "==> a", "does not read as a judgement"),
        ("binds x in a2", "binds x in a3", "a3", "not in the form"),
        ("judgement a ==> k\n", "judgement a ==> k\nremove product\n", "product", "no rule `product`"),
    ];
    for (right, wrong, place, words) in faults {
        let text = example().replacen(right, wrong, 1);
        let fault = load(&[&text]).unwrap_err().fault;
        let line = text[..fault.span.start].matches('\n').count();
        assert!(fault.message.contains(words), "{wrong}: {fault:?}");
        assert!(text.lines().nth(line).unwrap().contains(place), "{wrong}: {fault:?}");
    }
}
