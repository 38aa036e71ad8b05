//! What is learnt from a text before any grammar reads it.

pub mod brackets;
pub mod comments;
pub mod layout;
pub mod normalise;
pub mod raised;
pub mod tokens;

use rustc_hash::FxHashMap;

use super::item::Postfix;
use comments::Comments;
use layout::Layout;
use report::{Diagnostic, Span};
use tokens::{Token, excerpt};

/// A normalised text, ready to be read. Every offset is one in that text.
pub struct Source<'a> {
    /// With its comments.
    pub text: &'a str,
    /// With its comments blank.
    pub code: &'a str,
    pub comments: &'a [Span],
    pub layout: Layout<'a>,
    /// The names and keywords of the code, each with the offset where it first stands.
    pub words: FxHashMap<&'a str, usize>,
    /// What has been blanked out of the code besides comments, in the order of the anchors.
    pub annotations: &'a [Annotation],
    /// The names that are set outside the text.
    pub given: &'a [&'a str],
}

/// An assertion, an invariant or a variant, already read.
pub struct Annotation {
    /// It goes before the first command that begins at or after this offset.
    pub anchor: usize,
    pub span: Span,
    pub tree: Postfix,
}

impl<'a> Source<'a> {
    /// Prepares a normalised text and lends it to `read`. The `given` names are set outside the text.
    pub fn with<T>(
        text: &str,
        given: &[&str],
        read: impl FnOnce(&Source) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let comments = Comments::find(text);
        comments.check_closed(text)?;
        let code = &comments.blank(text);
        let mut words = FxHashMap::default();
        for word in tokens::tokens(code, 0..code.len()).filter(Token::is_word) {
            words.entry(word.text).or_insert(word.start);
        }
        let layout = Layout::new(text, code);
        read(&Source { text, code, comments: &comments.spans, layout, words, annotations: &[], given })
    }

    /// The same text, whose `code` has these annotations blank too.
    pub fn annotated(&self, code: &'a str, annotations: &'a [Annotation]) -> Self {
        Self { code, layout: Layout::new(self.text, code), words: self.words.clone(), annotations, ..*self }
    }

    pub fn whole(&self) -> Span {
        0..self.code.len()
    }

    pub fn token_at(&self, offset: usize) -> Token<'a> {
        tokens::token_at(self.code, offset)
    }

    pub fn token_before(&self, offset: usize) -> Token<'a> {
        tokens::token_before(self.code, offset)
    }

    pub fn tokens(&self, span: Span) -> impl Iterator<Item = Token<'a>> + use<'a> {
        tokens::tokens(self.code, span)
    }

    /// A stretch of the code, short enough for a message.
    pub fn quote(&self, span: Span) -> String {
        excerpt(&self.code[span])
    }

    /// Whether no code follows an offset.
    pub fn ends_at(&self, offset: usize) -> bool {
        self.code[offset..].trim_start().is_empty()
    }
}
