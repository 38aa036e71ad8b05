//! Pages that link to one another, as their notebooks do.

use maud::{Markup, html};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::linked_page;
use crate::cli::document::{Content, Document, title};

const INDEX: &str = "index.html";
const UNSAFE_IN_ADDRESS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');

struct Page<'a> {
    document: &'a Document,
    file_name: String,
    title: String,
}

/// The file name and the text of each document's page. Unless one is the index, that is made too.
pub fn linked_pages(documents: &[Document], warnings: &mut Vec<String>) -> Vec<(String, String)> {
    let pages: Vec<_> = documents.iter().map(Page::new).collect();
    let mut written = |page: &Page, navigation: &Markup| {
        linked_page(&page.title, page.document, navigation, &|address| page.relink(address, &pages), warnings)
    };
    let is_index = |page: &&Page| page.file_name.eq_ignore_ascii_case(INDEX);
    let index = pages.iter().find(is_index);
    let lessons: Vec<_> = pages.iter().filter(|page| !is_index(page)).collect();
    let index_name = index.map_or(INDEX, |page| &page.file_name);
    let contents = index.map_or_else(|| contents(&lessons), |page| written(page, &html! {}));
    let mut files = vec![(index_name.to_owned(), contents)];
    for (place, page) in lessons.iter().enumerate() {
        let previous = place.checked_sub(1).and_then(|place| lessons.get(place));
        let navigation = html! {
            nav.pages {
                span { @if let Some(it) = previous { a rel="prev" href=(it.address()) { "← " (it.title) } } }
                a href=(index_name) { (tr!("Contents")) }
                span {
                    @if let Some(it) = lessons.get(place + 1) {
                        a rel="next" href=(it.address()) { (it.title) " →" }
                    }
                }
            }
        };
        files.push((page.file_name.clone(), written(page, &navigation)));
    }
    files
}

impl<'a> Page<'a> {
    fn new(document: &'a Document) -> Self {
        let name = title(&document.source);
        let file_name = format!("{name}.html");
        let title = document.opening_heading().filter(|title| !title.is_empty()).unwrap_or(name);
        Self { document, file_name, title }
    }

    fn address(&self) -> String {
        utf8_percent_encode(&self.file_name, UNSAFE_IN_ADDRESS).to_string()
    }

    /// Where a link on this page must go, if it names the source of one of the pages.
    fn relink(&self, address: &str, pages: &[Page]) -> Option<String> {
        let (path, place) = address.split_at(address.find(['#', '?']).unwrap_or(address.len()));
        // Such an address names a host, and Windows would call it up to resolve the path.
        let path =
            percent_decode_str(path).decode_utf8().ok().filter(|path| !path.starts_with(['/', '\\']))?;
        let target = self.document.source.parent()?.join(&*path).canonicalize().ok()?;
        let page =
            pages.iter().find(|page| page.document.source.canonicalize().is_ok_and(|it| it == target))?;
        Some(page.address() + place)
    }
}

/// A page that lists the others.
fn contents(pages: &[&Page]) -> String {
    let list = html! { ul { @for page in pages { li { a href=(page.address()) { (page.title) } } } } };
    let cells = vec![Content::Html(list.into_string()).into()];
    linked_page(
        &tr!("Contents"),
        &Document { cells, ..Document::default() },
        &html! {},
        &|_| None,
        &mut Vec::new(),
    )
}
