//! Finds the assertions, invariants and variants in a program, which is then read without them.

use std::ops::Range;

use super::text::Source;
use super::text::brackets::never_closed;
use super::text::tokens::Token;
use report::{Diagnostic, Span};

const ASSERTION: &str = "assert _";
const INVARIANT: &str = "invariant _";
const VARIANT: &str = "variant _";

/// What may stand between two assertions, each before those that it begins with.
pub const ARROWS: &[&str] = &["->>", "==>", "=>", "->", "⇒", "⟹", "→", "↠", "⇓"];
const OPERATOR_WORDS: &[&str] = &["and", "or", "not", "mod", "implies", "while"];
const CLOSING_WORDS: &[&str] = &["else", "end", "done", "od", "fi", "endif", "endwhile", "in"];
/// What an assignment written with `=` holds besides names and numerals.
const ASSIGNMENT_SIGNS: &[&str] =
    &["=", "<-", "+", "-", "*", "/", "%", "(", ")", "[", "]", "×", "·", "⋅", "÷", "⊕", "⊖", "⊗"];

/// An annotation, not yet read.
pub struct Found {
    pub shape: &'static str,
    /// It goes before the first command that begins at or after this offset.
    pub anchor: usize,
    /// With its braces, its keyword and any arrow after it.
    pub whole: Span,
    pub formula: Span,
}

struct Scan<'a> {
    source: &'a Source<'a>,
    tokens: Vec<Token<'a>>,
    /// For each `{`, the index of its `}`.
    closers: Vec<usize>,
    /// How many tokens before each index belong to commands only.
    commands_before: Vec<usize>,
    /// The `while` or `if` whose body has not begun.
    head: Option<Token<'a>>,
    last_loop: usize,
    found: Vec<Found>,
}

/// The annotations of a program, in the order of the text.
pub fn find(source: &Source) -> Result<Vec<Found>, Diagnostic> {
    let tokens: Vec<_> = source.tokens(source.whole()).collect();
    let (mut closers, mut open, mut commands_before) = (vec![0; tokens.len()], Vec::new(), vec![0]);
    for (index, token) in tokens.iter().enumerate() {
        match token.text {
            "{" => open.push(index),
            "}" => open.pop().into_iter().for_each(|opener| closers[opener] = index),
            _ => {}
        }
        let compares = token.text == "<-" && !source.code[token.end()..].starts_with(char::is_whitespace);
        let frees = token.is(&["free"]) && source.token_at(token.end()).text == "(";
        let substitutes = index >= 2 && tokens[index - 2].text == "[" && tokens[index - 1].is_word();
        let is_command = token.assigns() && !compares && !substitutes
            || frees
            || token.is(&[";", ";;", "skip", "while", "if", "{"]);
        commands_before.push(commands_before[index] + usize::from(is_command));
    }
    if let Some(&opener) = open.last() {
        return Err(never_closed(tokens[opener], None).unfinished_if(true));
    }
    let mut scan =
        Scan { source, tokens, closers, commands_before, head: None, last_loop: 0, found: Vec::new() };
    let mut index = 0;
    while index < scan.tokens.len() {
        index = scan.step(index);
    }
    Ok(scan.found)
}

impl<'a> Scan<'a> {
    fn token(&self, index: usize) -> Token<'a> {
        let end = Token { text: "", start: self.source.code.len() };
        self.tokens.get(index).copied().unwrap_or(end)
    }

    fn before(&self, index: usize) -> Token<'a> {
        self.token(index.wrapping_sub(1))
    }

    fn is_in_loop_head(&self) -> bool {
        self.head.is_some_and(|head| head.is(&["while"]))
    }

    /// Looks at one token, and gives the index of the next to look at.
    fn step(&mut self, index: usize) -> usize {
        let token = self.token(index);
        let follows_end = self.before(index).is(&["end"]) && !self.source.layout.starts_line(token.start);
        if token.is(&["while", "if"]) && !follows_end {
            self.head = Some(token);
            self.last_loop = if token.is(&["while"]) { token.start } else { self.last_loop };
        } else if token.is(&["do", "then", ";"]) {
            self.head = None;
        } else if token.text == "{" {
            return self.braces(index);
        } else if let Some(shape) = self.clause_at(index).filter(|_| self.is_in_loop_head()) {
            return self.clause(index, shape, self.last_loop);
        } else if let Some(shape) = self.statement_at(index) {
            let begins_body = self.before(index).is(&["do", "{", "("]) || self.follows_clause(index);
            return self.clause(index, shape, if begins_body { self.last_loop } else { token.start });
        }
        index + 1
    }

    /// The keyword of a loop's clause, which is told from a name by the whole operand before it.
    fn clause_at(&self, index: usize) -> Option<&'static str> {
        let shape = keyword(self.token(index))?;
        let follows_comma =
            self.before(index).text == "," && shape == VARIANT && begins_formula(self.token(index + 1));
        let before =
            self.tokens[..index - usize::from(follows_comma)].iter().rev().find(|token| token.text != "!")?;
        let is_name = before.is_word() && !before.is(OPERATOR_WORDS);
        let is_number = before.text.starts_with(char::is_numeric);
        (is_name || is_number || before.is(&[")", "}", "]", ";", "⊤", "⊥"])).then_some(shape)
    }

    /// The keyword of a clause that stands as a command, before its loop or first in its body.
    fn statement_at(&self, index: usize) -> Option<&'static str> {
        let (token, next, layout) = (self.token(index), self.token(index + 1), &self.source.layout);
        let begins_command =
            layout.starts_line(token.start) || self.before(index).is(&[";", "}", "do", "{", "("]);
        let goes_on = begins_formula(next) && !layout.starts_line(next.start) && !next.is(CLOSING_WORDS);
        keyword(token).filter(|_| self.head.is_none() && begins_command && goes_on)
    }

    /// Whether a clause of the last loop ends just before this token.
    fn follows_clause(&self, index: usize) -> bool {
        self.found.last().is_some_and(|last| {
            last.anchor == self.last_loop
                && last.shape != ASSERTION
                && last.whole.end == self.before(index).end()
        })
    }

    /// Takes `invariant A` or `variant a`, with the `;` that may end it.
    fn clause(&mut self, index: usize, shape: &'static str, anchor: usize) -> usize {
        let first = index + 1 + usize::from(self.token(index + 1).text == ":");
        let (inside, end) = if self.token(first).text == "{" {
            (self.inside(first), self.closers[first] + 1)
        } else {
            let ends = |at: &usize| {
                self.token(*at).is(&["do", "{", ";", "then", "while"])
                    || *at > first && self.clause_at(*at).is_some()
            };
            let end = (first..self.tokens.len()).find(ends).unwrap_or(self.tokens.len());
            (first..end - usize::from(end > first && self.before(end).text == ","), end)
        };
        let next = self.token(end + 1);
        let goes_on = self.head.is_none() || next.is(&["do", "{"]) || keyword(next).is_some();
        let end = end + usize::from(self.token(end).text == ";" && goes_on);
        self.keep(shape, anchor, index..end, inside);
        end
    }

    /// The tokens within `{ }` or `{{ }}`.
    fn inside(&self, opener: usize) -> Range<usize> {
        let closer = self.closers[opener];
        let is_double = self.token(opener + 1).text == "{" && self.closers[opener + 1] + 1 == closer;
        opener + 1 + usize::from(is_double)..closer - usize::from(is_double)
    }

    /// Takes what stands in braces, unless it is a block of commands.
    fn braces(&mut self, opener: usize) -> usize {
        let (mut inside, mut end) = (self.inside(opener), self.closers[opener] + 1);
        let is_double = inside.start > opener + 1;
        let named =
            keyword(self.token(inside.start)).filter(|_| begins_formula(self.token(inside.start + 1)));
        let is_clause = self.is_in_loop_head() && (named.is_some() || self.token(end).is(&["do"]));
        let after_arrow = self.after_arrow(end);
        let opens_body = self.before(opener).is(&["do", "then", "else", "in"]);
        let is_block = self.commands_before[inside.end] > self.commands_before[inside.start]
            || self.head.is_some() && !is_clause
            || opens_body && !is_double && after_arrow.is_none() && self.reads_as_commands(inside.clone());
        if is_block {
            self.head = None;
            return opener + 1;
        }
        if named.is_some() {
            inside.start += 1 + usize::from(self.token(inside.start + 1).text == ":");
        }
        end = after_arrow.unwrap_or(end);
        let precedes_loop = self.token(end).is(&["while"]);
        let begins_body =
            self.before(opener).is(&["do", "{", "("]) && !precedes_loop || self.follows_clause(opener);
        let anchor = if is_clause || named.is_some() && begins_body {
            self.last_loop
        } else {
            self.token(opener).start
        };
        self.keep(
            named.unwrap_or(if is_clause { INVARIANT } else { ASSERTION }),
            anchor,
            opener..end,
            inside,
        );
        end
    }

    /// The index of the `{` after an arrow that stands at `index`.
    fn after_arrow(&self, index: usize) -> Option<usize> {
        let start = self.token(index).start;
        let arrow = ARROWS.iter().find(|arrow| self.source.code[start..].starts_with(**arrow))?;
        let next = (index..index + 3).find(|at| self.token(*at).start >= start + arrow.len())?;
        (self.token(next).text == "{").then_some(next)
    }

    /// Whether these tokens are nothing, a program's name, or assignments written with `=`.
    fn reads_as_commands(&self, inside: Range<usize>) -> bool {
        let is_name = |token: &Token| {
            token.is_word() && !token.is(&["true", "false", "tt", "ff", "emp", "and", "or", "not", "implies"])
        };
        let is_plain = |token: &Token| is_name(token) || token.is_numeral() || token.is(ASSIGNMENT_SIGNS);
        match &self.tokens[inside] {
            [] => true,
            [name] => is_name(name),
            all @ [first, second, ..] => {
                let is_store = first.text == "["
                    && all.windows(2).any(|pair| pair[0].text == "]" && pair[1].text == "=");
                (is_name(first) && second.is(&["=", "<-"]) || is_store) && all.iter().all(is_plain)
            }
        }
    }

    fn keep(&mut self, shape: &'static str, anchor: usize, whole: Range<usize>, inside: Range<usize>) {
        let whole = self.token(whole.start).start..self.before(whole.end).end();
        let formula = self.before(inside.start).end()..self.before(inside.end).end();
        self.found.push(Found { shape, anchor, whole, formula });
    }
}

fn keyword(token: Token) -> Option<&'static str> {
    (token.is(&["invariant", "inv"]).then_some(INVARIANT))
        .or(token.is(&["variant", "decreases"]).then_some(VARIANT))
}

/// Whether the word before this token is a keyword, since no name could stand there.
fn begins_formula(token: Token) -> bool {
    token.is_word() && !token.is(&["and", "or", "mod", "implies"])
        || token.is_numeral()
        || token.is(&[":", "(", "[", "¬", "∀", "∃"])
}
