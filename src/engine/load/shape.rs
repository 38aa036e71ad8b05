//! A form as a declaration writes it: tokens, with metavariables where its operands go.

use super::tokens::{Token, extent};
use crate::engine::syntax::{Grammar, Kind, Metavariable, Pattern, Piece, Role, Signature, SortId, shape_of};
use crate::term::fault::{Fault, Span};
use crate::term::{Form, Term};

#[derive(Clone, Debug)]
pub struct Shape {
    pub pieces: Vec<Piece>,
    pub operands: Vec<Metavariable>,
    pub span: Span,
}

impl Shape {
    pub fn read(tokens: &[Token], grammar: &Grammar) -> Self {
        let (mut pieces, mut operands) = (Vec::new(), Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            // In `S(n)` and `A[[a]]`, the first word is a name even if a metavariable has it too.
            let is_applied = index == 0
                && tokens.get(1).is_some_and(|next| !next.spaced && ["(", "["].contains(&next.text.as_str()));
            let sort = grammar.metavariable(&token.text).filter(|_| !is_applied);
            operands.extend(sort.map(|sort| Metavariable { text: token.text.clone(), sort }));
            let spaced = index > 0 && token.spaced;
            pieces.push(Piece { token: sort.is_none().then(|| token.text.clone()), spaced });
        }
        Self { pieces, operands, span: extent(tokens) }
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
        let form = grammar.twins(&key).find(|twin| {
            twin.holes.iter().zip(self.holes()).all(|(wide, narrow)| {
                grammar.sort(narrow).kind == Kind::Contexts || grammar.is_subsort(narrow, *wide)
            })
        });
        grammar.signature(form?.form)
    }

    pub fn existing(&self, grammar: &Grammar) -> Result<Form, Fault> {
        if self.is_schema(grammar) {
            return Ok(grammar.form_of(Role::SyntaxSchema));
        }
        self.known(grammar).map(|signature| signature.form).ok_or_else(|| {
            Fault::new(
                self.span.clone(),
                "No `syntax` line declares this form.",
                "Declare it first, or check its spelling.",
            )
        })
    }

    /// The shape as a pattern of a known form, each operand being a metavariable of its own.
    pub fn pattern(&self, grammar: &Grammar) -> Result<Pattern, Fault> {
        let term = match self.lone_sort() {
            Some(_) => Term::Unknown(0),
            None => Term::build(self.existing(grammar)?, (0..self.operands.len()).map(Term::Unknown)),
        };
        Ok(Pattern { term, metavariables: self.operands.clone() })
    }

    pub fn position(&self, name: &str, span: Span) -> Result<usize, Fault> {
        self.operands.iter().position(|operand| operand.text == name).ok_or_else(|| {
            Fault::new(
                span,
                format!("`{name}` is not in the form on this line."),
                "Use the metavariables as the form writes them.",
            )
        })
    }
}
