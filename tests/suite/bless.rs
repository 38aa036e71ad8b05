//! Rewrites expected figures and messages in place.

use std::ops::Range;

use crate::parse::MARGIN;

/// The text that replaces some lines of a file, which are counted from 1.
#[derive(Clone)]
pub struct Correction {
    lines: Range<usize>,
    text: String,
}

impl Correction {
    pub fn new(lines: Range<usize>, key: &str, found: &str) -> Self {
        // A value beside its key is trimmed and expanded, and one below it is taken as it is.
        let text = if found.contains(['\n', '«']) || found.trim() != found {
            let below = found.split('\n').map(|line| match line {
                "" => "\n>".into(),
                _ => format!("\n{MARGIN}{line}"),
            });
            format!("> {key}:{}", below.collect::<String>())
        } else {
            format!("> {key}: {found}")
        };
        Self { lines, text }
    }
}

pub fn apply(file: &str, mut corrections: Vec<Correction>) -> String {
    corrections.sort_by_key(|correction| correction.lines.start);
    // The cases of an `@each` share their lines.
    corrections.dedup_by_key(|correction| correction.lines.start);
    let mut lines: Vec<_> = file.lines().collect();
    for Correction { lines: replaced, text } in corrections.iter().rev() {
        lines.splice(replaced.start - 1..replaced.end - 1, [text.as_str()]);
    }
    lines.join("\n") + "\n"
}
