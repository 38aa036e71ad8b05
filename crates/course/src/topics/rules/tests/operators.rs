//! Forms of every shape that a layer adds, read with the usual precedence and the language's own spellings.

use crate::testing::run;

/// Checks that each text is read as its bracketed twin, and that what is printed reads back.
#[track_caller]
fn assert_grouped(language: &str, syntax: &str, texts: &[(&str, &str)]) {
    let header = format!("%%rules more --extends {language} big-step\n{syntax}\n%%{language} --with more");
    let read = |text: &str| {
        let answer = run(&format!("{header} tree\n{text}"));
        answer["result"].as_str().unwrap_or_else(|| panic!("{text}: {answer}")).to_owned()
    };
    for (plain, bracketed) in texts {
        assert_eq!(read(plain), read(bracketed), "{plain}");
        assert_eq!(read(&read(plain)), read(plain), "{plain}");
    }
}

#[test]
fn lists_group_as_in_ml() {
    assert_grouped(
        "fun",
        "syntax e ::= [] | e :: e | e @ e | hd e | cons e e | match e with [] -> e | x :: x -> e | e ^ e",
        &[
            ("1 + 2 :: 3 :: [] = l", "((1 + 2) :: (3 :: [])) = l"),
            ("hd l + f x :: l @ m", "((hd l) + (f x)) :: (l @ m)"),
            ("cons (f x) (cons (-1) []) y", "(cons (f x) (cons (-1) [])) y"),
            ("map hd l", "map (fun p -> hd p) l"),
            ("2 * f 2 ^ 3 ^ 2", "2 * ((f 2) ^ (3 ^ 2))"),
            (
                "let rec f l = match l with [] -> 0 | a :: r -> -a + f r in f",
                "let f = fix f l -> (match l with [] -> 0 | a :: r -> ((0 - a) + (f r))) in f",
            ),
        ],
    );
}

#[test]
fn references_group_as_in_ml() {
    assert_grouped(
        "fun",
        "syntax e ::= ref e | !e | e := e | e; e | e.1 | e ? e : e",
        &[
            ("let r = ref 0 in r := !r + 1; f !r", "let r = (ref 0) in ((r := ((!r) + 1)); (f (!r)))"),
            ("if b then r := 1 else r := 2; !r", "(if b then (r := 1) else (r := 2)); (!r)"),
            ("fun x y -> a; b; c", "fun x -> (fun y -> (a; (b; c)))"),
            ("((a; b), !r != 1)", "((a; b), ((!r) <> 1))"),
            ("f p.1.1 + 1", "(f ((p.1).1)) + 1"),
            ("a < b ? 1 : c ? 2 : 3", "(a < b) ? 1 : (c ? 2 : 3)"),
        ],
    );
}

#[test]
fn imp_keeps_its_spellings_beside_new_operators() {
    assert_grouped(
        "imp",
        "syntax S ::= S par S | x++ | x := ? | x, x := a, a | x[a] := a | print a
syntax a ::= a ^ a | a! | x[a] | b ? a : a | abs a
syntax b ::= b xor b | b => b | odd a",
        &[
            ("x++ par y := ? par skip; z := 1", "(x++ par (y := ? par skip)); z := 1"),
            ("while x < 3 { x += 1; x, y := y, x + 1 }", "while x < 3 do (x := x + 1; x, y := y, (x + 1))"),
            ("t[i + 1] := 2 * t[i] ^ n! + abs x * 2", "t[i + 1] := (2 * ((t[i]) ^ (n!))) + ((abs x) * 2)"),
            ("x := x != 1 ? 2 : 3 + 4", "x := ((x <> 1) ? 2 : (3 + 4))"),
            (
                "if odd x + 1 and x = 1 xor y = 1 => true then print x + 1 fi",
                "if ((odd (x + 1)) and ((x = 1) xor (y = 1))) => true then print (x + 1) else skip",
            ),
        ],
    );
}

#[test]
fn a_declared_level_counts() {
    let syntax = "syntax a ::= succ a | a / a | a max a | a min a
precedence left a max a   like a + a
precedence right a min a   below a + a";
    let texts = [
        ("succ 1 * 3 / 2 max 4 + 5", "((((succ 1) * 3) / 2) max 4) + 5"),
        ("1 min 2 + 3 min 4", "1 min ((2 + 3) min 4)"),
    ];
    assert_grouped("lea", syntax, &texts);
}
