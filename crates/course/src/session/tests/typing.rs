//! `type`, `infer` and `--typed`.

use super::{assert_presentable, assert_says, column, run, text};
use crate::cell::Detail;
use crate::session::Session;
use report::render;

/// What both views say of a cell's body: the outcome, and the type or the message.
#[track_caller]
fn assert_both(options: &str, body: &str, outcome: &str, words: &str) {
    for view in ["type", "infer"] {
        let answer = run(&format!("%%fun {view} {options}\n{body}"));
        match outcome {
            "value" => assert_eq!(
                (text(&answer, "outcome"), text(&answer, "result")),
                (outcome, words),
                "{view}: {body}\n{answer}"
            ),
            _ => assert_says(&answer, outcome, words),
        }
    }
}

#[test]
fn principal_types_are_written_as_ocaml_writes_them() {
    for (program, own) in [
        ("fun f g x -> f (g x)", "('a -> 'b) -> ('c -> 'a) -> 'c -> 'b"),
        ("fun (x, y) -> ((y, x), fun z -> x < 1)", "int * 'a -> ('a * int) * ('b -> bool)"),
        ("let rec f x = f x in f", "'a -> 'b"),
        ("fst", "'a * 'b -> 'a"),
        ("let id x = x ;; id true && not false", "bool"),
        ("x : int, f : int -> 'a |- f x", "'a"),
        ("fun (x : int) -> x", "int -> int"),
        ("let f (x, (y : bool)) : 'a * bool = (x, y) in f", "'a * bool -> 'a * bool"),
        ("let rec f (n : int) : bool = f n in f", "int -> bool"),
        ("let g : int -> int = fun x -> x in g", "int -> int"),
        ("λx : int -> int. x", "(int -> int) -> int -> int"),
        ("fun x : bool -> x", "bool -> bool"),
    ] {
        assert_both("", program, "value", own);
    }
    assert_both("x=true", "x", "value", "bool");
}

#[test]
fn only_let_generalises_and_only_what_the_context_lacks() {
    let with = "--with polymorphism";
    assert_both(with, "let k x y = x in fun z -> (k z 1, k true z)", "value", "'a -> 'a * bool");
    assert_both(
        with,
        "fun x -> let f y = (x, y) in (f 1, f true)",
        "value",
        "'a -> ('a * int) * ('a * bool)",
    );
    assert_both(with, "let id (x : 'a) = x in (id 1, id true)", "value", "int * bool");
    assert_both(with, "fun x -> let y = x in (y + 1, not y)", "fails", "clash");
    assert_both(with, "fun (x : 'a) -> let y = x in y + 1", "fails", "stands for every type");
    assert_both(with, "let rec f x = (f 1, f true) in f", "fails", "");
    assert_both("", "let id x = x ;; (id 1, id true)", "fails", "clash");
}

#[test]
fn an_untypable_term_is_explained() {
    assert_both("", "1 + y", "fails", "The variable y is unbound");
    assert_both("", "fun x -> x x", "fails", "occurs check");
    assert_both("", "if 1 then 2 else 3", "fails", "clash");
    assert_both("", "true = false", "fails", "clash");
    assert_both("", "(true : int)", "fails", "clash");
    assert_both("", "fun x -> x : 'a -> 'b", "fails", "stands for every type");
    assert_both("", "fun x -> x : itn", "error", "a type");
    assert_both("", "(1, (2, 3)) : int * int * int", "error", "brackets");
    assert_both("", "fun (x : flot) -> x", "error", "a type");
    assert_eq!(column(&run("%%fun type\n1 + (2 3)"), "nodes", "rule"), ["Tp", "Tk", "Ta", ""]);
    assert_eq!(run("%%fun type\n1 2")["ok"], true);
}

#[test]
fn a_typed_definition_lasts_and_a_type_can_be_expected() {
    assert_eq!(run("%%fun type\nlet twice f x = f (f x)\n%%fun\ntwice (fun n -> n * n) 3")["result"], "81");
    assert_eq!(run("%%fun type\nlet bad = 1 + true\n%%fun\nbad")["outcome"], "stuck");
    assert_eq!(run("%%fun type --expect 'x → 'y -> 'x\nfun a b -> a")["ok"], true);
    assert_eq!(run("%%fun infer --expect 'a -> 'a -> 'a\nfun a b -> a")["ok"], false);
}

#[test]
fn a_type_that_doubles_meets_the_limit() {
    let pairs: String =
        (0..40).map(|index| format!("let x{} = (x{index}, x{index}) in ", index + 1)).collect();
    assert_both("", &format!("fun x0 -> {pairs} x40"), "limit", "size limit");
    assert_both("--brief", &format!("fun x0 -> {pairs} 1"), "value", "'a -> int");
    let squares: String =
        (0..8).map(|index| format!("let f{} x = f{index} (f{index} x) in ", index + 1)).collect();
    assert_both(
        "--with polymorphism --limit term=20000",
        &format!("let f0 x = (x, x) in {squares} f8"),
        "limit",
        "size limit",
    );
}

const SEQUENCE: &str = "%%rules more --extends fun type
syntax tau ::= unit
syntax e ::= print e

Gamma |- e : int
--- Tprint
Gamma |- print e : unit
";

#[test]
fn a_teacher_extends_the_typing_rules() {
    for view in ["type", "infer"] {
        assert_eq!(
            run(&format!("{SEQUENCE}%%fun {view} --with more\nfun x -> print x"))["result"],
            "int -> unit"
        );
    }
    let coercion = "%%rules sub --extends fun type\nGamma |- e : bool\n--- Tsub\nGamma |- e : int\n\nGamma |- e : tau\n--- Tsame\nGamma |- e : tau\n";
    assert_eq!(run(&format!("{coercion}%%fun type --with sub\n1 + true"))["result"], "int");
    assert_eq!(run(&format!("{coercion}%%fun type --with sub\nnot 1"))["outcome"], "fails");
    assert_says(
        &run(&format!("{coercion}%%fun infer --with sub\n1")),
        "error",
        "one rule for each construct",
    );
}

#[test]
fn typed_traces_show_preservation_or_its_loss() {
    assert_says(
        &run("%%fun small-step --typed\n(fun x -> x < 2) 1"),
        "value",
        "Every step keeps the type bool",
    );
    assert_says(&run("%%fun small-step --typed\n1 + true"), "fails", "no type to preserve");
    assert_says(&run("%%lea small-step --typed\n1"), "error", "no types");
    let unsound = "%%rules loose --extends fun type\nGamma |- e2 : tau\n--- Tif\nGamma |- if e1 then e2 else e3 : tau\n";
    assert_says(
        &run(&format!("{unsound}%%fun small-step --typed --with loose\n1 + (if false then 1 else true)")),
        "fails",
        "Step 1 loses the type int",
    );
}

#[test]
fn the_figures_read_well() {
    let cells = "%%fun type\nfun g -> g (g 7)\n%%fun infer\nfun x -> x + x 2\n%%fun type --with polymorphism\nlet i = fun x -> x in i i\n%%fun small-step --typed\n(fun x -> x) 1";
    let reports = Session::new(Detail::Figures).reports(cells);
    insta::assert_snapshot!(reports.iter().map(render::text::render).collect::<Vec<_>>().join("\n"));
    for view in ["type", "infer"] {
        let long = format!("%%fun {view}\n{} true", "1 + ".repeat(2_000));
        assert_presentable(&Session::new(Detail::Figures).report(&long), view);
    }
}

#[test]
fn a_tree_whose_inner_types_double_is_drawn() {
    let cell = format!("%%fun type\n{}1", "(fun x -> x) ".repeat(40));
    assert_presentable(&Session::new(Detail::Figures).report(&cell), "forty identities");
}
