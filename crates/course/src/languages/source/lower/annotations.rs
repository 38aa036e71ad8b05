//! Puts a program's annotations back among its commands.

use super::Lowering;
use crate::languages::source::text::Annotation;
use report::{Diagnostic, Span};

impl Lowering<'_> {
    /// Emits the annotations that stand before the first code at or after `offset`.
    pub(super) fn annotations_at(&mut self, offset: usize) -> Vec<Span> {
        self.annotations_while(offset, |_| true)
    }

    /// Emits those after a body with no brackets that are lined up with it, under the head at `head`.
    pub(super) fn annotations_under(&mut self, head: usize, body: &Span) -> Vec<Span> {
        let layout = &self.source.layout;
        let is_indented = |offset| layout.indentation(offset) > layout.indentation(head);
        let has_own_line = layout.line(body.start) > layout.line(head) && is_indented(body.start);
        let last =
            self.annotations.last().filter(|_| self.annotations.len() > 1 && self.source.ends_at(body.end));
        let last = last.map(|annotation| annotation.span.start);
        self.annotations_while(body.end, |annotation| {
            let start = annotation.span.start;
            // Behind a line label, the postcondition may be indented without being part of the body.
            let is_post = last == Some(start) && layout.indentation(start) < layout.indentation(body.start);
            has_own_line && !is_post && layout.line(start) > layout.line(body.end) && is_indented(start)
        })
    }

    fn annotations_while(&mut self, offset: usize, wanted: impl Fn(&Annotation) -> bool) -> Vec<Span> {
        let mut spans = Vec::new();
        if self.annotations.is_empty() {
            return spans;
        }
        let code = self.source.token_at(offset).start;
        while let Some(next) = self.annotations.first().filter(|next| next.anchor <= code && wanted(next)) {
            self.items.extend_from_slice(&next.tree);
            spans.push(next.span.clone());
            self.annotations = &self.annotations[1..];
        }
        spans
    }

    /// Refuses an annotation inside a command or a head that ends at `end`.
    pub(super) fn check_no_annotation_before(&self, end: usize) -> Result<(), Diagnostic> {
        match self.annotations.first().filter(|next| next.anchor < end) {
            None => Ok(()),
            Some(next) => Err(Diagnostic::new(
                next.span.clone(),
                tr!("An assertion cannot stand inside a command or an expression."),
                tr!("Put it between two commands."),
            )),
        }
    }
}
