//! The signs of an assertion that have two readings: `*` multiplies or separates, and `!=` may hide a factorial.

use super::Lowering;
use crate::languages::source::grammar::{Node, Rule};
use crate::languages::source::item::Logic;
use report::Diagnostic;

fn points(rule: Rule) -> bool {
    matches!(rule, Rule::points_to | Rule::points_within)
}

fn relates(rule: Rule) -> bool {
    use Rule::*;
    points(rule) || matches!(rule, equal | unequal | less | at_most | greater | at_least)
}

/// Whether no arithmetic expression holds this.
fn is_logical(rule: Rule) -> bool {
    use Rule::*;
    matches!(rule, and | or | implies | iff | separately | not_word | not_sign | quantifier)
        || matches!(rule, truth | falsity | top | bottom | logic_exact)
}

impl Lowering<'_> {
    pub(super) fn is_emp(&self, node: Node) -> bool {
        node.rule() == Rule::imp_name && self.text(node).eq_ignore_ascii_case("emp")
    }

    /// The rule that each term of a formula counts as.
    pub(super) fn readings(&self, nodes: &[Node], logic: Logic) -> Result<Vec<Rule>, Diagnostic> {
        let mut rules: Vec<_> = nodes.iter().map(|node| node.rule()).collect();
        self.check_factorials(nodes)?;
        if logic == Logic::Hoare {
            return nodes.iter().try_for_each(|node| self.check_no_heap(*node)).map(|()| rules);
        }
        let is_assertion = |node: Node| {
            let is_sign = |node: Node| is_logical(node.rule()) || relates(node.rule()) || self.is_emp(node);
            is_logical(node.rule())
                || node.rule() == Rule::logic_substitution
                || self.is_emp(node)
                || node.descendants().any(is_sign)
        };
        let (mut relation, mut stars) = (None, Vec::new());
        for (index, &node) in nodes.iter().enumerate() {
            if self.text(node) == "*" {
                if is_assertion(nodes[index - 1]) || is_assertion(nodes[index + 1]) {
                    rules[index] = Rule::separately
                } else {
                    stars.push(index)
                }
            }
            let next = Some(node).filter(|node| relates(node.rule()));
            if next.is_some() || is_logical(rules[index]) {
                if let Some(star) = self.separator(nodes, relation, &stars, next)? {
                    rules[star] = Rule::separately;
                }
                (relation, stars) = (next, Vec::new());
            }
        }
        self.separator(nodes, relation, &stars, None).map(|_| rules)
    }

    /// Which of the `stars` between two relations separates them, if one does.
    fn separator(
        &self,
        nodes: &[Node],
        left: Option<Node>,
        stars: &[usize],
        right: Option<Node>,
    ) -> Result<Option<usize>, Diagnostic> {
        let [left_points, right_points] =
            [left, right].map(|side| side.is_some_and(|node| points(node.rule())));
        let ascends =
            |side: Option<Node>| side.is_some_and(|node| matches!(node.rule(), Rule::less | Rule::at_most));
        let is_between = left.is_some() && right.is_some();
        let (message, hint) = match (stars, right) {
            ([], Some(sign)) if is_between && (left_points || right_points) => {
                let hint = tr!("Put `*` between two cells: `x |-> y * y |-> 0`.");
                return Err(Diagnostic::new(
                    sign.span(),
                    tr!("A cell cannot be chained with another relation."),
                    hint,
                ));
            }
            ([], _) => return Ok(None),
            _ if !is_between && !left_points && !right_points => return Ok(None),
            ([only], _) if is_between && !(ascends(left) && ascends(right)) => return Ok(Some(*only)),
            ([first, ..], _) if is_between && left_points && !right_points => return Ok(Some(*first)),
            ([.., last], _) if is_between && right_points && !left_points => return Ok(Some(*last)),
            _ if left_points || right_points => (
                tr!("Next to `|->`, a `*` separates two assertions, and this one does not."),
                tr!("Put a product in parentheses: `x |-> (2 * y)`."),
            ),
            _ => (
                tr!("This `*` can be read in two ways: as a product, or as separating two conditions."),
                tr!("Put a product in parentheses, or write `**` to separate."),
            ),
        };
        Err(Diagnostic::new(nodes[stars[0]].span(), message, hint))
    }

    /// Refuses `x < y [1/x]`, where the substitution may be meant for more than the operand before it.
    pub(super) fn check_substitutions(&self, nodes: &[Node]) -> Result<(), Diagnostic> {
        for (index, pair) in nodes.windows(2).enumerate() {
            let is_whole = match pair[0].rule() {
                Rule::logic_group | Rule::logic_exact | Rule::logic_substitution => true,
                _ => nodes[..index].last().is_none_or(|before| is_logical(before.rule())),
            };
            if pair[1].rule() == Rule::logic_substitution && !is_whole {
                return Err(Diagnostic::new(
                    pair[1].span(),
                    tr!("It is not clear what these square brackets apply to."),
                    tr!(
                        "Put brackets around all that a substitution applies to: `(x < y)[a/x]`. There are no arrays."
                    ),
                ));
            }
        }
        Ok(())
    }

    /// Refuses `x!=n!`.
    fn check_factorials(&self, nodes: &[Node]) -> Result<(), Diagnostic> {
        let is_glued =
            |pair: &&[Node]| self.text(pair[1]) == "!=" && pair[0].span().end == pair[1].span().start;
        match nodes.windows(2).find(is_glued) {
            Some(pair) if nodes.iter().any(|node| node.rule() == Rule::factorial) => Err(Diagnostic::new(
                pair[1].span(),
                tr!("This `!=` can be read in two ways: as \"different from\", or as a factorial and `=`."),
                tr!("Write `x <> y` for the first, and `x! = y` for the second."),
            )),
            _ => Ok(()),
        }
    }

    fn check_no_heap(&self, node: Node) -> Result<(), Diagnostic> {
        let hint = match node.rule() {
            Rule::separately => {
                tr!("For a power, write `^`. For separation logic, begin the cell with `%%heap`.")
            }
            Rule::logic_exact => {
                tr!("To group, write `( ... )`. For separation logic, begin the cell with `%%heap`.")
            }
            rule if points(rule) => tr!("For separation logic, begin the cell with `%%heap`."),
            _ => return Ok(()),
        };
        let sign = self.source.token_at(node.span().start);
        let text = if node.rule() == Rule::logic_exact { sign.text } else { self.text(node) };
        Err(Diagnostic::new(sign.span(), tr!("`{text}` speaks of a heap, and IMP has none."), hint))
    }
}
