//! Whole documents: the cells of a file, and a page or a LaTeX document made from their outputs.

mod highlight;
mod html;
mod latex;
mod macros;
mod markdown;
mod mathematics;
mod notebook;
mod write;

use std::io;
use std::path::Path;

use pulldown_cmark::{Event, Options, Parser};

use crate::session::decode::{read_from, read_text};

pub use html::{Site, html_page};
pub use latex::latex_document;
pub use write::write_atomically;

/// A cell of an input file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cell {
    Markdown(String),
    Code(String),
}

/// A cell once it has run; its outputs are fragments in the format of the document.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Section {
    Markdown(String),
    Code { source: String, outputs: Vec<String> },
}

/// The cells of an `.ipynb`; any other file, or `-` for standard input, is one code cell.
pub fn read(path: &Path) -> Result<Vec<Cell>, String> {
    let text = if path == Path::new("-") {
        read_from(io::stdin().lock(), "standard input")?
    } else {
        read_text(path)?
    };
    match path.extension() {
        Some(extension) if extension.eq_ignore_ascii_case("ipynb") => {
            notebook::cells(&text, &format!("`{}`", path.display()))
        }
        _ => Ok(vec![Cell::Code(text)]),
    }
}

/// Whether the document opens with a heading of its own, which then serves as its title.
fn opens_with_heading(sections: &[Section]) -> bool {
    opening_heading(sections).is_some()
}

/// The words of the heading that the document opens with.
fn opening_heading(sections: &[Section]) -> Option<String> {
    let Section::Markdown(text) = sections.first()? else { return None };
    let line = text.trim_start().lines().next().filter(|line| line.starts_with("# "))?;
    let words = Parser::new_ext(line, Options::ENABLE_MATH).filter_map(|event| match event {
        Event::Text(text) | Event::Code(text) | Event::InlineMath(text) => Some(text.into_string()),
        _ => None,
    });
    Some(words.collect())
}

#[cfg(test)]
mod tests;
