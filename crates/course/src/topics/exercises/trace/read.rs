//! A trace's text, split at its arrows.

use super::Step;
use crate::languages::declared::without_comments;
use crate::notation::labels::Reading;
use crate::notation::layout::{self, Written};
use crate::notation::reader::{Reader, Tokens};
use crate::topics::exercises::check::Start;
use engine::{RelationId, SortId};
use report::Diagnostic;

/// Splits the text at its arrows.
pub(super) fn read(reader: &mut Reader, relation: RelationId, start: Start) -> Result<Vec<Step>, Diagnostic> {
    let arrows = |reader: &Reader, line: &Written| {
        let tokens = reader.within(&line.span);
        reader
            .outside(&tokens)
            .filter_map(|index| Some((index, reader.arrow_at(index, index == tokens.start)?)))
            .collect::<Vec<_>>()
    };
    // In FUN, `M = 1 + 2` could be the first configuration. It is, if nothing else can be.
    let before: Vec<_> = reader
        .lines
        .iter()
        .take_while(|line| {
            arrows(reader, line).first().is_none_or(|(at, _)| *at > reader.within(&line.span).start)
        })
        .collect();
    let first = before
        .last()
        .filter(|_| before.iter().all(|line| reader.naming(line).is_some()))
        .map(|line| line.number);
    reader.take_names(|reader, line| arrows(reader, line).is_empty() && Some(line.number) != first)?;

    let mut stretches: Vec<(usize, Tokens, bool)> = Vec::new();
    let mut pending_arrow = Some(false);
    for line in &reader.lines {
        let (tokens, mut from) = (reader.within(&line.span), reader.within(&line.span).start);
        for (at, arrow) in
            arrows(reader, line).into_iter().map(|(at, arrow)| (at, Some(arrow))).chain([(tokens.end, None)])
        {
            let is_hole = at == from + 1 && reader.tokens[from].text == "?";
            match pending_arrow {
                _ if from >= at && (arrow.is_none() || pending_arrow.is_none()) => {}
                _ if from >= at => {
                    return Err(Diagnostic::new(
                        reader.span(&(at..at + 1)),
                        tr!("No configuration comes before this arrow."),
                        tr!("Write the program on the first line."),
                    ));
                }
                Some(skips) => stretches.push((line.number, from..at, skips)),
                None if is_hole => stretches.push((line.number, from..at, true)),
                None => {
                    return Err(Diagnostic::new(
                        reader.span(&(from..at)),
                        tr!("This line has no arrow."),
                        tr!("Write each step as `--> ...`, on one line."),
                    ));
                }
            }
            pending_arrow = arrow.map(|(_, skips)| skips).or(pending_arrow.filter(|_| from >= at));
            from = arrow.map_or(at, |(after, _)| after);
        }
    }
    if pending_arrow.is_some() {
        let error = layout::nothing_written(reader.text);
        return Err(if stretches.is_empty() {
            error
        } else {
            Diagnostic::new(
                error.span,
                tr!("Nothing follows the last arrow."),
                tr!("Write a configuration, or `?`."),
            )
        });
    }
    stretches
        .into_iter()
        .enumerate()
        .map(|(index, stretch)| step(reader, relation, stretch, Some(start).filter(|_| index == 0)))
        .collect()
}

pub(super) fn step(
    reader: &mut Reader,
    relation: RelationId,
    (number, tokens, skips): (usize, Tokens, bool),
    start: Option<Start>,
) -> Result<Step, Diagnostic> {
    let holes = reader.system.definition.holes(relation);
    let (line, sort) = (reader.span(&tokens), holes[usize::from(start.is_none())]);
    let mut error = None;
    for Reading { claim, label, is_sure } in reader.readings(&line) {
        let named =
            label.as_ref().map(|label| reader.rules().listed(&without_comments(&reader.text[label.clone()])));
        if named.is_some() && start.is_some() {
            continue;
        }
        let tokens = reader.within(&claim);
        reader.nearest = None;
        let bare = |reader: &mut Reader| {
            // What is wrong with `<W, s>` is in its parts.
            let is_configuration = reader.tokens[tokens.clone()].first().is_some_and(|first| first.is("<"));
            let nearest = reader.nearest.clone().filter(|_| is_configuration);
            let first = start.and_then(|start| {
                start(&reader.term(SortId::ANY, tokens.clone()).filter(|program| !program.is_open())?)
            });
            reader.nearest = nearest.or(reader.nearest.take());
            first
        };
        if let Some(configuration) = reader.term(sort, tokens.clone()).or_else(|| bare(reader)) {
            let mut named = named.unwrap_or_default();
            let is_rule_open =
                named.extract_if(.., |(name, found)| name == "?" && found.is_empty()).count() > 0;
            return Ok(Step { number, configuration, skips, named, is_rule_open, slip: None });
        }
        let message = tr!("This does not read as a configuration.");
        let hint = tr!("Run the program with `--source` to see how one is written.");
        error = error.or_else(|| is_sure.then(|| reader.unreadable(&tokens, message, hint)));
    }
    Err(error.unwrap_or_else(|| layout::nothing_written(reader.text)))
}
