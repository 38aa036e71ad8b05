//! Cells with no header that hold no program: a request for help, or a header that lacks its signs.

use super::help;
use crate::cell::Context;
use crate::cell::header::Header;
use engine::Name;
use report::{CellError, Outcome, Report};

/// The help that `help`, `help imp`, `?`, `?imp` or `imp?` asks for.
pub fn help_asked(context: &Context, text: &str) -> Option<Report> {
    let text = Some(text.trim()).filter(|text| !text.contains('\n'))?;
    let memory = &context.memory;
    let is_defined = |name| memory.expressions.contains_key(&name) || memory.programs.contains_key(&name);
    let mut words = ["help", "Help", "aide"].into_iter().filter(|word| !is_defined(Name::new(word)));
    let after_word = words.find_map(|word| {
        text.strip_prefix(word).filter(|rest| rest.is_empty() || rest.starts_with([' ', '(', '?']))
    });
    let topic =
        after_word.or(text.strip_prefix('?')).or(text.strip_suffix('?'))?.trim_matches([' ', '(', ')', '?']);
    let mut report = help::about(context.registry, topic)?;
    report.note(tr!("This is what `{magic}` shows.", magic = format!("%help {topic}").trim_end()));
    Some(report)
}

/// Where a cell has gone wrong, and its first line would be a header, says so.
pub fn suggest_header(context: &Context, text: &str, report: &mut Report) {
    if ![Outcome::Error, Outcome::Stuck].contains(&report.outcome) {
        return;
    }
    let line = format!("%%{}", text.trim_start().lines().next().unwrap_or_default().trim_end());
    let Ok((header, _)) = Header::of_cell(&line, context) else { return };
    // `fun x=1` is more likely a function with the wrong sign.
    if header.view.is_some() || header.opening.is_some() || !line.starts_with("%%fun ") {
        let hint = tr!("A header begins with two signs: write `{line}`.");
        match &mut report.error {
            Some(CellError::Mistake(mistake)) => mistake.hint = hint,
            _ => report.note(hint),
        }
    }
}
