//! `%include`: runs a file of cells silently.

use std::path::Path;

use super::{dispatch, parts};
use crate::cell::{Call, Context, Detail};
use report::{CellError, Diagnostic, Outcome, Report};

const DEEPEST: usize = 32;
/// Files that each include another twice would otherwise take exponential time.
const MOST_PARTS: usize = 50_000;

pub fn run(context: &mut Context, call: &Call) -> Result<Report, Diagnostic> {
    let (host, name) = (call.monitor.host, call.argument.text.trim_matches(['"', '\'']));
    let refuse = |message, hint| Err(call.argument.error(message, hint));
    if name.is_empty() {
        return refuse(tr!("`%include` needs a file."), tr!("Write it as `%include course.imp`."));
    }
    let path = context.files.last().and_then(|file| file.parent()).unwrap_or(Path::new("")).join(name);
    if context.files.iter().any(|open| host.canonical(open) == host.canonical(&path)) {
        let hint = tr!("Take out one of the `%include` lines.");
        return refuse(tr!("`{name}` includes itself, so the inclusions form a cycle."), hint);
    }
    if context.files.len() > DEEPEST || context.included_parts > MOST_PARTS {
        let message = tr!("Inclusions are past their limit of {DEEPEST} files deep and {MOST_PARTS} parts.");
        return refuse(message, tr!("Include each file once."));
    }
    if path.extension().is_some_and(|extension| extension == "ipynb") {
        let hint = tr!("Copy the cells to share into a text file.");
        return refuse(tr!("`%include` takes a text file of cells, not a notebook."), hint);
    }
    let parts = match host.read(&path) {
        Ok(text) => parts::split(&text, context.registry),
        Err(message) => {
            return refuse(
                message,
                tr!("A file is looked for beside the notebook, or the file, that includes it."),
            );
        }
    };
    let detail = std::mem::replace(&mut context.detail, Detail::Nothing);
    context.files.push(path);
    // A file named for its language is read in it, whatever the includer's default is.
    let named = context.language_of_file();
    let set_aside =
        context.memory.default.take_if(|default| default.language.zip(named).is_some_and(|(a, b)| a != b));
    context.included_parts += parts.len();
    let first_error = parts
        .iter()
        .find_map(|part| Some((part.lines_before + 1, dispatch::run(context, part, call.monitor).error?)));
    context.files.pop();
    context.memory.default = context.memory.default.take().or(set_aside);
    context.detail = detail;
    match first_error {
        Some((_, CellError::Mistake(mistake))) => {
            let (line, column, message) = (mistake.line_in_cell, mistake.column, mistake.message);
            refuse(tr!("In `{name}`, at line {line}, column {column}: {message}"), mistake.hint)
        }
        Some((line, CellError::Unexpected(message) | CellError::WrongAnswer(message))) => refuse(
            tr!("In `{name}`, at line {line}: {message}"),
            tr!("Correct that cell, or what it expects."),
        ),
        Some((_, CellError::Interrupted)) | None => Ok(Report {
            size: Some(tr!("{n} part" | "{n} parts", n = parts.len())),
            ..Report::new(Outcome::Done, tr_line!("`{name}` is included."))
        }),
    }
}
