//! A goal of `%%derive` as a question for a student.

use crate::analysis::answer::{self, Question, Reader};
use crate::session::request::Request;
use crate::session::views::exercise::{self, Examiner, Marked};
use engine::System;
use report::{Diagnostic, Report};

pub const EXAMINER: Examiner = Examiner { ask, mark };

fn question(request: &mut Request, system: &System) -> Result<Question, Diagnostic> {
    let body = request.body;
    Reader::new(&request.notation(system)?, body).goal().map(Question::Derive)
}

fn ask(request: &mut Request) -> Result<Report, Diagnostic> {
    let system = request.named_system()?;
    let question = question(request, &system)?;
    Ok(exercise::posed(&system, request.budget, question))
}

fn mark(request: &mut Request, text: &str, is_asked: bool) -> Result<Marked, Diagnostic> {
    let system = request.named_system()?;
    let question = is_asked.then(|| question(request, &system)).transpose()?;
    Ok(answer::check(&request.notation(&system)?, text, question.as_ref(), &|_| None))
}
