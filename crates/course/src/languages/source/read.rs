//! One program, from a stretch of a prepared text.

use super::added::Extension;
use super::diagnosis::explain;
use super::grammar::{ParseError, Rule, run};
use super::item::{Dialect, Kind, Program};
use super::lower::lower;
use super::nesting::too_deep;
use super::text::Source;
use super::text::brackets::{Bracketed, EndClaim, pair_brackets};
use report::{Diagnostic, Span};

/// Why a reading failed, and the offset that it had reached.
pub struct ReadError {
    pub diagnostic: Diagnostic,
    pub reached: usize,
}

impl From<Diagnostic> for ReadError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { reached: diagnostic.span.start, diagnostic }
    }
}

pub fn read(source: &Source, span: Span, added: &Extension) -> Result<Program, ReadError> {
    if source.code[span.clone()].trim().is_empty() {
        let example = if added.dialect == Dialect::Imp { "x := 1" } else { "1 + 2" };
        let hint = tr!("Write one, such as `{example}`.");
        let diagnostic = Diagnostic::new(span.start..span.start, tr!("There is no program here."), hint);
        return Err(diagnostic.unfinished_if(true).into());
    }
    let attempt = |bracketed: &Bracketed| Reading { source, added, bracketed, offset: span.start }.program();
    let pair = |claim| pair_brackets(source, span.clone(), claim);
    let is_balanced = |bracketed: &Bracketed| bracketed.unclosed.is_none();
    let bracketed = match pair(EndClaim::ByIndentation) {
        Ok(bracketed) if is_balanced(&bracketed) => bracketed,
        _ => pair(EndClaim::Begin)?,
    };
    attempt(&bracketed).or_else(|error| {
        // `begin while b do c end end` has one reading, though `begin` has first claim.
        let is_stray_end = bracketed.contested && source.token_at(error.diagnostic.span.start).is(&["end"]);
        match is_stray_end.then(|| pair(EndClaim::Innermost)) {
            Some(Ok(other)) if is_balanced(&other) => attempt(&other).map_err(|_| error),
            _ => Err(error),
        }
    })
}

struct Reading<'a> {
    source: &'a Source<'a>,
    added: &'a Extension,
    bracketed: &'a Bracketed,
    offset: usize,
}

impl Reading<'_> {
    fn program(&self) -> Result<Program, ReadError> {
        match self.added.dialect {
            Dialect::Ea | Dialect::Lea => self.from(Rule::lea_program),
            Dialect::Fun => self.from(Rule::fun_program),
            Dialect::Imp => self.commands_or_expression(),
        }
    }

    /// The text as IMP's commands or, failing that, as a lone expression.
    fn commands_or_expression(&self) -> Result<Program, ReadError> {
        match self.from(Rule::imp_program) {
            // `x = 1 and y = 2` compares, although it begins as an assignment does.
            Ok(program) if has_conjunction(&program) => Ok(self.from(Rule::imp_lone).unwrap_or(program)),
            Ok(program) => Ok(program),
            Err(as_commands) => self.from(Rule::imp_lone).map_err(|as_expression| {
                let found = self.source.token_at(as_expression.reached);
                let is_further = as_expression.reached > as_commands.reached && !found.is(&[";"]);
                if is_further { as_expression } else { as_commands }
            }),
        }
    }

    /// The text as read from one rule of the grammars.
    fn from(&self, start: Rule) -> Result<Program, ReadError> {
        let (source, added) = (self.source, self.added);
        match run(start, &self.bracketed.text, self.offset, added) {
            Ok(tree) => lower(&tree, source, added).map_err(|diagnostic| ReadError {
                diagnostic,
                reached: self.offset + self.bracketed.text.len(),
            }),
            Err(ParseError::TooDeep(at)) => Err(too_deep(source.token_at(at).span()).into()),
            Err(ParseError::Stop(stop)) => Err(ReadError {
                diagnostic: explain(source, added, &stop, self.bracketed.unclosed.clone()),
                reached: stop.at,
            }),
        }
    }
}

fn has_conjunction(program: &Program) -> bool {
    let mut items = program.phrases.iter().flat_map(|phrase| &phrase.tree);
    items.any(|item| matches!(&item.kind, Kind::Form(shape) if shape == "_ and _"))
}
