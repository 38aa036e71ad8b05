//! What the cells of a document share while it is written, and the warnings about what it lacks.

use super::Document;
use super::macros::Macros;
use super::markdown::Markdown;
use super::mathematics::Formula;
use super::pictures::Pictures;
use report::Message;

/// How much of a formula or an address a warning quotes.
const QUOTED_CHARACTERS: usize = 60;

pub struct Context<'a> {
    document: &'a Document,
    macros: Macros,
    warnings: &'a mut Vec<String>,
    pub pictures: Pictures<'a>,
    /// The index of the cell being written.
    pub cell: usize,
}

impl<'a> Context<'a> {
    pub fn new(document: &'a Document, warnings: &'a mut Vec<String>) -> Self {
        let pictures = Pictures::beside(&document.source);
        Self { document, macros: Macros::predefined(), warnings, pictures, cell: 0 }
    }

    /// Reads a cell that will be shown.
    pub fn markdown(&mut self, source: &str) -> Markdown {
        let markdown = Markdown::new(source, &mut self.macros);
        if let Some(opening) = &markdown.unclosed {
            self.warn(tr!(
                "The formula that begins {opening} is shown as text. Close it before any blank line, within 10,000 bytes.",
                opening = quoted(opening)
            ));
        }
        if markdown.has_diagram() {
            self.warn(tr!("A Mermaid diagram is shown as its source. Save it as a picture."));
        }
        markdown
    }

    /// Keeps the macros of a cell that is left out, which later cells may use.
    pub fn skip_markdown(&mut self, source: &str) {
        Markdown::new(source, &mut self.macros);
    }

    pub fn warn(&mut self, sentence: String) {
        let warning = self.document.about_cell(self.cell, &sentence);
        if self.warnings.last() != Some(&warning) {
            self.warnings.push(warning);
        }
    }

    pub fn warn_of_formula(&mut self, formula: &Formula) {
        self.warn(tr!(
            "The formula {formula} cannot be drawn, so its source is shown. Check its braces, or use other commands.",
            formula = quoted(&formula.source)
        ));
    }

    pub fn warn_of_picture(&mut self, address: &str, reason: Message) {
        self.warn(tr!("The picture {picture} is left out: {reason}", picture = quoted(address)));
    }

    pub fn warn_of_format(&mut self, format: &str) {
        self.warn(tr!(
            "This raw cell is left out, as its format is {format}. Make it HTML, LaTeX or Markdown.",
            format = quoted(format)
        ));
    }

    /// Warns of the elements in some HTML that no document keeps.
    pub fn warn_of_elements(&mut self, html: &str) {
        let html = html.to_ascii_lowercase();
        for name in ["audio", "embed", "form", "iframe", "math", "object", "script", "style", "svg", "video"]
        {
            let opening = format!("<{name}");
            if html.split(&opening).skip(1).any(|rest| !rest.starts_with(char::is_alphanumeric)) {
                self.warn(tr!("The element `<{name}>` is left out. Use a picture, a formula or a link."));
            }
        }
    }
}

/// The start of a user's text, on one line and harmless to a terminal.
pub fn quoted(text: &str) -> String {
    let words: Vec<_> = text.split(|c: char| c.is_whitespace() || c.is_control()).collect();
    let line = words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => format!("`{}…`", &line[..end]),
        None => format!("`{line}`"),
    }
}
