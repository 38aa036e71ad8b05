//! One LaTeX document, in ASCII, for pdflatex and xelatex alike.

mod characters;
mod formula;
mod listing;
mod prose;
mod table;

use super::macros::Macros;
use super::{Section, opens_with_heading};

const PREAMBLE: &str = include_str!("preamble.tex");

/// A whole document; outputs are LaTeX fragments, pasted as they are.
pub fn latex_document(title: &str, sections: &[Section]) -> String {
    let mut macros = Macros::default();
    let mut blocks = vec![format!(r"{PREAMBLE}\begin{{document}}")];
    if !opens_with_heading(sections) {
        blocks.push(format!(r"\section*{{{}}}", characters::text(title)));
    }
    for section in sections {
        match section {
            Section::Markdown(text) => blocks.push(prose::render(text, &mut macros)),
            Section::Code { source, outputs } => {
                blocks.push(listing::cell(source));
                blocks.extend(outputs.iter().cloned());
            }
        }
    }
    // A document with nothing in it would give no PDF.
    blocks.push("\\nopagebreak\\null\n\\end{document}\n".into());
    blocks.join("\n\n")
}
