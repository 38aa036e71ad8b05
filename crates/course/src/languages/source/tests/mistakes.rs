//! A beginner's mistakes, and what each is told.

use std::fmt::Write;

use insta::assert_snapshot;

use crate::languages::source::item::Dialect;
use crate::languages::source::parse;

/// Each text, followed by the line, the column, the message and the hint of its diagnostic.
fn told(dialect: Dialect, texts: &[&str]) -> String {
    let mut report = String::new();
    for text in texts {
        let Err(diagnostic) = parse(text, dialect, &[]) else {
            panic!("{text:?} was read");
        };
        let before = &text[..diagnostic.span.start];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        let (text, hint) = (text.replace('\n', "\n> "), diagnostic.hint.replace('\n', "\n  "));
        writeln!(report, "> {text}\n{line}:{column} {}\n  {hint}\n", diagnostic.message).unwrap();
    }
    report
}

#[test]
fn imp_keywords_and_brackets() {
    let report = told(
        Dialect::Imp,
        &[
            "if x > 0 x := 1 else x := 2",
            "while x > 0\n  x := x - 1",
            "while x > 0 (x := x - 1)",
            "while x > 0:\n  x -= 1",
            "if x > 0 do x := 1",
            "if x > 0 thne x := 1",
            "whlie x > 0 do x := 1",
            "local x := 1 y := x",
            "while x > 0 do",
            "while b do; x := 1",
            "x := (1 + 2;\ny := 3",
            "while b do (x := 1;\ny := (2)",
            "(x := (1 + 2; y := 3)",
            "while b do { x := 1 )",
            "begin x := 1",
            "(a; begin b); c end",
            "while x > 0) do skip",
            "x := 1)",
            "x := 1 (* one\ny := 2",
            "x := 1 *)",
            "x := 1 else x := 2",
            "if b then x := 1 done",
            "x := 1 end",
            "x := 1; then y := 2",
            "x := 1; or x := 2",
            "do := 1",
            "x := 1; end := 2",
            "if := 1",
            "int x, done;",
            "x := od + 1",
            "",
            "x := 1 +",
        ],
    );
    assert_snapshot!(report);
}

#[test]
fn imp_habits() {
    let report = told(
        Dialect::Imp,
        &[
            "if x := 1 then skip",
            "while (x <- 1) { }",
            "x := 1 y := 2",
            "x := 1, y := 2",
            "x :=\ny := 2",
            "x := y := 1",
            "x + 1 := 2",
            "x, y := 1, 2",
            "x : = 1",
            "x := 1; x + 1",
            "x := 1; x == 2",
            "x := 2y",
            "x := 2 y",
            "x := 2(y + 1)",
            "x := f(3)",
            "x := 1.5",
            "x := 0xff",
            "x := y ** 2",
            "x := y²",
            "x++",
            "x--;",
            "x := 1 -- one",
            "x := 1 # one",
            "x := t[1]",
            "x := \"one\"",
            "x := 1 $ 2",
            "if 0 < x < 9 then skip",
            "if x =< 1 then skip",
            "if x => 1 then skip",
            "x := if b then 1 else 2",
            "_ := 1",
            "3 := x",
            "for i := 1 to 9 do skip",
            "repeat x := 1 until b",
            "print(x)",
            "var x := 1",
            "if a then skip elif b then skip",
            "let x = 3 in x + x",
            "f := fun x -> x",
            "(λx. x) 1",
            "This program computes the factorial.",
            "Question 1 : que vaut x à la fin ?",
            "We start from x = 3 here.",
            "int count, total, sum, done;",
        ],
    );
    assert_snapshot!(report);
}

#[test]
fn imp_two_readings() {
    let report = told(
        Dialect::Imp,
        &[
            "p := 1;\nwhile k > 0 do\n  p := 2 * p;\n  k := k - 1",
            "while k > 0 do p := 2 * p;\n               k := k - 1",
            "while k > 0 do\n  p := 2 * p; k := k - 1",
            "if b then\n  x := 1\nelse\n  x := 2\n  while c do skip",
            "if b then\n\tx := 1;\n\ty := 2",
            "while a do\n  while b do\n    x := 1;\n  y := 2",
            "while b do\n  x := 1\n  or x := 2",
            "if a then\n  if b then x := 1\nelse x := 2",
            "while a do\n  if b then x := 1 else x := 2\n  k := k - 1\nend",
            "while a do while b do (x := 1); y := 2 done",
            "x := n // 2",
            "x := 10\n% ten",
            "half := 2; x := (n + 1) // half; y := 1",
            "while n // 2 > 0 do n := n - 1",
        ],
    );
    assert_snapshot!(report);
}

#[test]
fn fun() {
    let report = told(
        Dialect::Fun,
        &[
            "let x = 1 x + 1",
            "let x = 1 in let y = 2\nx + y",
            "let double x = x + x\ndouble 3",
            "let f x = x in\nf 1\nf 2",
            "let double x = x + x double 3",
            "let x 1 in x",
            "let = 1 in 2",
            "let x = in x",
            "1 in 2",
            "if x < 1 1 else 2",
            "if x < 1 then 1",
            "fun x x + 1",
            "fun -> 1",
            "x -> x",
            "fun (x, 1) -> x",
            "let fun = 1 in fun",
            "let in = 1 in 2",
            "fun if -> 1",
            "let f then = 1",
            "let rec x = 1 in x",
            "let x = 1 and y = 2 in x + y",
            "let rec even n = odd (n - 1) and odd n = even n",
            "(1, 2, 3)",
            "let (a, b, c) = t in a",
            "fun (x, x) -> x",
            "let (f, g) x = 1",
            "fun _ -> _",
            "f fun x -> x",
            "f let x = 1 in x",
            "f (x + 1",
            "f ()",
            "let x = 1 in x end",
            "f 1; f 2",
            "x := 1",
            "while b do x",
            "function x -> x",
            "match p with (a, b) -> a",
            "[1; 2]",
            "n // 2",
            "Compute the factorial of five",
            "Here is my answer, in FUN.",
        ],
    );
    assert_snapshot!(report);
}

#[test]
fn lea_and_ea() {
    let lea = told(
        Dialect::Lea,
        &[
            "let x = 1 x + 1",
            "let x = 1\nx + 1",
            "let x 1 in x",
            "let x = 4 in x / 2",
            "fun x -> x",
            "let f x = x in f 1",
            "let rec f = 1 in f",
            "f 1",
            "not x",
            "if 1 then 2 else 3",
            "1 < 2",
            "true",
            "(1, 2)",
            "x := 1",
            "1\n2",
            "let let = 1 in 2",
        ],
    );
    let ea = told(Dialect::Ea, &["1 + x", "let x = 1 in x", "6 / 2", "1 + ⊥", "1 + * 2", "1;; 2"]);
    assert_snapshot!(lea + &ea);
}
