//! The names that a Hoare tree gives to its assertions and commands, as in `I = x >= 0`.

use rustc_hash::FxHashMap;

use crate::languages::source::is_name;
use crate::languages::source::item::Dialect;
use crate::notation::layout::Written;

/// How often a name may lead to another, and how much longer they may make a line.
const DEEPEST: usize = 12;
const MOST_BYTES: usize = 100_000;

pub struct Abbreviations<'t>(FxHashMap<&'t str, &'t str>);

fn is_in_a_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

impl<'t> Abbreviations<'t> {
    /// Takes out of an answer the outermost lines that give a name.
    pub fn take(text: &'t str, lines: &mut Vec<Written>) -> Self {
        let margin = lines.iter().map(|line| line.indentation).min();
        let naming = |line: &Written| {
            let (name, meaning) = text[line.span.clone()].split_once(['=', ':'])?;
            let is_naming = is_name(name.trim(), Dialect::Imp) && !meaning.is_empty();
            (is_naming && Some(line.indentation) == margin).then_some((name.trim(), meaning))
        };
        let names = lines.iter().filter_map(naming).collect();
        lines.retain(|line| naming(line).is_none());
        Self(names)
    }

    /// A line with each name's meaning in brackets in its place, unless that is too long or never ends.
    pub fn expand(&self, line: &str) -> Option<String> {
        let mut text = line.to_owned();
        for _ in 0..DEEPEST {
            let mut next = String::new();
            for piece in text.split_inclusive(|character| !is_in_a_name(character)) {
                let word = piece.trim_end_matches(|character| !is_in_a_name(character));
                match self.0.get(word) {
                    Some(meaning) => next.extend(["( ", meaning, " )", &piece[word.len()..]]),
                    None => next += piece,
                }
                if next.len() > line.len() + MOST_BYTES {
                    return None;
                }
            }
            if next == text {
                return Some(text);
            }
            text = next;
        }
        None
    }
}
