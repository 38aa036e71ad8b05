//! Mistakes in how IMP's commands are put together.

use super::{place, shown};
use crate::languages::source::grammar::{Node, Rule};
use crate::languages::source::text::Source;
use report::{Diagnostic, Span};

/// An `else`, a `done` or the like at `at`, that no head can take.
pub fn stray_closer(source: &Source, at: usize) -> Diagnostic {
    let word = source.token_at(at);
    let (message, hint) = match word.text.to_lowercase().as_str() {
        "else" => (
            tr!("This `{word}` belongs to no `if`."),
            tr!(
                "Check that an `if ... then` with no `else` or `fi` comes before it, and that no bracket stands between them."
            ),
        ),
        "done" | "od" | "endwhile" => (
            tr!("This `{word}` belongs to no `while`."),
            tr!("Remove it, or close an `if` with `fi` and a `begin` with `end`."),
        ),
        "fi" | "endif" => (
            tr!("This `{word}` belongs to no `if`."),
            tr!("Remove it, or close a `while` with `done` and a `begin` with `end`."),
        ),
        "end" => (
            tr!("This `{word}` belongs to no `begin`, `if` or `while`."),
            tr!("Remove it, or add the `begin` that it closes."),
        ),
        _ => (
            tr!("This `{word}` belongs to no command."),
            tr!(
                "Check that the command it continues comes before it, and that no bracket stands between them."
            ),
        ),
    };
    Diagnostic::new(word.span(), message, hint)
}

/// A closer that the heads at `inner` and `outer` could both take.
pub fn ambiguous_closer(source: &Source, closer: Span, inner: Span, outer: Span) -> Diagnostic {
    let word = source.token_at(closer.start);
    let (inner, outer) = (source.quote(inner), source.quote(outer));
    let message = if source.layout.starts_line(closer.start) {
        tr!("This `{word}` can be read in two ways: it belongs to the nearest, `{inner}`, but \
             the indentation gives it to `{outer}`.")
    } else {
        tr!("This `{word}` can be read in two ways: it belongs to the nearest, `{inner}`, but \
             the brackets give it to `{outer}`.")
    };
    let (rest, more) = if word.is(&["else"]) { (" ...", "") } else { ("", "; ...") };
    let nearest = format!("{outer} ({inner} ... {word}{rest})");
    let other = format!("{outer} ({inner} ...){more} {word}{rest}");
    let hint = tr!("Add brackets to say which you mean.\nNearest: {nearest}\nOuter:   {other}");
    Diagnostic::new(word.span(), message, hint)
}

/// An added command begun at `start`, which has only `shape` when it must end at `at`.
pub fn unfinished_form(source: &Source, start: usize, shape: &str, ending: &str, at: usize) -> Diagnostic {
    let word = source.token_at(start);
    let expected = ending.split(' ').next().unwrap_or(ending);
    let whole = format!("{shape} {ending}").replace('_', "...");
    let message = tr!("This `{word}` has no `{expected}`.");
    Diagnostic::new(word.span(), message, tr!("Write `{whole}`.")).unfinished_if(source.ends_at(at))
}

/// No command where one must follow the offset `at`.
pub fn missing_command(source: &Source, at: usize) -> Diagnostic {
    let (before, found) = (source.token_before(at), source.token_at(at));
    let diagnostic = if found.is(&["or", "||", "∨", "\\/"]) {
        Diagnostic::new(
            found.span(),
            tr!("A command is missing before {found}.", found = shown(found)),
            tr!("A choice stands directly between two commands, with no `;`: `x := 1 or x := 2`."),
        )
    } else {
        Diagnostic::new(
            place(source, at),
            tr!("A command is missing after {before}.", before = shown(before)),
            tr!("Write a command there; `skip` is the one that does nothing."),
        )
    };
    diagnostic.unfinished_if(source.ends_at(at))
}

/// Two commands on one line with nothing between them.
pub fn missing_semicolon(source: &Source, previous: Node, next: Node) -> Diagnostic {
    let found = source.token_at(next.span().start);
    let (before, after) = (source.quote(previous.span()), source.quote(next.span()));
    let may_be_operand = previous.rule() == Rule::imp_assignment && next.rule() == Rule::imp_call;
    let (message, hint) = if may_be_operand {
        (
            tr!("An operator or a `;` is missing before {found}.", found = shown(found)),
            tr!("For a product, write `{before} * {after}`."),
        )
    } else {
        (
            tr!("A `;` is missing before {found}.", found = shown(found)),
            tr!("Separate two commands with `;` or a line break: `{before}; {after}`."),
        )
    };
    Diagnostic::new(found.span(), message, hint)
}
