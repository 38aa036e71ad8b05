//! The letters of one word, with its powers written out.

use crate::languages::source::raised;
use report::{Diagnostic, Span};

const EMPTY: [&str; 3] = ["ε", "ϵ", ""];
/// `a⁻¹` is a letter of its own, as in a group's presentation.
const INVERSES: [&str; 3] = ["⁻¹", "^-1", "^{-1}"];
/// What the powers of one cell may add.
pub const MOST_REPEATED: usize = 1_000_000;

#[derive(Clone, Copy)]
pub struct Spelling {
    /// Whether spaces separate letters, which may then be long.
    pub are_names: bool,
    /// Whether powers, indices and primes are letters like any other.
    pub is_literal: bool,
}

/// An exponent as it is written, and as it would be on the line.
fn exponent(text: &str, at: usize) -> Option<(&str, String)> {
    let rest = &text[at..];
    let Some(after) = rest.strip_prefix('^') else {
        let written = raised::leading(rest);
        return (!written.is_empty()).then(|| (written, raised::lowered(written)));
    };
    let (open, close) = if after.starts_with('{') { ("{", "}") } else { ("", "") };
    let inside = &after[open.len()..];
    let digits = inside.strip_prefix('-').unwrap_or(inside);
    let tail = digits.trim_start_matches(|sign: char| sign.is_ascii_digit());
    // Anywhere else, `^` is a letter.
    let has_base = text[..at].ends_with(|sign: char| sign.is_alphabetic() || is_index(sign) || sign == ')');
    let end = tail.strip_prefix(close).filter(|_| has_base && tail.len() < digits.len())?;
    Some((&rest[..rest.len() - end.len()], inside[..inside.len() - tail.len()].into()))
}

/// Whether the bracket that ends at `at` has an exponent.
pub fn is_repeated(text: &str, at: usize) -> bool {
    exponent(text, at).is_some()
}

fn is_index(sign: char) -> bool {
    matches!(sign, '₀'..='₉' | '\'')
}

/// The length of the inverse's sign that a text begins with.
fn inverse(text: &str) -> Option<usize> {
    let goes_on =
        |rest: &str| rest.starts_with(|sign: char| sign.is_ascii_digit() || raised::is_raised(sign));
    INVERSES
        .iter()
        .find(|sign| text.strip_prefix(**sign).is_some_and(|rest| !goes_on(rest)))
        .map(|sign| sign.len())
}

impl Spelling {
    /// The letters of a word that stands alone.
    pub fn word(self, word: &str) -> Result<Vec<&str>, Diagnostic> {
        let mut room = MOST_REPEATED;
        self.letters(word, &mut room)
    }

    /// An error's span is in `word`. `room` is how many letters powers may still add.
    pub fn letters<'t>(self, word: &'t str, room: &mut usize) -> Result<Vec<&'t str>, Diagnostic> {
        let has_groups = !self.is_literal && word.match_indices(')').any(|(at, _)| is_repeated(word, at + 1));
        let (mut letters, mut open, mut at) = (Vec::new(), Vec::new(), 0);
        // Where the letter or the group that was just read begins, among the letters.
        let mut base = None;
        while let Some(sign) = word[at..].chars().next() {
            if sign.is_whitespace() {
                (base, at) = (None, at + sign.len_utf8());
            } else if let Some((written, value)) = exponent(word, at).filter(|_| !self.is_literal) {
                repeat(&mut letters, base.take(), &value, at..at + written.len(), room)?;
                at += written.len();
            } else if has_groups && sign == '(' {
                open.push(letters.len());
                letters.push("(");
                (base, at) = (None, at + 1);
            } else if has_groups && sign == ')' {
                at += 1;
                base = open.pop().filter(|_| is_repeated(word, at));
                match base {
                    Some(start) => letters[start] = "",
                    None => letters.push(")"),
                }
            } else {
                let end = self.end_of_letter(word, at, has_groups);
                base = Some(letters.len());
                letters.push(&word[at..end]);
                at = end;
            }
        }
        letters.retain(|letter| !EMPTY.contains(letter));
        Ok(letters)
    }

    fn end_of_letter(self, word: &str, start: usize, has_groups: bool) -> usize {
        let takes_marks = !self.is_literal && word[start..].starts_with(char::is_alphabetic);
        let mut end = start;
        while let Some(sign) = word[end..].chars().next() {
            if let Some(length) = inverse(&word[end..]).filter(|_| takes_marks) {
                end += length;
                continue;
            }
            let is_boundary = sign.is_whitespace()
                || has_groups && "()".contains(sign)
                || !self.is_literal && is_repeated(word, end);
            if end > start && (is_boundary || !(self.are_names || takes_marks && is_index(sign))) {
                break;
            }
            end += sign.len_utf8();
        }
        end
    }
}

/// Raises the letters from `base` on to a power.
fn repeat(
    letters: &mut Vec<&str>,
    base: Option<usize>,
    exponent: &str,
    span: Span,
    room: &mut usize,
) -> Result<(), Diagnostic> {
    let Some(base) = base else {
        let hint =
            tr!("Write it just after its letter, as in `a³` or `(ab)³`. `--letters` makes it a letter.");
        return Err(Diagnostic::new(span, tr!("This exponent follows no letter."), hint));
    };
    if !exponent.bytes().all(|digit| digit.is_ascii_digit()) {
        let hint = tr!("`a³` is `aaa`, and `a⁻¹` is a letter of its own. Write any other power out.");
        return Err(Diagnostic::new(span, tr!("This exponent is not a natural number."), hint));
    }
    let (count, length) = (exponent.parse().unwrap_or(usize::MAX), letters.len() - base);
    let Some(left) = room.checked_sub(length.saturating_mul(count)) else {
        let message = tr!("Written out, the powers are past the limit of 1,000,000 letters.");
        return Err(Diagnostic::new(span, message, tr!("Use a smaller exponent.")));
    };
    *room = left;
    let repeated = letters.split_off(base).repeat(count);
    letters.extend(repeated);
    Ok(())
}
