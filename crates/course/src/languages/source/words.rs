//! Names and keywords.

use super::grammar::{Rule, matches_whole};
use super::item::Dialect;
use super::text::normalise::normalise;

const EA: &[&str] = &["begin", "end"];
const LEA: &[&str] = &["begin", "end", "in", "let"];
const FUN: &[&str] = &[
    "and", "begin", "else", "end", "endif", "false", "ff", "fi", "fix", "fst", "fun", "if", "in", "lambda",
    "let", "mod", "not", "or", "rec", "snd", "then", "true", "tt",
];
const IMP: &[&str] = &[
    "and", "begin", "do", "done", "else", "end", "endif", "false", "ff", "fi", "if", "in", "int", "local",
    "mod", "not", "od", "or", "skip", "then", "true", "tt", "while",
];

/// The words that a language gives a meaning to, in lower case. A few can also be names.
pub fn keywords(dialect: Dialect) -> &'static [&'static str] {
    match dialect {
        Dialect::Ea => EA,
        Dialect::Lea => LEA,
        Dialect::Fun => FUN,
        Dialect::Imp => IMP,
    }
}

/// Whether a text, once normalised, can name a variable or a definition.
pub fn is_name(text: &str, dialect: Dialect) -> bool {
    let rule = match dialect {
        Dialect::Ea | Dialect::Lea => Rule::lea_name,
        Dialect::Fun => Rule::fun_name,
        Dialect::Imp => Rule::imp_name,
    };
    let text = normalise(text).text;
    text != "_" && matches_whole(rule, &text)
}

/// Whether a word can never be a name.
pub fn is_reserved(word: &str, dialect: Dialect) -> bool {
    let rule = match dialect {
        Dialect::Ea | Dialect::Lea => Rule::lea_keyword,
        Dialect::Fun => Rule::fun_keyword,
        Dialect::Imp => Rule::imp_keyword,
    };
    matches_whole(rule, word)
}

/// A language's name in a sentence.
pub fn title(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Ea => "EA",
        Dialect::Lea => "LEA",
        Dialect::Fun => "FUN",
        Dialect::Imp => "IMP",
    }
}
