//! `confluence`: the theorem that applies with its hypotheses checked, or the word that forks.

use super::Question;
use super::pairs::{self, Artist};
use super::termination::{claim, evidence, looping};
use crate::topics::rewriting::alphabet::{left_out, more_rules, numbered, sign, some};
use crate::topics::rewriting::words::confluence::{self, Core, Fork, Verdict};
use crate::topics::rewriting::words::termination::{Measure, Termination};
use crate::topics::rewriting::words::{Letter, Rules};
use report::{Block, Line, Outcome, Report, Table};

const MOST_ROWS: usize = 100;

pub fn run(question: &Question) -> Report {
    let (alphabet, rules): (_, Rules) = (&question.alphabet, question.rules.iter().cloned().collect());
    let found = confluence::decide(&rules, &question.effort());
    let artist = Artist { alphabet, rules: &rules };
    let mut report = Report::new(Outcome::Holds, tr_line!("the rules are confluent"));
    report.blocks = alphabet.sheet(&rules);
    let mut drawn_pairs = None;
    match &found.verdict {
        Verdict::NoCriticalPair => {
            report.note(tr!("There is no critical pair. Two different steps from one word rewrite separate parts of it, so they can be taken in either order."))
        }
        Verdict::Newman(measures) => {
            report.note(tr!("By Newman's lemma: the rules terminate, and are locally confluent."));
            report.blocks = vec![Block::Title(tr!("Termination")), Block::Text(claim(alphabet, measures))];
            report.blocks.extend(evidence(alphabet, &rules, measures));
        }
        Verdict::StronglyClosed(valleys) => {
            report
                .note(tr!("By Huet's criterion, which needs no termination: each word of each critical pair reaches a reduct of the other in at most one step."));
            drawn_pairs = Some(artist.closed(&found.pairs, valleys));
        }
        Verdict::Finite(ends) => {
            report
                .note(tr!("The rules are a finite relation, so all reducts were explored: those of a letter all reach one letter."));
            report.blocks.extend(common_reducts(&artist, ends));
        }
        Verdict::Core(core) => drawn_pairs = Some(by_core(&artist, core, &mut report)),
        Verdict::Fails(fork) => refuted(&artist, fork, &mut report),
        Verdict::Unknown(termination) => {
            (report.outcome, report.answer) = (Outcome::Unknown, Line::default());
            report.note(tr!(
                "Neither a proof nor a counterexample was found. Within the limit on work, the search tried Newman's lemma, Huet's criterion, leaving out redundant rules, and the reducts of the overlaps and of short words. {more_steps} searches longer.",
                more_steps = question.more_steps()
            ));
            report.notes.extend(termination.as_ref().map(|termination| match termination {
                Termination::Fails(found) => tr_line!(
                    "Newman's lemma does not apply, since there is a loop: {path}.",
                    path = looping(alphabet, found)
                ),
                _ => tr_line!("Newman's lemma needs termination, which was neither proved nor refuted."),
            }));
        }
    }
    if let Some(stop) = found.stop {
        report.outcome = if report.outcome == Outcome::Unknown { Outcome::Limit } else { report.outcome };
        report.note(question.limit(stop));
    }
    let is_shown_by_pairs = found.stop.is_none() && found.pairs.iter().all(|pair| pair.joins());
    if report.outcome == Outcome::Holds && !is_shown_by_pairs {
        report.note(tr!("Being confluent, the rules are locally confluent."));
    } else {
        pairs::local(&found.pairs, found.stop.is_none(), &mut report);
    }
    pairs::facts(question, &rules, &found.pairs, &mut report);
    report.blocks.extend(drawn_pairs.unwrap_or_else(|| artist.pairs(&found.pairs)));
    report
}

fn refuted(artist: &Artist, Fork { paths, apart }: &Fork, report: &mut Report) {
    let (alphabet, ends) = (artist.alphabet, paths.each_ref().map(|path| path.end.clone()));
    let [one, other] = ends.each_ref().map(|end| alphabet.word(end));
    let start = alphabet.word(&paths[0].start);
    report.outcome = Outcome::Fails;
    report.answer = one.clone().and(sign(" *← ")).and(start.clone()).and(sign(" →* ")).and(other.clone());
    let are_normal = ends.iter().all(|end| artist.rules.is_normal(end));
    if are_normal {
        report.notes.push(tr_line!("The word {start} has two normal forms, {one} and {other}."));
    } else {
        report
            .notes
            .push(tr_line!("The word {start} has two reducts that never meet again, {one} and {other}."));
        report.notes.push(artist.apart(&ends, apart));
    }
    report.blocks.push(Block::Title(tr!("The counterexample")));
    report.blocks.extend(paths.iter().map(|path| Block::Text(artist.chain(path))));
}

fn common_reducts(artist: &Artist, ends: &[(Letter, Letter)]) -> Vec<Block> {
    let rows = ends
        .iter()
        .take(MOST_ROWS)
        .map(|(letter, end)| vec![artist.alphabet.letter(*letter), artist.alphabet.letter(*end)]);
    let table =
        Table { header: vec![tr_line!("letter"), tr_line!("all its reducts reach")], rows: rows.collect() };
    [Block::Table(table)]
        .into_iter()
        .chain(left_out(ends.len(), MOST_ROWS, |n| {
            tr_line!("{n} more letter is not shown." | "{n} more letters are not shown.")
        }))
        .collect()
}

/// Explains the proof, and gives the figures of the critical pairs that it rests on.
fn by_core(artist: &Artist, Core { order, pairs, others }: &Core, report: &mut Report) -> Vec<Block> {
    let names = some(others.iter().map(|(rule, _)| numbered(*rule)), ", ");
    report
        .notes
        .push(tr_line!("Without {names}, the rules are confluent by Newman's lemma, and they join the two sides of each rule that is left out. So all the reducts of a word have its normal form under them."));
    let mut core = artist.rules.clone();
    others.iter().for_each(|(rule, _)| core.retire(*rule));
    let mut blocks = vec![Block::Title(tr!("The rules left out"))];
    for (rule, valley) in others.iter().take(MOST_ROWS) {
        let [left, right] = valley.each_ref().map(|path| artist.chain(path));
        blocks
            .push(Block::Text(tr_line!("{rule} has the sides {left} and {right}.", rule = numbered(*rule))));
    }
    blocks.extend(left_out(others.len(), MOST_ROWS, more_rules));
    blocks.push(Block::Title(tr!("Termination of the others")));
    blocks.extend(evidence(artist.alphabet, &core, &[Measure::Length, Measure::Dictionary(order.clone())]));
    [blocks, artist.pairs(pairs)].concat()
}
