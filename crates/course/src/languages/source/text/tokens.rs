//! A rough split into words and signs, for the checks that stand outside the grammar.

use unicode_normalization::char::is_combining_mark;

use report::Span;

/// The signs of several characters, each before those that it begins with.
const LONG_SIGNS: &[&str] = &[
    "::=", "|->", ":=", "<-", "->", "=>", "=<", "==", "<=", ">=", "<>", "!=", "~=", "+=", "-=", "*=", "/=",
    "%=", "++", "--", "**", "&&", "||", "/\\", "\\/", ";;", "::", "*)", "*/",
];

/// A word, a numeral or a sign; empty at either end of the text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Token<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl std::fmt::Display for Token<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.text)
    }
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self) -> Span {
        self.start..self.end()
    }

    /// Whether it is one of these, in any letter case.
    pub fn is(&self, spellings: &[&str]) -> bool {
        spellings.iter().any(|s| s.eq_ignore_ascii_case(self.text))
    }

    /// Whether it has the form of a name or a keyword.
    pub fn is_word(&self) -> bool {
        self.text.starts_with(|c: char| c == '_' || c.is_alphabetic() && c != 'λ')
    }

    pub fn is_numeral(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_digit())
    }

    /// Whether it is a spelling of `:=` that is nothing else.
    pub fn assigns(&self) -> bool {
        self.is(&[":=", "::=", "<-", "←", "≔", "⟵", "+=", "-=", "*="])
    }
}

fn continues_word(c: char) -> bool {
    c.is_alphabetic()
        || matches!(c, '0'..='9' | '₀'..='₉' | '_' | '\'')
        || !c.is_ascii() && is_combining_mark(c)
}

/// The first token at or after an offset.
pub fn token_at(text: &str, offset: usize) -> Token<'_> {
    let rest = text[offset..].trim_start();
    let length = match rest.chars().next() {
        None => 0,
        Some(c) if continues_word(c) && c != 'λ' => rest.find(|c| !continues_word(c)).unwrap_or(rest.len()),
        Some(c) => {
            let long = LONG_SIGNS.iter().find(|sign| rest.starts_with(**sign));
            long.map_or(c.len_utf8(), |sign| sign.len())
        }
    };
    Token { text: &rest[..length], start: text.len() - rest.len() }
}

/// The last token that ends at or before an offset.
pub fn token_before(text: &str, offset: usize) -> Token<'_> {
    let head = text[..offset].trim_end();
    let start = match head.chars().next_back() {
        None => 0,
        Some(c) if continues_word(c) => head.trim_end_matches(continues_word).len(),
        Some(c) => {
            let long = LONG_SIGNS.iter().find(|sign| head.ends_with(**sign));
            head.len() - long.map_or(c.len_utf8(), |sign| sign.len())
        }
    };
    Token { text: &head[start..], start }
}

pub fn tokens(text: &str, span: Span) -> impl Iterator<Item = Token<'_>> {
    let text = &text[..span.end];
    let first = token_at(text, span.start);
    std::iter::successors(Some(first), |last| Some(token_at(text, last.end())))
        .take_while(|token| !token.text.is_empty())
}

/// A text on one line, its middle left out if it is too long for a message.
pub fn excerpt(text: &str) -> String {
    const KEPT_AT_EACH_END: usize = 30;
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let head = line.char_indices().nth(KEPT_AT_EACH_END);
    let tail = line.char_indices().nth_back(KEPT_AT_EACH_END);
    match (head, tail) {
        (Some((head, _)), Some((tail, _))) if head + 5 < tail => {
            format!("{} ... {}", line[..head].trim_end(), line[tail..].trim_start())
        }
        _ => line,
    }
}
