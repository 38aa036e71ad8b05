//! Assertions as a textbook writes them, or in ASCII that reads back.
//!
//! Precedence comes from the rules files, as it does for the engine's printer. That printer writes a form as it
//! is declared, so it cannot raise an exponent, write `0 - a` as `−a`, or bracket `∧` under `∨` for clarity.

use super::command::contains;
use super::formula::{integer, parts};
use super::layout::enclosed;
use crate::languages::forms::Op;
use engine::syntax::{Display, Level};
use engine::{Form, Term, deeply};
use report::{Font, Line, Script};

/// The characters of one formula in a figure; past them, its parts are an ellipsis.
const ROOM: usize = 420;
const LARGEST_RAISED: u32 = 7;
const MOST_DIGITS_SHOWN: usize = 60;

/// Gives a part of a formula a name to be written in its place.
type Namer<'a> = &'a dyn Fn(&Term) -> Option<Line>;

struct Writer<'a> {
    is_ascii: bool,
    namer: Namer<'a>,
    room: isize,
    /// How many more levels of the formula are written.
    levels: usize,
    line: Line,
}

pub fn shown(term: &Term) -> Line {
    shown_naming(term, &|_| None)
}

pub fn shown_naming(term: &Term, namer: Namer) -> Line {
    let mut writer =
        Writer { is_ascii: false, namer, room: ROOM as isize, levels: ROOM / 4 + 1, line: Line::default() };
    writer.term(term, Level::LOOSEST);
    writer.line
}

/// An assertion in its braces.
pub fn braced(inside: Line) -> Line {
    enclosed("{ ", inside, " }")
}

/// The text to type, if it has no more than `room` characters.
pub fn typed(term: &Term, room: usize) -> Option<String> {
    let (namer, room): (Namer, _) = (&|_| None, room as isize);
    let mut writer = Writer { is_ascii: true, namer, room, levels: usize::MAX, line: Line::default() };
    writer.term(term, Level::LOOSEST);
    (writer.room >= 0).then(|| writer.line.text())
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
    exponent.size() <= LARGEST_RAISED && !contains(exponent, Op::Power)
}

fn level(term: &Term) -> Level {
    match Op::of(term) {
        _ if integer(term).is_some_and(|value| value < 0.into()) => Op::Subtract.level(),
        Op::Exactly => Level::ATOM,
        op => op.level(),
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

    fn term(&mut self, term: &Term, loosest: Level) {
        if (self.room < 0 || self.levels == 0) && term.size() > 1 {
            self.put(Font::Sign, "…");
        } else if let Some(name) = (self.namer)(term) {
            self.room -= name.width() as isize;
            self.line = std::mem::take(&mut self.line).and(name);
        } else {
            let [open, close] = if level(term) < loosest { ["(", ")"] } else { ["", ""] };
            let levels = self.levels;
            self.levels = levels.saturating_sub(1);
            self.put(Font::Sign, open);
            deeply(|| self.bare(term));
            self.put(Font::Sign, close);
            self.levels = levels;
        }
    }

    fn bare(&mut self, term: &Term) {
        match parts(term) {
            _ if let Some(operand) = negated(term) => {
                self.sign("-", "−");
                self.term(operand, Op::Power.level());
            }
            (Op::Not, [operand]) => {
                self.sign("not ", "¬");
                self.term(operand, Level::ATOM);
            }
            (Op::Factorial, [operand]) => {
                self.term(operand, Level::ATOM);
                self.put(Font::Sign, "!");
            }
            (Op::Power, [base, exponent]) if !self.is_ascii && can_be_raised(exponent) => {
                self.term(base, Level::ATOM);
                let text = shown(exponent).text().replace(" + ", "+").replace(" − ", "−").replace(" × ", "×");
                self.room -= text.chars().count() as isize;
                self.line = std::mem::take(&mut self.line).script(Script::Super, text);
            }
            (op @ (Op::Forall | Op::Exists), [name, body]) => {
                let (ascii, sign) = if op == Op::Forall { ("forall ", "∀") } else { ("exists ", "∃") };
                self.sign(ascii, sign);
                self.leaf(name);
                self.put(Font::Sign, ". ");
                self.term(body, Level::LOOSEST);
            }
            (Op::Exactly, operands) => self.list("[", operands, "]"),
            (op @ (Op::Abs | Op::Min | Op::Max | Op::Gcd), operands) => {
                self.put(Font::Upright, op.token());
                self.list("(", operands, ")");
            }
            (op, [left, right]) if op != Op::Leaf => {
                self.term(left, self.loosest(op, left, false));
                self.put(Font::Sign, " ");
                self.operator(op);
                self.put(Font::Sign, " ");
                self.term(right, self.loosest(op, right, true));
            }
            _ => self.leaf(term),
        }
    }

    fn list(&mut self, open: &str, operands: &[Term], close: &str) {
        for (index, operand) in operands.iter().enumerate() {
            self.put(Font::Sign, if index == 0 { open } else { ", " });
            self.term(operand, Level::LOOSEST);
        }
        self.put(Font::Sign, close);
    }

    fn operator(&mut self, op: Op) {
        let sign = match op {
            Op::Remainder => return self.put(Font::Keyword, op.token()),
            Op::Iff => "⇔",
            Op::Implies => "⇒",
            Op::Or => "∨",
            Op::And => "∧",
            Op::Star => "∗",
            Op::Within => "↪",
            _ => Display::standard(op.token()),
        };
        self.sign(op.token(), sign);
    }

    /// The loosest level that an operand may have without brackets. Some are added that precedence does not need.
    fn loosest(&self, op: Op, operand: &Term, is_last: bool) -> Level {
        match op {
            Op::And | Op::Or | Op::Star if Op::of(operand) == op && (is_last || !self.is_ascii) => op.level(),
            Op::And | Op::Or | Op::Star => Op::Equal.level(),
            Op::Implies | Op::Iff => Op::Or.level(),
            // Next to `|->`, a `*` would separate.
            Op::PointsTo | Op::Within if contains(operand, Op::Multiply) => Level::ATOM,
            Op::Power if !is_last || !self.is_ascii => Level::ATOM,
            _ if is_last => op.edges().1,
            _ => op.edges().0,
        }
    }

    fn leaf(&mut self, term: &Term) {
        let digits = match term {
            Term::Name(name) => return self.put(Font::Variable, name.text()),
            Term::Int(value) => value.to_string(),
            Term::Big(big) => big.decimal().to_owned(),
            _ => return self.put(Font::Keyword, term.form().map_or("…", Form::shape)),
        };
        let text = match digits.len() {
            _ if self.is_ascii => digits,
            ..=MOST_DIGITS_SHOWN => digits.replace('-', "−"),
            length => format!("{}…{}", digits[..12].replace('-', "−"), &digits[length - 12..]),
        };
        self.put(Font::Number, &text);
    }
}
