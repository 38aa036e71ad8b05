//! The usual precedence, for the forms that no line places.

use super::{Cell, escaped};
use crate::syntax::{Associativity, Signature, SortId};
use crate::term::{Form, Head};

/// Kinds of form, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Commands,
    Keyword,
    /// A `;` between expressions. As in ML, `let` and `fun` reach past it, and `if` does not.
    Sequence,
    Statement,
    Assignment,
    Arrow,
    Or,
    And,
    Other,
    Comparison,
    Cons,
    Sum,
    Product,
    Power,
    Prefix,
    Application,
    Guard,
    Postfix,
}

const OPERATORS: [(Rank, &[&str]); 9] = [
    (Rank::Assignment, &[":=", "<-"]),
    (Rank::Arrow, &["->", "-->", "=>"]),
    (Rank::Or, &["or", "||", "∨"]),
    (Rank::And, &["and", "&&", "∧"]),
    (Rank::Comparison, &["=", "==", "<>", "!=", "<", "<=", ">", ">="]),
    (Rank::Cons, &["::", "@", "++"]),
    (Rank::Sum, &["+", "-"]),
    (Rank::Product, &["*", "/", "mod", "%", "div"]),
    (Rank::Power, &["^", "**"]),
];

/// A level of precedence, as the lines so far make it.
type Level<'a> = (Associativity, Vec<&'a Signature>);

impl<'a> Cell<'a> {
    /// Writes a line for each form of this file that needs a level and has none.
    pub(super) fn precedence(&mut self, file: usize) {
        let grammar = self.grammar;
        let signatures = |forms: &[Form]| forms.iter().filter_map(|form| grammar.signature(*form)).collect();
        let levels: Vec<Level> =
            grammar.precedence.iter().map(|(side, forms)| (*side, signatures(forms))).collect();
        let is_placed = |form: Form| grammar.precedence.iter().any(|(_, forms)| forms.contains(&form));
        let new =
            self.definition.forms.iter().filter(|(form, origin)| origin.file == file && !is_placed(*form));
        let mut new: Vec<_> = new
            .filter_map(|(form, _)| grammar.signature(*form))
            .filter(|form| (form.starts_with_hole() || form.ends_with_hole()) && form.operator() != Some(","))
            .collect();
        new.sort_by_key(|form| self.rank(form));
        if !levels.is_empty() {
            return self.place_among(levels, new);
        }
        for forms in new.chunk_by(|one, other| self.rank(one) == self.rank(other)).collect::<Vec<_>>() {
            let texts: Vec<_> = forms.iter().map(|form| self.alternative(form)).collect();
            self.line(format!("precedence {} {}", word(self.side(forms[0])), texts.join(" | ")));
        }
    }

    /// Puts each form with the older ones of its rank, or else before the first that are tighter.
    fn place_among(&mut self, mut levels: Vec<Level<'a>>, mut new: Vec<&'a Signature>) {
        if new.iter().any(|form| self.rank(form) == Rank::Sequence) {
            for (_, forms) in &mut levels {
                new.extend(forms.extract_if(.., |form| self.rank(form) == Rank::Statement));
            }
            new.sort_by_key(|form| self.rank(form));
        }
        for form in new {
            let rank = self.rank(form);
            let find = |is_wanted: &dyn Fn(Rank) -> bool| {
                levels.iter().enumerate().find_map(|(index, (_, forms))| {
                    let mut rivals = forms.iter().filter(|other| self.compete(form, other));
                    Some((index, *rivals.find(|other| is_wanted(self.rank(other)))?))
                })
            };
            // A command that a keyword leads binds like the others with no line.
            let is_plain =
                rank == Rank::Keyword && !form.starts_with_hole() && !self.is_expression(form.result);
            let (side, place) = match (find(&|other| other == rank), find(&|other| other > rank)) {
                _ if is_plain || find(&|_| true).is_none() => continue,
                (Some((index, other)), _) => {
                    levels[index].1.push(form);
                    (levels[index].0, format!("   like {}", self.alternative(other)))
                }
                (None, Some((index, other))) => {
                    levels.insert(index, (self.side(form), vec![form]));
                    (self.side(form), format!("   below {}", self.alternative(other)))
                }
                (None, None) if rank >= Rank::Product => {
                    levels.push((self.side(form), vec![form]));
                    (self.side(form), String::new())
                }
                (None, None) => continue,
            };
            self.line(format!("precedence {} {}{place}", word(side), self.alternative(form)));
        }
    }

    fn rank(&self, form: &Signature) -> Rank {
        let (nests_left, nests_right) = self.nesting(form);
        let siblings = || self.grammar.signatures().iter().filter(|other| other.result == form.result);
        let is_prefix = !form.starts_with_hole() && form.tokens().count() == 1;
        let first = form.tokens().next();
        match form.operator() {
            Some(";") if self.is_expression(form.result) => Rank::Sequence,
            Some(";") => Rank::Commands,
            Some(".") if nests_right && !nests_left => Rank::Guard,
            Some(sign) if nests_left || nests_right || self.is_condition(form.result) => operator_rank(sign),
            _ if first.is_none() => Rank::Application,
            // `t [T]` applies, and `t.1` selects.
            _ if nests_left && !form.ends_with_hole() => {
                if form.pieces[1].spaced && form.holes.len() > 1 {
                    Rank::Application
                } else {
                    Rank::Postfix
                }
            }
            _ if !form.ends_with_hole() && self.is_expression(form.result) => Rank::Postfix,
            _ if form.starts_with_hole() && nests_right && first == Some("?") => Rank::Assignment,
            _ if is_prefix && !form.form.holds_names() && (nests_right || form.holes.len() > 1) => {
                if ["!", "*", "&"].map(Some).contains(&first) { Rank::Guard } else { Rank::Prefix }
            }
            _ if is_prefix && self.is_condition(form.result) => Rank::Comparison,
            _ if !form.form.holds_names()
                && self.is_expression(form.result)
                && siblings().any(|other| other.operator() == Some(";")) =>
            {
                Rank::Statement
            }
            _ => Rank::Keyword,
        }
    }

    fn side(&self, form: &Signature) -> Associativity {
        use Rank::*;
        match self.rank(form) {
            _ if form.starts_with_hole() && self.nesting(form) == (false, true) => Associativity::Right,
            Other | Comparison | Sum | Product | Application | Postfix => Associativity::Left,
            _ => Associativity::Right,
        }
    }

    /// Whether a form can begin, and whether it can end, with another of its own sort.
    fn nesting(&self, form: &Signature) -> (bool, bool) {
        let takes =
            |hole: Option<&SortId>| hole.is_some_and(|hole| self.grammar.is_subsort(form.result, *hole));
        (
            form.starts_with_hole() && takes(form.holes.first()),
            form.ends_with_hole() && takes(form.holes.last()),
        )
    }

    /// Whether a sort has comparisons of another's terms, as IMP's conditions do.
    fn is_condition(&self, sort: SortId) -> bool {
        self.grammar.signatures().iter().any(|form| {
            form.result == sort
                && form.operator().is_some_and(|sign| operator_rank(sign) == Rank::Comparison)
                && self.nesting(form) == (false, false)
                && !form.form.holds_names()
        })
    }

    fn is_expression(&self, sort: SortId) -> bool {
        let heads = self.grammar.heads(sort);
        [Head::INT, Head::NAME, Form::truth(true).head()].into_iter().any(|head| heads.contains(head))
    }

    /// Whether two forms may compete for an operand.
    fn compete(&self, one: &Signature, other: &Signature) -> bool {
        let is_computed = |form: &Signature| !form.form.is_auxiliary() && self.is_expression(form.result);
        one.result == other.result || is_computed(one) && is_computed(other)
    }

    /// The name of a sort that its sheet shows, if that can be typed.
    fn letter(&self, sort: SortId) -> String {
        let names = &self.grammar.sort(sort).names;
        let shown = self.definition.display.letter(&names[0]);
        names.iter().find(|name| *name == shown).unwrap_or(&names[0]).clone()
    }

    fn alternative(&self, form: &Signature) -> String {
        let letters: Vec<_> = form.holes.iter().map(|hole| self.letter(*hole)).collect();
        escaped(form, &letters)
    }
}

fn operator_rank(sign: &str) -> Rank {
    OPERATORS.iter().find(|(_, signs)| signs.contains(&sign)).map_or(Rank::Other, |(rank, _)| *rank)
}

fn word(side: Associativity) -> &'static str {
    match side {
        Associativity::Left => "left",
        Associativity::Right => "right",
        Associativity::None => "none",
    }
}
