//! The rules of Hoare logic: what the prover and the checker share of them, and how they are shown.

use crate::cell::Request;
use crate::cell::header::GivenOption;
use crate::cell::options::{HeaderOption, LATEX, OUTPUT, STYLE};
use crate::topics::assertions::{Op, after_divisors, replaced, upright};
use engine::{Budget, Name, Stop, Term};
use report::{Block, Diagnostic, Font, Inference, Line, Message, Outcome, Report};

const KEYWORDS: [&str; 13] =
    ["skip", "if", "then", "else", "while", "do", "or", "local", "in", "alloc", "free", "emp", "true"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Skip,
    Assign,
    Compose,
    If,
    While,
    Consequence,
    /// A loop with a variant.
    Total,
    Choice,
    Local,
}

/// A rule's name, premises, conclusion and side condition.
pub struct Schema<'a>(pub &'a str, pub &'a [&'a str], pub &'a str, pub Option<Message>);

impl Rule {
    const CORE: [Self; 6] =
        [Self::Skip, Self::Assign, Self::Compose, Self::If, Self::While, Self::Consequence];

    fn schema(self) -> Schema<'static> {
        match self {
            Self::Skip => Schema("skip", &[], "{ P } skip { P }", None),
            Self::Assign => Schema("ass", &[], "{ P[a/x] } x := a { P }", None),
            Self::Compose => {
                Schema("comp", &["{ P } S₁ { Q }", "{ Q } S₂ { R }"], "{ P } S₁; S₂ { R }", None)
            }
            Self::If => Schema(
                "if",
                &["{ P ∧ b } S₁ { Q }", "{ P ∧ ¬b } S₂ { Q }"],
                "{ P } if b then S₁ else S₂ { Q }",
                None,
            ),
            Self::While => Schema("while", &["{ I ∧ b } S { I }"], "{ I } while b do S { I ∧ ¬b }", None),
            Self::Consequence => {
                Schema("cons", &["{ P′ } S { Q′ }"], "{ P } S { Q }", Some(Message("P ⇒ P′, Q′ ⇒ Q")))
            }
            Self::Total => Schema(
                "while-total",
                &["{ I ∧ b ∧ a = v } S { I ∧ a < v }"],
                "{ I } while b do S { I ∧ ¬b }",
                Some(Message("I ∧ b ⇒ a ≥ 0, v fresh")),
            ),
            Self::Choice => Schema("or", &["{ P } S₁ { Q }", "{ P } S₂ { Q }"], "{ P } S₁ or S₂ { Q }", None),
            Self::Local => Schema(
                "local",
                &["{ P[y/x] ∧ x = a[y/x] } S { Q[y/x] }"],
                "{ P } local x := a in S { Q }",
                Some(Message("y fresh")),
            ),
        }
    }

    pub fn name(self) -> &'static str {
        self.schema().0
    }

    /// The rule that a student names.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim_matches(['[', ']', '(', ')']).to_lowercase();
        let name = name.trim_end_matches("_h").trim_end_matches("_p").replace('_', "-");
        match name.as_str() {
            "assign" | "assignment" | "aff" | "asgn" => Some(Self::Assign),
            "seq" | "sequence" | "composition" => Some(Self::Compose),
            "conseq" | "consequence" => Some(Self::Consequence),
            _ => Self::CORE
                .into_iter()
                .chain([Self::Total, Self::Choice, Self::Local])
                .find(|rule| rule.name() == name),
        }
    }

    /// A node of a tree with this rule's name, and its statement as a tooltip.
    pub fn inference(self, conclusion: Line) -> Inference {
        let Schema(name, premises, schema, condition) = self.schema();
        let premises = premises.iter().map(|premise| premise.to_string());
        let statement = match (premises.reduce(|others, last| tr!("{others}  and  {last}")), condition) {
            (None, _) => schema.into(),
            (Some(premises), None) => tr!("from  {premises}  infer  {schema}"),
            (Some(premises), Some(condition)) => tr!("from  {premises}  infer  {schema}  if {condition}"),
        };
        Inference {
            conclusion,
            rule: upright(name),
            tooltip: format!("{name}:  {statement}"),
            ..Inference::default()
        }
    }
}

/// The assertions of the rule for `local name := value`, in whose body `outer` names the hidden variable.
pub struct Local<'a> {
    pub name: Name,
    pub value: &'a Term,
    pub outer: Name,
    pub budget: &'a Budget<'a>,
}

impl Local<'_> {
    /// A term from outside the block, as the body sees it.
    pub fn hidden(&self, term: &Term) -> Result<Term, Stop> {
        replaced(term, &[(self.name, self.outer.into())], self.budget)
    }

    /// What is known when the body begins.
    pub fn entry(&self, pre: &Term) -> Result<Term, Stop> {
        Ok(Op::And.over([self.hidden(pre)?, Op::Equal.over([self.name.into(), self.hidden(self.value)?])]))
    }

    /// The block's precondition, from that of its body.
    pub fn precondition(&self, inner: &Term) -> Result<Term, Stop> {
        let values = [(self.name, self.value.clone()), (self.outer, self.name.into())];
        Ok(after_divisors(self.value, replaced(inner, &values, self.budget)?))
    }
}

impl Schema<'_> {
    pub fn drawn(self) -> Inference {
        let Self(name, premises, conclusion, condition) = self;
        let condition = condition.map(|condition| schematic(&condition.to_string()));
        Inference {
            conclusion: schematic(conclusion),
            rule: upright(name),
            tooltip: name.into(),
            conditions: condition.map(|condition| tr_line!("if {condition}")).unwrap_or_default(),
            premises: premises.iter().map(|premise| Inference::bare(schematic(premise))).collect(),
            ..Inference::default()
        }
    }
}

/// A schema's text, in which a single letter is a metavariable.
pub fn schematic(text: &str) -> Line {
    let characters: Vec<_> = text.chars().collect();
    let pieces = characters.chunk_by(|left, right| left.is_ascii_alphabetic() && right.is_ascii_alphabetic());
    pieces.fold(Line::default(), |line, piece| {
        let word: String = piece.iter().collect();
        let font = match piece {
            [letter] if letter.is_ascii_alphabetic() => Font::Math,
            [_] => Font::Sign,
            _ if KEYWORDS.contains(&word.as_str()) => Font::Keyword,
            _ if ["abs", "min", "max", "gcd"].contains(&word.as_str()) => Font::Upright,
            _ => Font::Words,
        };
        line.then(font, word)
    })
}

/// What `%rules` shows: the rules of partial correctness, then the `others`.
pub fn sheet(request: &Request, others: &[Rule]) -> Result<Report, Diagnostic> {
    let taken: [&HeaderOption; 3] = [&STYLE, &LATEX, &OUTPUT];
    if let Some(GivenOption { option, span, .. }) =
        request.header.options.iter().find(|given| !taken.contains(&given.option))
    {
        let message =
            tr!("The rules of Hoare logic are in no rules file, so `{option}` means nothing to them.");
        return Err(Diagnostic::new(span.clone(), message, tr!("`--latex` gives the sheet as LaTeX.")));
    }
    let drawn = |rules: &[Rule]| Block::Rules(rules.iter().map(|rule| rule.schema().drawn()).collect());
    let grammar = [
        ("a", "… | a! | a ^ a | abs(a) | min(a, a) | max(a, a) | gcd(a, a)"),
        ("P, Q, R, I", "b | ¬P | P ∧ P | P ∨ P | P ⇒ P | P ⇔ P | ∀x. P | ∃x. P"),
    ];
    let blocks = vec![
        Block::Title(tr!("Assertions")),
        Block::Equations(grammar.map(|(left, right)| [left, "::=", right].map(schematic)).into()),
        Block::Title(tr!("Partial correctness")),
        drawn(&Rule::CORE),
        Block::Title(tr!("Termination, and the other commands")),
        drawn(others),
        Block::Caption(tr_line!(
            "Where a command divides, its precondition must also imply that the divisor is not zero."
        )),
    ];
    Ok(Report { blocks, ..Report::new(Outcome::Done, Line::default()) })
}
