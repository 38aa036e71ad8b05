//! Assertions as a textbook writes them, or in ASCII that reads back.

use super::formula::{Op, integer, parts};
use engine::syntax::Display;
use engine::{Term, deeply};
use report::{Font, Line, Script};

/// The characters of one formula in a figure; past them, its parts are an ellipsis.
const ROOM: usize = 420;
const LARGEST_RAISED: u32 = 7;
const MOST_DIGITS_SHOWN: usize = 60;

/// How tightly a form binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Quantifier,
    Iff,
    Implies,
    Or,
    And,
    Star,
    Relation,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

/// Gives a part of a formula a name to be written in its place.
pub type Namer<'a> = &'a mut dyn FnMut(&Term) -> Option<Line>;

struct Writer<'a> {
    is_ascii: bool,
    namer: Namer<'a>,
    room: isize,
    deepest: usize,
    line: Line,
}

pub fn shown(term: &Term) -> Line {
    shown_naming(term, &mut |_| None)
}

pub fn shown_naming(term: &Term, namer: Namer) -> Line {
    let mut writer =
        Writer { is_ascii: false, namer, room: ROOM as isize, deepest: ROOM / 4, line: Line::default() };
    writer.term(term, Level::Quantifier, 0);
    writer.line
}

/// An assertion in its braces.
pub fn braced(inside: Line) -> Line {
    Line::of(Font::Sign, "{ ").and(inside).then(Font::Sign, " }")
}

/// The text to type, if it has no more than `room` characters.
pub fn typed(term: &Term, room: usize) -> Option<String> {
    let namer = &mut |_: &Term| None;
    let mut writer =
        Writer { is_ascii: true, namer, room: room as isize, deepest: usize::MAX, line: Line::default() };
    writer.term(term, Level::Quantifier, 0);
    (writer.room >= 0).then(|| writer.line.text())
}

/// An infix operator's two spellings, its level, and the loosest levels of its operands.
fn infix(op: Op) -> Option<(&'static str, &'static str, [Level; 3])> {
    use Level::*;
    let relation = |ascii| (ascii, Display::standard(ascii), [Relation, Sum, Sum]);
    Some(match op {
        Op::Iff => ("<=>", "⇔", [Iff, Or, Or]),
        Op::Implies => ("=>", "⇒", [Implies, Or, Or]),
        Op::Or => ("or", "∨", [Or, Relation, Relation]),
        Op::And => ("and", "∧", [And, Relation, Relation]),
        Op::Star => ("**", "∗", [Star, Relation, Relation]),
        Op::PointsTo => ("|->", "↦", [Relation, Sum, Sum]),
        Op::Within => ("~>", "↪", [Relation, Sum, Sum]),
        Op::Equal => relation("="),
        Op::Unequal => relation("<>"),
        Op::Less => relation("<"),
        Op::AtMost => relation("<="),
        Op::Greater => relation(">"),
        Op::AtLeast => relation(">="),
        Op::Add => ("+", "+", [Sum, Sum, Product]),
        Op::Subtract => ("-", "−", [Sum, Sum, Product]),
        Op::Multiply => ("*", "×", [Product, Product, Power]),
        Op::Divide => ("/", "/", [Product, Product, Power]),
        Op::Remainder => ("mod", "mod", [Product, Product, Power]),
        Op::Power => ("^", "^", [Power, Atom, Power]),
        _ => return None,
    })
}

/// The operand of `0 - a`, which is how `-a` is read.
fn negated(term: &Term) -> Option<&Term> {
    match parts(term) {
        (Op::Subtract, [Term::Int(0), operand]) if integer(operand).is_none() => Some(operand),
        _ => None,
    }
}

/// A line has one level of superscripts, so an exponent with a power in it stays on the line.
fn can_be_raised(exponent: &Term) -> bool {
    exponent.size() <= LARGEST_RAISED && exponent.subterms().all(|part| Op::of(part) != Op::Power)
}

fn level(term: &Term) -> Level {
    match Op::of(term) {
        _ if negated(term).is_some() || integer(term).is_some_and(|value| value < 0.into()) => Level::Sign,
        Op::Forall | Op::Exists => Level::Quantifier,
        Op::Not => Level::Relation,
        Op::Factorial => Level::Power,
        op => infix(op).map_or(Level::Atom, |(.., [level, _, _])| level),
    }
}

impl Writer<'_> {
    fn put(&mut self, font: Font, text: &str) {
        self.room -= text.chars().count() as isize;
        self.line = std::mem::take(&mut self.line).then(font, text);
    }

    fn sign(&mut self, ascii: &str, shown: &str) {
        self.put(Font::Sign, if self.is_ascii { ascii } else { shown });
    }

    fn term(&mut self, term: &Term, loosest: Level, depth: usize) {
        if (self.room < 0 || depth > self.deepest) && term.size() > 1 {
            self.put(Font::Sign, "…");
        } else if let Some(name) = (self.namer)(term) {
            self.room -= name.width() as isize;
            self.line = std::mem::take(&mut self.line).and(name);
        } else if level(term) < loosest || loosest == Level::Product && level(term) == Level::Sign {
            self.put(Font::Sign, "(");
            deeply(|| self.bare(term, depth + 1));
            self.put(Font::Sign, ")");
        } else {
            deeply(|| self.bare(term, depth + 1));
        }
    }

    fn bare(&mut self, term: &Term, depth: usize) {
        if let Some(operand) = negated(term) {
            self.sign("-", "−");
            return self.term(operand, Level::Power, depth);
        }
        match parts(term) {
            (Op::Not, [operand]) => {
                self.sign("not ", "¬");
                self.term(operand, Level::Atom, depth);
            }
            (Op::Factorial, [operand]) => {
                self.term(operand, Level::Atom, depth);
                self.put(Font::Sign, "!");
            }
            (Op::Power, [base, exponent]) if !self.is_ascii => {
                self.term(base, Level::Atom, depth);
                if can_be_raised(exponent) {
                    let text =
                        shown(exponent).text().replace(" + ", "+").replace(" − ", "−").replace(" × ", "×");
                    self.room -= text.chars().count() as isize;
                    self.line = std::mem::take(&mut self.line).script(Script::Super, text);
                } else {
                    self.put(Font::Sign, " ^ ");
                    self.term(exponent, Level::Atom, depth);
                }
            }
            (op @ (Op::Forall | Op::Exists), [name, body]) => {
                if op == Op::Forall {
                    self.sign("forall ", "∀")
                } else {
                    self.sign("exists ", "∃")
                }
                self.leaf(name);
                self.put(Font::Sign, ". ");
                self.term(body, Level::Quantifier, depth);
            }
            (Op::Exactly, [inner]) => self.enclosed("[", std::slice::from_ref(inner), "]", depth),
            (op @ (Op::Abs | Op::Min | Op::Max | Op::Gcd), operands) => {
                self.put(Font::Upright, &format!("{op:?}").to_lowercase());
                self.enclosed("(", operands, ")", depth);
            }
            (op, [left, right]) if let Some(operator) = infix(op) => {
                self.infix(op, operator, [left, right], depth)
            }
            _ => self.leaf(term),
        }
    }

    fn enclosed(&mut self, open: &str, operands: &[Term], close: &str, depth: usize) {
        for (index, operand) in operands.iter().enumerate() {
            self.put(Font::Sign, if index == 0 { open } else { ", " });
            self.term(operand, Level::Quantifier, depth);
        }
        self.put(Font::Sign, close);
    }

    fn infix(
        &mut self,
        op: Op,
        (ascii, sign, levels): (&str, &str, [Level; 3]),
        sides: [&Term; 2],
        depth: usize,
    ) {
        let [own, left, right] = levels;
        let loosest = |side: &Term, usual: Level, is_last: bool| match op {
            Op::And | Op::Or | Op::Star if Op::of(side) == op && (is_last || !self.is_ascii) => own,
            // Next to `|->`, a `*` would separate.
            Op::PointsTo | Op::Within if side.subterms().any(|part| Op::of(part) == Op::Multiply) => {
                Level::Atom
            }
            _ => usual,
        };
        let (left, right) = (loosest(sides[0], left, false), loosest(sides[1], right, true));
        self.term(sides[0], left, depth);
        self.put(Font::Sign, " ");
        if op == Op::Remainder {
            self.put(Font::Keyword, sign)
        } else {
            self.sign(ascii, sign)
        }
        self.put(Font::Sign, " ");
        self.term(sides[1], right, depth);
    }

    fn leaf(&mut self, term: &Term) {
        let digits = match term {
            Term::Name(name) => return self.put(Font::Variable, name.text()),
            Term::Int(value) => value.to_string(),
            Term::Big(big) => big.decimal().to_owned(),
            _ => return self.put(Font::Keyword, term.form().map_or("…", |form| form.shape())),
        };
        match digits.len() {
            _ if self.is_ascii => self.put(Font::Number, &digits),
            ..=MOST_DIGITS_SHOWN => self.put(Font::Number, &digits.replace('-', "−")),
            length => self
                .put(Font::Number, &format!("{}…{}", digits[..12].replace('-', "−"), &digits[length - 12..])),
        }
    }
}
