//! Which reader takes a request's text: its language's grammar, or the syntax that its rules declare.

use crate::cell::Request;
use crate::languages::source::item::{AddedForm, Phrase, Postfix, Program};
use crate::languages::source::{parse, parse_pair, parse_substitution};
use crate::languages::{declared, layers};
use crate::notation::Notation;
use engine::System;
use engine::load::Token;
use report::Diagnostic;

impl<'a> Request<'a> {
    /// What reading an answer or a goal needs.
    pub fn notation<'s>(&mut self, system: &'s System) -> Result<Notation<'s>, Diagnostic>
    where
        'a: 's,
    {
        let definitions = self
            .context
            .memory
            .definitions(self.language)
            .iter()
            .map(|(name, named)| (*name, named.term.clone()))
            .collect();
        Ok(Notation {
            system,
            budget: self.budget,
            language: self.language,
            added: self.grammar_for(system)?,
            definitions,
        })
    }

    /// The forms that these rules add to the language's grammar; `None` if that grammar cannot read them.
    pub fn grammar_for(&mut self, system: &System) -> Result<Option<Vec<AddedForm>>, Diagnostic> {
        if self.language.is_custom() || self.why_declared_only(system)?.is_some() {
            Ok(None)
        } else {
            self.added_forms(system).map(Some)
        }
    }

    /// Why a built-in language's grammar cannot read the programs of these rules, if it cannot.
    pub fn why_declared_only(&mut self, system: &System) -> Result<Option<String>, Diagnostic> {
        let added = if self.language.is_custom() { Vec::new() } else { self.added_forms(system)? };
        let refusal =
            (!added.is_empty()).then(|| parse("0", self.language.dialect(), &added).err()).flatten();
        Ok(refusal.map(|error| format!("{} {}", error.message, error.hint)))
    }

    fn added_forms(&mut self, system: &System) -> Result<Vec<AddedForm>, Diagnostic> {
        Ok(layers::added_forms(system, &*self.context.notation(self.language)?))
    }

    fn declared_tree(&self, system: &System, tokens: &[Token]) -> Result<Postfix, Diagnostic> {
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
            let end = self.body.trim_end().len();
            let error = Diagnostic::new(
                end..end,
                tr!("There is no program here."),
                tr!("`%rules` shows the syntax of one."),
            );
            return Err(error.unfinished_if(true));
        };
        if let Some(token) = tokens.iter().find(|token| token.is_unknown(system.grammar())) {
            return Err(Diagnostic::new(
                token.span.clone(),
                tr!("A program holds no unknown."),
                tr!("Ask about unknowns with `%%derive`."),
            ));
        }
        let (span, definitions) =
            (first.span.start..last.span.end, self.context.memory.definitions(self.language));
        let named = |name| {
            definitions.get(&name).filter(|named| named.open_value.is_none()).map(|named| named.term.clone())
        };
        let term = declared::read(system, tokens, None, &named, &mut Vec::new())?;
        self.budget.admit(&term).map_err(|stop| self.too_large(span.clone(), stop, false))?;
        Ok(declared::postfix(&term, &span))
    }

    pub(super) fn declared_program(&mut self, system: &System, text: &str) -> Result<Program, Diagnostic> {
        let why = self.why_declared_only(system)?;
        let explain = |error: Diagnostic| match why {
            Some(why) => Diagnostic { hint: format!("{}\n{why}", error.hint), ..error },
            None => error,
        };
        let tree = self.declared_tree(system, &declared::tokens(system, text)).map_err(explain)?;
        Ok(Program { phrases: vec![Phrase { defines: None, tree }], ..Program::default() })
    }

    /// Reads `e1 ~ e2`.
    pub fn parse_pair(&mut self, system: &System) -> Result<(Postfix, Postfix), Diagnostic> {
        if let Some(added) = self.grammar_for(system)? {
            return parse_pair(self.body, self.language.dialect(), &added);
        }
        let Some(middle) = self.body.find('~') else {
            return Err(Diagnostic::new(
                0..0,
                tr!("Two programs are needed here."),
                tr!("Write them as `e1 ~ e2`."),
            ));
        };
        let tokens = declared::tokens(system, &self.body.replacen('~', " ", 1));
        let (left, right) = tokens.split_at(tokens.partition_point(|token| token.span.start < middle));
        Ok((self.declared_tree(system, left)?, self.declared_tree(system, right)?))
    }

    /// Reads `(e)[e'/x]`, and gives e, e' and x.
    pub fn parse_substitution(&mut self, system: &System) -> Result<(Postfix, Postfix, String), Diagnostic> {
        if let Some(added) = self.grammar_for(system)? {
            return parse_substitution(self.body, self.language.dialect(), &added);
        }
        let tokens = declared::tokens(system, self.body);
        let mut depth = 0;
        let opening = tokens.iter().rposition(|token| {
            depth += i32::from(token.is("]")) - i32::from(token.is("["));
            depth == 0
        });
        match opening.map(|opening| tokens.split_at(opening)) {
            Some((term, [_, value @ .., slash, variable, _])) if slash.is("/") && variable.is_word() => Ok((
                self.declared_tree(system, term)?,
                self.declared_tree(system, value)?,
                variable.typed.clone(),
            )),
            _ => Err(Diagnostic::new(0..0, tr!("This is no substitution."), tr!("Write it as `(e)[e'/x]`."))),
        }
    }
}
