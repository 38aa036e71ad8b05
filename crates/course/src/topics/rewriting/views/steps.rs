//! `steps`: the leftmost redex, again and again.

use super::Question;
use crate::cell::Detail;
use crate::runs::window;
use crate::topics::rewriting::words::leftmost::{self, Cursor, Ending};
use crate::topics::rewriting::words::{Effort, Rules};
use engine::Stop;
use report::{Block, Outcome, Report, Room, Row, StepFact, grouped};

pub fn run(question: &Question) -> Report {
    let (alphabet, rules) = (&question.alphabet, question.rules.iter().cloned().collect());
    let run = leftmost::run(&rules, &question.word, &Effort::new(question.budget).share(2));
    let mut report = Report { size: Some(tr!("{n} step" | "{n} steps", n = run.steps)), ..Report::default() };
    report.facts.count = Some(run.steps);
    match run.ending {
        Ending::Normal => {
            (report.outcome, report.answer) = (Outcome::Value, alphabet.word(&run.last));
            report.facts.result = alphabet.text(&run.last, Room::default().bytes());
            report.facts.truncated = report.facts.result.is_none();
        }
        Ending::Repeats(first) => {
            (report.outcome, report.size, report.facts.count) = (Outcome::Diverges, None, None);
            let (word, first, again) = (alphabet.word(&run.last), grouped(first), grouped(run.steps));
            report.notes.push(tr_line!(
                "The word {word} of step {first} comes again at step {again}, so this run never ends."
            ));
        }
        Ending::Stopped(stop) => {
            report.outcome = Outcome::Limit;
            report.note(question.limit(stop));
            report.note(tr!(
                "The word has {n} letter by then." | "The word has {n} letters by then.",
                n = run.last.len()
            ));
        }
    }
    if question.from > run.steps {
        report.note(tr!("There is no step {from}: the last is shown.", from = grouped(question.from)));
    }
    let budget = question.budget.renewed();
    let effort = Effort::new(&budget);
    match question.detail {
        Detail::Figures => {
            report.blocks.extend(rows(question, &rules, run.steps, &effort).map(Block::Trace));
            report.blocks.extend(alphabet.sheet(&rules));
        }
        Detail::Data => {
            let steps = facts(question, &rules, run.steps, &effort);
            report.facts.truncated |= (steps.len() as u64) < run.steps;
            report.facts.steps = Some(steps);
        }
        Detail::Nothing => {}
    }
    report
}

/// Runs again, now that the length is known, and keeps both ends.
fn rows(question: &Question, rules: &Rules, count: u64, effort: &Effort) -> Result<Vec<Row>, Stop> {
    let is_shown = window::shown(question.from, count);
    let (mut cursor, mut last, mut rows) = (Cursor::new(rules, &question.word), None, Vec::new());
    for number in 0..=count {
        if is_shown(number) {
            let steps = [last, cursor.redex(effort).ok().flatten()];

            rows.push(question.alphabet.row(rules, number, &cursor.word(), steps));
        }
        if number < count {
            last = cursor.step(effort)?;
        }
    }
    Ok(window::with_gaps(rows, 0))
}

fn facts(question: &Question, rules: &Rules, count: u64, effort: &Effort) -> Vec<StepFact> {
    let (mut cursor, mut room) = (Cursor::new(rules, &question.word), Room::default());
    let fact = |_| {
        let step = cursor.step(effort).ok()??;
        room.entry()?;
        let term = room.take(question.alphabet.text(&cursor.word(), room.bytes()))?;
        Some(StepFact { rules: vec![(step.rule + 1).to_string()], term: Some(term), ..StepFact::default() })
    };
    (0..count).map_while(fact).collect()
}
