//! Where a text's comments are.

use report::{Diagnostic, Span};

/// The comments of a text.
pub struct Comments {
    pub spans: Vec<Span>,
    /// The offset of a block comment that runs to the end of the text.
    pub unclosed: Option<usize>,
}

impl Comments {
    /// Finds the comments of a normalised program in a built-in language.
    pub fn find(text: &str) -> Self {
        Self::scan(text, true)
    }

    /// The same in a syntax that rules declare, where `/` may be any sign, and `# ` begins a comment anywhere.
    pub fn find_in_declared(text: &str) -> Self {
        Self::scan(text, false)
    }

    fn scan(text: &str, is_built_in: bool) -> Self {
        let bytes = text.as_bytes();
        let mut spans = Vec::new();
        let mut line_is_blank = true;
        let mut at = 0;
        while at < bytes.len() {
            let rest = &bytes[at..];
            let length = match rest {
                [b'(', b'*', ..] => block_length(&text[at..]),
                [b'#', b' ', ..] if !is_built_in => Some(line_length(&text[at..])),
                [b'/', b'*', ..] if is_built_in => block_length(&text[at..]),
                [b'/', b'/', ..] if is_built_in => Some(line_length(&text[at..])),
                [b'#', ..] if line_is_blank => Some(line_length(&text[at..])),
                _ => {
                    line_is_blank = rest[0] == b'\n' || line_is_blank && rest[0].is_ascii_whitespace();
                    at += 1;
                    continue;
                }
            };
            let Some(length) = length else { return Self { spans, unclosed: Some(at) } };
            spans.push(at..at + length);
            at += length;
        }
        Self { spans, unclosed: None }
    }

    /// The text with a space for each byte of a comment; line breaks stay.
    pub fn blank(&self, text: &str) -> String {
        let mut code = String::with_capacity(text.len());
        for span in &self.spans {
            code.push_str(&text[code.len()..span.start]);
            let comment = text[span.clone()].bytes();
            code.extend(comment.map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        }
        code.push_str(&text[code.len()..]);
        code
    }

    pub fn check_closed(&self, text: &str) -> Result<(), Diagnostic> {
        let Some(at) = self.unclosed else {
            return Ok(());
        };
        let hint = if text[at..].starts_with('/') {
            tr!("Close it with `*/`.")
        } else if text[at..].contains("*)") {
            tr!("Close it with `*)`. Comments nest, so each `(*` inside it needs its own `*)`.")
        } else {
            tr!("Close it with `*)`.")
        };
        Err(Diagnostic::new(at..at + 2, tr!("This comment is never closed."), hint).unfinished_if(true))
    }
}

/// The length of the first line, without its break.
fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// The length of the comment that the text begins with, if it is closed. `(* *)` nests, and `/* */` does not.
pub fn block_length(text: &str) -> Option<usize> {
    if let Some(inside) = text.strip_prefix("/*") {
        return inside.find("*/").map(|length| length + 4);
    }
    let (mut depth, mut at) = (1_usize, 2);
    while depth > 0 {
        (depth, at) = match text.as_bytes().get(at..at + 2)? {
            b"(*" => (depth + 1, at + 2),
            b"*)" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}
