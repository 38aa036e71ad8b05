//! Mistakes in how IMP's commands are put together.

use super::{place, shown};
use crate::languages::source::grammar::{Node, Rule};
use crate::languages::source::text::Source;
use report::{Diagnostic, Span};

/// An `else`, a `done` or the like at `at`, that no head can take.
pub fn stray_closer(source: &Source, at: usize) -> Diagnostic {
    let word = source.token_at(at);
    let brackets = "and that no bracket stands between them";
    let (owner, hint) = if word.is(&["else"]) {
        ("no `if`", tr!("Check that an `if ... then` with no `else` or `fi` comes before it, {brackets}."))
    } else if word.is(&["done", "od", "endwhile"]) {
        ("no `while`", tr!("Remove it, or close an `if` with `fi` and a `begin` with `end`."))
    } else if word.is(&["fi", "endif"]) {
        ("no `if`", tr!("Remove it, or close a `while` with `done` and a `begin` with `end`."))
    } else if word.is(&["end"]) {
        ("no `begin`, `if` or `while`", tr!("Remove it, or add the `begin` that it closes."))
    } else {
        ("no command", tr!("Check that the command it continues comes before it, {brackets}."))
    };
    Diagnostic::new(word.span(), tr!("This `{word}` belongs to {owner}.", word = word.text), hint)
}

/// A closer that the heads at `inner` and `outer` could both take.
pub fn ambiguous_closer(source: &Source, closer: Span, inner: Span, outer: Span) -> Diagnostic {
    let word = source.token_at(closer.start);
    let reason =
        if source.layout.starts_line(closer.start) { "the indentation gives" } else { "the brackets give" };
    let (inner, outer, text) = (source.quote(inner), source.quote(outer), word.text);
    Diagnostic::new(
        word.span(),
        tr!("This `{text}` can be read in two ways: it belongs to the nearest, `{inner}`, but \
             {reason} it to `{outer}`."),
        format!(
            "Add brackets to say which you mean.\n\
             Nearest: {outer} ({inner} ... {text}{rest})\n\
             Outer:   {outer} ({inner} ...){more} {text}{rest}",
            rest = if word.is(&["else"]) { " ..." } else { "" },
            more = if word.is(&["else"]) { "" } else { "; ..." },
        ),
    )
}

/// An added command begun at `start`, which has only `shape` when it must end at `at`.
pub fn unfinished_form(source: &Source, start: usize, shape: &str, ending: &str, at: usize) -> Diagnostic {
    let word = source.token_at(start);
    let expected = ending.split(' ').next().unwrap_or(ending);
    let whole = format!("{shape} {ending}").replace('_', "...");
    let message = tr!("This `{word}` has no `{expected}`.", word = word.text);
    Diagnostic {
        unfinished: source.ends_at(at),
        ..Diagnostic::new(word.span(), message, tr!("Write `{whole}`."))
    }
}

/// No command where one must follow the offset `at`.
pub fn missing_command(source: &Source, at: usize) -> Diagnostic {
    let (before, found) = (source.token_before(at), source.token_at(at));
    let fault = if found.is(&["or", "||", "∨", "\\/"]) {
        Diagnostic::new(
            found.span(),
            format!("A command is missing before {}.", shown(found)),
            tr!("A choice stands directly between two commands, with no `;`: `x := 1 or x := 2`."),
        )
    } else {
        Diagnostic::new(
            place(source, at),
            format!("A command is missing after {}.", shown(before)),
            tr!("Write a command there; `skip` is the one that does nothing."),
        )
    };
    Diagnostic { unfinished: source.ends_at(at), ..fault }
}

/// Two commands on one line with nothing between them.
pub fn missing_semicolon(source: &Source, previous: Node, next: Node) -> Diagnostic {
    let found = source.token_at(next.span().start);
    let (before, after) = (source.quote(previous.span()), source.quote(next.span()));
    let may_be_operand = previous.rule() == Rule::imp_assignment && next.rule() == Rule::imp_call;
    let (message, hint) = if may_be_operand {
        (
            format!("An operator or a `;` is missing before {}.", shown(found)),
            tr!("For a product, write `{before} * {after}`."),
        )
    } else {
        (
            format!("A `;` is missing before {}.", shown(found)),
            tr!("Separate two commands with `;` or a line break: `{before}; {after}`."),
        )
    };
    Diagnostic::new(found.span(), message, hint)
}
