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
    /// The title of another language, if the mistake is to have written one of its constructs.
    pub belongs_to: Option<&'static str>,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { span, message: message.into(), hint: hint.into(), unfinished: false, belongs_to: None }
    }

    pub fn unfinished_if(self, unfinished: bool) -> Self {
        Self { unfinished, ..self }
    }
}
