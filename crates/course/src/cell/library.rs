//! The rules that `%%rules` cells have defined.

use std::rc::Rc;

use itertools::Itertools;

use crate::languages::catalogue::Selection;
use crate::languages::{Language, Semantics, Style};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    /// Relations alone, for `%%derive`.
    Relations,
    /// A view of the language that has its name.
    View(Semantics),
    Layer(Language, Semantics, Style),
}

pub struct CustomRules {
    pub name: &'static str,
    pub home: Home,
    /// A layer's one file, or all the files of a system.
    pub files: Vec<Rc<str>>,
    /// The variants that a layer was written over.
    pub needs: Vec<&'static str>,
}

/// In the order in which they were first defined.
#[derive(Clone, Default)]
pub struct Library(Vec<Rc<CustomRules>>);

impl Home {
    pub fn over(selection: &Selection) -> Self {
        Self::Layer(selection.language, selection.semantics, selection.style)
    }

    /// The header that uses rules of this name.
    pub fn usage(self, name: &str) -> String {
        match self {
            Self::Relations => format!("%%derive {name}"),
            Self::View(semantics) => format!("%%{name} {}", semantics.name()),
            Self::Layer(language, semantics, style) => {
                let has_style = language == Language::Imp && style != Style::default();
                let style = if has_style { format!(" --style {}", style.name()) } else { String::new() };
                format!("%%{} {}{style} --with {name}", language.name(), semantics.name())
            }
        }
    }
}

impl Library {
    pub fn all(&self) -> impl Iterator<Item = &CustomRules> + Clone {
        self.0.iter().map(|rules| &**rules)
    }

    pub fn named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a CustomRules> + Clone {
        self.all().filter(move |rules| rules.name == name)
    }

    pub fn get(&self, name: &str, home: Home) -> Option<&CustomRules> {
        self.all().find(|rules| rules.name == name && rules.home == home)
    }

    /// The first system of this name that stands alone.
    pub fn system<'a>(&'a self, name: &'a str) -> Option<&'a CustomRules> {
        self.named(name).find(|rules| !matches!(rules.home, Home::Layer(..)))
    }

    pub fn names(&self) -> Vec<&'static str> {
        self.all().map(|rules| rules.name).unique().collect()
    }

    pub fn layers(&self) -> impl Iterator<Item = &'static str> {
        self.all().filter(|rules| matches!(rules.home, Home::Layer(..))).map(|rules| rules.name).unique()
    }

    pub fn has_layer(&self, name: &str) -> bool {
        self.layers().any(|layer| layer == name)
    }

    pub fn adopt(&mut self, other: &Self) {
        other.0.iter().for_each(|rules| self.define(rules.clone()));
    }

    pub fn define(&mut self, rules: Rc<CustomRules>) {
        match self.0.iter().position(|old| (old.name, old.home) == (rules.name, rules.home)) {
            Some(index) => self.0[index] = rules,
            None => self.0.push(rules),
        }
    }
}
