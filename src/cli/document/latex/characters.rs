//! Text for the document's own fonts, which have more glyphs than a fragment can count on.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use report::render::latex::escape;

/// Past this many characters a word may break anywhere, so that it stays on the page.
const LONGEST_WORD: usize = 30;

/// TeX reads a line whole, into a buffer of fixed size.
const LONGEST_LINE: usize = 2000;

/// Running text.
pub fn text(source: &str) -> String {
    let mut latex = String::new();
    let (mut word_length, mut line_start) = (0, 0);
    let mut previous = ' ';
    for character in source.nfc() {
        word_length = if character == ' ' { 0 } else { word_length + 1 };
        if word_length > LONGEST_WORD && !is_combining_mark(character) {
            latex.push_str(r"\hspace{0pt plus .1pt}");
        }
        if latex.len() - line_start > LONGEST_LINE {
            latex.push_str("%\n{}");
            line_start = latex.len();
        }
        let opens = previous.is_whitespace() || previous == '(';
        match character {
            '"' if opens => latex.push_str("{``}"),
            '"' => latex.push_str("{''}"),
            '\'' => latex.push('\''),
            '-' | ',' if previous == character => latex.push_str(&format!("{{}}{character}")),
            _ => latex.push_str(&glyph(character)),
        }
        previous = character;
    }
    latex
}

/// Text in the typewriter font, with its quotation marks as typed.
pub fn typewriter(source: &str) -> String {
    let pieces: Vec<String> = source.split_inclusive(['"', '\'']).map(straight_quote).collect();
    format!(r"\texttt{{{}}}", pieces.join("%\n"))
}

/// Text whose last character, if it is a quotation mark, stays straight.
fn straight_quote(source: &str) -> String {
    let stem = source.trim_end_matches(['"', '\'']);
    text(stem) + &source[stem.len()..].chars().map(glyph).collect::<String>()
}

/// One character, exactly as typed.
pub fn glyph(character: char) -> String {
    let command = match character {
        '\\' => "textbackslash",
        '<' => "textless",
        '>' => "textgreater",
        '|' => "textbar",
        '^' => "textasciicircum",
        '~' => "textasciitilde",
        '`' => "textasciigrave",
        '\'' => "textquotesingle",
        '"' => "textquotedbl",
        '«' => "guillemotleft",
        '»' => "guillemotright",
        '„' => "quotedblbase",
        _ => return escape::text(character.encode_utf8(&mut [0; 4])),
    };
    format!(r"\{command}{{}}")
}
