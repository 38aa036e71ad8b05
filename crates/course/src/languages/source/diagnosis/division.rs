//! Python's `n // 2`, which would read as `n` and a comment.

use rustc_hash::FxHashSet;

use crate::languages::source::added::Extension;
use crate::languages::source::grammar::{Rule, run};
use crate::languages::source::item::Dialect;
use crate::languages::source::text::Source;
use crate::languages::source::text::comments::Comments;
use crate::languages::source::text::tokens::{excerpt, tokens};
use crate::languages::source::words::is_reserved;
use report::Diagnostic;

/// What may follow a divisor and end its expression.
const ENDINGS: &[&str] =
    &[";", ";;", "}", ",", "do", "then", "else", "in", "done", "od", "fi", "end", "endif", "{", "or"];

/// Refuses the first `//` comment that could be a division; `given` are more variables.
pub fn check(source: &Source, dialect: Dialect, given: &[&str]) -> Result<(), Diagnostic> {
    let given: FxHashSet<&str> = given.iter().copied().collect();
    let is_variable = |word: &str| {
        // One letter is not a remark, with or without digits and primes.
        let is_letter = !word.chars().skip(1).any(char::is_alphabetic);
        is_letter || source.words.contains_key(word) || given.contains(word)
    };
    for comment in source.comments {
        if !source.text[comment.clone()].starts_with("//") || source.layout.starts_line(comment.start) {
            continue;
        }
        let before = source.token_before(comment.start);
        let is_name = before.is_word() && !is_reserved(before.text, dialect);
        if !(is_name || before.is_numeral() || before.text == ")") {
            continue;
        }
        if let Some(divisor) = divisor(&source.text[comment.start + 2..comment.end], dialect, is_variable) {
            let hint = if matches!(dialect, Dialect::Ea | Dialect::Lea) {
                tr!("FUN and IMP divide with `/ {divisor}`.\nFor a comment, write `(* {divisor} *)`.")
            } else {
                tr!("To divide, write `/ {divisor}`.\nFor a comment, write `(* {divisor} *)`.")
            };
            let message =
                tr!("This `//` can be read in two ways: it begins a comment, but it looks like a division.");
            return Err(Diagnostic::new(comment.start..comment.start + 2, message, hint));
        }
    }
    Ok(())
}

/// The expression over numbers and variables that a comment's text begins with, if it does.
fn divisor(text: &str, dialect: Dialect, is_variable: impl Fn(&str) -> bool) -> Option<String> {
    let inner = Comments::find(text);
    let text = &inner.blank(text);
    let mut depth = 0;
    let mut end = 0;
    for token in tokens(text, 0..text.len()) {
        depth += i32::from(token.text == "(") - i32::from(token.text == ")");
        if depth < 0 || depth == 0 && token.is(ENDINGS) {
            // After a comma, words are more likely a remark: `// x, the result`.
            let is_remark = token.text == "," && dialect != Dialect::Fun;
            end = if is_remark { 0 } else { end };
            break;
        }
        if token.is_word() && !token.is(&["mod", "and"]) && !is_variable(token.text) {
            return None;
        }
        end = token.end();
    }
    let divisor = &text[..end];
    let start = if dialect == Dialect::Fun { Rule::fun_program } else { Rule::imp_lone };
    run(start, divisor, 0, &Extension::plain(dialect)).ok().map(|_| excerpt(divisor))
}
