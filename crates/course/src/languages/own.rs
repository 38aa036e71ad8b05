//! Programs in a syntax that only rules declare: a teacher's language, or forms that no keyword leads.

use super::source::item::{Item, Kind, Postfix};
use super::source::normalise;
use engine::load::{Lexicon, Token, read_program};
use engine::syntax::Metavariable;
use engine::term::integer;
use engine::{Name, SortId, System, Term};
use report::{Diagnostic, Span};

/// A text without its comments, `(* so *)` or after `#`. Offsets stay as they are.
pub fn without_comments(text: &str) -> String {
    let (mut plain, mut depth, mut rest) = (String::with_capacity(text.len()), 0_usize, text);
    while let Some(first) = rest.chars().next() {
        let at_line_start =
            || plain.trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|sign| sign == '\n');
        let (length, is_comment) = match first {
            '(' if rest.starts_with("(*") => (2, true),
            '*' if rest.starts_with("*)") && depth > 0 => (2, true),
            '#' if depth == 0 && (rest.starts_with("# ") || at_line_start()) => {
                (rest.find('\n').unwrap_or(rest.len()), true)
            }
            _ => (first.len_utf8(), depth > 0 && first != '\n'),
        };
        depth = depth + usize::from(is_comment && rest.starts_with("(*"))
            - usize::from(is_comment && rest.starts_with("*)"));
        match is_comment {
            true => plain.extend(std::iter::repeat_n(' ', length)),
            false => plain.push(first),
        }
        rest = &rest[length..];
    }
    plain
}

/// The tokens of a text as someone typed it, with their places in it.
pub fn tokens(system: &System, text: &str) -> Vec<Token> {
    let plain = normalise(text);
    let mut tokens = Lexicon::new(&system.definition).tokens(&without_comments(&plain.text), 0);
    for token in &mut tokens {
        token.span = plain.original(token.span.start)..plain.original(token.span.end);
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
    let sorts = grammar.own_sorts().filter(|own| sort.is_none() && grammar.sort(*own).is_program);
    let mut furthest: Option<Diagnostic> = None;
    for sort in sort.into_iter().chain(sorts) {
        match attempt(sort) {
            Ok(term) => return Ok(term),
            Err(fault) => {
                furthest = furthest.filter(|known| known.span.end >= fault.span.end).or(Some(fault))
            }
        }
    }
    Err(furthest.unwrap_or_else(|| {
        Diagnostic::new(
            0..0,
            tr!("These rules have no programs."),
            tr!("Name their sort in a `programs` line."),
        )
    }))
}

/// A term as the tree that reading a built-in language gives.
pub fn postfix(term: &Term, span: &Span) -> Postfix {
    let (mut pending, mut items) = (vec![term], Vec::new());
    while let Some(term) = pending.pop() {
        let kind = match (term, term.form()) {
            (_, Some(form)) => Kind::Form(form.shape().into()),
            (Term::Name(name), _) => Kind::Name(name.text().into()),
            _ => Kind::Int(integer::whole(term).unwrap_or_default()),
        };
        items.push(Item { kind, span: span.clone() });
        pending.extend(term.args());
    }
    items.reverse();
    items
}
