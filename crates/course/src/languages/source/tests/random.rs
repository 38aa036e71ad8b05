//! Random programs in random spellings, and damaged ones.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::added::{fun_forms, imp_forms};
use super::{bracketed, reading_with};
use crate::languages::source::item::Dialect::{Ea, Fun, Imp, Lea};
use crate::languages::source::{parse, parse_pair, parse_substitution, recognise};

/// One program, written plainly and in a mix of spellings.
type Written = (String, String);

/// A construct's spellings, the plain one first, with `$0`, `$1` and `$2` for its operands.
type Construct = &'static [&'static str];

const LEAVES: &[Construct] = &[
    &["x", "𝑥", "\u{200b}x"],
    &["été'", "e\u{301}te\u{301}’", "été′"],
    &["α₁", "𝛼₁"],
    &["5", "005", "0b101"],
    &["(-2)", "(−2)"],
];
const ARITHMETIC: &[Construct] = &[
    &["($0 + $1)", "($0⊕$1)", "begin $0 +\n$1 end"],
    &["($0 - $1)", "($0 − $1)", "($0 –$1)", "($0 ⊖ $1)"],
    &["($0 * $1)", "($0×$1)", "($0·$1)", "($0 ⊗ (* by (* it *) *) $1)"],
];
const LOGIC: &[Construct] = &[
    &["($0 / $1)", "($0\t/ /* by */ $1)"],
    &["($0 mod $1)", "($0 % $1)", "($0 MOD $1)"],
    &["($0 = $1)", "($0 == $1)"],
    &["($0 <> $1)", "($0 != $1)", "($0 ≠ $1)", "($0 ~= $1)"],
    &["($0 <= $1)", "($0 ≤ $1)", "($0⩽$1)"],
    &["($0 >= $1)", "($0 ≥ $1)", "($0⩾$1)"],
    &["(not $0)", "(!$0)", "(~ $0)", "(¬$0)", "(NOT $0)"],
    &["($0 && $1)", "($0 and $1)", "($0 & $1)", "($0∧$1)", "($0 /\\ $1)"],
    &["($0 || $1)", "($0 OR $1)", "($0∨$1)", "($0 \\/ $1)"],
    &["true", "True", "tt", "TRUE"],
    &["false", "False", "ff"],
];
const BINDING: &[Construct] = &[&["(let y = $0 in $1)", "(LET 𝑦\u{a0}= $0 IN // then this\r\n$1)"]];
const FUNCTIONS: &[Construct] = &[
    &["($0 $1)", "($0\u{202f}$1)"],
    &["($0, $1)", "begin $0 , $1 end"],
    &["(fun y -> fun _ -> $0)", "(fun y _ → $0)", "(λy.\\_. $0)", "(lambda (y : int) _. $0)"],
    &["(let f = fix f y -> $0 in $1)", "(let rec f y = $0 in $1)", "(let rec f = λy. $0 in $1)"],
    &["(if $0 then $1 else $2)", "(IF $0 THEN $1 ELSE $2 FI)", "(if ($0) {$1} else {$2})"],
];

/// Here `$0` is an expression, and `$1` and `$2` are commands.
const SIMPLE_COMMANDS: &[Construct] = &[
    &["skip", "SKIP", "{}", "begin end", "(;)"],
    &["x := $0", "x ::= $0", "x <- $0", "𝑥 ← $0", "x\u{a0}:=\n$0"],
    &["x := x + $0", "x += $0", "x = x + $0"],
];
const COMPOUND_COMMANDS: &[Construct] = &[
    &["($1; $2)", "{$1;; $2;}", "($1\n$2)", "($1\u{202f};\r# then\r$2)"],
    &["($1 or $2)", "{$1 OR $2}"],
    &[
        "while $0 do ($1; $2) done",
        "while $0 do $1; $2 od",
        "WHILE $0 DO\n$1\n$2\nEND",
        "while ($0) { $1; $2; }",
        "(while $0 do begin {$1}; {$2} end)",
    ],
    &[
        "(if $0 then ($1) else ($2))",
        "if $0 then $1; else $2 fi",
        "if $0 then $1 else $2; endif",
        "if $0 then\n$1\nelse\n$2\nend",
        "(if ($0) { $1 } else { $2 })",
    ],
    &["(if $0 then ($1) else skip)", "if $0 then $1 fi", "(if $0 then $1)", "(if ($0) {$1})"],
];

/// One of some constructs, on these operands.
fn construct(constructs: Vec<Construct>, operands: [BoxedStrategy<Written>; 3]) -> BoxedStrategy<Written> {
    let write = |(spellings, index, operands): (Construct, Index, [Written; 3])| {
        let mut written = (spellings[0].to_owned(), (*index.get(spellings)).to_owned());
        for (hole, (plain, mixed)) in ["$0", "$1", "$2"].into_iter().zip(operands) {
            written = (written.0.replace(hole, &plain), written.1.replace(hole, &mixed));
        }
        written
    };
    (select(constructs), any::<Index>(), operands).prop_map(write).boxed()
}

fn nothing() -> BoxedStrategy<Written> {
    Just(Written::default()).boxed()
}

fn expression(kinds: &[&[Construct]]) -> BoxedStrategy<Written> {
    let constructs = kinds.concat();
    let leaf = construct(LEAVES.to_vec(), [nothing(), nothing(), nothing()]);
    let branch =
        move |inner: BoxedStrategy<_>| construct(constructs.clone(), [inner.clone(), inner.clone(), inner]);
    leaf.prop_recursive(3, 24, 2, branch).boxed()
}

fn function() -> BoxedStrategy<Written> {
    expression(&[ARITHMETIC, LOGIC, BINDING, FUNCTIONS])
}

fn command() -> BoxedStrategy<Written> {
    let value = expression(&[ARITHMETIC, LOGIC]);
    let simple = construct(SIMPLE_COMMANDS.to_vec(), [value.clone(), nothing(), nothing()]);
    let compound = move |inner: BoxedStrategy<_>| {
        construct(COMPOUND_COMMANDS.to_vec(), [value.clone(), inner.clone(), inner])
    };
    simple.prop_recursive(4, 32, 2, compound).boxed()
}

/// A program with a few stretches cut out, and stray text in their place.
fn damaged() -> impl Strategy<Value = String> {
    let strays = "( ) { } [ ] (* *) /* // # ; , ~ / := = -> \n \r é \u{301} \u{338} \0 ″ 𝑥 λ _ \
                  0b 1. + ++ \
                  begin end done fi else if while do let rec in fun fix and or int repeat until try with";
    let stray = select(strays.split(' ').chain([" ", "\n  ", ""]).collect::<Vec<_>>());
    let cuts = prop::collection::vec((any::<Index>(), 0..6_usize, stray, any::<bool>()), 1..4);
    (prop_oneof![function(), command()], cuts).prop_map(|((_, text), cuts)| {
        let mut characters: Vec<char> = text.chars().collect();
        for (index, length, stray, is_spaced) in cuts {
            let start = index.index(characters.len() + 1);
            let end = characters.len().min(start + length);
            let space = if is_spaced { " " } else { "" };
            characters.splice(start..end, [space, stray, space].concat().chars());
        }
        characters.into_iter().collect()
    })
}

proptest! {
    #![proptest_config(super::seeded())]

    #[test]
    fn spellings_do_not_change_a_program(
        lea in expression(&[ARITHMETIC, BINDING]),
        fun in function(),
        imp in command(),
    ) {
        let programs = [(Lea, vec![], lea), (Fun, fun_forms(), fun), (Imp, imp_forms(), imp)];
        for (dialect, added, (plain, mixed)) in programs {
            let expected = reading_with(&plain, dialect, &[]);
            prop_assert!(expected.is_ok(), "{plain}: {expected:?}");
            prop_assert_eq!(&reading_with(&mixed, dialect, &[]), &expected, "{}", mixed);
            prop_assert_eq!(&reading_with(&mixed, dialect, &added), &expected, "{}", mixed);
        }
    }

    #[test]
    fn a_damaged_program_gives_a_tree_or_a_placed_sentence(text in damaged()) {
        let languages = [
            (recognise(&text), vec![]),
            (Ea, vec![]),
            (Lea, vec![]),
            (Fun, fun_forms()),
            (Imp, imp_forms()),
        ];
        for (dialect, added) in languages {
            for result in [
                parse(&text, dialect, &added).map(|p| p.phrases.into_iter().map(|p| p.tree).collect()),
                parse_pair(&text, dialect, &added).map(|(left, right)| vec![left, right]),
                parse_substitution(&text, dialect, &added).map(|(term, new, _)| vec![term, new]),
            ] {
                match result {
                    Ok(trees) => for tree in trees {
                        prop_assert!(!bracketed(&tree).is_empty());
                        prop_assert!(tree.iter().all(|item| text.get(item.span.clone()).is_some()));
                    },
                    Err(diagnostic) => {
                        prop_assert!(text.get(diagnostic.span.clone()).is_some(), "{diagnostic:?}");
                        prop_assert!(diagnostic.message.ends_with('.') && !diagnostic.hint.is_empty(), "{diagnostic:?}");
                    }
                }
            }
        }
    }
}
