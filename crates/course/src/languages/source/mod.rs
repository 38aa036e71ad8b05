//! Programs as people type them, read into a plain list of syntax items.
//!
//! A text is normalised and its comments are blanked (`text`), a pest grammar reads it (`grammar`,
//! `added`), and the tree is lowered (`lower`) or the mistake explained (`diagnosis`). Inside,
//! offsets are in the normalised text; this file maps them back to the text as it was given.

mod added;
mod annotations;
mod assertions;
mod decorations;
mod diagnosis;
mod grammar;
pub mod item;
mod lower;
mod nesting;
mod read;
mod recognise;
mod remarks;
mod split;
#[cfg(test)]
mod tests;
mod text;
mod words;

use added::Extension;
pub use assertions::{parse_annotated, parse_assertion};
use diagnosis::{division, prose};
use item::{AddedForm, Dialect, Postfix, Program};
use nesting::with_room_to_parse;
pub use recognise::recognise;
pub use recognise::uses_heap;
pub use remarks::{remark, remark_on_lambdas};
use report::Diagnostic;
use text::Source;
pub(super) use text::comments::Comments;
pub use text::comments::block_length;
pub use text::normalise::{Normalised, normalise};
pub use text::raised;
pub use words::{is_name, keywords};

/// Reads a cell's body.
pub fn parse(text: &str, dialect: Dialect, added: &[AddedForm]) -> Result<Program, Diagnostic> {
    parse_given(text, dialect, added, &[])
}

/// Reads a cell's body, where the `given` names are set outside it: `n // size` is then refused,
/// and so is an inner block's `int size`.
pub fn parse_given(
    text: &str,
    dialect: Dialect,
    added: &[AddedForm],
    given: &[&str],
) -> Result<Program, Diagnostic> {
    let plain = normalise(text);
    let mut program = with_source(&plain, dialect, added, given, |source, added| {
        let program = read::read(source, source.whole(), added).map_err(|error| error.diagnostic);
        prose::check(source, added, program.as_ref().err())?;
        program
    })?;
    for phrase in &mut program.phrases {
        restore(&plain, &mut phrase.tree);
    }
    Ok(program)
}

/// Reads `e1 ~ e2`.
pub fn parse_pair(
    text: &str,
    dialect: Dialect,
    added: &[AddedForm],
) -> Result<(Postfix, Postfix), Diagnostic> {
    let plain = normalise(text);
    let (mut left, mut right) = with_source(&plain, dialect, added, &[], split::pair)?;
    restore(&plain, &mut left);
    restore(&plain, &mut right);
    Ok((left, right))
}

/// Reads `(e)[e'/x]`, `e[x := e']` or `e[x ↦ e']`, and gives e, e' and x.
pub fn parse_substitution(
    text: &str,
    dialect: Dialect,
    added: &[AddedForm],
) -> Result<(Postfix, Postfix, String), Diagnostic> {
    let plain = normalise(text);
    let (mut term, mut replacement, name) = with_source(&plain, dialect, added, &[], split::substitution)?;
    restore(&plain, &mut term);
    restore(&plain, &mut replacement);
    Ok((term, replacement, name))
}

/// Whether a text holds only white space and closed comments.
pub fn is_blank(text: &str) -> bool {
    let text = normalise(text).text;
    Comments::find(&text).blank(&text).trim().is_empty()
}

/// Whether a text ends inside a block comment.
pub fn open_comment(text: &str) -> bool {
    Comments::find(&normalise(text).text).unclosed.is_some()
}

/// Runs `read` on a prepared text, and places its diagnostic in the original one.
fn with_source<T>(
    plain: &Normalised,
    dialect: Dialect,
    added: &[AddedForm],
    given: &[&str],
    read: impl FnOnce(&Source, &Extension) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let result = with_room_to_parse(|| {
        let added = Extension::of(dialect, added)?;
        Source::with(&plain.text, given, |source| {
            division::check(source, dialect, given)?;
            read(source, &added)
        })
    });
    result.map_err(|diagnostic| Diagnostic { span: plain.original_span(&diagnostic.span), ..diagnostic })
}

/// Places a tree's items in the original text.
fn restore(plain: &Normalised, tree: &mut Postfix) {
    for item in tree {
        item.span = plain.original_span(&item.span);
    }
}
