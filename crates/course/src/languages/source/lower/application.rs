//! Atoms, and atoms side by side.

use std::borrow::Cow;

use dashu_int::IBig;

use super::expression::{Role, Terms};
use super::{Lowered, Lowering};
use crate::languages::source::grammar::{Node, Rule};
use crate::languages::source::item::{Dialect, Kind, Level};
use report::{Diagnostic, Message, Span};

/// Whether a term can be a function's argument.
pub fn is_atom(rule: Rule) -> bool {
    use Rule::*;
    matches!(rule, numeral | fun_name | fun_group | fun_braces | truth | falsity | added_atom)
        || primitive(rule).is_some()
}

/// The shape of a form that is written as a function's name.
fn primitive(rule: Rule) -> Option<&'static str> {
    match rule {
        Rule::not_word | Rule::not_sign => Some("not _"),
        Rule::first => Some("fst _"),
        Rule::second => Some("snd _"),
        _ => None,
    }
}

impl Lowering<'_> {
    /// Emits an atom applied to those that follow it, if any do.
    pub(super) fn application(&mut self, head: Node, terms: &mut Terms) -> Lowered {
        let mut span = self.callee(head, terms)?;
        loop {
            span = self.with_postfixes(span, terms, Level::LOOSEST)?;
            if let Some(function) = terms.take(|rule| rule == Rule::fun_function) {
                self.check_not_a_new_phrase(head, function, terms.role)?;
                let end = self.function(function, terms)?.end;
                return Ok(self.form("_ _", span.start..end));
            }
            let Some(argument) = terms.take(is_atom) else { return Ok(span) };
            let end = self.argument(head, argument, terms)?.end;
            span = self.form("_ _", span.start..end);
        }
    }

    fn argument(&mut self, head: Node, argument: Node, terms: &mut Terms) -> Lowered {
        self.check_not_a_new_phrase(head, argument, terms.role)?;
        let span = self.atom(argument)?;
        self.with_postfixes(span, terms, Level::APPLICATION.tighter())
    }

    /// Emits the added forms that follow what was just emitted, while they are at least this tight.
    fn with_postfixes(&mut self, mut span: Span, terms: &mut Terms, loosest: Level) -> Lowered {
        while let Some(&suffix) = terms.rest().first().filter(|next| next.rule() == Rule::added_postfix)
            && let fragment = &self.added.fragments[suffix.fragment()]
            && fragment.level >= loosest
        {
            terms.take_any();
            self.operands(suffix)?;
            span = self.form(fragment.shape.clone(), span.start..suffix.span().end);
        }
        Ok(span)
    }

    /// The shape of a form that is written as a function's name, and how many arguments it takes.
    fn function_like(&self, atom: Node) -> Option<(Cow<'static, str>, usize)> {
        if atom.rule() != Rule::added_atom {
            return primitive(atom.rule()).map(|shape| (shape.into(), 1));
        }
        let fragment = &self.added.fragments[atom.fragment()];
        (fragment.arguments > 0).then(|| (fragment.shape.clone().into(), fragment.arguments))
    }

    /// Emits the head of an application: `not`, `fst`, `snd` and their like take their arguments.
    fn callee(&mut self, head: Node, terms: &mut Terms) -> Lowered {
        let Some((shape, count)) = self.function_like(head) else { return self.atom(head) };
        let is_tight = |node: &&Node| is_atom(node.rule()) || self.is_tight_suffix(**node);
        let following = terms.rest().iter().take_while(is_tight).filter(|node| is_atom(node.rule()));
        if following.take(count).count() < count || !is_atom(terms.rest()[0].rule()) {
            return self.atom(head);
        }
        let mut end = head.span().end;
        for _ in 0..count {
            let argument = terms.take_any();
            // `not` applied to itself means nothing, so `not not b` is a double negation.
            end = if shape == "not _" && primitive(argument.rule()) == Some("not _") {
                self.check_not_a_new_phrase(head, argument, terms.role)?;
                self.nested(head.span(), |this| this.callee(argument, terms))?.end
            } else {
                self.argument(head, argument, terms)?.end
            };
        }
        Ok(self.form(shape, head.span().start..end))
    }

    fn is_tight_suffix(&self, node: Node) -> bool {
        node.rule() == Rule::added_postfix && self.added.fragments[node.fragment()].level > Level::APPLICATION
    }

    fn atom(&mut self, atom: Node) -> Lowered {
        let span = atom.span();
        if let Some((shape, count)) = self.function_like(atom) {
            let parameter = |index: usize| match count {
                1 => String::from(if shape == "not _" { "b" } else { "p" }),
                _ => format!("p{}", index + 1),
            };
            for index in (0..count).chain(0..count) {
                self.name(&parameter(index), span.clone());
            }
            self.form(shape, span.clone());
            return Ok((0..count).fold(span, |span, _| self.form("fun _ -> _", span)));
        }
        Ok(match atom.rule() {
            Rule::numeral => self.emit(Kind::Int(self.numeral(atom)), span),
            Rule::truth => self.form("true", span),
            Rule::falsity => self.form("false", span),
            Rule::lea_name | Rule::fun_name | Rule::imp_name => self.variable(atom)?,
            Rule::added_atom => {
                self.operands(atom)?;
                self.form(self.added.fragments[atom.fragment()].shape.clone(), span)
            }
            _ => self.group(atom)?,
        })
    }

    /// Emits what stands in brackets; a pair's own span takes them in.
    fn group(&mut self, group: Node) -> Lowered {
        for inner in group.children() {
            let inside = self.expression(inner)?;
            if self.last_shape() == Some("( _ , _ )")
                && let Some(pair) = self.items.last_mut().filter(|pair| pair.span == inside)
            {
                pair.span = group.span();
            }
            self.annotate(self.type_in(inner.span().end..group.span().end), group.span());
        }
        Ok(group.span())
    }

    pub(super) fn variable(&mut self, name: Node) -> Lowered {
        let text = self.text(name);
        if text == "_" {
            return Err(Diagnostic::new(
                name.span(),
                tr!("`_` stands for a value that is not used, so it cannot be used here."),
                tr!("Give the value a name, such as `x`."),
            ));
        }
        self.check_not_ea(
            name.span(),
            Message("EA has no variables: it has only numbers, `+`, `-` and `*`."),
        )?;
        Ok(self.name(text, name.span()))
    }

    /// Refuses, in EA, what only LEA has.
    pub(super) fn check_not_ea(&self, span: Span, message: Message) -> Result<(), Diagnostic> {
        if self.dialect != Dialect::Ea {
            return Ok(());
        }
        Err(Diagnostic::new(span, message, tr!("LEA has variables and `let`: begin the cell with `%%lea`.")))
    }

    pub(super) fn numeral(&self, numeral: Node) -> IBig {
        let text = self.text(numeral).replace('_', "");
        let value = match text.strip_prefix("0b").or(text.strip_prefix("0B")) {
            Some(bits) => IBig::from_str_radix(bits, 2),
            None => IBig::from_str_radix(&text, 10),
        };
        value.expect("the grammar reads only digits as a numeral")
    }

    /// Refuses a line such as `% remark`, which would take a remainder.
    pub(super) fn check_not_a_remark(&self, operator: Node) -> Result<(), Diagnostic> {
        let span = operator.span();
        if self.text(operator) != "%"
            || !self.source.layout.starts_line(span.start)
            || !self.source.token_at(span.end).is_word()
        {
            return Ok(());
        }
        Err(Diagnostic::new(
            span,
            tr!("This `%` takes a remainder, but it looks like the start of a comment."),
            tr!("For a comment, begin the line with `#`. For a remainder, write `mod`."),
        ))
    }

    /// Refuses an argument that was more likely meant to begin the next phrase.
    fn check_not_a_new_phrase(&self, head: Node, argument: Node, role: Role) -> Result<(), Diagnostic> {
        let layout = &self.source.layout;
        let (start, at) = (head.span().start, argument.span().start);
        let is_flush = |indentation| layout.starts_line(at) && layout.indentation(at) <= indentation;
        let token = self.source.token_at(at);
        let begins_alike = argument.rule() == Rule::fun_function
            || head.rule() == Rule::fun_name
                && self.text(head) == self.text(argument)
                && layout.starts_line(start);
        let (message, hint) = match role {
            Role::Defined(indentation) if is_flush(indentation) => (
                tr!("This line can be read in two ways: as a new phrase, or as an argument that \
                 continues the `let` above it."),
                tr!("For a new phrase, end the `let` with `in` or `;;`.\n\
                 To continue the definition, indent this line."),
            ),
            Role::Defined(_) if head.rule() == Rule::numeral => (
                tr!("An `in` seems to be missing: a number cannot be applied to what follows it."),
                tr!("Write `let x = ... in ...`, or put an operator between the two."),
            ),
            _ if begins_alike && is_flush(layout.indentation(start)) => (
                tr!("This line can be read in two ways: as a new phrase, or as more arguments \
                     for the line above it."),
                tr!("For a new phrase, end the line above with `;;`.\n\
                     For more arguments, indent this line."),
            ),
            _ => return Ok(()),
        };
        Err(Diagnostic::new(token.span(), message, hint))
    }
}
