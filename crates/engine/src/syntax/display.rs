//! How a course writes its symbols and the names of its rules.

use rustc_hash::FxHashMap;

use crate::term::Form;

/// The `show` lines of a system. Their texts may use `_x`, `^x`, `_{xy}` and `^{xy}`.
#[derive(Clone, Debug, Default)]
pub struct Display {
    /// For tokens of the syntax, metavariables and the truth values of side conditions.
    pub symbols: FxHashMap<String, String>,
    /// Patterns of names, in which `*` is any text; the first that matches counts.
    pub rule_names: Vec<(String, String)>,
    /// What opens, separates and closes a configuration written `<a, b>`.
    pub configuration: Option<[String; 3]>,
    pub underlines_constants: bool,
    /// The forms whose terms a figure names when they are long and come back, such as loops.
    pub named_forms: Vec<Form>,
    /// The file whose forms a sheet leaves out unless some rule is about them.
    pub shared_notation: Option<usize>,
}

const GREEK: [(&str, &str); 14] = [
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("delta", "δ"),
    ("kappa", "κ"),
    ("mu", "μ"),
    ("pi", "π"),
    ("rho", "ρ"),
    ("sigma", "σ"),
    ("tau", "τ"),
    ("phi", "φ"),
    ("Gamma", "Γ"),
    ("Delta", "Δ"),
    ("Sigma", "Σ"),
];

const SYMBOLS: [(&str, &str); 15] = [
    ("==>", "⇓"),
    ("-->", "→"),
    ("->", "→"),
    ("=>", "⇒"),
    ("|->", "↦"),
    ("|-", "⊢"),
    ("~>", "⇝"),
    ("<=", "≤"),
    (">=", "≥"),
    ("<>", "≠"),
    ("*", "×"),
    ("-", "−"),
    ("\\", "∖"),
    ("::", "∷"),
    ("@", "ℓ"),
];

/// The spellings of one sign.
const ALIKE: [&[&str]; 12] = [
    &["->", "-->", "→", "⟶"],
    &["=>", "⇒", "⟹"],
    &["==>", "⇓"],
    &["|->", "↦", "⟼"],
    &["<=", "≤", "⩽"],
    &[">=", "≥", "⩾"],
    &["<>", "≠", "!="],
    &["*", "×", "·"],
    &["in", "∈"],
    &["notin", "∉"],
    &["forall", "∀"],
    &["lambda", "λ", "\\"],
];

impl Display {
    /// The usual mathematical sign for a token.
    pub fn standard(token: &str) -> &str {
        SYMBOLS.iter().find(|(ascii, _)| *ascii == token).map_or(token, |(_, sign)| sign)
    }

    /// The ASCII spelling of a sign or a Greek letter, so that files may use either.
    pub fn ascii(sign: &str) -> &str {
        let mut known = GREEK.iter().chain(&SYMBOLS[..SYMBOLS.len() - 1]);
        known.find(|(_, other)| *other == sign).map_or(sign, |(ascii, _)| ascii)
    }

    /// Whether a sign that was typed may stand for a token: as it is shown, or by another spelling.
    pub fn may_mean(&self, typed: &str, token: &str) -> bool {
        let alike = |other: &str| {
            other == typed || ALIKE.iter().any(|signs| signs.contains(&other) && signs.contains(&typed))
        };
        alike(token) || alike(self.token(token))
    }

    pub fn is_spelling(sign: &str) -> bool {
        ALIKE.iter().any(|signs| signs.contains(&sign))
    }

    pub fn token<'a>(&'a self, token: &'a str) -> &'a str {
        self.symbols.get(token).map_or_else(|| Self::standard(token), String::as_str)
    }

    /// The letter of a metavariable without its digits and primes.
    pub fn letter<'a>(&'a self, stem: &'a str) -> &'a str {
        let stem = self.symbols.get(stem).map_or(stem, String::as_str);
        GREEK.iter().find(|(ascii, _)| *ascii == stem).map_or(stem, |(_, letter)| letter)
    }

    /// A rule's name as its course writes it, if a `show rule` line says.
    pub fn rule_name(&self, name: &str) -> Option<String> {
        self.rule_names.iter().find_map(|(pattern, shown)| match pattern.split_once('*') {
            Some((before, after)) => {
                let middle = name.strip_prefix(before)?.strip_suffix(after)?;
                Some(shown.replace('*', middle))
            }
            None => (pattern == name).then(|| shown.clone()),
        })
    }
}
