//! A light colouring of cells, word by word, that needs no parse and so suits wrong cells too.

const KEYWORDS: &str = "and assert begin do done else end false fi fix fun if in let mod not od \
                        or rec repeat skip then true until while";

/// What a stretch of a cell is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Header,
    Comment,
    Keyword,
    Number,
    Plain,
}

/// A cell cut into stretches that, put end to end, give it back.
pub fn tokens(source: &str) -> Vec<(Token, &str)> {
    let mut tokens = Vec::new();
    let mut rest = source;
    let mut starts_line = true;
    while !rest.is_empty() {
        let (token, length) = first_token(rest, starts_line);
        let (text, after) = rest.split_at(length);
        starts_line = text == "\n" || starts_line && text.trim().is_empty();
        tokens.push((token, text));
        rest = after;
    }
    tokens
}

/// The kind and the length in bytes of the stretch that begins a text.
fn first_token(text: &str, starts_line: bool) -> (Token, usize) {
    let line = || text.find('\n').unwrap_or(text.len());
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let is_magic = |name: &str| name.starts_with(|c: char| c == '%' || c.is_alphabetic());
    if starts_line && text.strip_prefix('%').is_some_and(is_magic) {
        (Token::Header, line())
    } else if text.starts_with("//") || starts_line && text.starts_with('#') {
        (Token::Comment, line())
    } else if text.starts_with("(*") || text.starts_with("/*") {
        (Token::Comment, course::block_length(text).unwrap_or(text.len()))
    } else if text.starts_with(is_in_word) {
        let word = &text[..text.find(|c| !is_in_word(c)).unwrap_or(text.len())];
        let token = if word.starts_with(|c: char| c.is_ascii_digit()) {
            Token::Number
        } else if KEYWORDS.split(' ').any(|keyword| keyword.eq_ignore_ascii_case(word)) {
            Token::Keyword
        } else {
            Token::Plain
        };
        (token, word.len())
    } else {
        (Token::Plain, text.chars().next().map_or(0, char::len_utf8))
    }
}
