//! The tokens of a pattern or a declaration.

use pest::Parser;
use pest::iterators::Pair;

use crate::engine::syntax::{Display, Grammar};
use crate::term::fault::Span;

#[derive(pest_derive::Parser)]
#[grammar = "engine/load/rules.pest"]
pub struct RulesParser;

#[derive(Clone, Debug)]
pub struct Token {
    pub text: String,
    pub span: Span,
    pub spaced: bool,
}

pub fn span_of(pair: &Pair<Rule>) -> Span {
    pair.as_span().start()..pair.as_span().end()
}

/// From the first token's start to the last one's end.
pub fn extent(tokens: &[Token]) -> Span {
    tokens.first().zip(tokens.last()).map_or(0..0, |(first, last)| first.span.start..last.span.end)
}

/// The tokens of a declaration, in which a run of signs is one token.
pub fn declared(text: &Pair<Rule>) -> Vec<Token> {
    let offset = text.as_span().start();
    let parsed = RulesParser::parse(Rule::tokens, text.as_str());
    let pairs = parsed.into_iter().flatten().flat_map(Pair::into_inner);
    let mut tokens: Vec<Token> = Vec::new();
    for pair in pairs.filter(|pair| pair.as_rule() != Rule::EOI) {
        let span = offset + pair.as_span().start()..offset + pair.as_span().end();
        let spaced = tokens.last().is_some_and(|last| last.span.end < span.start);
        let stem = pair.as_str().trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
        let text = match stem {
            "⟨" => "<".to_owned(),
            "⟩" => ">".to_owned(),
            _ => format!("{}{}", Display::ascii(stem), &pair.as_str()[stem.len()..]),
        };
        match stem {
            "⟦" | "⟧" => {
                let text = if stem == "⟦" { "[" } else { "]" };
                tokens.extend([spaced, false].map(|spaced| Token {
                    text: text.into(),
                    span: span.clone(),
                    spaced,
                }));
            }
            _ => tokens.push(Token { text, span, spaced }),
        }
    }
    tokens
}

/// The tokens of a pattern, with each run of signs split into the longest that `grammar` knows.
pub fn of_pattern(text: &Pair<Rule>, grammar: &Grammar) -> Vec<Token> {
    let known =
        |sign: &str| grammar.signatures().iter().any(|found| found.tokens().any(|token| token == sign));
    let mut tokens = Vec::new();
    for mut token in declared(text) {
        while token.text.len() == token.span.len()
            && token.text.chars().all(|c| c.is_ascii_punctuation())
            && !known(&token.text)
            && let Some(length) =
                (1..token.text.len().min(8)).rev().find(|length| known(&token.text[..*length]))
        {
            let middle = token.span.start + length;
            let rest =
                Token { text: token.text.split_off(length), span: middle..token.span.end, spaced: false };
            tokens.push(Token { span: token.span.start..middle, ..token });
            token = rest;
        }
        tokens.push(token);
    }
    tokens
}

/// Splits at each `|` that is outside brackets, `<a | b>` included.
pub fn alternatives(tokens: &[Token]) -> Vec<&[Token]> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for (index, token) in tokens.iter().enumerate() {
        let tight_after = tokens.get(index + 1).is_some_and(|next| !next.spaced);
        match token.text.as_str() {
            "(" | "[" | "{" => depth += 1,
            "<" if tight_after && (index == start || token.spaced) => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            ">" if !token.spaced => depth = depth.saturating_sub(1),
            "|" if depth == 0 => {
                parts.push(&tokens[start..index]);
                start = index + 1;
            }
            _ => {}
        }
    }
    parts.push(&tokens[start..]);
    parts.retain(|part| !part.is_empty());
    parts
}
