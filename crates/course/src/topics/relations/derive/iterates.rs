//! `%%derive --iterate`: the iterates of each relation, or of each sort, as tables.

use crate::cell::Request;
use crate::figures::wording::{self, brief};
use crate::languages::declared::without_comments;
use crate::notation::Reader;
use crate::topics::relations::iterate::{Iterates, of_relation, of_sort};
use crate::topics::relations::{COINDUCTIVE, ITERATE};
use engine::print::Printer;
use engine::run::solve::Store;
use engine::{SortId, System, Term};
use report::{Block, Diagnostic, Ended, Font, Line, Outcome, Report, Script, Table};

const MOST_ROUNDS: u64 = 50;

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let system = &*request.named_system()?;
    let rounds = request.header.number(&ITERATE).expect("this option has taken over");
    if let Some(word) = request.header.remove(&ITERATE).filter(|_| rounds > MOST_ROUNDS) {
        return Err(word.error(tr!("At most {MOST_ROUNDS} iterates are shown."), tr!("Ask for fewer.")));
    }
    let rounds = rounds as usize;
    let (grammar, body, budget) = (system.grammar(), without_comments(request.body), request.budget);
    let from_above = request.header.has(&COINDUCTIVE);
    let has_relations = system.definition.judgements().next().is_some();
    let is_shown = |sort: &SortId| match grammar.sort_named(body.trim()) {
        Some(named) => named == *sort,
        None => !has_relations && grammar.sort(*sort).is_program,
    };
    let sorts: Vec<_> = grammar.declared_sorts().filter(is_shown).collect();
    let mut tables = Vec::new();
    if sorts.is_empty() {
        let goal = (!body.trim().is_empty())
            .then(|| Reader::new(&request.notation(system)?, request.body).goal())
            .transpose()?;
        let is_wanted = |judgement: &Term| {
            let mut store = Store::new(system, budget);
            let mut patterns = goal.iter().filter(|goal| goal.is_open());
            patterns
                .all(|goal| store.adopt([goal]).is_ok_and(|goal| store.unify(&goal[0], judgement).is_ok()))
        };
        let asked = goal.as_ref().and_then(|goal| system.definition.relation_of(goal));
        let relations =
            system.definition.judgements().filter(|relation| asked.is_none_or(|asked| asked == *relation));
        tables.extend(
            relations.map(|relation| of_relation(system, budget, relation, rounds, from_above, is_wanted)),
        );
    } else if let Some(span) = request.header.place(&COINDUCTIVE) {
        return Err(Diagnostic::new(
            span,
            tr!("Terms are finite here, so a sort has no greatest fixed point to show."),
            tr!("Iterate a relation."),
        ));
    }
    tables.extend(sorts.iter().map(|sort| of_sort(system, *sort, rounds)));

    let stop = tables.iter().find_map(|iterates| iterates.stop);
    let mut report = Report::new(stop.map_or(Outcome::Value, |_| Outcome::Limit), name(rounds, from_above));
    report.notes.extend(
        stop.map(|stop| Line::prose(&wording::limit(stop, &budget.limits, wording::Unit::SearchSteps))),
    );
    let is_member = |iterates: &Iterates, term: &Term| {
        iterates.changes.iter().flatten().any(|changed| changed == term) != from_above
    };
    let members: Vec<_> = tables
        .iter()
        .flat_map(|iterates| iterates.all.iter().filter(|term| is_member(iterates, term)))
        .collect();
    if stop.is_none() {
        (report.size, report.facts.count) = (
            Some(tr!("{n} small member" | "{n} small members", n = members.len())),
            Some(members.len() as u64),
        );
        report.facts.results = Some(
            members
                .iter()
                .map(|term| Ended { result: Printer::ascii(system).whole(term), state: None })
                .collect(),
        );
    }
    report.blocks =
        tables.iter().flat_map(|iterates| figure(system, iterates, from_above, !sorts.is_empty())).collect();
    Ok(report)
}

fn name(round: usize, from_above: bool) -> Line {
    let start = if from_above { Line::of(Font::Math, "E") } else { Line::of(Font::Sign, "∅") };
    let power = if round > 1 { round.to_string() } else { String::new() };
    match round {
        0 => start,
        _ => Line::of(Font::Math, "f")
            .script(Script::Super, power)
            .then(Font::Sign, "(")
            .and(start)
            .then(Font::Sign, ")"),
    }
}

fn figure(system: &System, iterates: &Iterates, from_above: bool, is_sort: bool) -> [Block; 2] {
    let mut count = if from_above { iterates.all.len() } else { 0 };
    let mut rows = vec![vec![name(0, from_above), Line::words(count.to_string()), Line::default()]];
    for (index, changed) in iterates.changes.iter().enumerate() {
        count = if from_above { count - changed.len() } else { count + changed.len() };
        let listed = Line::joined(changed.iter().map(|term| brief(system, term)), ",  ");
        rows.push(vec![
            name(index + 1, from_above),
            Line::words(count.to_string()),
            if changed.is_empty() { tr_line!("none") } else { listed },
        ]);
    }
    let change = if from_above { tr_line!("what it drops") } else { tr_line!("what it adds") };
    let header = vec![tr_line!("iterate"), tr_line!("members"), change];
    let (n, symbols) = (iterates.all.len(), tr!("{n} symbol" | "{n} symbols", n = iterates.size));
    let caption = match (n, is_sort) {
        (0, true) => tr_line!("The sort has no small term."),
        (0, false) => tr_line!("The relation has no small judgement."),
        (_, true) => {
            tr_line!("Among the {n} term of at most {symbols}." | "Among the {n} terms of at most {symbols}.")
        }
        (_, false) => tr_line!(
            "Among the {n} judgement whose operands have at most {symbols}."
                | "Among the {n} judgements whose operands have at most {symbols}."
        ),
    };
    let has_integers = iterates.all.iter().flat_map(Term::subterms).any(|part| matches!(part, Term::Int(_)));
    let caption = caption
        .followed_by(has_integers.then(|| tr_line!("An integer n is not negative, and counts as n + 1.")));
    [Block::Table(Table { header, rows }), Block::Caption(caption)]
}
