//! Sequences, choices and compound commands.

use super::closers::{Links, link};
use super::indentation::BareBody;
use super::piece::{ONE_ARMED_IF, Part, Piece, Role, Shapes};
use super::{Lowered, Lowering};
use crate::languages::source::diagnosis::closers::{missing_command, missing_semicolon};
use crate::languages::source::grammar::{Node, Rule};
use engine::deeply;
use report::{Diagnostic, Span};

/// The pieces between two brackets, and how far they have been read.
struct Block<'a> {
    pieces: Vec<Piece<'a>>,
    links: Links<'a>,
    next: usize,
    /// The offset where the pieces read so far end.
    offset: usize,
    /// The bodies with no brackets that have ended on the line in hand.
    bare_bodies: Vec<BareBody>,
}

impl<'a> Block<'a> {
    /// The next piece, if it comes before the one at `end`.
    fn peek(&self, end: usize) -> Option<Piece<'a>> {
        self.pieces[..end].get(self.next).copied()
    }

    /// Reads the next piece before the one at `end`, if its role is wanted.
    fn take(&mut self, end: usize, wanted: impl Fn(Role) -> bool) -> Option<Piece<'a>> {
        let piece = self.peek(end).filter(|piece| wanted(piece.role))?;
        self.next += 1;
        self.offset = piece.node.span().end;
        Some(piece)
    }
}

impl Lowering<'_> {
    pub(super) fn commands(&mut self, list: Node) -> Lowered {
        let pieces = list.children().into_iter().map(|node| Piece::of(node, self.added));
        let pieces: Vec<Piece> = pieces.collect();
        let links = link(self.source, &Shapes::of(self.added), &pieces)?;
        let (end, offset) = (pieces.len(), list.span().start);
        let mut block = Block { pieces, links, next: 0, offset, bare_bodies: Vec::new() };
        self.sequence(&mut block, end)
    }

    /// Emits the commands before the piece at `end`, nested to the right; none is `skip`.
    fn sequence(&mut self, block: &mut Block, end: usize) -> Lowered {
        let mut spans: Vec<Span> = Vec::new();
        let mut declarations = Vec::new();
        self.sequences += 1;
        loop {
            let mut is_apart = spans.is_empty();
            while block.take(end, |role| role == Role::Semicolon).is_some() {
                is_apart = true;
            }
            let annotations = self.annotations_at(block.offset);
            is_apart |= !annotations.is_empty();
            spans.extend(annotations);
            let Some(piece) = block.peek(end) else {
                break;
            };
            let start = piece.start();
            let follows_brace = self.source.code[..block.offset].ends_with('}');
            if !(is_apart || follows_brace || self.source.layout.starts_line(start)) {
                let previous = block.pieces[block.next - 1].node;
                return Err(missing_semicolon(self.source, previous, piece.node));
            }
            self.check_indentation(&mut block.bare_bodies, start, piece.node.span(), ";")?;
            let is_choice =
                block.pieces[..end].get(block.next + 1).is_some_and(|next| next.role.is_between());
            if piece.node.rule() == Rule::imp_declaration && !is_choice {
                block.take(end, |_| true);
                spans.extend(self.declarations(piece.node)?);
                declarations.push(piece.node);
            } else {
                spans.push(self.choice(block, end)?);
            }
        }
        self.sequences -= 1;
        if self.sequences > 0 {
            self.declare_inside(&declarations, self.source.token_at(block.offset).start);
        }
        block.bare_bodies.clear();
        Ok(self.join("_ ; _", &spans, block.offset))
    }

    /// Joins the commands just emitted, to the right; with none, emits a `skip` at `offset`.
    pub(super) fn join(&mut self, shape: &'static str, spans: &[Span], offset: usize) -> Span {
        let Some((last, others)) = spans.split_last() else {
            return self.form("skip", offset..offset);
        };
        let whole = |_, first: &Span| self.form(shape, first.start..last.end);
        others.iter().rev().fold(last.clone(), whole)
    }

    /// Emits commands that `or` and its like join, to the right.
    fn choice(&mut self, block: &mut Block, end: usize) -> Lowered {
        let (mut last, mut joined) = (self.command(block, end)?, Vec::new());
        while let Some(or) = block.take(end, |role| role.is_between()) {
            if or.role == Role::Choice && self.text(or.node) == "||" {
                return Err(Diagnostic::new(
                    or.node.span(),
                    tr!("Between commands, `||` would run them in parallel, and IMP has no such command."),
                    tr!("For a choice of one of them, write `or`. To run one and then the other, write `;`."),
                ));
            }
            if let Some(next) = block.peek(end) {
                let leads = self.source.layout.starts_line(or.start());
                let start = if leads { or.start() } else { next.start() };
                self.check_indentation(&mut block.bare_bodies, start, next.node.span(), " or")?;
            }
            joined.push((last.start, or.role));
            last = self.command(block, end)?;
        }
        Ok(joined.into_iter().rev().fold(last, |right, (start, role)| match role {
            Role::Joins(shape) => self.form(shape.to_owned(), start..right.end),
            _ => self.form("_ or _", start..right.end),
        }))
    }

    fn command(&mut self, block: &mut Block, end: usize) -> Lowered {
        let begins = |role: Role| matches!(role, Role::Simple | Role::Opens(_));
        let mut spans = self.annotations_at(block.offset);
        let Some(piece) = block.take(end, begins) else {
            return Err(missing_command(self.source, block.offset));
        };
        if !piece.is_block() {
            self.check_no_annotation_before(block.offset)?;
        }
        let span = deeply(|| match piece.role {
            Role::Opens(part) => self.compound(block, end, piece, part),
            _ => self.simple(piece.node),
        })?;
        spans.push(span.clone());
        self.join("_ ; _", &spans, block.offset);
        Ok(span)
    }

    /// Emits the command that the piece just read opens, part after part.
    fn compound(&mut self, block: &mut Block, end: usize, head: Piece, first: Part) -> Lowered {
        let mut shape = first.shape.to_owned();
        let (mut piece, mut takes_body) = (head.node, first.takes_body);
        self.operands(piece)?;
        while takes_body {
            let link = block.links[block.next - 1];
            let body = block.peek(end);
            let is_chain = piece.rule() == Rule::imp_local
                || piece.rule() == Rule::imp_else
                    && body.is_some_and(|body| body.node.rule() == Rule::imp_if);
            let mut lower_body = |this: &mut Self| match link {
                Some((closer, _)) => this.enclosed(block, closer),
                None => this.command(block, end),
            };
            let span = if is_chain { lower_body(self)? } else { self.nested(head.node.span(), lower_body)? };
            let Some((closer, part)) = link else {
                if !body.is_some_and(|body| body.is_block()) {
                    let after = self.annotations_under(piece.span().start, &span);
                    self.join("_ ; _", &[vec![span.clone()], after].concat(), block.offset);
                    block.bare_bodies.push(BareBody::new(&self.source.layout, head.node, piece, span));
                }
                break;
            };
            block.take(closer + 1, |_| true);
            (piece, takes_body) = (block.pieces[closer].node, part.takes_body);
            self.operands(piece)?;
            if !part.shape.is_empty() {
                shape = format!("{shape} {}", part.shape);
            }
        }
        if shape == ONE_ARMED_IF && !self.added.command_shapes().any(|added| added == shape) {
            self.form("skip", block.offset..block.offset);
            shape.push_str(" else _");
        }
        Ok(self.form(shape, head.start()..block.offset))
    }

    /// Emits a body that runs up to the piece at `closer`, where no earlier body is in doubt.
    fn enclosed(&mut self, block: &mut Block, closer: usize) -> Result<Span, Diagnostic> {
        let outside = std::mem::take(&mut block.bare_bodies);
        let span = self.sequence(block, closer)?;
        block.bare_bodies = outside;
        Ok(span)
    }
}
