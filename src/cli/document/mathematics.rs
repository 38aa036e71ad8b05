//! The formulas of Markdown cells: their tokens, and the form that both formats start from.

use unicode_normalization::UnicodeNormalization;

use super::{infix, proof};

/// A longer formula is shown as its source.
pub const MAX_FORMULA_BYTES: usize = 10_000;

/// Of texts, formulas and boxes in one another.
pub const MAX_NESTING: usize = 20;

const TEXT_FONTS: [&str; 7] =
    [r"\text", r"\textrm", r"\textit", r"\textbf", r"\textsf", r"\texttt", r"\textsc"];
/// The commands that stand for a character of a text.
const IN_WORDS: [&str; 8] = [r"\_", r"\&", r"\%", r"\#", r"\$", r"\{", r"\}", r"\ "];
const ACCENTS: [(&str, char); 6] = [
    (r"\`", '\u{300}'),
    (r"\'", '\u{301}'),
    (r"\^", '\u{302}'),
    (r"\~", '\u{303}'),
    ("\\\"", '\u{308}'),
    (r"\c", '\u{327}'),
];

/// A formula of a Markdown cell.
pub struct Formula {
    /// As typed, with its delimiters.
    pub source: String,
    /// Its body with macros expanded; none if they are faulty.
    pub latex: Option<String>,
    pub is_display: bool,
}

impl Formula {
    /// The body, in the part of LaTeX that can stand inside any other formula.
    pub fn body(&self) -> Option<String> {
        infix::prefixed(&plain(self.latex.as_deref()?.trim(), 0)?)
    }
}

/// Mathematics with no display environment, in which `\text` and its kin hold nothing but words.
fn plain(mut rest: &str, nesting: usize) -> Option<String> {
    let mut body = String::new();
    let (mut depth, mut has_lines) = (0, false);
    while let Some((token, after)) = first_token(rest) {
        rest = after;
        let piece = match token {
            r"\begin" => {
                depth += 1;
                environment(&mut rest)?
            }
            r"\end" => {
                depth -= 1;
                format!(r"\end{{{}}}", inner_environment(take_argument(&mut rest)?))
            }
            r"\tag" => {
                let (open, close) = if take_star(&mut rest) { ("", "") } else { ("(", ")") };
                let tag = format!("{open}{}{close}", take_argument(&mut rest)?);
                format!(r"\qquad{}", words(&tag, r"\text", nesting)?)
            }
            r"\operatorname" if take_star(&mut rest) => {
                format!(r"\mathop{{\mathrm{{{}}}}}\limits", take_argument(&mut rest)?)
            }
            r"\hspace" if take_star(&mut rest) => token.into(),
            r"\bbox" => highlighted(&mut rest, nesting)?,
            r"\colorbox" => {
                let colour = take_argument(&mut rest)?;
                format!(r"{token}{{{colour}}}{}", words(take_argument(&mut rest)?, r"\text", nesting)?)
            }
            _ if TEXT_FONTS.contains(&token) => words(take_argument(&mut rest)?, token, nesting)?,
            _ if proof::arity(token).is_some() && !token.ends_with('C') => {
                let sequent;
                (sequent, rest) = until("$", rest.trim_start().strip_prefix('$')?)?;
                format!("{token}{{{}}}", plain(sequent, deeper(nesting)?)?)
            }
            _ if proof::arity(token).is_some() || matches!(token, r"\LeftLabel" | r"\RightLabel") => {
                token.to_owned() + &words(take_argument(&mut rest)?, r"\text", nesting)?
            }
            _ => {
                has_lines |= token == r"\\" && depth == 0;
                token.into()
            }
        };
        append(&mut body, &piece);
    }
    Some(if has_lines { format!(r"\begin{{gathered}}{body}\end{{gathered}}") } else { body })
}

fn deeper(nesting: usize) -> Option<usize> {
    (nesting < MAX_NESTING).then_some(nesting + 1)
}

/// Takes what follows `\bbox`: a colour, a margin and a border, each optional, then the formula.
fn highlighted(rest: &mut &str, nesting: usize) -> Option<String> {
    let settings;
    (settings, *rest) = option(rest).unwrap_or(("", rest));
    let mut latex = format!("{{{}}}", plain(take_argument(rest)?, deeper(nesting)?)?);
    for setting in settings.split(',').map(str::trim) {
        if setting.starts_with("border") {
            latex = format!(r"{{\boxed{latex}}}");
        } else if setting.starts_with(|c: char| c.is_alphabetic() || c == '#') {
            latex = format!(r"{{\colorbox{{{setting}}}{latex}}}");
        }
    }
    Some(latex)
}

/// A text in `font` as a group of mathematics, with its formulas and commands lifted out of it.
fn words<'a>(mut rest: &'a str, mut font: &'a str, nesting: usize) -> Option<String> {
    let nesting = deeper(nesting)?;
    let (mut latex, mut run) = (String::from("{"), String::new());
    let finish = |run: &mut String, font: &str| {
        let text: String = std::mem::take(run).nfc().collect();
        if text.is_empty() { text } else { format!("{font}{{{text}}}") }
    };
    while let Some((token, after)) = first_token(rest) {
        let from_token = std::mem::replace(&mut rest, after);
        let font_of_run = font;
        let lifted = match token {
            "$" | r"\(" => {
                let inside;
                (inside, rest) = until(if token == "$" { "$" } else { r"\)" }, rest)?;
                format!("{{{}}}", plain(inside, nesting)?)
            }
            "{" => {
                rest = from_token;
                words(take_argument(&mut rest)?, font, nesting)?
            }
            r"\color" | r"\textcolor" | r"\hspace" => format!("{token}{{{}}}", take_argument(&mut rest)?),
            _ if TEXT_FONTS.contains(&token) => words(take_argument(&mut rest)?, token, nesting)?,
            _ if token.starts_with('\\') && !IN_WORDS.contains(&token) => {
                if let Some((_, accent)) = ACCENTS.iter().find(|(command, _)| *command == token) {
                    let letter = take_argument(&mut rest).filter(|letter| !letter.contains('\\'))?;
                    run.extend(letter.chars().chain([*accent]));
                    continue;
                }
                if token.ends_with(char::is_alphabetic) {
                    rest = rest.trim_start();
                }
                match TEXT_FONTS.iter().find(|name| name.strip_prefix(r"\text") == Some(&token[1..])) {
                    Some(switched) => {
                        font = switched;
                        String::new()
                    }
                    None => token.into(),
                }
            }
            _ => {
                run.push_str(if matches!(token, "~" | r"\ ") { "\u{a0}" } else { token });
                continue;
            }
        };
        latex += &(finish(&mut run, font_of_run) + &lifted);
    }
    Some(latex + &finish(&mut run, font) + "}")
}

/// Takes what follows `\begin`, and gives the opening that serves inside a formula.
fn environment(rest: &mut &str) -> Option<String> {
    let name = take_argument(rest)?;
    if let Some(("t" | "b" | "c", after)) = option(rest) {
        *rest = after;
    }
    if name.starts_with("alignat") || name == "alignedat" {
        take_argument(rest)?;
    }
    let layout = if name.starts_with("eqnarray") { "{rcl}" } else { "" };
    Some(format!(r"\begin{{{}}}{layout}", inner_environment(name)))
}

/// The environment that does a display environment's job inside a formula, without numbers.
fn inner_environment(name: &str) -> &str {
    match name.trim_end_matches('*') {
        "align" | "alignat" | "alignedat" | "flalign" | "split" => "aligned",
        "eqnarray" => "array",
        "equation" | "gather" | "multline" | "multlined" | "displaymath" => "gathered",
        _ => name,
    }
}

/// Adds a piece, with a space if it would otherwise lengthen the name of a command.
pub fn append(latex: &mut String, piece: &str) {
    if piece.starts_with(|c: char| c.is_ascii_alphabetic()) {
        let stem = latex.trim_end_matches(|c: char| c.is_ascii_alphabetic());
        let backslashes = stem.len() - stem.trim_end_matches('\\').len();
        if stem.len() < latex.len() && backslashes % 2 == 1 {
            latex.push(' ');
        }
    }
    latex.push_str(piece);
}

/// What comes before the first `close` outside braces, and what follows that.
fn until<'a>(close: &str, text: &'a str) -> Option<(&'a str, &'a str)> {
    let (mut depth, mut rest) = (0, text);
    loop {
        let (token, after) = first_token(rest)?;
        if token == close && depth == 0 {
            return Some((&text[..text.len() - rest.len()], after));
        }
        depth += i32::from(token == "{") - i32::from(token == "}");
        rest = after;
    }
}

/// The inside of the square brackets that begin a text, and what follows them.
pub fn option(text: &str) -> Option<(&str, &str)> {
    until("]", text.strip_prefix('[')?)
}

/// Takes the star after a command's name, if there is one.
pub fn take_star(rest: &mut &str) -> bool {
    rest.strip_prefix('*').map(|after| *rest = after).is_some()
}

pub fn take_argument<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let inside;
    (inside, *rest) = argument(rest)?;
    Some(inside)
}

/// The command or the character that begins a text, and what follows it.
pub fn first_token(text: &str) -> Option<(&str, &str)> {
    let length = match text.strip_prefix('\\') {
        Some(name) => match name.bytes().take_while(u8::is_ascii_alphabetic).count() {
            0 => 1 + name.chars().next().map_or(0, char::len_utf8),
            letters => 1 + letters,
        },
        None => text.chars().next()?.len_utf8(),
    };
    Some(text.split_at(length))
}

/// The token, or the inside of the group, that begins a text, and what follows it.
pub fn argument(text: &str) -> Option<(&str, &str)> {
    let (first, inside) = first_token(text.trim_start())?;
    if first == "{" { until("}", inside) } else { Some((first, inside)) }
}
