//! `graph`: every reduct of a word.

use super::Question;
use crate::figures::graph::{drawable, picture};
use crate::topics::rewriting::alphabet::{left_out, numbered, some};
use crate::topics::rewriting::words::reach::Reach;
use report::{Ended, Line, Outcome, Report, Room};

pub fn run(question: &Question) -> Report {
    let (alphabet, rules, effort) =
        (&question.alphabet, question.rules.iter().cloned().collect(), question.effort());
    let (mut reach, mut stop) = (Reach::new(&question.word), None);
    while !reach.is_complete() && stop.is_none() {
        stop = reach.grow(&rules, &effort).err();
    }
    let forms: Vec<_> = reach.normal_forms().map(|number| &reach.words[number]).collect();
    let answer = some(forms.iter().map(|form| alphabet.word(form)), ",  ");
    let mut report = Report::new(stop.map_or(Outcome::Value, |_| Outcome::Limit), answer);
    let count = reach.words.len() as u64;
    (report.size, report.facts.count) = (Some(tr!("{n} word" | "{n} words", n = count)), Some(count));
    report.notes.extend(stop.map(|stop| Line::prose(&question.limit(stop))));
    let found = tr!("{n} normal form" | "{n} normal forms", n = forms.len());
    report.note(match (forms.len(), stop) {
        (0, None) => tr!("The word has no normal form."),
        (1, None) => tr!("The word has one normal form."),
        (0, Some(_)) => tr!("No normal form was found so far."),
        (1, Some(_)) => tr!("One normal form was found so far."),
        (_, None) => tr!("The word has {found}, so the rules are not confluent."),
        (_, Some(_)) => tr!("The word has at least {found}, so the rules are not confluent."),
    });
    let mut room = Room::default();
    let results = forms.iter().map_while(|form| {
        room.entry()?;
        Some(Ended { result: Some(room.take(alphabet.text(form, room.bytes()))?), state: None })
    });
    let results: Vec<_> = results.collect();
    (report.facts.truncated, report.facts.results) = (results.len() < forms.len(), Some(results));

    let drawn = drawable(reach.words.len(), &reach.steps);
    let labels = reach.words[..drawn].iter().map(|word| alphabet.word(word)).collect();
    let (graph, cycle) =
        picture(reach.words.len(), &reach.steps, labels, |_| true, |step| numbered(step.rule));
    report.notes.extend(cycle);
    report.blocks.push(graph);
    report.blocks.extend(left_out(reach.words.len(), drawn, |n| {
        tr_line!("{n} farther word is not shown." | "{n} farther words are not shown.")
    }));
    report.blocks.extend(alphabet.sheet(&rules));
    report
}
