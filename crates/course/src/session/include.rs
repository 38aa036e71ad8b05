//! `%include`: runs a file of cells silently.

use std::path::{Path, PathBuf};

use super::decode::read_text;
use super::magics::Call;
use super::{Detail, Session};
use report::{CellError, Diagnostic, Outcome, Report, counted};

const DEEPEST: usize = 32;
/// Files that each include another twice would otherwise take exponential time.
const MOST_PARTS: usize = 50_000;

pub fn run(session: &mut Session, call: &Call) -> Result<Report, Diagnostic> {
    let name = call.argument.text.trim_matches(['"', '\'']);
    let refuse = |message: String, hint: &str| Diagnostic::new(call.argument.span.clone(), message, hint);
    if name.is_empty() {
        return Err(refuse(tr!("`%include` needs a file."), "Write it as `%include course.imp`."));
    }
    let path = session.files.last().and_then(|file| file.parent()).unwrap_or(Path::new("")).join(name);
    let identity = |path: &PathBuf| path.canonicalize().unwrap_or_else(|_| path.clone());
    if session.files.iter().any(|open| identity(open) == identity(&path)) {
        return Err(refuse(
            tr!("`{name}` includes itself, so the inclusions form a cycle."),
            "Take out one of the `%include` lines.",
        ));
    }
    if session.files.len() > DEEPEST || session.included_parts > MOST_PARTS {
        return Err(refuse(
            tr!("Inclusions are past their limit of {DEEPEST} files deep and {MOST_PARTS} parts."),
            "Include each file once.",
        ));
    }
    if path.extension().is_some_and(|extension| extension == "ipynb") {
        return Err(refuse(
            tr!("`%include` takes a text file of cells, not a notebook."),
            "Copy the cells to share into a text file.",
        ));
    }
    let text = read_text(&path).map_err(|message| {
        refuse(message, "A file is looked for beside the notebook, or the file, that includes it.")
    })?;
    let parts = Session::parts(&text);
    let outer = (session.detail, session.assumed_language);
    session.detail = Detail::Nothing;
    session.enter(path);
    // A file named for its language is read in it, whatever the includer's default is.
    let named = session.assumed_language;
    let set_aside = session
        .memory
        .default
        .take_if(|default| default.language.zip(named).is_some_and(|(own, named)| own != named));
    session.included_parts += parts.len();
    session.including += 1;
    let failure =
        parts.iter().find_map(|part| Some((part.lines_before + 1, session.run(part, call.watcher).error?)));
    session.including -= 1;
    session.files.pop();
    session.memory.default = session.memory.default.take().or(set_aside);
    (session.detail, session.assumed_language) = outer;
    match failure {
        Some((_, CellError::Mistake(mistake))) => Err(refuse(
            format!(
                "In `{name}`, at line {}, column {}: {}",
                mistake.line_in_cell, mistake.column, mistake.message
            ),
            &mistake.hint,
        )),
        Some((line, CellError::Unexpected(sentence) | CellError::WrongAnswer(sentence))) => Err(refuse(
            format!("In `{name}`, at line {line}: {sentence}"),
            "Mend that cell, or what it expects.",
        )),
        Some((_, CellError::Interrupted)) | None => Ok(Report {
            size: Some(counted(parts.len() as u64, "part", "parts")),
            ..Report::new(Outcome::Done, tr_line!("`{name}` is included."))
        }),
    }
}
