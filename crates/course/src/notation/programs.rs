//! The programs inside an answer, read as those of a cell are.

use rustc_hash::FxHashMap;

use super::Reader;
use super::reader::NOT_A_TYPE;
use crate::languages::source::item::{AddedForm, Dialect, Item, Kind, Phrase};
use crate::languages::source::parse;
use crate::languages::{Language, declared, terms};
use engine::load::Token;
use engine::run::substitute_all;
use engine::syntax::Metavariable;
use engine::{Budget, Method, Name, SortId, System, Term};
use report::Diagnostic;

/// How a system's judgements are written.
pub struct Notation<'a> {
    pub system: &'a System,
    pub budget: &'a Budget<'a>,
    pub language: Language,
    /// The forms that are added to the language's grammar; `None` if only the rules know the syntax.
    pub added: Option<Vec<AddedForm>>,
    /// What other cells have defined.
    pub definitions: Vec<(Name, Term)>,
}

/// A stretch of an answer, and the terms that its names stand for.
pub struct Stretch<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    /// Names that the answer gives, which are replaced as they stand.
    pub named: &'a [(Name, Term)],
    /// Names from other cells, which are replaced where they are free.
    pub defined: &'a [(Name, Term)],
}

fn find(names: &[(Name, Term)], name: Name) -> Option<Term> {
    names.iter().find(|(known, _)| *known == name).map(|(_, term)| term.clone())
}

impl Notation<'_> {
    /// Reads a program, or a part of one, that stands in a place of this sort.
    pub fn program(
        &self,
        stretch: &Stretch,
        sort: SortId,
        unknowns: &mut Vec<Metavariable>,
    ) -> Result<Term, Diagnostic> {
        let (Stretch { text, tokens, named, defined }, is_functional) =
            (stretch, self.language.is_functional());
        let named = |name| find(named, name).or_else(|| find(defined, name).filter(|_| !is_functional));
        let span = tokens[0].span.start..tokens[tokens.len() - 1].span.end;
        let has_unknowns = tokens.iter().any(|token| token.is_unknown(self.system.grammar()));
        let term = match self.added.as_ref().filter(|_| !has_unknowns) {
            None => declared::read(
                self.system,
                tokens,
                Some(sort).filter(|sort| *sort != SortId::ANY),
                &named,
                unknowns,
            )?,
            Some(added) => {
                let read = |before: &str, after: &str| {
                    self.by_grammar(&format!("{before}{}{after}", &text[span.clone()]), added, &named)
                };
                // Alone, `x = 3` would be an assignment.
                let may_compare = self.language.is_imperative()
                    && self.system.has_sort(&Term::truth(true), sort)
                    && tokens.iter().any(|token| token.is("="));
                let condition =
                    may_compare.then(|| read("while ", " do skip").ok()?.args().first().cloned()).flatten();
                let placed = |error: Diagnostic| Diagnostic {
                    span: span.start + error.span.start..span.start + error.span.end,
                    unfinished: false,
                    ..error
                };
                condition.map_or_else(|| read("", "").map_err(placed), Ok)?
            }
        };
        let whole = if is_functional && !defined.is_empty() && !term.is_open() {
            substitute_all(&term, self.budget, |name| find(defined, name).map(Ok))
        } else {
            self.budget.admit(&term).map(|()| term)
        };
        whole.map_err(|_| {
            Diagnostic::new(
                span,
                tr!("This is too large, with its names written out."),
                tr!("Raise `--limit term`."),
            )
        })
    }

    pub fn type_written(&self, text: &str) -> Result<Term, Diagnostic> {
        let definition = &self.system.definition;
        let typing = definition.starts.iter().rfind(|start| start.method == Method::Search);
        let sort =
            typing.and_then(|start| definition.holes(start.relation).last().copied()).unwrap_or(SortId::ANY);
        Reader::new(self, text).whole(&(0..text.len()), sort, NOT_A_TYPE)
    }

    /// The types of a program's annotations, by the names that stand for them in its tree.
    pub fn types_in(&self, tree: &[Item]) -> Result<FxHashMap<Name, Term>, Diagnostic> {
        let mut types = FxHashMap::default();
        for item in tree {
            if let Kind::Name(name) = &item.kind
                && let Some(text) = name.strip_prefix(':')
                && !types.contains_key(&Name::new(name))
            {
                types.insert(
                    Name::new(name),
                    self.type_written(text)
                        .map_err(|error| Diagnostic { span: item.span.clone(), ..error })?,
                );
            }
        }
        Ok(types)
    }

    fn by_grammar(
        &self,
        text: &str,
        added: &[AddedForm],
        named: &dyn Fn(Name) -> Option<Term>,
    ) -> Result<Term, Diagnostic> {
        // EA has no variables, but an answer may name its expressions.
        let dialect = if self.language == Language::Ea { Dialect::Lea } else { self.language.dialect() };
        match &parse(text, dialect, added)?.phrases[..] {
            [phrase @ Phrase { defines: None, .. }] => {
                let types = self.types_in(&phrase.tree)?;
                Ok(terms::build(self.system, &phrase.tree, &|name| {
                    types.get(&name).cloned().or_else(|| named(name))
                })?
                .term)
            }
            _ => Err(Diagnostic::new(
                0..text.len(),
                tr!("This is not one expression."),
                tr!("Give each `let` its `in`."),
            )),
        }
    }
}
