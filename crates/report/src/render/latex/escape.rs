//! Any text as ASCII LaTeX that needs no package beyond amsmath and amssymb.

mod symbols;

use std::iter::once;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub use symbols::math_symbol;

/// A combining mark, with its command in text and in mathematics.
const ACCENTS: [(char, &str, &str); 13] = [
    ('\u{300}', r"\`", r"\grave"),
    ('\u{301}', r"\'", r"\acute"),
    ('\u{302}', r"\^", r"\hat"),
    ('\u{303}', r"\~", r"\tilde"),
    ('\u{304}', r"\=", r"\bar"),
    ('\u{306}', r"\u", r"\breve"),
    ('\u{307}', r"\.", r"\dot"),
    ('\u{308}', "\\\"", r"\ddot"),
    ('\u{30a}', r"\r", r"\mathring"),
    ('\u{30b}', r"\H", r"\overset{\prime\prime}"),
    ('\u{30c}', r"\v", r"\check"),
    ('\u{323}', r"\d", r"\underset{\cdot}"),
    ('\u{327}', r"\c", r"\underset{{}^{,}}"),
];

/// Each accent opens a group, and TeX allows only so many.
const MAX_ACCENTS: usize = 3;

/// A string for text mode; a character that LaTeX cannot draw is shown as its code point.
pub fn text(source: &str) -> String {
    let mut latex = String::new();
    for (base, marks) in clusters(source) {
        let piece = text_cluster(base, &marks);
        // `--` and `''` would become ligatures, and `$$` may be taken for a display.
        let doubled = |sign| latex.ends_with(sign) && piece.starts_with(sign);
        if ['-', '\'', ',', '$'].into_iter().any(doubled) {
            latex.push_str("{}");
        }
        latex.push_str(&piece);
    }
    latex
}

/// A variable's name for math mode, in italics, as one group that can take a script.
pub fn identifier(name: &str) -> String {
    let stem = name.trim_end_matches(['\'', '′', '’']);
    let primes = "'".repeat(name[stem.len()..].chars().count());
    let letters = stem.trim_end_matches(|c| ('₀'..='₉').contains(&c));
    let index: String = stem[letters.len()..].nfkc().collect();
    let body: String = clusters(letters).iter().map(|(base, marks)| math_cluster(*base, marks)).collect();
    let body = match letters.chars().count() {
        1 if !letters.is_ascii() || body == letters => body,
        _ => format!(r"\mathit{{{body}}}"),
    };
    match (index.is_empty(), primes.is_empty()) {
        (true, true) if body.len() == 1 => body,
        (true, true) => format!("{{{body}}}"),
        (true, false) => format!("{{{{{body}}}{primes}}}"),
        (false, _) => format!("{{{{{body}}}_{{{index}}}{primes}}}"),
    }
}

/// Each character with the combining marks on it; a symbol such as `≠` stays whole.
fn clusters(source: &str) -> Vec<(char, Vec<char>)> {
    let mut clusters: Vec<(char, Vec<char>)> = Vec::new();
    for whole in source.nfc() {
        let parts: Vec<char> = match math_symbol(whole) {
            None if once(whole).nfd().skip(1).all(is_combining_mark) => once(whole).nfd().collect(),
            _ => vec![whole],
        };
        for part in parts {
            match clusters.last_mut() {
                Some((_, marks)) if is_combining_mark(part) && marks.len() < MAX_ACCENTS => {
                    marks.push(part);
                }
                _ => clusters.push((part, Vec::new())),
            }
        }
    }
    clusters
}

/// A character and its accents in text mode.
fn text_cluster(base: char, marks: &[char]) -> String {
    if !marks.is_empty() && !base.is_ascii_alphabetic() {
        return format!("${}$", math_cluster(base, marks));
    }
    // Text accents do not stack in every engine, so only the first is set as one.
    match marks {
        [] => text_character(base),
        [mark] => match ACCENTS.iter().find(|accent| accent.0 == *mark) {
            Some((_, command, _)) => format!("{command}{{{base}}}"),
            None => format!("{base}{}", code_point(*mark)),
        },
        _ => format!(r"$\mathrm{{{}}}$", math_cluster(base, marks)),
    }
}

/// A character without accents in text mode.
fn text_character(character: char) -> String {
    let fixed = match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => return format!(r"\{character}"),
        '^' | '~' | '`' => return format!(r"\{character}{{}}"),
        // The default font encoding has other glyphs in these places.
        '<' | '>' | '|' => return format!("${character}$"),
        // After `\\` or `\item` these would be read as an option.
        '[' | ']' | '*' => return format!("{{{character}}}"),
        ' '..='~' if character != '\\' => return character.into(),
        '\\' => r"$\backslash$",
        '\u{a0}' => "~",
        '\u{202f}' | '\u{2009}' => r"\,",
        '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' => "",
        '‘' => "{`}",
        '’' => "'",
        '“' => "{``}",
        '”' => "{''}",
        '‐' | '‑' => "-",
        '–' => "{--}",
        '—' => "{---}",
        '…' => r"\ldots{}",
        '«' => r"$\scriptstyle\ll$",
        '»' => r"$\scriptstyle\gg$",
        '¡' => "{!`}",
        '¿' => "{?`}",
        '§' => r"\S{}",
        '¶' => r"\P{}",
        '£' => r"\pounds{}",
        '€' => r"\texteuro{}",
        '©' => r"\copyright{}",
        'ß' => r"\ss{}",
        'æ' => r"\ae{}",
        'Æ' => r"\AE{}",
        'œ' => r"\oe{}",
        'Œ' => r"\OE{}",
        'ø' => r"\o{}",
        'Ø' => r"\O{}",
        'ł' => r"\l{}",
        'Ł' => r"\L{}",
        'ı' => r"\i{}",
        _ if character.is_whitespace() => " ",
        _ => {
            return match (math_symbol(character), plain_form(character)) {
                (Some(symbol), _) => format!("${}$", symbol.trim_end()),
                (None, Some(plain)) => text(&plain),
                (None, None) => code_point(character),
            };
        }
    };
    fixed.into()
}

/// A character and its accents in math mode.
fn math_cluster(base: char, marks: &[char]) -> String {
    marks.iter().fold(math_character(base), |inner, mark| {
        match ACCENTS.iter().find(|accent| accent.0 == *mark) {
            Some((_, _, command)) => format!("{command}{{{inner}}}"),
            None => format!(r"{inner}\text{{{}}}", code_point(*mark)),
        }
    })
}

/// A character of a name, without accents, in math mode.
fn math_character(character: char) -> String {
    let fixed = match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => return format!(r"\{character}"),
        '\'' | '’' => "{}'",
        '\\' => r"\backslash ",
        '^' => r"\hat{\ }",
        '~' => r"{\sim}",
        '-' => r"\text{-}",
        ' ' => r"\ ",
        '!'..='}' => return character.into(),
        'œ' => r"o\!e",
        'Œ' => r"O\!E",
        'æ' => r"a\!e",
        'Æ' => r"A\!E",
        'ß' => r"s\!s",
        _ => {
            return match (math_symbol(character), plain_form(character)) {
                (Some(symbol), _) => symbol.into(),
                (None, Some(plain)) => plain.chars().map(math_character).collect(),
                (None, None) => format!(r"\text{{{}}}", code_point(character)),
            };
        }
    };
    fixed.into()
}

/// What a styled letter or a ligature, such as `𝑥` or `ﬁ`, is a variant of.
fn plain_form(character: char) -> Option<String> {
    let plain: String = once(character).nfkc().collect();
    let is_drawable = |c: char| c.is_ascii_graphic() || math_symbol(c).is_some();
    plain.chars().all(is_drawable).then_some(plain)
}

/// The stand-in for a character that has no glyph.
fn code_point(character: char) -> String {
    format!("(U+{:04X})", u32::from(character))
}

#[cfg(test)]
mod tests;
