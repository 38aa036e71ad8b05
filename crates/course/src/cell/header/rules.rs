//! Headers that name some rules, as those of `%rules`, `%%derive` and `--extends` do.

use super::{Header, Word};
use crate::cell::Context;
use crate::cell::library::Home;
use crate::cell::spelling::{folded, suggestion_of_rules};
use crate::languages::Language;
use report::Diagnostic;

impl Header {
    /// The header of the rules that these words name, with this one's options.
    pub fn naming_rules<'w>(
        &self,
        words: impl IntoIterator<Item = &'w Word>,
        context: &Context,
    ) -> Result<Self, Diagnostic> {
        let mut header = Self { lead: "", opening: None, words: Vec::new(), ..self.clone() };
        for word in words {
            let names_rules =
                header.language.is_none() && context.registry.named(&folded(&word.text)).next().is_none();
            match header.add_word(word.clone(), context) {
                Err(_) if names_rules => {
                    let known =
                        [&Language::ALL.map(Language::name)[..], &context.memory.library.names()].concat();
                    let hint = suggestion_of_rules(&word.text, &known);
                    return Err(word.error(tr!("There are no rules named `{word}`.", word = word.text), hint));
                }
                Ok(()) if header.opening.is_some() => {
                    let hint = tr!("Name a language, or what `%%rules` has defined.");
                    return Err(word.error(tr!("`{word}` has no rules.", word = word.text), hint));
                }
                added => added?,
            }
        }
        header.settle_rules(context);
        header.require_rules(tr!(
            "Name `big-step`, `small-step`, `contextual`, `environment`, `machine` or `type`."
        ))?;
        Ok(header)
    }

    /// Refuses a view that runs no rules file.
    pub fn require_rules(&self, hint: impl Into<String>) -> Result<(), Diagnostic> {
        let Some(view) = self.view.filter(|view| view.semantics.is_none()) else { return Ok(()) };
        Err(Diagnostic::new(
            self.view_span.clone(),
            tr!("`{view}` has no rules of its own.", view = view.name),
            hint,
        ))
    }

    /// A layer's name stands for its base with it, and a teacher's language for its first view.
    pub fn settle_rules(&mut self, context: &Context) {
        let (name, wanted) = (self.language.map_or("", Language::name), self.semantics());
        let fits = |home: &Home| match (*home, wanted) {
            (Home::Layer(_, semantics, style), _) => {
                wanted.is_none_or(|wanted| wanted == semantics)
                    && self.style.is_none_or(|given| given == style)
            }
            (Home::View(semantics), Some(wanted)) => semantics == wanted,
            (_, wanted) => wanted.is_none(),
        };
        let homes = context.memory.library.named(name).map(|rules| rules.home).filter(fits);
        match homes.min_by_key(|home| matches!(home, Home::Layer(..))) {
            Some(Home::Layer(language, semantics, style)) => {
                self.variants.push((name, 0..0));
                (self.language, self.view) = (Some(language), Some(context.registry.view_of(semantics)));
                self.style = (language == Language::Imp).then_some(style);
            }
            Some(Home::View(semantics)) => _ = self.view.get_or_insert(context.registry.view_of(semantics)),
            Some(Home::Relations) | None => {}
        }
        self.inherit_style(context);
    }

    /// An IMP cell has the default header's style, unless it names one.
    pub fn inherit_style(&mut self, context: &Context) {
        if self.language == Some(Language::Imp) {
            self.style = self.style.or(context.memory.default.as_ref().and_then(|default| default.style));
        }
    }
}
