//! Messages in English, and through a catalogue.

use crate::{Catalogue, Font, Line, Message, all_of, grouped, one_of, quoted, tr, tr_line};

const FRENCH: &str = r#"
msgid ""
msgstr ""
"Content-Type: text/plain; charset=UTF-8\n"
"Plural-Forms: nplurals=2; plural=n > 1;\n"

msgid "{n} step"
msgid_plural "{n} steps"
msgstr[0] "{n} étape"
msgstr[1] "{n} étapes"

msgid "{thousands},{units}"
msgstr "{thousands} {units}"

msgid "{rule} needs {term}."
msgstr "Il faut {term} à {rule}."

msgid "There is no `{name}`."
msgstr "Il n'y a pas de `{nom}`."

msgid "Keep one."
msgstr "Gardez-en un."
"#;

fn in_french<R>(work: impl FnOnce() -> R) -> R {
    Catalogue::parse(FRENCH, |number| usize::from(number > 1)).unwrap().apply(work)
}

#[test]
fn each_language_chooses_its_own_plural() {
    let steps = || [0_usize, 1, 12_005].map(|n| tr!("{n} step" | "{n} steps"));
    assert_eq!(steps(), ["0 steps", "1 step", "12,005 steps"]);
    assert_eq!(in_french(steps), ["0 étape", "1 étape", "12 005 étapes"]);
}

#[test]
fn a_translation_may_reorder_arguments_which_stay_typeset() {
    let term = Line::of(Font::Variable, "x");
    let line = in_french(|| tr_line!("{rule} needs {term}.", rule = "`add`"));
    let runs: Vec<_> = line.0.iter().map(|run| (run.text.as_str(), run.font)).collect();
    let [words, code] = [Font::Words, Font::Code];
    assert_eq!(
        runs,
        [("Il faut ", words), ("x", Font::Variable), (" à ", words), ("add", code), (".", words)]
    );
}

#[test]
fn a_missing_or_broken_translation_gives_the_english() {
    assert_eq!(in_french(|| tr!("There is no `{name}`.", name = "x")), "There is no `x`.");
    assert_eq!(in_french(|| tr!("It is stuck.")), "It is stuck.");
}

#[test]
fn a_constant_is_translated_when_it_is_displayed() {
    const HINT: Message = Message("Keep one.");
    assert_eq!(in_french(|| HINT.to_string()), "Gardez-en un.");
    assert_eq!(HINT.to_string(), "Keep one.");
}

#[test]
fn a_panic_leaves_no_catalogue_behind() {
    assert!(std::panic::catch_unwind(|| in_french(|| panic!("on purpose"))).is_err());
    assert_eq!(tr!("Keep one."), "Keep one.");
}

#[test]
fn braces_in_an_argument_stay_text() {
    assert_eq!(
        tr!("Write `{{ {first} }}`, {second}.", first = "{second}", second = 2),
        "Write `{ {second} }`, 2."
    );
}

#[test]
fn lists_and_numbers() {
    assert_eq!(all_of(quoted(["a", "b", "c"])), "`a`, `b` and `c`");
    assert_eq!([one_of([1, 2]), one_of([1]), one_of([1; 0])], ["1 or 2", "1", ""]);
    assert_eq!([999, 1_000, 1_002_030].map(grouped), ["999", "1,000", "1,002,030"]);
}
