//! The rule systems in use, each loaded when it is first needed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::engine::System;
use crate::engine::load::load;
use crate::languages::Language;
use crate::languages::catalogue::{self, Selection};
use crate::term::fault::{Fault, Span};

/// By their files' texts.
#[derive(Default)]
pub struct Systems(FxHashMap<Vec<&'static str>, Rc<System>>);

/// The files of a system, or why one of the `variants` does not apply to it.
pub fn files(selection: &Selection, variants: &[(&'static str, Span)]) -> Result<Vec<&'static str>, Fault> {
    let place = |name: &str| variants.iter().find(|(given, _)| *given == name).map(|(_, span)| span.clone());
    if let Some(span) = place("left-to-right").and(place("any-order")) {
        return Err(Fault::new(span, "`left-to-right` and `any-order` contradict each other.", "Keep one."));
    }
    selection.files().map_err(|variant| {
        let message = format!(
            "`{}` is no variant of {} under {}.",
            variant.name,
            selection.language.title(),
            selection.semantics.name()
        );
        Fault::new(place(variant.name).unwrap_or_default(), message, format!("It is for {}.", variant.scope))
    })
}

impl Systems {
    pub fn load(&mut self, files: &[&'static str]) -> Result<Rc<System>, Fault> {
        if let Some(system) = self.0.get(files) {
            return Ok(system.clone());
        }
        let system = load(files).map_err(|refusal| {
            let place = files[refusal.file].get(refusal.fault.span.clone()).unwrap_or_default();
            Fault::new(
                0..0,
                format!("The rules cannot be loaded, at `{place}`. {}", refusal.fault.message),
                refusal.fault.hint,
            )
        })?;
        Ok(self.0.entry(files.to_vec()).or_insert(Rc::new(system)).clone())
    }

    /// A language's syntax, with no rules.
    pub fn notation(&mut self, language: Language) -> Result<Rc<System>, Fault> {
        self.load(catalogue::notation(language))
    }

    /// Puts another system where these files would be loaded.
    #[cfg(test)]
    pub fn replace(&mut self, files: &[&'static str], system: System) {
        self.0.insert(files.to_vec(), Rc::new(system));
    }
}
