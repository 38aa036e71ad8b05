//! The tokens of a unification problem.

use report::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Name,
    Equals,
    Arrow,
    Times,
    Open,
    Close,
    OpenSet,
    CloseSet,
    Comma,
    /// A line break outside parentheses, or a semicolon.
    Break,
    Other,
    End,
}

/// A spelling comes before those that it begins with.
const SIGNS: [(&str, Token); 16] = [
    ("=?", Token::Equals),
    ("?=", Token::Equals),
    ("==", Token::Equals),
    ("=", Token::Equals),
    ("≟", Token::Equals),
    ("≐", Token::Equals),
    ("->", Token::Arrow),
    ("→", Token::Arrow),
    ("*", Token::Times),
    ("×", Token::Times),
    ("(", Token::Open),
    (")", Token::Close),
    ("{", Token::OpenSet),
    ("}", Token::CloseSet),
    (",", Token::Comma),
    (";", Token::Break),
];

fn is_in_name(sign: char) -> bool {
    sign.is_alphanumeric() || "_'".contains(sign)
}

/// Every token with its place, and then `End`.
pub fn tokens(code: &str) -> Vec<(Token, Span)> {
    let (mut tokens, mut at, mut depth) = (Vec::new(), 0, 0_usize);
    while let Some(first) = code[at..].chars().next() {
        let rest = &code[at..];
        let (token, length) = match SIGNS.iter().find(|(sign, _)| rest.starts_with(sign)) {
            Some((sign, token)) => (Some(*token), sign.len()),
            None if is_in_name(first) => {
                (Some(Token::Name), rest.find(|sign| !is_in_name(sign)).unwrap_or(rest.len()))
            }
            None if first.is_whitespace() => {
                ((first == '\n' && depth == 0).then_some(Token::Break), first.len_utf8())
            }
            None => (Some(Token::Other), first.len_utf8()),
        };
        depth = (depth + usize::from(first == '(')).saturating_sub(usize::from(first == ')'));
        tokens.extend(token.map(|token| (token, at..at + length)));
        at += length;
    }
    tokens.push((Token::End, at..at));
    tokens
}
