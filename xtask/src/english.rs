//! Finds English that no catalogue could translate.

use crate::messages::is_message;
use crate::source::File;

/// What these say is for a developer.
const ASSERTIONS: [&str; 7] =
    ["expect", "panic!", "unreachable!", "assert!", "assert_eq!", "debug_assert!", "debug_assert_eq!"];

/// The words of programs, assertions, answers and rules files.
const KEYWORDS: &str = "let rec in fun if then else while do done skip not and or true false forall exists fix \
    repeat until fst snd mod int bool unit notin dom emp invariant variant by imp petitpas \
    syntax values contexts operators binder binds precedence left judgement function unset start derive final \
    show as section remove layer";

/// These write in formal languages (Rocq, SMT-LIB, TeX, HTML, the shell), or only to a log or to the compiler.
const EXEMPT: [&str; 8] = [
    "/relations/rocq/",
    "/solver/script.rs",
    "crates/native/src/z3.rs",
    "crates/prose-macros/",
    "src/cli/document/highlight.rs",
    "src/cli/document/html/",
    "src/cli/document/latex/formula.rs",
    "src/kernel/",
];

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

/// A text with a space and a word. A lone word is not found, since it may as well be a key or a name.
fn is_prose(text: &str) -> bool {
    let is_word = |piece: &str| {
        let word = piece.trim_start_matches('(').trim_end_matches(['.', ',', ':', ';', '?', ')']);
        word.len() > 1
            && word.chars().skip(1).all(|sign| sign.is_ascii_lowercase())
            && word.starts_with(|sign: char| sign.is_ascii_alphabetic())
            && KEYWORDS.split(' ').all(|keyword| keyword != word)
    };
    let is_code = text.starts_with(['%', '\\', '<']) || text.starts_with("--");
    !is_code && text.contains(' ') && text.split('`').step_by(2).flat_map(str::split_whitespace).any(is_word)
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
