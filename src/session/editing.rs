//! Help while a cell is typed: completion, inspection, and whether the text is finished.

use std::ops::Range;

use super::magics::MAGICS;
use super::options::OPTIONS;
use super::parts::{PartKind, opening};
use super::request::Request;
use super::spelling::folded;
use super::{MOST_BYTES, Part, Session, help, views};
use crate::languages::source::item::Kind;
use crate::languages::source::{keywords, normalise, parse};
use crate::languages::{Language, Semantics};
use crate::report::wording::brief;
use crate::report::{Ink, Line, Outcome, Report, sheet};
use crate::term::Name;
use crate::term::budget::{Budget, Limits};

/// The signs that programs may hold, by their names in LaTeX.
const SYMBOLS: [(&str, &str); 36] = [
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

/// Whether a console should run what has been typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Readiness {
    Ready,
    Unfinished,
    Wrong,
}

fn is_name_sign(sign: char) -> bool {
    sign.is_alphanumeric() || "_'".contains(sign)
}

fn is_header_sign(sign: char) -> bool {
    !sign.is_whitespace()
}

/// The run of such signs that ends at `cursor`.
fn before(code: &str, cursor: usize, belongs: fn(char) -> bool) -> Range<usize> {
    code[..cursor].trim_end_matches(belongs).len()..cursor
}

fn around(code: &str, cursor: usize, belongs: fn(char) -> bool) -> &str {
    &code[before(code, cursor, belongs).start..code.len() - code[cursor..].trim_start_matches(belongs).len()]
}

fn line_start(code: &str, cursor: usize) -> usize {
    code[..cursor].rfind('\n').map_or(0, |at| at + 1)
}

/// The part in which the cursor is.
fn part_at(code: &str, cursor: usize) -> Option<Part> {
    let line = code[..cursor].matches('\n').count();
    Session::parts(code)
        .into_iter()
        .rfind(|part| part.lines_before <= line)
        .filter(|part| part.text.len() <= MOST_BYTES)
}

impl Session {
    /// The texts that may replace a range of the cell.
    pub fn complete(&self, code: &str, cursor: usize) -> (Vec<String>, Range<usize>) {
        let line = &code[line_start(code, cursor)..cursor];
        let (range, candidates) = if line.trim_start().starts_with('%') && !line.contains(':') {
            (before(code, cursor, is_header_sign), header_words(line))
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

    fn program_words(&self, code: &str, typed: Range<usize>) -> Vec<String> {
        let Some(part) = part_at(code, typed.end) else { return Vec::new() };
        let named = self.header_of(&part).ok().and_then(|(header, _)| header.language);
        let is_guessed = part.kind == PartKind::Bare
            && self.memory.default.as_ref().is_none_or(|default| default.language.is_none());
        let languages: Vec<_> =
            named.filter(|_| !is_guessed).map_or(Language::ALL.into(), |language| vec![language]);
        let known = languages.into_iter().flat_map(|language| {
            keywords(language.dialect())
                .iter()
                .copied()
                .chain(self.memory.definitions(language).keys().map(|name| name.text()))
        });
        let body = part.text.lines().filter(|line| opening(line).is_none());
        let own = body
            .flat_map(|line| line.split(|sign| !is_name_sign(sign)))
            .filter(|word| word.starts_with(char::is_alphabetic) && *word != &code[typed.clone()]);
        known.map(String::from).chain(own.map(String::from)).collect()
    }

    /// For a word of a header, its help; for a defined name, its definition; for a keyword or an
    /// operator, its rules under the cell's semantics.
    pub fn inspect(&mut self, code: &str, cursor: usize) -> Option<Report> {
        let start = line_start(code, cursor);
        if opening(&code[start..]).is_some() && !code[start..cursor].contains(':') {
            return help::about(around(code, cursor, is_header_sign));
        }
        let cursor = if code[cursor..].starts_with(is_header_sign) {
            cursor
        } else {
            code[..cursor].trim_end_matches(' ').len()
        };
        let word = Some(around(code, cursor, is_name_sign)).filter(|word| !word.is_empty());
        let word = normalise(word.unwrap_or_else(|| {
            around(code, cursor, |sign| !sign.is_whitespace() && !is_name_sign(sign) && !"()".contains(sign))
        }))
        .text;
        let (header, body) = self.header_of(&part_at(code, cursor)?).ok()?;
        let budget = Budget::new(Limits::DEFAULT, &());
        let mut request = Request::new(self, header, &body, &budget).ok()?;
        let semantics =
            request.view.semantics.unwrap_or(if ["graph", "translate"].contains(&request.view.name) {
                Semantics::SmallStep
            } else {
                Semantics::BigStep
            });
        let system = request.system(semantics).ok()?;
        let mut report = Report {
            heading: request.heading(),
            ..Report::new(Outcome::Done, Line::of(Ink::Variable, &word))
        };
        report.heading.view = Some(semantics.name());
        if let Some(named) = request.session.memory.definitions(request.language).get(&Name::new(&word)) {
            report.answer = report
                .answer
                .then(Ink::Sign, " = ")
                .and(brief(&*request.session.systems.notation(named.language).ok()?, &named.term.clone()));
            return Some(report);
        }
        report.blocks = sheet::about(&system, &plain_token(&word, request.language));
        (!report.blocks.is_empty()).then_some(report)
    }

    pub fn readiness(&mut self, code: &str) -> Readiness {
        let Some(part) = Self::parts(code)
            .pop()
            .filter(|part| part.kind != PartKind::Magic && part.text.len() <= MOST_BYTES)
        else {
            return if crate::languages::source::open_comment(code) {
                Readiness::Unfinished
            } else {
                Readiness::Ready
            };
        };
        let Ok((header, body)) = self.header_of(&part) else { return Readiness::Wrong };
        let dialect = header.language.unwrap_or(Language::Fun).dialect();
        let read = match header.view.map(|view| view.name) {
            _ if body.trim().is_empty() => return Readiness::Unfinished,
            Some("alpha") => crate::languages::source::parse_pair(&body, dialect, &[]).map(drop),
            Some("subst") => crate::languages::source::parse_substitution(&body, dialect, &[]).map(drop),
            _ => parse(&body, dialect, &[]).map(drop),
        };
        // A last line that is indented, or ends in `;`, invites another; a blank one ends the cell.
        let last_line = code.rsplit('\n').next().unwrap_or_default();
        let goes_on = !last_line.trim().is_empty()
            && (last_line.starts_with([' ', '\t']) && code.contains('\n')
                || last_line.trim_end().ends_with(';') && !last_line.contains(";;"));
        match read {
            Ok(()) if goes_on => Readiness::Unfinished,
            Ok(()) => Readiness::Ready,
            Err(fault) if fault.unfinished => Readiness::Unfinished,
            Err(_) => Readiness::Wrong,
        }
    }
}

/// The token by which rules know a keyword or an operator, however it was spelt.
fn plain_token(word: &str, language: Language) -> String {
    let operator =
        [format!("(1 {word} 1)"), format!("x {word} 1")].into_iter().find_map(|text| {
            match parse(&text, language.dialect(), &[]).ok()?.phrases.pop()?.tree.pop()?.kind {
                Kind::Form(shape) => shape.split(' ').find(|token| *token != "_").map(String::from),
                _ => None,
            }
        });
    match word.to_lowercase().as_str() {
        "rec" => "fix".into(),
        "λ" | "\\" | "lambda" => "fun".into(),
        "!" | "~" | "¬" => "not".into(),
        keyword
            if keyword == ";"
                || keyword.is_ascii()
                    && keyword.starts_with(char::is_alphabetic)
                    && !["and", "or"].contains(&keyword) =>
        {
            keyword.into()
        }
        other => operator.unwrap_or_else(|| other.into()),
    }
}

fn symbols(typed: &str) -> Vec<String> {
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
fn header_words(line: &str) -> Vec<String> {
    let mut words: Vec<_> = line.split_whitespace().map(folded).collect();
    let typed =
        if line.ends_with(char::is_whitespace) { String::new() } else { words.pop().unwrap_or_default() };
    let owned = |words: Vec<&str>| words.into_iter().map(String::from).collect::<Vec<_>>();
    let Some(first) = words.first() else {
        let headers = Language::ALL.map(|language| format!("%%{}", language.name()));
        return headers.into_iter().chain(MAGICS.iter().map(|magic| format!("%{}", magic.name))).collect();
    };
    if let Some(option) = OPTIONS
        .iter()
        .find(|option| option.argument.is_some() && words.last() == Some(&format!("--{}", option.name)))
    {
        return owned((option.values)());
    }
    let language = words.iter().find_map(|word| {
        Language::ALL.into_iter().find(|language| language.name() == word.trim_start_matches('%'))
    });
    let view = words.iter().find_map(|word| views::named(word));
    let options = OPTIONS
        .iter()
        .filter(|option| view.is_none_or(|view| view.takes(option.name)))
        .map(|option| format!("--{}", option.name));
    match (first.as_str(), language) {
        ("%help", _) => owned(help::topics()),
        ("%rules" | "%default", None) if !typed.starts_with('-') => {
            owned(Language::ALL.map(Language::name).into())
        }
        (_, Some(language)) if view.is_none() && !typed.starts_with('-') => owned(views::names(language)),
        ("%rules" | "%default", _) | (_, Some(_)) => options.collect(),
        _ => Vec::new(),
    }
}
