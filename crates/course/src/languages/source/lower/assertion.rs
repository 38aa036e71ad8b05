//! The operators of an assertion, grouped by precedence.

use super::{Lowered, Lowering};
use crate::languages::source::grammar::{Node, Rule};
use crate::languages::source::item::{self, Dialect, Kind, Logic, SUBSTITUTED};
use crate::languages::source::text::raised;
use engine::deeply;
use report::{Diagnostic, Span};

/// A chain of comparisons and a row of cells repeat an operand, which must not fill the memory.
const MOST_ITEMS: usize = 2_000_000;

/// How tightly an operator binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Iff,
    Implies,
    Or,
    And,
    Star,
    Relation,
    Sum,
    Product,
    Power,
}

/// The flat list of a formula's operands and operators, each with the rule that it counts as.
struct Terms<'t> {
    rest: std::vec::IntoIter<(Rule, Node<'t>)>,
    logic: Logic,
}

impl<'t> Terms<'t> {
    fn peek(&self, ahead: usize) -> Option<Rule> {
        self.rest.as_slice().get(ahead).map(|(rule, _)| *rule)
    }

    fn take(&mut self) -> Node<'t> {
        self.rest.next().expect("the grammar puts an operand after each operator and prefix").1
    }
}

/// An operator's shape, its level, and the loosest level of its right operand.
fn infix(rule: Rule) -> Option<(&'static str, Level, Level)> {
    use Level::*;
    Some(match rule {
        Rule::iff => ("_ <=> _", Iff, Implies),
        Rule::implies => ("_ => _", Implies, Implies),
        Rule::or => ("_ or _", Or, Or),
        Rule::and => ("_ and _", And, And),
        Rule::separately => ("_ ** _", Star, Star),
        Rule::points_to => ("_ |-> _", Relation, Sum),
        Rule::points_within => ("_ ~> _", Relation, Sum),
        Rule::power => ("_ ^ _", Power, Power),
        // The rest are IMP's own.
        _ => match super::expression::infix(rule, Dialect::Imp)? {
            (shape, item::Level::COMPARISON, _) => (shape, Relation, Sum),
            (shape, item::Level::SUM, _) => (shape, Sum, Product),
            (shape, item::Level::PRODUCT, _) => (shape, Product, Power),
            _ => return None,
        },
    })
}

impl Lowering<'_> {
    pub(super) fn formula(&mut self, formula: Node, logic: Logic) -> Lowered {
        self.terms(formula.children(), logic)
    }

    fn terms(&mut self, nodes: Vec<Node>, logic: Logic) -> Lowered {
        self.check_substitutions(&nodes)?;
        let rules = self.readings(&nodes, logic)?;
        let rest = rules.into_iter().zip(nodes).collect::<Vec<_>>().into_iter();
        self.connected(&mut Terms { rest, logic }, Level::Iff)
    }

    /// Emits operands for as long as the operators between them are at least this tight.
    fn connected(&mut self, terms: &mut Terms, loosest: Level) -> Lowered {
        let first = self.items.len();
        let mut span = deeply(|| self.prefixed(terms))?;
        // The items of the last comparison's right side, which `a < b < c` uses twice.
        let mut middle = None;
        while let Some(rule) = terms.peek(0)
            && let Some((shape, level, right)) = infix(rule)
            && level >= loosest
        {
            terms.take();
            if matches!(rule, Rule::points_to | Rule::points_within) {
                span = self.cells(terms, shape, first, span.start)?;
                continue;
            }
            let chained = middle.take().filter(|_| level == Level::Relation);
            if let Some(items) = chained.clone() {
                self.repeat(items, &span)?;
            }
            let start = self.items.len();
            let end = deeply(|| self.connected(terms, right))?.end;
            middle = (level == Level::Relation).then_some(start..self.items.len());
            span = self.form(shape, span.start..end);
            if chained.is_some() {
                self.form("_ and _", span.clone());
            }
        }
        Ok(span)
    }

    fn repeat(&mut self, items: std::ops::Range<usize>, at: &Span) -> Result<(), Diagnostic> {
        if self.items.len() + items.len() > MOST_ITEMS {
            let message = tr!("This assertion is past the size limit, once it is written out.");
            return Err(Diagnostic::new(at.clone(), message, tr!("Give the repeated operand a name.")));
        }
        self.items.extend_from_within(items);
        Ok(())
    }

    /// Emits what follows `a |->`, whose address begins at the item `first`: one cell, or a row.
    fn cells(&mut self, terms: &mut Terms, shape: &'static str, first: usize, start: usize) -> Lowered {
        let address = first..self.items.len();
        let row = terms.rest.as_slice().first().filter(|(rule, _)| *rule == Rule::logic_group);
        let contents = row.map(|(_, group)| group.children()).unwrap_or_default();
        if contents.len() < 2 {
            let end = if self.is_wildcard(terms.rest.as_slice().first().map(|(_, node)| *node)) {
                self.name("_", terms.take().span()).end
            } else {
                self.connected(terms, Level::Sum)?.end
            };
            return Ok(self.form(shape, start..end));
        }
        let span = start..terms.take().span().end;
        for (offset, &content) in contents.iter().enumerate() {
            if offset > 0 {
                self.repeat(address.clone(), &span)?;
                self.emit(Kind::Int(offset.into()), span.clone());
                self.form("_ + _", span.clone());
            }
            if self.is_wildcard(Some(content)) {
                self.name("_", content.span())
            } else {
                self.nested(span.clone(), |this| this.formula(content, terms.logic))?
            };
            self.form(if offset == 0 { shape } else { "_ |-> _" }, span.clone());
        }
        Ok((1..contents.len()).fold(span, |span, _| self.form("_ ** _", span)))
    }

    fn is_wildcard(&self, node: Option<Node>) -> bool {
        node.is_some_and(|node| matches!(self.text(node), "_" | "(_)"))
    }

    /// Emits one operand; a prefix takes what follows it, as far as it reaches.
    fn prefixed(&mut self, terms: &mut Terms) -> Lowered {
        let first = terms.take();
        let at = first.span();
        let binds_tighter =
            |rule| matches!(rule, Rule::power | Rule::factorial | Rule::exponent | Rule::logic_substitution);
        let (shapes, reach) = match first.rule() {
            Rule::not_word | Rule::not_sign => (vec!["not _"], Level::Relation),
            Rule::negate
                if terms.peek(0) == Some(Rule::numeral) && !terms.peek(1).is_some_and(binds_tighter) =>
            {
                let numeral = terms.take();
                return Ok(self.emit(Kind::Int(-self.numeral(numeral)), at.start..numeral.span().end));
            }
            Rule::negate => {
                self.emit(Kind::Int(0.into()), at.clone());
                (vec!["_ - _"], Level::Power)
            }
            Rule::quantifier => {
                let parts = first.children();
                for &name in &parts[1..] {
                    self.variable(name)?;
                }
                let shape = if parts[0].rule() == Rule::for_all { "forall _ . _" } else { "exists _ . _" };
                (vec![shape; parts.len() - 1], Level::Iff)
            }
            _ => return self.suffixed(first, terms),
        };
        let end = self.nested(at.clone(), |this| this.connected(terms, reach))?.end;
        Ok(shapes.into_iter().fold(at.start..end, |span, shape| self.form(shape, span)))
    }

    /// Emits an atom with its factorials, raised exponents and substitutions.
    fn suffixed(&mut self, atom: Node, terms: &mut Terms) -> Lowered {
        let mut span = self.logic_atom(atom, terms.logic)?;
        while let Some(rule @ (Rule::factorial | Rule::exponent | Rule::logic_substitution)) = terms.peek(0) {
            let suffix = terms.take();
            span.end = suffix.span().end;
            let shape = match rule {
                Rule::factorial => "_ !",
                Rule::exponent => self.exponent(suffix, terms).map(|_| "_ ^ _")?,
                _ => self.substitution(suffix).map(|_| SUBSTITUTED)?,
            };
            self.form(shape, span.clone());
        }
        Ok(span)
    }

    fn exponent(&mut self, exponent: Node, terms: &Terms) -> Lowered {
        match raised::lowered(self.text(exponent)).parse() {
            Ok(value) if terms.peek(0) != Some(Rule::exponent) => {
                Ok(self.emit(Kind::Int(value), exponent.span()))
            }
            _ => Err(Diagnostic::new(
                exponent.span(),
                tr!("Another exponent follows this one."),
                tr!("Write one exponent with no space in it, as in `2³²`, or use brackets: `(2³)²`."),
            )),
        }
    }

    /// Emits the expression and the name of `[a/x]` or `[x |-> a]`.
    fn substitution(&mut self, brackets: Node) -> Lowered {
        let (span, parts) = (brackets.span(), brackets.children());
        let mut value = parts.last().expect("the grammar puts a formula in the brackets").children();
        let name = match (&parts[..], &value[..]) {
            (&[name, _, _], _) => name,
            (_, &[_, .., slash, name]) if self.text(slash) == "/" && name.rule() == Rule::imp_name => {
                value.truncate(value.len() - 2);
                name
            }
            _ => {
                let hint = tr!(
                    "To put `a` in place of `x`, write `(P)[a/x]` or `(P)[x |-> a]`. There are no arrays."
                );
                return Err(Diagnostic::new(span, tr!("These square brackets hold no substitution."), hint));
            }
        };
        self.nested(span.clone(), |this| this.terms(value, Logic::Hoare))?;
        self.variable(name)
    }

    fn logic_atom(&mut self, atom: Node, logic: Logic) -> Lowered {
        let span = atom.span();
        let (shape, operands) = match (atom.rule(), &atom.children()[..]) {
            (Rule::numeral, _) => return Ok(self.emit(Kind::Int(self.numeral(atom)), span)),
            (Rule::truth | Rule::top, _) => (Some("true"), Vec::new()),
            (Rule::falsity | Rule::bottom, _) => (Some("false"), Vec::new()),
            (Rule::imp_name, _) if logic == Logic::Separation && self.is_emp(atom) => {
                (Some("emp"), Vec::new())
            }
            (Rule::imp_name, _) => return self.variable(atom),
            (Rule::logic_call, &[name, group]) => (Some(self.callee_shape(name, group)?), group.children()),
            (Rule::logic_exact, &[inner]) => (Some("exactly _"), vec![inner]),
            (_, &[inner]) => (None, vec![inner]),
            _ => {
                let hint = tr!("Join conditions with `and`. A row of cells is written `x |-> (1, 2)`.");
                return Err(Diagnostic::new(span, tr!("A list in brackets cannot stand here."), hint));
            }
        };
        for operand in operands {
            self.nested(span.clone(), |this| this.formula(operand, logic))?;
        }
        Ok(shape.map_or(span.clone(), |shape| self.form(shape, span)))
    }

    fn callee_shape(&self, name: Node, group: Node) -> Result<&'static str, Diagnostic> {
        let word = self.text(name).to_lowercase();
        let message = match (word.as_str(), group.children().len()) {
            ("abs", 1) => return Ok("abs ( _ )"),
            ("min", 2) => return Ok("min ( _ , _ )"),
            ("max", 2) => return Ok("max ( _ , _ )"),
            ("gcd", 2) => return Ok("gcd ( _ , _ )"),
            ("abs", _) => tr!("`abs` takes one argument."),
            ("min" | "max" | "gcd", _) => tr!("`{word}` takes two arguments."),
            _ => tr!("Assertions have no function `{name}`.", name = self.source.quote(name.span())),
        };
        let hint = tr!(
            "They have `abs(a)`, `min(a, b)`, `max(a, b)`, `gcd(a, b)`, `a!` and `a ^ b`. For a product, write `*`."
        );
        Err(Diagnostic::new(name.span(), message, hint))
    }
}
