//! Words taken for keywords: those of other languages, and misspelt ones.

use super::Scene;
use super::binders::foreign_binder;
use crate::languages::source::grammar::Rule;
use crate::languages::source::item::Dialect;
use crate::languages::source::words::{keywords, title};
use report::{Diagnostic, Message};

/// Words of other languages, where one of IMP's commands should begin, and what to write.
const COMMAND_WORDS: &[(&[&str], Message)] = &[
    (&["for", "foreach"], Message("Write a loop with `while`: `i := 0; while i < n do (...; i := i + 1)`.")),
    (
        &["repeat", "until", "loop"],
        Message(
            "Write a loop with `while ... do`, or add the command with `%%rules` and name it after `--with`.",
        ),
    ),
    (&["elif", "elsif", "elseif"], Message("Write `else if`.")),
    (
        &["print", "printf", "write", "return", "output"],
        Message("The final value of every variable is shown: assign the result to one, as in `r := x`."),
    ),
    (&["read", "input"], Message("Give the initial values in the header, as in `%%imp x=3`.")),
    (
        &["var", "bool", "float", "const"],
        Message("Variables need no declaration, and hold integers: write `x := 0`."),
    ),
    (
        &["def", "function", "procedure", "proc"],
        Message("Name a program with `%%imp define NAME`. For functions, use `%%fun`."),
    ),
];

impl Scene<'_> {
    /// A diagnostic for a name that was meant as a keyword.
    pub(super) fn false_keyword(&self) -> Option<Diagnostic> {
        (self.foreign_command()).or_else(|| self.foreign_expression()).or_else(|| self.misspelt_keyword())
    }

    /// `letrec` and its like, which read as names until an `in` or an arrow comes.
    pub(super) fn foreign_binder(&self) -> Option<Diagnostic> {
        let (word, advice) = foreign_binder(self.source)
            .filter(|(word, _)| self.dialect != Dialect::Imp && word.start <= self.stop.at)?;
        let hint = match self.dialect {
            Dialect::Fun => {
                tr!("FUN has `let x = ... in ...`, `let rec f x = ... in ...` and `fun x -> ...`.")
            }
            _ => tr!("Functions are FUN's: begin the cell with `%%fun`."),
        };
        let message = tr!("There is no keyword `{word}`.");
        Some(Diagnostic::new(word.span(), format!("{message} {advice}"), hint))
    }

    fn foreign_command(&self) -> Option<Diagnostic> {
        if self.stop.missing != Rule::missing_assignment {
            return None;
        }
        let (_, hint) = COMMAND_WORDS.iter().find(|(words, _)| self.before.is(words))?;
        Some(Diagnostic::new(self.before.span(), tr!("IMP has no `{word}`.", word = self.before), *hint))
    }

    /// OCaml's `match` and `function`, which read as names until an arrow comes.
    fn foreign_expression(&self) -> Option<Diagnostic> {
        if self.dialect != Dialect::Fun || !self.found.is(&["->", "→", "."]) {
            return None;
        }
        let first_use = |word| self.source.words.get(word).filter(|&&at| at < self.stop.at);
        let word = self.source.token_at(*first_use("match").or(first_use("function"))?);
        Some(Diagnostic::new(
            word.span(),
            tr!("FUN has no `{word}`."),
            tr!(
                "Write a function as `fun x -> ...`, test with `if`, and open a pair with `let (x, y) = ...`."
            ),
        ))
    }

    /// A word one typing mistake away from the keyword that would fit.
    fn misspelt_keyword(&self) -> Option<Diagnostic> {
        let is_imp = self.dialect == Dialect::Imp;
        let (word, fitting) = match self.stop.missing {
            Rule::missing_then if is_imp => (self.found, &["then"][..]),
            Rule::missing_do => (self.found, &["do"][..]),
            Rule::missing_assignment if !self.found.text.starts_with([':', '=']) => {
                (self.before, keywords(self.dialect))
            }
            _ => return None,
        };
        let typed = word.text.to_lowercase();
        let is_assigned = self.source.token_at(word.end()).assigns();
        if typed.len() < 2 || typed.len() > 8 || is_assigned || self.is_keyword(word) {
            return None;
        }
        let meant = fitting.iter().find(|keyword| strsim::osa_distance(&typed, keyword) == 1)?;
        Some(Diagnostic::new(
            word.span(),
            tr!("`{word}` is not a keyword of {language}.", language = title(self.dialect)),
            tr!("Did you mean `{meant}`?"),
        ))
    }
}
