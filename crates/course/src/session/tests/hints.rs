//! A message leads to the mend.

use super::own::assert_each;
use super::{run, text};

#[test]
fn a_stuck_or_untyped_program_is_told_what_it_may_mean() {
    for view in ["big-step", "small-step", "contextual", "environment", "machine", "type", "infer"] {
        let outcome = if ["type", "infer"].contains(&view) { "fails" } else { "stuck" };
        assert_each(
            &format!("%%fun {view}\n"),
            &[
                ("let down n = if n = 0 then 0 else down (n - 1) in down 2", outcome, "`let rec down`"),
                ("let down n = if n = 0 then 0 else down (n - 1);; down 2", outcome, "`let rec down`"),
                ("let height = 3 in 1 + hieght", outcome, "Did you mean `height`"),
                ("let Size = 3 in size", outcome, "Did you mean `Size`"),
                ("let add x y = x + y in add 1 -2", outcome, "`(-2)`"),
                ("(fun x -> x) -2", outcome, "(-2)`"),
                ("(fun x -> x + 1) 2 7", outcome, "one too many"),
                ("square 2", outcome, "a restart forgets"),
            ],
        );
    }
    assert_each(
        "",
        &[
            ("%%fun graph\nlet f n = f n in f 1", "stuck", "`let rec f`"),
            ("%%fun compare\nlet f n = f n in f 1", "holds", "None of them gives a result"),
            ("%%fun small-step\n1 + 2 --> 3", "error", "`--check`"),
            ("%%imp\ntotal := 1; y := totl", "value", "Did you mean `total`"),
            ("%%imp --style hirschkoff count=1\ny := cuont", "stuck", "Did you mean `count`"),
            ("%%fun infer\nlet i = fun x -> x in (i 1, i true)", "fails", "`--with polymorphism`"),
            ("%%fun type\n(fun x -> x + 1) 2 7", "fails", "The argument 7 is one too many"),
        ],
    );
}

#[test]
fn a_hint_that_would_mislead_is_not_given() {
    for (cell, words) in [
        ("%%fun type\n(fun i -> (i 1, i true)) (fun x -> x)", "polymorphism"),
        ("%%lea\nlet n = n + 1 in n", "let rec"),
        ("%%imp\nx1 := 1; y := x2", "Did you mean"),
        ("%%lea\nlet x = 1 in y", "Did you mean"),
        ("%%ipm\nskip", "restart"),
    ] {
        assert!(!text(&run(cell), "message").contains(words), "{}", run(cell));
    }
}

#[test]
fn help_answers_a_plea_a_keyword_and_a_header_without_its_signs() {
    assert_each(
        "",
        &[
            ("?", "done", "`%help` shows"),
            ("help()", "done", "`%help` shows"),
            ("help imp", "done", "`%help imp` shows"),
            ("small-step?", "done", "`%help small-step` shows"),
            ("%%lea\nlet help = 3\n%who\nhelp", "value", "3"),
            ("%help while", "done", "a keyword of IMP"),
            ("%help let", "done", "a keyword of LEA and FUN"),
            ("%help alloc", "done", "a keyword of IMP with a heap"),
            ("%help rec", "done", "let rec"),
            ("%help binder", "done", "What a form binds"),
            ("%help syntax", "done", "syntax of each language"),
            ("%help figures", "done", "How to read"),
            ("imp small-step x=1\ny := x", "error", "`%%imp small-step x=1`"),
            ("lea\n1 + 2", "stuck", "`%%lea`"),
            ("%%type\n1", "error", "`%%fun type`"),
            ("%%calc\n1", "error", "a restart forgets"),
            ("%%imp --with loops\nskip", "error", "a restart forgets"),
            ("%%rules s --extends imp big-step\nsyntax S ::= swap x y", "error", "write `x` again"),
        ],
    );
}
