//! Why a line of a rules file, or a program in its syntax, could not be read.

use pest::iterators::Pair;

use super::clauses::FIELDS;
use super::tokens::{Rule as Line, Token, extent, runs, span_of};
use crate::compile::{CompileError, MOST_CHOICES, MOST_INSTANCES};
use crate::syntax::{Grammar, Role, Signature, SortId, spelt};
use prose::{Diagnostic, Span, one_of, quoted};

/// What some tokens should have been read as.
#[derive(Clone, Copy, PartialEq)]
pub enum Expected {
    Equation,
    /// A part of a `read` line.
    Field,
    Judgement,
    Condition,
    Pattern,
    Program(SortId),
}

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
    let refuse = |message, hint| Some(Diagnostic::new(span_of(line), message, hint));
    let has_equals = text.replace("::=", "").replace(":=", "").replace("=>", "").contains('=');
    match DECLARATIONS.iter().find(|(word, _)| *word == first) {
        Some((_, example)) if !has_equals || text.split(' ').nth(2) == Some("=") || text.contains("::=") => {
            refuse(tr!("This declaration cannot be read."), tr!("Write it as `{example}`."))
        }
        _ if text.contains("::=") => {
            let hint = nearest(first, DECLARATIONS.iter().map(|(word, _)| *word));
            refuse(
                tr!("A sort is declared after the word `syntax`."),
                hint.unwrap_or(tr!("Write it as `{example}`.", example = DECLARATIONS[0].1)),
            )
        }
        _ if text.starts_with("---") || text.starts_with('─') => {
            refuse(tr!("This rule has no conclusion."), tr!("Write it on the line just under the bar."))
        }
        _ if !has_equals => refuse(
            tr!("This line belongs to no rule."),
            tr!(
                "A rule has premises, a bar `---` with its name, and one conclusion, with no blank line between them."
            ),
        ),
        _ => None,
    }
}

/// Why the line at `span` cannot run, placed at its last use of the token to blame.
pub fn uncompiled(text: &str, span: Span, error: CompileError) -> Diagnostic {
    let fewer = tr!("Use a smaller set of `operators`.");
    let (message, hint, culprit) = match &error {
        CompileError::Undetermined(name) => (
            tr!("Nothing here determines `{name}`."),
            tr!(
                "It must come from what the conclusion is given, an earlier premise's result, or an equation."
            ),
            Some(name),
        ),
        CompileError::NoSuchOperator(sign) => {
            (tr!("The operator `{sign}` has no meaning here."), fewer, Some(sign))
        }
        CompileError::TooManyChoices => (
            tr!("This rule stands for over {MOST_CHOICES} rules, one for each choice of operators."),
            fewer,
            None,
        ),
        CompileError::TooManyRules => (
            tr!("A system has at most {MOST_INSTANCES} rules, with each operator's counted."),
            tr!("Split it into several."),
            None,
        ),
    };
    let named = runs(&text[span.clone()], span.start).into_iter().rfind(|token| Some(&token.text) == culprit);
    Diagnostic::new(named.map_or(span, |token| token.span), message, hint)
}

/// A form as its declaration writes it.
pub fn written(grammar: &Grammar, signature: &Signature) -> String {
    let letters: Vec<_> = signature.holes.iter().map(|hole| grammar.letter(*hole)).collect();
    spelt(&signature.pieces, &letters)
}

/// The diagnostic of tokens that were read no further than number `furthest`.
pub fn unread(grammar: &Grammar, tokens: &[Token], furthest: usize, expected: Expected) -> Diagnostic {
    let is_program = matches!(expected, Expected::Program(_));
    let words = || grammar.signatures().iter().flat_map(Signature::tokens);
    let takes_variables =
        is_program && grammar.declared_sorts().any(|sort| grammar.includes(sort, SortId::NAME));
    let is_known = |token: &&Token| {
        !token.is_word()
            || takes_variables
            || !is_program && grammar.metavariable(&token.text).is_some()
            || ["tt", "ff"].into_iter().chain(FIELDS.map(|(word, _)| word)).any(|word| token.text == word)
            || words().any(|word| token.is(word))
    };
    if let Some(token) = tokens.iter().find(|token| !is_known(token)) {
        let word = &token.typed;
        let (message, usual) = if is_program {
            (tr!("`{word}` is not a word of this syntax."), tr!("An unknown is written `?{word}`."))
        } else {
            let hint = if token.span == tokens[0].span && arguments(tokens).is_some() {
                tr!("A relation needs a rule that concludes it.")
            } else {
                tr!("Check its spelling, or declare it in a `syntax` line.")
            };
            (tr!("`{word}` is neither a metavariable nor a word of the syntax."), hint)
        };
        return Diagnostic::new(token.span.clone(), message, nearest(&token.text, words()).unwrap_or(usual));
    }
    if let Some(diagnostic) = (0..tokens.len()).find_map(|start| wrong_arity(grammar, &tokens[start..])) {
        return diagnostic;
    }
    if let Some(diagnostic) = tokens.get(furthest).and_then(|token| too_large(grammar, token)) {
        return diagnostic;
    }
    let is_like = |found: &&Signature| {
        let is_relation = matches!(found.role, Role::Judgement(_) | Role::Function(_)) && !is_program;
        is_relation
            && found.tokens().next().is_some()
            && found.tokens().all(|token_of_form| tokens.iter().any(|token| token.is(token_of_form)))
    };
    let listed = |forms: Vec<&Signature>| one_of(quoted(forms.iter().map(|form| written(grammar, form))));
    let alike: Vec<_> = grammar.signatures().iter().filter(is_like).collect();
    let judgements: Vec<_> = grammar.judgements().take(6).collect();
    let hint = if !alike.is_empty() {
        tr!(
            "Check its brackets, and the sort of each part: it is declared as {forms}.",
            forms = listed(alike)
        )
    } else if is_program {
        tr!("Check its brackets, and the sort of each part. `%rules` shows the syntax.")
    } else if expected == Expected::Judgement && !judgements.is_empty() {
        tr!("Write it as {forms}, or declare another with a `judgement` line.", forms = listed(judgements))
    } else {
        tr!("Check its brackets, and that each metavariable has the sort that its place needs.")
    };
    let message = match expected {
        Expected::Equation => {
            tr!("This does not read as a declaration, an equation, or a rule with its bar.")
        }
        Expected::Field => {
            tr!("This does not read as `term`, `state`, `heap` or `continuation`, and what it is.")
        }
        Expected::Judgement => tr!("This does not read as a judgement of this system."),
        Expected::Condition => {
            tr!("This does not read as a side condition, such as `k = k1 + k2` or `k <> 0`.")
        }
        Expected::Pattern => tr!("This does not read as a term of this system."),
        Expected::Program(sort) if let Some(kind) = grammar.describe(sort) => {
            tr!("This does not read as {kind}.")
        }
        Expected::Program(_) => tr!("This does not read as a term of this syntax."),
    };
    let span = tokens.get(furthest).map_or_else(|| extent(tokens), |token| token.span.clone());
    Diagnostic::new(span, message, hint).unfinished_if(is_program && furthest >= tokens.len())
}

/// The diagnostic of a numeral that only its size keeps from standing for a term.
fn too_large(grammar: &Grammar, token: &Token) -> Option<Diagnostic> {
    let is_numeral = token.text.bytes().all(|sign| sign.is_ascii_digit());
    let is_large = is_numeral && token.text.parse().map_or(true, |count: usize| count > LARGEST_UNARY);
    let takes_integers = grammar.declared_sorts().any(|sort| grammar.includes(sort, SortId::INT));
    let is_unary = !takes_integers && grammar.declared_sorts().any(|sort| grammar.unary(sort).is_some());
    let message = tr!("A numeral stands for so many successors only up to {LARGEST_UNARY}.");
    let hint = tr!("Take a smaller one, or compute with a sort `syntax i ::= int`.");
    (is_large && is_unary).then(|| Diagnostic::new(token.span.clone(), message, hint))
}

pub fn wrong_sort(grammar: &Grammar, judgement: &Signature, operand: usize, span: Span) -> Diagnostic {
    let (sort, whole) = (grammar.letter(judgement.holes[operand]), written(grammar, judgement));
    let number = operand + 1;
    Diagnostic::new(
        span,
        tr!("Operand {number} has the wrong sort: in `{whole}`, it must be of the sort `{sort}`."),
        tr!("Use a metavariable or a form of that sort, or widen the relation with a `judgement` line."),
    )
}

/// The arguments of `name(a, b)` at the start of `tokens`, and the number of its tokens.
pub fn arguments(tokens: &[Token]) -> Option<(Vec<&[Token]>, usize)> {
    if !tokens.first()?.is_word() || tokens.get(1)?.text != "(" {
        return None;
    }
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
        let (name, given, example) = (&name.text, given.len(), written(grammar, signature));
        let message = tr!(
            "`{name}` takes {n} argument, and here has {given}."
                | "`{name}` takes {n} arguments, and here has {given}.",
            n = signature.holes.len()
        );
        Diagnostic::new(extent(&tokens[..length]), message, tr!("Write it as `{example}`."))
    })
}
