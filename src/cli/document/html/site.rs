//! Pages that link to one another, as their notebooks do.

use std::path::{Path, PathBuf};

use maud::{Markup, html};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::linked_page;
use crate::cli::document::{Section, opening_heading};

const INDEX: &str = "index.html";
const UNSAFE_IN_ADDRESS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');

/// The pages of one folder, in reading order.
#[derive(Default)]
pub struct Site {
    pages: Vec<Page>,
}

struct Page {
    source: PathBuf,
    file_name: String,
    title: String,
    sections: Vec<Section>,
}

impl Site {
    /// Adds the page `NAME.html`, made from the file `source`.
    pub fn add(&mut self, source: &Path, name: String, sections: Vec<Section>) {
        let file_name = format!("{name}.html");
        let title = opening_heading(&sections).filter(|title| !title.is_empty()).unwrap_or(name);
        self.pages.push(Page { source: source.into(), file_name, title, sections });
    }

    /// Each page's file name and text. Unless a page is the index, one is made.
    pub fn files(&self) -> Vec<(&str, String)> {
        let is_index = |page: &&Page| page.file_name.eq_ignore_ascii_case(INDEX);
        let index = self.pages.iter().find(is_index);
        let lessons: Vec<_> = self.pages.iter().filter(|page| !is_index(page)).collect();
        let index_name = index.map_or(INDEX, |page| &page.file_name);
        let contents = index.map_or_else(|| contents(&lessons), |page| self.written(page, &html! {}));
        let mut files = vec![(index_name, contents)];
        for (place, page) in lessons.iter().enumerate() {
            let previous = place.checked_sub(1).and_then(|place| lessons.get(place));
            let navigation = html! {
                nav.pages {
                    span { @if let Some(it) = previous { a rel="prev" href=(it.address()) { "← " (it.title) } } }
                    a href=(index_name) { "Contents" }
                    span {
                        @if let Some(it) = lessons.get(place + 1) {
                            a rel="next" href=(it.address()) { (it.title) " →" }
                        }
                    }
                }
            };
            files.push((&page.file_name, self.written(page, &navigation)));
        }
        files
    }

    fn written(&self, page: &Page, navigation: &Markup) -> String {
        linked_page(&page.title, &page.sections, navigation, &|address| self.relink(page, address))
    }

    /// Where a link on a page must go, if it names the source of one of the pages.
    fn relink(&self, from: &Page, address: &str) -> Option<String> {
        let (path, place) = address.split_at(address.find(['#', '?']).unwrap_or(address.len()));
        // Such an address names a host, and Windows would call it up to resolve the path.
        let path =
            percent_decode_str(path).decode_utf8().ok().filter(|path| !path.starts_with(['/', '\\']))?;
        let target = from.source.parent()?.join(&*path).canonicalize().ok()?;
        let page = self.pages.iter().find(|page| page.source.canonicalize().is_ok_and(|it| it == target))?;
        Some(page.address() + place)
    }
}

impl Page {
    fn address(&self) -> String {
        utf8_percent_encode(&self.file_name, UNSAFE_IN_ADDRESS).to_string()
    }
}

/// A page that lists the others.
fn contents(pages: &[&Page]) -> String {
    let list = html! { ul { @for page in pages { li { a href=(page.address()) { (page.title) } } } } };
    super::html_page("Contents", &[Section::Markdown(list.into_string())])
}
