//! Splits a cell, or a file of cells, into the parts that run one after the other.

use crate::cell::Registry;
use crate::cell::header::scan::{Item, Scanner};
use crate::cell::spelling::folded;
use crate::languages::source::{is_blank, normalise};
use crate::topics::exercises::GRADE;

#[derive(Clone, Debug)]
pub struct Part {
    pub text: String,
    /// The lines of the cell above this part.
    pub lines_before: usize,
    pub(super) is_first: bool,
    pub(super) kind: PartKind,
    pub(super) grading: Option<Grading>,
}

/// The place of a part among those that a grade depends on.
#[derive(Clone, Debug)]
pub(super) struct Grading {
    /// The exercise that is graded next.
    pub exercise: String,
    pub is_first: bool,
    pub is_last: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PartKind {
    /// Begins with `%%`.
    Headed,
    /// One line that begins with `%`.
    Magic,
    Bare,
}

/// What a line begins, if anything. An indented `%x` is a remainder, unless it is a known magic.
pub(super) fn opening(line: &str, registry: &Registry) -> Option<PartKind> {
    let start: String = line.chars().take_while(|sign| *sign != '\n').take(80).collect();
    let start = start.contains('%').then(|| normalise(&start).text)?;
    let word = start.trim_start().strip_prefix('%')?;
    let name = word.split_whitespace().next().filter(|_| !word.starts_with(' '));
    let is_known = name.is_some_and(|name| registry.magic(name).is_some());
    match word.chars().next()? {
        '%' => Some(PartKind::Headed),
        first if first.is_alphabetic() && start.starts_with('%') || is_known => Some(PartKind::Magic),
        _ => None,
    }
}

pub(super) fn split(code: &str, registry: &Registry) -> Vec<Part> {
    let code = code.replace("\r\n", "\n").replace('\r', "\n");
    let mut parts: Vec<Part> = Vec::new();
    for (lines_before, line) in code.split_inclusive('\n').enumerate() {
        match (opening(line, registry), parts.last_mut()) {
            (None, Some(part)) if part.kind != PartKind::Magic => part.text += line,
            (kind, _) => parts.push(Part {
                text: line.into(),
                lines_before,
                is_first: false,
                kind: kind.unwrap_or(PartKind::Bare),
                grading: None,
            }),
        }
    }
    parts.retain(|part| {
        part.kind != PartKind::Bare || part.text.len() > super::MOST_BYTES || !is_blank(&part.text)
    });
    if let Some(first) = parts.first_mut() {
        first.is_first = true;
    }
    mark_grading(&mut parts, registry);
    parts
}

/// A grade depends on all that comes before it in its cell. A text that holds an answer too is a whole
/// notebook's: there, a grading cell begins with the `%include` lines just above its header.
fn mark_grading(parts: &mut [Part], registry: &Registry) {
    let has_answer = parts.iter().any(|part| part.opens_with("%%answer"));
    let mut exercise = None;
    for part in parts.iter_mut().rev() {
        let graded =
            (part.kind == PartKind::Headed).then(|| graded_exercise(part.first_line(), registry)).flatten();
        let is_last = exercise.is_none();
        exercise = graded.or(exercise.filter(|_| !has_answer || part.opens_with("%include")));
        part.grading = exercise.clone().map(|exercise| Grading { exercise, is_first: false, is_last });
    }
    let mut follows_last = true;
    for grading in parts.iter_mut().filter_map(|part| part.grading.as_mut()) {
        grading.is_first = std::mem::replace(&mut follows_last, grading.is_last);
    }
}

/// The name after a header's `--grade`, which is needed before its language is known.
fn graded_exercise(line: &str, registry: &Registry) -> Option<String> {
    let line = normalise(line.get(line.find('%')?..).filter(|line| line.len() <= super::MOST_BYTES)?);
    Scanner::new(&line, 0, registry).find_map(|item| match item {
        Item::Option(name, value) if name.text == GRADE.name => Some(value?.text),
        _ => None,
    })
}

impl Part {
    fn first_line(&self) -> &str {
        self.text.lines().next().unwrap_or_default()
    }

    fn opens_with(&self, word: &str) -> bool {
        let start: String = self.first_line().chars().take(80).collect();
        let start = folded(&normalise(&start).text.replace("%% ", "%%"));
        start.split_whitespace().next() == Some(word)
    }
}
