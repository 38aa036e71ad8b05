//! One page that holds all it needs.

mod mathml;
mod prose;
mod site;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::highlight::{Token, tokens};
use super::macros::Macros;
use super::{Section, opens_with_heading};

pub use site::Site;

const STYLE: &str = include_str!("page.css");

/// Lets the outputs' own scripts and pictures work, and has the browser refuse every load.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; \
                      script-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

/// A page that needs no network; outputs are HTML fragments, pasted as they are.
pub fn html_page(title: &str, sections: &[Section]) -> String {
    linked_page(title, sections, &html! {}, &|_| None)
}

/// A page between two copies of its navigation, whose links go where `relink` says, if it does.
fn linked_page(title: &str, sections: &[Section], navigation: &Markup, relink: prose::Relink) -> String {
    let mut macros = Macros::default();
    let page = html! {
        (DOCTYPE)
        html {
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
                    @if !opens_with_heading(sections) { header.prose { h1 { (title) } } }
                    @for section in sections {
                        @match section {
                            Section::Markdown(text) => {
                                section.prose { (PreEscaped(prose::render(text, &mut macros, relink))) }
                            }
                            Section::Code { source, outputs } => (code_cell(source, outputs)),
                        }
                        "\n"
                    }
                    (navigation)
                }
            }
        }
    };
    page.into_string() + "\n"
}

/// A cell above its outputs.
fn code_cell(source: &str, outputs: &[String]) -> Markup {
    html! {
        section.cell {
            @if !source.trim().is_empty() {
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
            @for output in outputs { div.output { (PreEscaped(output)) } }
        }
    }
}
