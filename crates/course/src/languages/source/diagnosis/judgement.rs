//! A judgement, given where a program is run.

use super::Scene;
use crate::languages::source::item::Dialect;
use crate::languages::source::text::tokens::{Token, excerpt};
use report::{Cause, Diagnostic, Span};

fn misplaced(span: Span, message: String) -> Diagnostic {
    let hint =
        tr!("The body holds only the program. To have a judgement or a derivation checked, add `--check`.");
    Diagnostic::new(span, message, hint).because(Cause::Judgement)
}

impl Scene<'_> {
    /// A diagnostic at a `|-` that reading did not get past.
    pub(super) fn judgement(&self) -> Option<Diagnostic> {
        let code = self.source.code;
        let is_turnstile =
            |token: &Token| token.text == "⊢" || token.text == "|" && code[token.end()..].starts_with('-');
        let Some(turnstile) = self.source.tokens(self.found.start..code.len()).find(is_turnstile) else {
            return self.arrow();
        };
        if self.added.tokens.iter().any(|token| token == "|-" || token == "⊢") {
            return None;
        }
        let span = turnstile.start..turnstile.end() + usize::from(turnstile.text == "|");
        let context = &code[..turnstile.start];
        let entries =
            context.split([',', ';', '[', ']', '{', '}', '∅']).filter(|entry| !entry.trim().is_empty());
        let bindings: Option<Vec<_>> = entries.map(binding).collect();
        let language = if self.dialect == Dialect::Ea { Dialect::Lea } else { self.dialect };
        let header = format!("%%{}", super::title(language).to_lowercase());
        let advice = match bindings {
            Some(bindings) if bindings.is_empty() => tr!("Write the program alone."),
            Some(bindings) => {
                tr!(
                    "Give the values in the header, as in `{header} {bindings}`.",
                    bindings = excerpt(&bindings.join(" "))
                )
            }
            None if context.contains(':') && !context.contains('=') => {
                tr!("A typing context goes under `%%fun type`.")
            }
            None => tr!("Give the values in the header, as in `{header} x=6`."),
        };
        let sign = &code[span.clone()];
        let message = tr!("`{arrow}` makes a judgement, but a program is needed here.", arrow = sign);
        Some(misplaced(span, format!("{message} {advice}")))
    }

    /// A diagnostic at the arrow of a step or of a result, if reading stopped there.
    fn arrow(&self) -> Option<Diagnostic> {
        let arrows = ["-->", "==>", "⇓"]
            .into_iter()
            .filter(|arrow| self.added.tokens.iter().all(|token| token != arrow));
        let mut places = arrows.flat_map(|arrow| self.source.code.match_indices(arrow));
        let (at, arrow) = places.find(|(at, arrow)| (*at..at + arrow.len()).contains(&self.found.start))?;
        Some(misplaced(
            at..at + arrow.len(),
            tr!("`{arrow}` makes a judgement, but a program is needed here."),
        ))
    }
}

/// `k = 6` or `k ↦ 6`, as a header writes it.
fn binding(entry: &str) -> Option<String> {
    let (name, value) = ["|->", "↦", ":=", "->", "→", "="].iter().find_map(|sign| entry.split_once(sign))?;
    let (name, value) = (name.trim(), value.trim());
    let is_plain = |text: &str| !text.is_empty() && !text.contains([' ', '\n', '(', ')']);
    (is_plain(name) && is_plain(value)).then(|| format!("{name}={value}"))
}
