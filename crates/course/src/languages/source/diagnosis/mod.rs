//! From the place where a grammar stopped to a sentence and a fix.

pub mod assertion;
pub mod binders;
pub mod closers;
pub mod division;
mod expected;
mod foreign;
mod habits;
mod judgement;
pub mod prose;
mod vocabulary;

use super::added::Extension;
use super::grammar::{Rule, Stop};
use super::item::Dialect;
use super::text::Source;
use super::text::brackets::never_closed;
use super::text::tokens::{Token, excerpt};
use super::words::{is_reserved, title};
use report::{Diagnostic, Span};

/// What is known of the place where reading stopped.
struct Scene<'a> {
    source: &'a Source<'a>,
    added: &'a Extension,
    dialect: Dialect,
    stop: &'a Stop,
    /// The first token that was not read, and the two on either side of it.
    before: Token<'a>,
    found: Token<'a>,
    after: Token<'a>,
}

/// The diagnostic to report for a stop, given the bracket that nothing closes, if there is one.
pub fn explain(source: &Source, added: &Extension, stop: &Stop, unclosed: Option<Span>) -> Diagnostic {
    let found = source.token_at(stop.at);
    let scene = Scene {
        source,
        added,
        dialect: added.dialect,
        stop,
        before: source.token_before(stop.at),
        found,
        after: source.token_at(found.end()),
    };
    let diagnostic = (scene.judgement())
        .or_else(|| scene.foreign_binder())
        .or_else(|| scene.keyword_as_name())
        .or_else(|| scene.reversed_sign())
        .or_else(|| scene.foreign())
        .or_else(|| scene.habit())
        .or_else(|| scene.false_keyword())
        .or_else(|| scene.bracket(unclosed))
        .unwrap_or_else(|| scene.expected());
    diagnostic.unfinished_if(found.text.is_empty())
}

/// A token in a sentence.
fn shown(token: Token) -> String {
    match token.text.chars().next() {
        None => tr!("the end of the program"),
        Some(c) if c.is_control() => {
            tr!("the invisible character {code}", code = format!("U+{:04X}", u32::from(c)))
        }
        Some('`') => tr!("a backquote"),
        Some(_) => format!("`{}`", excerpt(token.text)),
    }
}

/// Where to point for something missing at `at`: at what stands there, or at the end of the line.
fn place(source: &Source, at: usize) -> Span {
    let (before, found) = (source.token_before(at), source.token_at(at));
    let is_on_later_line = !before.text.is_empty() && source.layout.starts_line(found.start);
    if found.text.is_empty() || is_on_later_line { before.end()..before.end() } else { found.span() }
}

impl Scene<'_> {
    fn here(&self, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.found.span(), message, hint)
    }

    /// The first token of the construct that was being read.
    fn opener(&self) -> Token<'_> {
        self.stop.inside.map_or(Token::default(), |(_, start)| self.source.token_at(start))
    }

    /// Whether a word can be no name here.
    fn is_keyword(&self, word: Token) -> bool {
        let is_constant = self.added.forms.iter().any(|form| word.is(&[&form.shape]));
        word.is_word() && (is_constant || is_reserved(word.text, self.dialect))
    }

    fn keyword_as_name(&self) -> Option<Diagnostic> {
        let is_assigned = |word: Token, next: Token| {
            let lead = self.source.token_before(word.start);
            let heads_command =
                self.source.layout.starts_line(word.start) || lead.is(&[";", "(", "{", "do", "then", "else"]);
            self.dialect == Dialect::Imp && heads_command && (next.assigns() || next.text == "=")
        };
        let is_bound = match self.stop.missing {
            Rule::missing_name => !self.found.is(&["in"]) || self.after.is(&["=", "->"]),
            Rule::missing_arrow => self.after.is(&["->", "→", "."]),
            Rule::missing_equals => self.after.text == "=",
            Rule::missing_assignment => self.before.is(&["int", "local"]),
            _ => false,
        };
        let is_ocaml_in_lea = self.dialect != Dialect::Fun && self.found.is(&["rec"]) && self.after.is_word();
        let word = if self.is_keyword(self.before) && is_assigned(self.before, self.found) {
            self.before
        } else if self.is_keyword(self.found)
            && (is_bound && !is_ocaml_in_lea || is_assigned(self.found, self.after))
        {
            self.found
        } else {
            return None;
        };
        Some(Diagnostic::new(
            word.span(),
            tr!(
                "`{word}` is a keyword of {language}, so it cannot be a name.",
                language = title(self.dialect)
            ),
            tr!("Choose another name, such as `{word}_`."),
        ))
    }

    /// A bracket that is never closed, or is closed by the wrong kind.
    fn bracket(&self, unclosed: Option<Span>) -> Option<Diagnostic> {
        let is_closer = self.found.is(&[")", "}"]);
        let is_in_group = self.stop.missing == Rule::missing_bracket;
        let opener = match unclosed {
            _ if is_in_group && (is_closer || self.found.text.is_empty()) => self.opener(),
            Some(_) if is_in_group => self.opener(),
            Some(open) if open.start < self.stop.at && self.found.text.is_empty() => {
                self.source.token_at(open.start)
            }
            _ => return None,
        };
        Some(never_closed(opener, Some(self.found).filter(|_| is_closer)))
    }
}
