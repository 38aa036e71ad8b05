//! The operators of an assertion, grouped by precedence.

use super::{Lowered, Lowering};
use crate::languages::forms::Op;
use crate::languages::source::grammar::{Node, Rule};
use crate::languages::source::item::{Dialect, Kind, Logic};
use crate::languages::source::text::raised;
use engine::deeply;
use engine::syntax::Level;
use report::{Diagnostic, Span};

/// A chain of comparisons and a row of cells repeat an operand, which must not fill the memory.
const MOST_ITEMS: usize = 2_000_000;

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

fn infix(rule: Rule) -> Option<Op> {
    Some(match rule {
        Rule::iff => Op::Iff,
        Rule::implies => Op::Implies,
        Rule::separately => Op::Star,
        Rule::points_to => Op::PointsTo,
        Rule::points_within => Op::Within,
        Rule::power => Op::Power,
        // The rest are written as in programs.
        _ => Op::with_shape(super::expression::infix(rule, Dialect::Imp)?.0)?,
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
        self.connected(&mut Terms { rest, logic }, Level::LOOSEST)
    }

    /// Emits operands for as long as the operators between them are at least this tight.
    fn connected(&mut self, terms: &mut Terms, loosest: Level) -> Lowered {
        let first = self.items.len();
        let mut span = deeply(|| self.prefixed(terms))?;
        // The items of the last comparison's right side, which `a < b < c` uses twice.
        let mut middle = None;
        while let Some(rule) = terms.peek(0)
            && let Some(op) = infix(rule)
            && op.level() >= loosest
        {
            terms.take();
            if matches!(op, Op::PointsTo | Op::Within) {
                span = self.cells(terms, op, first, span.start)?;
                continue;
            }
            let chained = middle.take().filter(|_| op.compares());
            if let Some(items) = chained.clone() {
                self.repeat(items, &span)?;
            }
            let start = self.items.len();
            let end = deeply(|| self.connected(terms, op.edges().1))?.end;
            middle = op.compares().then_some(start..self.items.len());
            span = self.form(op.shape(), span.start..end);
            if chained.is_some() {
                self.form(Op::And.shape(), span.clone());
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
    fn cells(&mut self, terms: &mut Terms, op: Op, first: usize, start: usize) -> Lowered {
        let address = first..self.items.len();
        let row = terms.rest.as_slice().first().filter(|(rule, _)| *rule == Rule::logic_group);
        let contents = row.map(|(_, group)| group.children()).unwrap_or_default();
        if contents.len() < 2 {
            let end = if self.is_wildcard(terms.rest.as_slice().first().map(|(_, node)| *node)) {
                self.name("_", terms.take().span()).end
            } else {
                self.connected(terms, op.edges().1)?.end
            };
            return Ok(self.form(op.shape(), start..end));
        }
        let span = start..terms.take().span().end;
        for (offset, &content) in contents.iter().enumerate() {
            if offset > 0 {
                self.repeat(address.clone(), &span)?;
                self.emit(Kind::Int(offset.into()), span.clone());
                self.form(Op::Add.shape(), span.clone());
            }
            if self.is_wildcard(Some(content)) {
                self.name("_", content.span())
            } else {
                self.nested(span.clone(), |this| this.formula(content, terms.logic))?
            };
            self.form(if offset == 0 { op } else { Op::PointsTo }.shape(), span.clone());
        }
        Ok((1..contents.len()).fold(span, |span, _| self.form(Op::Star.shape(), span)))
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
        let (ops, reach) = match first.rule() {
            Rule::not_word | Rule::not_sign => (vec![Op::Not], Op::Equal.level()),
            Rule::negate
                if terms.peek(0) == Some(Rule::numeral) && !terms.peek(1).is_some_and(binds_tighter) =>
            {
                let numeral = terms.take();
                return Ok(self.emit(Kind::Int(-self.numeral(numeral)), at.start..numeral.span().end));
            }
            Rule::negate => {
                self.emit(Kind::Int(0.into()), at.clone());
                (vec![Op::Subtract], Op::Power.level())
            }
            Rule::quantifier => {
                let parts = first.children();
                for &name in &parts[1..] {
                    self.variable(name)?;
                }
                let op = if parts[0].rule() == Rule::for_all { Op::Forall } else { Op::Exists };
                (vec![op; parts.len() - 1], Level::LOOSEST)
            }
            _ => return self.suffixed(first, terms),
        };
        let end = self.nested(at.clone(), |this| this.connected(terms, reach))?.end;
        Ok(ops.into_iter().fold(at.start..end, |span, op| self.form(op.shape(), span)))
    }

    /// Emits an atom with its factorials, raised exponents and substitutions.
    fn suffixed(&mut self, atom: Node, terms: &mut Terms) -> Lowered {
        let mut span = self.logic_atom(atom, terms.logic)?;
        while let Some(rule @ (Rule::factorial | Rule::exponent | Rule::logic_substitution)) = terms.peek(0) {
            let suffix = terms.take();
            span.end = suffix.span().end;
            let op = match rule {
                Rule::factorial => Op::Factorial,
                Rule::exponent => self.exponent(suffix, terms).map(|_| Op::Power)?,
                _ => self.substitution(suffix).map(|_| Op::Substituted)?,
            };
            self.form(op.shape(), span.clone());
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
        let (op, operands) = match (atom.rule(), &atom.children()[..]) {
            (Rule::numeral, _) => return Ok(self.emit(Kind::Int(self.numeral(atom)), span)),
            (Rule::truth | Rule::top, _) => (Some(Op::True), Vec::new()),
            (Rule::falsity | Rule::bottom, _) => (Some(Op::False), Vec::new()),
            (Rule::imp_name, _) if logic == Logic::Separation && self.is_emp(atom) => {
                (Some(Op::Emp), Vec::new())
            }
            (Rule::imp_name, _) => return self.variable(atom),
            (Rule::logic_call, &[name, group]) => (Some(self.logic_function(name, group)?), group.children()),
            (Rule::logic_exact, &[inner]) => (Some(Op::Exactly), vec![inner]),
            (_, &[inner]) => (None, vec![inner]),
            _ => {
                let hint = tr!("Join conditions with `and`. A row of cells is written `x |-> (1, 2)`.");
                return Err(Diagnostic::new(span, tr!("A list in brackets cannot stand here."), hint));
            }
        };
        for operand in operands {
            self.nested(span.clone(), |this| this.formula(operand, logic))?;
        }
        Ok(op.map_or(span.clone(), |op| self.form(op.shape(), span)))
    }

    fn logic_function(&self, name: Node, group: Node) -> Result<Op, Diagnostic> {
        let word = self.text(name).to_lowercase();
        let message = match (word.as_str(), group.children().len()) {
            ("abs", 1) => return Ok(Op::Abs),
            ("min", 2) => return Ok(Op::Min),
            ("max", 2) => return Ok(Op::Max),
            ("gcd", 2) => return Ok(Op::Gcd),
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
