//! Code, line by line. No verbatim environment is used: it could not hold every character.

use unicode_normalization::UnicodeNormalization;

use super::characters::glyph;
use crate::cli::document::highlight::{Token, tokens};
use report::render::latex::escape::math_symbol;

/// As many as fit between the margins.
const COLUMNS: usize = 86;
const TAB_COLUMNS: usize = 4;

/// A page does not break in a listing's first lines, so a short one stays whole.
const LINES_KEPT_TOGETHER: usize = 8;

/// A code cell, highlighted.
pub fn cell(source: &str) -> String {
    listing(&tokens(source.trim_end()))
}

/// A block of code in no known language.
pub fn plain(source: &str) -> String {
    listing(&[(Token::Plain, source.trim_end())])
}

/// The environment that shows some tokens.
fn listing(tokens: &[(Token, &str)]) -> String {
    if tokens.is_empty() {
        return String::new();
    }
    let mut latex = String::from("\\begin{cell}\n");
    for (number, line) in lines(tokens).iter().enumerate() {
        if (1..LINES_KEPT_TOGETHER).contains(&number) {
            latex.push_str(r"\nopagebreak");
        }
        let runs: String = line.chunk_by(|a, b| a.0 == b.0).map(run).collect();
        latex.push_str(&format!("\\cellline{{{runs}}}\n"));
    }
    latex + "\\end{cell}\n"
}

/// The characters of each printed line; a long line goes on below, after a hooked arrow.
fn lines(tokens: &[(Token, &str)]) -> Vec<Vec<(Token, char)>> {
    let (mut lines, mut line) = (Vec::new(), Vec::new());
    for &(token, text) in tokens {
        for character in text.nfc() {
            if character == '\n' {
                lines.push(std::mem::take(&mut line));
                continue;
            }
            if line.len() >= COLUMNS {
                let continuation = vec![(Token::Comment, '↪'), (Token::Comment, ' ')];
                lines.push(std::mem::replace(&mut line, continuation));
            }
            if character == '\t' {
                line.resize((line.len() + 1).next_multiple_of(TAB_COLUMNS), (token, ' '));
            } else {
                line.push((token, character));
            }
        }
    }
    lines.push(line);
    lines
}

/// Characters of one kind, in its colour.
fn run(characters: &[(Token, char)]) -> String {
    let text: String = characters.iter().map(|&(_, character)| column(character)).collect();
    match characters.first().map(|first| first.0) {
        Some(Token::Header) => format!(r"\textcolor{{cellheader}}{{{text}}}"),
        Some(Token::Comment) => format!(r"\textcolor{{cellcomment}}{{\slshape {text}}}"),
        Some(Token::Keyword) => format!(r"\textcolor{{cellkeyword}}{{\bfseries {text}}}"),
        Some(Token::Number) => format!(r"\textcolor{{cellnumber}}{{{text}}}"),
        Some(Token::Plain) | None => text,
    }
}

/// A character that takes one column and joins no ligature.
fn column(character: char) -> String {
    match character {
        _ if character.is_whitespace() => "~".into(),
        '-' | ',' => format!("{character}{{}}"),
        _ if math_symbol(character).is_some() => format!(r"\cellsymbol{{{}}}", glyph(character)),
        _ => glyph(character),
    }
}
