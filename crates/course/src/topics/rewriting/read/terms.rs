//! Rules on terms, which have other verdicts than the same text has as rules on words.

use super::letters::is_repeated;
use super::{EQUALS, arrows, separators};
use crate::cell::plain::Text;
use report::{Diagnostic, Message, Span};

const OPERATORS: &str = "+-*/\\;·⋅×÷∘∧∨&|^.:@<>≤≥=⊕⊗∪∩";
const OPERATOR_WORDS: [&str; 5] = ["and", "or", "xor", "mod", "div"];
/// With no spaces, only these are taken for operators: `-`, `|` or `<` is often a marker.
const ARITHMETIC: &str = "+*/·⋅×∘∧∨^⊕⊗";
/// The letters that books keep for variables.
const VARIABLES: &str = "xyznmXYZNM";

const INFIX: Message = Message("This operator stands between two operands.");

fn refusal(text: &Text, span: Span, evidence: Message) -> Diagnostic {
    text.error(
        span,
        tr!("{evidence} So this looks like a rule on terms, but `%%rewrite` takes rules on words."),
        tr!("Words have no variables. If every symbol has one argument, write `f(g(x)) -> g(x)` as `f g -> g`.\n\
         If every character is meant as a letter, add `--letters`."),
    )
}

/// Refuses brackets that hold arguments. The rules are those found at commas, which may cut a term in two.
pub fn check_brackets(text: &Text, rules: &[Span]) -> Result<(), Diagnostic> {
    let (mut open, mut enclosing, mut are_balanced) = (Vec::new(), None, true);
    let mut last_name = None;
    for rule in rules {
        let code = &text.code[rule.clone()];
        let signs = Some(arrows(code)).filter(|signs| !signs.is_empty());
        let middle = signs.unwrap_or_else(|| separators(code, &EQUALS)).first().map(|sign| sign.start);
        for (offset, sign) in code.char_indices() {
            let at = rule.start + offset;
            if Some(offset) == middle {
                are_balanced &= std::mem::take(&mut open).is_empty();
            }
            match sign {
                '(' | '[' => open.push(at),
                ')' | ']' => match open.pop() {
                    None => are_balanced = false,
                    Some(start) if last_name > Some(start) && !is_repeated(&text.code, at + 1) => {
                        let is_applied = text.code[..start].ends_with(char::is_alphanumeric);
                        if is_applied && start >= rule.start {
                            return Err(refusal(
                                text,
                                start..at + 1,
                                Message("These brackets hold an argument."),
                            ));
                        }
                        enclosing = enclosing.or((sign == ')' || is_applied).then_some(start..at + 1));
                    }
                    Some(_) => {}
                },
                _ if sign.is_alphanumeric() => last_name = Some(at),
                _ => {}
            }
        }
    }
    match enclosing.filter(|_| are_balanced && open.is_empty()) {
        Some(span) => Err(refusal(text, span, Message("These brackets hold arguments."))),
        None => Ok(()),
    }
}

/// Refuses an operator between two operands, or gives a remark if it may well be a letter.
pub fn check_operators(text: &Text, side: &Span) -> Result<Option<String>, Diagnostic> {
    let code = &text.code[side.clone()];
    let is_operand = |word: &Span| text.code[word.clone()].contains(char::is_alphanumeric);
    for triple in text.split(side.clone(), &[' ', '\t', '\n']).windows(3) {
        let word = &text.code[triple[1].clone()];
        let is_operator = word.chars().all(|sign| OPERATORS.contains(sign)) || OPERATOR_WORDS.contains(&word);
        if is_operator && is_operand(&triple[0]) && is_operand(&triple[2]) {
            return Err(refusal(text, triple[1].clone(), INFIX));
        }
    }
    let mut remark = None;
    for (at, sign) in code.match_indices(|sign| ARITHMETIC.contains(sign)) {
        let operands = [code[..at].chars().next_back(), code[at + sign.len()..].chars().next()];
        let [Some(left), Some(right)] = operands else { continue };
        if !left.is_alphanumeric() || !right.is_alphanumeric() || is_repeated(code, at) {
            continue;
        }
        if VARIABLES.contains([left, right]) {
            let span = side.start + at..side.start + at + sign.len();
            return Err(refusal(text, span, INFIX));
        }
        remark = remark.or_else(|| {
            Some(tr!("These are rules on words, not on terms: {sign} is a letter, and {left} and {right} stand for themselves."))
        });
    }
    Ok(remark)
}

/// A remark on `not not x -> x` or `¬¬x -> x`, where a letter seems meant as a variable.
pub fn variable_remark(rules: &[[Vec<&str>; 2]]) -> Option<String> {
    let is_symbol = |letter: &&str| {
        letter.chars().filter(|sign| sign.is_alphabetic()).count() > 1
            || ["¬", "-", "~", "!"].contains(letter)
    };
    let is_variable = |letter: &&&str| letter.len() == 1 && VARIABLES.contains(**letter);
    let is_sign = |letter: &&str| !letter.contains(char::is_alphanumeric) || ["f", "g", "h"].contains(letter);
    let variable = rules.iter().find_map(|[left, _]| {
        // As in `x.y` and `f x y`.
        let has_two = left.iter().any(is_sign) && left.contains(&"x") && left.contains(&"y");
        left[left.iter().position(is_symbol).or(has_two.then_some(0))?..].iter().find(is_variable)
    })?;
    Some(tr!(
        "These are rules on words, not on terms: {variable} is a letter, not a variable. A rule applies inside any word, so leave out a last argument."
    ))
}
