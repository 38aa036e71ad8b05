//! Tests of the engine alone, on small rules files.

mod loading;
mod running;
mod searching;
mod terms;

use proptest::test_runner::{Config, RngSeed};

use crate::load::{Lexicon, Purpose, assumptions, load, read_program};
use crate::print::Printer;
use crate::run::{Goal, first_goal};
use crate::syntax::Metavariable;
use crate::{Budget, Limits, Map, Method, SortId, System, Term};

/// The syntax that most of the tests share.
const LAMBDA: &str = "
programs e
syntax n ::= int
syntax x, f ::= name
syntax e ::= n | x | e + e | e / e | fun x -> e | e e | let x = e in e | fix f x -> e
values v ::= n | fun x -> e
binder fun x -> e   binds x in e
binder fix f x -> e   binds f, x in e
binder let x = e1 in e2   binds x in e2
precedence right fun x -> e | let x = e in e | fix f x -> e
precedence left e + e
precedence left e / e
precedence left e e
";

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn budget() -> Budget<'static> {
    Budget::new(Limits::DEFAULT, &())
}

fn lambda(rules: &str) -> System {
    load(&[LAMBDA, rules]).unwrap()
}

/// A cell with the lines that it leaves out, and those lines.
fn completed(body: &str, purpose: Purpose) -> (System, String) {
    let lines = assumptions(&[], body, purpose).unwrap().text;
    (load(&[&format!("{body}\n\n{lines}")]).unwrap(), lines)
}

fn read(system: &System, text: &str, sort: SortId, unknowns: &mut Vec<Metavariable>) -> Term {
    let tokens = Lexicon::new(&system.definition).tokens(text, 0);
    read_program(system.grammar(), &tokens, sort, &|_| None, unknowns).unwrap()
}

fn program(system: &System, text: &str) -> Term {
    read(system, text, system.grammar().program_sort(), &mut Vec::new())
}

fn text(system: &System, term: &Term) -> String {
    Printer::ascii(system).whole(term).unwrap()
}

fn goal(system: &System, text: &str) -> (Method, Goal) {
    first_goal(system, &budget(), &program(system, text), &Map::default().into(), None).unwrap().unwrap()
}
