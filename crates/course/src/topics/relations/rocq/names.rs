//! Identifiers that Rocq accepts, made from whatever a teacher wrote.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use engine::syntax::Display;

/// Rocq's keywords, and the names that the output itself relies on.
const RESERVED: &str = "_ as at by cofix else end exists exists2 fix for forall fun if IF in is let match mod of return then \
    using where with struct Prop SProp Set Type Axiom CoFixpoint CoInductive Definition Fixpoint Hypothesis Inductive Parameter \
    Theorem Variable True False bool true false andb orb negb string side goal";

const SIGNS: [(&str, &str); 20] = [
    ("+", "plus"),
    ("-", "minus"),
    ("*", "times"),
    ("/", "divide"),
    ("=", "equal"),
    ("<>", "differ"),
    ("<", "less"),
    ("<=", "at_most"),
    (">", "greater"),
    (">=", "at_least"),
    ("&&", "both"),
    ("||", "either"),
    (";", "seq"),
    (":=", "assign"),
    ("::", "cons"),
    ("==>", "eval"),
    ("-->", "step"),
    ("->", "arrow"),
    ("=>", "step"),
    ("|-", "judge"),
];

#[derive(Clone)]
pub struct Names(FxHashSet<String>);

impl Default for Names {
    fn default() -> Self {
        Self(RESERVED.split_whitespace().map(String::from).collect())
    }
}

impl Names {
    /// An identifier like `wanted` that has not been given out.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let letters =
            wanted.nfkd().flat_map(|sign| Display::ascii(&sign.to_string()).chars().collect::<Vec<_>>());
        let letters = letters.map(|sign| if sign == '-' { '_' } else { sign });
        let mut stem: String =
            letters.filter(|sign| sign.is_ascii_alphanumeric() || "_'".contains(*sign)).take(60).collect();
        if !stem.starts_with(|first: char| first.is_ascii_alphabetic()) {
            stem.insert(0, 'r');
        }
        let numbered = (2..).map(|number| format!("{stem}_{number}"));
        std::iter::once(stem.clone()).chain(numbered).find(|name| self.0.insert(name.clone())).unwrap_or(stem)
    }

    /// The identifier of a form or a judgement: its first word, or else the name of a sign of its.
    pub fn of_shape(&mut self, shape: &str, otherwise: &str) -> String {
        let word = shape.split(' ').find(|token| token.starts_with(char::is_alphabetic));
        let signs = shape.split(' ').filter_map(|token| SIGNS.iter().find(|(sign, _)| *sign == token));
        let sign = signs.max_by_key(|(sign, _)| sign.len()).map(|(_, name)| *name);
        let name = word.or(sign).unwrap_or(otherwise);
        if self.0.contains(name) { self.fresh(&format!("{name}_")) } else { self.fresh(name) }
    }
}
