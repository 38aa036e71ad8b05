//! What lasts from one cell to the next. It is cheap to copy, so that a failed part can be undone.

use std::rc::Rc;

use rpds::RedBlackTreeMap;

use super::header::Header;
use super::library::Library;
use crate::languages::Language;
use crate::languages::source::item::Kind;
use crate::languages::source::parse;
use engine::{Limits, Name, RelationId, System, Term};
use report::Heading;

#[derive(Clone, Default)]
pub struct Memory {
    pub default: Option<Rc<Header>>,
    /// The definitions of EA, LEA and FUN, which they share.
    pub expressions: RedBlackTreeMap<Name, Named>,
    /// The definitions of IMP.
    pub programs: RedBlackTreeMap<Name, Named>,
    /// The definitions of each language that `%%rules` has defined.
    pub others: RedBlackTreeMap<Name, RedBlackTreeMap<Name, Named>>,
    pub library: Library,
    /// The final state of the last IMP run, or `None` inside if it did not finish.
    pub last_state: Option<Option<Term>>,
    pub last_heap: Option<Term>,
    pub last_trace: Option<Walk>,
}

#[derive(Clone)]
pub struct Named {
    pub language: Language,
    /// With the definitions that it uses substituted.
    pub term: Term,
    /// For a top-level `let`: its value, or its function as written, which dynamic scope needs.
    /// `None` for `define`, whose body is not evaluated.
    pub open_value: Option<Term>,
}

/// Where `%step` and `%back` are in the last trace.
#[derive(Clone)]
pub struct Walk {
    pub system: Rc<System>,
    pub language: Language,
    pub heading: Heading,
    pub limits: Limits,
    pub relation: RelationId,
    pub start: Term,
    pub position: u64,
    /// The steps that the cell took.
    pub length: u64,
}

impl Memory {
    pub fn definitions(&self, language: Language) -> RedBlackTreeMap<Name, Named> {
        match language {
            Language::Custom(name) => self.others.get(&name).cloned().unwrap_or_default(),
            _ if language.is_imperative() => self.programs.clone(),
            _ => self.expressions.clone(),
        }
    }

    pub fn all_definitions(&self) -> impl Iterator<Item = (&Name, &Named)> {
        self.expressions.iter().chain(&self.programs).chain(self.others.values().flatten())
    }

    pub fn define(&mut self, name: Name, named: Named) {
        match named.language {
            Language::Custom(language) => {
                self.others.insert_mut(language, self.definitions(named.language).insert(name, named))
            }
            language if language.is_imperative() => self.programs.insert_mut(name, named),
            _ => self.expressions.insert_mut(name, named),
        }
    }

    /// Takes over all that another memory holds.
    pub fn adopt(&mut self, other: &Self) {
        other.all_definitions().for_each(|(name, named)| self.define(*name, named.clone()));
        self.library.adopt(&other.library);
        self.default = other.default.clone().or(self.default.take());
        self.last_trace = other.last_trace.clone().or(self.last_trace.take());
        if other.last_state.is_some() {
            (self.last_state, self.last_heap) = (other.last_state.clone(), other.last_heap.clone());
        }
    }

    /// The language of a text that LEA can read, given the names that it uses.
    pub fn language_needed(&self, body: &str) -> Language {
        let phrases =
            parse(body, Language::Lea.dialect(), &[]).map(|program| program.phrases).unwrap_or_default();
        let names = phrases.iter().flat_map(|phrase| &phrase.tree).filter_map(|item| match &item.kind {
            Kind::Name(text) => Some(Name::new(text)),
            _ => None,
        });
        let names: Vec<_> = names.collect();
        let is_alone =
            matches!(phrases.as_slice(), [phrase] if phrase.tree.len() == 1 && phrase.defines.is_none());
        let is_functional = |named: &Named| named.language == Language::Fun && named.term.form().is_some();
        match names.first() {
            Some(name) if is_alone && let Some(named) = self.programs.get(name) => named.language,
            _ if names.iter().filter_map(|name| self.expressions.get(name)).any(is_functional) => {
                Language::Fun
            }
            _ => Language::Lea,
        }
    }
}
