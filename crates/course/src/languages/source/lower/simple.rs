//! The commands that have no body.

use super::{Lowered, Lowering};
use crate::languages::source::grammar::{Node, Rule};
use crate::languages::source::item::Kind;
use report::{Diagnostic, Span};

impl Lowering<'_> {
    pub(super) fn simple(&mut self, piece: Node) -> Lowered {
        let span = piece.span();
        match (piece.rule(), &piece.children()[..]) {
            (Rule::imp_assignment, &[name, operator, value]) => self.assignment(name, operator, value),
            (Rule::imp_block, &[commands]) => self.commands(commands).map(|_| span),
            (Rule::imp_call, &[name]) => self.variable(name),
            (Rule::imp_declaration, _) => {
                let spans = self.declarations(piece)?;
                Ok(self.join("_ ; _", &spans, span.end))
            }
            (Rule::heap_load, &[name, _, address]) => {
                self.on_heap("_ := [ _ ]", Some(name), &[address], span)
            }
            (Rule::heap_store, &[address, _, value]) => {
                self.on_heap("[ _ ] := _", None, &[address, value], span)
            }
            (Rule::heap_alloc, &[name, _, size]) => {
                self.on_heap("_ := alloc ( _ )", Some(name), &size.children(), span)
            }
            (Rule::heap_free, &[address]) => self.on_heap("free ( _ )", None, &address.children(), span),
            _ => Ok(self.form("skip", span)),
        }
    }

    /// Emits a command of the heap, after the variable that it sets and its expressions.
    fn on_heap(
        &mut self,
        shape: &'static str,
        target: Option<Node>,
        operands: &[Node],
        span: Span,
    ) -> Lowered {
        if let Some(name) = target {
            self.variable(name)?;
        }
        for &operand in operands {
            self.expression(operand)?;
        }
        Ok(self.form(shape, span))
    }

    /// Emits `x := a`, or `x := x + a` for `x += a`.
    fn assignment(&mut self, name: Node, operator: Node, value: Node) -> Lowered {
        let update = match operator.rule() {
            Rule::add_to => Some("_ + _"),
            Rule::take_from => Some("_ - _"),
            Rule::multiply_by => Some("_ * _"),
            _ => None,
        };
        let span = name.span().start..value.span().end;
        self.variable(name)?;
        if update.is_some() {
            self.variable(name)?;
        }
        self.expression(value)?;
        if let Some(shape) = update {
            self.form(shape, span.clone());
        }
        Ok(self.form("_ := _", span))
    }

    /// Emits an assignment for each variable of `int x, y = 1`, and gives their spans.
    pub(super) fn declarations(&mut self, declaration: Node) -> Result<Vec<Span>, Diagnostic> {
        let assign = |declared: Node| match declared.children()[..] {
            [name, operator, value] => self.assignment(name, operator, value),
            _ => {
                self.name(self.text(declared), declared.span());
                self.emit(Kind::Int(0.into()), declared.span());
                Ok(self.form("_ := _", declared.span()))
            }
        };
        declaration.children().into_iter().map(assign).collect()
    }
}
