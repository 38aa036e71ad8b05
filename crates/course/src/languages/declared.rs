//! Programs in a syntax that only rules declare: a teacher's language, or forms that no keyword leads.

use super::source::item::{Item, Kind, Postfix};
use super::source::{Comments, normalise};
use engine::load::{Lexicon, Token, read_program};
use engine::syntax::Metavariable;
use engine::term::integer;
use engine::{Name, SortId, System, Term};
use report::{Diagnostic, Span};

/// A text without its comments, `(* so *)` or after `#`. Offsets stay as they are.
pub fn without_comments(text: &str) -> String {
    let mut comments = Comments::find_in_declared(text);
    comments.spans.extend(comments.unclosed.map(|start| start..text.len()));
    comments.blank(text)
}

/// The tokens of a text as someone typed it, with their places in it.
pub fn tokens(system: &System, text: &str) -> Vec<Token> {
    let plain = normalise(text);
    let mut tokens = Lexicon::new(&system.definition).tokens(&without_comments(&plain.text), 0);
    for token in &mut tokens {
        token.span = plain.original_span(&token.span);
    }
    tokens
}

/// Reads tokens as a program of any sort, or as a term of one. `named` gives the terms that names stand for.
pub fn read(
    system: &System,
    tokens: &[Token],
    sort: Option<SortId>,
    named: &dyn Fn(Name) -> Option<Term>,
    unknowns: &mut Vec<Metavariable>,
) -> Result<Term, Diagnostic> {
    let grammar = system.grammar();
    let mut attempt = |sort| read_program(grammar, tokens, sort, named, unknowns);
    let sorts =
        grammar.declared_sorts().filter(|declared| sort.is_none() && grammar.sort(*declared).is_program);
    let mut furthest: Option<Diagnostic> = None;
    for sort in sort.into_iter().chain(sorts) {
        match attempt(sort) {
            Ok(term) => return Ok(term),
            Err(diagnostic) => {
                furthest = furthest.filter(|known| known.span.end >= diagnostic.span.end).or(Some(diagnostic))
            }
        }
    }
    let hint = tr!("Name their sort in a `programs` line.");
    Err(furthest.unwrap_or(Diagnostic::new(0..0, tr!("These rules have no programs."), hint)))
}

/// A term as the tree that reading a built-in language gives.
pub fn postfix(term: &Term, span: &Span) -> Postfix {
    let (mut pending, mut items) = (vec![term], Vec::new());
    while let Some(term) = pending.pop() {
        let kind = match (term, term.form()) {
            (_, Some(form)) => Kind::Form(form.shape().into()),
            (Term::Name(name), _) => Kind::Name(name.text().into()),
            // A map or an unknown has no item of its own.
            _ => Kind::Int(integer::whole(term).unwrap_or_default()),
        };
        items.push(Item { kind, span: span.clone() });
        pending.extend(term.args());
    }
    items.reverse();
    items
}
