//! Reads rules on words. Nearly any character can be a letter, so there is no grammar: only arrows and separators.

mod sections;
mod text;

pub use text::Text;

use super::alphabet::Alphabet;
use crate::analysis::rewriting::{Rule, Word};
use crate::session::header;
use crate::term::fault::{Fault, Span};

const ARROWS: [&str; 4] = ["->", "→", "⟶", "-->"];
const EQUALS: [&str; 4] = ["=", "<->", "↔", "=="];
const EMPTY: [&str; 2] = ["ε", "ϵ"];
const EXAMPLE: &str = "Write each rule as `ab -> ba`, with a comma or a line between two.";

pub struct Read {
    pub alphabet: Alphabet,
    pub rules: Vec<Rule>,
    pub word: Word,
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

fn sides(text: &Text, rule: Span, takes_equations: bool) -> Result<[&str; 2], Fault> {
    let code = &text.code[rule.clone()];
    let refuse = |span: &Span, message: &str, hint: &str| {
        Err(text.fault(rule.start + span.start..rule.start + span.end, message, hint))
    };
    if let Some(relative) = spaced(code, &["->="]).first() {
        return refuse(
            relative,
            "`->=` makes a relative rule, and there are none here.",
            "Write `->` to make it an ordinary rule.",
        );
    }
    if let Some(double) = spaced(code, &["=>", "⇒", "<-", "←"]).first().filter(|_| !has_arrow(code)) {
        return refuse(double, "This is not the arrow of a rule.", EXAMPLE);
    }
    let is_equation = !has_arrow(code) || spaced(code, &ARROWS).is_empty() && code.contains("<->");
    let signs = if is_equation { separators(code, &EQUALS) } else { arrows(code) };
    let sign = match signs.as_slice() {
        [] => return refuse(&(0..code.len()), "This rule has no arrow.", EXAMPLE),
        [sign, ..] if is_equation && !takes_equations => {
            return refuse(
                sign,
                "This is an equation, which has no direction.",
                "Write `->`. Only `%%rewrite complete` takes equations.",
            );
        }
        [sign] => sign,
        [_, second, ..] => return refuse(second, "A rule has two sides, and this begins a third.", EXAMPLE),
    };
    let [left, right] = [&code[..sign.start], &code[sign.end..]].map(str::trim);
    if !is_equation && letters(left, false).next().is_none() {
        let hint = "Such a rule would apply everywhere, for ever. Put a letter on the left; only the right side may be `ε`.";
        return refuse(&(0..sign.end), "The left side of this rule is empty.", hint);
    }
    Ok([left, right])
}

fn letters(word: &str, are_names: bool) -> impl Iterator<Item = &str> {
    let names = word.split_whitespace();
    let letters = names.flat_map(move |name| name.split_inclusive(move |_| !are_names));
    letters.filter(|letter| !EMPTY.contains(letter))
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
        .map(|sign| format!("The side {sign} is not read as the empty word, which is ε or nothing."))
        .or(ending.map(|sign| format!("The “{sign}” that ends a rule is read as a letter.")))
}

pub fn system(body: &str, word: Option<&header::Word>, takes_equations: bool) -> Result<Read, Fault> {
    let text = Text::new(body, true)?;
    let is_srs = sections::is_srs(&text);
    let spans = if is_srs { sections::srs(&text)? } else { sections::plain(&text) };
    if spans.is_empty() {
        return Err(Fault {
            unfinished: true,
            ..Fault::new(body.len()..body.len(), "There is no rule.", EXAMPLE)
        });
    }
    let rules: Vec<_> =
        spans.into_iter().map(|rule| sides(&text, rule, takes_equations)).collect::<Result<_, _>>()?;
    let are_names = is_srs || rules.iter().flatten().any(|side| side.contains(char::is_whitespace));
    let all = || rules.iter().flatten().flat_map(|side| letters(side, are_names));
    let long_name = all().find(|name| name.chars().nth(1).is_some());
    // Where every letter is one character, the word needs no spaces.
    let start = || letters(word.map_or("", |word| &word.text), long_name.is_some());
    let alphabet = Alphabet::new(all().chain(start()), are_names);
    let mut remarks = Vec::new();
    if let Some(name) = long_name.filter(|_| !is_srs) {
        let name: String = name.chars().take(40).collect();
        remarks.push(format!(
            "Some side has a space, so letters are names apart by spaces: {name} is one letter."
        ));
    }
    if let Some(comment) = text.comments.iter().find(|comment| has_arrow(&text.plain()[(*comment).clone()])) {
        let line = text.plain()[..comment.start].matches('\n').count() + 1;
        remarks.push(format!("The arrow on line {line} is in a comment, and makes no rule."));
    }
    remarks.extend(habit(&rules));
    let known: std::collections::BTreeSet<_> = all().collect();
    if let Some(foreign) = start().find(|letter| !known.contains(letter)) {
        let foreign: String = foreign.chars().take(40).collect();
        remarks.push(format!("The word's letter {foreign} is in no rule."));
    }
    let rule = |sides: &[&str; 2]| {
        let [left, right] = sides.map(|side| alphabet.read(letters(side, are_names)));
        Rule { left, right }
    };
    Ok(Read { rules: rules.iter().map(rule).collect(), word: alphabet.read(start()), alphabet, remarks })
}
