//! A goal of `%%derive` as a question for a student.

use crate::analysis::answer::{self, Question, Reader};
use crate::engine::System;
use crate::report::Report;
use crate::session::request::Request;
use crate::session::views::exercise::{self, Examiner, Marked};
use crate::term::fault::Fault;

pub const EXAMINER: Examiner = Examiner { ask, mark };

fn question(request: &mut Request, system: &System) -> Result<Question, Fault> {
    let body = request.body;
    Reader::new(&request.notation(system)?, body).goal().map(Question::Derive)
}

fn ask(request: &mut Request) -> Result<Report, Fault> {
    let system = request.named_system()?;
    let question = question(request, &system)?;
    Ok(exercise::posed(&system, request.budget, question))
}

fn mark(request: &mut Request, text: &str, is_asked: bool) -> Result<Marked, Fault> {
    let system = request.named_system()?;
    let question = is_asked.then(|| question(request, &system)).transpose()?;
    Ok(answer::check(&request.notation(&system)?, text, question.as_ref(), &|_| None))
}
