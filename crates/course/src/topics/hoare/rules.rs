//! The rules of Hoare logic, as they are shown.

use super::Rule;
use report::{Block, Font, Inference, Line};

const KEYWORDS: [&str; 13] =
    ["skip", "if", "then", "else", "while", "do", "or", "local", "in", "alloc", "free", "emp", "true"];

/// A rule's premises, conclusion and side condition.
fn schema(rule: Rule) -> (&'static [&'static str], &'static str, &'static str) {
    match rule {
        Rule::Skip => (&[], "{ P } skip { P }", ""),
        Rule::Assign => (&[], "{ P[a/x] } x := a { P }", ""),
        Rule::Compose => (&["{ P } S₁ { Q }", "{ Q } S₂ { R }"], "{ P } S₁; S₂ { R }", ""),
        Rule::If => (&["{ P ∧ b } S₁ { Q }", "{ P ∧ ¬b } S₂ { Q }"], "{ P } if b then S₁ else S₂ { Q }", ""),
        Rule::While => (&["{ I ∧ b } S { I }"], "{ I } while b do S { I ∧ ¬b }", ""),
        Rule::Consequence => (&["{ P′ } S { Q′ }"], "{ P } S { Q }", "P ⇒ P′, Q′ ⇒ Q"),
        Rule::Total => (
            &["{ I ∧ b ∧ a = v } S { I ∧ a < v }"],
            "{ I } while b do S { I ∧ ¬b }",
            "I ∧ b ⇒ a ≥ 0, v fresh",
        ),
        Rule::Choice => (&["{ P } S₁ { Q }", "{ P } S₂ { Q }"], "{ P } S₁ or S₂ { Q }", ""),
        Rule::Local => {
            (&["{ P[y/x] ∧ x = a[y/x] } S { Q[y/x] }"], "{ P } local x := a in S { Q }", "y fresh")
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
            _ => Font::Words,
        };
        line.then(font, word)
    })
}

pub fn label(rule: Rule) -> Line {
    Line::of(Font::Upright, rule.name())
}

pub fn drawn(name: &str, (premises, conclusion, condition): (&[&str], &str, &str)) -> Inference {
    Inference {
        conclusion: schematic(conclusion),
        rule: Line::of(Font::Upright, name),
        tooltip: name.into(),
        conditions: if condition.is_empty() {
            Line::default()
        } else {
            Line::words("if ").and(schematic(condition))
        },
        premises: premises.iter().map(|premise| Inference::bare(schematic(premise))).collect(),
        ..Inference::default()
    }
}

/// A rule as a sentence, for a tooltip.
pub fn in_one_line(rule: Rule) -> String {
    let (premises, conclusion, condition) = schema(rule);
    let from = if premises.is_empty() {
        String::new()
    } else {
        format!("from  {}  infer  ", premises.join("  and  "))
    };
    let condition = if condition.is_empty() { String::new() } else { format!("  if {condition}") };
    format!("{}:  {from}{conclusion}{condition}", rule.name())
}

pub fn sheet(has_local: bool) -> Vec<Block> {
    let rules =
        |rules: &[Rule]| Block::Rules(rules.iter().map(|rule| drawn(rule.name(), schema(*rule))).collect());
    let grammar = [
        ("a", "… | a! | a ^ a | abs(a) | min(a, a) | max(a, a) | gcd(a, a)"),
        ("P, Q, R, I", "b | ¬P | P ∧ P | P ∨ P | P ⇒ P | P ⇔ P | ∀x. P | ∃x. P"),
    ];
    let (core, others) = Rule::ALL.split_at(6);
    vec![
        Block::Title("Assertions".into()),
        Block::Equations(grammar.map(|(left, right)| [left, "::=", right].map(schematic)).into()),
        Block::Title("Partial correctness".into()),
        rules(core),
        Block::Title("Termination, and the other commands".into()),
        rules(&others[..others.len() - usize::from(!has_local)]),
        Block::Caption(tr_line!(
            "Where a command divides, its precondition must also imply that the divisor is not zero."
        )),
    ]
}
