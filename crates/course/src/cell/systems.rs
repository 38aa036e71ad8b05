//! The rule systems in use: which files make each, loaded when it is first needed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::library::{Home, Library};
use super::spelling::suggestion_of_rules;
use crate::languages::catalogue::{self, Selection, VARIANTS};
use crate::languages::{Language, Semantics};
use engine::System;
use engine::load::load;
use report::{Cause, Diagnostic, Span, one_of, quoted};

/// By their files' texts.
#[derive(Default)]
pub struct Systems(FxHashMap<String, Rc<System>>);

/// A teacher who is writing rules makes a new system at each run of the cell.
const MOST_KEPT: usize = 200;

/// The files of a system, in order.
#[derive(Clone, Default)]
pub struct Stack(pub Vec<File>);

#[derive(Clone)]
pub struct File {
    pub text: Rc<str>,
    /// The variant that begins here, and where the header names it.
    pub variant: Option<(&'static str, Span)>,
}

impl Stack {
    pub fn of<T: Clone + Into<Rc<str>>>(texts: &[T]) -> Self {
        Self(texts.iter().map(|text| File { text: text.clone().into(), variant: None }).collect())
    }

    pub fn texts(&self) -> Vec<&str> {
        self.0.iter().map(|file| &*file.text).collect()
    }

    /// One text that loads as the same system.
    pub fn source(&self) -> String {
        let text = |file: &File| match file.variant {
            Some((name, _)) => format!("layer {name}\n\n{}", file.text),
            None => file.text.to_string(),
        };
        self.0.iter().map(text).collect::<Vec<_>>().join("\n")
    }
}

/// The files of a system, or why there is none. `variants` are the header's, in its order.
pub fn stack(
    library: &Library,
    selection: &Selection,
    variants: &[(&'static str, Span)],
) -> Result<Stack, Diagnostic> {
    let home = Home::over(selection);
    let mut wanted = Vec::new();
    variants.iter().for_each(|variant| with_needs(library, home, variant, &mut wanted, &mut Vec::new()));
    let (custom, built_in): (Vec<_>, Vec<_>) =
        wanted.into_iter().partition(|(name, _)| library.get(name, home).is_some());
    let place = |name: &str| built_in.iter().find(|(given, _)| *given == name).map(|(_, span)| span.clone());
    if let Some(span) = place("left-to-right").and(place("any-order")) {
        return Err(Diagnostic::new(
            span,
            tr!("`left-to-right` and `any-order` contradict each other."),
            tr!("Keep one."),
        ));
    }
    let mut stack = base(library, selection)?;
    if let Some((name, span)) =
        built_in.iter().find(|(name, _)| VARIANTS.iter().all(|known| known.name != *name))
    {
        return Err(no_variant(library, selection, name, span));
    }
    let selection = Selection { variants: built_in.iter().map(|(name, _)| *name).collect(), ..*selection };
    for (name, span) in VARIANTS.iter().filter_map(|variant| Some((variant.name, place(variant.name)?))) {
        let files = selection.layer(name).ok_or_else(|| no_variant(library, &selection, name, &span))?;
        stack.0.extend(
            files.iter().map(|text| File { text: (*text).into(), variant: Some((name, span.clone())) }),
        );
    }
    for (name, span) in custom {
        let files = library.get(name, home).into_iter().flat_map(|layer| &layer.files);
        stack.0.extend(files.map(|text| File { text: text.clone(), variant: Some((name, span.clone())) }));
    }
    Ok(stack)
}

/// Adds a variant after those that it was written over.
fn with_needs(
    library: &Library,
    home: Home,
    (name, span): &(&'static str, Span),
    wanted: &mut Vec<(&'static str, Span)>,
    open: &mut Vec<&'static str>,
) {
    if open.contains(name) || wanted.iter().any(|(known, _)| known == name) {
        return;
    }
    open.push(name);
    for need in library.get(name, home).into_iter().flat_map(|layer| &layer.needs) {
        with_needs(library, home, &(need, span.clone()), wanted, open);
    }
    wanted.push((name, span.clone()));
}

fn base(library: &Library, selection: &Selection) -> Result<Stack, Diagnostic> {
    let (name, view) = (selection.language.name(), selection.semantics.name());
    let custom = library.get(name, Home::View(selection.semantics)).map(|rules| Stack::of(&rules.files));
    selection.base().map(|files| Stack::of(&files)).or(custom).ok_or_else(|| {
        let hint = match &usages(library, name)[..] {
            "" => tr!("`%help` lists the views of each language."),
            usages => tr!("It is used as {usages}. `%%rules {name} {view}` would define this view."),
        };
        Diagnostic::new(0..0, tr!("`{name}` has no rules for `{view}`."), hint)
            .because(Cause::Undefined(name))
    })
}

fn usages(library: &Library, name: &str) -> String {
    one_of(quoted(library.named(name).map(|rules| rules.home.usage(name))))
}

fn no_variant(library: &Library, selection: &Selection, name: &'static str, span: &Span) -> Diagnostic {
    let elsewhere = tr!(
        "`{name}` is not a variant of {language} under {semantics}.",
        language = selection.language.title(),
        semantics = selection.semantics.name()
    );
    let (message, hint) = match (VARIANTS.iter().find(|variant| variant.name == name), usages(library, name))
    {
        (_, usages) if !usages.is_empty() => (elsewhere, tr!("It is defined for {usages}.")),
        (Some(variant), _) => (elsewhere, tr!("It is for {scope}.", scope = variant.scope)),
        (None, _) => {
            let known: Vec<_> = VARIANTS.iter().map(|variant| variant.name).chain(library.layers()).collect();
            (tr!("There is no variant `{name}`."), suggestion_of_rules(name, &known))
        }
    };
    Diagnostic::new(span.clone(), message, hint).because(Cause::Undefined(name))
}

impl Systems {
    pub fn load(&mut self, stack: &Stack) -> Result<Rc<System>, Diagnostic> {
        let (texts, key) = (stack.texts(), stack.texts().join("\0"));
        if let Some(system) = self.0.get(&key) {
            return Ok(system.clone());
        }
        let system = load(&texts).map_err(|refusal| {
            let (place, Diagnostic { message: reason, hint, .. }) =
                (refusal.line(texts[refusal.file]), refusal.diagnostic);
            let variant = stack.0[refusal.file..].iter().find_map(|file| file.variant.clone());
            match variant {
                Some((name, span)) => Diagnostic::new(
                    span,
                    tr!("`{name}` does not fit the other rules, at `{place}`. {reason}"),
                    hint,
                ),
                None => Diagnostic::new(
                    0..0,
                    tr!("These rules do not fit together, at `{place}`. {reason}"),
                    hint,
                ),
            }
        })?;
        Ok(self.keep(stack, system))
    }

    pub fn keep(&mut self, stack: &Stack, system: System) -> Rc<System> {
        if self.0.len() >= MOST_KEPT {
            self.0.clear();
        }
        let system = Rc::new(system);
        self.0.insert(stack.texts().join("\0"), system.clone());
        system
    }

    /// A language's syntax, with or without rules.
    pub fn notation(&mut self, library: &Library, language: Language) -> Result<Rc<System>, Diagnostic> {
        let custom = library
            .system(language.name())
            .filter(|_| language.is_custom())
            .map(|rules| Stack::of(&rules.files));
        self.load(&custom.unwrap_or_else(|| Stack::of(catalogue::notation(language))))
    }

    /// A language's rules for a view, with no variant.
    pub fn plain(
        &mut self,
        library: &Library,
        selection: &Selection,
        semantics: Semantics,
    ) -> Result<Rc<System>, Diagnostic> {
        self.load(&base(library, &Selection { semantics, variants: Vec::new(), ..*selection })?)
    }
}
