//! Sentences that were run as a program.

use crate::languages::source::added::Extension;
use crate::languages::source::item::Dialect;
use crate::languages::source::text::Source;
use crate::languages::source::text::tokens::Token;
use crate::languages::source::words::keywords;
use report::Diagnostic;

/// What a sentence seldom holds, and nearly every program does.
const SIGNS_OF_CODE: &[char] = &['=', '+', '<', '>', ';', '{', '\\', 'λ', '→', '←', '≔', '×', '⊕'];

/// Refuses a text that begins with a sentence; `fault` is what reading it gave, if it failed.
pub fn check(source: &Source, added: &Extension, diagnostic: Option<&Diagnostic>) -> Result<(), Diagnostic> {
    let (dialect, first) = (added.dialect, source.token_at(0));
    if added.tokens.iter().any(|token| first.is(&[token])) {
        return Ok(());
    }
    let start = first.start;
    let text = source.code[start..].lines().next().unwrap_or_default().trim_end();
    let span = start..start + text.len();
    let words = source.tokens(span.clone()).filter(Token::is_word).take(WORDS_EXAMINED);
    let line = Line { text, words: words.collect() };
    // Words side by side are an application in FUN, so it takes more to refuse a line that is read.
    let is_prose = if diagnostic.is_some_and(|diagnostic| diagnostic.span.start <= span.end) {
        line.resembles_prose(dialect)
    } else {
        dialect == Dialect::Fun && !source.code.contains(SIGNS_OF_CODE) && line.is_surely_prose()
    };
    if !is_prose {
        return Ok(());
    }
    Err(Diagnostic::new(
        span,
        tr!("This looks like prose, not a program."),
        tr!("Make the cell a Markdown cell (Esc, then M), or put the text in a comment: \
         `(* like this *)`."),
    ))
}

const WORDS_EXAMINED: usize = 50;

/// The first line of a text.
struct Line<'a> {
    text: &'a str,
    words: Vec<Token<'a>>,
}

impl Line<'_> {
    /// Whether a line that could not be read is more like a sentence than a mistaken program.
    fn resembles_prose(&self, dialect: Dialect) -> bool {
        let is_punctuated = self.text.ends_with(['.', '?', '!', ':']);
        let begins_with_keyword = self.words.first().is_some_and(is_keyword);
        match self.ordinary_words() {
            0 | 1 => false,
            count if self.text.contains(SIGNS_OF_CODE) => {
                count >= 3 && is_punctuated && self.is_capitalised()
            }
            count if begins_with_keyword => count >= 3 && is_punctuated,
            count => is_punctuated || self.is_capitalised() || count >= 4 && dialect != Dialect::Fun,
        }
    }

    /// Whether a line that reads as an application is a sentence all the same.
    fn is_surely_prose(&self) -> bool {
        self.is_capitalised() && self.ordinary_words() >= 4
    }

    /// Whether it begins with an ordinary word that has a capital.
    fn is_capitalised(&self) -> bool {
        self.words.first().is_some_and(is_ordinary) && self.text.starts_with(char::is_uppercase)
    }

    /// How many of its words are ordinary, if most are; else none.
    fn ordinary_words(&self) -> usize {
        let count = self.words.iter().filter(|word| is_ordinary(word)).count();
        if count * 2 > self.words.len() { count } else { 0 }
    }
}

fn is_keyword(word: &Token) -> bool {
    word.is(keywords(Dialect::Imp)) || word.is(keywords(Dialect::Fun))
}

/// Whether a word is two letters or more, and no keyword.
fn is_ordinary(word: &Token) -> bool {
    let is_letters = word.text.chars().all(|c| c.is_alphabetic() || c == '\'');
    is_letters && word.text.chars().nth(1).is_some() && !is_keyword(word)
}
