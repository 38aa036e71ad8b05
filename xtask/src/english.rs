//! Finds English that no catalogue could translate.

use crate::messages::is_message;
use crate::source::File;

/// What these say is for a developer.
const ASSERTIONS: [&str; 7] =
    ["expect", "panic!", "unreachable!", "assert!", "assert_eq!", "debug_assert!", "debug_assert_eq!"];

/// Words that English can hardly do without, and that programs and style sheets do not have.
const COMMON: &str = "the this that these it its is are was were be has have no of to from which but one each \
    cannot can does needs more here";

/// These speak only to Rocq, to TeX, to the compiler, or to an administrator's log.
const EXEMPT: [&str; 4] = ["/rocq/names.rs", "/latex/formula.rs", "crates/prose-macros/", "src/kernel/"];

pub fn untranslated(file: &File) -> Vec<String> {
    if EXEMPT.iter().any(|path| file.path.contains(path)) {
        return Vec::new();
    }
    let mut literals = file.literals();
    literals.retain(|literal| {
        let is_assertion = literal.callers.iter().any(|caller| ASSERTIONS.contains(&caller.as_str()));
        !is_assertion && !is_message(literal) && is_prose(&literal.text)
    });
    let complaint = |line, text| format!("{}:{line}: English outside `tr!`: {text:?}", file.path);
    literals.into_iter().map(|literal| complaint(literal.line, literal.text)).collect()
}

/// A sentence, or a phrase with a common word. The course's test of translation finds rarer and lone words.
fn is_prose(text: &str) -> bool {
    let mut words = text.split('`').step_by(2).flat_map(|prose| prose.split([' ', ',', '.', ':']));
    let is_sentence = text.starts_with(|sign: char| sign.is_ascii_uppercase())
        && text
            .strip_suffix(['.', '?'])
            .is_some_and(|rest| rest.ends_with(|sign: char| sign.is_lowercase() || sign == '`'));
    text.contains(' ') && (is_sentence || words.any(|word| COMMON.split(' ').any(|common| common == word)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(source: &str) -> usize {
        untranslated(&File::new("a.rs", source)).len()
    }

    #[test]
    fn sentences_and_fragments_are_found() {
        assert_eq!(count(r#"f("Keep one."); format!("{rule} needs"); tr!("{why}", why = "it is stuck")"#), 3);
    }

    #[test]
    fn messages_programs_and_assertions_are_not() {
        let source = r#"/// A comment.
            tr!("{n} step" | "{n} steps"); f("%%imp small-step", "if _ then _ else _"); x.expect("it is set")"#;
        assert_eq!(count(source), 0);
    }
}
