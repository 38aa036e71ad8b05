//! A mistake in a text, with its place.

/// Byte offsets in the text that was read.
pub type Span = std::ops::Range<usize>;

/// Why a text was refused, in a student's words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub span: Span,
    /// One or more whole sentences.
    pub message: String,
    /// What to write instead; may run over several lines.
    pub hint: String,
    /// More text at the end could fix it, so a console should ask for another line.
    pub unfinished: bool,
    pub cause: Cause,
}

/// What code may need to know of an error, since it must not read the message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A construct of the language that has this title.
    OtherLanguage(&'static str),
    /// A judgement, where a program is needed.
    Judgement,
    /// No program or rules have this name.
    Undefined(&'static str),
    Other,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { span, message: message.into(), hint: hint.into(), unfinished: false, cause: Cause::Other }
    }

    pub fn because(self, cause: Cause) -> Self {
        Self { cause, ..self }
    }

    pub fn unfinished_if(self, unfinished: bool) -> Self {
        Self { unfinished, ..self }
    }
}
