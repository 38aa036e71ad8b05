//! Help while typing. Jupyter counts code points where the interpreter counts bytes.

use jupyter_protocol::{CompleteReply, InspectReply, IsCompleteReply, IsCompleteReplyStatus};

use super::interpreter::{Completeness, Interpreter};
use super::page::bundle;
use super::request::Draft;

/// What may replace the text around the cursor.
pub fn complete(interpreter: &mut dyn Interpreter, draft: &Draft) -> CompleteReply {
    let cursor = cursor_byte(draft);
    let completion = interpreter.complete(&draft.code, cursor);
    let replaced = if completion.matches.is_empty() { cursor..cursor } else { completion.replaced };
    CompleteReply {
        matches: completion.matches,
        cursor_start: code_points_before(&draft.code, replaced.start),
        cursor_end: code_points_before(&draft.code, replaced.end),
        ..CompleteReply::default()
    }
}

/// The help on what is under the cursor.
pub fn inspect(interpreter: &mut dyn Interpreter, draft: &Draft) -> InspectReply {
    let help = interpreter.inspect(&draft.code, cursor_byte(draft));
    let found = help.is_some();
    let (data, metadata) = help.map(bundle).unwrap_or_default();
    InspectReply { found, data, metadata, ..InspectReply::default() }
}

/// Whether a console should run the text or ask for another line.
pub fn is_complete(interpreter: &mut dyn Interpreter, draft: &Draft) -> IsCompleteReply {
    let status = match interpreter.is_complete(&draft.code) {
        Completeness::Complete => IsCompleteReplyStatus::Complete,
        Completeness::Incomplete => IsCompleteReplyStatus::Incomplete,
        Completeness::Invalid => IsCompleteReplyStatus::Invalid,
    };
    let indent = String::new();
    IsCompleteReply { status, indent }
}

/// The cursor as a byte offset; one past the end is at the end.
fn cursor_byte(draft: &Draft) -> usize {
    draft
        .cursor_pos
        .and_then(|position| draft.code.char_indices().nth(position))
        .map_or(draft.code.len(), |(byte, _)| byte)
}

/// How many code points begin before this byte.
fn code_points_before(code: &str, byte: usize) -> usize {
    code.char_indices().take_while(|&(start, _)| start < byte).count()
}
