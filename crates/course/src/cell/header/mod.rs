//! A cell's first line: language, view, initial state and options.

mod check;
mod read;
mod rules;
pub mod scan;

use super::View;
use super::options::{HeaderOption, Number, Text};
use crate::languages::{Language, Semantics, Style};
use engine::Limits;
use report::{Diagnostic, Format, Span};

/// A piece of the header, and where it was typed.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

impl Word {
    pub fn error(&self, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.span.clone(), message, hint)
    }

    /// A whole number, in which `_` or `,` may group digits. One too large to count is as good as endless.
    pub fn number(&self) -> Result<u64, Diagnostic> {
        let digits = self.text.replace(['_', ','], "");
        if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            let hint = tr!("Write digits only, as in `1000`.");
            return Err(self.error(tr!("`{word}` is not a whole number.", word = self.text), hint));
        }
        Ok(digits.parse().unwrap_or(u64::MAX))
    }
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Word,
    pub value: Word,
    /// The other end, for a range.
    pub up_to: Option<Word>,
}

#[derive(Clone)]
pub struct GivenOption {
    pub option: &'static HeaderOption,
    pub span: Span,
    pub value: Option<Word>,
}

#[derive(Clone, Default)]
pub struct Header {
    /// What comes before the language, for hints: `%%` in a cell, and nothing after a magic's name.
    pub lead: &'static str,
    /// The view that opens the header, if a language does not.
    pub opening: Option<&'static View>,
    pub language: Option<Language>,
    pub view: Option<&'static View>,
    pub view_span: Span,
    /// The words that follow the view's name.
    pub words: Vec<Word>,
    pub bindings: Vec<Binding>,
    /// Cells of the heap, each named by its address.
    pub cells: Vec<Binding>,
    pub options: Vec<GivenOption>,
    pub style: Option<Style>,
    pub variants: Vec<(&'static str, Span)>,
    pub limits: Limits,
    pub output: Option<Format>,
}

impl Header {
    pub fn given(&self, option: &HeaderOption) -> Option<&GivenOption> {
        self.options.iter().find(|given| given.option == option)
    }

    pub fn has(&self, option: &HeaderOption) -> bool {
        self.given(option).is_some()
    }

    pub fn place(&self, option: &HeaderOption) -> Option<Span> {
        self.given(option).map(|given| given.span.clone())
    }

    pub fn text(&self, option: &HeaderOption<Text>) -> Option<&Word> {
        self.given(option)?.value.as_ref()
    }

    pub fn number(&self, option: &HeaderOption<Number>) -> Option<u64> {
        Some(self.given(option)?.value.as_ref()?.number().expect("it was checked when the header was read"))
    }

    /// Takes an option out, and gives its value.
    pub fn remove(&mut self, option: &HeaderOption) -> Option<Word> {
        self.options.remove(self.options.iter().position(|given| given.option == option)?).value
    }

    /// The semantics whose rules the header names, if it names one.
    pub fn semantics(&self) -> Option<Semantics> {
        self.view.and_then(|view| view.semantics)
    }

    /// This header for use in another cell, where its places mean nothing.
    pub fn unplaced(&self) -> Self {
        let mut header = self.clone();
        let bindings = header.bindings.iter_mut().chain(&mut header.cells);
        let words =
            bindings.flat_map(|Binding { name, value, up_to }| [name, value].into_iter().chain(up_to));
        let options = header.options.iter_mut().flat_map(|GivenOption { span, value, .. }| {
            value.iter_mut().map(|word| &mut word.span).chain([span])
        });
        let variants = header.variants.iter_mut().map(|(_, span)| span);
        let spans = words.chain(&mut header.words).map(|word| &mut word.span).chain(options).chain(variants);
        spans.chain([&mut header.view_span]).for_each(|span| *span = 0..0);
        header
    }
}
