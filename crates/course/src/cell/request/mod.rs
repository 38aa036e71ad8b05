//! A part with its header settled, and the rules that it names.

mod program;
mod proof;
mod ranges;
mod start;
mod syntax;

use std::rc::Rc;

use super::header::Header;
use super::library::Home;
use super::options::{BRIEF, CONTINUE, FROM, HeaderOption, LATEX, SOURCE, STYLE};
use super::systems::{self, Stack};
use super::{Context, Detail, View};
use crate::languages::catalogue::Selection;
use crate::languages::{Language, Semantics, Style};
use engine::{Budget, System};
use host::Host;
pub use proof::as_cut_source;
pub use ranges::initial_states;
use report::{Diagnostic, Heading};
pub use start::is_function;

pub struct Request<'a> {
    pub context: &'a mut Context,
    pub host: &'a dyn Host,
    pub header: Header,
    /// FUN, for a cell that names none.
    pub language: Language,
    /// What runs. The header's own view may only name its rules, as in `%%derive imp big-step`.
    pub view: &'static View,
    /// The part's text with its header blanked out, so that offsets are the part's.
    pub body: &'a str,
    pub budget: &'a Budget<'a>,
}

impl<'a> Request<'a> {
    pub fn new(
        context: &'a mut Context,
        host: &'a dyn Host,
        header: Header,
        body: &'a str,
        budget: &'a Budget<'a>,
    ) -> Result<Self, Diagnostic> {
        if let Some(language) = header.language {
            check_suits(&header, language)?;
        }
        let view = header.opening.or(header.view).unwrap_or(context.registry.view_of(Semantics::BigStep));
        Ok(Self {
            context,
            host,
            language: header.language.unwrap_or(Language::Fun),
            header,
            view,
            body,
            budget,
        })
    }

    /// Another request, in the same session.
    pub fn nested<'b>(
        &'b mut self,
        header: Header,
        body: &'b str,
        budget: &'b Budget<'b>,
    ) -> Result<Request<'b>, Diagnostic> {
        Request::new(self.context, self.host, header, body, budget)
    }

    pub fn heading(&self) -> Heading {
        Heading {
            language: Some(self.language.name()),
            view: Some(self.header.view.map_or(Semantics::BigStep.name(), |view| view.name)),
            style: self.language.is_imperative().then(|| self.style().name()),
            variants: self.selection(Semantics::BigStep).variants,
        }
    }

    pub fn detail(&self) -> Detail {
        match self.context.detail {
            _ if self.header.has(&BRIEF) => Detail::Nothing,
            Detail::Data if self.header.has(&LATEX) => Detail::Figures,
            Detail::Figures if self.header.has(&SOURCE) => Detail::Data,
            detail => detail,
        }
    }

    /// The step from which a trace is shown.
    pub fn first_step(&self) -> u64 {
        self.header.number(&FROM).unwrap_or(0)
    }

    /// The semantics whose rules read and run the program.
    pub fn semantics(&self) -> Semantics {
        self.header.semantics().unwrap_or(Semantics::BigStep)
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
            systems::stack(&self.context.memory.library, &self.selection(semantics), &self.header.variants);
        stack.map_err(|error| {
            if error.span.is_empty() {
                Diagnostic { span: self.header.view_span.clone(), ..error }
            } else {
                error
            }
        })
    }

    pub fn uses_own_rules(&self) -> bool {
        self.language.is_custom()
            || self.header.variants.iter().any(|(name, _)| self.context.memory.library.has_layer(name))
    }

    /// Whether the header names a teacher's relations, which are no view of a language.
    pub fn names_relations(&self) -> bool {
        self.header.view.is_none()
            && self.language.is_custom()
            && self.context.memory.library.get(self.language.name(), Home::Relations).is_some()
    }

    /// The files of the rules that the header names: a view's, or relations.
    pub fn rules(&self) -> Result<Stack, Diagnostic> {
        let relations = self
            .context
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
            (None, _) => self.stack(self.semantics()),
        }
    }

    pub fn named_system(&mut self) -> Result<Rc<System>, Diagnostic> {
        let stack = self.rules()?;
        self.context.systems.load(&stack)
    }

    pub fn rules_heading(&self) -> Heading {
        let heading = self.heading();
        Heading { view: heading.view.filter(|_| !self.names_relations()), ..heading }
    }

    pub fn system(&mut self, semantics: Semantics) -> Result<Rc<System>, Diagnostic> {
        let stack = self.stack(semantics)?;
        self.context.systems.load(&stack)
    }

    /// Rules that know the program's syntax, for a view that runs none.
    pub fn any_system(&mut self) -> Result<Rc<System>, Diagnostic> {
        let has = |semantics: &Semantics| self.stack(*semantics).is_ok();
        let semantics = Semantics::ALL.into_iter().chain([Semantics::Type]).find(has);
        self.system(semantics.unwrap_or(Semantics::BigStep))
    }
}

/// Refuses what a header says that only other languages have.
fn check_suits(header: &Header, language: Language) -> Result<(), Diagnostic> {
    let title = language.title();
    if let Some(cell) = header.cells.first().filter(|_| language != Language::Heap) {
        return Err(cell.name.error(tr!("{title} has no heap."), tr!("Run this cell as `%%heap`.")));
    }
    let has_style =
        language == Language::Imp || language == Language::Heap && header.style == Some(Style::Hirschkoff);
    // One that comes from the default header has no place, and is for the cells that it suits.
    let misfit =
        |option: &HeaderOption, suits: bool| header.place(option).filter(|span| !suits && !span.is_empty());
    match misfit(&STYLE, has_style).or(misfit(&CONTINUE, !language.is_functional())) {
        Some(span) => Err(Diagnostic::new(
            span,
            tr!("This option is IMP's, and the cell is {title}."),
            tr!("Leave it out."),
        )),
        None => Ok(()),
    }
}
