//! Markdown as Jupyter reads it: formulas are set aside first, so `_`, `*` and `|` are safe there.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TextMergeStream};

use super::macros::Macros;
use super::mathematics::{Formula, MAX_FORMULA_BYTES};

/// Stands on each side of a formula's number. Unicode keeps it for a program's own use.
const MARK: char = '\u{fdd0}';

/// A cell whose formulas have been replaced by marks.
pub struct Markdown {
    marked: String,
    formulas: Vec<Formula>,
    /// The first line of a displayed formula that has no end.
    pub unclosed: Option<String>,
}

/// A part of a marked text.
pub enum Piece<'a> {
    Text(&'a str),
    Formula(&'a Formula),
}

impl Markdown {
    /// Sets a cell's formulas aside; the macros that they define last for later cells.
    pub fn new(source: &str, macros: &mut Macros) -> Self {
        let source = source.replace(MARK, "\u{fffd}");
        let mut code = code_ranges(&source).into_iter().peekable();
        let (mut marked, mut formulas) = (String::new(), Vec::new());
        let (mut at, mut unclosed) = (0, None);
        while let Some(character) = source[at..].chars().next() {
            while code.next_if(|range| range.start < at).is_some() {}
            let rest = &source[at..];
            let length = if let Some(range) = code.next_if(|range| range.start == at) {
                range.len()
            } else if let Some((length, body, is_display)) = formula_at(rest) {
                let body = unquoted(body, &source[..at]);
                marked.push_str(&format!("{MARK}{}{MARK}", formulas.len()));
                formulas.push(Formula {
                    source: rest[..length].to_owned(),
                    latex: macros.expand(&body),
                    is_display,
                });
                at += length;
                continue;
            } else if rest.starts_with(r"\$") || rest.starts_with(r"\\") {
                2
            } else {
                if unclosed.is_none() && (rest.starts_with("$$") || rest.starts_with(r"\begin{")) {
                    unclosed = rest.lines().next().map(String::from);
                }
                character.len_utf8()
            };
            marked.push_str(&rest[..length]);
            at += length;
        }
        Self { marked, formulas, unclosed }
    }

    /// The whole cell, with its marks.
    pub fn marked(&self) -> &str {
        &self.marked
    }

    /// Whether it has a block that JupyterLab draws with Mermaid.
    pub fn has_diagram(&self) -> bool {
        self.events().any(|event| {
            matches!(event, Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(name))) if &*name == "mermaid")
        })
    }

    /// The structure of the cell; its texts hold marks.
    pub fn events(&self) -> impl Iterator<Item = Event<'_>> {
        TextMergeStream::new(parser(&self.marked))
    }

    /// The texts and formulas that a marked text stands for.
    pub fn pieces<'a>(&'a self, marked: &'a str) -> impl Iterator<Item = Piece<'a>> {
        marked.split(MARK).enumerate().map(|(place, part)| {
            let number = part.parse::<usize>().ok().filter(|_| place % 2 == 1);
            let formula = number.and_then(|number| self.formulas.get(number));
            formula.map_or(Piece::Text(part), Piece::Formula)
        })
    }

    /// A marked text as it was typed, for places such as addresses where `$` means nothing.
    pub fn unmarked(&self, marked: &str) -> String {
        self.pieces(marked)
            .map(|piece| match piece {
                Piece::Text(text) => text,
                Piece::Formula(formula) => &formula.source,
            })
            .collect()
    }
}

/// A parser with the extensions that JupyterLab has.
fn parser(text: &str) -> Parser<'_> {
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
    Parser::new_ext(text, options)
}

/// Where the code spans and blocks are, in order.
fn code_ranges(source: &str) -> Vec<Range<usize>> {
    parser(source)
        .into_offset_iter()
        .filter(|(event, _)| matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(_))))
        .map(|(_, range)| range)
        .collect()
}

/// The length and the body of the formula that begins a text, and whether it is displayed.
fn formula_at(text: &str) -> Option<(usize, &str, bool)> {
    if let Some(after) = text.strip_prefix(r"\begin{") {
        let name = after.split(|c: char| !c.is_ascii_alphabetic() && c != '*').next()?;
        let close = format!(r"\end{{{name}}}");
        let length = closing(text, &close)? + close.len();
        return Some((length, &text[..length], true));
    }
    let delimiters = [("$$", "$$", true), ("$", "$", false), (r"\\[", r"\\]", true), (r"\\(", r"\\)", false)];
    let (open, close, is_display) = delimiters.into_iter().find(|pair| text.starts_with(pair.0))?;
    let inside = &text[open.len()..];
    let body = &inside[..closing(inside, close)?];
    let length = open.len() + body.len() + close.len();
    // In "$5 or $10" the signs are currency.
    let is_price = open == "$" && text[length..].starts_with(|c: char| c.is_ascii_digit());
    (!is_price && !body.trim().is_empty()).then_some((length, body, is_display))
}

/// Where a formula closes: outside braces if it can, and before any blank line or code.
fn closing(text: &str, close: &str) -> Option<usize> {
    let (mut depth, mut is_escaped, mut is_blank) = (0, false, false);
    let mut first = None;
    for (at, character) in text.char_indices().take(MAX_FORMULA_BYTES) {
        if !is_escaped && text[at..].starts_with(close) {
            if depth <= 0 {
                return Some(at);
            }
            first.get_or_insert(at);
        }
        match character {
            '\n' if is_blank => break,
            '`' if !is_escaped && depth <= 0 => break,
            '{' if !is_escaped => depth += 1,
            '}' if !is_escaped => depth -= 1,
            _ => {}
        }
        is_blank = character == '\n' || is_blank && character.is_whitespace();
        is_escaped = character == '\\' && !is_escaped;
    }
    first
}

/// A formula without the `>` that begin its lines, if the text before it opens a quotation.
fn unquoted(body: &str, before: &str) -> String {
    let opening_line = || before.rsplit('\n').next().unwrap_or("");
    if body.contains("\n>") && opening_line().starts_with('>') {
        body.replace("\n>", "\n")
    } else {
        body.to_owned()
    }
}
