//! Programs that are read, but perhaps not as their writer meant.

use rustc_hash::FxHashSet;

use super::diagnosis::binders::foreign_binder;
use super::item::Dialect;
use super::text::Source;
use super::text::normalise::normalise;
use super::text::tokens::{Token, excerpt};
use super::words::keywords;

/// Names of two letters that are meant as one.
const USUAL_NAMES: [&str; 6] = ["id", "xs", "ys", "op", "hd", "tl"];
const MOST_LETTERS: usize = 6;

/// A note on a program of FUN that shows its other spelling. `is_defined` knows the names of other cells.
pub fn remark(text: &str, is_defined: impl Fn(&str) -> bool) -> Option<String> {
    let find = |source: &Source| {
        let binder = foreign_binder(source).filter(|(word, _)| !is_defined(word.text));
        Ok(binder
            .map(|(word, hint)| format!("{} {hint}", tr!("`{word}` is read as a name, not as a keyword."))))
    };
    let binder = Source::with(&normalise(text).text, &[], find).ok().flatten();
    binder.or_else(|| remark_on_lambdas(text, is_defined))
}

/// As `remark`, for any language that writes a function with `λ`.
pub fn remark_on_lambdas(text: &str, is_defined: impl Fn(&str) -> bool) -> Option<String> {
    Source::with(&normalise(text).text, &[], |source| Ok(run_together(source, is_defined))).ok().flatten()
}

fn is_lambda(token: &Token) -> bool {
    token.is(&["λ", "\\"])
}

fn is_several_letters(word: &str) -> bool {
    (2..=MOST_LETTERS).contains(&word.chars().count()) && word.chars().all(char::is_alphabetic)
}

/// Whether a parameter reads better as several, as `xy`, `fx` and `abc` do and `acc` does not.
fn is_unlike_a_word(name: &str) -> bool {
    let is_run = name.as_bytes().windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    !USUAL_NAMES.contains(&name) && (name.len() == 2 || is_run || !name.contains(['a', 'e', 'i', 'o', 'u']))
}

/// `λpq.pq` and `λx.xx`, where books write one-letter names with no space between them.
fn run_together(source: &Source, is_defined: impl Fn(&str) -> bool) -> Option<String> {
    let tokens: Vec<_> = source.tokens(source.whole()).collect();
    if !tokens.iter().any(is_lambda) {
        return None;
    }
    let (mut bound, mut is_binding) = (FxHashSet::default(), false);
    for token in &tokens {
        if is_binding && token.is_word() {
            bound.insert(token.text);
        } else {
            is_binding = is_lambda(token) || token.is(&["let", "fun", "fix", "lambda"]);
        }
    }
    let is_free = |word: &str| !bound.contains(word) && !is_defined(word) && !is_keyword(word);
    let free: FxHashSet<_> = source.words.keys().copied().filter(|word| is_free(word)).collect();
    let free_letters: FxHashSet<_> =
        free.iter().filter(|word| word.chars().count() <= 2).flat_map(|word| word.chars()).collect();
    let is_several = |name: &&str| {
        let letters: FxHashSet<_> = name.chars().collect();
        is_several_letters(name)
            && letters.len() == name.chars().count()
            && (is_unlike_a_word(name) || !letters.is_disjoint(&free_letters))
    };
    let lone =
        tokens.windows(3).filter(|head| is_lambda(&head[0]) && !head[2].is_word() && head[2].text != ":");
    let mut split: FxHashSet<_> = lone.map(|head| head[1].text).filter(is_several).collect();
    let single = bound.iter().filter(|name| name.chars().count() == 1);
    let letters: FxHashSet<_> = split.iter().chain(single).flat_map(|name| name.chars()).collect();
    split.extend(
        free.iter()
            .filter(|word| is_several_letters(word) && word.chars().all(|sign| letters.contains(&sign))),
    );
    let culprit = tokens.iter().find(|token| split.contains(token.text))?;
    let line = source.layout.line(culprit.start);
    let shown = tokens.iter().filter(|token| source.layout.line(token.start) == line);
    Some(tr!(
        "`{culprit}` is read as one name. For names of one letter each, put spaces between them: `{example}`.",
        example = excerpt(&spaced(shown, &split))
    ))
}

fn is_keyword(word: &str) -> bool {
    keywords(Dialect::Fun).contains(&word) || word == "by"
}

/// Some tokens on one line, with spaces between the letters of the names to `split`.
fn spaced<'t>(tokens: impl Iterator<Item = &'t Token<'t>>, split: &FxHashSet<&str>) -> String {
    let mut text = String::new();
    for token in tokens {
        if !text.is_empty() && !text.ends_with(['λ', '\\', '(']) && !token.is(&[".", ")", ","]) {
            text.push(' ');
        }
        if split.contains(token.text) {
            text += &token.text.chars().map(String::from).collect::<Vec<_>>().join(" ");
        } else {
            text += token.text;
        }
    }
    text
}
