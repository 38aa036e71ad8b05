//! A form as a declaration writes it: tokens, with metavariables where its operands go.

use super::tokens::{ESCAPED_BAR, Token, extent};
use crate::syntax::{
    Alternative, Grammar, Kind, Metavariable, Pattern, Piece, Role, Signature, SortId, shape_of,
};
use crate::term::{Form, Term};
use prose::{Diagnostic, Span};

#[derive(Clone, Debug)]
pub struct Shape {
    pub pieces: Vec<Piece>,
    pub operands: Vec<Metavariable>,
    pub span: Span,
    stray: Option<Token>,
}

/// A form has a bit for each operand, and compiled rules a byte.
const MOST_OPERANDS: usize = 32;

impl Shape {
    /// A form of the syntax. In `x[a]`, and in `f(a)` where `f` ranges over names, the first word is an operand.
    pub fn read(tokens: &[Token], grammar: &Grammar) -> Self {
        let sort = tokens.first().and_then(|first| grammar.metavariable(&first.text));
        let is_at = |index: usize, sign| tokens.get(index).is_some_and(|token| token.is(sign));
        let is_name = |sort: SortId| grammar.sort(sort).alternatives == [Alternative::Sort(SortId::NAME)];
        Self::of(tokens, grammar, is_at(1, "[") && !is_at(2, "[") || sort.is_some_and(is_name))
    }

    /// A judgement, or a function's call.
    pub fn of_relation(tokens: &[Token], grammar: &Grammar) -> Self {
        Self::of(tokens, grammar, false)
    }

    fn of(tokens: &[Token], grammar: &Grammar, may_apply_operand: bool) -> Self {
        let (mut pieces, mut operands): (Vec<Piece>, _) = (Vec::new(), Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            // In `S(n)` and `A[[a]]`, the first word is a name even if a metavariable has it too.
            let is_applied = index == 0
                && !may_apply_operand
                && tokens.get(1).is_some_and(|next| !next.spaced && ["(", "["].contains(&next.text.as_str()));
            // So is `v_nil`, unless a sign follows it.
            let is_constructor = index == 0
                && grammar.subscripted(&token.text).1.starts_with(char::is_alphabetic)
                && tokens.get(1).is_none_or(|next| next.is_word() || next.text == "(");
            let sort = grammar.metavariable(&token.text).filter(|_| !is_applied && !is_constructor);
            operands.extend(sort.map(|sort| Metavariable { text: token.text.clone(), sort }));
            let spaced = index > 0 && token.spaced;
            let text = if token.text == ESCAPED_BAR { "|" } else { &token.text };
            pieces.push(Piece { token: sort.is_none().then(|| text.to_owned()), spaced });
        }
        let is_among = |index: Option<usize>, signs: [&str; 2]| {
            index
                .and_then(|index| tokens.get(index))
                .is_some_and(|token| signs.contains(&token.text.as_str()))
        };
        let is_stray = |(index, token): &(usize, &Token)| {
            let is_letter =
                token.text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'').chars().count() == 1;
            let is_argument =
                is_among(index.checked_sub(1), ["(", ","]) && is_among(Some(index + 1), [")", ","]);
            *index > 0
                && token.is_word()
                && token.text != "λ"
                && pieces[*index].token.is_some()
                && (is_letter && !grammar.is_keyword(&token.text) || is_argument)
        };
        let stray = tokens.iter().enumerate().find(is_stray).map(|(_, token)| token.clone());
        Self { pieces, operands, span: extent(tokens), stray }
    }

    /// A word alone, even one that names a sort.
    pub fn word(token: &Token) -> Self {
        let pieces = vec![Piece { token: Some(token.text.clone()), spaced: false }];
        Self { pieces, operands: Vec::new(), span: token.span.clone(), stray: None }
    }

    /// Refuses too many operands, and a word that stands where only a metavariable would.
    pub fn check(&self) -> Result<(), Diagnostic> {
        if self.operands.len() > MOST_OPERANDS {
            let message = tr!("A form has at most {MOST_OPERANDS} operands.");
            let hint = tr!("Group some of them in a form of their own.");
            return Err(Diagnostic::new(self.span.clone(), message, hint));
        }
        self.stray.as_ref().map_or(Ok(()), |token| {
            let word = &token.text;
            let hint = if word.starts_with(char::is_uppercase) {
                tr!("Declare it as a sort, or as a constant of one: `syntax b ::= {word}`.")
            } else if let Some(Metavariable { text: other, .. }) = self.operand_before(token) {
                tr!("If it is of the sort of `{other}`, write `{other}` again, or `{other}'`. \
                     Otherwise declare it, as in `syntax {word} ::= name` or `syntax {word} ::= int`.")
            } else {
                tr!("Declare it, as in `syntax {word} ::= int`.")
            };
            Err(Diagnostic::new(token.span.clone(), tr!("`{word}` is not a metavariable."), hint))
        })
    }

    /// The last operand that is written before a token.
    fn operand_before(&self, token: &Token) -> Option<&Metavariable> {
        let before = self.pieces.iter().take_while(|piece| piece.token.as_ref() != Some(&token.text));
        self.operands[..before.filter(|piece| piece.token.is_none()).count()].last()
    }

    pub fn key(&self) -> String {
        shape_of(&self.pieces)
    }

    pub fn holes(&self) -> Vec<SortId> {
        self.operands.iter().map(|operand| operand.sort).collect()
    }

    /// The sort, if the shape is a metavariable alone.
    pub fn lone_sort(&self) -> Option<SortId> {
        self.operands.first().filter(|_| self.pieces.len() == 1).map(|operand| operand.sort)
    }

    fn is_schema(&self, grammar: &Grammar) -> bool {
        self.pieces.len() == 3
            && self.operands.len() == 3
            && !grammar.operators(self.operands[1].sort).is_empty()
    }

    /// One shape for each operator of `a op a`; else this one.
    pub fn instances(&self, grammar: &Grammar) -> Vec<Self> {
        if !self.is_schema(grammar) {
            return vec![self.clone()];
        }
        let instance = |token: &String| {
            let mut shape = self.clone();
            shape.pieces[1].token = Some(token.clone());
            shape.operands.remove(1);
            shape
        };
        grammar.operators(self.operands[1].sort).iter().map(instance).collect()
    }

    /// The declared form of this shape whose operands' sorts take this one's.
    pub fn known<'g>(&self, grammar: &'g Grammar) -> Option<&'g Signature> {
        let key = self.key();
        let form = grammar.with_shape(&key).filter(|other| other.form != Form::hole()).find(|other| {
            other.holes.iter().zip(self.holes()).all(|(wide, narrow)| {
                grammar.sort(narrow).kind == Kind::Contexts || grammar.is_subsort(narrow, *wide)
            })
        });
        grammar.signature(form?.form)
    }

    pub fn existing(&self, grammar: &Grammar) -> Result<Form, Diagnostic> {
        if self.is_schema(grammar) {
            return Ok(grammar.form_of(Role::SyntaxSchema));
        }
        self.known(grammar).map(|signature| signature.form).ok_or_else(|| {
            Diagnostic::new(
                self.span.clone(),
                tr!("No `syntax` line declares this form."),
                tr!("Declare it first, or check its spelling."),
            )
        })
    }

    /// The shape as a pattern of a known form, each operand being a metavariable of its own.
    pub fn pattern(&self, grammar: &Grammar) -> Result<Pattern, Diagnostic> {
        let term = match self.lone_sort() {
            Some(_) => Term::Unknown(0),
            None => Term::build(self.existing(grammar)?, (0..self.operands.len()).map(Term::Unknown)),
        };
        Ok(Pattern { term, metavariables: self.operands.clone() })
    }

    pub fn position(&self, name: &str, span: Span) -> Result<usize, Diagnostic> {
        self.operands.iter().position(|operand| operand.text == name).ok_or_else(|| {
            Diagnostic::new(
                span,
                tr!("`{name}` is not in the form on this line."),
                tr!("Use the metavariables as the form writes them."),
            )
        })
    }
}
