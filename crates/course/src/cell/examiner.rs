//! What a view supplies so that it can be the subject of an exercise.

use super::Request;
use engine::Stop;
use report::{Diagnostic, Report};

#[derive(Clone, Copy)]
pub struct Examiner {
    /// Shows the goal of the request's body, and nothing of the answer.
    pub ask: fn(&mut Request) -> Result<Report, Diagnostic>,
    /// Marks a text. With `true`, it must answer the question in the request's body.
    pub mark: fn(&mut Request, &str, bool) -> Result<Marked, Diagnostic>,
}

/// An error here is in the answer's text. One in the question's is the error of `Examiner::mark`.
pub type Marked = Result<Report, Unmarked>;

pub enum Unmarked {
    Unreadable(Diagnostic),
    Stopped(Stop),
}

impl From<Diagnostic> for Unmarked {
    fn from(error: Diagnostic) -> Self {
        Self::Unreadable(error)
    }
}

impl From<Stop> for Unmarked {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}
