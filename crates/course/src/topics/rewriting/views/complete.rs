//! `complete`: Knuth-Bendix completion, a row for each change to the rules.

use super::Question;
use super::termination::ascending;
use crate::cell::Detail;
use crate::runs::window;
use crate::topics::rewriting::alphabet::{Alphabet, numbered, sign, some};
use crate::topics::rewriting::words::completion::{Completion, Event, Origin, complete};
use crate::topics::rewriting::words::{Rule, Word};
use report::{Block, Ended, Font, Line, Mark, Outcome, Report, Room, Row, StepFact};

pub fn run(question: &Question) -> Report {
    let alphabet = &question.alphabet;
    let completion = complete(&question.rules, &question.effort());
    let Completion { order, rules, events, joined, stop, attempts, .. } = &completion;
    let live: Vec<_> = rules.live().map(|(_, rule)| rule).collect();
    let mut report =
        Report { size: Some(tr!("{n} step" | "{n} steps", n = events.len())), ..Report::default() };
    report.facts.count = Some(events.len() as u64);
    let size = tr!("{n} rule" | "{n} rules", n = live.len());
    match stop {
        None => {
            let listed = some(live.iter().map(|rule| alphabet.rule(rule)), ",  ");
            report.outcome = Outcome::Value;
            report.answer = if (1..=70).contains(&listed.width()) { listed } else { Line::words(size) };
            report
                .note(tr!("The completed rules terminate and are confluent. Two words are equal under the given equations exactly when they have the same normal form."));
        }
        Some(stop) => {
            report.outcome = Outcome::Limit;
            report.note(question.limit(*stop));
            report.note(tr!(
                "Completion had {size} by then, and may never end. Each follows from the given equations."
            ));
        }
    }
    let n = attempts - 1;
    let others = (n > 0).then(|| match stop {
        None => tr_line!(
            "Under {n} order tried before, completion met the limit."
                | "Under {n} orders tried before, completion met the limit."
        ),
        Some(_) => tr_line!(
            "It met the limit under {n} other order too." | "It met the limit under {n} other orders too."
        ),
    });
    let letters = ascending(alphabet, order);
    let ordering = if order.from_right {
        tr_line!("Words are ordered by length, then letter by letter from the right, with {letters}.")
    } else {
        tr_line!("Words are ordered by length, then letter by letter from the left, with {letters}.")
    };
    report.notes.push(ordering.followed_by(others));
    facts(question, &completion, &mut report);

    let is_shown = window::shown(question.from, events.len() as u64);
    let rows = (1..).zip(events).filter(|(number, _)| is_shown(*number));
    report.blocks.push(Block::Trace(window::with_gaps(
        rows.map(|(number, event)| Row { number, ..row(question, event) }),
        1,
    )));
    if *joined > 0 {
        report.blocks.push(Block::Caption(tr_line!(
            "{n} other critical pair joined, and needed no rule."
                | "{n} other critical pairs joined, and needed no rule.",
            n = *joined
        )));
    }
    report.blocks.push(Block::Title(if stop.is_none() {
        tr!("The completed rules")
    } else {
        tr!("The rules so far")
    }));
    report.blocks.extend(alphabet.sheet(rules));
    report
}

fn name(event: &Event) -> &'static str {
    match event {
        Event::Added { origin: Origin::Pair(_), .. } => "deduce",
        Event::Added { .. } => "orient",
        Event::Deleted { .. } => "delete",
        Event::Collapsed { .. } => "collapse",
        Event::Composed { .. } => "compose",
    }
}

fn meaning(event: &Event) -> String {
    match event {
        Event::Added { origin: Origin::Pair(_), .. } => {
            tr!("The normal forms of a critical pair differ, and the larger rewrites to the smaller")
        }
        Event::Added { .. } => {
            tr!("The normal forms of an equation's sides differ, and the larger rewrites to the smaller")
        }
        Event::Deleted { .. } => tr!("An equation whose sides have one normal form is dropped"),
        Event::Collapsed { .. } => tr!("A rule whose left side can be rewritten becomes an equation again"),
        Event::Composed { .. } => tr!("A rule's right side is replaced by its normal form"),
    }
}

fn equation(alphabet: &Alphabet, one: &Word, other: &Word) -> Line {
    alphabet.word(one).and(sign(" = ")).and(alphabet.word(other))
}

fn row(question: &Question, event: &Event) -> Row {
    let alphabet = &question.alphabet;
    let stated = |index: &usize, rule: Line| numbered(*index).and(sign(" ")).and(rule);
    let (change, configuration, remark) = match event {
        Event::Added { index, rule, equation: [one, other], origin } => {
            let source = match origin {
                Origin::Given(_) => tr_line!("given"),
                Origin::Retired(old) => tr_line!("from {rule}", rule = numbered(*old)),
                Origin::Pair(overlap) => {
                    let rules = Line::joined(overlap.steps.map(|step| numbered(step.rule)), ", ");
                    tr_line!("{rules} on {word}", word = alphabet.word(&overlap.word))
                }
            };
            let is_plain = [one, other] == [&rule.left, &rule.right];
            let remark = if is_plain {
                source
            } else {
                tr_line!("{source}: {equation}", equation = equation(alphabet, one, other))
            };
            ("+", stated(index, alphabet.rule(rule)), remark)
        }
        Event::Deleted { given } => {
            let Rule { left, right } = &question.rules[*given];
            ("", equation(alphabet, left, right), tr_line!("given; its sides already join"))
        }
        Event::Collapsed { index, rule, by } => (
            "−",
            stated(index, alphabet.rule(rule).marked(Mark::Fault)),
            tr_line!("{rule} rewrites its left side", rule = numbered(*by)),
        ),
        Event::Composed { index, rule, by } => {
            let rule = alphabet
                .word(&rule.left)
                .and(sign(" → "))
                .and(alphabet.word(&rule.right).marked(Mark::Reduct));
            ("", stated(index, rule), tr_line!("{rule} rewrites its right side", rule = numbered(*by)))
        }
    };
    Row {
        arrow: sign(change),
        tooltip: meaning(event),
        configuration,
        rule: Line::of(Font::Upright, name(event)),
        remark,
        ..Row::default()
    }
}

fn facts(question: &Question, completion: &Completion, report: &mut Report) {
    let written = |rule: &Rule, between: &str, room: &mut Room| {
        room.entry()?;
        let [left, right] =
            [&rule.left, &rule.right].map(|side| room.take(question.alphabet.text(side, room.bytes())));
        Some(format!("{} {between} {}", left?, right?).trim().to_owned())
    };
    let (facts, mut room) = (&mut report.facts, Room::default());
    let rules: Vec<_> =
        completion.rules.live().map_while(|(_, rule)| written(rule, "->", &mut room)).collect();
    facts.truncated = rules.len() < completion.rules.live().count();
    facts.result = (completion.stop.is_none() && !facts.truncated).then(|| rules.join(", "));
    facts.results = Some(rules.into_iter().map(|rule| Ended { result: Some(rule), state: None }).collect());
    if question.detail == Detail::Data {
        let mut room = Room::default();
        let steps = completion.events.iter().map_while(|event| {
            let term = match event {
                Event::Added { rule, .. } | Event::Collapsed { rule, .. } | Event::Composed { rule, .. } => {
                    written(rule, "->", &mut room)
                }
                Event::Deleted { given } => written(&question.rules[*given], "=", &mut room),
            };
            Some(StepFact { rules: vec![name(event).into()], term: Some(term?), ..StepFact::default() })
        });
        let steps: Vec<_> = steps.collect();
        facts.truncated |= steps.len() < completion.events.len();
        facts.steps = Some(steps);
    }
}
