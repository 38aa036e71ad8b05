//! A part with its header settled, and the rules that it names.

mod program;
mod start;
mod syntax;

use std::rc::Rc;

use super::header::Header;
use super::own::Home;
use super::systems::{self, Stack};
use super::views::View;
use super::{Detail, Session};
use crate::languages::catalogue::Selection;
use crate::languages::{Language, Semantics, Style};
use engine::{Budget, System};
use report::{Diagnostic, Heading};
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
    ) -> Result<Self, Diagnostic> {
        let (language, view) = (
            header.language.unwrap_or(Language::Fun),
            header.view.unwrap_or(super::views::of(Semantics::BigStep)),
        );
        if let Some(cell) = header.cells.first().filter(|_| language != Language::Heap) {
            return Err(Diagnostic::new(
                cell.name.span.clone(),
                format!("{} has no heap.", language.title()),
                tr!("Run this cell as `%%heap`."),
            ));
        }
        let has_style = language == Language::Imp
            || language == Language::Heap && header.style == Some(Style::Hirschkoff);
        if let Some(span) = [("style", has_style), ("continue", !language.is_functional())]
            .into_iter()
            .find_map(|(option, applies)| header.option(option).filter(|span| !applies && !span.is_empty()))
        {
            return Err(Diagnostic::new(
                span,
                tr!("This option is IMP's, and the cell is {language}.", language = language.title()),
                tr!("Leave it out."),
            ));
        }
        Ok(Self { session, header, language, view, body, budget })
    }

    pub fn heading(&self) -> Heading {
        let style = self.language.is_imperative().then(|| self.style().name());
        Heading {
            language: Some(self.language.name()),
            view: Some(self.view.name),
            style,
            variants: self.selection(Semantics::BigStep).variants,
        }
    }

    pub fn detail(&self) -> Detail {
        self.session.detail_for(&self.header)
    }

    pub fn style(&self) -> Style {
        match self.language {
            Language::Imp => self.header.style.unwrap_or_default(),
            Language::Heap => Style::Hirschkoff,
            _ => Style::default(),
        }
    }

    pub fn selection(&self, semantics: Semantics) -> Selection {
        let mut variants: Vec<_> = self.header.variants.iter().map(|(name, _)| *name).collect();
        variants.sort_unstable();
        variants.dedup();
        Selection { language: self.language, semantics, style: self.style(), variants }
    }

    pub fn stack(&self, semantics: Semantics) -> Result<Stack, Diagnostic> {
        let stack =
            systems::stack(&self.session.memory.library, &self.selection(semantics), &self.header.variants);
        stack.map_err(|fault| {
            if fault.span.is_empty() {
                Diagnostic { span: self.header.view_span.clone(), ..fault }
            } else {
                fault
            }
        })
    }

    pub fn uses_own_rules(&self) -> bool {
        let is_layer = |name: &str| self.session.memory.library.layers().any(|own| own == name);
        self.language.is_own() || self.header.variants.iter().any(|(name, _)| is_layer(name))
    }

    /// Whether the header names a teacher's relations, which are no view of a language.
    pub fn names_relations(&self) -> bool {
        self.header.view.is_none()
            && self.language.is_own()
            && self.session.memory.library.get(self.language.name(), Home::Relations).is_some()
    }

    /// The files of the rules that the header names: a view's, or relations.
    pub fn rules(&self) -> Result<Stack, Diagnostic> {
        let relations = self
            .session
            .memory
            .library
            .get(self.language.name(), Home::Relations)
            .filter(|_| self.names_relations());
        match (relations, self.header.variants.first()) {
            (Some(_), Some((_, span))) => Err(Diagnostic::new(
                span.clone(),
                tr!("Relations have no variants."),
                tr!("Define new ones over them, with `--extends`."),
            )),
            (Some(relations), None) => Ok(Stack::of(&relations.files)),
            (None, _) => self.stack(self.view.semantics.unwrap_or(Semantics::BigStep)),
        }
    }

    pub fn named_system(&mut self) -> Result<Rc<System>, Diagnostic> {
        let stack = self.rules()?;
        self.session.systems.load(&stack)
    }

    pub fn rules_heading(&self) -> Heading {
        Heading { view: Some(self.view.name).filter(|_| !self.names_relations()), ..self.heading() }
    }

    pub fn system(&mut self, semantics: Semantics) -> Result<Rc<System>, Diagnostic> {
        let stack = self.stack(semantics)?;
        self.session.systems.load(&stack)
    }

    /// Rules that know the program's syntax, for a view that runs none.
    pub fn any_system(&mut self) -> Result<Rc<System>, Diagnostic> {
        let has = |semantics: &Semantics| self.stack(*semantics).is_ok();
        let semantics = Semantics::ALL.into_iter().chain([Semantics::Type]).find(has);
        self.system(semantics.unwrap_or(Semantics::BigStep))
    }
}
