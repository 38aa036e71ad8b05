//! The words of headers, which may be spelt loosely, or wrongly.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use report::{one_of, quoted};

/// A word without its capitals and accents, and with `-` for `_`.
pub fn folded(word: &str) -> String {
    word.nfkd()
        .filter(|sign| !is_combining_mark(*sign))
        .flat_map(char::to_lowercase)
        .map(|sign| if sign == '_' { '-' } else { sign })
        .collect()
}

/// The known word that this one may be a misspelling of.
pub fn nearest<'k>(word: &str, known: &[&'k str]) -> Option<&'k str> {
    let word: String = folded(word).chars().take(40).collect();
    let distance = |other: &&str| {
        let other = folded(other);
        if word.len() > 2 && other.starts_with(&word) {
            (other != word).into()
        } else {
            strsim::damerau_levenshtein(&word, &other)
        }
    };
    // A word of which no letter is kept is no misspelling.
    let is_near = |other: &&str| {
        distance(other) <= 1 + word.len() / 4
            && distance(other) < word.chars().count().max(other.chars().count())
    };
    known.iter().copied().min_by_key(distance).filter(is_near)
}

/// A hint for a word that is none of the `known` ones: the nearest, or else all of them.
pub fn suggestion(word: &str, known: &[impl AsRef<str>]) -> String {
    let known: &[_] = &known.iter().map(AsRef::as_ref).collect::<Vec<_>>();
    match nearest(word, known) {
        Some(nearest) => tr!("Did you mean `{nearest}`?"),
        None => tr!("Write {words}.", words = one_of(quoted(known))),
    }
}

/// The same for a name that a `%%rules` cell may have defined before a restart.
pub fn suggestion_of_rules(word: &str, known: &[&str]) -> String {
    match nearest(word, known) {
        Some(_) => suggestion(word, known),
        None => tr!(
            "{suggestion} If a `%%rules` cell defines `{word}`, run that cell again: a restart forgets every definition.",
            suggestion = suggestion(word, known)
        ),
    }
}
