//! Reads equations between first-order terms. `->` and `*` are infix, so that types can be written.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::solution::Equation;
use super::tokens::{Token, tokens};
use super::view::{ARROW, TIMES};
use crate::cell::plain::Text;
use engine::term::Slot;
use engine::{Form, Name, Term, deeply};
use report::{Diagnostic, Message, Span};

const DEEPEST: usize = 1_000;
/// Forms are interned for good.
const MOST_FUNCTIONS: usize = 1_000;
const MOST_ARGUMENTS: usize = 20_000;
const EXAMPLE: Message =
    Message("Write equations such as `f(a, X) = f(Y, b)`, with a comma or a line between two.");
const PREFIX_ONLY: Message = Message(
    "Write equations such as `f(a, X) = f(Y, b)`. Only `->` and `*` are infix: write `plus(X, 1)` or `list('a)`.",
);

pub struct Problem {
    /// Each is tagged with its number, from 1.
    pub equations: Vec<Equation>,
    pub variables: Vec<String>,
    /// In alphabetical order.
    pub constants: Vec<String>,
}

struct Reader<'t> {
    text: &'t Text,
    tokens: Vec<(Token, Span)>,
    next: usize,
    /// What `--vars` names.
    declared: Option<FxHashSet<&'t str>>,
    variables: FxHashMap<&'t str, usize>,
    functions: FxHashSet<(&'t str, usize)>,
    constants: BTreeSet<&'t str>,
}

pub fn problem<'t>(text: &'t Text, declared: Option<&[&'t str]>) -> Result<Problem, Diagnostic> {
    let (variables, functions, constants) = Default::default();
    let declared = declared.map(|names| names.iter().copied().collect());
    let mut reader =
        Reader { text, tokens: tokens(&text.code), next: 0, declared, variables, functions, constants };
    let equations = reader.equations()?;
    let mut variables: Vec<_> = reader.variables.into_iter().collect();
    variables.sort_by_key(|(_, index)| *index);
    let variables = variables.into_iter().map(|(name, _)| name.into()).collect();
    Ok(Problem { equations, variables, constants: reader.constants.into_iter().map(String::from).collect() })
}

fn apply(name: &str, args: Vec<Term>) -> Term {
    Term::build(Form::new(name, &vec![Slot::PLAIN; args.len()], 0, false), args)
}

impl<'t> Reader<'t> {
    fn peek(&self) -> Token {
        self.tokens[self.next].0
    }

    fn span(&self) -> Span {
        self.tokens[self.next].1.clone()
    }

    fn take(&mut self, token: Token) -> bool {
        // Not `+= usize::from(…)`, which Rust 1.95 miscompiles: see `CONTRIBUTING.md`.
        if self.peek() != token {
            return false;
        }
        self.next += 1;
        true
    }

    fn skip_breaks(&mut self) {
        while self.take(Token::Break) {}
    }

    fn expected(&self, wanted: String) -> Diagnostic {
        let found = match (self.peek(), &self.text.code[self.span()]) {
            (Token::End, _) => tr!("Instead, the cell ends."),
            (_, "\n") => tr!("Instead, the line ends."),
            (_, found) => {
                tr!("Instead, there is `{found}`.", found = found.chars().take(40).collect::<String>())
            }
        };
        let error = self.text.error(self.span(), format!("{wanted} {found}"), EXAMPLE);
        error.unfinished_if(self.peek() == Token::End)
    }

    fn equations(&mut self) -> Result<Vec<Equation>, Diagnostic> {
        self.skip_breaks();
        let opening = self.span();
        let last = if self.take(Token::OpenSet) { Token::CloseSet } else { Token::End };
        let mut equations = Vec::new();
        loop {
            self.skip_breaks();
            if self.peek() == last && (last == Token::CloseSet || !equations.is_empty()) {
                break;
            }
            if self.peek() == Token::End && last == Token::CloseSet {
                return Err(self.text.error(
                    opening,
                    tr!("This `{{` is never closed."),
                    tr!("End the problem with `}}`."),
                ));
            }
            let left = self.term(0)?;
            if !self.take(Token::Equals) {
                return Err(Diagnostic {
                    hint: PREFIX_ONLY.into(),
                    ..self.expected(tr!("`=` should come here."))
                });
            }
            equations.push(Equation { left, right: self.term(0)?, tag: equations.len() + 1 });
            let is_separated = self.peek() == Token::Break;
            self.skip_breaks();
            if !self.take(Token::Comma) && !is_separated && ![last, Token::End].contains(&self.peek()) {
                return Err(self.expected(tr!("A comma or a new line should come here.")));
            }
        }
        self.take(Token::CloseSet);
        self.skip_breaks();
        if self.peek() == Token::End {
            Ok(equations)
        } else {
            Err(self.expected(tr!("Nothing more should come here.")))
        }
    }

    /// `*` binds tighter and groups to the left; `->` groups to the right.
    fn term(&mut self, depth: usize) -> Result<Term, Diagnostic> {
        if depth > DEEPEST {
            return Err(self.text.error(
                self.span(),
                tr!("This term is past the nesting limit of 1,000."),
                tr!("Name its parts with variables and more equations."),
            ));
        }
        let mut before = Vec::new();
        loop {
            let mut product = self.operand(depth)?;
            while self.take(Token::Times) {
                product = apply(TIMES, vec![product, self.operand(depth)?]);
            }
            if !self.take(Token::Arrow) {
                return Ok(before.into_iter().rfold(product, |to, from| apply(ARROW, vec![from, to])));
            }
            before.push(product);
        }
    }

    fn operand(&mut self, depth: usize) -> Result<Term, Diagnostic> {
        self.skip_breaks();
        let span = self.span();
        if self.peek() == Token::Open {
            let mut inside = self.arguments(depth)?;
            return match (inside.pop(), inside.is_empty()) {
                (Some(term), true) => Ok(term),
                _ => Err(self.text.error(
                    span,
                    tr!("These parentheses should hold one term."),
                    tr!("Give a tuple a name, as in `pair(a, b)`."),
                )),
            };
        }
        if !self.take(Token::Name) {
            return Err(self.expected(tr!("A term should come here.")));
        }
        let name = &self.text.code[span.clone()];
        let is_variable = self
            .declared
            .as_ref()
            .map_or(name.starts_with(|first: char| first.is_uppercase() || first == '\''), |names| {
                names.contains(name)
            });
        if is_variable && self.peek() == Token::Open {
            let hint = tr!(
                "Only a function symbol takes arguments. Write it in lower case, or name the variables with `--vars x,y`."
            );
            return Err(self.text.error(span, tr!("`{name}` is a variable here."), hint));
        }
        if is_variable {
            let count = self.variables.len();
            return Ok(Term::Unknown(*self.variables.entry(name).or_insert(count)));
        }
        let args = if self.peek() == Token::Open { self.arguments(depth)? } else { Vec::new() };
        if args.is_empty() {
            self.constants.insert(name);
            return Ok(Term::Name(Name::new(name)));
        }
        self.functions.insert((name, args.len()));
        if self.functions.len() > MOST_FUNCTIONS || args.len() > MOST_ARGUMENTS {
            return Err(self.text.error(
                span,
                tr!("This is past the limit of 1,000 function symbols, of 20,000 arguments each."),
                tr!("Split the problem."),
            ));
        }
        Ok(apply(name, args))
    }

    fn arguments(&mut self, depth: usize) -> Result<Vec<Term>, Diagnostic> {
        let (opening, mut args) = (self.span(), Vec::new());
        self.take(Token::Open);
        while !self.take(Token::Close) {
            if [Token::End, Token::Equals, Token::CloseSet].contains(&self.peek()) {
                return Err(self.text.error(
                    opening,
                    tr!("This `(` is never closed."),
                    tr!("Add `)` after the last argument."),
                ));
            }
            if !args.is_empty() && !self.take(Token::Comma) {
                return Err(self.expected(tr!("`,` or `)` should come here.")));
            }
            args.push(deeply(|| self.term(depth + 1))?);
        }
        Ok(args)
    }
}
