//! Pasted text made plain, without losing where each character was.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use report::Span;

/// A plain text, and the way back to the text it came from.
#[derive(Clone, Debug)]
pub struct Normalised {
    pub text: String,
    edits: Vec<Edit>,
}

/// One stretch of the original that was replaced.
#[derive(Clone, Debug)]
struct Edit {
    plain: Span,
    original: Span,
}

impl Normalised {
    pub fn original_span(&self, span: &Span) -> Span {
        self.original(span.start)..self.original(span.end)
    }

    /// The offset in the original text of this offset in the plain one.
    pub fn original(&self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        let begun = self.edits.partition_point(|e| e.plain.start <= offset);
        match self.edits[..begun].last() {
            None => offset,
            Some(edit) if offset < edit.plain.end => edit.original.start,
            Some(edit) => edit.original.end + (offset - edit.plain.end),
        }
    }
}

/// Replaces what word processors and PDF readers put in a text by what a keyboard gives.
pub fn normalise(original: &str) -> Normalised {
    let mut text = String::with_capacity(original.len());
    let mut edits = Vec::new();
    let mut start = 0;
    while start < original.len() {
        let cluster = first_cluster(&original[start..]);
        let plain_start = text.len();
        match cluster {
            "\r\n" => text.push('\n'),
            STRUCK_EQUALS => text.push('≠'),
            _ => push_cluster(cluster, &mut text),
        }
        if text[plain_start..] != *cluster {
            edits.push(Edit { plain: plain_start..text.len(), original: start..start + cluster.len() });
        }
        start += cluster.len();
    }
    Normalised { text, edits }
}

/// How TeX's `≠` comes out of a PDF: the stroke first.
const STRUCK_EQUALS: &str = "\u{338}=";

/// The first character of a text, with the accents that follow it.
fn first_cluster(text: &str) -> &str {
    if text.starts_with("\r\n") || text.starts_with(STRUCK_EQUALS) {
        let end = if text.starts_with('\r') { 2 } else { STRUCK_EQUALS.len() };
        return &text[..end];
    }
    let next = text
        .char_indices()
        .skip(1)
        .find(|&(at, c)| c.is_ascii() || !is_combining_mark(c) || text[at..].starts_with(STRUCK_EQUALS));
    next.map_or(text, |(end, _)| &text[..end])
}

/// Appends the plain form of a character and its accents.
fn push_cluster(cluster: &str, text: &mut String) {
    let start = text.len();
    cluster.chars().for_each(|c| push_plain(c, text));
    if !text[start..].is_ascii() {
        let composed: String = text[start..].nfc().collect();
        text.replace_range(start.., &composed);
    }
}

/// Appends the plain form of one character, which may be nothing.
fn push_plain(c: char, text: &mut String) {
    match c {
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => text.push('\n'),
        '\n' | '\t' => text.push(c),
        _ if c.is_whitespace() => text.push(' '),
        _ if c.is_ascii() => text.push(c),
        // Soft hyphen, zero-width characters, direction marks, variation selectors, byte-order mark.
        '\u{ad}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' => {}
        '\u{2060}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' => {}
        '’' | '‘' | '′' | 'ʹ' | 'ʼ' | '´' => text.push('\''),
        '″' => text.push_str("''"),
        '‴' => text.push_str("'''"),
        '−' | '\u{2010}'..='\u{2015}' => text.push('-'),
        '∗' => text.push('*'),
        '∼' | '˜' => text.push('~'),
        '∕' | '⁄' => text.push('/'),
        '∶' => text.push(':'),
        '∣' => text.push('|'),
        // Mathematical letters (the italic h stands apart), ligatures, full-width forms, micro.
        '\u{1d400}'..='\u{1d7ff}' | 'ℎ' | 'ﬀ'..='ﬆ' | '！'..='～' | 'µ' => {
            text.extend(std::iter::once(c).nfkc());
        }
        _ => text.push(c),
    }
}
