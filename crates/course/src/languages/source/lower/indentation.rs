//! Indentation that puts a command in a body, where the grammar leaves it outside.

use super::Lowering;
use crate::languages::source::grammar::{Node, Rule};
use crate::languages::source::text::layout::Layout;
use report::{Diagnostic, Span};

/// A last body with no brackets and no closer, so just one command.
pub struct BareBody {
    /// Where its compound command begins.
    head: usize,
    /// The keywords just before it: `while b do`, or `else`.
    lead: Span,
    span: Span,
    is_loop: bool,
    /// The indentation of its command, and the column of the body itself.
    margin: usize,
    column: usize,
    starts_line: bool,
}

impl BareBody {
    /// The body at `span`, which follows the part `lead` of the command begun by `head`.
    pub fn new(layout: &Layout, head: Node, lead: Node, span: Span) -> Self {
        Self {
            margin: layout.indentation(head.span().start),
            column: layout.column(span.start),
            starts_line: layout.starts_line(span.start),
            head: head.span().start,
            lead: lead.span(),
            span,
            is_loop: head.rule() == Rule::imp_while,
        }
    }
}

impl Lowering<'_> {
    /// Refuses the command `next`, laid out from `start`, if it seems to be in an earlier body.
    ///
    /// Only the bodies that the next line could still be lined up with are left in `bodies`.
    pub(super) fn check_indentation(
        &mut self,
        bodies: &mut Vec<BareBody>,
        start: usize,
        next: Span,
        separator: &str,
    ) -> Result<(), Diagnostic> {
        let layout = &self.source.layout;
        let starts_line = layout.starts_line(start);
        let indentation = layout.indentation(start);
        for body in bodies.iter() {
            let is_indented = body.column > body.margin;
            if is_indented && indentation >= body.column && (starts_line || body.starts_line) {
                let (inside, outside) = self.bracketings(body, next.clone(), separator);
                let keyword = self.source.token_at(body.lead.start).text;
                return Err(Diagnostic::new(
                    self.source.token_at(next.start).span(),
                    tr!("The indentation puts this command inside the `{keyword}`, but without \
                         brackets that holds only one command."),
                    tr!("Add brackets to say which you mean.\nInside:  {inside}\nOutside: {outside}"),
                ));
            }
            let is_plainly_outside = starts_line && is_indented && indentation <= body.margin;
            if body.is_loop && !is_plainly_outside && self.if_endless.is_none() {
                let (inside, _) = self.bracketings(body, next.clone(), separator);
                self.if_endless = Some(tr!(
                    "Without brackets the body of a loop is one command, so `{next}` is outside the \
                     loop. To put it inside, write `{inside}`.",
                    next = self.source.quote(next.clone())
                ));
            }
        }
        // Bodies that begin far along a line are dropped at once, which keeps a long line linear.
        bodies.retain(|body| !starts_line && body.column != usize::MAX);
        Ok(())
    }

    /// The program with `next` inside a body, and with it outside.
    fn bracketings(&self, body: &BareBody, next: Span, separator: &str) -> (String, String) {
        let source = self.source;
        let lead = source.quote(body.head..body.lead.end);
        let first = source.quote(body.span.clone());
        let is_adjacent = source.tokens(body.span.end..next.start).nth(1).is_none();
        let skipped = if is_adjacent { "" } else { " ...;" };
        let is_head = source.token_before(next.end).is(&["do", "then", "in"]);
        let next = source.quote(next) + if is_head { " ..." } else { "" };
        (
            format!("{lead} ({first}{separator}{skipped} {next})"),
            format!("({lead} {first}){separator}{skipped} {next}"),
        )
    }
}
