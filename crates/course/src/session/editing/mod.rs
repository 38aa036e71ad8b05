//! Help while a cell is typed: completion, inspection, and whether the text is finished.

mod completion;

use std::ops::Range;

use super::dispatch::header_of;
use super::parts::{PartKind, opening};
use super::{MOST_BYTES, Part, Session, help};
use crate::cell::Request;
use crate::figures::sheet;
use crate::figures::wording::brief;
use crate::languages::Language;
use crate::languages::catalogue::VARIANTS;
use crate::languages::source::item::Kind;
use crate::languages::source::{normalise, parse};
use crate::topics::exercises::CHECK;
use engine::{Budget, Limits, Name};
use host::Host;
use report::{Font, Line, Outcome, Report};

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
    /// For a word of a header, its help; for a defined name, its definition; for a keyword or an
    /// operator, its rules under the cell's semantics.
    pub fn inspect(&mut self, code: &str, cursor: usize, host: &dyn Host) -> Option<Report> {
        let start = line_start(code, cursor);
        if opening(&code[start..], self.context.registry).is_some() && !code[start..cursor].contains(':') {
            return help::about(self.context.registry, around(code, cursor, is_header_sign));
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
        let (header, body) = header_of(&self.context, &part_at(code, cursor)?).ok()?;
        header.language?;
        let budget = Budget::new(Limits::DEFAULT, &());
        let mut request = Request::new(&mut self.context, host, header, &body, &budget).ok()?;
        let semantics = request.view.semantics.unwrap_or(request.view.explained_by);
        let system = request.system(semantics).ok()?;
        let mut report = Report {
            heading: request.heading(),
            ..Report::new(Outcome::Done, Line::of(Font::Variable, &word))
        };
        report.heading.view = Some(semantics.name());
        if let Some(named) = request.context.memory.definitions(request.language).get(&Name::new(&word)) {
            report.answer = report
                .answer
                .then(Font::Sign, " = ")
                .and(brief(&*request.context.notation(named.language).ok()?, &named.term.clone()));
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
        let Ok((header, body)) = header_of(&self.context, &part) else { return Readiness::Wrong };
        let has_layer =
            header.variants.iter().any(|(name, _)| VARIANTS.iter().all(|variant| variant.name != *name));
        let parse = header.view.and_then(|view| view.parse).filter(|_| !has_layer && !header.has(&CHECK));
        let Some((parse, language)) = parse.zip(header.language.filter(|language| !language.is_custom()))
        else {
            // Such a text may always go on, so a blank line ends it.
            return if code.ends_with('\n') { Readiness::Ready } else { Readiness::Unfinished };
        };
        if body.trim().is_empty() {
            return Readiness::Unfinished;
        }
        // A last line that is indented, or ends in `;`, invites another; a blank one ends the cell.
        let last_line = code.rsplit('\n').next().unwrap_or_default();
        let goes_on = !last_line.trim().is_empty()
            && (last_line.starts_with([' ', '\t']) && code.contains('\n')
                || last_line.trim_end().ends_with(';') && !last_line.contains(";;"));
        match parse(&body, language.dialect()) {
            Ok(()) if goes_on => Readiness::Unfinished,
            Ok(()) => Readiness::Ready,
            Err(error) if error.unfinished => Readiness::Unfinished,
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
