//! The outline of a judgement that no line declares, found in a rule's conclusion.

use super::diagnosis::arguments;
use super::reader::Reader;
use super::tokens::Token;
use crate::syntax::{Grammar, Metavariable, Piece, Primitive, Role, SortId, shape_of};
use crate::term::Term;

pub struct Skeleton {
    pub pieces: Vec<Piece>,
    /// For each operand, the declared sorts that it has.
    pub sorts: Vec<Vec<SortId>>,
}

impl Skeleton {
    /// Reads `name(a, b)`, or operands with signs between them. In `tokens`, runs of signs are whole.
    pub fn read(grammar: &Grammar, tokens: &[Token]) -> Option<Self> {
        let piece =
            |token: Option<&Token>, spaced| Piece { token: token.map(|token| token.text.clone()), spaced };
        let mut skeleton = Self { pieces: Vec::new(), sorts: Vec::new() };
        if let Some((arguments, _)) = arguments(tokens).filter(|(_, length)| {
            let name = &*tokens[0].text;
            let names_judgement = grammar.judgements().any(|found| found.tokens().next() == Some(name));
            *length == tokens.len() && (!grammar.is_keyword(name) || names_judgement)
        }) {
            skeleton.pieces.push(piece(tokens.first(), false));
            for (index, argument) in arguments.into_iter().enumerate() {
                let sign = Piece { token: Some(if index == 0 { "(" } else { "," }.into()), spaced: false };
                skeleton.pieces.extend([sign, piece(None, index > 0)]);
                let sorts = operand(grammar, argument).filter(|(_, length)| *length == argument.len());
                skeleton.sorts.push(sorts.map(|(sorts, _)| sorts).unwrap_or_default());
            }
            skeleton.pieces.push(piece(tokens.last(), false));
            return Some(skeleton);
        }
        let mut position = 0;
        while let Some(token) = tokens.get(position) {
            let read = operand(grammar, &tokens[position..]);
            skeleton.pieces.push(piece(Some(token).filter(|_| read.is_none()), position > 0 && token.spaced));
            position += read.as_ref().map_or(1, |(_, length)| *length);
            skeleton.sorts.extend(read.map(|(sorts, _)| sorts));
        }
        // A word among signs is more likely a misspelt name than a part of the judgement.
        let (words, signs): (Vec<_>, Vec<_>) =
            skeleton.tokens().partition(|token| token.starts_with(char::is_alphabetic));
        let touches = skeleton.pieces.windows(2).any(|pair| pair.iter().all(|piece| piece.token.is_none()));
        let is_plain = words.is_empty() != signs.is_empty()
            && (signs.is_empty() || !touches && !skeleton.sorts.is_empty());
        (is_plain
            && words.iter().all(|word| !grammar.is_keyword(word) && grammar.metavariable(word).is_none()))
        .then_some(skeleton)
    }

    pub fn key(&self) -> String {
        shape_of(&self.pieces)
    }

    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        self.pieces.iter().filter_map(|piece| piece.token.as_deref())
    }

    pub fn is_applied(&self) -> bool {
        self.tokens().next().is_some_and(|first| first.starts_with(char::is_alphabetic))
    }

    /// The token that tells it from other judgements: its name, or its arrow.
    pub fn mark(&self) -> &str {
        let is_arrow = |token: &&str| !["<", ">", ",", "|", "(", ")", ";"].contains(token);
        let mut tokens = self.tokens();
        if self.is_applied() { tokens.next() } else { tokens.find(is_arrow).or(self.tokens().next()) }
            .unwrap_or_default()
    }
}

/// The sorts of the longest term at the start of `tokens`, and the number of its tokens.
fn operand(grammar: &Grammar, tokens: &[Token]) -> Option<(Vec<SortId>, usize)> {
    let mut metavariables: Vec<Metavariable> = Vec::new();
    let mut reader = Reader::new(grammar, tokens, &mut metavariables);
    // `n <= k` is a judgement here, rather than a comparison.
    let is_test = |term: &Term| matches!(grammar.role(term), Some(Role::Primitive(Primitive::Compare(_))));
    let sorts: Vec<_> = grammar.declared_sorts().filter(|sort| grammar.operators(*sort).is_empty()).collect();
    let readings = sorts
        .into_iter()
        .filter_map(|sort| Some((sort, reader.term(0, sort, None).filter(|(term, _)| !is_test(term))?.1)));
    let readings: Vec<_> = readings.collect();
    let length = readings.iter().map(|(_, length)| *length).max()?;
    Some((readings.into_iter().filter(|(_, end)| *end == length).map(|(sort, _)| sort).collect(), length))
}
