//! Why a line of a rules file, or a program in its syntax, could not be read.

use pest::iterators::Pair;

use super::tokens::{Rule as Line, Token, extent, span_of};
use crate::syntax::{Grammar, Role, Signature, SortId, spelt};
use prose::{Diagnostic, Span};

/// The largest numeral that stands for `S(S(...))`.
pub const LARGEST_UNARY: usize = 10_000;

const DECLARATIONS: [(&str, &str); 15] = [
    ("syntax", "syntax n, k ::= Z | S(n)"),
    ("values", "values v ::= n | fun x -> e"),
    ("operators", "operators op ::= + | -"),
    ("contexts", "contexts E ::= [] | E + e"),
    ("programs", "programs e"),
    ("binder", "binder let x = e1 in e2   binds x in e2"),
    ("precedence", "precedence left e + e"),
    ("judgement", "judgement e ==> v"),
    ("function", "function size(e) = n"),
    ("start", "start e: derive e ==> v"),
    ("final", "final <skip, s>"),
    ("read", "read <c, s> as term c, state s"),
    ("remove", "remove while-ff"),
    ("show", "show + as ⊕"),
    ("describe", "describe e as an expression"),
];

/// A hint that names the known word nearest to a misspelt one, if one is near.
pub fn nearest<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    let word: String = word.chars().take(40).collect();
    let distances =
        known.map(|other| (strsim::damerau_levenshtein(&word.to_lowercase(), &other.to_lowercase()), other));
    let (distance, other) = distances.min()?;
    (distance <= word.len().div_ceil(4) && (distance == 0 || word.len() > 2))
        .then(|| tr!("Did you mean `{other}`?"))
}

/// Any line that is nothing else is taken for an equation. This finds what it was meant to be.
pub fn misread(line: &Pair<Line>) -> Option<Diagnostic> {
    let text = line.as_str();
    let first = text.split_whitespace().next()?;
    let refuse = |message: &str, hint: String| Some(Diagnostic::new(span_of(line), message, hint));
    let has_equals =
        text.replace("::=", "").replace(":=", "").replace("=>", "").replace("=>", "").contains('=');
    match DECLARATIONS.iter().find(|(word, _)| *word == first) {
        Some((_, example)) if !has_equals || text.split(' ').nth(2) == Some("=") || text.contains("::=") => {
            refuse("This declaration cannot be read.", tr!("Write it as `{example}`."))
        }
        _ if text.contains("::=") => {
            let hint = nearest(first, DECLARATIONS.iter().map(|(word, _)| *word));
            refuse(
                "A sort is declared after the word `syntax`.",
                hint.unwrap_or(format!("Write it as `{}`.", DECLARATIONS[0].1)),
            )
        }
        _ if text.starts_with("---") || text.starts_with('─') => {
            refuse("This rule has no conclusion.", tr!("Write it on the line just under the bar."))
        }
        _ if !has_equals => refuse(
            "This line belongs to no rule.",
            tr!(
                "A rule has premises, a bar `---` with its name, and one conclusion, with no blank line between them."
            ),
        ),
        _ => None,
    }
}

/// A form as its declaration writes it.
pub fn written(grammar: &Grammar, signature: &Signature) -> String {
    let letters: Vec<_> = signature.holes.iter().map(|hole| &grammar.sort(*hole).names[0]).collect();
    spelt(&signature.pieces, &letters)
}

/// The fault of tokens that were read no further than number `furthest`.
pub fn unread(
    grammar: &Grammar,
    tokens: &[Token],
    furthest: usize,
    expected: &str,
    is_program: bool,
) -> Diagnostic {
    let words = || grammar.signatures().iter().flat_map(Signature::tokens);
    let takes_variables = is_program && grammar.own_sorts().any(|sort| grammar.includes(sort, SortId::NAME));
    let is_known = |token: &&Token| {
        !token.is_word()
            || takes_variables
            || !is_program && grammar.metavariable(&token.text).is_some()
            || ["tt", "ff", "term", "state", "continuation", "heap"].contains(&token.text.as_str())
            || words().any(|word| token.is(word))
    };
    if let Some(token) = tokens.iter().find(|token| !is_known(token)) {
        let (message, usual) = match is_program {
            true => {
                ("is no word of this syntax", tr!("An unknown is written `?{typed}`.", typed = token.typed))
            }
            false => (
                "is neither a metavariable nor a word of the syntax",
                match token.span == tokens[0].span && arguments(tokens).is_some() {
                    true => tr!("A relation needs a rule that concludes it."),
                    false => tr!("Check its spelling, or declare it in a `syntax` line."),
                },
            ),
        };
        let hint = nearest(&token.text, words()).unwrap_or(usual);
        return Diagnostic::new(token.span.clone(), format!("`{}` {message}.", token.typed), hint);
    }
    if let Some(fault) = (0..tokens.len()).find_map(|start| wrong_arity(grammar, &tokens[start..])) {
        return fault;
    }
    if let Some(fault) = tokens.get(furthest).and_then(|token| too_large(grammar, token)) {
        return fault;
    }
    let is_like = |found: &&Signature| {
        let is_own = matches!(found.role, Role::Judgement(_) | Role::Function(_)) && !is_program;
        is_own
            && found.tokens().next().is_some()
            && found.tokens().all(|own| tokens.iter().any(|token| token.is(own)))
    };
    let alike: Vec<_> = grammar
        .signatures()
        .iter()
        .filter(is_like)
        .map(|found| format!("`{}`", written(grammar, found)))
        .collect();
    let judgements = grammar.signatures().iter().filter(|found| matches!(found.role, Role::Judgement(_)));
    let judgements: Vec<_> =
        judgements.take(6).map(|found| format!("`{}`", written(grammar, found))).collect();
    let hint = match &alike[..] {
        [] if is_program => {
            tr!("Check its brackets, and the sort of each part. `%rules` shows the syntax.")
        }
        [] if expected.contains("judgement") && !judgements.is_empty() => {
            format!("Write it as {}, or declare another with a `judgement` line.", judgements.join(" or "))
        }
        [] => tr!("Check its brackets, and that each metavariable has the sort that its place needs."),
        _ => format!(
            "Check its brackets, and the sort of each part: it is declared as {}.",
            alike.join(" or ")
        ),
    };
    let span = tokens.get(furthest).map_or_else(|| extent(tokens), |token| token.span.clone());
    Diagnostic {
        unfinished: is_program && furthest >= tokens.len(),
        ..Diagnostic::new(span, tr!("This does not read as {expected}."), hint)
    }
}

/// The fault of a numeral that only its size keeps from standing for a term.
fn too_large(grammar: &Grammar, token: &Token) -> Option<Diagnostic> {
    let is_numeral = token.text.bytes().all(|sign| sign.is_ascii_digit());
    let is_large = is_numeral && token.text.parse().map_or(true, |count: usize| count > LARGEST_UNARY);
    let takes_integers = grammar.own_sorts().any(|sort| grammar.includes(sort, SortId::INT));
    (is_large && !takes_integers && grammar.own_sorts().any(|sort| grammar.unary(sort).is_some())).then(
        || {
            Diagnostic::new(
                token.span.clone(),
                tr!("A numeral stands for so many successors only up to {LARGEST_UNARY}."),
                tr!("Take a smaller one, or compute with a sort `syntax i ::= int`."),
            )
        },
    )
}

pub fn wrong_sort(grammar: &Grammar, judgement: &Signature, operand: usize, span: Span) -> Diagnostic {
    let (sort, whole) = (&grammar.sort(judgement.holes[operand]).names[0], written(grammar, judgement));
    let message =
        format!("Operand {} has the wrong sort: in `{whole}`, it must be of the sort `{sort}`.", operand + 1);
    Diagnostic::new(
        span,
        message,
        tr!("Use a metavariable or a form of that sort, or widen the relation with a `judgement` line."),
    )
}

/// The arguments of `name(a, b)` at the start of `tokens`, and the number of its tokens.
pub fn arguments(tokens: &[Token]) -> Option<(Vec<&[Token]>, usize)> {
    (tokens.first()?.is_word() && tokens.get(1)?.text == "(").then_some(())?;
    let (mut arguments, mut start, mut depth) = (Vec::new(), 2, 0);
    for (index, token) in tokens.iter().enumerate().skip(1) {
        depth += i32::from(["(", "[", "{"].contains(&&*token.text))
            - i32::from([")", "]", "}"].contains(&&*token.text));
        if depth == 0 || depth == 1 && token.text == "," {
            arguments.push(&tokens[start..index]);
            start = index + 1;
        }
        if depth == 0 {
            return Some((arguments, index + 1));
        }
    }
    None
}

fn wrong_arity(grammar: &Grammar, tokens: &[Token]) -> Option<Diagnostic> {
    let name = tokens.first().filter(|name| name.is_word())?;
    let opening = format!("{} ( ", name.text);
    let is_applied =
        |found: &&Signature| found.form.shape().starts_with(&opening) && found.form.shape().ends_with(')');
    let mut applied = grammar.signatures().iter().filter(is_applied).peekable();
    let signature = *applied.peek()?;
    let (given, length) = arguments(&tokens[..tokens.len().min(200)])?;
    applied.all(|found| found.holes.len() != given.len()).then(|| {
        let wanted = signature.holes.len();
        let message = format!(
            "`{}` takes {wanted} argument{}, and here has {}.",
            name.text,
            if wanted == 1 { "" } else { "s" },
            given.len()
        );
        Diagnostic::new(
            extent(&tokens[..length]),
            message,
            format!("Write it as `{}`.", written(grammar, signature)),
        )
    })
}
