//! One LaTeX document, in ASCII, for pdflatex and xelatex alike.

mod characters;
mod formula;
mod listing;
mod picture;
mod prose;
mod table;

use super::context::Context;
use super::{Cell, Content, Document, Visibility, title};

const PREAMBLE: &str = include_str!("preamble.tex");

/// A whole document; outputs are LaTeX fragments, pasted as they are.
pub fn latex_document(document: &Document, warnings: &mut Vec<String>) -> String {
    let mut context = Context::new(document, warnings);
    let mut blocks = vec![format!(r"{PREAMBLE}\begin{{document}}")];
    if document.opening_heading().is_none() {
        blocks.push(format!(r"\section*{{{}}}", characters::text(&title(&document.source))));
    }
    for (index, cell) in document.cells.iter().enumerate() {
        context.cell = index;
        add_cell(&mut blocks, cell, &mut context);
    }
    // A document with nothing in it would give no PDF.
    blocks.push("\\nopagebreak\\null\n\\end{document}\n".into());
    blocks.join("\n\n")
}

/// Paper cannot unfold, so what a page would fold is left out.
fn add_cell(blocks: &mut Vec<String>, cell: &Cell, context: &mut Context) {
    let [has_input, has_output] = [cell.tags.input, cell.tags.output].map(|it| it == Visibility::Shown);
    match &cell.content {
        Content::Code(code) => {
            for (source, output) in cell.listings(code) {
                if has_input {
                    blocks.push(listing::cell(source));
                }
                blocks.extend(output.filter(|_| has_output).map(String::from));
            }
        }
        Content::Markdown(text) if has_input => blocks.push(prose::render(text, context)),
        Content::Markdown(text) => context.skip_markdown(text),
        Content::Latex(latex) if has_input => blocks.push(latex.clone()),
        Content::OtherFormat(format) if has_input => context.warn_of_format(format),
        Content::Latex(_) | Content::OtherFormat(_) | Content::Html(_) => {}
    }
}
