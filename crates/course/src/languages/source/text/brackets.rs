//! Which `end` belongs to a `begin`, and which bracket is left open.

use super::Source;
use super::tokens::{Token, token_before, tokens};
use crate::languages::source::nesting::{MAX_NESTING, too_deep};
use report::{Diagnostic, Span};

/// Who gets an `end` that could close either a `begin` or an `if` or `while` inside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EndClaim {
    /// The `begin`, unless the `end` starts a line that is indented further.
    ByIndentation,
    Begin,
    Innermost,
}

/// A stretch of code as the grammars read it.
pub struct Bracketed {
    /// The stretch, with round brackets for each `begin` and its `end`, at the same offsets.
    pub text: String,
    /// The innermost bracket that nothing closes.
    pub unclosed: Option<Span>,
    /// Whether another `EndClaim` could give another text.
    pub contested: bool,
}

struct Open<'a> {
    bracket: Token<'a>,
    /// How many `if` and `while` directly inside could still take an `end`.
    heads: usize,
}

fn closer_of(opener: Token) -> Option<&'static str> {
    [("(", ")"), ("{", "}"), ("begin", "end")]
        .into_iter()
        .find_map(|(open, close)| opener.is(&[open]).then_some(close))
}

/// The diagnostic of an opening bracket that nothing closes, or only the `wrong` kind.
pub fn never_closed(opener: Token, wrong: Option<Token>) -> Diagnostic {
    let (open, close) = (opener.text, closer_of(opener).unwrap_or(")"));
    let (message, hint) = match wrong {
        Some(wrong) => (
            tr!("This `{open}` is never closed: `{wrong}` comes first."),
            tr!("Close it with `{close}` before that, or in its place."),
        ),
        None => (tr!("This `{open}` is never closed."), tr!("Add the `{close}` that closes it.")),
    };
    Diagnostic::new(opener.span(), message, hint)
}

/// Refuses a `)` or a `}` with no bracket open, or with a `begin` open, which it would close.
fn check_closer(closer: Token, open: &[Open]) -> Result<(), Diagnostic> {
    match open.last() {
        Some(inner) if inner.bracket.is_word() => Err(never_closed(inner.bracket, Some(closer))),
        Some(_) => Ok(()),
        None => Err(Diagnostic::new(
            closer.span(),
            tr!("This `{closer}` closes no bracket."),
            tr!("Remove it, or add the bracket that it closes."),
        )),
    }
}

/// Whether an `end` is the last word on the last line, as it is before the `if` of `end if`.
fn ends_with_end(code: &str) -> bool {
    let last = token_before(code, code.len());
    last.is(&["end"]) && !code[last.end()..].contains('\n')
}

/// Pairs the brackets in a stretch of code, refusing stray ones and those that nest too deep.
pub fn pair_brackets(source: &Source, span: Span, claim: EndClaim) -> Result<Bracketed, Diagnostic> {
    let (code, layout) = (source.code, &source.layout);
    let mut text = code[span.clone()].to_owned();
    let mut respell = |token: Token, bracket: &str| {
        text.replace_range(token.start - span.start..token.end() - span.start, bracket);
    };
    let mut open: Vec<Open> = Vec::new();
    let mut contested = false;
    for token in tokens(code, span.clone()) {
        if closer_of(token).is_some() {
            if open.len() == MAX_NESTING {
                return Err(too_deep(token.span()));
            }
            if token.is_word() {
                respell(token, "(    ");
            }
            open.push(Open { bracket: token, heads: 0 });
            continue;
        }
        if token.is(&[")", "}"]) {
            check_closer(token, &open)?;
        }
        let Some(inner) = open.last_mut() else {
            continue;
        };
        let closes = closer_of(inner.bracket).is_some_and(|closer| token.is(&[closer]));
        let is_contested = closes && token.is_word() && inner.heads > 0;
        contested |= is_contested;
        let goes_to_head = is_contested
            && match claim {
                EndClaim::ByIndentation => {
                    layout.starts_line(token.start)
                        && layout.indentation(token.start) > layout.indentation(inner.bracket.start)
                }
                EndClaim::Begin => false,
                EndClaim::Innermost => true,
            };
        if closes && !goes_to_head {
            if token.is_word() {
                respell(token, "  )");
            }
            open.pop();
        } else if token.is(&["if", "while"]) && !ends_with_end(&code[..token.start]) {
            inner.heads += 1;
        } else if token.is(&["end", "fi", "endif", "done", "od", "endwhile"]) {
            inner.heads = inner.heads.saturating_sub(1);
        }
    }
    let unclosed = open.last().map(|inner| inner.bracket.span());
    Ok(Bracketed { text, unclosed, contested })
}
