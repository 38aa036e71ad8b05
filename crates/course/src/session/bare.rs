//! Cells with no header that hold no program: a plea for help, or a header that lacks its signs.

use super::header::{self, Word};
use super::{Session, help};
use engine::Name;
use report::{CellError, Outcome, Report};

impl Session {
    /// The help that `help`, `help imp`, `?`, `?imp` or `imp?` asks for.
    pub(super) fn plea(&self, text: &str) -> Option<Report> {
        let text = Some(text.trim()).filter(|text| !text.contains('\n'))?;
        let memory = &self.memory;
        let is_defined = |name| memory.expressions.contains_key(&name) || memory.programs.contains_key(&name);
        let word = ["help", "Help", "aide"].into_iter().filter(|word| !is_defined(Name::new(word))).find_map(
            |word| {
                text.strip_prefix(word).filter(|rest| rest.is_empty() || rest.starts_with([' ', '(', '?']))
            },
        );
        let topic =
            word.or(text.strip_prefix('?')).or(text.strip_suffix('?'))?.trim_matches([' ', '(', ')', '?']);
        let mut report = help::on(&Word { text: topic.into(), span: 0..0 }).ok()?;
        report.note(format!("This is what `{}` shows.", format!("%help {topic}").trim_end()));
        Some(report)
    }

    /// Where a cell has gone wrong, and its first line would be a header, says so.
    pub(super) fn suggest_header(&self, text: &str, report: &mut Report) {
        if ![Outcome::Error, Outcome::Stuck].contains(&report.outcome) {
            return;
        }
        let line = format!("%%{}", text.trim_start().lines().next().unwrap_or_default().trim_end());
        let Ok((header, _)) = header::of_cell(&line, &self.memory.library.names()) else { return };
        // `fun x=1` is more likely a function with the wrong sign.
        if header.view.is_some() || header.kind.is_some() || !line.starts_with("%%fun ") {
            let hint = tr!("A header begins with two signs: write `{line}`.");
            match &mut report.error {
                Some(CellError::Mistake(mistake)) => mistake.hint = hint,
                _ => report.note(hint),
            }
        }
    }
}
