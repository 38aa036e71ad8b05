//! A student's derivation or trace: read, checked line by line, and drawn with its slips.

use super::marking::Marking;
use super::{trace, tree};
use crate::cell::examiner::Unmarked;
use crate::notation::{Notation, Reader};
use engine::{Method, RelationId, Term};

/// What an answer must be about.
pub enum Question {
    /// A judgement, whose unknowns the answer is to find.
    Derive(Term),
    /// A relation, and the configuration that a trace starts from.
    Reduce(RelationId, Term),
}

/// Gives the first configuration of a trace that begins with a bare program.
pub type Start<'a> = &'a dyn Fn(&Term) -> Option<Term>;

pub fn check(
    notation: &Notation,
    text: &str,
    question: Option<&Question>,
    start: Start,
) -> Result<Marking, Unmarked> {
    let mut reader = Reader::new(notation, text);
    reader.drop_row_numbers();
    let starts = &notation.system.definition.starts;
    let stepping = starts.iter().rfind(|start| start.method == Method::Reduce).map(|start| start.relation);
    let marking = match (question, stepping) {
        (Some(Question::Reduce(relation, first)), _) => {
            trace::check(&mut reader, *relation, Some(first), start)
        }
        (Some(Question::Derive(goal)), _) => tree::check(&mut reader, Some(goal)),
        (None, Some(relation)) if !reader.is_tree(relation) => {
            trace::check(&mut reader, relation, None, start)
        }
        (None, _) => tree::check(&mut reader, None),
    };
    // A line that was not read for lack of time is not a wrong one.
    reader.stop().map_or(marking, |stop| Err(stop.into()))
}
