//! One page that holds all it needs.

mod insets;
mod mathml;
mod prose;
mod site;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use self::prose::Relink;
use super::context::Context;
use super::highlight::{Token, tokens};
use super::{Cell, Content, Document, Visibility, title};

pub use site::linked_pages;

const STYLE: &str = include_str!("page.css");

/// Lets the outputs' own scripts and pictures work, and has the browser refuse every load.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; \
                      script-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

/// A page that needs no network; outputs are HTML fragments, pasted as they are.
pub fn html_page(document: &Document, warnings: &mut Vec<String>) -> String {
    linked_page(&title(&document.source), document, &html! {}, &|_| None, warnings)
}

/// A page between two copies of its navigation, whose links go where `relink` says, if it does.
fn linked_page(
    title: &str,
    document: &Document,
    navigation: &Markup,
    relink: Relink,
    warnings: &mut Vec<String>,
) -> String {
    let mut context = Context::new(document, warnings);
    let sections = document.cells.iter().enumerate().map(|(index, cell)| {
        context.cell = index;
        section(cell, &mut context, relink)
    });
    let page = html! {
        (DOCTYPE)
        html lang=(document.lang.as_deref().unwrap_or("en")) {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                main {
                    (navigation)
                    @if document.opening_heading().is_none() { header.prose { h1 { (title) } } }
                    @for section in sections { (section) "\n" }
                    (navigation)
                }
            }
        }
    };
    page.into_string() + "\n"
}

fn section(cell: &Cell, context: &mut Context, relink: Relink) -> Markup {
    let prose = match &cell.content {
        Content::Markdown(text) if cell.tags.removes_all() => {
            context.skip_markdown(text);
            return html! {};
        }
        _ if cell.tags.removes_all() => return html! {},
        Content::Latex(_) => return html! {},
        Content::OtherFormat(format) => {
            context.warn_of_format(format);
            return html! {};
        }
        Content::Code(code) => return code_cell(cell, code),
        Content::Markdown(text) => prose::from_markdown(text, context, relink),
        Content::Html(text) => prose::from_html(text, context, relink),
    };
    shown(cell.tags.input, &tr!("Show the text"), html! { section.prose { (PreEscaped(prose)) } })
}

/// Each part of a cell above its output.
fn code_cell(cell: &Cell, code: &str) -> Markup {
    html! {
        @for (source, output) in cell.listings(code) {
            section.cell {
                @if !source.trim().is_empty() { (shown(cell.tags.input, &tr!("Show the cell"), listing(source))) }
                @if let Some(output) = output {
                    (shown(cell.tags.output, &tr!("Show the output"), html! { div.output { (PreEscaped(output)) } }))
                }
            }
        }
    }
}

fn shown(visibility: Visibility, invitation: &str, content: Markup) -> Markup {
    match visibility {
        Visibility::Shown => content,
        Visibility::Hidden => html! { details.hidden { summary { (invitation) } (content) } },
        Visibility::Removed => html! {},
    }
}

fn listing(source: &str) -> Markup {
    html! {
        pre.source { code {
            @for (token, text) in tokens(source.trim_end()) {
                @match token {
                    Token::Header => span.source-header { (text) },
                    Token::Comment => span.source-comment { (text) },
                    Token::Keyword => span.source-keyword { (text) },
                    Token::Number => span.source-number { (text) },
                    Token::Plain => (text),
                }
            }
        } }
    }
}
