//! Completion, inspection and readiness.

use crate::session::Session;
use crate::session::editing::Readiness;
use report::render;

#[test]
fn completion_offers_what_may_come_next() {
    let mut session = Session::default();
    session.report("%%imp define fact\nskip");
    for (typed, completed) in [
        ("%%i", "%%imp"),
        ("%inc", "%include"),
        ("%%imp sm", "%%imp small-step"),
        ("%%imp sos --sty", "%%imp sos --style"),
        ("%%imp --style M", "%%imp --style mimram"),
        ("%%fun --with by", "%%fun --with by-name"),
        ("%help dyn", "%help dynamic-scope"),
        ("%%imp\nwhi", "%%imp\nwhile"),
        ("%%imp\nskip; fac", "%%imp\nskip; fact"),
        ("%%imp\nété := 1; y := ét", "%%imp\nété := 1; y := été"),
        ("%%lea\n1 \\oplus", "%%lea\n1 ⊕"),
    ] {
        let (matches, range) = session.complete(typed, typed.len());
        let found: Vec<_> = matches.iter().map(|word| format!("{}{word}", &typed[..range.start])).collect();
        assert_eq!(found, [completed]);
    }
}

#[test]
fn inspection_follows_the_cells_semantics() {
    let mut session = Session::default();
    session.report("%%fun\nlet answer = 42");
    let mut shown = |code: &str, word: &str| {
        session
            .inspect(code, code.find(word).unwrap() + 1, crate::testing::HOST)
            .map(|report| render::text::render(&report))
    };
    let big = shown("%%imp\nwhile true do skip", "while").unwrap();
    let small = shown("%%imp small-step\nwhile true do skip", "while").unwrap();
    assert!(!big.contains("else") && small.contains("else"), "{big}\n{small}");
    assert!(shown("%%fun\nanswer + 1", "answer").unwrap().contains("42"));
    assert!(shown("%%fun --steps 3\n1", "steps").unwrap().contains("Stop after"));
    assert_eq!(shown("%%fun\nunknown + 1", "unknown"), None);
}

#[test]
fn a_console_waits_for_an_unfinished_cell() {
    for (code, readiness) in [
        ("", Readiness::Ready),
        ("%who", Readiness::Ready),
        ("%%imp\nx := 1", Readiness::Ready),
        ("%%imp", Readiness::Unfinished),
        ("%%imp\nx := 1;", Readiness::Unfinished),
        ("%%imp\nwhile x < 1 do", Readiness::Unfinished),
        ("%%fun\n(1 +", Readiness::Unfinished),
        ("(* open", Readiness::Unfinished),
        ("%%fun\n1 + )", Readiness::Wrong),
        ("%%fnu\n1", Readiness::Wrong),
    ] {
        assert_eq!(Session::default().readiness(code), readiness, "{code}");
    }
}

#[test]
fn every_offset_of_an_awkward_text_gets_an_answer() {
    let mut session = Session::default();
    for code in [
        "%%imp petits-pas [𝑘 ↦ 3] --expect “é” : 𝑝\u{a0}:= 1\u{202f}; while ¬(𝑘 ⩽ 0) do \\lam",
        "\u{feff}\r\n%%fun\ralpha\r\nλe\u{301}. \\x₁′. (* (* *) ~ \\",
        "%\n%%\n%%%\n %help \u{3000}%step\n%rules --with\n%default --style \n%%lea subst\n(x)[1/",
        "\0\t👩‍🏫 := \"\n\u{2028}%%ea :\n\u{85}⊕⊕ İ ß",
    ] {
        for cursor in (0..=code.len()).filter(|at| code.is_char_boundary(*at)) {
            let (matches, range) = session.complete(code, cursor);
            assert!(range.end == cursor && code.get(range).is_some(), "{code:?} at {cursor}");
            assert!(matches.iter().all(|word| !word.is_empty()), "{code:?} at {cursor}");
            let help = session.inspect(code, cursor, crate::testing::HOST);
            assert!(help.is_none_or(|report| report.error.is_none()), "{code:?} at {cursor}");
            let typed = &code[..cursor];
            if session.readiness(typed) == Readiness::Wrong {
                assert!(Session::default().report(typed).error.is_some(), "{typed:?} runs");
            }
        }
    }
}
