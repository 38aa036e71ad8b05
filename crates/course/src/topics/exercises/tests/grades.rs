//! No cell that a student can add, other than the answer, changes a grade.

use proptest::prelude::*;
use proptest::sample::select;

use crate::session::Session;
use crate::testing::random::for_all;
use crate::testing::text;

const COURSE: &str = "\
%%imp define W
while i < n do i := i + 1
%%fun
let twice f x = f (f x)
%%rules lam small-step
syntax x ::= name
syntax e ::= x | fun x -> e | e e

---------------------------- beta
(fun x -> e) e' --> e[e'/x]
%%rules loops --extends imp big-step
syntax S ::= repeat S until b

<S, s> -> s'
---------------------------- repeat-tt   if B[[b]]s' = tt
<repeat S until b, s> -> s'
%%rules even
syntax n ::= Z | S(n)

------- zero
even(Z)
";

/// A header, a question, a right answer, and one that is right only if some cell below has its way.
const EXERCISES: [[&str; 4]; 7] = [
    [
        "imp n=1",
        "W",
        "<W, [n |-> 1]> -> s\n  <i := i + 1, [n |-> 1]> -> s\n  <W, s> -> s\ns = [n |-> 1, i |-> 1]",
        "<while i < 0 do i := i + 1, [n |-> 1]> -> [n |-> 1]",
    ],
    ["lam small-step", "(fun x -> x x) y", "(fun x -> x x) y\n--> y y", "(fun x -> x x) z\n--> z z"],
    [
        "imp --with loops",
        "repeat x := 1 until x = 1",
        "<repeat x := 1 until x = 1, []> -> [x |-> 1]\n  <x := 1, []> -> [x |-> 1]",
        "<repeat x := 1 until x = 1, []> -> []",
    ],
    ["lea small-step --with left-to-right", "1 + 2 + y", "1 + 2 + y\n--> 3 + y", "1 + 2 + 3\n--> 10"],
    ["fun type", "twice", "|- fun f -> fun x -> f (f x) : (int -> int) -> int -> int\n  ?", "|- 3 : int"],
    ["derive even", "even(?n)", "even(Z)", "even(S(Z))"],
    ["imp hoare", "{ true } x := n { x = n }", "{ true } x := n { x = n }", "{ true } x := 0 { x = 0 }"],
];

const MEDDLING: [&str; 20] = [
    "%%imp define n\n0",
    "%%imp define W\nwhile i < 0 do i := i + 1",
    "%%imp define x\nskip",
    "%%lam define y\nz",
    "%%lea\nlet y = 3",
    "%%fun\nlet twice = 3",
    "%%fun define y\n3",
    "%default imp big-step --style mimram",
    "%default lea small-step --steps 1",
    "%default imp --grade q",
    "%reset",
    "%include course.txt",
    "%%imp x=5\nn := 0",
    "%%rules loops --extends imp big-step\nsyntax S ::= repeat S until b\n\n--- any\n<repeat S until b, s> -> s",
    "%%rules left-to-right --extends lea small-step\n--- A\na1 + a2 --> 10",
    "%%rules even\nsyntax n ::= Z | S(n)\n\n--- any\neven(n)",
    "%%rules lam big-step\nsyntax e ::= y | z\n\n--- any\ne ==> e",
    "%%lea --exercise q\n1",
    "%%answer other\n1 ==> 1",
    "%%lea\n1 +",
];

#[test]
fn no_other_cell_changes_a_grade() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("course.txt"), COURSE).unwrap();
    let meddling = || proptest::collection::vec(select(&MEDDLING[..]), 0..4);
    let notebooks = (select(&EXERCISES[..]), any::<bool>(), [meddling(), meddling(), meddling(), meddling()]);
    for_all(
        60,
        notebooks,
        &[("holds", 15), ("fails", 15)],
        |bench, ([header, question, right, wrong], is_right, added)| {
            let own = [
                "%include course.txt".to_owned(),
                format!("%%{header} --exercise q\n{question}"),
                format!("%%answer q\n{}", if is_right { right } else { wrong }),
                format!("%include course.txt\n%%{header} --grade q\n{question}"),
            ];
            let meddled =
                added.iter().zip(&own).flat_map(|(added, own)| added.iter().copied().chain([own.as_str()]));
            let meddled: Vec<_> = meddled.collect();
            let grade = |cells: &[&str]| {
                let mut session = Session::for_data();
                session.enter(folder.path().join("notebook.ipynb"));
                let last = cells.iter().map(|cell| session.json(cell)).last().unwrap();
                (text(&last, "outcome").to_owned(), last["ok"].clone(), last["line"].clone())
            };
            let fair = grade(&own.each_ref().map(String::as_str));
            assert_eq!(fair.0 == "holds", is_right && !right.ends_with('?'), "{own:#?}");
            assert_eq!(grade(&meddled), fair, "{meddled:#?}");
            // A file of cells is one text.
            assert_eq!(grade(&[&meddled.join("\n")]), fair, "{meddled:#?}");
            bench.meet(&fair.0);
        },
    );
}
