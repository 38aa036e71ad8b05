//! Reads rules on words. Nearly any character can be a letter, so there is no grammar: only arrows and separators.

mod ari;
mod letters;
mod sections;
mod terms;

use std::collections::BTreeSet;

use super::alphabet::Alphabet;
use super::words::{Rule, Word};
use crate::cell::header;
use crate::cell::plain::Text;
pub use letters::Spelling;
use report::{Diagnostic, Message, Span};

const ARROWS: [&str; 4] = ["->", "→", "⟶", "-->"];
const EQUALS: [&str; 4] = ["=", "<->", "↔", "=="];
const EXAMPLE: Message = Message("Write each rule as `ab -> ba`, with a comma or a line between two.");

pub struct Read {
    pub alphabet: Alphabet,
    pub rules: Vec<Rule>,
    pub word: Word,
    pub spelling: Spelling,
    /// On what could have been read in another way.
    pub remarks: Vec<String>,
}

/// Where these signs stand alone between spaces.
fn spaced(code: &str, signs: &[&str]) -> Vec<Span> {
    let mut start = 0;
    let words = code.split([' ', '\t', '\n']).map(|word| {
        let span = start..start + word.len();
        start = span.end + 1;
        span
    });
    words.filter(|span| signs.contains(&&code[span.clone()])).collect()
}

/// Where these signs stand, or only those that stand alone if any do: `-` and `>` can be letters.
fn separators(code: &str, signs: &[&str]) -> Vec<Span> {
    let mut found = spaced(code, signs);
    if found.is_empty() {
        // The last spelling holds another, so it counts only alone.
        found.extend(
            signs[..signs.len() - 1]
                .iter()
                .flat_map(|sign| code.match_indices(sign))
                .map(|(at, sign)| at..at + sign.len()),
        );
        found.sort_by_key(|span| span.start);
    }
    found
}

fn arrows(code: &str) -> Vec<Span> {
    separators(code, &ARROWS)
}

fn has_arrow(code: &str) -> bool {
    !arrows(code).is_empty()
}

/// Where a rule's two sides are, and its sign if that is an arrow.
fn sides(text: &Text, rule: Span, takes_equations: bool) -> Result<([Span; 2], Option<Span>), Diagnostic> {
    let code = &text.code[rule.clone()];
    let refuse = |span: &Span, message: String, hint: String| {
        Err(text.error(rule.start + span.start..rule.start + span.end, message, hint))
    };
    if let Some(relative) = spaced(code, &["->="]).first() {
        return refuse(
            relative,
            tr!("`->=` makes a relative rule, and there are none here."),
            tr!("Write `->` to make it an ordinary rule."),
        );
    }
    if let Some(double) = spaced(code, &["=>", "⇒", "<-", "←"]).first().filter(|_| !has_arrow(code)) {
        return refuse(double, tr!("This is not the arrow of a rule."), EXAMPLE.into());
    }
    let is_equation = !has_arrow(code) || spaced(code, &ARROWS).is_empty() && code.contains("<->");
    let signs = if is_equation { separators(code, &EQUALS) } else { arrows(code) };
    let sign = match signs.as_slice() {
        [] => return refuse(&(0..code.len()), tr!("This rule has no arrow."), EXAMPLE.into()),
        [sign, ..] if is_equation && !takes_equations => {
            return refuse(
                sign,
                tr!("This is an equation, which has no direction."),
                tr!("Write `->`. Only `%%rewrite complete` takes equations."),
            );
        }
        [sign] => sign,
        [_, second, ..] => {
            return refuse(second, tr!("A rule has two sides, and this begins a third."), EXAMPLE.into());
        }
    };
    let sign = rule.start + sign.start..rule.start + sign.end;
    let sides = [rule.start..sign.start, sign.end..rule.end].map(|side| text.trimmed(side));
    Ok((sides, (!is_equation).then_some(sign)))
}

/// A remark on a right side that seems meant as no letters, or to end in punctuation.
fn habit(rules: &[[&str; 2]]) -> Option<String> {
    let is_idle = |sign: &&str| !rules.iter().any(|[left, _]| left.contains(sign));
    let empty = ["eps", "epsilon", "1", "λ", "_", "\"\"", "''", "∅"]
        .into_iter()
        .filter(is_idle)
        .find(|sign| rules.iter().any(|[_, right]| right == sign));
    let ending = [";", "."]
        .into_iter()
        .filter(is_idle)
        .find(|sign| rules.iter().any(|[_, right]| right.ends_with(sign)));
    empty
        .map(|sign| tr!("The side {sign} is not read as the empty word, which is ε or nothing."))
        .or(ending.map(|sign| tr!("The “{sign}” that ends a rule is read as a letter.")))
}

/// Rules as they are written, before their letters are numbered.
struct Written<'t> {
    rules: Vec<[Vec<&'t str>; 2]>,
    spelling: Spelling,
    remarks: Vec<String>,
}

fn shortened(name: &str) -> String {
    name.chars().take(40).collect()
}

/// Whether a letter is more than a character with its indices, primes or inverse.
fn is_long(letter: &str) -> bool {
    let spelling = Spelling { are_names: false, is_literal: false };
    spelling.letters(letter, &mut 0).map_or(true, |letters| letters != [letter])
}

/// Rules with arrows, in the plain form or the `.srs` form.
fn with_arrows(text: &Text, takes_equations: bool, is_literal: bool) -> Result<Written<'_>, Diagnostic> {
    let is_srs = sections::is_srs(text);
    let spans = if is_srs { sections::srs(text)? } else { sections::plain(text) };
    if !is_literal {
        terms::check_brackets(text, &spans)?;
    }
    let found: Vec<_> =
        spans.into_iter().map(|rule| sides(text, rule, takes_equations)).collect::<Result<_, _>>()?;
    let typed: Vec<_> = found.iter().map(|(sides, _)| sides.clone().map(|side| &text.code[side])).collect();
    let are_names = is_srs || typed.iter().flatten().any(|side| side.contains(char::is_whitespace));
    let (spelling, may_be_terms) = (Spelling { are_names, is_literal }, !is_literal && !is_srs);
    let (mut rules, mut on_terms, mut room) = (Vec::new(), None, letters::MOST_REPEATED);
    for ([left, right], arrow) in &found {
        let mut word = |side: &Span| {
            if may_be_terms {
                on_terms = on_terms.take().or(terms::check_operators(text, side)?);
            }
            spelling.letters(&text.code[side.clone()], &mut room).map_err(|error| {
                text.error(
                    side.start + error.span.start..side.start + error.span.end,
                    error.message,
                    error.hint,
                )
            })
        };
        let rule = [word(left)?, word(right)?];
        if let Some(arrow) = arrow.as_ref().filter(|_| rule[0].is_empty()) {
            let hint = tr!(
                "Such a rule would apply everywhere, for ever. Put a letter on the left; only the right side may be `ε`."
            );
            return Err(text.error(left.start..arrow.end, tr!("The left side of this rule is empty."), hint));
        }
        rules.push(rule);
    }
    let mut remarks = Vec::new();
    if let Some(name) = rules.iter().flatten().flatten().find(|name| !is_srs && is_long(name)) {
        remarks.push(tr!(
            "Some side has a space, so letters are names separated by spaces: {name} is one letter.",
            name = shortened(name)
        ));
    }
    remarks.extend(on_terms.or_else(|| terms::variable_remark(&rules).filter(|_| may_be_terms)));
    if let Some(comment) = text.comments.iter().find(|comment| has_arrow(&text.plain()[(*comment).clone()])) {
        let line = text.plain()[..comment.start].matches('\n').count() + 1;
        remarks.push(tr!("The arrow on line {line} is in a comment, and makes no rule."));
    }
    remarks.extend(habit(&typed));
    Ok(Written { rules, spelling, remarks })
}

/// With `is_literal`, every character is a letter, whatever the text looks like.
pub fn system(
    body: &str,
    word: Option<&header::Word>,
    takes_equations: bool,
    is_literal: bool,
) -> Result<Read, Diagnostic> {
    let text = Text::new(body, Some(has_arrow))?;
    sections::refuse_xml(&text)?;
    let Written { rules, mut spelling, mut remarks } = if ari::is_ari(&text) {
        let spelling = Spelling { are_names: true, is_literal };
        Written { rules: ari::rules(&text)?, spelling, remarks: Vec::new() }
    } else {
        with_arrows(&text, takes_equations, is_literal)?
    };
    if rules.is_empty() {
        return Err(
            Diagnostic::new(body.len()..body.len(), tr!("There is no rule."), EXAMPLE).unfinished_if(true)
        );
    }
    let known: BTreeSet<_> = rules.iter().flatten().flatten().copied().collect();
    let is_spaced = spelling.are_names;
    // Where every letter is one character, a word needs no spaces.
    let is_one_letter = |name: &&str| if is_literal { name.chars().count() == 1 } else { !is_long(name) };
    spelling.are_names &= !known.iter().all(is_one_letter);
    let start = match word {
        Some(word) => {
            spelling.word(&word.text).map_err(|error| Diagnostic { span: word.span.clone(), ..error })?
        }
        None => Vec::new(),
    };
    if let Some(foreign) = start.iter().find(|letter| !known.contains(*letter)) {
        remarks.push(tr!("The word's letter {letter} is in no rule.", letter = shortened(foreign)));
    }
    let alphabet = Alphabet::new(known.iter().chain(&start).copied(), is_spaced);
    let numbered = |letters: &[&str]| alphabet.read(letters.iter().copied());
    let rules =
        rules.iter().map(|[left, right]| Rule { left: numbered(left), right: numbered(right) }).collect();
    Ok(Read { rules, word: numbered(&start), alphabet, spelling, remarks })
}
