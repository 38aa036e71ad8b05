//! Operators and prefixes, grouped by precedence.

use std::borrow::Cow;

use super::{Lowered, Lowering};
use crate::languages::source::grammar::{Node, Rule};
use crate::languages::source::item::{Dialect, Kind, Level};
use engine::deeply;
use report::{Diagnostic, Span};

/// What an expression is to the `let` that holds it directly.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Other,
    /// It stands between `=` and `in`.
    Bound,
    /// It ends a `let` with no `in`, which has this indentation.
    Defined(usize),
}

/// The flat list of an expression's operands and operators, and how far it has been read.
pub struct Terms<'t> {
    nodes: Vec<Node<'t>>,
    next: usize,
    pub role: Role,
}

impl<'t> Terms<'t> {
    pub fn of(expression: Node<'t>, role: Role) -> Self {
        Self { nodes: expression.children(), next: 0, role }
    }

    pub fn rest(&self) -> &[Node<'t>] {
        &self.nodes[self.next..]
    }

    pub fn take(&mut self, wanted: impl Fn(Rule) -> bool) -> Option<Node<'t>> {
        let node = self.rest().first().copied().filter(|node| wanted(node.rule()))?;
        self.next += 1;
        Some(node)
    }

    pub fn take_any(&mut self) -> Node<'t> {
        self.take(|_| true).expect("the grammar puts an operand after each operator and prefix")
    }
}

/// A built-in operator's shape, its level, and the loosest level of its right operand.
pub(super) fn infix(rule: Rule, dialect: Dialect) -> Option<(&'static str, Level, Level)> {
    let (shape, level) = match rule {
        Rule::comma => ("( _ , _ )", Level::PAIR),
        Rule::or if dialect == Dialect::Imp => ("_ or _", Level::OR),
        Rule::or => ("_ || _", Level::OR),
        Rule::and if dialect == Dialect::Imp => ("_ and _", Level::AND),
        Rule::and => ("_ && _", Level::AND),
        Rule::equal => ("_ = _", Level::COMPARISON),
        Rule::unequal => ("_ <> _", Level::COMPARISON),
        Rule::less => ("_ < _", Level::COMPARISON),
        Rule::at_most => ("_ <= _", Level::COMPARISON),
        Rule::greater => ("_ > _", Level::COMPARISON),
        Rule::at_least => ("_ >= _", Level::COMPARISON),
        Rule::plus => ("_ + _", Level::SUM),
        Rule::minus => ("_ - _", Level::SUM),
        Rule::times => ("_ * _", Level::PRODUCT),
        Rule::divide => ("_ / _", Level::PRODUCT),
        Rule::modulo => ("_ mod _", Level::PRODUCT),
        _ => return None,
    };
    Some((shape, level, if matches!(level, Level::OR | Level::AND) { level } else { level.tighter() }))
}

fn closes_if(rule: Rule) -> bool {
    matches!(rule, Rule::end_if | Rule::end_any)
}

impl Lowering<'_> {
    pub(super) fn expression(&mut self, expression: Node) -> Lowered {
        self.all_terms(Terms::of(expression, Role::Other))
    }

    pub(super) fn all_terms(&mut self, mut terms: Terms) -> Lowered {
        let span = self.operators(&mut terms, Level::LOOSEST)?;
        match terms.take(|_| true) {
            None => Ok(span),
            Some(function) if !closes_if(function.rule()) => Err(Diagnostic::new(
                self.source.token_at(function.span().start).span(),
                tr!("What comes before this function cannot take it as an argument."),
                tr!("Put brackets around the function that is applied, or an operator between the two."),
            )),
            Some(closer) => Err(Diagnostic::new(
                closer.span(),
                tr!("This `{closer}` has nothing to close.", closer = self.text(closer)),
                tr!("Remove it. A `let` or a `fun` needs no closing word, and an `if` at most one."),
            )),
        }
    }

    /// Emits operands for as long as the operators between them are at least this tight.
    pub(super) fn operators(&mut self, terms: &mut Terms, loosest: Level) -> Lowered {
        let mut span = deeply(|| self.operand(terms))?;
        let mut previous: Option<(Level, Span)> = None;
        while let Some(&operator) = terms.rest().first()
            && let Some((shape, level, right)) = self.infix(operator)
            && level >= loosest
        {
            terms.take_any();
            if operator.rule() == Rule::and {
                self.check_not_a_second_binding(operator, terms)?;
            }
            self.check_not_a_remark(operator)?;
            if operator.rule() == Rule::added_infix {
                self.operands(operator)?;
            }
            let operand = deeply(|| self.operators(terms, right))?;
            if let Some((_, middle)) = previous.filter(|(before, _)| *before == level) {
                self.check_chain(level, span.start, middle, operator, operand.clone())?;
            }
            span = self.form(shape, span.start..operand.end);
            previous = Some((level, operand));
        }
        Ok(span)
    }

    fn infix(&self, operator: Node) -> Option<(Cow<'static, str>, Level, Level)> {
        if operator.rule() == Rule::added_infix {
            let fragment = &self.added.fragments[operator.fragment()];
            return Some((fragment.shape.clone().into(), fragment.level, fragment.reach));
        }
        infix(operator.rule(), self.dialect).map(|(shape, level, right)| (shape.into(), level, right))
    }

    /// Refuses a triple, and IMP's `a < b < c`.
    fn check_chain(
        &self,
        level: Level,
        start: usize,
        middle: Span,
        operator: Node,
        last: Span,
    ) -> Result<(), Diagnostic> {
        let quote = |span| self.source.quote(span);
        let (message, hint) = match level {
            Level::PAIR => (
                tr!("FUN has pairs, but no tuples of three or more."),
                tr!(
                    "Nest the pairs: `({first} ({rest}))`.",
                    first = quote(start..middle.start),
                    rest = quote(middle.start..last.end)
                ),
            ),
            Level::COMPARISON if self.dialect == Dialect::Imp => (
                tr!("Comparisons cannot be chained."),
                tr!(
                    "Join two comparisons with `and`: `{first} and {second}`.",
                    first = quote(start..middle.end),
                    second = quote(middle.start..last.end)
                ),
            ),
            _ => return Ok(()),
        };
        Err(Diagnostic::new(operator.span(), message, hint))
    }

    /// Emits one operand; a prefix takes what follows it, as far as it reaches.
    fn operand(&mut self, terms: &mut Terms) -> Lowered {
        let first = terms.take_any();
        let at = first.span();
        let mut reach = |this: &mut Self, level| {
            let last = this.nested(at.clone(), |this| this.operators(terms, level))?;
            Ok::<_, Diagnostic>(at.start..last.end)
        };
        match first.rule() {
            Rule::not_word | Rule::not_sign if self.dialect == Dialect::Imp => {
                let span = reach(self, Level::COMPARISON)?;
                Ok(self.form("not _", span))
            }
            Rule::added_prefix => {
                self.operands(first)?;
                let fragment = &self.added.fragments[first.fragment()];
                let span = reach(self, fragment.reach)?;
                Ok(self.form(fragment.shape.clone(), span))
            }
            Rule::negate => self.negation(first, terms),
            Rule::fun_if => self.conditional(first, terms),
            Rule::lea_let | Rule::fun_let => self.let_in(first, terms),
            Rule::fun_function | Rule::fun_fix => self.function(first, terms),
            _ => self.application(first, terms),
        }
    }

    /// Emits a negative literal, or `0 - e`.
    fn negation(&mut self, sign: Node, terms: &mut Terms) -> Lowered {
        let start = sign.span().start;
        let continues =
            |next: &Node| super::application::is_atom(next.rule()) || next.rule() == Rule::added_postfix;
        if !terms.rest().get(1).is_some_and(continues)
            && let Some(numeral) = terms.take(|rule| rule == Rule::numeral)
        {
            let value = -self.numeral(numeral);
            return Ok(self.emit(Kind::Int(value), start..numeral.span().end));
        }
        self.emit(Kind::Int(0.into()), sign.span());
        let operand = self.nested(sign.span(), |this| this.operand(terms))?;
        Ok(self.form("_ - _", start..operand.end))
    }

    /// Emits FUN's `if`, whose head ends at `else`.
    fn conditional(&mut self, head: Node, terms: &mut Terms) -> Lowered {
        self.operands(head)?;
        let is_chained = terms.rest().first().is_some_and(|next| next.rule() == Rule::fun_if);
        let otherwise = if is_chained {
            self.operators(terms, Level::PAIR)?
        } else {
            self.nested(head.span(), |this| this.operators(terms, Level::PAIR))?
        };
        let end = terms.take(closes_if).map_or(otherwise.end, |closer| closer.span().end);
        Ok(self.form("if _ then _ else _", head.span().start..end))
    }
}
