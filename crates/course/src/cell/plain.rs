//! A cell's body made plain and rid of comments, with the way back to what was typed.

use crate::languages::source::{Normalised, block_length, normalise};
use report::{Diagnostic, Span};

pub struct Text {
    plain: Normalised,
    /// With a space for each byte of a comment.
    pub code: String,
    pub comments: Vec<Span>,
}

impl Text {
    /// `letter_rules` recognises a line of rules whose letters may be signs. With it, a comment opens only
    /// where a word could not hold its opening.
    pub fn new(body: &str, letter_rules: Option<fn(&str) -> bool>) -> Result<Self, Diagnostic> {
        let (plain, signs_are_letters) = (normalise(body), letter_rules.is_some());
        let mut text = Self { code: String::with_capacity(plain.text.len()), plain, comments: Vec::new() };
        let (mut line_is_blank, mut after_space) = (true, true);
        // Once a comment is found unclosed, no later one is looked for, which keeps this linear.
        let mut blocks_close = true;
        while let Some(sign) = text.plain.text[text.code.len()..].chars().next() {
            let at = text.code.len();
            let rest = &text.plain.text[at..];
            let line = || rest.split('\n').next().unwrap_or_default();
            let may_open = after_space || !signs_are_letters;
            let length = match rest.as_bytes() {
                [b'(' | b'/', b'*', ..] if may_open && blocks_close => {
                    let length = block_length(rest);
                    blocks_close = length.is_some();
                    if !blocks_close && !signs_are_letters {
                        return Err(text.error(
                            at..at + 2,
                            tr!("This comment is never closed."),
                            tr!("Close `(*` with `*)`, and `/*` with `*/`."),
                        ));
                    }
                    length
                }
                [b'/', b'/', ..] if may_open => Some(line().len()),
                [b'#', ..] if line_is_blank => {
                    let is_rule =
                        !rest.starts_with("# ") && letter_rules.is_some_and(|is_rule| is_rule(line()));
                    (!is_rule).then(|| line().len())
                }
                _ => None,
            };
            match length {
                Some(length) => {
                    text.code
                        .extend(rest[..length].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
                    text.comments.push(at..at + length);
                }
                None if sign.is_control() && !sign.is_whitespace() => {
                    return Err(text.error(
                        at..at + sign.len_utf8(),
                        tr!("This is a control character."),
                        tr!("Delete it."),
                    ));
                }
                None => {
                    text.code.push(sign);
                    after_space = sign.is_whitespace();
                    line_is_blank = sign == '\n' || line_is_blank && after_space;
                }
            }
        }
        Ok(text)
    }

    /// With its comments.
    pub fn plain(&self) -> &str {
        &self.plain.text
    }

    pub fn error(&self, span: Span, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.plain.original_span(&span), message, hint)
    }

    /// A stretch of the code without the spaces around it.
    pub fn trimmed(&self, span: Span) -> Span {
        let piece = self.code[span.clone()].trim_end();
        span.start + piece.len() - piece.trim_start().len()..span.start + piece.len()
    }

    /// The stretches between separators, without the blank ones.
    pub fn split(&self, span: Span, separators: &[char]) -> Vec<Span> {
        let mut start = span.start;
        let pieces = self.code[span].split(separators).map(|piece| {
            let span = start..start + piece.len();
            start = span.end + 1;
            self.trimmed(span)
        });
        pieces.filter(|span| !span.is_empty()).collect()
    }
}
