//! The words that bind names in other functional languages, and are mere names here.

use crate::languages::source::text::Source;
use crate::languages::source::text::tokens::Token;
use report::Message;

const BINDERS: &[(&str, Message)] = &[
    ("letrec", Message("Write `let rec`, in two words.")),
    ("let_rec", Message("Write `let rec`, in two words.")),
    ("val", Message("Write `let x = ... in ...`.")),
    ("def", Message("Write `let f x = ... in ...`.")),
    ("fn", Message("Write `fun x -> ...`.")),
];

/// The first such word whose first use begins an expression and binds a name, and what to write.
pub fn foreign_binder<'a>(source: &Source<'a>) -> Option<(Token<'a>, Message)> {
    let used =
        BINDERS.iter().filter_map(|(word, hint)| Some((source.token_at(*source.words.get(word)?), *hint)));
    let binds = |word: &Token| {
        let begins = source.layout.starts_line(word.start)
            || source.token_before(word.start).is(&["(", "=", "in", ";;", "->", "then", "else"]);
        let mut rest = source.tokens(word.end()..source.code.len());
        let is_head = |token: &Token| {
            token.is_word() && !token.is(&["in", "then", "else"]) || token.is(&["(", ",", ")"])
        };
        begins
            && rest.next().is_some_and(|name| name.is_word())
            && rest.find(|token| !is_head(token)).is_some_and(|sign| sign.is(&["=", "=>", "->", ":"]))
    };
    used.filter(|(word, _)| binds(word)).min_by_key(|(word, _)| word.start)
}
