//! Completion of headers, names and symbols.

use std::ops::Range;

use super::{before, is_header_sign, is_name_sign, line_start, part_at};
use crate::languages::Language;
use crate::languages::source::keywords;
use crate::session::magics::MAGICS;
use crate::session::options::OPTIONS;
use crate::session::own::{Home, Library};
use crate::session::parts::{PartKind, opening};
use crate::session::spelling::folded;
use crate::session::{Session, cells, help, views};
use engine::Name;

/// The signs that programs may hold, by their names in LaTeX.
pub(super) const SYMBOLS: [(&str, &str); 36] = [
    ("oplus", "⊕"),
    ("ominus", "⊖"),
    ("otimes", "⊗"),
    ("times", "×"),
    ("cdot", "·"),
    ("le", "≤"),
    ("leq", "≤"),
    ("ge", "≥"),
    ("geq", "≥"),
    ("ne", "≠"),
    ("neq", "≠"),
    ("neg", "¬"),
    ("lnot", "¬"),
    ("wedge", "∧"),
    ("land", "∧"),
    ("vee", "∨"),
    ("lor", "∨"),
    ("to", "→"),
    ("rightarrow", "→"),
    ("gets", "←"),
    ("leftarrow", "←"),
    ("mapsto", "↦"),
    ("bot", "⊥"),
    ("lambda", "λ"),
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("delta", "δ"),
    ("epsilon", "ε"),
    ("theta", "θ"),
    ("mu", "μ"),
    ("pi", "π"),
    ("rho", "ρ"),
    ("sigma", "σ"),
    ("tau", "τ"),
    ("omega", "ω"),
];

pub(super) fn symbols(typed: &str) -> Vec<String> {
    match SYMBOLS.iter().find(|(name, _)| *name == typed) {
        Some((_, sign)) => vec![(*sign).into()],
        None => {
            let fitting: Vec<_> = SYMBOLS.iter().filter(|(name, _)| name.starts_with(typed)).collect();
            fitting
                .iter()
                .map(|(name, sign)| if fitting.len() == 1 { (*sign).into() } else { format!("\\{name}") })
                .collect()
        }
    }
}

/// What may come where a header, or a line magic, stops.
pub(super) fn header_words(line: &str, library: &Library) -> Vec<String> {
    let mut words: Vec<_> = line.split_whitespace().map(folded).collect();
    let typed =
        if line.ends_with(char::is_whitespace) { String::new() } else { words.pop().unwrap_or_default() };
    let owned = |words: Vec<&str>| words.into_iter().map(String::from).collect::<Vec<_>>();
    let languages = library.all().filter(|rules| matches!(rules.home, Home::View(_))).map(|rules| rules.name);
    let Some(first) = words.first() else {
        let headers = cells::openings().into_iter().chain(languages).map(|name| format!("%%{name}"));
        return headers.chain(MAGICS.iter().map(|magic| format!("%{}", magic.name))).collect();
    };
    if let Some(option) = OPTIONS
        .iter()
        .find(|option| option.argument.is_some() && words.last() == Some(&format!("--{}", option.name)))
    {
        let own: Vec<_> = match option.name {
            "with" => library.layers().collect(),
            "extends" => Language::ALL.map(Language::name).into_iter().chain(library.names()).collect(),
            _ => Vec::new(),
        };
        return owned([(option.values)(), own].concat());
    }
    if let Some(kind) = first.strip_prefix("%%").and_then(cells::named) {
        let options = OPTIONS.iter().filter(|option| kind.takes(option.name));
        return match words.len() == 1 && !typed.starts_with('-') {
            true if kind.name == "derive" => owned(library.names()),
            true => owned(kind.views.into()),
            false => options.map(|option| format!("--{}", option.name)).collect(),
        };
    }
    let language = words.iter().find_map(|word| {
        Language::ALL
            .into_iter()
            .chain(languages.clone().map(|name| Language::Own(Name::new(name))))
            .find(|language| language.name() == word.trim_start_matches('%'))
    });
    let view = words.iter().find_map(|word| views::named(word));
    let options = OPTIONS
        .iter()
        .filter(|option| match first.as_str() {
            "%rules" => crate::session::sheet::OPTIONS.contains(&option.name),
            _ => view.map_or_else(
                || views::all().any(|view| view.takes(option.name)),
                |view| view.takes(option.name),
            ),
        })
        .map(|option| format!("--{}", option.name));
    match (first.as_str(), language) {
        ("%help", _) => owned(help::topics()),
        ("%rules" | "%default", None) if !typed.starts_with('-') => {
            owned([&Language::ALL.map(Language::name)[..], &library.names()].concat())
        }
        (_, Some(language)) if view.is_none() && !typed.starts_with('-') => owned(views::names(language)),
        ("%rules" | "%default", _) | (_, Some(_)) => options.collect(),
        _ => Vec::new(),
    }
}

impl Session {
    /// The texts that may replace a range of the cell.
    pub fn complete(&self, code: &str, cursor: usize) -> (Vec<String>, Range<usize>) {
        let line = &code[line_start(code, cursor)..cursor];
        let (range, candidates) = if line.trim_start().starts_with('%') && !line.contains(':') {
            (before(code, cursor, is_header_sign), header_words(line, &self.memory.library))
        } else {
            let range = before(code, cursor, is_name_sign);
            if code[..range.start].ends_with('\\') {
                return (symbols(&code[range.clone()]), range.start - 1..cursor);
            }
            (range.clone(), self.program_words(code, range))
        };
        let typed = &code[range.clone()];
        let mut matches: Vec<_> = candidates
            .into_iter()
            .filter(|word| word.starts_with(typed) || word.starts_with(&folded(typed)))
            .collect();
        matches.sort();
        matches.dedup();
        (matches, range)
    }

    pub(super) fn program_words(&self, code: &str, typed: Range<usize>) -> Vec<String> {
        let Some(part) = part_at(code, typed.end) else { return Vec::new() };
        let named = self.header_of(&part).ok().and_then(|(header, _)| header.language);
        let is_guessed = part.kind == PartKind::Bare
            && self.memory.default.as_ref().is_none_or(|default| default.language.is_none());
        let languages: Vec<_> =
            named.filter(|_| !is_guessed).map_or(Language::ALL.into(), |language| vec![language]);
        let known = languages.into_iter().flat_map(|language| {
            let defined: Vec<_> = self.memory.definitions(language).keys().map(|name| name.text()).collect();
            keywords(language.dialect()).iter().copied().filter(move |_| !language.is_own()).chain(defined)
        });
        let body = part.text.lines().filter(|line| opening(line).is_none());
        let own = body
            .flat_map(|line| line.split(|sign| !is_name_sign(sign)))
            .filter(|word| word.starts_with(char::is_alphabetic) && *word != &code[typed.clone()]);
        known.map(String::from).chain(own.map(String::from)).collect()
    }
}
