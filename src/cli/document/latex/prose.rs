//! A Markdown cell as LaTeX. Nesting is counted, not written, since LaTeX limits its depth.

use std::mem::take;

use pulldown_cmark::{Event, HeadingLevel, LinkType, Tag, TagEnd};

use super::characters::{text, typewriter};
use super::table::Table;
use super::{formula, listing, picture};
use crate::cli::document::context::Context;
use crate::cli::document::markdown::{Markdown, Piece};
use crate::cli::document::pictures::{attribute, unescaped};

const MAX_INDENTS: usize = 8;

/// The starts of the HTML tags that keep words apart.
const BLOCK_ENDS: [&str; 7] = ["<br", "</p", "</div", "</li", "</t", "</h", "</summary"];

/// The LaTeX of a Markdown cell.
pub fn render(source: &str, context: &mut Context) -> String {
    let markdown = context.markdown(source);
    let mut writer = Writer::default();
    for event in markdown.events() {
        writer.event(event, &markdown, context);
    }
    writer.latex
}

/// The LaTeX so far, and what is open at its end.
#[derive(Default)]
struct Writer {
    latex: String,
    /// For each open list or quotation, the number of its next item if it has one.
    indents: Vec<Option<u64>>,
    emphases: usize,
    strongs: usize,
    strikes: usize,
    /// For each open link or picture, what closes it.
    link_ends: Vec<String>,
    /// The text of the open block of code or HTML.
    block: Option<String>,
    table: Option<Table>,
    /// Where the open heading or table cell begins; a paragraph cannot end in there.
    line_start: Option<usize>,
    line_width: usize,
}

impl Writer {
    /// Writes one event.
    fn event(&mut self, event: Event, markdown: &Markdown, context: &mut Context) {
        match event {
            Event::Start(tag) => self.open(tag, markdown, context),
            Event::End(tag) => self.close(tag, markdown, context),
            Event::Text(words) | Event::Html(words) => match &mut self.block {
                Some(block) => block.push_str(&words),
                None => self.words(&words, markdown, context),
            },
            Event::Code(code) => {
                self.line_width += code.chars().count();
                self.styled(&typewriter(&markdown.unmarked(&code)));
            }
            Event::InlineHtml(tag) if tag.starts_with("<br") => self.line_break(),
            Event::InlineHtml(tag) => self.html(&tag, markdown, context),
            Event::HardBreak => self.line_break(),
            Event::SoftBreak => self.latex.push_str(" %\n"),
            Event::Rule => self.latex.push_str("\\par\\noindent\\hrulefill\\par\n"),
            Event::TaskListMarker(is_done) => self.styled(&text(if is_done { "☑ " } else { "☐ " })),
            // The parser is not asked for these.
            Event::InlineMath(_) | Event::DisplayMath(_) | Event::FootnoteReference(_) => {}
        }
    }

    /// Begins an element.
    fn open(&mut self, tag: Tag, markdown: &Markdown, context: &mut Context) {
        match tag {
            Tag::Heading { .. } | Tag::TableCell => {
                (self.line_start, self.line_width) = (Some(self.latex.len()), 0);
            }
            Tag::BlockQuote(_) => self.indent(|indents| indents.push(None)),
            Tag::List(first) => self.indent(|indents| indents.push(first)),
            Tag::Item => {
                let mut label = String::from(r"\textbullet");
                if let Some(Some(number)) = self.indents.last_mut() {
                    label = format!("{number}.");
                    *number += 1;
                }
                self.latex.push_str(&format!(r"\par\leavevmode\llap{{{label}\enspace}}"));
            }
            Tag::CodeBlock(_) | Tag::HtmlBlock => self.block = Some(String::new()),
            Tag::Table(alignments) => self.table = Some(Table::new(alignments)),
            Tag::Emphasis => self.emphases += 1,
            Tag::Strong | Tag::TableHead => self.strongs += 1,
            Tag::Strikethrough => self.strikes += 1,
            Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. } => {
                self.link_ends.push(String::new());
            }
            Tag::Link { dest_url, .. } => self.link_ends.push(address(&dest_url, markdown)),
            Tag::Image { dest_url, .. } => {
                self.latex.extend(picture::opening(&markdown.unmarked(&dest_url), context));
                self.latex.push_str("{{[}Picture: ");
                self.link_ends.push(address(&dest_url, markdown) + "{]}}");
            }
            _ => {}
        }
    }

    /// Ends an element.
    fn close(&mut self, tag: TagEnd, markdown: &Markdown, context: &mut Context) {
        match tag {
            TagEnd::Paragraph | TagEnd::Item => self.latex.push_str("\n\n"),
            TagEnd::Heading(level) => {
                let command = match level {
                    HeadingLevel::H1 => "section",
                    HeadingLevel::H2 => "subsection",
                    _ => "subsubsection",
                };
                let title = self.take_line();
                self.latex.push_str(&format!("\\{command}*{{{title}}}\n"));
            }
            TagEnd::BlockQuote(_) | TagEnd::List(_) => {
                self.indent(|indents| indents.truncate(indents.len().saturating_sub(1)));
            }
            TagEnd::CodeBlock => {
                let code = markdown.unmarked(&take(&mut self.block).unwrap_or_default());
                self.latex.push_str(&listing::plain(&code));
            }
            TagEnd::HtmlBlock => {
                let html = take(&mut self.block).unwrap_or_default();
                self.html(&html, markdown, context);
                self.latex.push_str("\n\n");
            }
            TagEnd::TableCell => {
                let cell = self.take_line();
                if let Some(table) = &mut self.table {
                    table.push(cell, self.line_width);
                }
            }
            TagEnd::Table => self.latex.extend(take(&mut self.table).map(|table| table.latex())),
            TagEnd::Emphasis => self.emphases -= 1,
            TagEnd::Strong | TagEnd::TableHead => self.strongs -= 1,
            TagEnd::Strikethrough => self.strikes -= 1,
            TagEnd::Link | TagEnd::Image => self.latex.extend(self.link_ends.pop()),
            _ => {}
        }
    }

    /// Writes text and the formulas in it.
    fn words(&mut self, marked: &str, markdown: &Markdown, context: &mut Context) {
        for piece in markdown.pieces(marked) {
            match piece {
                Piece::Text(words) => {
                    self.line_width += words.chars().count();
                    self.styled(&text(words));
                }
                Piece::Formula(found) => {
                    self.line_width += found.source.len() / 2;
                    let latex = formula::render(found, self.line_start.is_none()).unwrap_or_else(|| {
                        context.warn_of_formula(found);
                        typewriter(&found.source)
                    });
                    self.latex.push_str(&latex);
                }
            }
        }
    }

    /// Writes the text and the pictures that some HTML shows.
    fn html(&mut self, html: &str, markdown: &Markdown, context: &mut Context) {
        context.warn_of_elements(html);
        let spaced =
            BLOCK_ENDS.into_iter().fold(html.to_owned(), |html, tag| html.replace(tag, &format!(" {tag}")));
        let cleaned = ammonia::Builder::empty()
            .clean_content_tags(["script", "style"].into())
            .add_tags(["img"])
            .add_url_schemes(["data", "attachment"])
            .attribute_filter(|_, name, value| (name == "src").then(|| value.replace(['<', '>'], "").into()))
            .clean(&spaced)
            .to_string();
        let mut parts = cleaned.split("<img");
        self.words(&unescaped(parts.next().unwrap_or("")), markdown, context);
        for part in parts {
            let (attributes, after) = part.split_once('>').unwrap_or((part, ""));
            let address = markdown.unmarked(&unescaped(attribute(attributes, "src").unwrap_or("")));
            self.latex.extend(picture::opening(&address, context));
            self.latex.push_str("{{[}Picture{]}}");
            self.words(&unescaped(after), markdown, context);
        }
    }

    /// Writes LaTeX text in the styles that are open.
    fn styled(&mut self, latex: &str) {
        let styles = [(self.strikes, "sout"), (self.emphases, "emph"), (self.strongs, "textbf")];
        let open = styles.into_iter().filter(|style| style.0 > 0);
        let styled = open.fold(latex.to_owned(), |inner, (_, style)| format!(r"\{style}{{{inner}}}"));
        self.latex.push_str(&styled);
        // Short lines keep within TeX's buffer; the braces keep a space that comes next.
        if styled != latex || latex.contains(r"\texttt") {
            self.latex.push_str("%\n{}");
        }
    }

    /// Breaks the line, where one can be broken.
    fn line_break(&mut self) {
        let is_free = self.line_start.is_none();
        self.latex.push_str(if is_free { "\\leavevmode\\newline\n" } else { " " });
    }

    /// Ends the paragraph, and sets the margin once the open lists have changed.
    fn indent(&mut self, change: impl FnOnce(&mut Vec<Option<u64>>)) {
        change(&mut self.indents);
        let margin = 2 * self.indents.len().min(MAX_INDENTS);
        self.latex.push_str(&format!("\\par\\setlength{{\\leftskip}}{{{margin}em}}\n"));
    }

    /// Takes back what the open heading or table cell has written.
    fn take_line(&mut self) -> String {
        let start = self.line_start.take().unwrap_or(self.latex.len());
        self.latex.split_off(start)
    }
}

/// A link's address in brackets, if it means something on paper.
fn address(marked: &str, markdown: &Markdown) -> String {
    if marked.is_empty() || marked.starts_with('#') || marked.starts_with("data:") {
        return String::new();
    }
    format!(" ({})", typewriter(&markdown.unmarked(marked)))
}
