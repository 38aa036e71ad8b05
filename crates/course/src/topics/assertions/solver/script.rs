//! Assertions as SMT-LIB. Variables are numbered, so no name that was typed reaches the solver.

use std::fmt::Write;

use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::languages::forms::Op;
use crate::topics::assertions::formula::{domain, parts};
use crate::topics::assertions::value::State;
use engine::{Name, Term, deeply};

const MOST_LISTED: usize = 100;
/// A power with such an exponent is a product.
const SMALL_EXPONENTS: std::ops::RangeInclusive<i64> = 0..=16;

/// SMT-LIB's division is Euclidean, and IMP's truncates.
const PRELUDE: &str = "\
(define-fun quot ((a Int) (b Int)) Int (ite (>= a 0) (div a b) (- (div (- a) b))))
(define-fun remd ((a Int) (b Int)) Int (ite (>= a 0) (mod a b) (- (mod (- a) b))))
(define-fun least ((a Int) (b Int)) Int (ite (< a b) a b))
(define-fun most ((a Int) (b Int)) Int (ite (< a b) b a))
";

/// Where an operation has no value the solver may give it any, so no proof relies on one.
const PARTIAL: &str = "\
(declare-fun quot0 (Int) Int) (declare-fun remd0 (Int) Int) (declare-fun fact (Int) Int) (declare-fun pow (Int Int) Int)
(define-fun quot? ((a Int) (b Int)) Int (ite (= b 0) (quot0 a) (quot a b)))
(define-fun remd? ((a Int) (b Int)) Int (ite (= b 0) (remd0 a) (remd a b)))
(define-fun fact-at ((n Int)) Bool (and (=> (= n 0) (= (fact n) 1))
  (=> (> n 0) (and (= (fact n) (* n (fact (- n 1)))) (> (fact (- n 1)) 0) (>= (fact n) n)))))
(define-fun pow-at ((a Int) (n Int)) Bool (and (=> (= n 0) (= (pow a n) 1)) (=> (= n 1) (= (pow a n) a))
  (=> (> n 0) (= (pow a n) (* a (pow a (- n 1))))) (=> (and (> a 0) (>= n 0)) (> (pow a n) 0))
  (=> (and (= a 1) (>= n 0)) (= (pow a n) 1))))
(define-fun square-at ((a Int) (n Int)) Bool (=> (>= n 0) (= (pow (* a a) n) (pow a (* 2 n)))))
";

/// Facts about `gcd` at given operands. They speak of `common`, so that one fact sets off no other.
const GCD: &str = "\
(declare-fun gcd (Int Int) Int) (declare-fun ordered (Int Int) Int)
(define-fun common ((a Int) (b Int)) Int (ordered (least (abs a) (abs b)) (most (abs a) (abs b))))
(define-fun gcd-at ((a Int) (b Int)) Bool (let ((g (gcd a b))) (and (= g (common a b))
  (=> (= a 0) (= g (abs b))) (=> (= b 0) (= g (abs a))) (=> (= (abs a) (abs b)) (= g (abs a)))
  (=> (distinct a 0) (<= 1 g (abs a))) (=> (distinct b 0) (<= 1 g (abs b)))
  (= g (common (- a b) b)) (= g (common a (- b a))))))
(define-fun euclid-at ((a Int) (b Int)) Bool (=> (distinct b 0)
  (and (= (common a b) (common b (remd a b))) (= (remd b (common a b)) 0) (=> (= (remd a b) 0) (= (common a b) (abs b))))))
(define-fun gcd-divides ((a Int) (b Int)) Bool (and (euclid-at a b) (euclid-at b a)))
";

#[derive(Default)]
pub struct Script {
    /// The free variables, by their numbers.
    pub variables: Vec<Name>,
    /// The operations outside quantifiers that may have no value, or that the solver knows only by some facts.
    pub partial: Vec<Term>,
    /// Whether one is not listed, as it stands on a bound variable or they are too many.
    pub hides_partial: bool,
    numbers: FxHashMap<Name, usize>,
    bound: Vec<Name>,
    /// How often a bound variable has been written.
    bound_uses: usize,
    instances: Vec<String>,
    /// The facts on `gcd` and remainders. They are not linear, so they are given only where something divides.
    on_remainders: Vec<String>,
    divides: bool,
    seen: FxHashSet<String>,
    text: String,
}

impl Script {
    pub fn of(assertions: &[Term]) -> Self {
        let mut script = Self::default();
        for assertion in assertions {
            script.text += "(assert ";
            script.term(assertion);
            script.text += ")\n";
        }
        script
    }

    pub fn commands(&self) -> String {
        let partial = if self.partial.is_empty() && !self.hides_partial { "" } else { PARTIAL };
        let declarations: String =
            (0..self.variables.len()).map(|index| format!("(declare-const v{index} Int)\n")).collect();
        let gcd = if self.on_remainders.is_empty() { "" } else { GCD };
        let instances = self.instances.iter().chain(self.on_remainders.iter().filter(|_| self.divides));
        let instances: String = instances.map(|instance| format!("(assert {instance})\n")).collect();
        format!("{PRELUDE}{partial}{gcd}{declarations}{instances}{}(check-sat)", self.text)
    }

    pub fn model_request(&self) -> String {
        let names: String = (0..self.variables.len()).map(|index| format!("v{index} ")).collect();
        format!("(get-value ({names}))")
    }

    /// Reads `((v0 3) (v1 (- 2)))`.
    pub fn model(&self, reply: &str) -> Option<State> {
        let mut words =
            reply.split(|c: char| c.is_whitespace() || c == '(' || c == ')').filter(|word| !word.is_empty());
        let entry = |(index, name): (usize, &Name)| {
            words.next().filter(|word| *word == format!("v{index}"))?;
            let first = words.next()?;
            let value =
                if first == "-" { -words.next()?.parse::<IBig>().ok()? } else { first.parse().ok()? };
            Some((Term::from(*name), Term::from(value)))
        };
        self.variables.iter().enumerate().map(entry).collect::<Option<_>>().map(State::new)
    }

    fn term(&mut self, term: &Term) {
        let (op, operands) = parts(term);
        self.divides |= matches!(op, Op::Divide | Op::Remainder);
        let function = match (op, operands) {
            (Op::Forall | Op::Exists, [Term::Name(name), body]) => {
                let word = if op == Op::Forall { "forall" } else { "exists" };
                let _ = write!(self.text, "({word} ((q{} Int)) ", self.bound.len());
                self.bound.push(*name);
                deeply(|| self.term(body));
                self.bound.pop();
                return self.text.push(')');
            }
            (Op::Power, [base, Term::Int(exponent)]) if SMALL_EXPONENTS.contains(exponent) => {
                self.text += "(let ((base ";
                deeply(|| self.term(base));
                return self.text.push_str(&format!(")) (* 1 1{}))", " base".repeat(*exponent as usize)));
            }
            (Op::Divide, _) if domain(term).is_none() => "quot",
            (Op::Remainder, _) if domain(term).is_none() => "remd",
            (Op::Divide, _) => return self.partial("quot?", term),
            (Op::Remainder, _) => return self.partial("remd?", term),
            (Op::Factorial, _) => return self.partial("fact", term),
            (Op::Power, _) => return self.partial("pow", term),
            (Op::Gcd, _) => return self.partial("gcd", term),
            (Op::Min, _) => "least",
            (Op::Max, _) => "most",
            (Op::Pick, _) => "ite",
            (Op::Equal | Op::Iff, _) => "=",
            (Op::Unequal, _) => "distinct",
            // SMT-LIB writes these as IMP does.
            (
                Op::Add | Op::Subtract | Op::Multiply | Op::Abs | Op::Not | Op::And | Op::Or | Op::Implies,
                _,
            ) => op.token(),
            _ if op.compares() => op.token(),
            _ => return self.leaf(term),
        };
        self.application(function, operands);
    }

    /// Writes an application, and gives where each operand stands in the text.
    fn application(&mut self, function: &str, operands: &[Term]) -> Vec<std::ops::Range<usize>> {
        let _ = write!(self.text, "({function}");
        let place = |operand| {
            self.text.push(' ');
            let start = self.text.len();
            deeply(|| self.term(operand));
            start..self.text.len()
        };
        let places = operands.iter().map(place).collect();
        self.text.push(')');
        places
    }

    /// Writes an operation that may have no value, and its defining equation at these operands.
    fn partial(&mut self, function: &str, term: &Term) {
        const LONGEST_INSTANCE: usize = 2_000;
        let bound_uses = self.bound_uses;
        let places = self.application(function, term.args());
        let is_ground = bound_uses == self.bound_uses;
        let is_listed = is_ground && self.partial.len() < MOST_LISTED;
        self.hides_partial |= !is_listed;
        if is_listed && !self.partial.contains(term) {
            self.partial.push(term.clone());
        }
        let operands = &self.text[places[0].start..places[places.len() - 1].end];
        let mut instances = match (function, is_ground) {
            ("gcd", _) => {
                let at = |fact: &str| {
                    if is_ground && operands.len() <= LONGEST_INSTANCE {
                        format!("({fact} {operands})")
                    } else {
                        format!("(forall ((a Int) (b Int)) (! ({fact} a b) :pattern ((gcd a b))))")
                    }
                };
                if !self.seen.contains(&at("gcd-at")) {
                    self.on_remainders.push(at("gcd-divides"));
                }
                vec![at("gcd-at")]
            }
            ("fact" | "pow", true) if operands.len() <= LONGEST_INSTANCE => {
                vec![format!("({function}-at {operands})")]
            }
            ("fact", false) => vec!["(forall ((n Int)) (! (fact-at n) :pattern ((fact n))))".into()],
            ("pow", false) => vec!["(forall ((a Int) (n Int)) (! (pow-at a n) :pattern ((pow a n))))".into()],
            _ => return,
        };
        if let (Op::Multiply, [left, right]) = parts(&term.args()[0])
            && function == "pow"
            && is_ground
            && left == right
        {
            let factors = &self.text[places[0].start + "(* ".len()..places[0].end - 1];
            let (base, exponent) = (&factors[..factors.len() / 2], &self.text[places[1].clone()]);
            instances.push(format!("(square-at {base} {exponent})"));
        }
        self.instances.extend(instances.into_iter().filter(|instance| self.seen.insert(instance.clone())));
    }

    fn leaf(&mut self, term: &Term) {
        let digits = match term {
            Term::Name(name) => {
                if let Some(depth) = self.bound.iter().rposition(|bound| bound == name) {
                    self.bound_uses += 1;
                    return self.text.push_str(&format!("q{depth}"));
                }
                let number = *self.numbers.entry(*name).or_insert_with(|| {
                    self.variables.push(*name);
                    self.variables.len() - 1
                });
                return self.text.push_str(&format!("v{number}"));
            }
            Term::Int(value) => value.to_string(),
            Term::Big(big) => big.decimal().into(),
            _ if let op @ (Op::True | Op::False) = Op::of(term) => op.token().into(),
            // The solver refuses this word, so nothing is proved from a form that it does not know.
            _ => "untranslated".into(),
        };
        self.text += &digits.strip_prefix('-').map_or(digits.clone(), |digits| format!("(- {digits})"));
    }
}
