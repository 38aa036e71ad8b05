//! A Markdown cell as HTML that runs nothing and loads nothing.

use std::borrow::Cow;
use std::sync::Arc;

use maud::{PreEscaped, html};
use pulldown_cmark::{Event, Tag};

use crate::cli::document::context::Context;
use crate::cli::document::markdown::{Markdown, Piece};
use crate::cli::document::mathematics::Formula;
use crate::cli::document::pictures::{attribute, unescaped};

/// The styles that a cell may set: none of them can take an address.
const STYLES: [&str; 6] = ["text-align", "color", "background-color", "font-weight", "font-style", "width"];

/// Gives the address that replaces a link's, if there is one.
pub type Relink<'a> = &'a dyn Fn(&str) -> Option<String>;

/// The HTML of a Markdown cell, with its formulas as MathML.
pub fn from_markdown(source: &str, context: &mut Context, relink: Relink) -> String {
    let markdown = context.markdown(source);
    let mut unchecked = String::new();
    let events = markdown.events().map(|event| adapted(event, &markdown));
    pulldown_cmark::html::push_html(&mut unchecked, events);
    finished(&unchecked, markdown, context, relink)
}

/// The same for a raw cell of HTML.
pub fn from_html(source: &str, context: &mut Context, relink: Relink) -> String {
    let markdown = context.markdown(source);
    let unchecked = markdown.marked().to_owned();
    finished(&unchecked, markdown, context, relink)
}

fn finished(unchecked: &str, markdown: Markdown, context: &mut Context, relink: Relink) -> String {
    let markdown = Arc::new(markdown);
    context.warn_of_elements(unchecked);
    let checked = sanitised(unchecked, Arc::clone(&markdown));
    let checked = with_pictures(&relinked(&named_headings(&checked, &markdown), relink), context);
    markdown
        .pieces(&checked)
        .map(|piece| match piece {
            Piece::Text(text) => Cow::Borrowed(text),
            Piece::Formula(formula) => Cow::Owned(formula_html(formula, context)),
        })
        .collect()
}

/// An event in a form that survives escaping and sanitising.
fn adapted<'a>(mut event: Event<'a>, markdown: &Markdown) -> Event<'a> {
    match &mut event {
        Event::TaskListMarker(is_done) => {
            return Event::Text(if *is_done { "☑ " } else { "☐ " }.into());
        }
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
            *dest_url = markdown.unmarked(dest_url).into();
        }
        _ => {}
    }
    event
}

/// HTML with only harmless elements, in which no attribute holds a formula's mark, `<` or `>`.
fn sanitised(html: &str, markdown: Arc<Markdown>) -> String {
    ammonia::Builder::default()
        .add_url_schemes(["data", "attachment"])
        .add_generic_attributes(["style", "align"])
        .add_tag_attributes("details", ["open"])
        .filter_style_properties(STYLES.into())
        .attribute_filter(move |element, attribute, value| {
            let is_data = ammonia::Url::parse(value).is_ok_and(|url| url.scheme() == "data");
            let is_picture = (element, attribute) == ("img", "src") && value.starts_with("data:image/");
            let typed = markdown.unmarked(value);
            // An address is judged before this filter, so it must not change here.
            let is_changed_address = matches!(attribute, "href" | "src" | "cite") && typed != value;
            let is_allowed = (is_picture || !is_data) && !is_changed_address;
            is_allowed.then(|| typed.replace('<', "‹").replace('>', "›").into())
        })
        .clean(html)
        .to_string()
}

/// Sanitised HTML in which a link can name a heading as in JupyterLab: `#Its-own-words`.
fn named_headings(html: &str, markdown: &Markdown) -> String {
    let mut parts = html.split("<h");
    let mut named = parts.next().unwrap_or("").to_owned();
    for part in parts {
        named.push_str("<h");
        match part.split_at_checked(1) {
            Some((level @ ("1" | "2" | "3" | "4" | "5" | "6"), rest)) => {
                let content = rest.split("</h").next().unwrap_or("").split('<');
                let words: String = content.filter_map(|it| Some(it.split_once('>')?.1)).collect();
                let name = markdown.unmarked(&words).replace(' ', "-").replace(['"', '<', '>'], "");
                named.push_str(&format!("{level} id=\"{name}\"{rest}"));
            }
            _ => named.push_str(part),
        }
    }
    named
}

/// Sanitised HTML with its links' new addresses, whether they were typed as Markdown or as HTML.
fn relinked(html: &str, relink: Relink) -> String {
    let mut parts = html.split("<a ");
    let mut linked = parts.next().unwrap_or("").to_owned();
    for part in parts {
        let (attributes, after) = part.split_once('>').unwrap_or((part, ""));
        let address = attribute(attributes, "href").and_then(|old| relink(&old.replace("&amp;", "&")));
        linked.push_str(&match address {
            Some(address) => format!("<a href=\"{}\">{after}", html! { (address) }.into_string()),
            None => format!("<a {part}"),
        });
    }
    linked
}

/// Sanitised HTML that holds its pictures, and a link to each one that it cannot hold.
fn with_pictures(html: &str, context: &mut Context) -> String {
    let mut parts = html.split("<img");
    let mut whole = parts.next().unwrap_or("").to_owned();
    for part in parts {
        let (attributes, after) = part.split_once('>').unwrap_or((part, ""));
        whole.push_str(&picture(attributes, context));
        whole.push_str(after);
    }
    whole
}

fn picture(attributes: &str, context: &mut Context) -> String {
    let address = attribute(attributes, "src").unwrap_or("");
    if address.starts_with("data:image/") {
        return format!("<img{attributes}>");
    }
    match context.pictures.load(&unescaped(address)) {
        Ok(picture) => {
            let [old, new] = [address, &picture.data_uri()].map(|address| format!(" src=\"{address}\""));
            format!("<img{}>", attributes.replacen(&old, &new, 1))
        }
        Err(reason) => {
            context.warn_of_picture(&unescaped(address), reason);
            let name = attribute(attributes, "alt").filter(|name| !name.is_empty());
            let link = html! {
                a.picture href=(PreEscaped(address)) rel="noopener noreferrer" {
                    (tr!("Picture:")) " " (PreEscaped(name.unwrap_or(address)))
                }
            };
            link.into_string()
        }
    }
}

/// A formula as MathML, or as its source if it is faulty.
fn formula_html(formula: &Formula, context: &mut Context) -> String {
    super::mathml::render(formula).unwrap_or_else(|| {
        context.warn_of_formula(formula);
        html! { code.unread title=(tr!("This formula could not be read.")) { (formula.source) } }
            .into_string()
    })
}
