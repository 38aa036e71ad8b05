//! Runs a case, and compares what comes out with what is expected.

use std::fmt;

use serde_json::Value;
use similar::TextDiff;

use crate::bless::Correction;
use crate::case::Case;
use crate::expectation::{Expectation, Subject, select};
use crate::program::{Format, Output, run};

const MOST_BYTES: usize = 1_000_000;
/// The styles and the script of a page, or the preamble of a document.
const FRAME_BYTES: usize = 50_000;
/// Chromium flattens elements that are nested deeper.
const MOST_NESTING: usize = 511;

pub struct Failure {
    line: usize,
    message: String,
    pub correction: Option<Correction>,
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", self.line, self.message)
    }
}

pub fn failures(case: &Case) -> Vec<Failure> {
    judge(case).unwrap_or_else(|message| vec![Failure { line: case.line, message, correction: None }])
}

fn judge(case: &Case) -> Result<Vec<Failure>, String> {
    let expectations = || case.cells.iter().flat_map(|cell| &cell.expectations);
    // A case is run only in the formats that it looks at.
    let run_if = |is_needed: bool, format| is_needed.then(|| run(case, format)).transpose();
    let json = run_if(case.renders || !expectations().all(Expectation::needs_figure), Format::Json)?;
    let text = run_if(case.renders || expectations().any(Expectation::needs_figure), Format::Text)?;
    let answers = json.as_ref().map_or(Ok(Vec::new()), |json| answers(case, json))?;
    let figures = text.as_ref().map_or(Ok(Vec::new()), |text| text.by_cell(case, Format::Text))?;

    if case.renders {
        check_rendering(case, &answers, &figures)?;
    }
    if case.encoding.is_some() && json != Some(run(&Case { encoding: None, ..case.clone() }, Format::Json)?) {
        return Err("The encoded file does not give what its text gives in UTF-8.".into());
    }

    let mut failures = Vec::new();
    for (index, cell) in case.cells.iter().enumerate() {
        for expectation in &cell.expectations {
            let figure = || figures[index].trim_end();
            let value = match &expectation.subject {
                Subject::Field(path) => select(&answers[index], &path.split('.').collect::<Vec<_>>()),
                Subject::Blamed => blamed_lines(&answers[index]),
                Subject::Exit => json.as_ref().map(|json| json.status).into(),
                Subject::Figure => figure().into(),
                Subject::Headline => figure().lines().next().into(),
                Subject::Diagnostic => figure().split_once("\n\n").map(|(_, rest)| rest).into(),
            };
            if let Some(found) = expectation.mismatch(&value) {
                failures.push(failure(expectation, &found, answers.get(index)));
            }
        }
    }
    Ok(failures)
}

/// The JSON of each cell's last part.
fn answers(case: &Case, json: &Output) -> Result<Vec<Value>, String> {
    let last_part = |printed: &str| {
        let line = printed.lines().last().ok_or("A cell has no output.")?;
        serde_json::from_str(line).map_err(|error| format!("A cell's output is not JSON: {error}"))
    };
    json.by_cell(case, Format::Json)?.into_iter().map(last_part).collect()
}

fn blamed_lines(answer: &Value) -> Value {
    let sentences = answer["message"].as_str().into_iter().flat_map(|message| message.split("Line ").skip(1));
    sentences.filter_map(|sentence| sentence.split(':').next()).collect()
}

fn failure(expectation: &Expectation, found: &str, answer: Option<&Value>) -> Failure {
    let Expectation { key, wanted, lines, .. } = expectation;
    let mut message = if expectation.is_exact() {
        let (wanted, found) = (format!("{wanted}\n"), format!("{found}\n"));
        let diff = TextDiff::from_lines(&wanted, &found);
        format!("{key}\n{}", diff.unified_diff().header("expected", "found"))
    } else {
        format!("{key}: {wanted}\nfound: {found}\n")
    };
    if let Some(said) = answer.and_then(|answer| answer["message"].as_str()).filter(|said| *said != found) {
        message += &format!("message: {said}\n");
    }
    let correction = expectation.can_be_blessed().then(|| Correction::new(lines.clone(), key, found));
    Failure { line: lines.start, message, correction }
}

/// Checks that each figure gives its outcome, and that a browser can take the page.
fn check_rendering(case: &Case, answers: &[Value], figures: &[&str]) -> Result<(), String> {
    for (answer, figure) in answers.iter().zip(figures) {
        if !answer["outcome"].as_str().is_some_and(|outcome| figure.contains(outcome)) {
            return Err(format!("The text does not give the outcome {}.\n{figure}", answer["outcome"]));
        }
    }
    let (html, latex) = (run(case, Format::Html)?.printed, run(case, Format::Latex)?.printed);
    // A page repeats its cells, and a sign can take several bytes there.
    let typed: usize = case.cells.iter().map(|cell| cell.source.len()).sum();
    for printed in figures.iter().copied().chain([html.as_str(), latex.as_str()]) {
        if printed.len() > MOST_BYTES + FRAME_BYTES + typed {
            return Err(format!("An output has {} bytes.", printed.len()));
        }
    }
    match nesting(&html) {
        depth if depth > MOST_NESTING => Err(format!("The page's elements nest {depth} deep.")),
        _ => Ok(()),
    }
}

/// How deep the `div`s and `details` of a page nest.
fn nesting(html: &str) -> usize {
    let (mut depth, mut deepest) = (0, 0);
    for tag in html.split('<') {
        if tag.starts_with("div") || tag.starts_with("details") {
            depth += 1;
            deepest = deepest.max(depth);
        } else if tag.starts_with("/div") || tag.starts_with("/details") {
            depth -= 1;
        }
    }
    deepest
}
