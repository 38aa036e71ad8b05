//! Completion of headers, names and symbols.

use std::ops::Range;

use super::{before, is_header_sign, is_name_sign, line_start, part_at};
use crate::cell::library::Home;
use crate::cell::options::HeaderOption;
use crate::cell::spelling::folded;
use crate::cell::{Context, Words};
use crate::languages::Language;
use crate::languages::source::keywords;
use crate::session::dispatch::header_of;
use crate::session::parts::{PartKind, opening};
use crate::session::{Session, help};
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
pub(super) fn header_words(line: &str, context: &Context) -> Vec<String> {
    let (registry, library) = (context.registry, &context.memory.library);
    let mut words: Vec<_> = line.split_whitespace().map(folded).collect();
    let is_option =
        !line.ends_with(char::is_whitespace) && words.pop().is_some_and(|typed| typed.starts_with('-'));
    let owned = |words: Vec<&str>| words.into_iter().map(String::from).collect::<Vec<_>>();
    let options = |suits: &dyn Fn(&HeaderOption) -> bool| {
        registry.options.iter().filter(|option| suits(option)).map(ToString::to_string).collect()
    };
    let custom = library.all().filter(|rules| matches!(rules.home, Home::View(_))).map(|rules| rules.name);
    let (Some(first), Some(last)) = (words.first(), words.last()) else {
        let headers = registry.first_words().into_iter().chain(custom).map(|name| format!("%%{name}"));
        return headers.chain(registry.magics.iter().map(|magic| format!("%{}", magic.name))).collect();
    };
    let pending = last.strip_prefix("--").and_then(|name| registry.option(name));
    if let Some(option) = pending.filter(|option| option.kind.placeholder().is_some()) {
        return owned((option.choices)(library));
    }
    if let Some(view) = first.strip_prefix("%%").and_then(|name| registry.opening(name)) {
        return match view.words {
            _ if words.len() > 1 || is_option => options(&|option| view.takes(option)),
            Words::Rules => owned(library.names()),
            Words::OneOf(names) => owned(names.into()),
            Words::None | Words::Name => Vec::new(),
        };
    }
    let languages = Language::ALL.into_iter().chain(custom.map(|name| Language::Custom(Name::new(name))));
    let language = words
        .iter()
        .find_map(|word| languages.clone().find(|language| language.name() == word.trim_start_matches('%')));
    let view = words.iter().find_map(|word| registry.named(word).next());
    let of_magic =
        first.strip_prefix('%').and_then(|name| registry.magic(name)).map_or(&[][..], |magic| magic.options);
    let names_language = first == "%default" || !of_magic.is_empty();
    match (language, view) {
        _ if first == "%help" => owned(help::topics(registry)),
        (None, _) if !names_language => Vec::new(),
        (None, _) if !is_option => owned([&Language::ALL.map(Language::name)[..], &library.names()].concat()),
        (Some(language), None) if !is_option => owned(registry.view_names(language)),
        _ if !of_magic.is_empty() => options(&|option| of_magic.contains(&option)),
        (_, Some(view)) => options(&|option| view.takes(option)),
        (_, None) => options(&|option| registry.views.iter().any(|view| view.takes(option))),
    }
}

impl Session {
    /// The texts that may replace a range of the cell.
    pub fn complete(&self, code: &str, cursor: usize) -> (Vec<String>, Range<usize>) {
        let line = &code[line_start(code, cursor)..cursor];
        let (range, candidates) = if line.trim_start().starts_with('%') && !line.contains(':') {
            (before(code, cursor, is_header_sign), header_words(line, &self.context))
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
        let named = header_of(&self.context, &part).ok().and_then(|(header, _)| header.language);
        let is_guessed = part.kind == PartKind::Bare
            && self.context.memory.default.as_ref().is_none_or(|default| default.language.is_none());
        let languages: Vec<_> =
            named.filter(|_| !is_guessed).map_or(Language::ALL.into(), |language| vec![language]);
        let known = languages.into_iter().flat_map(|language| {
            let defined: Vec<_> =
                self.context.memory.definitions(language).keys().map(|name| name.text()).collect();
            keywords(language.dialect()).iter().copied().filter(move |_| !language.is_custom()).chain(defined)
        });
        let body = part.text.lines().filter(|line| opening(line, self.context.registry).is_none());
        let typed_words = body
            .flat_map(|line| line.split(|sign| !is_name_sign(sign)))
            .filter(|word| word.starts_with(char::is_alphabetic) && *word != &code[typed.clone()]);
        known.map(String::from).chain(typed_words.map(String::from)).collect()
    }
}
