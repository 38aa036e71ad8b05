//! EA, LEA and FUN: precedence, sugar and phrases.

use super::{assert_readings, assert_same};
use crate::languages::source::item::Dialect::{Ea, Fun, Imp, Lea};

#[test]
fn arithmetic_is_the_same_in_every_language() {
    for dialect in [Ea, Lea, Fun, Imp] {
        assert_readings(
            dialect,
            &[
                ("1 + 2 * 3 - 4", "[[1 + [2 * 3]] - 4]"),
                ("1 ⊕ 2 ⊗ 3 ⊖ 4", "[[1 + [2 * 3]] - 4]"),
                ("1 − 2 × 3 – 4·5", "[[1 - [2 * 3]] - [4 * 5]]"),
                ("-3 * -2", "[-3 * -2]"),
                ("1 + (-2)", "[1 + -2]"),
                ("5 -1", "[5 - 1]"),
                ("-(3) * 2", "[[0 - 3] * 2]"),
                ("1 - - -2", "[1 - [0 - -2]]"),
                ("007 + 0b101 + 1_000", "[[7 + 5] + 1000]"),
                ("begin 1 + 2 END * 3;", "[[1 + 2] * 3]"),
            ],
        );
    }
}

#[test]
fn let_reaches_as_far_right_as_it_can() {
    for dialect in [Lea, Fun] {
        assert_readings(
            dialect,
            &[
                ("2 * let x = 1 in x + 3", "[2 * [let x = 1 in [x + 3]]]"),
                ("LET x = let y = 1 in y IN {x}", "[let x = [let y = 1 in y] in x]"),
                ("let _ = 1 in n -1", "[let _ = 1 in [n - 1]]"),
            ],
        );
    }
}

#[test]
fn fun_has_the_precedence_of_ocaml() {
    assert_readings(
        Fun,
        &[
            ("f x y + g z", "[[[f x] y] + [g z]]"),
            ("-f x", "[0 - [f x]]"),
            ("f -1", "[f - 1]"),
            ("f (-1)", "[f -1]"),
            ("3 (5 + 7)", "[3 [5 + 7]]"),
            ("-7 mod 2 / 3", "[[-7 mod 2] / 3]"),
            ("fst p q", "[[fst p] q]"),
            ("not a = b", "[[not a] = b]"),
            ("not not a && !¬b", "[[not [not a]] && [not [not b]]]"),
            ("map fst", "[map [fun p -> [fst p]]]"),
            ("a || b && c && d || e", "[a || [[b && [c && d]] || e]]"),
            ("a < b = c", "[[a < b] = c]"),
            ("x<-1", "[x < -1]"),
            ("1 + if a then b else c + 2", "[1 + [if a then b else [c + 2]]]"),
            ("if a then b else c fi + 2", "[[if a then b else c] + 2]"),
            ("fun x -> x, 1", "[fun x -> [( x , 1 )]]"),
            ("fix f x -> f x", "[fix f x -> [f x]]"),
            ("let fix f = f in fix lambda x", "[let fix = [fun f -> f] in [[fix lambda] x]]"),
            ("let b = x < 1 and y = 2 in b", "[let b = [[x < 1] && [y = 2]] in b]"),
        ],
    );
}

#[test]
fn functions_have_many_spellings() {
    assert_same(
        Fun,
        "fun x -> fun y -> x",
        &[
            "fun x y -> x",
            "λx. λy. x",
            "λx y.x",
            "\\x.\\y.x",
            "\\x y -> x",
            "lambda x. lambda y. x",
            "FUN x y → x",
            "fun x ↦ fun y |-> x",
            "𝜆𝑥.𝜆𝑦.𝑥",
            "λx:int->int. λy:bool. x",
            "fun (x : int) (y : ('a -> int) * bool) -> (x : int)",
        ],
    );
    assert_same(
        Fun,
        "let f = fix f x -> fun y -> f y in f",
        &[
            "let rec f x y = f y in f",
            "let rec f = fun x y -> f y in f",
            "let rec f = (λx. λy. f y) in f",
            "let rec f (x : int) y : int = f y in f",
            "let rec f : int -> int = fun x y -> f y in f",
        ],
    );
    assert_same(
        Fun,
        "if a then true else false",
        &[
            "IF a THEN True ELSE ff",
            "if a then tt; else FALSE end",
            "if (a) { tt } else { ff }",
            "begin if a then begin tt end else ff end",
            "begin if a then tt else ff end end",
        ],
    );
}

#[test]
fn patterns_use_names_that_capture_nothing() {
    assert_same(
        Fun,
        "let p1 = p in let x = fst p1 in let y = snd p1 in x",
        &["let (x, y) = p in x", "let x, y = p in x", "let ((x : int), (y)) = p in x"],
    );
    assert_same(
        Fun,
        "fun p -> let p1 = fst p in let a = fst p1 in let _ = snd p1 in let c = snd p in a",
        &["fun ((a, _), c) -> a"],
    );
}

#[test]
fn top_level_lets_are_phrases() {
    for dialect in [Lea, Fun] {
        assert_readings(
            dialect,
            &[
                ("let x = 1", "x is 1"),
                ("let x = 1 let y = 2;; x + y;;", "x is 1 ;; y is 2 ;; [x + y]"),
                ("let x = 1\nlet y = x in\ny", "x is 1 ;; [let y = x in y]"),
                ("1;; 2\nlet _ = 3", "1 ;; 2 ;; 3"),
            ],
        );
    }
    assert_readings(
        Fun,
        &[
            ("let rec f x =\n  f\n    x", "f is [fix f x -> [f x]]"),
            ("let f = twice f", "f is [twice f]"),
            ("let f g = fun f -> g f", "f is [fun g -> [fun f -> [g f]]]"),
            ("let (x, y) = (y, x)", "y is [( y , x )] ;; x is [fst y] ;; y is [snd y]"),
            ("let ((a, b), _) = e", "b is e ;; b is [fst b] ;; a is [fst b] ;; b is [snd b]"),
        ],
    );
}
