//! `graph`: every reduct of a word.

use super::Question;
use crate::figures::graph::drawable;
use crate::topics::rewriting::alphabet::{left_out, numbered, some};
use crate::topics::rewriting::words::reach::Reach;
use report::{Block, Ended, Graph, GraphEdge, GraphNode, GraphNodeKind, Line, Outcome, Report, Room};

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

    let component = reach.components();
    let loops_from = |from: usize| {
        reach
            .steps
            .get(from)
            .is_some_and(|steps| steps.iter().any(|(to, _)| component[*to] == component[from]))
    };
    if (0..reach.steps.len()).any(loops_from) {
        report.note(tr!("The graph has a cycle, so some run never ends."));
    }
    let drawn = drawable(reach.words.len(), &reach.steps);
    let mut graph = Graph::default();
    for (from, word) in reach.words[..drawn].iter().enumerate() {
        let steps = reach.steps.get(from);
        let kind = match steps {
            Some(steps) if steps.is_empty() => GraphNodeKind::Final,
            Some(steps) if steps.iter().all(|(to, _)| *to < drawn) => GraphNodeKind::Plain,
            _ => GraphNodeKind::Unexplored,
        };
        graph.nodes.push(GraphNode { label: alphabet.word(word), kind, on_cycle: loops_from(from) });
        graph.edges.extend(steps.into_iter().flatten().filter(|(to, _)| *to < drawn).map(|(to, step)| {
            GraphEdge {
                from,
                to: *to,
                label: numbered(step.rule),
                on_cycle: component[*to] == component[from],
            }
        }));
    }
    report.blocks.push(Block::Graph(graph));
    report.blocks.extend(left_out(reach.words.len(), drawn, |n| {
        tr_line!("{n} farther word is not shown." | "{n} farther words are not shown.")
    }));
    report.blocks.extend(alphabet.sheet(&rules));
    report
}
