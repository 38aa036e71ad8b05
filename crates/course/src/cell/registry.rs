//! The views, options and magics of all the topics, which dispatch, `%help` and completion read.

use itertools::Itertools;

use super::options::{self, HeaderOption};
use super::{Magic, View};
use crate::languages::{Language, Semantics};

/// What a chapter of the course adds to the kernel.
pub struct Topic {
    pub views: &'static [View],
    pub magics: &'static [Magic],
    /// The options that it adds to the views of other topics. Those of its own views need no listing.
    pub options: &'static [&'static HeaderOption],
}

impl Topic {
    pub const fn of(views: &'static [View]) -> Self {
        Self { views, magics: &[], options: &[] }
    }
}

pub struct Registry {
    /// Those that follow a language in a header. Two may share a name, if they share no language.
    pub views: Vec<&'static View>,
    /// Those that open a header themselves, as `%%unify` does.
    pub openings: Vec<&'static View>,
    pub magics: Vec<&'static Magic>,
    pub options: Vec<&'static HeaderOption>,
}

impl Registry {
    pub fn new(topics: &[&'static Topic]) -> Self {
        let mut options = options::COMMON.to_vec();
        for topic in topics {
            let of_views = topic.views.iter().flat_map(|view| view.options);
            let of_magics = topic.magics.iter().flat_map(|magic| magic.options);
            for option in of_views.chain(topic.options).chain(of_magics) {
                match options.iter().find(|known| known.name == option.name) {
                    Some(known) => assert!(std::ptr::addr_eq(*known, *option), "two options have one name"),
                    None => options.push(option),
                }
            }
        }
        let (views, openings) =
            topics.iter().flat_map(|topic| topic.views).partition(|view| view.has_program());
        Self { views, openings, magics: topics.iter().flat_map(|topic| topic.magics).collect(), options }
    }

    /// The views that have this name or alias.
    pub fn named(&self, word: &str) -> impl Iterator<Item = &'static View> {
        self.views.iter().copied().filter(move |view| view.name == word || view.aliases.contains(&word))
    }

    /// The view that runs a semantics.
    pub fn view_of(&self, semantics: Semantics) -> &'static View {
        self.named(semantics.name()).next().expect("each semantics has a view of its name")
    }

    pub fn view_names(&self, language: Language) -> Vec<&'static str> {
        self.views.iter().filter(|view| view.serves(language)).map(|view| view.name).collect()
    }

    /// The first view of each name.
    pub fn distinct_views(&self) -> impl Iterator<Item = &'static View> {
        self.views.iter().copied().unique_by(|view| view.name)
    }

    pub fn opening(&self, word: &str) -> Option<&'static View> {
        self.openings.iter().copied().find(|view| view.name == word)
    }

    /// The words that may follow `%%`.
    pub fn first_words(&self) -> Vec<&'static str> {
        Language::ALL
            .map(Language::name)
            .into_iter()
            .chain(self.openings.iter().map(|view| view.name))
            .collect()
    }

    pub fn option(&self, name: &str) -> Option<&'static HeaderOption> {
        self.options.iter().copied().find(|option| option.name == name)
    }

    pub fn magic(&self, name: &str) -> Option<&'static Magic> {
        self.magics.iter().copied().find(|magic| magic.name == name)
    }
}
