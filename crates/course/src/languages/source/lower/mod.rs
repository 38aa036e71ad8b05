//! From the grammars' flat trees to postfix items: grouping, closers, and the removal of sugar.

mod annotations;
mod application;
mod assertion;
mod binding;
mod closers;
mod commands;
mod declarations;
mod expression;
mod indentation;
mod pattern;
mod phrases;
mod piece;
mod signs;
mod simple;

use std::borrow::Cow;

use super::added::Extension;
use super::grammar::{Node, Rule, Tree};
use super::item::{Dialect, Item, Kind, Logic, Phrase, Postfix, Program};
use super::nesting::{MAX_NESTING, too_deep};
use super::text::{Annotation, Source};
use engine::deeply;
use report::{Diagnostic, Span};

/// The span of what was just lowered, brackets included.
type Lowered = Result<Span, Diagnostic>;

struct Lowering<'a> {
    source: &'a Source<'a>,
    added: &'a Extension,
    dialect: Dialect,
    items: Vec<Item>,
    /// How many constructs enclose the one in hand.
    depth: usize,
    /// The names that hold a pair, for each depth of pattern.
    pair_names: Vec<String>,
    pair_names_tried: usize,
    if_endless: Option<String>,
    /// Those not yet emitted.
    annotations: &'a [Annotation],
    /// How many sequences of commands are open.
    sequences: usize,
    scopes: declarations::Scopes<'a>,
}

pub fn lower(tree: &Tree, source: &Source, added: &Extension) -> Result<Program, Diagnostic> {
    let mut lowering = Lowering::new(source, added);
    let phrases = lowering.phrases(&tree.roots())?;
    Ok(Program { phrases, if_endless: lowering.if_endless })
}

pub fn lower_assertion(
    tree: &Tree,
    source: &Source,
    added: &Extension,
    logic: Logic,
) -> Result<Postfix, Diagnostic> {
    let mut lowering = Lowering::new(source, added);
    for root in tree.roots() {
        lowering.formula(root, logic)?;
    }
    Ok(lowering.items)
}

impl<'a> Lowering<'a> {
    fn new(source: &'a Source<'a>, added: &'a Extension) -> Self {
        Self {
            source,
            added,
            dialect: added.dialect,
            items: Vec::new(),
            depth: 0,
            pair_names: Vec::new(),
            pair_names_tried: 0,
            if_endless: None,
            annotations: source.annotations,
            sequences: 0,
            scopes: declarations::Scopes::default(),
        }
    }

    fn text(&self, node: Node) -> &'a str {
        &self.source.code[node.span()]
    }

    /// Emits an item, and gives its span back.
    fn emit(&mut self, kind: Kind, span: Span) -> Span {
        self.items.push(Item { kind, span: span.clone() });
        span
    }

    /// Emits a form, whose operands have been emitted.
    fn form(&mut self, shape: impl Into<Cow<'static, str>>, span: Span) -> Span {
        self.emit(Kind::Form(shape.into()), span)
    }

    fn name(&mut self, name: &str, span: Span) -> Span {
        self.emit(Kind::Name(name.to_owned()), span)
    }

    fn last_shape(&self) -> Option<&str> {
        match &self.items.last()?.kind {
            Kind::Form(shape) => Some(shape),
            _ => None,
        }
    }

    /// Makes a phrase of the items emitted since the last one.
    fn phrase(&mut self, defines: Option<&str>) -> Phrase {
        Phrase {
            defines: defines.filter(|&name| name != "_").map(str::to_owned),
            tree: std::mem::take(&mut self.items),
        }
    }

    /// Lowers what lies inside the construct at `at`, one level of nesting down.
    fn nested(&mut self, at: Span, inner: impl FnOnce(&mut Self) -> Lowered) -> Lowered {
        if self.depth == MAX_NESTING {
            return Err(too_deep(self.source.token_at(at.start).span()));
        }
        self.depth += 1;
        let lowered = deeply(|| inner(self));
        self.depth -= 1;
        lowered
    }

    /// Emits the operands that were read with a construct's keywords.
    fn operands(&mut self, construct: Node) -> Result<(), Diagnostic> {
        for operand in construct.children() {
            let at = construct.span();
            match operand.rule() {
                Rule::added_mark | Rule::brace_next | Rule::becomes | Rule::semicolon => continue,
                Rule::lea_name | Rule::fun_name | Rule::imp_name => {
                    self.name(self.text(operand), operand.span())
                }
                Rule::imp_commands => self.nested(at, |this| this.commands(operand))?,
                Rule::imp_expression
                    if !matches!(
                        construct.rule(),
                        Rule::added_atom | Rule::added_infix | Rule::added_postfix
                    ) =>
                {
                    self.expression(operand)?
                }
                _ => self.nested(at, |this| this.expression(operand))?,
            };
        }
        Ok(())
    }
}
