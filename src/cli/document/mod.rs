//! Whole documents: the cells of a file, and a page or a LaTeX document made from their outputs.

mod context;
mod highlight;
mod html;
mod infix;
mod latex;
mod macros;
mod markdown;
mod mathematics;
mod notebook;
mod pictures;
mod proof;
mod tags;
mod write;

use std::io;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Options, Parser};

use native::files::{read_from, read_text};

pub use html::{html_page, linked_pages};
pub use latex::latex_document;
pub use tags::{Tags, Visibility};
pub use write::write_all_or_none;

/// A file of cells.
#[derive(Debug, Default)]
pub struct Document {
    pub source: PathBuf,
    /// The language of its prose, as a tag such as `fr`.
    lang: Option<String>,
    /// The kernel that its code is for, unless that is ours.
    pub other_kernel: Option<String>,
    pub cells: Vec<Cell>,
}

#[derive(Debug)]
pub struct Cell {
    pub content: Content,
    pub tags: Tags,
    /// The parts of a code cell that have run.
    pub parts: Vec<RunPart>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Content {
    Markdown(String),
    Code(String),
    /// A raw cell that is for pages alone.
    Html(String),
    /// A raw cell that is for LaTeX alone.
    Latex(String),
    /// A raw cell in a format that we never write, by that format's name.
    OtherFormat(String),
}

#[derive(Debug)]
pub struct RunPart {
    pub source: String,
    /// A fragment in the format of the document.
    pub output: String,
}

impl From<Content> for Cell {
    fn from(content: Content) -> Self {
        Self { content, tags: Tags::default(), parts: Vec::new() }
    }
}

impl Cell {
    /// The text and the output of each part, or the whole of `code` if the cell did not run.
    fn listings<'a>(&'a self, code: &'a str) -> Vec<(&'a str, Option<&'a str>)> {
        if self.tags.skips_execution {
            return vec![(code, None)];
        }
        self.parts.iter().map(|part| (part.source.as_str(), Some(part.output.as_str()))).collect()
    }
}

impl Document {
    /// The cells of an `.ipynb`; any other file, or `-` for standard input, is one code cell.
    pub fn read(path: &Path) -> Result<Self, String> {
        let text = if path == Path::new("-") {
            read_from(io::stdin().lock(), &tr!("standard input"))?
        } else {
            read_text(path)?
        };
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ipynb")) {
            return notebook::read(&text, path);
        }
        Ok(Self { source: path.into(), cells: vec![Content::Code(text).into()], ..Self::default() })
    }

    /// A sentence about the cell at `index`, after its place.
    pub fn about_cell(&self, index: usize, sentence: &str) -> String {
        tr!("`{file}`, cell {number}: {sentence}", file = self.source.display(), number = index + 1)
    }

    /// The words of the heading that the document opens with, which then serves as its title.
    fn opening_heading(&self) -> Option<String> {
        let first = self.cells.iter().find(|cell| !cell.tags.removes_all())?;
        let Content::Markdown(text) = &first.content else { return None };
        let line = text.trim_start().lines().next().filter(|line| line.starts_with("# "))?;
        let words = Parser::new_ext(line, Options::ENABLE_MATH).filter_map(|event| match event {
            Event::Text(text) | Event::Code(text) | Event::InlineMath(text) => Some(text.into_string()),
            _ => None,
        });
        Some(words.collect())
    }
}

/// A file's name, without its extension.
pub fn title(file: &Path) -> String {
    file.file_stem()
        .filter(|stem| *stem != "-")
        .map_or("petitpas".into(), |stem| stem.to_string_lossy().into())
}

#[cfg(test)]
mod tests;
