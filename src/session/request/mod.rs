//! A part with its header settled, and the rules that it names.

mod program;
mod start;

use std::rc::Rc;

use super::header::Header;
use super::views::View;
use super::{Detail, Session, systems};
use crate::engine::System;
use crate::languages::catalogue::Selection;
use crate::languages::{Language, Semantics};
use crate::report::Heading;
use crate::term::budget::Budget;
use crate::term::fault::Fault;
pub use start::is_function;

pub struct Request<'a> {
    pub session: &'a mut Session,
    pub header: Header,
    pub language: Language,
    pub view: &'static View,
    /// The part's text with its header blanked out, so that offsets are the part's.
    pub body: &'a str,
    pub budget: &'a Budget<'a>,
}

impl<'a> Request<'a> {
    pub fn new(
        session: &'a mut Session,
        header: Header,
        body: &'a str,
        budget: &'a Budget<'a>,
    ) -> Result<Self, Fault> {
        let (language, view) = (
            header.language.unwrap_or(Language::Fun),
            header.view.unwrap_or(super::views::of(Semantics::BigStep)),
        );
        if let Some(span) = ["style", "continue"]
            .into_iter()
            .find_map(|option| header.option(option))
            .filter(|span| language != Language::Imp && !span.is_empty())
        {
            return Err(Fault::new(
                span,
                format!("This option is IMP's, and the cell is {}.", language.title()),
                "Leave it out.",
            ));
        }
        Ok(Self { session, header, language, view, body, budget })
    }

    pub fn heading(&self) -> Heading {
        let style = (self.language == Language::Imp).then(|| self.header.style.unwrap_or_default().name());
        Heading {
            language: Some(self.language.name()),
            view: Some(self.view.name),
            style,
            variants: self.selection(Semantics::BigStep).variants,
        }
    }

    pub fn detail(&self) -> Detail {
        match self.session.detail {
            _ if self.header.has("brief") => Detail::Nothing,
            Detail::Data if self.header.has("latex") => Detail::Figures,
            Detail::Figures if self.header.has("source") => Detail::Data,
            detail => detail,
        }
    }

    fn selection(&self, semantics: Semantics) -> Selection {
        let mut variants: Vec<_> = self.header.variants.iter().map(|(name, _)| *name).collect();
        variants.sort_unstable();
        variants.dedup();
        Selection {
            language: self.language,
            semantics,
            style: self.header.style.unwrap_or_default(),
            variants,
        }
    }

    pub fn files(&self, semantics: Semantics) -> Result<Vec<&'static str>, Fault> {
        systems::files(&self.selection(semantics), &self.header.variants)
    }

    pub fn system(&mut self, semantics: Semantics) -> Result<Rc<System>, Fault> {
        let files = self.files(semantics)?;
        self.session.systems.load(&files)
    }
}
