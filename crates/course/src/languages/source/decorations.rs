//! What books print around a decorated program, and is not part of it: line labels, margin remarks, and
//! arrows that join no two assertions.

use rustc_hash::FxHashSet;

use super::annotations::ARROWS;
use super::item::Dialect;
use super::text::comments::Comments;
use super::text::tokens::{Token, token_at, token_before, tokens};
use super::words::keywords;
use report::Span;

/// The words that an operand follows.
#[rustfmt::skip]
const OPERATOR_WORDS: &[&str] = &[
    "and", "or", "not", "mod", "implies", "forall", "exists", "while", "if", "int", "local", "alloc",
    "free", "abs", "min", "max", "gcd", "invariant", "inv", "variant", "decreases",
];
/// What a remark of one word may be. Any other may be a program's name misspelt, and must not be dropped.
#[rustfmt::skip]
const REASONS: &[&str] = &[
    "ass", "assign", "assignment", "asgn", "aff", "axiom", "comp", "composition", "seq", "sequence", "cons",
    "conseq", "consequence", "implied", "implication", "strengthening", "weakening", "precondition",
    "postcondition", "ok", "wrong", "arithmetic",
];
/// The gaps tried on one line, from its end, and the longest remark in bytes.
const MOST_GAPS: usize = 8;
const LONGEST_REMARK: usize = 300;

/// A normalised text with spaces in place of its decorations, so that offsets and columns stay.
/// A name that is `given` to a program is never one.
pub fn blanked(text: &str, given: &[&str]) -> String {
    let mut code = Comments::find(text).blank(text);
    let (mut spans, mut start) = (Vec::new(), 0);
    let has_letter_labels = {
        let letters: Vec<_> = code.lines().filter_map(|line| letter_label(line.trim_start())).collect();
        letters.len() > 1 && !letters.iter().any(|letter| given.contains(letter))
    };
    let variables = variables(&code);
    // The last token of the lines before, once their decorations are gone.
    let mut before = 0..0;
    for length in text.split('\n').map(str::len) {
        let line = start..start + length;
        let label =
            label(&code[line.clone()], Token { text: &code[before.clone()], start: 0 }, has_letter_labels);
        if let Some(label) = label {
            blank(&mut code, start..start + label, &mut spans);
        }
        // `dispose x` is a command that IMP lacks, and must not be dropped.
        let is_about_variable = |remark: &usize| {
            let remark = &code[start + remark..line.end];
            let is_set_off =
                remark.starts_with(|sign: char| !sign.is_alphabetic()) && letter_label(remark).is_none();
            let mut words = tokens(remark, 0..remark.len());
            !is_set_off && !token_at(remark, 0).is(&["by"]) && words.any(|word| variables.contains(word.text))
        };
        if let Some(remark) = margin(&code[line.clone()], given).filter(|remark| !is_about_variable(remark)) {
            blank(&mut code, start + remark..line.end, &mut spans);
        }
        let last = token_before(&code[line.clone()], length);
        if !last.text.is_empty() {
            before = start + last.start..start + last.end();
        }
        start = line.end + 1;
    }
    spans.extend(loose_arrows(&code));
    let mut text = text.to_owned();
    for span in spans {
        text.replace_range(span.clone(), &" ".repeat(span.len()));
    }
    text
}

/// The names that a text assigns, or has between braces on one line, as an assertion does.
fn variables(code: &str) -> FxHashSet<String> {
    let assigned = tokens(code, 0..code.len()).filter(|token| token_at(code, token.end()).assigns());
    let braced =
        code.lines().flat_map(|line| line.split('{').skip(1)).filter_map(|rest| rest.split_once('}'));
    let asserted = braced.flat_map(|(inside, _)| tokens(inside, 0..inside.len()));
    let names = assigned.chain(asserted).filter(|token| token.is_word() && !is_keyword(*token));
    names.map(|token| token.text.to_owned()).collect()
}

/// Blanks a stretch of the code and records its words alone, so that a comment among them stays whole.
fn blank(text: &mut String, span: Span, blanked: &mut Vec<Span>) {
    let mut at = span.start;
    let words: Vec<_> = text[span].split(' ').map(str::len).collect();
    for length in words {
        text.replace_range(at..at + length, &" ".repeat(length));
        blanked.push(at..at + length);
        at += length + 1;
    }
}

/// The length of the `(1)`, `1.`, `1:`, `1)`, `[1]`, `1` or `L1:` that a text begins with.
fn number_label(text: &str) -> Option<usize> {
    let is_digit = |sign: char| sign.is_ascii_digit();
    let (inside, ends): (_, &[&str]) = match text.chars().next()? {
        '(' => (&text[1..], &[")"]),
        '[' => (&text[1..], &["]"]),
        'L' | 'l' => (&text[1..], &[":"]),
        _ => (text, &[".", ":", ")", ""]),
    };
    let rest = inside.trim_start_matches(is_digit);
    let rest = ends.iter().find_map(|end| rest.strip_prefix(end)).filter(|_| inside.starts_with(is_digit))?;
    let is_apart = rest.is_empty() || rest.starts_with([' ', '\t', '{']);
    is_apart.then_some(text.len() - rest.len())
}

/// The letter of the `(a)` that a text begins with.
fn letter_label(text: &str) -> Option<&str> {
    matches!(text.as_bytes(), [b'(', b'a'..=b'z', b')', ..]).then(|| &text[1..2])
}

/// Whether nothing need follow this token.
fn ends_operand(token: Token) -> bool {
    token.is_word() && !token.is(OPERATOR_WORDS)
        || token.text.starts_with(char::is_numeric)
        || token.is(&[")", "]", "}", "!", ";", ";;"])
}

fn arrow_at(text: &str) -> Option<&'static str> {
    ARROWS.iter().copied().find(|arrow| text.starts_with(arrow))
}

/// Where a line's label ends. A numeral that continues the line `before` is none.
fn label(line: &str, before: Token, has_letter_labels: bool) -> Option<usize> {
    let text = line.trim_start();
    let length = number_label(text)
        .or_else(|| letter_label(text).filter(|_| has_letter_labels).map(|_| "(a)".len()))?;
    let rest = text[length..].trim_start();
    let next = token_at(rest, 0);
    let begins_command =
        next.is_word() && !next.is(&["and", "or", "mod", "implies", "do", "then"]) || next.is(&["(", "["]);
    let is_label =
        if ends_operand(before) && !before.is(&["do", "then", "else", "in"]) || before.text.is_empty() {
            begins_command || next.is(&["", "{", "}", ")", "do", "then"]) || arrow_at(rest).is_some()
        } else if before.is(&["do", "then", "else", "in", "(", "{", ">"]) || arrow_at(before.text).is_some() {
            begins_command || next.text == "{" || rest.starts_with("->>")
        } else {
            false
        };
    is_label.then_some(line.len() - text.len() + length)
}

/// Where a line's margin remark begins: after an assertion, or after a gap of two spaces.
fn margin(line: &str, given: &[&str]) -> Option<usize> {
    let line = line.trim_end();
    let begins_word =
        |at: &usize| line[..*at].ends_with([' ', '\t']) && !line[*at..].starts_with([' ', '\t']);
    let starts =
        line.char_indices().rev().map(|(at, _)| at).take_while(|at| line.len() - at <= LONGEST_REMARK);
    let places = starts.filter(begins_word).filter_map(|at| {
        let code = line[..at].trim_end();
        let bare = ARROWS
            .iter()
            .chain(&[";"])
            .fold(code, |code, sign| code.strip_suffix(sign).unwrap_or(code).trim_end());
        let (follows_assertion, is_wide) =
            (bare.ends_with('}'), at - code.len() > 1 || line[..at].ends_with('\t'));
        let last = token_before(code, code.len());
        let may_end = ends_operand(last) || last.text == "(" && line.ends_with(['✓', '✗']);
        (follows_assertion || is_wide && may_end).then_some((at, follows_assertion, is_wide))
    });
    let remarks = places
        .take(MOST_GAPS)
        .filter(|(at, follows, is_wide)| is_remark(&line[*at..], *follows, *is_wide, given));
    remarks.last().map(|(at, ..)| at)
}

/// Whether the end of a line can be no part of a program.
fn is_remark(text: &str, follows_assertion: bool, is_wide: bool, given: &[&str]) -> bool {
    if text.contains(['{', '}']) {
        return false;
    }
    if follows_assertion && ["--", "%", "#", "<-", "←"].iter().any(|sign| text.starts_with(sign)) {
        return true;
    }
    let inside = text.strip_prefix(['(', '[']);
    let (words, is_bracketed) = (inside.unwrap_or(text), inside.is_some());
    let first = token_at(words, 0);
    let second = token_at(words, first.end());
    if given.contains(&first.text)
        || text.contains(';')
        || text.matches('(').count() != text.matches(')').count()
    {
        return false;
    }
    // No command begins with two names.
    let is_prose = first.is_word() && second.is_word() && !is_keyword(first) && !is_keyword(second);
    if is_prose && (is_bracketed && text.ends_with([')', ']']) || follows_assertion && first.is(&["by"])) {
        return true;
    }
    if tokens(text, 0..text.len()).any(|token| token.assigns() || token.text == "=") {
        return false;
    }
    let is_alone = second.is(&["", ")", "]", "!"]);
    let is_hyphenated = words[first.end()..].starts_with('-') && token_at(words, second.end()).is_word();
    match first.text {
        "✓" | "✗" | "✔" => true,
        _ if first.is_numeral() => is_bracketed && second.is(&[")", "]"]),
        _ if !first.is_word() => false,
        _ if follows_assertion && first.is(&["by"]) => second.is_word(),
        _ if follows_assertion && first.is(&["invariant"]) => second.is(&["hyp", "hypothesis", ")", "]"]),
        _ if follows_assertion && is_hyphenated => first.is(&["if", "while"]) || !is_keyword(first),
        _ if is_keyword(first) => is_bracketed && is_alone && !first.is(&["skip"]),
        _ if is_alone => {
            let is_label = is_wide && letter_label(text).is_some();
            first.is(REASONS) && (is_bracketed || follows_assertion) || is_label || text.starts_with('[')
        }
        _ => (is_prose || second.is(&["-", ",", "."])) && (is_bracketed || is_wide && follows_assertion),
    }
}

fn is_keyword(word: Token) -> bool {
    word.is(keywords(Dialect::Imp)) || word.is(OPERATOR_WORDS) || word.is(&["endwhile"])
}

/// The arrows that have an assertion on one side only.
fn loose_arrows(code: &str) -> Vec<Span> {
    let arrows = tokens(code, 0..code.len()).filter_map(|token| {
        let span = token.start..token.start + arrow_at(&code[token.start..])?.len();
        let (follows, precedes) =
            (token_before(code, span.start).text == "}", token_at(code, span.end).text == "{");
        (follows != precedes).then_some(span)
    });
    arrows.collect()
}
