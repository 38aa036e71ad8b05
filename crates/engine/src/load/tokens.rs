//! The tokens of a pattern or a declaration.

use pest::Parser;
use pest::iterators::Pair;
use rustc_hash::FxHashSet;

use crate::rule::Definition;
use crate::syntax::{Display, Grammar};
use prose::Span;

#[derive(pest_derive::Parser)]
#[grammar = "load/rules.pest"]
pub struct RulesParser;

#[derive(Clone, Debug)]
pub struct Token {
    /// In its ASCII spelling, where it has one.
    pub text: String,
    pub typed: String,
    /// The tokens of the grammar that it may stand for besides.
    pub meanings: Vec<String>,
    pub span: Span,
    pub spaced: bool,
}

impl Token {
    fn new(typed: &str, start: usize, spaced: bool) -> Self {
        let digit = |sign: char| {
            "₀₁₂₃₄₅₆₇₈₉".chars().zip('0'..).find(|(small, _)| *small == sign).map_or(sign, |(_, digit)| digit)
        };
        let plain: String = typed.chars().map(digit).collect();
        let stem = plain.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
        let text = match stem {
            "⟨" | "〈" => "<".to_owned(),
            "⟩" | "〉" => ">".to_owned(),
            _ => format!("{}{}", Display::ascii(stem), &plain[stem.len()..]),
        };
        Self { text, typed: typed.into(), meanings: Vec::new(), span: start..start + typed.len(), spaced }
    }

    pub fn is(&self, token: &str) -> bool {
        self.text == token || self.meanings.iter().any(|meaning| meaning == token)
    }

    /// `?x`, or `?` alone unless the syntax uses that sign.
    pub fn is_unknown(&self, grammar: &Grammar) -> bool {
        self.text.starts_with('?') && !grammar.is_keyword(&self.text)
    }

    pub fn is_word(&self) -> bool {
        self.text.starts_with(|first: char| first.is_alphabetic() || first == '_')
    }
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
    runs(text.as_str(), text.as_span().start())
}

pub fn runs(text: &str, offset: usize) -> Vec<Token> {
    let parsed = RulesParser::parse(Rule::tokens, text);
    let pairs = parsed.into_iter().flatten().flat_map(Pair::into_inner);
    let mut tokens: Vec<Token> = Vec::new();
    for pair in pairs.filter(|pair| pair.as_rule() != Rule::EOI) {
        let start = offset + pair.as_span().start();
        let token = Token::new(pair.as_str(), start, tokens.last().is_some_and(|last| last.span.end < start));
        match pair.as_str() {
            sign @ ("⟦" | "⟧") => {
                let text = if sign == "⟦" { "[" } else { "]" };
                tokens.extend([token.spaced, false].map(|spaced| Token {
                    text: text.into(),
                    spaced,
                    ..token.clone()
                }));
            }
            _ => tokens.push(token),
        }
    }
    tokens
}

/// The tokens that a system is written with.
pub struct Lexicon<'a> {
    known: FxHashSet<&'a str>,
    display: &'a Display,
}

impl<'a> Lexicon<'a> {
    pub fn new(definition: &'a Definition) -> Self {
        let known = definition.grammar.signatures().iter().flat_map(|found| found.tokens()).collect();
        Self { known, display: &definition.display }
    }

    /// The tokens of a text that begins at `offset`, with each run of signs split into the longest known.
    pub fn tokens(&self, text: &str, offset: usize) -> Vec<Token> {
        let known = |sign: &str| self.known.contains(sign) || Display::is_spelling(sign) || sign == "?";
        let mut tokens: Vec<Token> = Vec::new();
        for token in runs(text, offset) {
            if !token.typed.bytes().all(|sign| sign.is_ascii_punctuation()) {
                // In `↦_a`, the subscript is a part of the sign.
                if let Some(last) =
                    tokens.last_mut().filter(|_| !token.spaced && token.typed.starts_with('_'))
                    && let whole = format!("{}{}", last.typed, token.typed)
                    && self.display.symbols.values().any(|shown| *shown == whole)
                {
                    *last = Token::new(&whole, last.span.start, last.spaced);
                } else {
                    tokens.push(token);
                }
                continue;
            }
            let mut rest = token.typed.as_str();
            while !rest.is_empty() {
                let length = (1..=rest.len().min(8))
                    .rev()
                    .find(|length| known(&rest[..*length]))
                    .unwrap_or(rest.len());
                let spaced = token.spaced && rest.len() == token.typed.len();
                tokens.push(Token::new(&rest[..length], token.span.end - rest.len(), spaced));
                rest = &rest[length..];
            }
        }
        for token in tokens.iter_mut().filter(|token| {
            // `\` is a primitive's sign, so it is always known.
            !token.typed.is_ascii()
                || token.typed == "\\"
                || Display::is_spelling(&token.typed) && !self.known.contains(&*token.typed)
        }) {
            let meanings = self.known.iter().filter(|known| self.display.may_mean(&token.typed, known));
            token.meanings = meanings.map(|meaning| (*meaning).to_owned()).collect();
        }
        tokens
    }
}

/// A `|` that is a sign of the syntax, in a line where `|` separates alternatives.
pub const ESCAPED_BAR: &str = "\\|";

/// Whether the tokens after a `|` are one more arm of the `case` before it.
fn is_arm(before: &[Token], after: &[Token]) -> bool {
    const OPENERS: [&str; 3] = ["case", "match", "function"];
    const OTHER_FORMS: [&str; 11] =
        ["fun", "fn", "λ", "\\", "lambda", "fix", "rec", "mu", "let", "try", "if"];
    let leads =
        |tokens: &[Token], words: &[&str]| tokens.first().is_some_and(|first| words.contains(&&*first.text));
    let arrow = before.iter().find(|token| token.is("->") || token.is("=>"));
    let mut arm = after.iter().take_while(|token| !token.is("|"));
    leads(before, &OPENERS)
        && !leads(after, &OPENERS)
        && !leads(after, &OTHER_FORMS)
        && arm.any(|token| arrow.map_or(token.is("->") || token.is("=>"), |arrow| token.is(&arrow.text)))
        && (arrow.is_some() || before.last().is_some_and(|last| last.is("with") || last.is("of")))
}

/// Splits at each `|` that is outside brackets, `<a | b>` included, and outside a `case`.
pub fn alternatives(tokens: &[Token]) -> Vec<&[Token]> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for (index, token) in tokens.iter().enumerate() {
        let tight_after = tokens.get(index + 1).is_some_and(|next| !next.spaced);
        match token.text.as_str() {
            "(" | "[" | "{" => depth += 1,
            "<" if tight_after && (index == start || token.spaced) => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            ">" if !token.spaced => depth = depth.saturating_sub(1),
            "|" if depth == 0 && !is_arm(&tokens[start..index], &tokens[index + 1..]) => {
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
